//! `harmoscope chord`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::music;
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

/// The names of the notes, without octaves or repeats, in alphabetical order.
fn names(answer: &Value) -> String {
    let notes = answer["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    let names: BTreeSet<_> = notes.map(|note| note.trim_end_matches(char::is_numeric)).collect();
    names.into_iter().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_way_of_typing_a_chord_gives_its_notes() {
    for (ways, notes) in [
        ("C7M|Do7M|IM7 --key C|x32000", "B C E G"),
        ("Eb7add6", "Bb C Db Eb G"),
        ("Cm7add11|i7add11 --key 5A", "Bb C Eb F G"),
        ("Cmaj7#9", "B C D# E G"),
        ("N.C.|NC|n/c|no chord|N", ""),
        ("V7/V --key C|II7 --key 1d|Re7|--symbol D7|xx0212", "A C D F#"),
        ("iv --key Em|La-Do-Mi|ACE|x-0-2-2-1-0|IIm --key G", "A C E"),
        ("Solm|sol sib re|355333|x(10)(12)(12)(11)(10)|x 10 12 12 11 10", "Bb D G"),
        ("Do Mi Sol|C-E-G|C - E - G|C4-E4-G4|60-64-67|[C, E, G]|C/E/G|x32010|--symbol C|DO", "C E G"),
        ("V7 --key 8A|020100|--symbol 0 2 0 1 0 0", "B D E G#"),
        ("C+7|C7+", "Bb C E G#"),
        ("V6/5 --key C|V4/3/IV --key G", "B D F G"),
        ("iv --key 1m", "A D F"),
        ("V7b9/ii --key C", "A Bb C# E G"),
        ("It --key Cm", "Ab C F#"),
        ("Ger --key Cm", "Ab C Eb F#"),
        ("B7#9", "A B D D# F#"),
    ] {
        for way in ways.split('|') {
            assert_eq!(names(&answer(way)), notes, "{way}");
        }
    }
    assert_eq!(answer("x32010")["notes"], json!(["C3", "E3", "G3", "C4", "E4"]));
    assert_eq!([&answer("C-7")["symbol"], &answer("C/E")["symbol"]], ["Cm7", "C/E"]);
    assert_eq!(answer("V7/III --key Am")["numeral"], "V7/III");
}

#[test]
fn text_with_two_readings_keeps_the_released_one_and_tells_of_the_other() {
    let folder = Folder::with(&[]);
    for (text, first_line, advice) in [
        ("G7", "G (note)", "--symbol reads it as the chord G7"),
        ("Do7", "Ddim7", "write DO7 for C7"),
        ("0 2 2 1 0 0", "C C♯ D (cluster)", "guitar frets"),
    ] {
        let run = folder.ok(&format!("chord {text}"));
        assert_eq!(run.stdout.lines().next(), Some(first_line));
        assert!(run.stderr.contains(advice), "{}", run.stderr);
    }
    for text in ["--symbol G7", "Gm7", "C4 E4 G4", "60", "Sol7", "x32010"] {
        assert_eq!(folder.ok(&format!("chord {text}")).stderr, "", "{text}");
    }
    assert!(folder.run("chord V7").stderr.contains("needs --key"));
}

#[test]
fn distance_reads_the_same_texts_and_hears_a_minor_key() {
    let folder = Folder::with(&[]);
    let distance = |arguments: &str| folder.ok(&format!("distance {arguments} -f json")).stdout;
    assert!(distance("E7 Am").contains(r#""key":"A minor""#));
    for arguments in ["Mi7 Lam", "020100 x02210", "E-G#-B-D A-C-E"] {
        assert_eq!(distance(arguments), distance("E7 Am"), "{arguments}");
    }
    assert_eq!(distance("V7 i --key 8A"), distance("E7 Am --key Am"));
    assert_eq!(folder.run("distance N.C. C").status, Some(2));
}

#[test]
fn every_command_with_a_format_takes_its_short_flag() {
    let folder =
        Folder::with(&[("song.mid", &music::midi(&music::CADENCE)), ("song.keys.lab", b"0\t8\tC major\n")]);
    let on_a_file = ["analyze", "find --interval P5", "notes", "keyscape", "subjects"];
    let calls = on_a_file.map(|command| format!("{command} song.mid"));
    for call in calls.iter().map(String::as_str).chain(["chord Cm", "distance C G"]) {
        let run = folder.ok(&format!("{call} -f json"));
        assert!(serde_json::from_str::<Value>(&run.stdout).is_ok(), "{call}");
    }
}
