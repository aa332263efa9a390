//! Installs the system packages that a task needs on Debian and its relatives, and names them elsewhere.

use std::process::Command;

use anyhow::{Context, Result};

use crate::shell;

/// To compile and link.
pub const BUILD: &[&str] = &[
    "build-essential",
    "pkg-config",
    "libasound2-dev",
    "libjack-jackd2-dev",
    "libgl-dev",
    "libx11-xcb-dev",
    "libxcursor-dev",
    "libxcb-icccm4-dev",
    "libxcb-dri2-0-dev",
];
/// To open the window.
pub const WINDOW: &[&str] = &["libegl1", "libgl1", "libgl1-mesa-dri", "libxkbcommon-x11-0"];
/// To make a Python environment.
pub const PYTHON: &[&str] = &["python3", "python3-venv"];
/// To open the window with no screen, to load the VST3 host that the tests use, and to decode what no crate does.
pub const TEST: &[&str] = &["xvfb", "libatomic1", "libfreetype6", "ffmpeg"];
/// The hosts and sound servers, and what drives them.
pub const HOSTS: &[&str] = &[
    "ardour",
    "qtractor",
    "jackd2",
    "sndfile-tools",
    "pulseaudio",
    "pulseaudio-utils",
    "openbox",
    "x11-apps",
    "x11-utils",
    "xdotool",
];
/// To build for Windows and run the result.
pub const CROSS: &[&str] = &["gcc-mingw-w64-x86-64", "wine", "wine64"];
/// To make the Windows installer.
pub const INSTALLER: &[&str] = &["nsis"];
/// To render what the networks learn from.
pub const TRAINING: &[&str] =
    &["libfluidsynth3", "fluid-soundfont-gm", "musescore-general-soundfont-small", "sonic-pi-samples"];

/// Installs whichever of these Debian packages are missing. Windows and macOS need none.
pub fn install(groups: &[&[&str]]) -> Result<()> {
    if cfg!(any(windows, target_os = "macos")) {
        return Ok(());
    }
    let wanted = groups.concat();
    if !exists("apt-get") || !exists("dpkg-query") {
        eprintln!("This needs your system's equivalents of these Debian packages: {}", wanted.join(" "));
        return Ok(());
    }
    let installed = shell::output(
        Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status} ${Package}\n"]),
    )?;
    let missing = missing(&wanted, &installed);
    if missing.is_empty() {
        return Ok(());
    }
    eprintln!("Installing {}", missing.join(" "));
    // One unreachable source fails the update, though the others may have all that we need.
    if let Err(error) = apt_get(&["update"]) {
        eprintln!("warning: {error:#}");
    }
    apt_get(&[&["install", "--yes", "--no-install-recommends"], &missing[..]].concat())
        .with_context(|| format!("install these packages as root, then try again: {}", missing.join(" ")))
}

fn missing<'a>(wanted: &[&'a str], dpkg_listing: &str) -> Vec<&'a str> {
    let installed: Vec<&str> =
        dpkg_listing.lines().filter_map(|line| line.strip_prefix("installed ")).collect();
    wanted.iter().copied().filter(|name| !installed.contains(name)).collect()
}

fn apt_get(arguments: &[&str]) -> Result<()> {
    let is_root = shell::output(Command::new("id").arg("-u"))?.trim() == "0";
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"]);
    shell::run(command.args(arguments))
}

pub fn exists(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_removed_package_and_a_longer_name_do_not_count_as_installed() {
        let listing = "installed libgl1-mesa-dri\nconfig-files xvfb\ninstalled pkg-config\n";
        assert_eq!(missing(&["libgl1", "xvfb", "pkg-config"], listing), ["libgl1", "xvfb"]);
    }
}
