//! The summaries of many files as one table.

use std::io;

use super::summary::Summary;
use super::text::{clock_time, columns, printable, rounded};
use super::{Format, csv, json};
use crate::theory::Notation;

impl Summary {
    /// Formats with no table of their own give the one for people.
    pub(crate) fn table(rows: &[Self], format: Format, notation: Notation) -> io::Result<Vec<u8>> {
        match format {
            Format::Json => json::summaries(rows.iter().map(Self::fields)),
            Format::Csv => csv::summaries(rows.iter().map(Self::fields)),
            _ => {
                let heading =
                    ["Key", "Camelot", "Tempo", "Tuning", "Length", "Main chords", "File"].map(String::from);
                let rows = rows.iter().map(|row| cells(row, notation));
                Ok(columns(&std::iter::once(heading).chain(rows).collect::<Vec<_>>()).into_bytes())
            }
        }
    }
}

fn cells(row: &Summary, notation: Notation) -> [String; 7] {
    let chords: Vec<_> = row.main_chords.iter().map(|chord| chord.text(notation)).collect();
    [
        row.key
            .map(|key| key.text(notation))
            .or(row.note.map(|note| format!("note {}", note.text(notation)))),
        row.key.map(|key| key.camelot()),
        row.tempo.map(|(bpm, meter)| format!("{} {meter}", rounded(bpm, 1))),
        row.tuning_hz().map(|hz| format!("{hz:.1} Hz")),
        Some(clock_time(row.duration_seconds.round())),
        Some(chords.join(" ")).filter(|chords| !chords.is_empty()),
        Some(printable(&row.name)),
    ]
    .map(|cell| cell.unwrap_or_else(|| "-".to_owned()))
}
