//! Builds, tests, measures and packages Harmoscope: `cargo xtask COMMAND`.

mod api;
mod bundle;
mod cross;
mod hosts;
mod licences;
mod measure;
mod package;
mod python;
mod score;
mod shell;
mod subjects;
mod system;
mod test;

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::Result;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run       install missing system packages, build the bundles, play the demo
  test      the same set-up, then every test
  hosts     drive real hosts and sound servers; options for pytest may follow
  cross     build for Windows and try it under Wine; `cross check` only lints for Windows and macOS
  api       compare the public interface with the last release's
  bundle    build target/bundled/Harmoscope.clap and .vst3, and target/release/harmoscope
  install   copy the bundles to your plugin folders
  score     score the dev sets: [SET...] [--method M] [--shared DIR] [--program PATH]
  package   make this system's installer and archive in target/archives
  bench     measure the plugin's cost beside Chordino's; a folder of songs may follow
  soak      play 24 hours of music through the plugin, checking memory and timing
  training  set up target/python/training, and test the training code with PyTorch
  setup     only install missing system packages";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let Err(error) = std::env::set_current_dir(shell::root()) {
        eprintln!("error: cannot enter {}: {error}", shell::root().display());
        return ExitCode::FAILURE;
    }
    let result = match arguments[..] {
        ["run"] => demo(),
        ["test"] => test::all(),
        ["hosts", ref rest @ ..] => hosts::run(rest),
        ["training"] => test::training(),
        ["bundle"] => bundle::release().map(drop),
        ["install"] => bundle::install(),
        ["score", ref rest @ ..] => score::run(rest),
        ["cross"] => cross::all(),
        ["cross", "check"] => cross::check(),
        ["api"] => api::check(),
        ["package"] => package::all(),
        ["bench"] => measure::bench(Path::new(measure::SONGS)),
        ["bench", songs] => measure::bench(Path::new(songs)),
        ["soak"] => measure::soak(),
        ["setup"] => system::install(&[system::BUILD, system::WINDOW, system::PYTHON, system::TEST]),
        ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn demo() -> Result<()> {
    system::install(&[system::BUILD, system::WINDOW])?;
    shell::run(Command::new(bundle::release()?.program).arg("demo"))
}
