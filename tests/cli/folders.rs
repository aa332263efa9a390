//! Many inputs at once: summaries, failures, and the names of results.

use crate::music::{self, CADENCE};
use crate::program::{Folder, bar_labels};

const IN_A_MINOR: [&[u8]; 4] = [&[45, 60, 64, 69], &[50, 62, 65, 69], &[40, 59, 64, 68], &[45, 60, 64, 69]];

#[test]
fn a_folder_gives_one_row_for_each_music_file_below_it() {
    let folder = Folder::with(&[
        ("in/major.mid", &music::midi(&CADENCE)),
        ("in/deep/minor.dat", &music::midi(&IN_A_MINOR)),
        ("in/notes.txt", b"not music"),
        ("in/._major.mid", b"a resource fork"),
    ]);
    let run = folder.ok("analyze in --format csv");
    let rows: Vec<_> = run.stdout.lines().map(|row| row.replace('\\', "/")).collect();
    assert_eq!((rows.len(), run.stderr.as_str()), (3, ""));
    assert!(
        rows[1].starts_with("in/deep/minor.dat,") && rows[1].contains(",A minor,8A,,,Am "),
        "{}",
        rows[1]
    );
    assert!(rows[2].starts_with("in/major.mid,") && rows[2].contains(",C major,8B,,,C "), "{}", rows[2]);

    let json: serde_json::Value =
        serde_json::from_str(&folder.ok("analyze in --format json").stdout).unwrap();
    assert_eq!(json["files"][1]["camelot"], "8B");
    assert!(folder.ok("analyze in").stdout.lines().nth(1).unwrap().starts_with("A minor  8A"));
}

#[test]
fn each_bad_file_gets_one_line_and_the_rest_are_done() {
    let a_year = music::smf(0, 1, &[b"\0\x90\x3c\x40\xff\xff\xff\x7f\x3c\0"]);
    let folder = Folder::with(&[
        ("in/empty.wav", b""),
        ("in/good.mid", &music::midi(&CADENCE)),
        ("in/header.wav", &music::wav(&CADENCE[..1])[..30]),
        ("in/letter.mp3", b"Dear reader, this is not music."),
        ("in/year.mid", &a_year),
        ("nothing/readme.txt", b"text"),
    ]);
    let run = folder.run("analyze in missing.flac nothing --format svg --out out");
    assert_eq!((run.status, run.stderr.lines().count()), (Some(1), 6), "{}", run.stderr);
    for expected in [
        "empty.wav: the file is empty",
        "header.wav: damaged file",
        "letter.mp3: not an audio or MIDI file",
        "year.mid: over the limit",
        "missing.flac: ",
        "nothing: no audio or MIDI",
    ] {
        assert!(run.stderr.contains(expected), "{expected} is not in {}", run.stderr);
    }
    assert_eq!(folder.list("out"), ["good.svg"]);
}

#[test]
fn files_of_the_same_name_keep_their_own_results() {
    let (major, minor) = (music::midi(&CADENCE), music::midi(&IN_A_MINOR));
    let folder = Folder::with(&[
        ("a/song.mid", &major),
        ("b/song.mid", &minor),
        ("b/song.kar", &major),
        ("c/a/song.mid", &minor),
    ]);
    for (inputs, expected) in [
        (".", &["a/song", "b/song.kar", "b/song.mid", "c/a/song"][..]),
        ("a/song.mid b/song.mid", &["a/song", "b/song"]),
        ("a c/a", &["song-2", "song"]),
    ] {
        folder.ok(&format!("analyze {inputs} --format csv --out out"));
        assert_eq!(folder.list("out"), expected.iter().map(|stem| format!("{stem}.csv")).collect::<Vec<_>>());
        std::fs::remove_dir_all(folder.path("out")).unwrap();
    }
    folder.ok("analyze a/song.mid b/song.mid --format lab --out out");
    assert_eq!(bar_labels(&folder.read("out/a/song.chords.lab"), 1), ["C:maj"]);
    assert_eq!(bar_labels(&folder.read("out/b/song.chords.lab"), 1), ["A:min"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let precious = music::midi(&IN_A_MINOR);
    let folder = Folder::with(&[("song.mid", &music::midi(&CADENCE)), ("song.chords.mid", &precious)]);
    for arguments in ["analyze . --format chords-midi --out .", "strip song.chords.mid --out ."] {
        let run = folder.run(arguments);
        assert_eq!(run.status, Some(1));
        assert!(run.stderr.contains("song.chords.mid: it is an input"), "{}", run.stderr);
        assert_eq!(std::fs::read(folder.path("song.chords.mid")).unwrap(), precious);
    }
}

#[test]
fn results_inside_the_folder_are_not_analysed_on_the_next_run() {
    let folder = Folder::with(&[("song.mid", &music::midi(&CADENCE))]);
    for _ in 0..2 {
        folder.ok("analyze . --format hmidi --out results");
        assert_eq!(folder.list(""), ["results/song.hmidi.mid", "song.mid"]);
    }
}

#[test]
fn a_write_that_fails_leaves_no_partial_file() {
    let folder = Folder::with(&[("song.mid", &music::midi(&CADENCE)), ("out/song.json/in the way", b"kept")]);
    let run = folder.run("analyze song.mid --format json --out out");
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.contains("song.json: "), "{}", run.stderr);
    assert_eq!(folder.list("out"), ["song.json/in the way"]);
}
