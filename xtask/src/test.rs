//! Runs every test: Rust's, then Python's, both against bundles with allocation checks.

use std::process::Command;

use anyhow::Result;

use crate::{bundle, python, shell, system};

const REQUIREMENTS: &str = "tests/requirements.txt";

pub fn all() -> Result<()> {
    system::install(&[system::BUILD, system::WINDOW, system::PYTHON, system::TEST])?;
    shell::run(shell::cargo().args(["test", "--workspace", "--no-run"]))?;
    let products = bundle::checked()?;
    // The tests feed the plugin hundreds of bad states, and it logs each.
    let log = shell::target().join("checked/plugin.log");
    let mut tests = shell::cargo();
    tests.args(["test", "--workspace", "--no-fail-fast"]);
    shell::run(tests.env("HARMOSCOPE_CLAP", &products.clap).env("NICE_LOG", log))?;

    shell::run(
        Command::new(python::listed_environment("test", REQUIREMENTS)?)
            .args(["-m", "pytest", "--quiet"])
            .env("HARMOSCOPE_VST3", &products.vst3)
            .env("HARMOSCOPE_PROGRAM", &products.program),
    )
}

/// The tests of `training` that need PyTorch, a download of some gigabytes, with a trial of the whole recipe.
pub fn training() -> Result<()> {
    system::install(&[system::BUILD, system::TRAINING])?;
    let python = python::listed_environment("training", "training/requirements.txt")?;
    shell::run(Command::new(python).args(["-m", "pytest", "--quiet", "training/tests"]))
}
