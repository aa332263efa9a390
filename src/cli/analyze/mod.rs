//! `harmoscope analyze`: audio and MIDI files and folders in, results in any format out.

mod flags;
mod options;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::destination::Destination;
use super::failure::{Failure, Outcome, print, report, warn};
use super::inputs::{self, Input};
use crate::formats::{Analysis, AnalysisOptions, Cause, Error, Format, Summary};
use crate::theory::Notation;

/// Each file's share of the progress bar.
const STEPS_A_FILE: u64 = 100;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Audio files, MIDI files, or folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What to write. Several inputs without --out give one row each, as text, json or csv
    #[arg(long, short, value_enum, default_value = "text", ignore_case = true)]
    format: Format,
    /// Write each input's results into this folder, and print one row each
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How names are written in text and svg
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    notation: NotationName,
    /// How many files to analyse at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    listening: options::Listening,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.title()))
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum NotationName {
    #[default]
    Pop,
    Jazz,
    German,
    Ascii,
}

pub(super) fn run(args: Args) -> Outcome {
    let one_file = matches!(&args.paths[..], [path] if !path.is_dir());
    let to_stdout = one_file && args.out.is_none();
    check_destination(&args, one_file)?;
    let options = args.listening.options()?;

    let found = inputs::find(&args.paths, args.out.as_deref());
    found.iter().filter_map(|input| input.as_ref().err()).for_each(|error| report("error", error));
    let inputs: Vec<&Input> = found.iter().flatten().collect();
    let batch = Batch {
        options,
        format: args.format,
        notation: match args.notation {
            NotationName::Pop => Notation::Pop,
            NotationName::Jazz => Notation::Jazz,
            NotationName::German => Notation::German,
            NotationName::Ascii => Notation::Ascii,
        },
        destination: args.out.as_deref().map(|folder| Destination::new(folder, &inputs)),
        bar: progress_bar(inputs.len()),
    };
    if let (true, [input]) = (to_stdout, &inputs[..]) {
        return batch.print_one(input);
    }

    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.jobs.unwrap_or(0).into()).build();
    let pool = pool.map_err(|error| Failure::Failed(error.to_string()))?;
    let rows: Vec<_> =
        pool.install(|| inputs.par_iter().with_max_len(1).filter_map(|input| batch.row(input)).collect());
    batch.bar.finish_and_clear();
    if !rows.is_empty() {
        print(
            Summary::table(&rows, batch.format, batch.notation)
                .map_err(|error| Failure::Failed(error.to_string()))?,
        )?;
    }
    if rows.len() < found.len() { Err(Failure::Reported) } else { Ok(()) }
}

fn check_destination(args: &Args, one_file: bool) -> Outcome {
    let name = args.format.name();
    let complaint = match (&args.out, args.format) {
        (Some(out), _) if out.exists() && !out.is_dir() => {
            format!("--out takes a folder, and {} is not one", out.display())
        }
        (Some(_), _) | (_, Format::Text | Format::Json | Format::Csv) => return Ok(()),
        _ if !one_file => format!("--format {name} needs --out DIR for more than one file"),
        (_, Format::ChordsMidi | Format::Hmidi) if io::stdout().is_terminal() => {
            format!("--format {name} is not text: give --out DIR, or redirect it to a file")
        }
        _ => return Ok(()),
    };
    Err(Failure::Usage(complaint))
}

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {eta:>3} left  {wide_msg}");
    ProgressBar::new(files as u64 * STEPS_A_FILE)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// What is the same for every input.
struct Batch {
    options: AnalysisOptions,
    format: Format,
    notation: Notation,
    destination: Option<Destination>,
    bar: ProgressBar,
}

impl Batch {
    fn print_one(&self, input: &Input) -> Outcome {
        let analysis = self.analyse(input);
        self.bar.finish_and_clear();
        let bytes = analysis?.report().notation(self.notation).render(self.format);
        print(bytes.map_err(|cause| cause.at(&input.path))?)
    }

    /// Analyses and saves one input of many. A failure is reported here, so that the rest go on.
    fn row(&self, input: &Input) -> Option<Summary> {
        let summary = self.analyse(input).and_then(|analysis| {
            let report = analysis.report().notation(self.notation);
            if let Some(destination) = &self.destination {
                destination
                    .save(input, &report.files(self.format).map_err(|cause| cause.at(&input.path))?)?;
            }
            Ok(report.summary())
        });
        summary.inspect_err(|error| self.bar.suspend(|| report("error", error))).ok()
    }

    fn analyse(&self, input: &Input) -> Result<Analysis, Error> {
        self.bar.set_message(crate::formats::printable(&input.relative.to_string_lossy()));
        let mut steps_shown = 0;
        let mut show = |share: f32| {
            let steps = (share * STEPS_A_FILE as f32) as u64;
            if steps > steps_shown {
                self.bar.inc(steps - std::mem::replace(&mut steps_shown, steps));
            }
            ControlFlow::Continue(())
        };
        // A decoder that panics on one damaged file must not end a night's run.
        let analysis =
            panic::catch_unwind(AssertUnwindSafe(|| Analysis::of(&input.path, &self.options, &mut show)));
        let _ = show(1.0);
        let analysis =
            analysis.unwrap_or_else(|_| Err(Cause::malformed("it could not be decoded").at(&input.path)))?;
        for warning in analysis.warnings() {
            self.bar.suspend(|| warn(&input.path, warning));
        }
        Ok(analysis)
    }
}
