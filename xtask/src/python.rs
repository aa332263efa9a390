//! Python environments under `target/python`, each made on first use.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::{shell, system};

/// The interpreter of the environment `name`, with the packages that the file `listing` names.
pub fn listed_environment(name: &str, listing: &str) -> Result<PathBuf> {
    let listing = fs::read_to_string(listing).with_context(|| format!("cannot read {listing}"))?;
    let packages: Vec<&str> =
        listing.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    environment(name, &[&packages])
}

/// The interpreter of the environment `name`.
///
/// Each of `installs` holds the arguments of one `pip install`. They run in order, and again only when they change.
pub fn environment(name: &str, installs: &[&[&str]]) -> Result<PathBuf> {
    let folder = shell::target().join("python").join(name);
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let stamp = folder.join("installed.txt");
    let wanted = format!("{installs:?}");
    if python.exists() && fs::read_to_string(&stamp).is_ok_and(|installed| installed == wanted) {
        return Ok(python);
    }
    system::install(&[system::PYTHON])?;
    eprintln!("Preparing the Python environment {}", folder.display());
    shell::run(
        Command::new(if cfg!(windows) { "python" } else { "python3" }).args(["-m", "venv"]).arg(&folder),
    )?;
    for arguments in installs {
        let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"];
        shell::run(Command::new(&python).args(pip).args(*arguments))?;
    }
    fs::write(&stamp, wanted).with_context(|| format!("cannot write {}", stamp.display()))?;
    Ok(python)
}
