//! One chord as programs read it: an object of the JSON, or a line of the CSV.

use serde::Serialize;

use super::text::rounded;
use crate::history::{ChordSpan, Curve, History};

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
