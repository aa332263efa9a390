//! One instrument by itself: first chords, stabs, the richer chord types and one-shots.

use harmoscope::engine::Vocabulary;

use crate::rig::Rig;
use crate::sound::{IN_TUNE, Instrument, LOOP, LOOP_NAMES, drums, kick_bass, silence};

fn hindsight_names(rig: &Rig) -> Vec<String> {
    rig.history().chords().iter().map(|span| span.chord.to_string()).collect()
}

#[test]
fn a_first_chord_shows_within_200_ms_and_stays_through_its_decay() {
    for (notes, name) in LOOP.into_iter().zip(LOOP_NAMES) {
        let rig = Rig::new().hear(&IN_TUNE.play(&[notes], 8.0));
        assert!(rig.first_seconds(name) <= 0.2, "{name} from {} s", rig.first_seconds(name));
        assert_eq!(rig.names_every(0.5), [name; 16]);
        assert_eq!(hindsight_names(&rig), [name]);
        assert!(rig.history().chords()[0].start_seconds < 0.1);
    }
}

#[test]
fn stabs_are_named_live_and_kept_in_hindsight() {
    for seconds in [0.15, 0.25, 0.4] {
        let stabs = LOOP.map(|notes| [IN_TUNE.play(&[notes], seconds), silence(1.5)].concat());
        let rig = Rig::new().hear(&stabs.concat());
        for (stab, name) in (0..).map(f64::from).zip(LOOP_NAMES) {
            assert!(rig.first_seconds(name) - stab * (seconds + 1.5) < 0.25, "{name} for {seconds} s");
        }
        assert_eq!(hindsight_names(&rig), LOOP_NAMES, "{seconds} s");
    }
}

#[test]
fn extended_names_power_chords_and_ninths_and_sevenths_leaves_the_ninth_out() {
    for (notes, extended, plain) in [
        ("A2 E3 A3", "A5", "A5"),
        ("G2 G3 C4 D4 F4", "G7sus4", "G7sus4"),
        ("C3 E3 G3 D4", "Cadd9", "C"),
        ("C3 E3 Bb3 D4 G4", "C9", "C7"),
        ("D3 F3 A3 C4 E4", "Dm9", "Dm7"),
        ("F2 A3 C4 E4 G4", "Fmaj9", "Fmaj7"),
    ] {
        for (vocabulary, name) in [(Vocabulary::Extended, extended), (Vocabulary::Sevenths, plain)] {
            let rig =
                Rig::with(|settings| settings.vocabulary = vocabulary).hear(&IN_TUNE.play(&[notes], 1.5));
            assert_eq!(rig.name(), name);
            assert_eq!(hindsight_names(&rig), [name]);
        }
    }
}

#[test]
fn a_one_shot_gives_its_note_and_cents_and_no_key() {
    let struck = |note, cents| (Instrument { cents, ..IN_TUNE }.play(&[note], 1.5), note, cents);
    let kicked = |note| (kick_bass(note, 1.0), note, 0.0);
    let shots = [struck("C1", 0.0), struck("E2", -20.0), struck("A3", 30.0), kicked("D1"), kicked("G1")];
    for (samples, name, cents) in shots {
        let rig = Rig::new().hear(&samples);
        let (note, shown_cents) = rig.last().note.unwrap_or_else(|| panic!("{name} shows {}", rig.name()));
        assert_eq!(note.to_string(), name);
        assert!((f64::from(shown_cents) - cents).abs() < 5.0, "{name} at {shown_cents} cents");
        assert_eq!(rig.keys_shown(), []);

        let history = rig.history();
        assert_eq!((history.note(), history.piece_key()), (Some(note), None));
        assert!((f64::from(history.tuning_cents().unwrap()) - cents).abs() < 5.0);
    }
}

#[test]
fn a_line_a_chord_or_a_beat_with_one_tuned_kick_is_no_one_shot() {
    let beat = Rig::new().hear(&[kick_bass("A1", 0.9), drums(8.0)].concat());
    assert!(beat.readouts.iter().any(|readout| readout.note.is_some()));
    assert_eq!(beat.history().note(), None);
    for groups in [&["E2", "G2", "A2", "E2"][..], &["C3 C4 E4 G4"]] {
        assert_eq!(Rig::new().hear(&IN_TUNE.play(groups, 0.6)).history().note(), None);
    }
}
