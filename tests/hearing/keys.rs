//! The key of audio, and what follows from it.

use harmoscope::engine::KeyMemory;
use harmoscope::history::History;
use harmoscope::theory::Key;

use crate::rig::Rig;
use crate::sound::{IN_TUNE, Instrument, LOOP, drums};

const CADENCE: [&str; 4] = ["C3 C4 E4 G4", "F2 A3 C4 F4", "G2 G3 B3 D4", "C3 C4 E4 G4"];

fn names(keys: &[(String, f64)]) -> Vec<&str> {
    keys.iter().map(|(key, _)| key.as_str()).collect()
}

/// Half a minute in C major, then as long in E major.
fn modulation() -> Vec<f32> {
    [IN_TUNE, Instrument { cents: 400.0, ..IN_TUNE }].map(|band| band.play(&CADENCE.repeat(8), 1.0)).concat()
}

#[test]
fn the_key_settles_within_seconds_and_has_a_runner_up() {
    let minor = ["A2 A3 C4 E4", "D3 A3 D4 F4", "E2 G#3 B3 E4", "A2 A3 C4 E4"];
    for (chords, key) in [(CADENCE, "C major"), (minor, "A minor")] {
        let rig = Rig::new().hear(&IN_TUNE.play(&chords.repeat(4), 1.0));
        let (shown, since_seconds) = rig.keys_shown().pop().unwrap();
        assert!(shown == key && since_seconds < 4.0, "{shown} from {since_seconds} s");
        assert!(rig.last().key_runner_up.is_some_and(|other| Some(other) != rig.last().key));
    }
}

#[test]
fn borrowed_and_applied_chords_do_not_move_the_key() {
    let coloured =
        ["C3 C4 E4 G4", "F2 Ab3 C4 F4", "Ab2 Ab3 C4 Eb4", "Bb2 Bb3 D4 F4", "C3 C4 E4 G4", "D3 A3 C4 F#4"];
    let chords = [&LOOP[..], &CADENCE, &coloured, &CADENCE[2..], &CADENCE].concat();
    let keys = Rig::new().hear(&IN_TUNE.play(&chords, 1.5)).keys_shown();
    assert_eq!(names(&keys), ["C major"]);
}

#[test]
fn a_modulation_is_followed_as_soon_as_the_key_memory_allows() {
    let song = modulation();
    let [phrase, section, whole] = [KeyMemory::Phrase, KeyMemory::Section, KeyMemory::Song].map(|memory| {
        let keys = Rig::with(|settings| settings.key_memory = memory).hear(&song).keys_shown();
        assert_eq!(keys[0].0, "C major");
        keys.iter().find(|(key, _)| key == "E major").map_or(f64::INFINITY, |(_, seconds)| seconds - 32.0)
    });
    assert!(
        0.0 < phrase && phrase < section && section < 16.0 && section < whole,
        "{phrase} {section} {whole}"
    );
}

#[test]
fn hindsight_puts_a_modulation_where_it_happened() {
    let history = Rig::new().hear(&modulation()).history();
    let keys: Vec<_> = history.keys().iter().map(|span| (span.key.to_string(), span.start_seconds)).collect();
    assert_eq!(names(&keys), ["C major", "E major"]);
    assert!((keys[1].1 - 32.0).abs() < 2.5, "{keys:?}");
}

#[test]
fn the_timeline_takes_a_new_key_soon_after_the_readout_does() {
    let rig = Rig::new().hear(&modulation());
    let (_, shown_seconds) = rig.keys_shown().pop().unwrap();
    let mut history = History::new();
    let until_then = rig.readouts.iter().take_while(|readout| readout.seconds < shown_seconds + 3.0);
    until_then.for_each(|readout| history.push(readout, None));
    assert_eq!(history.keys().last().unwrap().key.to_string(), "E major");
}

#[test]
fn a_melody_or_a_bass_line_alone_moves_the_key_and_the_torus() {
    for (line, key) in [
        ("D4 F#4 A4 D5 C#5 B4 A4 G4 F#4 G4 E4 A4 F#4 E4 D4 D4", "D major"),
        ("G2 G2 Bb2 D3 C3 Bb2 A2 G2 Eb2 C2 D2 F#2 G2 D2 G2 G2", "G minor"),
    ] {
        let notes: Vec<_> = line.split(' ').collect();
        let rig = Rig::new().hear(&IN_TUNE.play(&notes.repeat(2), 0.4));
        let (key, readout): (Key, _) = (key.parse().unwrap(), rig.last());
        assert_eq!(readout.key, Some(key));
        assert!(readout.key_strengths[key.index()] > 0.6, "{:?}", readout.key_strengths);
    }
}

#[test]
fn a_flat_seventh_or_a_blue_third_leaves_a_song_major() {
    let rock = ["A2 A3 C#4 E4", "G2 G3 B3 D4", "D3 A3 D4 F#4", "A2 A3 C#4 E4"];
    let blues =
        ["A2 G3 C#4 E4 C5", "A2 G3 C#4 E4", "D3 A3 C4 F#4", "A2 G3 C#4 E4", "E2 G#3 D4 G4", "A2 G3 C#4 E4"];
    for chords in [&rock[..], &blues] {
        assert_eq!(Rig::new().hear(&IN_TUNE.play(&chords.repeat(4), 1.5)).last().key, "A".parse().ok());
    }
}

#[test]
fn the_songs_key_outlasts_a_drum_break_and_the_bridge_after_it() {
    let bridge = ["F2 A3 C4 F4", "Bb2 Bb3 D4 F4", "F2 A3 C4 F4", "C3 Bb3 E4 G4"];
    let song = [IN_TUNE.play(&CADENCE.repeat(8), 1.0), drums(16.0), IN_TUNE.play(&bridge.repeat(2), 1.0)];
    let rig = Rig::with(|settings| settings.key_memory = KeyMemory::Song).hear(&song.concat());
    assert_eq!(names(&rig.keys_shown()), ["C major"]);
    assert_eq!(rig.last().key, "C".parse().ok());
}

#[test]
fn chords_from_audio_have_numerals_functions_and_cadences() {
    let rig = Rig::new().hear(&IN_TUNE.play(&CADENCE, 1.5));
    assert_eq!(rig.last().numeral.map(|numeral| numeral.to_string()).as_deref(), Some("I"));
    let history = rig.history();
    let labels =
        history.chords().iter().map(|span| format!("{} {}", span.numeral.unwrap(), span.function.unwrap()));
    assert_eq!(labels.collect::<Vec<_>>(), ["I T", "IV S", "V D", "I T"]);
    assert_eq!(history.cadences().map(|(_, kind)| kind.to_string()).collect::<Vec<_>>(), ["PAC"]);
}
