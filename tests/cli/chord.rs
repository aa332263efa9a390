//! `harmoscope chord`.

use serde_json::{Value, json};

use crate::program::Folder;

fn answer(arguments: &str) -> Value {
    serde_json::from_str(&Folder::with(&[]).ok(&format!("chord {arguments} --format json")).stdout).unwrap()
}

#[test]
fn json_is_the_same_whatever_the_order_and_form_of_the_notes() {
    let expected = json!({
        "kind": "chord", "symbol": "D7/F#", "harte": "D:7/3", "notes": ["F#3", "A3", "C4", "D4"],
        "key": "C major", "numeral": "V65/V", "function": "D", "nashville": "2(7)/#4",
        "alternatives": [], "unexplained": [],
    });
    for notes in ["F#3 A3 C4 D4", "62 54 C4 57", "F♯,A,C,D", "Gb3 A3 C4 D4"] {
        assert_eq!(answer(&format!("{notes} --key 8B")), expected, "{notes}");
    }
}

#[test]
fn alternatives_are_ranked_and_there_is_no_numeral_without_a_key() {
    let found = answer("C3 E3 G3 A3");
    assert_eq!([&found["symbol"], &found["alternatives"][0]], ["C6", "Am7/C"]);
    assert!(found["numeral"].is_null() && found["function"].is_null());
}

#[test]
fn typed_spelling_is_kept_where_it_makes_sense() {
    for (notes, symbol) in
        [("Gb Bb Db", "Gb"), ("F# A# C#", "F#"), ("A# D F", "Bb"), ("B3 F4", "B F (diminished fifth)")]
    {
        assert_eq!(answer(notes)["symbol"], symbol);
    }
    assert_eq!(answer("56 60 66 --key Cm")["notes"], json!(["Ab3", "C4", "F#4"]));
}

#[test]
fn a_symbol_is_spelled_out_with_real_signs() {
    let text = Folder::with(&[]).ok("chord F#ø --key Em").stdout;
    assert!(text.starts_with("F♯m7♭5\n") && text.contains("F♯4 A4 C5 E5") && text.contains("iiø7"), "{text}");
}

#[test]
fn a_wrong_note_or_key_is_named_and_the_status_is_2() {
    for (arguments, culprit) in [("C4 X4", "X4"), ("60 128", "128"), ("C4 E4 G4 --key Q", "Q")] {
        let run = Folder::with(&[]).run(&format!("chord {arguments}"));
        assert_eq!(run.status, Some(2));
        assert!(run.stdout.is_empty() && run.stderr.contains(culprit), "{}", run.stderr);
    }
}
