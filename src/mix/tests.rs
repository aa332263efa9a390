use super::*;
use crate::engine::Engine;
use crate::midi::MidiEvent;
use crate::theory::Pitch;

const KEYS: &str = "C4 E4 G4|A3 C4 E4|F3 A3 C4|G3 B3 D4|C4 E4 G4|E3 G3 B3|D3 F3 A3|G3 B3 D4";
const PAD: &str = "C3 G3 E4|A2 E3 C4|F2 C3 A3|G2 D3 B3|C3 G3 E4|E3 B3 G4|D3 A3 F4|G2 D3 B3";
const BASS: &str = "C2|A1|F2|G2|C2|E2|D2|G2";

/// Two seconds of each bar, played twice through.
fn played(bars: &str, semitones: i32) -> History {
    let (mut engine, mut history) = (Engine::new(8000.0).unwrap(), History::new());
    for bar in bars.split('|').chain(bars.split('|')) {
        engine.midi(MidiEvent::NoteOff { channel: None, key: None });
        for name in bar.split(' ') {
            let key = (name.parse::<Pitch>().unwrap().midi() + semitones) as u8;
            engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.8 });
        }
        engine.process(&[], &[], 16_000, |_, readout| history.push(readout, None));
    }
    history.finish();
    history
}

fn sentences(tracks: &[(&str, &str, i32)]) -> Vec<String> {
    let histories: Vec<History> =
        tracks.iter().map(|&(_, bars, semitones)| played(bars, semitones)).collect();
    let lanes: Vec<_> = histories.iter().map(|history| lane(history, None)).collect();
    let tracks: Vec<Track> = (0..tracks.len())
        .map(|i| Track { name: tracks[i].0, history: &histories[i], lane: &lanes[i] })
        .collect();
    let flags = compare(&tracks, None, Notation::Ascii).flags;
    flags.iter().map(|flag| format!("{}: {}", flag.place(Some(&Grid::new())), flag.sentence)).collect()
}

#[test]
fn tracks_that_agree_raise_nothing_even_with_sevenths_and_a_falling_bass() {
    let (sevenths, falling) = (PAD.replace("G2 D3 B3", "G2 F3 B3 D4"), BASS.replacen("C2", "B1", 1));
    assert_eq!(sentences(&[("Keys", KEYS, 0), ("Pad", &sevenths, 0), ("Bass", &falling, 0)]), [""; 0]);
}

#[test]
fn the_track_in_another_key_is_named_wherever_it_stands_in_the_list() {
    assert_eq!(
        sentences(&[("Keys", KEYS, 2), ("Pad", PAD, 0), ("Bass", BASS, 0)]),
        ["Bars 1 to 16: Keys fits 2 semitones down"]
    );
    assert_eq!(
        sentences(&[("Keys", KEYS, 0), ("Pad", PAD, 0), ("Bass", BASS, -1)]),
        ["Bars 1 to 16: Bass fits 1 semitone up"]
    );
}

#[test]
fn of_two_the_first_is_right_even_if_the_second_is_not_in_time_with_it() {
    let sample = "G3 B3 D4|D3 F3 A3|A3 C4 E4|C4 E4 G4";
    assert_eq!(sentences(&[("Song", KEYS, 0), ("Sample", sample, 0)]), [""; 0]);
    assert_eq!(
        sentences(&[("Song", KEYS, 0), ("Sample", sample, 3)]),
        ["Bars 1 to 8: Sample fits 3 semitones down"]
    );
}

#[test]
fn a_wrong_third_and_a_bass_beside_the_root_are_found_in_their_bars() {
    let (pad, bass) = (PAD.replace("F2 C3 A3", "F2 C3 Ab3"), BASS.replace("D2", "Eb2"));
    assert_eq!(
        sentences(&[("Pad", &pad, 0), ("Keys", KEYS, 0), ("Bass", &bass, 0)])[..2],
        [
            "Bar 3: Pad holds a minor third against F in Keys",
            "Bar 7: Bass holds Eb, a semitone from the root of Dm in Pad"
        ]
    );
}

#[test]
fn a_dismissal_outlives_a_replay_but_not_another_fault() {
    let mark = |fault, beats| Mark { fault, beats };
    assert!(mark(Fault::Clash, [8.0, 12.0]).covers(&mark(Fault::Clash, [8.5, 12.5])));
    assert!(!mark(Fault::Clash, [8.0, 12.0]).covers(&mark(Fault::Clash, [16.0, 20.0])));
    let tuning = |shift_cents| mark(Fault::Tuning { shift_cents }, [0.0, 4.0]);
    assert!(tuning(24.0).covers(&tuning(21.0)) && !tuning(24.0).covers(&tuning(-24.0)));
}
