//! Events pass at their own samples, and no note is ever left hanging.

use clack_host::events::event_types::{MidiSysExEvent, NoteChokeEvent, NoteOffEvent, NoteOnEvent};
use clack_host::prelude::*;
use fastrand::Rng;

use crate::assert_plays;
use crate::rig::Message::{Midi, Off, On, SysEx};
use crate::rig::music::{A_MINOR, C_MAJOR, F_MAJOR};
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, chord_player};

const MODES: [&str; 4] = ["Through", "Chords", "Bass", "Off"];
const SOUNDING_MODES: [&str; 3] = ["Through", "Chords", "Bass"];

fn start(mode: &str) -> (Instance, Player) {
    let mut plugin = Instance::new(EFFECT);
    plugin.set("MIDI Out", mode);
    let player = plugin.activate(RATE_HZ);
    (plugin, player)
}

fn holding_a_chord(mode: &str) -> (Instance, Player) {
    let (plugin, mut player) = start(mode);
    player.press(&C_MAJOR);
    player.wait(0.3);
    assert!(!player.sounding().is_empty());
    (plugin, player)
}

fn note(channel: i16, key: i16, id: i32) -> Pckn {
    Pckn::from_raw(0, channel, key, id)
}

#[test]
fn through_passes_every_event_at_its_own_sample() {
    let (_plugin, mut player) = start("Through");
    let reset_to_general_midi = [0xf0, 0x7e, 0x7f, 0x09, 0x01, 0xf7];
    let others = [[0xb3, 64, 127], [0xe1, 0x01, 0x40], [0xc2, 5, 0], [0xdf, 99, 0]];
    player.events.push(&NoteOnEvent::new(0, note(2, 60, 7), 0.5));
    player.midi(17, [0x99, 38, 100]);
    (100..).zip(others).for_each(|(frame, data)| player.midi(frame, data));
    // SAFETY: the bytes outlive the block.
    player.events.push(&unsafe { MidiSysExEvent::new(2000, 0, &reset_to_general_midi) });
    player.events.push(&NoteChokeEvent::new(3000, note(9, 38, -1)));
    player.events.push(&NoteOffEvent::new(4095, note(2, 60, 7), 0.5));
    player.process(4096);

    let mut expected = vec![(0, On { channel: 2, key: 60 }), (17, On { channel: 9, key: 38 })];
    expected.extend((100..).zip(others.map(Midi)));
    expected.push((2000, SysEx(reset_to_general_midi.to_vec())));
    expected.extend([(3000, Off { channel: 9, key: 38 }), (4095, Off { channel: 2, key: 60 })]);
    assert_eq!(player.sent, expected);
}

#[test]
fn off_sends_nothing() {
    let (_plugin, mut player) = start("Off");
    player.press(&C_MAJOR);
    player.midi(0, [0xb0, 64, 127]);
    player.wait(0.5);
    assert_eq!(player.sent, []);
}

#[test]
fn a_change_of_mode_ends_the_old_modes_notes_at_its_own_sample() {
    for (from, to) in SOUNDING_MODES.into_iter().flat_map(|from| MODES.map(|to| (from, to))) {
        if from == to {
            continue;
        }
        let (mut plugin, mut player) = holding_a_chord(from);
        let (change_frame, held) = (player.frame + 100, player.sounding().len());
        player.events.push(&plugin.change(100, "MIDI Out", to));
        player.wait(0.3);
        let releases =
            player.sent.iter().filter(|(frame, sent)| *frame == change_frame && matches!(sent, Off { .. }));
        assert_eq!(releases.count(), held, "{from} to {to}");
        assert_eq!(player.sounding().is_empty(), matches!(to, "Through" | "Off"), "{from} to {to}");
    }
}

#[test]
fn leaving_through_lifts_the_pedal_too() {
    let (mut plugin, mut player) = holding_a_chord("Through");
    player.midi(0, [0xb5, 64, 127]);
    player.events.push(&plugin.change(1, "MIDI Out", "Off"));
    player.process(64);
    assert_eq!(player.sent.last().unwrap().1, Midi([0xb5, 64, 0]));
}

#[test]
fn a_reset_a_sleep_and_a_restart_each_end_every_note() {
    for mode in SOUNDING_MODES {
        let (_plugin, mut player) = holding_a_chord(mode);
        player.processor.reset();
        player.wait(0.3);
        assert_plays(&player, &[]);

        let (_plugin, mut player) = holding_a_chord(mode);
        player.processor.ensure_processing_stopped();
        player.wait(0.3);
        assert_plays(&player, &[]);

        let (mut plugin, player) = holding_a_chord(mode);
        let (sent, frame) = (player.sent.clone(), player.frame);
        plugin.deactivate(player);
        let mut player = plugin.activate(44_100.0);
        (player.sent, player.frame) = (sent, frame);
        player.process(1);
        assert_plays(&player, &[]);
    }
}

#[test]
fn stopping_the_song_ends_even_a_chord_on_hold() {
    let (mut plugin, mut player) = holding_a_chord("Chords");
    player.song_seconds = Some(0.0);
    player.events.push(&plugin.change(0, "Hold", "On"));
    player.release(&C_MAJOR);
    player.wait(3.0);
    assert_plays(&player, &C_MAJOR);
    player.song_seconds = None;
    player.wait(1.0);
    assert_plays(&player, &[]);
}

#[test]
fn a_wildcard_ends_what_it_matches_and_no_more() {
    let sixth_chord = [45, 60, 64, 67];
    // The A is on a channel of its own, and has the ID 45.
    for ending in [note(1, -1, -1), note(-1, 45, -1), note(-1, -1, 45)] {
        for mode in ["Through", "Chords"] {
            let (_plugin, mut player) = start(mode);
            for key in sixth_chord {
                player.events.push(&NoteOnEvent::new(0, note(i16::from(key == 45), key, key.into()), 0.7));
            }
            player.wait(0.1);
            player.events.push(&NoteOffEvent::new(0, ending, 0.0));
            player.wait(6.0);
            assert_plays(&player, &[60, 64, 67]);
            player.events.push(&NoteOffEvent::new(0, Pckn::match_all(), 0.0));
            player.wait(5.0);
            assert_plays(&player, &[]);
        }
    }
}

#[test]
fn keys_that_do_not_exist_and_stray_note_offs_change_nothing() {
    for mode in ["Through", "Chords"] {
        let (_plugin, mut player) = holding_a_chord(mode);
        for (channel, key) in [(0, 128), (0, -1), (16, 61), (-1, 61), (0, i16::MAX), (i16::MIN, i16::MIN)] {
            player.events.push(&NoteOnEvent::new(0, note(channel, key, -1), 1.0));
        }
        player.events.push(&NoteOffEvent::new(0, note(-1, -1, 999), 0.0));
        for data in [[0x90, 189, 100], [0x80, 188, 0], [0x80, 61, 0], [0x85, 60, 0]] {
            player.midi(0, data);
        }
        player.wait(1.0);
        assert_plays(&player, &C_MAJOR);
    }
}

#[test]
fn a_full_output_queue_only_delays_notes_and_releases() {
    for mode in ["Through", "Chords"] {
        let (_plugin, mut player) = holding_a_chord(mode);
        player.output_capacity = 0;
        player.release(&C_MAJOR);
        player.press(&F_MAJOR);
        player.wait(0.5);
        assert_plays(&player, &C_MAJOR);
        player.output_capacity = 1;
        player.wait(0.5);
        // A played note that is late is worse than one that is lost.
        assert_plays(&player, if mode == "Chords" { &F_MAJOR } else { &[] });
    }
}

#[test]
fn floods_of_random_events_into_a_tight_queue_leave_nothing_hanging() {
    let mut rng = Rng::with_seed(3);
    let (mut plugin, mut player) = chord_player();
    for block in 0..120 {
        let count = if block % 40 == 0 { 10_000 } else { rng.u32(0..400) };
        player.events.push(&plugin.change(0, "MIDI Out", MODES[block / 4 % 4]));
        for frame in (0..count).map(|index| index * 2048 / count) {
            let address = note(rng.i16(-2..18), rng.i16(-2..131), rng.i32(-1..50));
            match rng.u8(0..4) {
                0 => player.events.push(&NoteOnEvent::new(frame, address, f64::from_bits(rng.u64(..)))),
                1 => player.events.push(&NoteOffEvent::new(frame, address, rng.f64())),
                _ => player.midi(frame, [rng.u8(..), rng.u8(..), rng.u8(..)]),
            }
        }
        player.output_capacity = rng.usize(0..300);
        player.process(2048);
    }
    assert!(player.sent.len() > 1000);
    player.output_capacity = 16;
    player.processor.reset();
    player.wait(3.0);
    assert_plays(&player, &[]);

    player.events.push(&plugin.change(0, "MIDI Out", "Chords"));
    player.press(&A_MINOR);
    player.wait(0.5);
    assert_plays(&player, &A_MINOR);
}
