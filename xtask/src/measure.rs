//! Starts the measurements in `benches/plugin` on a release build.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Result, ensure};

use crate::bundle::{self, Products};
use crate::{python, shell};

/// The songs that `bench` plays when it is given no folder.
pub const SONGS: &str = "../shared/corpus/audio/songs-dev";

pub fn bench(songs: &Path) -> Result<()> {
    ensure!(songs.is_dir(), "{} is not a folder; give one that holds songs", songs.display());
    let python = python::environment(
        "chordino",
        &[
            &["numpy<2", "setuptools", "wheel"],
            // Its build imports NumPy without asking for it.
            &["--no-build-isolation", "vamp==1.1.0"],
            &["--no-deps", "chord-extractor==0.1.3"],
        ],
    )?;
    drive(&bundle::release()?, &["cost".as_ref(), songs.as_ref(), python.as_ref()])
}

pub fn soak() -> Result<()> {
    drive(&bundle::release()?, &["soak".as_ref()])
}

/// Fails unless each recording gives the same chords through the plugin as through `analyze --live`.
pub fn parity(products: &Products, recordings: &Path) -> Result<()> {
    drive(products, &["parity".as_ref(), recordings.as_ref()])
}

fn drive(products: &Products, arguments: &[&OsStr]) -> Result<()> {
    // Only the host is built here, and in the tests' profile it shares their dependencies.
    shell::run(
        shell::cargo()
            .args(["bench", "--quiet", "--profile", "dev", "--bench", "plugin", "--"])
            .args(arguments)
            .env("HARMOSCOPE_CLAP", &products.clap)
            .env("HARMOSCOPE_PROGRAM", &products.program),
    )
}
