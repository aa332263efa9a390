//! The macOS package: the app, both plugins and the Audio Unit, under our own identifiers.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::{beside, filled, version};
use crate::bundle::{self, OLDEST_MACOS};
use crate::shell;

/// Each bundle's extension, the folder that it is installed in, and what its description has of its own.
const BUNDLES: [(&str, &str, Option<&str>); 4] = [
    ("app", "Applications/Harmoscope", Some("macos/app.plist")),
    ("clap", "Library/Audio/Plug-Ins/CLAP", None),
    ("vst3", "Library/Audio/Plug-Ins/VST3", None),
    ("component", "Library/Audio/Plug-Ins/Components", Some("macos/component.plist")),
];

/// Also turns the archive's program into an app, and adds the Audio Unit if that can be built.
pub fn installer(archive: &Path) -> Result<PathBuf> {
    let (work, version) = (beside(archive, ".work"), version()?);
    let (root, binary) = (work.join("root"), |extension: &str| {
        archive.join(format!("Harmoscope.{extension}/Contents/MacOS/Harmoscope"))
    });
    shell::clear(&work)?;
    shell::copy(&archive.join("harmoscope"), &binary("app"))?;
    shell::copy(
        "assets/icon/icon.icns".as_ref(),
        &archive.join("Harmoscope.app/Contents/Resources/icon.icns"),
    )?;
    if let Err(error) = bundle::audio_unit(&binary("component")) {
        eprintln!("warning: the package has no Audio Unit: {error:#}");
    }
    for (extension, folder, own) in BUNDLES.into_iter().filter(|bundle| binary(bundle.0).exists()) {
        let name = format!("Harmoscope.{extension}");
        shell::write(
            &archive.join(&name).join("Contents/Info.plist"),
            description(extension, own, &version)?,
        )?;
        sign(&archive.join(&name))?;
        shell::copy(&archive.join(&name), &root.join(folder).join(name))?;
    }
    sign(&archive.join("harmoscope"))?;
    shell::copy(&archive.join("harmoscope"), &root.join("usr/local/bin/harmoscope"))?;
    let home = root.join(BUNDLES[0].1);
    shell::copy("packaging/macos/Uninstall.command".as_ref(), &home.join("Uninstall.command"))?;
    for name in ["README.md", "docs", "LICENSE", "THIRD-PARTY-LICENSES.txt"] {
        shell::copy(&archive.join(name), &home.join(name))?;
    }

    // Left to itself, the installer would update any copy of the app that it finds, wherever that is.
    let in_work = |program: &str, arguments: &[&str]| {
        shell::run(Command::new(program).args(arguments).current_dir(&work))
    };
    shell::write(&work.join("components.plist"), filled("macos/components.plist", &[])?)?;
    let identity = ["--identifier", "org.harmoscope.package", "--version", &version];
    in_work(
        "pkgbuild",
        &[&identity[..], &["--root", "root", "--component-plist", "components.plist", "files.pkg"]].concat(),
    )?;
    shell::write(
        &work.join("distribution.xml"),
        filled("macos/distribution.xml", &[("oldest", OLDEST_MACOS)])?,
    )?;
    let (package, mut product) = (beside(archive, ".pkg"), Command::new("productbuild"));
    product.args(["--distribution", "distribution.xml", "--package-path", ".", "--resources"]).arg(archive);
    product.args(variable("MACOS_INSTALLER_IDENTITY").iter().flat_map(|identity| ["--sign", identity]));
    shell::run(product.arg(&package).current_dir(&work))?;
    shell::clear(&work).map(|()| package)
}

fn description(extension: &str, own: Option<&str>, version: &str) -> Result<String> {
    // An Audio Unit's version is one number, with a byte for each of the last two parts.
    let number =
        version.split(['.', '-']).take(3).fold(0, |number, part| number << 8 | part.parse().unwrap_or(0_u32));
    let own = own
        .map(|template| filled(template, &[("number", &number.to_string())]))
        .transpose()?
        .unwrap_or_default();
    let kind = if extension == "app" { "APPL" } else { "BNDL" };
    filled(
        "macos/bundle.plist",
        &[
            ("own", &own),
            ("extension", extension),
            ("kind", kind),
            ("version", version),
            ("oldest", OLDEST_MACOS),
        ],
    )
}

/// With no `MACOS_APP_IDENTITY` the signature names nobody, which is the least that Apple silicon runs.
fn sign(path: &Path) -> Result<()> {
    let (identity, mut codesign) = (variable("MACOS_APP_IDENTITY"), Command::new("codesign"));
    codesign.args(["--force", "--sign", identity.as_deref().unwrap_or("-")]);
    if identity.is_some() {
        codesign.args([
            "--timestamp",
            "--options",
            "runtime",
            "--entitlements",
            "packaging/macos/entitlements.plist",
        ]);
    }
    shell::run(codesign.arg(path))
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bundle_has_our_identifier_and_the_oldest_system_and_only_the_app_asks_for_the_microphone() {
        for (extension, _, own) in BUNDLES {
            let text = description(extension, own, "1.2.3").unwrap();
            assert!(
                text.contains(&format!(">org.harmoscope.{extension}<")) && text.contains(">14.2<"),
                "{text}"
            );
            assert_eq!(text.contains("NSMicrophoneUsageDescription"), extension == "app");
            assert_eq!(
                text.matches("<integer>66051</integer>").count(),
                2 * usize::from(extension == "component")
            );
            assert!(!text.contains('{'), "{text}");
        }
    }
}
