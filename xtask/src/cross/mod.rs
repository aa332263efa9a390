//! From Linux: checks the code for Windows and macOS, builds it for Windows, and tries that under Wine.

mod toolchain;
mod trial;
mod wine;

use anyhow::{Result, ensure};

use self::toolchain::{APPLE_SILICON, MINGW, MSVC, Toolchain};
use self::wine::Wine;
use crate::{bundle, package, shell, system};

/// Clippy alone, for the targets that releases are built for.
pub fn check() -> Result<()> {
    check_with(&Toolchain::find()?)
}

fn check_with(toolchain: &Toolchain) -> Result<()> {
    let lint = |target| {
        shell::run(toolchain.cargo("clippy", target).args(["--lib", "--bins", "--", "--deny", "warnings"]))
    };
    [MSVC, APPLE_SILICON].into_iter().try_for_each(lint)
}

pub fn all() -> Result<()> {
    ensure!(
        cfg!(target_os = "linux"),
        "this task is for Linux; elsewhere, `cargo xtask test` is the real thing"
    );
    system::install(&[system::BUILD, system::WINDOW, system::TEST, system::CROSS, system::INSTALLER])?;
    let toolchain = Toolchain::find()?;
    check_with(&toolchain)?;

    let tests = || {
        let mut cargo = toolchain.cargo("test", MINGW);
        cargo.args(["--tests", "--no-fail-fast"]);
        cargo
    };
    shell::run(tests().arg("--no-run"))?;
    let (folder, products) = (toolchain::folder(), bundle::cross(&toolchain::folder(), MINGW)?);
    let wine = Wine::start(&folder.join("wine"))?;
    let mut tests = tests();
    wine.surround(&mut tests).env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    // The window's test leaves a picture there.
    tests
        .env("HARMOSCOPE_SCREENSHOT", folder.join("windows-editor.png"))
        .env("NICE_LOG", folder.join("plugin.log"));
    shell::run(tests.env("HARMOSCOPE_CLAP", &products.clap))?;

    trial::same_labels(&wine, &products.program, &folder.join("labels"))?;
    package::gather(&products, Some(MINGW), &folder.join("harmoscope-windows"))?;
    trial::install_and_remove(&wine, &package::windows::installer(&folder.join("harmoscope-windows"))?)?;
    println!("The Windows build, its installer and windows-editor.png are in {}", folder.display());
    Ok(())
}
