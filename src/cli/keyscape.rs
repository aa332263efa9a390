//! `harmoscope keyscape`: the key of every stretch of an audio or MIDI file, as a triangle of text.

use std::ops::ControlFlow;
use std::path::PathBuf;

use serde_json::json;

use super::drums::Drums;
use super::failure::{Outcome, print, warn};
use super::table::{Format, number, print_json};
use crate::formats::{Analysis, AnalysisOptions, FileKind, MidiFile};
use crate::history::Keyscape;
use crate::theory::Notation;

#[derive(clap::Args)]
#[command(after_help = "The whole piece is at the top and its slices are at the bottom. \
    `analyze --format svg` draws a keyscape in colour.")]
pub(super) struct Args {
    /// An audio or MIDI file
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// How many equal parts to cut it into
    #[arg(long, default_value_t = 16, value_parser = clap::value_parser!(u16).range(1..=Keyscape::MOST_SLICES as i64))]
    slices: u16,
    #[command(flatten)]
    drums: Drums,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

pub(super) fn run(Args { path, slices, drums, format }: Args) -> Outcome {
    let keyscape = if matches!(FileKind::of(&path), Ok(FileKind::Midi)) {
        let file = MidiFile::open_with(&path, drums.keep_drum_tracks)?;
        file.warnings().for_each(|warning| warn(&path, warning));
        file.score(true).keyscape(slices.into())
    } else {
        let analysis = Analysis::of(&path, &AnalysisOptions::default(), |_| ControlFlow::Continue(()))?;
        analysis.warnings().iter().for_each(|warning| warn(&path, warning));
        let history = analysis.history();
        history.keyscape(history.start_seconds()..history.end_seconds(), slices.into())
    };
    let rows = keyscape.rows().iter().rev();
    if format == Format::Json {
        let cell = |&cell: &Option<(_, f32)>| {
            cell.map(|(key, strength)| json!({"key": key, "correlation": number(strength)}))
        };
        return print_json(&rows.map(|row| row.iter().map(cell).collect::<Vec<_>>()).collect::<Vec<_>>());
    }
    let lines = rows.map(|row| {
        let names = row.iter().map(|cell| {
            format!("{:4}", cell.map_or("-".to_owned(), |(key, _)| key.short_text(Notation::Pop)))
        });
        format!("{}{}\n", "  ".repeat(usize::from(slices) - row.len()), names.collect::<String>().trim_end())
    });
    print(lines.collect::<String>())
}
