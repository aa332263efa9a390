//! Sections, transposition, the capo and numbers, and the formats that are played from.

use serde_json::Value;

use crate::music::{self, CADENCE};
use crate::program::{Folder, bar_labels};

const C: &[u8] = CADENCE[0];
const F: &[u8] = CADENCE[1];
const G: &[u8] = CADENCE[2];
const AM: &[u8] = &[45, 57, 64, 72];
const DM: &[u8] = &[50, 57, 65, 74];
const EM: &[u8] = &[52, 59, 67, 71];

/// Verses and choruses of eight bars each.
fn song() -> Folder {
    let (verse, chorus) = ([C, G, AM, F, C, F, G, G], [F, EM, DM, C, F, EM, DM, G]);
    Folder::with(&[("song.mid", &music::midi(&[verse, chorus, verse, verse, chorus].concat()))])
}

#[test]
fn parts_that_repeat_share_a_letter() {
    let json: Value = serde_json::from_str(&song().ok("analyze song.mid --format json").stdout).unwrap();
    let sections = json["sections"].as_array().unwrap().iter();
    let sections: Vec<_> = sections.map(|it| (it["name"].as_str(), it["start_seconds"].as_f64())).collect();
    let expected = [("A", 0.0), ("B", 16.0), ("A", 32.0), ("A", 48.0), ("B", 64.0)];
    assert_eq!(sections, expected.map(|(name, seconds)| (Some(name), Some(seconds))));
}

#[test]
fn transposing_moves_every_format_and_a_capo_only_those_that_are_played_from() {
    let folder = song();
    let lab = |flags: &str| folder.ok(&format!("analyze song.mid --format lab {flags}")).stdout;
    assert_eq!(bar_labels(&lab("--transpose -2"), 4), ["Bb:maj", "F:maj", "G:min", "Eb:maj"]);
    assert_eq!(bar_labels(&lab("--capo 5"), 4), ["C:maj", "G:maj", "A:min", "F:maj"]);
    assert!(folder.ok("analyze song.mid --format json --transpose 2").stdout.contains("\"D major\""));

    let chart = folder.ok("analyze song.mid --capo 5").stdout;
    assert!(chart.contains("Key: C major") && chart.contains("fret 5, shapes of G major"), "{chart}");
    assert!(chart.contains("| D ") && !chart.contains("| F "), "{chart}");
}

#[test]
fn chordpro_has_the_facts_the_shapes_and_a_slash_for_each_beat() {
    let folder = song();
    let text = folder.ok("analyze song.mid --format chordpro").stdout;
    for line in [
        "{title: song}",
        "{key: C}",
        "{tempo: 120}",
        "{time: 4/4}",
        "{define: Am base-fret 1 frets x 0 2 2 1 0}",
        "{comment: B}",
        "| [C]/ / / / | [G]/ / / / | [Am]/ / / / | [F]/ / / / |",
    ] {
        assert!(text.lines().any(|written| written == line), "no {line} in\n{text}");
    }
    let numbers = folder.ok("analyze song.mid --format chordpro --numbers nashville").stdout;
    assert!(numbers.contains("| [1]/ / / / | [5]/ / / / | [6"), "{numbers}");
}

#[test]
fn a_cadence_cannot_be_taken_for_a_jump() {
    let folder = Folder::with(&[("song.mid", &music::midi(&CADENCE))]);
    let chart = folder.ok("analyze song.mid").stdout;
    assert!(chart.contains("cadence") && !chart.contains("PAC"), "{chart}");
}
