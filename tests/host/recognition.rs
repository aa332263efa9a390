//! The right chords come out of the MIDI port, whichever way the music goes in.

use crate::assert_plays;
use crate::rig::music::{self, A_MINOR, C_MAJOR, G_MAJOR, PROGRESSION, sound};
use crate::rig::{self, Instance, KEYS, RATE_HZ, chord_player};

#[test]
fn the_effect_names_chords_from_audio_and_then_from_midi() {
    let (_plugin, mut player) = chord_player();
    for keys in PROGRESSION {
        player.play(&sound(&keys, 1.5, RATE_HZ));
        assert_plays(&player, &keys);
    }
    player.wait(3.0);
    assert_plays(&player, &[]);
    for keys in PROGRESSION {
        player.press(&keys);
        player.wait(0.5);
        assert_plays(&player, &keys);
        player.release(&keys);
    }
    player.wait(5.0);
    assert_plays(&player, &[]);
}

#[test]
fn the_instrument_names_chords_from_midi_and_is_silent() {
    let mut plugin = Instance::new(KEYS);
    plugin.set("MIDI Out", "Chords");
    assert_eq!((plugin.ports(true), plugin.ports(false)), (vec![], vec![2]));
    let mut player = plugin.activate(RATE_HZ);
    player.outputs.iter_mut().for_each(|channel| channel.fill(0.7));
    player.press(&A_MINOR);
    player.process(4096);
    assert_plays(&player, &A_MINOR);
    assert!(player.outputs.concat().iter().all(|&sample| sample == 0.0));
}

#[test]
fn bass_plays_the_lowest_note_of_an_inversion() {
    let mut plugin = Instance::new(KEYS);
    plugin.set("MIDI Out", "Bass");
    let mut player = plugin.activate(RATE_HZ);
    player.press(&[52, 60, 67]);
    player.wait(0.5);
    assert_eq!(player.sounding(), [40]);
}

#[test]
fn the_sidechain_is_heard_and_not_sounded() {
    let (_plugin, mut player) = chord_player();
    player.play_into(1, &sound(&G_MAJOR, 1.5, RATE_HZ), 512);
    assert_plays(&player, &G_MAJOR);
    assert!(player.outputs.concat().iter().all(|&sample| sample == 0.0));
}

#[test]
fn the_pedal_holds_a_chord() {
    let (_plugin, mut player) = chord_player();
    player.press(&C_MAJOR);
    player.midi(1, [0xb0, 64, 127]);
    player.wait(0.3);
    player.release(&C_MAJOR);
    player.wait(10.0);
    assert_plays(&player, &C_MAJOR);
}

#[test]
fn block_size_changes_neither_a_chord_nor_its_sample() {
    let song = music::song(RATE_HZ);
    let [first, others @ ..] = [4096, 1000, 64, 1].map(|block_frames| {
        let (_plugin, mut player) = chord_player();
        player.play_into(0, &song, block_frames);
        player.sent
    });
    assert!(first.iter().filter(|(_, message)| matches!(message, rig::Message::On { .. })).count() >= 16);
    others.iter().for_each(|other| assert_eq!(*other, first));
}
