//! Cadences, from chords with and without a top voice.

use crate::history::History;
use crate::theory::{Chord, NoteSet, Pitch};

/// The cadences of chords that last a second each, as "kind@second". A chord may be followed by
/// `^` and its top note; `-` holds the chord before it, and `.` is a rest.
fn cadences(key: &str, chords: &str) -> String {
    let words: Vec<&str> = chords.split(' ').collect();
    let spans = words.iter().enumerate().filter_map(|(at, word)| {
        let (symbol, top) = word.split_once('^').unwrap_or((word, ""));
        let notes: NoteSet = top.parse::<Pitch>().iter().map(|top| top.midi() as u8).collect();
        let end = at + 1 + words[at + 1..].iter().take_while(|&&word| word == "-").count();
        Some((at as f64..end as f64, symbol.parse::<Chord>().ok()?, notes))
    });
    let mut history = History::new();
    history.set_keys([(0.0..words.len() as f64, key.parse().unwrap())]);
    history.set_chords(spans);
    history.cadences().map(|(seconds, kind)| format!("{kind}@{seconds}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_authentic_cadence_is_perfect_only_in_root_position_with_the_tonic_on_top() {
    assert_eq!(cadences("C", "C F G7 C^C5"), "PAC@3");
    assert_eq!(cadences("C", "C F G7 C^E5"), "IAC@3");
    assert_eq!(cadences("C", "C F G7/B C^C5"), "IAC@3");
    assert_eq!(cadences("Am", "Am Bdim/D Am/E E E7 Am^A4"), "PAC@5");
}

#[test]
fn half_plagal_and_deceptive_cadences_need_no_top_voice() {
    assert_eq!(cadences("C", "C Am Dm G - . C"), "HC@3");
    assert_eq!(cadences("Am", "Am Am/C Dm/F E"), "HC@3");
    assert_eq!(cadences("C", "C Am F C -"), "PC@3");
    assert_eq!(cadences("C", "C F G7 Am F G7 C"), "DC@3 PAC@6");
    assert_eq!(cadences("Cm", "Cm Fm G7 Ab"), "DC@3");
}

#[test]
fn the_same_chords_in_passing_are_no_cadence() {
    assert_eq!(cadences("C", "C G C G7 C G/B C F C Em"), "");
    assert_eq!(cadences("C", "C G Am F C G Am F"), "");
    assert_eq!(cadences("C", "C Am F G C Am F G C Am Dm"), "");
    assert_eq!(cadences("C", "C Am F G C - Am F G C Am Dm"), "PAC@4");
}
