//! `harmoscope compare`: what rubs between stems, or between a sample and a song.

use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use super::failure::{Failure, Outcome, print, report, warn};
use crate::formats::{Analysis, AnalysisOptions, Cause, Error, columns, printable, rounded};
use crate::history::History;
use crate::mix::{self, Comparison, Fault, Track};
use crate::theory::Notation;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Audio or MIDI files that start together. Of two, the first is the reference; of more, what most agree on is
    #[arg(required = true, num_args = 2.., value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub(super) fn run(args: Args) -> Outcome {
    let heard: Vec<_> = args.paths.par_iter().map(|path| Ok((path.as_path(), hear(path)?))).collect();
    heard.iter().filter_map(|each| each.as_ref().err()).for_each(|error: &Error| report("error", error));
    let has_reference = args.paths.len() == 2;
    let (paths, histories): (Vec<&Path>, Vec<History>) = heard.into_iter().flatten().unzip();
    if paths.len() < 2 {
        return Err(Failure::Reported);
    }

    let names: Vec<String> = paths.iter().map(|path| name(path, &paths)).collect();
    let lanes: Vec<_> = histories.iter().map(|history| mix::lane(history, None)).collect();
    let tracks: Vec<Track> = (0..paths.len())
        .map(|i| Track { name: &names[i], history: &histories[i], lane: &lanes[i] })
        .collect();
    match args.format {
        Format::Text => print(text(
            &tracks,
            &mix::compare(&tracks, has_reference.then_some(0), Notation::Pop),
            has_reference,
        ))?,
        Format::Json => {
            let json =
                json(&paths, &tracks, mix::compare(&tracks, has_reference.then_some(0), Notation::Ascii));
            print(json.map_err(|error| Failure::Failed(error.to_string()))? + "\n")?;
        }
    }
    if paths.len() < args.paths.len() { Err(Failure::Reported) } else { Ok(()) }
}

fn hear(path: &Path) -> Result<History, Error> {
    let work = || Analysis::of(path, &AnalysisOptions::default(), |_| ControlFlow::Continue(()));
    let analysis = panic::catch_unwind(AssertUnwindSafe(work));
    let analysis = analysis.unwrap_or_else(|_| Err(Cause::malformed("it could not be decoded").at(path)))?;
    // Drums and speech are expected among stems.
    let has_harmony = analysis.history().piece_key().is_some();
    analysis
        .warnings()
        .iter()
        .filter(|it| has_harmony || !it.starts_with("no chord"))
        .for_each(|warning| warn(path, warning));
    Ok(analysis.into_history())
}

/// Its stem, or its whole path if another has the same.
fn name(path: &Path, all: &[&Path]) -> String {
    let is_unique = all.iter().filter(|other| other.file_stem() == path.file_stem()).count() == 1;
    printable(&path.file_stem().filter(|_| is_unique).unwrap_or(path.as_os_str()).to_string_lossy())
}

fn text(tracks: &[Track], comparison: &Comparison, has_reference: bool) -> String {
    let or_none = |cell: Option<String>| cell.unwrap_or_else(|| "-".to_owned());
    let rows = tracks.iter().map(|Track { name, history, .. }| {
        let note = history.note().map(|note| format!("note {}", note.text(Notation::Pop)));
        let key = history.piece_key().map(|key| key.text(Notation::Pop)).or(note);
        [
            (*name).to_owned(),
            or_none(key),
            or_none(history.tuning_cents().map(|cents| format!("{:+} cents", rounded(cents, 0)))),
        ]
    });
    let table =
        columns(&[["Track", "Key", "Tuning"].map(String::from)].into_iter().chain(rows).collect::<Vec<_>>());
    // A MIDI file's bars are exact. Failing that, the track with most beats has the best.
    let counted = tracks.iter().take(if has_reference { 1 } else { tracks.len() }).map(|track| track.history);
    let grid = counted
        .max_by_key(|history| history.grid().map(|_| (history.counting().is_none(), history.counts().len())))
        .and_then(History::grid);
    let flags: Vec<_> =
        comparison.flags.iter().map(|flag| [flag.place(grid), flag.sentence.clone()]).collect();
    let key = comparison.key.map_or("none".to_owned(), |key| key.text(Notation::Pop));
    format!(
        "Key: {key}\n\n{table}\n{}",
        if flags.is_empty() { "Nothing rubs.\n".to_owned() } else { columns(&flags) }
    )
}

#[derive(Serialize)]
struct Document {
    format: &'static str,
    version: u32,
    key: Option<String>,
    tracks: Vec<TrackRow>,
    flags: Vec<FlagRow>,
}

#[derive(Serialize)]
struct TrackRow {
    file: String,
    key: Option<String>,
    tuning_cents: Option<f64>,
}

#[derive(Serialize)]
struct FlagRow {
    kind: &'static str,
    file: String,
    start_seconds: f64,
    end_seconds: f64,
    message: String,
    shift_semitones: Option<i32>,
    shift_cents: Option<f64>,
}

fn json(paths: &[&Path], tracks: &[Track], comparison: Comparison) -> serde_json::Result<String> {
    let file = |track: usize| paths[track].display().to_string();
    let track = |(index, Track { history, .. }): (usize, &Track)| TrackRow {
        file: file(index),
        key: history.piece_key().map(|key| key.to_string()),
        tuning_cents: history.tuning_cents().map(|cents| rounded(cents, 1)),
    };
    let flag = |flag: mix::Flag| {
        let (kind, shift_semitones, shift_cents) = match flag.fault {
            Fault::Key { shift_semitones } => ("key", Some(shift_semitones), None),
            Fault::Tuning { shift_cents } => ("tuning", None, Some(rounded(shift_cents, 1))),
            Fault::Clash => ("clash", None, None),
        };
        let [start_seconds, end_seconds] =
            [flag.seconds.start, flag.seconds.end].map(|seconds| rounded(seconds, 3));
        FlagRow {
            kind,
            file: file(flag.track),
            start_seconds,
            end_seconds,
            message: flag.sentence,
            shift_semitones,
            shift_cents,
        }
    };
    serde_json::to_string_pretty(&Document {
        format: "harmoscope-comparison",
        version: 1,
        key: comparison.key.map(|key| key.to_string()),
        tracks: tracks.iter().enumerate().map(track).collect(),
        flags: comparison.flags.into_iter().map(flag).collect(),
    })
}
