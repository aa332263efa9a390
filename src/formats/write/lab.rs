//! Tab-separated label files, as music information retrieval uses them.

use std::fmt::Write;

use crate::history::History;

pub(super) fn chords(history: &History) -> String {
    intervals(
        history,
        history.chords().iter().map(|span| (span.start_seconds, span.end_seconds, span.chord.harte())),
    )
}

/// The files that go with the chords', each with its suffix.
#[cfg(feature = "cli")]
pub(super) fn companions(report: &super::Report) -> impl Iterator<Item = (&'static str, String)> {
    let history = &*report.history;
    let keys = history.keys().iter().map(|span| (span.start_seconds, span.end_seconds, span.key.to_string()));
    let numerals = history.chords().iter();
    let numerals =
        numerals.filter_map(|span| Some((span.start_seconds, span.end_seconds, span.numeral?.to_string())));
    let cadences = history.cadences().map(|(seconds, cadence)| format!("{seconds:.3}\t{cadence}\n"));
    let spelling = report.notes().map(|notes| {
        notes.map(|(note, pitch)| format!("{:.4}\t{}\t{pitch}\n", note.onset_seconds, pitch.midi())).collect()
    });
    [
        ("keys.lab", intervals(history, keys)),
        ("numerals.lab", intervals(history, numerals)),
        ("cadences.tsv", cadences.collect()),
        (
            "beats.tsv",
            history
                .counts()
                .iter()
                .map(|count| format!("{:.3}\t{}\n", count.seconds.max(0.0), count.beat))
                .collect(),
        ),
    ]
    .into_iter()
    .chain(spelling.map(|text| ("spelling.tsv", text)))
}

/// Rows that cover the whole history, with `N` in the gaps and equal neighbours joined.
fn intervals(history: &History, spans: impl Iterator<Item = (f64, f64, String)>) -> String {
    // Each row ends where the next begins, in whole milliseconds so that none is empty once printed.
    let milliseconds = |seconds: f64| (seconds.max(0.0) * 1000.0).round() as u64;
    let first = milliseconds(history.start_seconds());
    let mut rows: Vec<(u64, String)> = Vec::new();
    let mut extend_to = |seconds: f64, label: String| {
        let end = milliseconds(seconds);
        if end > rows.last().map_or(first, |row| row.0) {
            rows.pop_if(|last| last.1 == label);
            rows.push((end, label));
        }
    };
    for (start_seconds, end_seconds, label) in spans {
        extend_to(start_seconds, "N".to_owned());
        extend_to(end_seconds, label);
    }
    extend_to(history.end_seconds(), "N".to_owned());

    let mut text = String::new();
    let mut start = first;
    for (end, label) in rows {
        let _ = writeln!(text, "{:.3}\t{:.3}\t{label}", start as f64 / 1000.0, end as f64 / 1000.0);
        start = end;
    }
    text
}
