//! The whole result as one versioned JSON object.

use std::collections::BTreeMap;
use std::io;

use serde::Serialize;

use super::summary::Fields;
use super::{Report, rounded};
use crate::formats::Labels;
use crate::history::{ChordSpan, Curve, History};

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
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<Vec<NoteRow>>,
}

#[derive(Serialize)]
struct Chord {
    #[serde(flatten)]
    row: ChordRow,
    curves: BTreeMap<&'static str, Option<f64>>,
}

/// One chord, as both JSON and CSV have it.
#[derive(Serialize)]
pub(super) struct ChordRow {
    start_seconds: f64,
    end_seconds: f64,
    bar: Option<i32>,
    beat: Option<f64>,
    symbol: String,
    harte: String,
    key: Option<String>,
    numeral: Option<String>,
    function: Option<String>,
    cadence: Option<String>,
    confidence: f64,
    corrected: bool,
}

impl ChordRow {
    /// The fields' names, in order.
    pub(super) const HEADINGS: [&str; 12] = [
        "start_seconds",
        "end_seconds",
        "bar",
        "beat",
        "symbol",
        "harte",
        "key",
        "numeral",
        "function",
        "cadence",
        "confidence",
        "corrected",
    ];

    fn new(span: &ChordSpan, history: &History) -> Self {
        let place = history.grid().map(|grid| {
            // A chord that begins a hair before the bar line belongs to the new bar.
            let beats = (grid.beats_at(span.start_seconds) * 12.0).round() / 12.0;
            (grid.bar_at(beats), beats)
        });
        Self {
            start_seconds: rounded(span.start_seconds, 3),
            end_seconds: rounded(span.end_seconds, 3),
            bar: place.map(|(bar, _)| bar.number),
            beat: place.map(|(bar, beats)| rounded(bar.count(beats), 2)),
            symbol: span.chord.to_string(),
            harte: span.chord.harte(),
            key: span.key.map(|key| key.to_string()),
            numeral: span.numeral.map(|numeral| numeral.to_string()),
            function: span.function.map(|function| function.to_string()),
            cadence: span.cadence.map(|cadence| cadence.to_string()),
            confidence: rounded(span.confidence, 2),
            corrected: span.corrected,
        }
    }

    /// Every chord, with the value of each of `curves` for the step into it.
    pub(super) fn all(history: &History, curves: &[Curve]) -> impl Iterator<Item = (Self, Vec<Option<f64>>)> {
        let steps = std::iter::once(None).chain(history.steps(f64::NEG_INFINITY..f64::INFINITY).map(Some));
        history.chords().iter().zip(steps).map(move |(span, step)| {
            let values = curves.iter().map(|curve| Some(rounded(curve.measure(step.as_ref()?)?, 3)));
            (Self::new(span, history), values.collect())
        })
    }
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
            midi: note.key,
            name: pitch.to_string(),
        });
        rows.collect()
    });
    let analysis = Analysis {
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
pub(super) fn summaries(rows: &[super::Summary]) -> io::Result<Vec<u8>> {
    let files: Vec<_> = rows.iter().map(super::Summary::fields).collect();
    document("harmoscope-summary", BTreeMap::from([("files", files)]))
}

fn document(format: &'static str, content: impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(&Versioned { format, version: VERSION, content })?;
    bytes.push(b'\n');
    Ok(bytes)
}
