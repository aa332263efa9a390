//! The command line: reads the arguments, runs one command, and turns its outcome into an exit status.
//!
//! Each command is a file with an `Args` type and a `run` function.

mod analyze;
mod chord;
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

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Chord, key and harmonic function from audio or MIDI.
#[derive(Parser)]
#[command(name = "harmoscope", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

const AFTER_HELP: &str = "With no command, the standalone app opens.\n\
    Exit status: 0, 1 if any input failed (the others are still done), or 2 for a wrong call.";

#[derive(Subcommand)]
enum Command {
    /// Find the chords and keys of audio files, MIDI files and folders
    #[command(alias = "analyse")]
    Analyze(analyze::Args),
    /// Name the chord that some notes make
    Chord(chord::Args),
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
    let outcome = match Cli::parse().command {
        Some(Command::Analyze(args)) => analyze::run(args),
        Some(Command::Strip(args)) => strip::run(args),
        Some(Command::Chord(args)) => chord::run(args),
        Some(Command::Distance(args)) => distance::run(args),
        Some(Command::Find(args)) => find::run(args),
        Some(Command::Notes(args)) => notes::run(args),
        Some(Command::Keyscape(args)) => keyscape::run(args),
        Some(Command::Subjects(args)) => subjects::run(args),
        Some(Command::Demo(args)) => demo::run(args),
        #[cfg(feature = "app")]
        None => crate::app::run(None).map_err(|error| failure::Failure::Failed(error.to_string())),
        #[cfg(not(feature = "app"))]
        None => failure::print(<Cli as clap::CommandFactory>::command().render_help().to_string()),
    };
    failure::exit_status(outcome)
}
