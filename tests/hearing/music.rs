//! Chords, single notes, and sound with no harmony.

use harmoscope::engine::Heard;

use crate::rig::Rig;
use crate::sound::{IN_TUNE, LOOP, LOOP_NAMES, drums, hum, mixed, pink_noise, silence, white_noise};

#[test]
fn every_quality_and_an_inversion_are_told_apart() {
    for (notes, name) in [
        ("D3 D4 F#4 A4", "D"),
        ("D3 D4 F4 A4", "Dm"),
        ("D3 C4 F#4 A4", "D7"),
        ("D3 A3 C#4 F#4", "Dmaj7"),
        ("D3 C4 F4 A4", "Dm7"),
        ("D3 C4 F4 Ab4", "Dm7b5"),
        ("B2 B3 D4 F4", "Bdim"),
        ("B2 Ab3 D4 F4", "Bdim7"),
        ("C3 C4 E4 G#4", "Caug"),
        ("D3 D4 E4 A4", "Dsus2"),
        ("D3 D4 G4 A4", "Dsus4"),
        ("D2 D3 F#3 A3 B3", "D6"),
        ("D2 D3 F3 A3 B3", "Dm6"),
        ("F#2 A3 D4 F#4", "D/F#"),
    ] {
        assert_eq!(Rig::new().hear(&IN_TUNE.play(&[notes; 2], 1.0)).name(), name);
    }
}

#[test]
fn silence_noise_hum_and_drums_show_no_chord_and_no_key() {
    for (sound, samples) in [
        ("silence", silence(20.0)),
        ("white noise", white_noise(20.0)),
        ("pink noise", pink_noise(20.0)),
        ("50 Hz hum", hum(50.0, 20.0)),
        ("60 Hz hum", hum(60.0, 20.0)),
        ("drums", drums(20.0)),
    ] {
        for readout in Rig::new().hear(&samples).readouts {
            assert_eq!(
                (readout.heard, readout.key),
                (Heard::Nothing, None),
                "{sound} at {}",
                readout.seconds
            );
        }
    }
}

#[test]
fn chords_are_heard_through_drums_and_noise() {
    let mix = mixed(&mixed(&IN_TUNE.play(&LOOP, 2.0), &drums(8.0)), &pink_noise(8.0));
    assert_eq!(Rig::new().hear(&mix).names_every(2.0), LOOP_NAMES);
}

#[test]
fn the_chord_goes_when_the_music_stops_and_the_key_stays() {
    let rig = Rig::new().hear(&IN_TUNE.play(&LOOP.repeat(2), 1.0)).hear(&silence(2.0));
    assert_eq!((rig.last().heard, rig.last().key), (Heard::Nothing, "C".parse().ok()));
}

#[test]
fn a_lone_note_is_shown_as_a_note() {
    for (note, name) in [("E2", "note E"), ("A3", "note A"), ("D5", "note D")] {
        assert_eq!(Rig::new().hear(&IN_TUNE.play(&[note], 1.5)).name(), name);
    }
}

#[test]
fn the_runners_up_are_other_chords_in_order_of_chance() {
    let rig = Rig::new().hear(&IN_TUNE.play(&["A2 G3 C4 E4"], 1.5));
    let readout = rig.last();
    let others: Vec<_> = readout.runners_up.iter().flatten().collect();
    assert!(others.len() >= 2 && others.iter().all(|other| Some(other.0) != readout.chord()));
    assert!(others.is_sorted_by(|a, b| a.1 >= b.1));
    assert!(readout.confidence + others.iter().map(|other| other.1).sum::<f32>() <= 1.001);
}

#[test]
fn no_runner_up_outranks_the_chord_even_while_it_changes() {
    let song = IN_TUNE.play(&LOOP, 1.0);
    for response in [0.5, 1.0] {
        for readout in Rig::with(|settings| settings.response = response).hear(&song).readouts {
            let mut chances = readout.runners_up.iter().flatten().map(|other| other.1);
            assert!(chances.all(|chance| chance <= readout.confidence), "at {} s", readout.seconds);
        }
    }
}

#[test]
fn hindsight_puts_each_change_where_it_was_played() {
    let history = Rig::new().hear(&IN_TUNE.play(&LOOP.repeat(2), 1.0)).history();
    let names: Vec<_> = history.chords().iter().map(|span| span.chord.to_string()).collect();
    assert_eq!(names, LOOP_NAMES.repeat(2));
    for (played_seconds, span) in (0..).map(f64::from).zip(history.chords()) {
        assert!((span.start_seconds - played_seconds).abs() < 0.06, "{span:?}");
    }
}
