//! A piece in one row: its key, tempo, tuning and main chords.

use serde::Serialize;

use super::Report;
use super::text::{clock_time, rounded};
use crate::history::Meter;
use crate::theory::{Chord, Key, Notation, Pitch, Scale};

const MAIN_CHORDS: usize = 4;

#[derive(Clone)]
pub(crate) struct Summary {
    /// The file's path, or else the report's title.
    pub name: String,
    pub duration_seconds: f64,
    pub key: Option<Key>,
    /// The mode, where it is not the key's plain major or minor.
    pub mode: Option<Scale>,
    pub tuning_cents: Option<f32>,
    /// In root position, the one that sounds longest first.
    pub main_chords: Vec<Chord>,
    /// The pitch of a one-shot.
    pub note: Option<Pitch>,
    /// In counted beats a minute.
    pub tempo: Option<(f64, Meter)>,
}

/// A summary as programs read it, in ASCII.
#[derive(Serialize)]
pub(super) struct Fields {
    pub file: String,
    pub duration_seconds: f64,
    pub key: Option<String>,
    pub camelot: Option<String>,
    pub tuning_cents: Option<f64>,
    pub tuning_hz: Option<f64>,
    pub main_chords: Vec<String>,
    pub note: Option<String>,
    pub tempo_bpm: Option<f64>,
    pub meter: Option<String>,
}

impl Summary {
    pub(super) fn of(report: &Report) -> Self {
        let history = &report.history;
        let key = history.piece_key();
        let mut totals: Vec<(Chord, f64)> = Vec::new();
        for span in history.chords() {
            let root = span.chord.root().pitch_class();
            let chord = Chord::spelled(root, span.chord.kind(), root, key);
            let seconds = span.end_seconds - span.start_seconds;
            match totals.iter_mut().find(|(known, _)| *known == chord) {
                Some((_, total)) => *total += seconds,
                None => totals.push((chord, seconds)),
            }
        }
        totals.sort_by(|a, b| b.1.total_cmp(&a.1));

        let in_key = history.keys().iter().filter(|span| Some(span.key) == key);
        let longest = in_key.max_by_key(|span| (1000.0 * (span.end_seconds - span.start_seconds)) as u64);
        Self {
            name: report.source.map_or(report.title.clone(), |source| source.path.display().to_string()),
            duration_seconds: report.duration_seconds,
            key,
            mode: longest.and_then(|span| history.scale(span)).filter(|&scale| is_modal(scale)),
            tuning_cents: history.tuning_cents(),
            main_chords: totals.into_iter().take(MAIN_CHORDS).map(|(chord, _)| chord).collect(),
            note: history.note(),
            tempo: history.tempo(),
        }
    }

    pub(super) fn tuning_hz(&self) -> Option<f32> {
        self.tuning_cents.map(|cents| 440.0 * (cents / 1200.0).exp2())
    }

    pub(super) fn fields(&self) -> Fields {
        Fields {
            file: self.name.clone(),
            duration_seconds: rounded(self.duration_seconds, 3),
            key: self.key.map(|key| key.to_string()),
            camelot: self.key.map(|key| key.camelot()),
            tuning_cents: self.tuning_cents.map(|cents| rounded(cents, 1)),
            tuning_hz: self.tuning_hz().map(|hz| rounded(hz, 1)),
            main_chords: self.main_chords.iter().map(Chord::to_string).collect(),
            note: self.note.map(|note| note.to_string()),
            tempo_bpm: self.tempo.map(|(bpm, _)| rounded(bpm, 2)),
            meter: self.tempo.map(|(_, meter)| meter.to_string()),
        }
    }

    /// What is known, as a heading and a value each.
    pub(super) fn facts(&self, notation: Notation) -> Vec<(&'static str, String)> {
        let mode = self.mode.map(|scale| format!(" ({scale})")).unwrap_or_default();
        let tuning = self.tuning_hz().zip(self.tuning_cents);
        [
            ("Note", self.note.map(|note| note.text(notation))),
            ("Key", Some(self.key.map_or("none".to_owned(), |key| key.text(notation) + &mode))),
            ("Camelot", self.key.map(|key| key.camelot())),
            ("Tempo", self.tempo.map(|(bpm, _)| rounded(bpm, 1).to_string())),
            ("Meter", self.tempo.map(|(_, meter)| meter.to_string())),
            ("Tuning", tuning.map(|(hz, cents)| format!("{hz:.1} Hz ({:+} cents)", rounded(cents, 0)))),
            ("Length", Some(clock_time(self.duration_seconds.round()))),
        ]
        .into_iter()
        .filter_map(|(heading, value)| Some((heading, value?)))
        .collect()
    }
}

/// Whether a scale says more than "major" or "minor" does.
pub(super) fn is_modal(scale: Scale) -> bool {
    matches!(scale, Scale::Dorian | Scale::Phrygian | Scale::Lydian | Scale::Mixolydian | Scale::Locrian)
}
