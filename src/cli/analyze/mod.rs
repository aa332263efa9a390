//! `harmoscope analyze`: audio and MIDI files and folders in, results in any format out.

mod flags;
mod options;
mod reading;
mod stdin;
mod tags;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ValueEnum;
use clap::builder::PossibleValue;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::destination::Destination;
use super::failure::{Failure, Outcome, print, report, warn};
use super::inputs::{self, Input};
use crate::formats::{Analysis, AnalysisOptions, Cause, Error, Format, Summary};

/// Each file's share of the progress bar.
const STEPS_A_FILE: u64 = 100;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Audio files, MIDI files, or folders to search; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// What to write. Several inputs without --out give one row each, as text, json or csv
    #[arg(long, short, value_enum, default_value = "text", ignore_case = true)]
    format: Format,
    /// Write each input's results into this folder, and print one row each
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many files to analyse at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    #[command(flatten)]
    listening: options::Listening,
    #[command(flatten)]
    reading: reading::Reading,
    #[command(flatten)]
    tags: tags::Tags,
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(self.title()))
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let one_file = matches!(&args.paths[..], [path] if stdin::is_meant_by(path) || !path.is_dir());
    let to_stdout = one_file && args.out.is_none();
    check_destination(&args, one_file)?;
    check_stdin(&args)?;
    let options = args.listening.options()?;

    let (piped, paths): (Vec<_>, Vec<_>) =
        args.paths.iter().cloned().partition(|path| stdin::is_meant_by(path));
    let piped = piped.into_iter().map(|path| Ok(Input { path, relative: stdin::NAME.into() }));
    let found: Vec<_> = piped.chain(inputs::find(&paths, args.out.as_deref())).collect();
    found.iter().filter_map(|input| input.as_ref().err()).for_each(|error| report("error", error));
    let inputs: Vec<&Input> = found.iter().flatten().collect();
    let batch = Batch {
        options,
        format: args.format,
        reading: args.reading,
        destination: args.out.as_deref().map(|folder| Destination::new(folder, &inputs)),
        bar: progress_bar(inputs.len()),
        tags: args.tags,
        left_untagged: AtomicBool::new(false),
    };
    if let (true, [input]) = (to_stdout, &inputs[..]) {
        return batch.print_one(input).and_then(|()| batch.tagging());
    }

    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.jobs.unwrap_or(0).into()).build();
    let pool = pool.map_err(|error| Failure::Failed(error.to_string()))?;
    let rows: Vec<_> =
        pool.install(|| inputs.par_iter().with_max_len(1).filter_map(|input| batch.row(input)).collect());
    batch.bar.finish_and_clear();
    if !rows.is_empty() {
        print(
            Summary::table(&rows, batch.format, batch.reading.notation())
                .map_err(|error| Failure::Failed(error.to_string()))?,
        )?;
    }
    if rows.len() < found.len() { Err(Failure::Reported) } else { batch.tagging() }
}

fn check_stdin(args: &Args) -> Outcome {
    let complaint = match args.paths.iter().filter(|path| stdin::is_meant_by(path)).count() {
        0 => return Ok(()),
        2.. => "standard input can be read only once",
        _ if args.tags.write_tags => "--write-tags cannot write to standard input",
        _ if io::stdin().is_terminal() => "- reads a file that is piped in, and none is",
        _ => return Ok(()),
    };
    Err(Failure::Usage(complaint.to_owned()))
}

fn check_destination(args: &Args, one_file: bool) -> Outcome {
    let name = args.format.name();
    let complaint = match (&args.out, args.format) {
        (Some(out), _) if out.exists() && !out.is_dir() => {
            format!("--out takes a folder, and {} is not one", out.display())
        }
        (Some(_), _) | (_, Format::Text | Format::Json | Format::Csv) => return Ok(()),
        _ if !one_file => format!("--format {name} needs --out DIR for more than one file"),
        (_, Format::ChordsMidi | Format::Hmidi | Format::Pdf) if io::stdout().is_terminal() => {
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
    reading: reading::Reading,
    destination: Option<Destination>,
    bar: ProgressBar,
    tags: tags::Tags,
    left_untagged: AtomicBool,
}

impl Batch {
    fn tagging(&self) -> Outcome {
        if self.left_untagged.load(Ordering::Relaxed) { Err(Failure::Reported) } else { Ok(()) }
    }

    fn print_one(&self, input: &Input) -> Outcome {
        let analysis = self.analyse(input);
        self.bar.finish_and_clear();
        let bytes = self.reading.of(analysis?.report()).render(self.format);
        print(bytes.map_err(|cause| cause.at(&input.path))?)
    }

    /// Analyses and saves one input of many. A failure is reported here, so that the rest go on.
    fn row(&self, input: &Input) -> Option<Summary> {
        let summary = self.analyse(input).and_then(|analysis| {
            let report = self.reading.of(analysis.report());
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
        let is_piped = stdin::is_meant_by(&input.path);
        let name = if is_piped { Path::new(stdin::NAME) } else { &input.path };
        let work = || {
            let piped = is_piped.then(stdin::to_file).transpose().map_err(|cause| cause.at(name))?;
            let analysis =
                Analysis::of(piped.as_ref().map_or(name, |file| file.path()), &self.options, &mut show);
            let analysis = analysis.map_err(|error| error.renamed(name))?.renamed(name);
            analysis.warnings().iter().for_each(|warning| self.bar.suspend(|| warn(name, warning)));
            if !self.tags.write(name, analysis.history(), &self.bar) {
                self.left_untagged.store(true, Ordering::Relaxed);
            }
            Ok(analysis)
        };
        // A decoder that panics on one damaged file must not end a night's run.
        let analysis = panic::catch_unwind(AssertUnwindSafe(work));
        let _ = show(1.0);
        analysis.unwrap_or_else(|_| Err(Cause::malformed("it could not be decoded").at(name)))
    }
}
