//! Makes what users download: an archive of both bundles, the program, the manual and all licences, and from the
//! same files the installer that their system expects.

mod debian;
mod macos;
pub mod windows;

use std::env::consts;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::bundle::{self, Products};
use crate::{licences, shell};

pub fn all() -> Result<()> {
    let is_macos = cfg!(target_os = "macos");
    let products = if is_macos { bundle::universal()? } else { bundle::release()? };
    let architecture = if is_macos { "universal" } else { consts::ARCH };
    let name = format!("harmoscope-{}-{}-{architecture}", version()?, consts::OS);
    let output = shell::target().join("archives");
    let folder = output.join(&name);
    gather(&products, None, &folder)?;
    let installer = match consts::OS {
        "windows" => Some(windows::installer(&folder)?),
        "macos" => Some(macos::installer(&folder)?),
        _ => debian::installer(&folder)?,
    };

    // Windows and macOS ship a tar that writes zip files too.
    let archive = format!("{name}.{}", if cfg!(windows) || is_macos { "zip" } else { "tar.gz" });
    shell::run(Command::new("tar").args(["-a", "-c", "-f", &archive, &name]).current_dir(&output))?;
    [output.join(archive)].iter().chain(&installer).for_each(|made| println!("Made {}", made.display()));
    Ok(())
}

/// Fills `folder` afresh. `target` is the one that the products were built for, if that is not this system.
pub fn gather(products: &Products, target: Option<&str>, folder: &Path) -> Result<()> {
    shell::clear(folder)?;
    let documents = ["README.md", "LICENSE", "docs"].map(PathBuf::from);
    for path in [&products.clap, &products.vst3, &products.program].into_iter().chain(&documents) {
        shell::copy(path, &folder.join(path.file_name().context("a product has no name")?))?;
    }
    shell::write(&folder.join("THIRD-PARTY-LICENSES.txt"), licences::notices(target)?)
}

fn version() -> Result<String> {
    let id = shell::output(shell::cargo().arg("pkgid"))?;
    Ok(id.trim().rsplit(['#', '@']).next().context("Cargo gave no version")?.to_owned())
}

/// A file of `packaging`, with a value for each `{name}` in it.
fn filled(template: &str, values: &[(&str, &str)]) -> Result<String> {
    let path = shell::root().join("packaging").join(template);
    let text = std::fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(values.iter().fold(text, |text, (name, value)| text.replace(&format!("{{{name}}}"), value)))
}

/// `folder`'s path with something added to its name.
fn beside(folder: &Path, suffix: &str) -> PathBuf {
    let mut path = folder.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}
