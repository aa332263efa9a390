//! The command line: reads the arguments, runs one command, and turns its outcome into an exit status.
//!
//! Each command is a file with an `Args` type and a `run` function.

mod analyze;
mod chord;
mod compare;
mod demo;
mod destination;
mod distance;
mod drums;
mod failure;
mod find;
mod inputs;
mod keyscape;
mod notes;
mod spelled;
mod strip;
mod subjects;
mod table;
mod typed;

#[cfg(feature = "app")]
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Chord, key and harmonic function from audio or MIDI.
#[derive(Parser)]
#[command(name = "harmoscope", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

const AFTER_HELP: &str = "With no command, the standalone app opens. With a file in place of a command, it opens that file.\n\
    Exit status: 0, 1 if any input failed (the others are still done), or 2 for a wrong call.";

#[derive(Subcommand)]
enum Command {
    /// Find the chords and keys of audio files, MIDI files and folders
    #[command(alias = "analyse")]
    Analyze(analyze::Args),
    /// Name the chord that some notes make
    Chord(chord::Args),
    /// Find the stem that is in another key, out of tune or clashing, or how a sample fits a song
    Compare(compare::Args),
    /// Measure how far apart two chords are
    Distance(distance::Args),
    /// Find a harmonic interval or a transposed pattern in MIDI files
    Find(find::Args),
    /// List a MIDI file's notes, skyline, monophony or histograms
    Notes(notes::Args),
    /// Show the key of every stretch of a file, from its slices to the whole
    Keyscape(keyscape::Args),
    /// Count the notes that it takes to find the key of each fugue subject
    Subjects(subjects::Args),
    /// Play a built-in piece in the app, or print its chords if there is no display
    Demo(demo::Args),
    /// Take the HarmonicMIDI annotations out of MIDI files
    Strip(strip::Args),
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    #[cfg(feature = "app")]
    if let Some(file) = file_to_open() {
        return failure::exit_status(open(Some(file)));
    }
    let outcome = match Cli::parse().command {
        Some(Command::Analyze(args)) => analyze::run(args),
        Some(Command::Strip(args)) => strip::run(args),
        Some(Command::Chord(args)) => chord::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Distance(args)) => distance::run(args),
        Some(Command::Find(args)) => find::run(args),
        Some(Command::Notes(args)) => notes::run(args),
        Some(Command::Keyscape(args)) => keyscape::run(args),
        Some(Command::Subjects(args)) => subjects::run(args),
        Some(Command::Demo(args)) => demo::run(args),
        #[cfg(feature = "app")]
        None => open(None),
        #[cfg(not(feature = "app"))]
        None => failure::print(<Cli as clap::CommandFactory>::command().render_help().to_string()),
    };
    failure::exit_status(outcome)
}

/// The only argument, if it is a path. A command's name is never one, and a bare word that names no file is taken
/// for a mistyped command.
#[cfg(feature = "app")]
fn file_to_open() -> Option<PathBuf> {
    let [_, argument] = &std::env::args_os().collect::<Vec<_>>()[..] else { return None };
    let (path, word) = (PathBuf::from(argument), argument.to_string_lossy());
    let is_command =
        word == "help" || <Cli as clap::CommandFactory>::command().find_subcommand(argument).is_some();
    let is_path = path.exists() || word.contains(['.', '/', '\\']);
    (is_path && !is_command && !word.starts_with('-')).then_some(path)
}

#[cfg(feature = "app")]
fn open(file: Option<PathBuf>) -> failure::Outcome {
    if let Some(file) = &file {
        crate::formats::FileKind::of(file).map_err(|cause| cause.at(file))?;
    }
    let start = file.map_or(crate::app::Start::Listening, crate::app::Start::File);
    crate::app::run(start).map_err(|error| failure::Failure::Failed(error.to_string()))
}
