//! Runs the tests in `tests/daws`, which drive real hosts and sound servers.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{bundle, python, shell, system};

const TESTS: &str = "tests/daws";

/// `options` go to pytest, such as `-k ardour`.
pub fn run(options: &[&str]) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the hosts are driven on Linux only");
    system::install(&[system::BUILD, system::WINDOW, system::PYTHON, system::TEST, system::HOSTS])?;
    shell::run(shell::cargo().arg("build"))?;
    let products = bundle::checked()?;
    shell::run(
        Command::new(python::listed_environment("hosts", &format!("{TESTS}/requirements.txt"))?)
            .args(["-m", "pytest", "--verbose", "-rfEs", TESTS])
            .args(options)
            .env("HARMOSCOPE_BUNDLES", products.clap.parent().context("the bundles have no folder")?)
            .env("HARMOSCOPE_PROGRAM", &products.program),
    )
}
