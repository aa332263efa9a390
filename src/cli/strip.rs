//! `harmoscope strip`: gives back a MIDI file as it was before it was annotated.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::failure::{Failure, Outcome, print, report};
use super::inputs::{self, Input};
use crate::formats::{self, Cause, Error, FileKind};

#[derive(clap::Args)]
pub(super) struct Args {
    /// MIDI files, or folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write each file into this folder. Without it, one file goes to standard output
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let Some(folder) = &args.out else {
        return match &args.paths[..] {
            [path] if !path.is_dir() && !io::stdout().is_terminal() => print(stripped(path)?),
            _ => Err(Failure::Usage("give --out DIR, or redirect the output for one file".to_owned())),
        };
    };
    let (mut found, mut errors): (Vec<Input>, Vec<Error>) = (Vec::new(), Vec::new());
    for input in inputs::find(&args.paths, Some(folder)) {
        match input {
            Ok(input) if is_audio(&input.path) && !args.paths.contains(&input.path) => {}
            Ok(input) => found.push(Input { relative: original_name(&input.relative), ..input }),
            Err(error) => errors.push(error),
        }
    }
    let destination = Destination::new(folder, &found.iter().collect::<Vec<_>>());
    errors.extend(found.iter().filter_map(|input| {
        let suffix = input.relative.extension().map_or("mid".into(), |extension| extension.to_string_lossy());
        stripped(&input.path).and_then(|bytes| destination.save(input, &[(&suffix, bytes)])).err()
    }));
    errors.iter().for_each(|error| report("error", error));
    if errors.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

fn stripped(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = formats::read_midi_bytes(path).map_err(|cause| cause.at(path))?;
    let plain = formats::strip_annotations(&bytes).map_err(|cause| cause.at(path))?;
    if plain == bytes {
        report("warning", Cause::NotAnnotated.at(path));
    }
    Ok(plain)
}

fn is_audio(path: &Path) -> bool {
    matches!(FileKind::of(path), Ok(FileKind::Audio(_)))
}

/// `song.hmidi.mid` was `song.mid`.
fn original_name(path: &Path) -> PathBuf {
    let stem = path.with_extension("");
    if stem.extension().is_some_and(|marker| marker == "hmidi") {
        stem.with_extension("mid")
    } else {
        path.to_owned()
    }
}
