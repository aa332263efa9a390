//! Makes the archive that users download: both bundles, the program, the manual and all licences.

use std::env::consts;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{bundle, licences, shell};

pub fn archive() -> Result<()> {
    let is_macos = cfg!(target_os = "macos");
    let products = if is_macos { bundle::universal()? } else { bundle::release()? };
    let architecture = if is_macos { "universal" } else { consts::ARCH };
    let name = format!("harmoscope-{}-{}-{architecture}", version()?, consts::OS);
    let output = shell::target().join("archives");
    let folder = output.join(&name);
    if folder.exists() {
        fs::remove_dir_all(&folder).with_context(|| format!("cannot clear {}", folder.display()))?;
    }
    let documents = ["README.md", "LICENSE", "docs"].map(PathBuf::from);
    for path in [products.clap, products.vst3, products.program].iter().chain(&documents) {
        shell::copy(path, &folder.join(path.file_name().context("a product has no name")?))?;
    }
    let notices = folder.join("THIRD-PARTY-LICENSES.txt");
    fs::write(&notices, licences::notices()?)
        .with_context(|| format!("cannot write {}", notices.display()))?;

    // Windows and macOS ship a tar that writes zip files too.
    let archive = format!("{name}.{}", if cfg!(windows) || is_macos { "zip" } else { "tar.gz" });
    shell::run(Command::new("tar").args(["-a", "-c", "-f", &archive, &name]).current_dir(&output))?;
    println!("Made {}", Path::new(&output).join(archive).display());
    Ok(())
}

fn version() -> Result<String> {
    let id = shell::output(shell::cargo().arg("pkgid"))?;
    Ok(id.trim().rsplit(['#', '@']).next().context("Cargo gave no version")?.to_owned())
}
