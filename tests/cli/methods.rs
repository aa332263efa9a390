//! The commands for distances, searches, notes, keyscapes and fugue subjects, and the demo's text.

use serde_json::{Value, json};

use crate::music::{self, CADENCE};
use crate::program::Folder;

/// C D E F G in two-second bars, with F♯ or G♭ held against C in the last.
const LINE: [&[u8]; 6] = [&[60], &[62], &[64], &[65], &[67], &[60, 66]];

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.ok(&format!("{arguments} --format json")).stdout).unwrap()
}

fn column(rows: &Value, field: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

fn spelled_line(last: &str) -> Folder {
    let list = format!("0\t60\tC4\n2\t62\tD4\n4\t64\tE4\n6\t65\tF4\n8\t67\tG4\n10\t60\tC4\n10\t66\t{last}\n");
    Folder::with(&[("a.mid", &music::midi(&LINE)), ("a.spelling.tsv", list.as_bytes())])
}

#[test]
fn distance_takes_symbols_or_notes_and_gives_the_published_values() {
    let folder = Folder::with(&[]);
    let symbols = json(&folder, "distance C G7");
    assert_eq!(
        [&symbols["key"], &symbols["tps"], &symbols["tonnetz"]],
        [&json!("C major"), &json!(6), &json!(2)]
    );
    assert_eq!(json(&folder, "distance 60,64,67 G,B,D,F"), symbols);
    assert_eq!(json(&folder, "distance C,E,G,A C,E,G,F# --key C")["complexity_distance"], 3);
    assert_eq!(json(&folder, "distance C Dm --key C --to-key Dm")["tps"], 10);
    assert!(folder.ok("distance Bb F#m7b5").stdout.starts_with("B♭ to F♯m7♭5 in "));
}

#[test]
fn distance_names_what_it_cannot_read() {
    for (arguments, culprit) in [("distance C Qm", "Qm"), ("distance C,E,X G", "\"X\"")] {
        let run = Folder::with(&[]).run(arguments);
        assert!(run.status == Some(2) && run.stderr.contains(culprit), "{}", run.stderr);
    }
}

#[test]
fn find_tells_a_diminished_fifth_from_an_augmented_fourth() {
    let (sharp, flat) = (spelled_line("F#4"), spelled_line("Gb4"));
    let found = json!([{"file": "a.mid", "bar": 6, "beat": 1, "seconds": 10, "notes": ["C4", "F#4"]}]);
    assert_eq!(json(&sharp, "find a.mid --interval A4"), found);
    assert_eq!(sharp.ok("find a.mid --interval d5").stdout, "Not found.\n");
    assert_eq!(column(&json(&flat, "find a.mid --interval d5"), "bar"), json!([6]));
}

#[test]
fn find_reports_each_transposition_of_a_pattern_by_bar() {
    let folder = Folder::with(&[("a.mid", &music::midi(&LINE))]);
    let bars = |options: &str| column(&json(&folder, &format!("find a.mid --pattern {options}")), "bar");
    assert_eq!(bars("G4,A4,B4"), json!([1]));
    assert_eq!(bars("G4,A4,B4 --transposition diatonic"), json!([1, 2, 3]));
    assert_eq!(bars("C4@0,Eb4@16/2"), json!([2, 3]));
    assert_eq!(folder.run("find a.mid --pattern C4@0,D4").status, Some(2));
}

#[test]
fn a_bad_file_or_spelling_list_is_named_and_the_rest_are_searched() {
    let folder = spelled_line("G4");
    std::fs::write(folder.path("b.mid"), music::midi(&CADENCE)).unwrap();
    std::fs::write(folder.path("c.mid"), b"").unwrap();
    let run = folder.run("find . --interval P5");
    assert_eq!((run.status, run.stderr.lines().count()), (Some(1), 2));
    assert!(run.stderr.contains("a.spelling.tsv: line 7") && run.stderr.contains("c.mid"), "{}", run.stderr);
    assert!(run.stdout.contains("b.mid"));
}

#[test]
fn notes_gives_points_lines_and_counts() {
    let folder = spelled_line("Gb4");
    let table = |name: &str, field| column(&json(&folder, &format!("notes a.mid --show {name}")), field);
    assert_eq!(table("points", "morphetic"), json!([60, 61, 62, 63, 64, 60, 64]));
    assert_eq!(table("skyline", "interval"), json!([null, "M2", "M2", "m2", "M2", "d1"]));
    assert_eq!(table("bass", "name")[5], "C4");
    assert_eq!(table("segments", "midi")[5], json!([60, 66]));
    assert_eq!(table("monophony", "monophony"), json!([0.833]));
    assert_eq!(table("pitches", "notes"), json!([2, 1, 1, 1, 1, 1]));
    assert_eq!(table("beats", "notes"), json!([7]));
}

#[test]
fn keyscapes_of_audio_and_midi_agree_on_a_cadence() {
    let folder = Folder::with(&[("a.mid", &music::midi(&CADENCE)), ("a.wav", &music::wav(&CADENCE))]);
    for file in ["a.mid", "a.wav"] {
        let rows = json(&folder, &format!("keyscape {file} --slices 4"));
        assert_eq!(column(&rows[0], "key"), json!(["C major"]), "{file}");
        assert_eq!(column(&rows[3], "key"), json!(["C major", "F major", "G major", "C major"]), "{file}");
    }
}

#[test]
fn subjects_counts_notes_until_the_key_is_right() {
    let subject = music::midi(&[&[72], &[71], &[72], &[67]]);
    let labels = "\u{feff}0.0\t8.0\tC major\r\n".as_bytes();
    let folder = Folder::with(&[("a.mid", &subject), ("a.keys.lab", labels), ("b.mid", &subject)]);
    assert!(folder.ok("subjects a.mid").stdout.contains("CEG: mean 2.00 steps; right at the end in 1 of 1"));
    let run = folder.run("subjects .");
    assert!(run.status == Some(1) && run.stderr.contains("b.keys.lab") && run.stdout.contains("1 of 1"));
}

#[test]
fn the_demo_prints_its_chords() {
    let chart = Folder::with(&[]).ok("demo --text").stdout;
    assert!(chart.contains("Am") && chart.contains("E♭"), "{chart}");
}
