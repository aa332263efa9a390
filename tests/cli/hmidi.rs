//! HarmonicMIDI: writing, stripping and reading back.

use std::ops::ControlFlow;

use harmoscope::formats::{Analysis, AnalysisOptions, Format, Labels, MidiFile, Report, strip_annotations};
use harmoscope::history::{Grid, History};
use harmoscope::theory::{Chord, ChordType, Key, NoteSet, Scale};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::music::{self, CADENCE};
use crate::program::{Folder, rows};

fn analyse(bytes: &[u8], labels: Labels) -> Analysis {
    let mut options = AnalysisOptions::default();
    options.labels = labels;
    Analysis::of(Folder::with(&[("song.mid", bytes)]).path("song.mid"), &options, |_| {
        ControlFlow::Continue(())
    })
    .unwrap()
}

fn annotate(bytes: &[u8]) -> Vec<u8> {
    analyse(bytes, Labels::Hindsight).report().render(Format::Hmidi).unwrap()
}

fn spelling(analysis: &Analysis) -> serde_json::Value {
    serde_json::from_slice::<serde_json::Value>(&analysis.report().render(Format::Json).unwrap()).unwrap()["notes"].take()
}

/// A track of notes and other events, with running status or not, and delta times with needless bytes.
fn track() -> impl Strategy<Value = Vec<u8>> {
    let others: [&[u8]; 4] =
        [b"\xff\x01\x02\xe9\xff", b"\xff\x68\x01\x07", b"\xf0\x02\x7d\xf7", b"\xff\x51\x03\x09\0\0"];
    let event = (
        select(&[0u8, 0, 0, 7, 24, 48][..]),
        0..8u8,
        52..72u8,
        any::<bool>(),
        proptest::option::weighted(0.1, select(others.to_vec())),
    );
    vec(event, 0..40).prop_map(|events| {
        let (mut track, mut has_status) = (Vec::new(), false);
        for (delta, style, key, on, other) in events {
            track.extend((style == 0).then_some(0x80));
            track.push(delta);
            if let Some(other) = other {
                track.extend(other);
            } else {
                track.extend((!std::mem::replace(&mut has_status, true) || style % 2 == 1).then_some(0x90));
                track.extend([key, if on { 90 } else { 0 }]);
            }
        }
        track
    })
}

fn file() -> impl Strategy<Value = Vec<u8>> {
    (0..3u8, select(&[24, 0xe802][..]), vec(track(), 1..4), any::<bool>(), select(&[0, 0, 0, 2, 5, 13][..]))
        .prop_map(|(format, division, tracks, wrapped, cut)| {
            let smf = music::smf(format, division, &tracks.iter().map(Vec::as_slice).collect::<Vec<_>>());
            let smf = &smf[..(smf.len() - cut).max(22)];
            if wrapped { music::riff_midi(smf) } else { smf.to_vec() }
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn annotating_is_reversible_repeatable_and_silent(original in file()) {
        let analysis = analyse(&original, Labels::Hindsight);
        let annotated = analysis.report().render(Format::Hmidi).unwrap();
        prop_assert_eq!(&strip_annotations(&annotated).unwrap(), &original);
        prop_assert_eq!(&annotate(&annotated), &annotated);
        prop_assert_eq!(spelling(&analyse(&annotated, Labels::Annotations)), spelling(&analysis));

        let [before, after] = [original, annotated].map(|bytes| MidiFile::from_bytes(bytes).unwrap());
        prop_assert_eq!(before.events(), after.events());
        prop_assert_eq!(before.duration_seconds(), after.duration_seconds());
    }

    #[test]
    fn any_chords_and_key_come_back(
        key in select(&Key::ALL[..]),
        scale in select(Scale::all().collect::<Vec<_>>()),
        shapes in vec((0..12i32, select(ChordType::all().collect::<Vec<_>>()), 0..3usize), 1..8),
    ) {
        let mut history = History::new();
        history.set_grid(Grid::new());
        history.set_keys([(0.0..shapes.len() as f64, key)]);
        let scale = Some(scale).filter(|scale| scale.mode() == key.mode() && !matches!(scale, Scale::Ionian | Scale::Aeolian));
        history.set_scales(scale.map(|scale| (0.0..shapes.len() as f64, key, scale)));
        history.set_chords(shapes.iter().zip(0u8..).map(|(&(root, kind, inversion), second): (&(i32, ChordType, usize), u8)| {
            let chord = Chord::spelled(root.into(), kind, root.into(), Some(key));
            let bass = chord.notes().nth(inversion).unwrap_or(chord.root());
            (f64::from(second)..f64::from(second + 1), chord.over(bass), NoteSet::EMPTY)
        }));

        let read = analyse(&Report::new("", &history).render(Format::Hmidi).unwrap(), Labels::Annotations).into_history();
        let chords = |history: &History| history.chords().iter().map(|span| (span.start_seconds, span.chord, span.numeral)).collect::<Vec<_>>();
        prop_assert_eq!(chords(&read), chords(&history));
        prop_assert_eq!(read.keys(), history.keys());
        prop_assert_eq!(read.scale(&read.keys()[0]), scale);
    }
}

#[test]
fn another_writers_events_are_read_and_stripped() {
    let event = |delta: u8, data: &[u8]| [&[delta, 0xff, 0x70, data.len() as u8], data].concat();
    let annotations = [
        event(0, b"\0hmidi"),
        event(0, b"\x54\x11\x05\x02\xffsus"),
        event(0, b"\x64\x00\x01\x02\x02\x02\x01\x02\x02\xff"),
        event(0, b"\x65\x00\x00"),
        event(0, b"\x01\x26\x0b\x01"),
        event(96, b"\x01\x21\x11"),
        event(96, b"\x01"),
    ];
    let notes = music::block_chords(&CADENCE);
    let file = music::smf(1, 24, &[&annotations.concat(), &notes]);
    let analysis = analyse(&file, Labels::Annotations);
    let lab = String::from_utf8(analysis.report().render(Format::Lab).unwrap()).unwrap();
    assert_eq!(rows(&lab)[..2], [(0.0, 2.0, "Bb:7/3"), (2.0, 4.0, "Db:sus4")]);
    let key = analysis.history().keys()[0];
    assert_eq!(
        (key.key.to_string().as_str(), analysis.history().scale(&key)),
        ("C minor", Some(Scale::Phrygian))
    );

    let stripped = music::riff_midi(&strip_annotations(&file).unwrap());
    assert_eq!(strip_annotations(&music::riff_midi(&file)).unwrap(), stripped);
    assert!(stripped.windows(13).any(|bytes| bytes == b"MTrk\0\0\0\x05\x81\x40\xff\x2f\0"));
}

#[test]
fn the_commands_annotate_show_and_strip() {
    let original = music::midi(&CADENCE);
    let folder = Folder::with(&[("song.mid", &original)]);
    folder.ok("analyze song.mid --format hmidi --key G --out out");
    assert!(folder.ok("analyze out/song.hmidi.mid --method annotations").stdout.contains("Key: G major"));
    assert_eq!(folder.ok("strip out/song.hmidi.mid").bytes, original);
    folder.ok("strip out --out plain");
    assert_eq!(std::fs::read(folder.path("plain/song.mid")).unwrap(), original);

    let unannotated = folder.run("analyze song.mid --method annotations");
    assert_eq!(
        (unannotated.status, unannotated.stderr.as_str()),
        (Some(1), "error: song.mid: it has no HarmonicMIDI annotations\n")
    );
}

/// Release 0.1.0 wrote both files from one recording.
#[test]
fn the_first_releases_file_reads_back_as_its_analysis() {
    let bytes = include_bytes!("../fixtures/released/chords.hmidi.mid");
    let read = analyse(bytes, Labels::Annotations).report().render(Format::Json).unwrap();
    let [read, released] = [&read[..], include_bytes!("../fixtures/released/chords.json")]
        .map(|json| serde_json::from_slice::<serde_json::Value>(json).unwrap());
    for (list, name, count) in [("chords", "symbol", 7), ("keys", "key", 1)] {
        let [read, released] = [&read, &released].map(|json| json[list].as_array().unwrap());
        assert_eq!([read.len(), released.len()], [count; 2]);
        for (read, released) in read.iter().zip(released) {
            assert_eq!(read[name], released[name]);
            for time in ["start_seconds", "end_seconds"] {
                assert!((read[time].as_f64().unwrap() - released[time].as_f64().unwrap()).abs() < 0.002);
            }
        }
    }
}
