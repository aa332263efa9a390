//! Tables for spreadsheets: one row a chord, or one row a file.

use std::io;

use super::Report;
use super::chord_row::ChordRow;
#[cfg(feature = "cli")]
use super::summary::Fields;
use super::text::printable;
use crate::history::Curve;

pub(super) fn render(report: &Report) -> io::Result<Vec<u8>> {
    let curves = Curve::all();
    let name = inert(&report.summary().name);
    let headings = ["file"].into_iter().chain(ChordRow::HEADINGS).chain(curves.iter().map(Curve::name));
    table(headings, ChordRow::all(&report.history, &curves).map(|(row, values)| (&name, row, values)))
}

#[cfg(feature = "cli")]
pub(super) fn summaries(files: impl Iterator<Item = Fields>) -> io::Result<Vec<u8>> {
    let headings = [
        "file",
        "duration_seconds",
        "key",
        "camelot",
        "tuning_cents",
        "tuning_hz",
        "main_chords",
        "note",
        "tempo_bpm",
        "meter",
    ];
    let rows = files.map(|row| {
        let chords = row.main_chords.join(" ");
        (
            inert(&row.file),
            row.duration_seconds,
            row.key,
            row.camelot,
            row.tuning_cents,
            row.tuning_hz,
            chords,
            row.note,
            row.tempo_bpm,
            row.meter,
        )
    });
    table(headings.into_iter(), rows)
}

fn table<'a>(
    headings: impl Iterator<Item = &'a str>,
    rows: impl Iterator<Item = impl serde::Serialize>,
) -> io::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    writer.write_record(headings.map(inert))?;
    for row in rows {
        writer.serialize(row)?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

/// `text` in a form that no spreadsheet takes for a formula, even one that splits at semicolons.
fn inert(text: &str) -> String {
    let cells = printable(text);
    let guarded = cells.split(';').map(|cell| {
        let is_formula = cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{cell}", if is_formula { "'" } else { "" })
    });
    guarded.collect::<Vec<_>>().join(";")
}
