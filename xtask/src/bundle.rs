//! Builds the CLAP and VST3 bundles and the program, and installs the bundles.

use std::env::{self, consts};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{shell, system};

const PACKAGE: &str = "harmoscope";
/// baseview needs macOS 14, and cpal 14.2.
pub const OLDEST_MACOS: &str = "14.2";
const MACS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

/// Where a build left its products.
pub struct Products {
    pub clap: PathBuf,
    pub vst3: PathBuf,
    pub program: PathBuf,
}

impl Products {
    fn new(bundled_under: &Path, program_folder: &Path) -> Self {
        Self {
            clap: bundled_under.join("bundled/Harmoscope.clap"),
            vst3: bundled_under.join("bundled/Harmoscope.vst3"),
            program: program_folder.join(format!("{PACKAGE}{}", consts::EXE_SUFFIX)),
        }
    }
}

/// The optimised build that users get.
pub fn release() -> Result<Products> {
    system::install(&[system::BUILD])?;
    shell::run(shell::cargo().args(["build", "--release"]))?;
    let target = shell::target();
    nice_plug_xtask::bundle(&target, PACKAGE, &["--release".to_owned()], false)?;
    Ok(Products::new(&target, &target.join("release")))
}

/// The release build for both kinds of Mac, in one set of files.
pub fn universal() -> Result<Products> {
    build_for_macs(&[])?;
    let target = shell::target();
    nice_plug_xtask::bundle(&target, PACKAGE, &["--release".to_owned()], true)?;
    let products = Products::new(&target, &target.join("universal"));
    shell::copy(&target.join("bundled/Harmoscope.app/Contents/MacOS/Harmoscope"), &products.program)?;
    Ok(products)
}

fn build_for_macs(options: &[&str]) -> Result<()> {
    let mut build = shell::cargo();
    build.args(["build", "--release"]).args(MACS.iter().flat_map(|target| ["--target", target]));
    shell::run(build.args(options).env("MACOSX_DEPLOYMENT_TARGET", OLDEST_MACOS))
}

/// Builds the library again with the Audio Unit's wrapper, which the other formats are kept free of.
pub fn audio_unit(to: &Path) -> Result<()> {
    build_for_macs(&["--lib", "--no-default-features", "--features", "audio-unit"])?;
    std::fs::create_dir_all(to.parent().context("the Audio Unit has no folder")?)?;
    let halves = MACS.map(|target| shell::target().join(target).join("release/libharmoscope.dylib"));
    shell::run(Command::new("lipo").arg("-create").args(halves).arg("-output").arg(to))
}

/// Bundles what `cargo test` built in `folder` for a Windows `target`.
pub fn cross(folder: &Path, target: &str) -> Result<Products> {
    let built = folder.join(target).join("debug");
    shell::copy(&built.join("deps/harmoscope.dll"), &built.join("harmoscope.dll"))?;
    nice_plug_xtask::bundle(folder, PACKAGE, &["--target".to_owned(), target.to_owned()], false)?;
    Ok(Products { program: built.join("harmoscope.exe"), ..Products::new(folder, &built) })
}

/// Bundles the library that `cargo test` built, which aborts if the audio thread allocates.
///
/// They go to a folder of their own, so that `install` can never pick them up.
pub fn checked() -> Result<Products> {
    let built = shell::target().join("debug");
    let folder = shell::target().join("checked");
    let library = format!("{}{PACKAGE}{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    shell::copy(&built.join("deps").join(&library), &folder.join("debug").join(&library))?;
    nice_plug_xtask::bundle(&folder, PACKAGE, &[], false)?;
    Ok(Products::new(&folder, &built))
}

/// Copies the bundles to the folders that hosts search for this user.
pub fn install() -> Result<()> {
    let products = release()?;
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "HOME" };
    let home = PathBuf::from(env::var_os(variable).with_context(|| format!("{variable} is not set"))?);
    let [clap_folder, vst3_folder] = match consts::OS {
        "windows" => ["Programs/Common/CLAP", "Programs/Common/VST3"],
        "macos" => ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"],
        _ => [".clap", ".vst3"],
    };
    for (bundle, folder) in [(products.clap, clap_folder), (products.vst3, vst3_folder)] {
        let destination = home.join(folder).join(bundle.file_name().context("a bundle has no name")?);
        shell::copy(&bundle, &destination)?;
        println!("Installed {}", destination.display());
    }
    Ok(())
}
