//! The keyboard, played with the bytes that a controller sends.

use super::{Keyboard, MidiEvent};

const SUSTAIN: u8 = 64;
const SOSTENUTO: u8 = 66;

fn after(messages: &[&[u8]]) -> Keyboard {
    let mut keyboard = Keyboard::new();
    send(&mut keyboard, messages);
    keyboard
}

fn send(keyboard: &mut Keyboard, messages: &[&[u8]]) {
    messages.iter().for_each(|bytes| keyboard.apply(MidiEvent::from_bytes(bytes).unwrap()));
}

fn set_parameter(keyboard: &mut Keyboard, channel: u8, number: u8, value: u8) {
    let status = 0xb0 | channel;
    send(keyboard, &[&[status, 101, 0], &[status, 100, number], &[status, 6, value]]);
}

fn sounding(keyboard: &Keyboard) -> Vec<u8> {
    (keyboard.held() | keyboard.pedalled()).iter().collect()
}

#[test]
fn every_key_of_every_channel_can_sound_and_wildcards_release_them() {
    let mut keyboard = Keyboard::new();
    for (channel, key) in (0..16).flat_map(|channel| (0..128).map(move |key| (channel, key))) {
        keyboard.apply(MidiEvent::NoteOn { channel, key, velocity: 0.0 });
    }
    keyboard.apply(MidiEvent::NoteOff { channel: Some(3), key: None });
    assert_eq!(keyboard.held().len(), 128);
    keyboard.apply(MidiEvent::NoteOff { channel: None, key: Some(60) });
    assert_eq!(keyboard.held().len(), 127);
    keyboard.apply(MidiEvent::NoteOff { channel: None, key: None });
    assert!(keyboard.held().is_empty());
}

#[test]
fn a_pedal_belongs_to_its_channel_and_can_be_ignored() {
    let mut keyboard =
        after(&[&[0xb0, SUSTAIN, 127], &[0x90, 60, 80], &[0x91, 64, 80], &[0x90, 60, 0], &[0x81, 64, 0]]);
    assert_eq!(sounding(&keyboard), [60]);
    keyboard.set_options(false, true);
    assert!(sounding(&keyboard).is_empty());
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down() {
    let mut keyboard =
        after(&[&[0x90, 36, 80], &[0xb0, SOSTENUTO, 100], &[0x90, 64, 80], &[0xb0, SOSTENUTO, 127]]);
    send(&mut keyboard, &[&[0x80, 36, 0], &[0x80, 64, 0], &[0xb0, SUSTAIN, 127], &[0xb0, SUSTAIN, 0]]);
    assert_eq!(sounding(&keyboard), [36]);
    send(&mut keyboard, &[&[0xb0, SOSTENUTO, 0]]);
    assert!(sounding(&keyboard).is_empty());
}

#[test]
fn all_notes_off_respects_the_pedal_and_all_sound_off_does_not() {
    assert!(sounding(&after(&[&[0x90, 60, 80], &[0xb0, 123, 0]])).is_empty());
    let pedalled = after(&[&[0x90, 60, 80], &[0xb0, SUSTAIN, 127], &[0xb0, 123, 0]]);
    assert_eq!(sounding(&pedalled), [60]);
    for message in [&[0xb0, 120, 0][..], &[0xb0, 121, 0], &[0xff]] {
        let mut keyboard = pedalled.clone();
        send(&mut keyboard, &[message]);
        assert!(sounding(&keyboard).is_empty());
    }
}

#[test]
fn a_bend_moves_notes_by_whole_semitones_of_its_range() {
    let mut keyboard = after(&[&[0x90, 60, 80]]);
    keyboard.take_struck();
    for (value, pitch) in [(0.3, 60), (0.5, 61), (0.3, 61), (1.0, 62), (0.0, 60), (-1.0, 58)] {
        keyboard.apply(MidiEvent::PitchBend { channel: 0, value });
        assert_eq!(sounding(&keyboard), [pitch], "{value}");
    }
    assert!(keyboard.take_struck()[58] > 0.0);
    set_parameter(&mut keyboard, 0, 0, 12);
    assert_eq!(sounding(&keyboard), [48]);
    send(&mut keyboard, &[&[0xb0, 99, 1], &[0xb0, 6, 3]]);
    assert_eq!(sounding(&keyboard), [48], "data for a maker's own parameter is not a bend range");
    send(&mut keyboard, &[&[0x80, 60, 0]]);
    assert!(sounding(&keyboard).is_empty());
}

#[test]
fn tuning_parameters_and_note_expressions_move_notes() {
    let mut keyboard = after(&[&[0x90, 60, 80], &[0x90, 70, 80]]);
    set_parameter(&mut keyboard, 0, 2, 67);
    set_parameter(&mut keyboard, 0, 1, 0);
    keyboard.apply(MidiEvent::NoteBend { channel: 0, key: 70, semitones: -1.0 });
    assert_eq!(sounding(&keyboard), [62, 71]);
}

#[test]
fn an_mpe_zone_has_wide_bends_one_pedal_and_no_drums() {
    let mut keyboard = Keyboard::new();
    set_parameter(&mut keyboard, 0, 6, 15);
    send(&mut keyboard, &[&[0x99, 60, 80], &[0xe9, 0, 80], &[0xb0, SUSTAIN, 127], &[0x89, 60, 0]]);
    assert_eq!(sounding(&keyboard), [72]);
    send(&mut keyboard, &[&[0xe0, 0, 0]]);
    assert_eq!(sounding(&keyboard), [70]);
    set_parameter(&mut keyboard, 0, 6, 0);
    assert!(keyboard.is_drums(9));
}

#[test]
fn gs_xg_and_gm2_messages_move_the_drums() {
    let gs = |block, map| [0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, block, 0x15, map, 0, 0xf7];
    let keyboard = after(&[&gs(0x1a, 2), &gs(0x10, 0)]);
    assert!(keyboard.is_drums(10) && !keyboard.is_drums(9));

    let xg_on: &[u8] = &[0xf0, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0, 0xf7];
    assert!(after(&[xg_on, &[0xb2, 0, 127]]).is_drums(2));
    assert!(!after(&[&[0xb2, 0, 127]]).is_drums(2), "outside XG, bank 127 is melodic");
    assert!(after(&[&[0xf0, 0x43, 0x10, 0x4c, 0x08, 4, 0x07, 2, 0xf7]]).is_drums(4));
    assert!(!after(&[&[0xb2, 0, 120], &[0x92, 38, 100]]).has_struck());
}

#[test]
fn values_out_of_range_change_nothing() {
    let mut keyboard = after(&[&[0x90, 60, 80]]);
    keyboard.apply(MidiEvent::NoteOn { channel: 16, key: 61, velocity: 1.0 });
    keyboard.apply(MidiEvent::NoteOn { channel: 0, key: 200, velocity: 1.0 });
    keyboard.apply(MidiEvent::NoteOn { channel: 0, key: 60, velocity: f32::NAN });
    keyboard.apply(MidiEvent::NoteOff { channel: Some(99), key: Some(60) });
    keyboard.apply(MidiEvent::PitchBend { channel: 0, value: f32::INFINITY });
    assert_eq!(sounding(&keyboard), [60]);
    assert!(keyboard.take_struck().iter().all(|velocity| (0.0..=1.0).contains(velocity)));
    assert_eq!([&[0x90, 60][..], &[0x90, 200, 1], &[60, 60, 60], &[]].map(MidiEvent::from_bytes), [None; 4]);
}
