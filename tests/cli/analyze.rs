//! `harmoscope analyze` on one file.

use crate::music::{self, CADENCE, CADENCE_LABELS};
use crate::program::{Folder, bar_labels, rows};

fn songs() -> Folder {
    Folder::with(&[("song.mid", &music::midi(&CADENCE)), ("take.wav", &music::wav(&CADENCE))])
}

#[test]
fn audio_and_midi_give_their_chords_live_and_in_hindsight() {
    let folder = songs();
    for file in ["song.mid", "take.wav"] {
        for flags in ["", " --live", " --method profile", " --method profile --live"] {
            let lab = folder.ok(&format!("analyze {file} --format lab --vocabulary triads{flags}")).stdout;
            assert_eq!(bar_labels(&lab, 4), CADENCE_LABELS, "{file}{flags}");
        }
    }
}

#[test]
fn a_one_shot_gives_its_note_and_no_key_in_every_summary() {
    let folder = Folder::with(&[("bass.wav", &music::wav(&[&[30]])), ("take.wav", &music::wav(&CADENCE))]);
    let output = folder.ok("analyze bass.wav --format json");
    let json: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
    assert_eq!((json["note"].as_str(), json["key"].is_null(), &*output.stderr), (Some("F#1"), true, ""));
    assert!(json["tuning_cents"].as_f64().unwrap().abs() < 3.0);
    assert!(folder.ok("analyze bass.wav").stdout.contains("Note: F♯1   Key: none"));

    let table = folder.ok("analyze bass.wav take.wav --format csv").stdout;
    let notes: Vec<_> = table.lines().map(|line| line.rsplit(',').nth(2).unwrap()).collect();
    assert_eq!(notes, ["note", "F#1", ""]);
}

#[test]
fn the_published_methods_agree_on_a_plain_cadence() {
    let folder = songs();
    for method in ["harman", "three-phase", "krumhansl-schmuckler", "heat-map", "centre-of-effect"] {
        folder.ok(&format!("analyze song.mid --format lab --method {method} --out out"));
        assert_eq!(bar_labels(&folder.read("out/song.chords.lab"), 4), CADENCE_LABELS, "{method}");
        assert_eq!(bar_labels(&folder.read("out/song.keys.lab"), 4)[3], "C major", "{method}");
    }
    let refused = folder.run("analyze take.wav --method harman");
    assert_eq!(refused.status, Some(1));
    assert!(refused.stderr.contains("take.wav") && refused.stderr.contains("MIDI"), "{}", refused.stderr);
}

#[test]
fn cutting_off_the_end_changes_nothing_earlier_in_live() {
    let music = [CADENCE, [&[50, 57, 66, 72], &[43, 59, 62, 67], &[45, 60, 64], &[40, 56, 59, 62]]].concat();
    for (name, whole) in [("song.wav", music::wav(&music)), ("song.mid", music::midi(&music))] {
        let folder = Folder::with(&[(name, &whole)]);
        folder.ok(&format!("analyze {name} --live --format lab --out whole"));
        for percent in [41, 63, 88] {
            let cut = Folder::with(&[(name, &whole[..whole.len() * percent / 100])]);
            assert!(
                cut.ok(&format!("analyze {name} --live --format lab --out cut")).stderr.contains("cut off")
            );
            for kind in ["chords", "keys", "numerals"] {
                let (long, short) = (
                    folder.read(&format!("whole/song.{kind}.lab")),
                    cut.read(&format!("cut/song.{kind}.lab")),
                );
                let (mut long, short) = (rows(&long), rows(&short));
                let end_seconds = short.last().unwrap().1;
                assert!(end_seconds > 3.0);
                long.retain(|row| row.0 < end_seconds);
                long.last_mut().unwrap().1 = end_seconds;
                assert_eq!(short, long, "{kind} of {percent}% of {name}");
            }
        }
    }
}

#[test]
fn lab_writes_six_files_for_midi_and_five_for_audio() {
    let folder = songs();
    folder.ok("analyze song.mid take.wav --format lab --key C --out out");
    let kinds = ["beats.tsv", "cadences.tsv", "chords.lab", "keys.lab", "numerals.lab", "spelling.tsv"];
    let expected =
        [kinds.map(|kind| format!("song.{kind}")), kinds.map(|kind| format!("take.{kind}"))].concat();
    assert_eq!(folder.list("out"), expected[..11]);
    assert_eq!(bar_labels(&folder.read("out/song.numerals.lab"), 4), ["I", "IV", "V", "I"]);
    assert!(folder.read("out/song.cadences.tsv").ends_with("\tPAC\n"));
    assert!(folder.read("out/song.spelling.tsv").starts_with("0.0000\t48\tC3\n0.0000\t55\tG3\n"));
}

#[test]
fn a_key_may_be_typed_in_many_ways_and_overrides_the_one_heard() {
    let folder = songs();
    for key in ["F", "7B", "Fmajor"] {
        folder.ok(&format!("analyze song.mid --format lab --key {key} --out out"));
        assert_eq!(bar_labels(&folder.read("out/song.numerals.lab"), 2), ["V", "I"], "{key}");
    }
}

#[test]
fn a_wrong_call_has_status_two_and_writes_nothing() {
    let folder = songs();
    for arguments in [
        "analyze",
        "listen song.mid",
        "analyze song.mid --format docx",
        "analyze song.mid --tempo 0",
        "analyze song.mid --meter 4/5",
        "analyze song.mid --capo 40",
        "analyze song.mid --transpose 99",
        "compare song.mid",
        "analyze song.mid --key Q",
        "analyze song.mid --tuning 500",
        "analyze song.mid --response NaN",
        "analyze song.mid --live --method harman",
        "analyze song.mid --key C --method heat-map",
        "analyze song.mid take.wav --format svg",
        "analyze song.mid --out take.wav",
        "strip song.mid take.wav",
    ] {
        let run = folder.run(arguments);
        assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""), "{arguments}");
        assert!(run.stderr.starts_with("error: "), "{arguments}: {}", run.stderr);
    }
    assert_eq!(folder.list(""), ["song.mid", "take.wav"]);
}

#[test]
fn progress_rises_to_the_end_and_can_stop_the_work() {
    use harmoscope::formats::{Analysis, AnalysisOptions, Cause};
    use std::ops::ControlFlow;

    let folder = songs();
    for path in [folder.path("song.mid"), folder.path("take.wav")] {
        let mut shares = Vec::new();
        let record = |share| {
            shares.push(share);
            ControlFlow::Continue(())
        };
        Analysis::of(&path, &AnalysisOptions::default(), record).unwrap();
        assert!(shares.len() > 3 && shares.is_sorted() && shares.ends_with(&[1.0]), "{shares:?}");
        let stopped = Analysis::of(&path, &AnalysisOptions::default(), |_| ControlFlow::Break(()));
        assert!(matches!(stopped.err().unwrap().cause(), Cause::Cancelled));
    }
}
