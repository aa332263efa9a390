//! The `.deb`, for Debian, Ubuntu and their relatives.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{beside, filled, version};
use crate::{shell, system};

/// Where each of the archive's files goes, and then each of the repository's.
const FROM_ARCHIVE: [(&str, &str); 7] = [
    ("harmoscope", "usr/bin/harmoscope"),
    ("Harmoscope.clap", "usr/lib/clap/Harmoscope.clap"),
    ("Harmoscope.vst3", "usr/lib/vst3/Harmoscope.vst3"),
    ("README.md", "usr/share/doc/harmoscope/README.md"),
    ("docs", "usr/share/doc/harmoscope/docs"),
    ("LICENSE", "usr/share/doc/harmoscope/copyright"),
    ("THIRD-PARTY-LICENSES.txt", "usr/share/doc/harmoscope/THIRD-PARTY-LICENSES.txt"),
];
const FROM_REPOSITORY: [(&str, &str); 3] = [
    ("packaging/linux/harmoscope.desktop", "usr/share/applications/harmoscope.desktop"),
    ("assets/icon/icon.svg", "usr/share/icons/hicolor/scalable/apps/harmoscope.svg"),
    ("assets/icon/48.png", "usr/share/icons/hicolor/48x48/apps/harmoscope.png"),
];

/// `None` on a system without Debian's tools.
pub fn installer(archive: &Path) -> Result<Option<PathBuf>> {
    if !system::exists("dpkg-shlibdeps") {
        eprintln!("No .deb is made, since dpkg-dev is not installed.");
        return Ok(None);
    }
    let (work, version) = (beside(archive, ".work"), version()?);
    let root = work.join("root");
    shell::clear(&work)?;
    FROM_ARCHIVE.iter().try_for_each(|(from, to)| shell::copy(&archive.join(from), &root.join(to)))?;
    FROM_REPOSITORY.iter().try_for_each(|(from, to)| shell::copy(from.as_ref(), &root.join(to)))?;

    // It wants to be run in a source package, though it reads nothing there.
    shell::write(&work.join("debian/control"), "")?;
    let binaries = ["harmoscope", "Harmoscope.clap"].map(|name| archive.join(name));
    let linked = shell::output(
        Command::new("dpkg-shlibdeps").args(["--warnings=0", "-O"]).args(binaries).current_dir(&work),
    )?;
    let depends =
        format!("{}, {}", linked.trim().trim_start_matches("shlibs:Depends="), system::WINDOW.join(", "));
    let architecture = shell::output(Command::new("dpkg").arg("--print-architecture"))?;
    let size = shell::output(Command::new("du").arg("-sk").arg(&root))?;
    let size = size.split_whitespace().next().unwrap_or_default();
    let values = [
        ("version", &*version),
        ("architecture", architecture.trim()),
        ("depends", &depends),
        ("size", size),
    ];
    shell::write(&root.join("DEBIAN/control"), filled("linux/control", &values)?)?;
    shell::run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(&root))?;

    let package = archive.with_file_name(format!("harmoscope_{version}_{}.deb", architecture.trim()));
    shell::run(Command::new("dpkg-deb").args(["--root-owner-group", "--build"]).arg(&root).arg(&package))?;
    shell::clear(&work)?;
    Ok(Some(package))
}
