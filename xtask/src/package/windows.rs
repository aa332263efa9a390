//! The Windows installer, which NSIS makes on any system.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::{beside, version};
use crate::{shell, system};

/// Also moves the program to `bin`, and puts the app in its place.
pub fn installer(archive: &Path) -> Result<PathBuf> {
    system::install(&[system::INSTALLER])?;
    // Windows does not tell names apart by case, so the two cannot lie in one folder.
    let (built, program, app) =
        (archive.join("harmoscope.exe"), archive.join("bin/harmoscope.exe"), archive.join("Harmoscope.exe"));
    let bytes = fs::read(&built).with_context(|| format!("cannot read {}", built.display()))?;
    fs::remove_file(&built)?;
    shell::write(&program, &bytes)?;
    shell::write(&app, without_console(bytes)?)?;
    let plugins = ["Harmoscope.clap", "Harmoscope.vst3/Contents/x86_64-win/Harmoscope.vst3"]
        .map(|name| archive.join(name));
    plugins.iter().chain([&program, &app]).try_for_each(|file| sign(file))?;

    let installer = beside(archive, "-setup.exe");
    let mut nsis = Command::new("makensis");
    nsis.args(["-V2", "-WX", &format!("-DVERSION={}", version()?)]);
    nsis.args(
        [("FILES", archive), ("OUT", &installer)].map(|(name, path)| format!("-D{name}={}", path.display())),
    );
    shell::run(nsis.arg(Path::new("packaging").join("windows").join("installer.nsi")))?;
    sign(&installer).map(|()| installer)
}

/// The same program marked as one with windows, for which Windows opens no console.
fn without_console(mut program: Vec<u8>) -> Result<Vec<u8>> {
    // The PE format: where the header's place is written, and where in that header the subsystem is.
    const HEADER_PLACE: usize = 0x3c;
    const SUBSYSTEM: usize = 0x5c;
    const CONSOLE: u8 = 3;
    const WINDOWS: u8 = 2;
    let place =
        program.get(HEADER_PLACE..).and_then(<[u8]>::first_chunk).context("the program is cut off")?;
    let header = u32::from_le_bytes(*place) as usize;
    let is_known = program.get(header..header + 4) == Some(b"PE\0\0")
        && program.get(header + SUBSYSTEM) == Some(&CONSOLE);
    ensure!(is_known, "the program is not a Windows console program");
    program[header + SUBSYSTEM] = WINDOWS;
    Ok(program)
}

/// Does nothing unless `WINDOWS_CERTIFICATE` is the thumbprint of a certificate in the user's store.
fn sign(file: &Path) -> Result<()> {
    let Some(thumbprint) = env::var("WINDOWS_CERTIFICATE").ok().filter(|it| !it.is_empty()) else {
        return Ok(());
    };
    let stamped = ["/fd", "sha256", "/td", "sha256", "/tr", "http://timestamp.digicert.com"];
    shell::run(Command::new("signtool").args(["sign", "/sha1", &thumbprint]).args(stamped).arg(file))
}
