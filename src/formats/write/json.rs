//! The whole result as one versioned JSON object.

use std::collections::BTreeMap;
use std::io;

use serde::Serialize;

use super::Report;
use super::chord_row::ChordRow;
use super::summary::Fields;
use super::text::rounded;
use crate::formats::Labels;
use crate::history::{Count, Curve};

/// Raised when a field is removed or changes its meaning. New fields may appear without that.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Versioned<T> {
    format: &'static str,
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Serialize)]
struct Analysis<'a> {
    #[serde(flatten)]
    summary: Fields,
    title: Option<String>,
    live: bool,
    warnings: &'a [String],
    keys: Vec<KeyRow>,
    chords: Vec<Chord>,
    cadences: Vec<CadenceRow>,
    beats: Vec<BeatRow>,
    sections: Vec<SectionRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<Vec<NoteRow>>,
}

#[derive(Serialize)]
struct Chord {
    #[serde(flatten)]
    row: ChordRow,
    curves: BTreeMap<&'static str, Option<f64>>,
}

#[derive(Serialize)]
struct KeyRow {
    start_seconds: f64,
    end_seconds: f64,
    key: String,
    camelot: String,
    scale: Option<String>,
    corrected: bool,
}

#[derive(Serialize)]
struct CadenceRow {
    seconds: f64,
    cadence: String,
}

#[derive(Serialize)]
struct BeatRow {
    seconds: f64,
    bar: i32,
    beat: u32,
}

#[derive(Serialize)]
struct SectionRow {
    start_seconds: f64,
    end_seconds: f64,
    name: String,
}

#[derive(Serialize)]
struct NoteRow {
    start_seconds: f64,
    end_seconds: f64,
    midi: u8,
    name: String,
}

pub(super) fn render(report: &Report) -> io::Result<Vec<u8>> {
    let history = &*report.history;
    let curves = Curve::all();
    let chords = ChordRow::all(history, &curves)
        .map(|(row, values)| Chord { row, curves: curves.iter().map(Curve::name).zip(values).collect() });
    let keys = history.keys().iter().map(|span| KeyRow {
        start_seconds: rounded(span.start_seconds, 3),
        end_seconds: rounded(span.end_seconds, 3),
        key: span.key.to_string(),
        camelot: span.key.camelot(),
        scale: history.scale(span).map(|scale| scale.to_string()),
        corrected: span.corrected,
    });
    let cadences = history.cadences();
    let notes = report.notes().map(|notes| {
        let rows = notes.map(|(note, pitch)| NoteRow {
            start_seconds: rounded(note.onset_seconds, 3),
            end_seconds: rounded(note.onset_seconds + note.duration_seconds, 3),
            midi: pitch.midi() as u8,
            name: pitch.to_string(),
        });
        rows.collect()
    });
    let beats = history.counts().into_iter();
    let sections = history.sections().into_iter().map(|section| SectionRow {
        start_seconds: rounded(section.seconds.start, 3),
        end_seconds: rounded(section.seconds.end, 3),
        name: section.name,
    });
    let analysis = Analysis {
        beats: beats
            .map(|Count { seconds, bar, beat }| BeatRow { seconds: rounded(seconds, 3), bar, beat })
            .collect(),
        sections: sections.collect(),
        summary: report.summary().fields(),
        title: report.subtitle(),
        live: report.source.is_some_and(|source| source.labels == Labels::Live),
        warnings: report.source.map_or(&[], |source| source.warnings),
        keys: keys.collect(),
        chords: chords.collect(),
        cadences: cadences
            .map(|(at, kind)| CadenceRow { seconds: rounded(at, 3), cadence: kind.to_string() })
            .collect(),
        notes,
    };
    document("harmoscope-analysis", analysis)
}

#[cfg(feature = "cli")]
pub(super) fn summaries(files: impl Iterator<Item = Fields>) -> io::Result<Vec<u8>> {
    document("harmoscope-summary", BTreeMap::from([("files", files.collect::<Vec<_>>())]))
}

fn document(format: &'static str, content: impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(&Versioned { format, version: VERSION, content })?;
    bytes.push(b'\n');
    Ok(bytes)
}
