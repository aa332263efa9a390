//! `Response`, `Vocabulary`, `Key` and `Hold` do what they say.

use harmoscope::engine::Vocabulary;

use crate::rig::Rig;
use crate::sound::{IN_TUNE, LOOP};

#[test]
fn a_faster_response_shows_a_new_chord_sooner() {
    let song = IN_TUNE.play(&LOOP[..2], 2.0);
    let [fast, usual, steady] = [0.0, 0.5, 1.0]
        .map(|response| Rig::with(|settings| settings.response = response).hear(&song).first_seconds("Am"));
    assert!(2.0 < fast && fast <= usual && usual < steady && steady < 2.8, "{fast} {usual} {steady}");
}

#[test]
fn the_vocabulary_limits_names_live_and_in_hindsight() {
    let song = IN_TUNE.play(&["D2 D3 F#3 A3 B3", "G2 F3 B3 D4"], 2.0);
    for (vocabulary, names) in [
        (Vocabulary::Extended, ["D6", "G7"]),
        (Vocabulary::Sevenths, ["D", "G7"]),
        (Vocabulary::Triads, ["D", "G"]),
    ] {
        let rig = Rig::with(|settings| settings.vocabulary = vocabulary).hear(&song);
        assert_eq!(rig.names_every(2.0), names);
        assert_eq!(
            rig.history().chords().iter().map(|span| span.chord.to_string()).collect::<Vec<_>>(),
            names
        );
    }
}

#[test]
fn a_set_key_overrides_the_one_heard() {
    let rig = Rig::with(|settings| settings.key = "G".parse().ok()).hear(&IN_TUNE.play(&LOOP, 1.5));
    let history = rig.history();
    let numerals = history.chords().iter().map(|span| span.numeral.unwrap().to_string());
    assert_eq!(numerals.collect::<Vec<_>>(), ["IV", "ii", "bVII", "I"]);
    assert_eq!(rig.keys_shown().into_iter().map(|(key, _)| key).collect::<Vec<_>>(), ["G major"]);
}

#[test]
fn hold_freezes_the_readout_while_the_engine_listens_on() {
    let [first, second] = [LOOP[0], LOOP[1]].map(|chord| IN_TUNE.play(&[chord], 1.5));
    let held = Rig::new().hear(&first).set(|settings| settings.hold = true).hear(&second);
    assert_eq!(held.name(), "C");
    assert_eq!(held.set(|settings| settings.hold = false).hear(&second[..1000]).name(), "Am");
}
