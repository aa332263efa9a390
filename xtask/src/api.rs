//! Checks that a program written against the last release still compiles against this library.

use anyhow::{Context, Result};

use crate::shell;

/// Raise it with each release.
const RELEASED: &str = "a99e8a4";
const CHECKER_VERSION: &str = "0.51.0";

pub fn check() -> Result<()> {
    let tools = shell::target().join("tools");
    let checker = tools.join("bin").join(format!("cargo-semver-checks{}", std::env::consts::EXE_SUFFIX));
    if !checker.exists() {
        // It runs for seconds, so optimising it would not pay.
        let install =
            ["install", "--locked", "--debug", "cargo-semver-checks", "--version", CHECKER_VERSION, "--root"];
        shell::run(shell::cargo().args(install).arg(&tools).env("CARGO_PROFILE_DEV_DEBUG", "0"))?;
    }
    // Every public item is there with `decode`. The other features add only what is hidden.
    let features = ["--only-explicit-features", "--features", "decode"];
    let mut check = std::process::Command::new(checker);
    check.args([
        "semver-checks",
        "--package",
        "harmoscope",
        "--release-type",
        "minor",
        "--baseline-rev",
        RELEASED,
    ]);
    shell::run(check.args(features))
        .with_context(|| format!("the public interface is not that of {RELEASED}"))
}
