//! Drum tracks that are not on channel 10.

use harmoscope::formats::MidiFile;

use crate::music::{self, CADENCE, CADENCE_LABELS};
use crate::program::{Folder, bar_labels};

const ROCK: &[&[u8]] = &[&[36, 42], &[42], &[38, 42], &[42], &[36, 42], &[36, 42], &[38, 42], &[46]];
const HOUSE: &[&[u8]] = &[&[36], &[46], &[36, 39], &[46]];
const JAZZ: &[&[u8]] = &[&[36, 51], &[], &[44, 51], &[51], &[51], &[38], &[44, 51], &[51]];
/// A sampler's pads, which follow no standard.
const PADS: &[&[u8]] = &[&[60, 62], &[62], &[61, 62], &[63]];
const ONE_KEY: &[&[u8]] = &[&[36]];
const WALKING_BASS: &[&[u8]] = &[&[36], &[38], &[40], &[42], &[43], &[42], &[40], &[38]];
const OCTAVE_BASS: &[&[u8]] = &[&[36, 48], &[36, 43], &[38, 50], &[38, 45]];
const LOW_TRIADS: &[&[u8]] = &[&[38, 42, 45]];
const TUNE: &[&[u8]] = &[&[72], &[74], &[76], &[79], &[77], &[76], &[71], &[69]];

/// The cadence, and four bars of `pattern` in eighth notes on channel 2.
fn song(name: &str, pattern: &[&[u8]]) -> Vec<u8> {
    let mut track = [&[0, 0xff, 3, name.len() as u8], name.as_bytes()].concat();
    for stroke in pattern.iter().cycle().take(32) {
        track.extend(stroke.iter().flat_map(|&key| [0, 0x91, key, 100]));
        track.extend([12, 0xff, 1, 0]);
        track.extend(stroke.iter().flat_map(|&key| [0, 0x81, key, 0]));
    }
    music::smf(1, 24, &[b"", &music::block_chords(&CADENCE), &track])
}

fn is_left_out(name: &str, pattern: &[&[u8]]) -> bool {
    let file = MidiFile::from_bytes(song(name, pattern)).unwrap();
    let is_heard = file.score(true).notes().iter().any(|note| note.channel == 1);
    assert_eq!(file.warnings().count(), usize::from(!is_heard), "{name}");
    !is_heard
}

#[test]
fn drums_are_known_by_name_in_many_languages_whatever_their_keys() {
    let names = "Drums|DRUM KIT 2|Schlagzeug|Batterie|Batería|Percussão|Ударные|ドラム|鼓|드럼|Hi-Hat|Bass Drum|Kick_01";
    for name in names.split('|') {
        assert!(is_left_out(name, PADS) && is_left_out(name, ONE_KEY), "{name}");
    }
}

#[test]
fn drums_are_known_by_their_playing_whatever_their_name() {
    for pattern in [ROCK, HOUSE, JAZZ] {
        assert!(
            ["", "Track 3", "EZ 808", "Tom"].iter().all(|name| is_left_out(name, pattern)),
            "{pattern:?}"
        );
    }
}

#[test]
fn tuned_drums_basses_and_tunes_are_kept() {
    for (name, pattern) in [
        ("Steel Drums", TUNE),
        ("Steel Drums", ONE_KEY),
        ("Timpani", ONE_KEY),
        ("Bass", ONE_KEY),
        ("Drum & Bass", WALKING_BASS),
        ("", ONE_KEY),
        ("", WALKING_BASS),
        ("", OCTAVE_BASS),
        ("", LOW_TRIADS),
        ("Tom", TUNE),
        ("Little Drummer Boy", TUNE),
    ] {
        assert!(!is_left_out(name, pattern), "{name} {pattern:?}");
    }
}

#[test]
fn the_track_is_named_and_a_flag_keeps_it() {
    let folder = Folder::with(&[("song.mid", &song("Drums", ROCK))]);
    let run = folder.ok("analyze song.mid -f lab");
    assert_eq!(bar_labels(&run.stdout, 4), CADENCE_LABELS);
    assert!(run.stderr.contains(r#"track 3 ("Drums") on channel 2"#), "{}", run.stderr);
    assert!(run.stderr.contains("--keep-drum-tracks"));
    for command in ["analyze -f lab", "notes", "keyscape -f json"] {
        let kept = folder.ok(&format!("{command} song.mid --keep-drum-tracks"));
        assert_eq!(kept.stderr, "");
        assert_ne!(kept.stdout, folder.ok(&format!("{command} song.mid")).stdout, "{command}");
    }
}
