//! A Rust that knows the other systems: rustup's if it can fetch them, and otherwise conda-forge's.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::{shell, system};

/// The only Windows target that links on Linux, and those of the releases.
pub const MINGW: &str = "x86_64-pc-windows-gnu";
pub const MSVC: &str = "x86_64-pc-windows-msvc";
pub const APPLE_SILICON: &str = "aarch64-apple-darwin";

const CONDA_VERSION: &str = "1.96";

/// Cargo's output folder for the other systems.
pub fn folder() -> PathBuf {
    shell::target().join("cross")
}

pub enum Toolchain {
    Rustup,
    /// It has no standard library for [`MINGW`], so that is built from source.
    Conda(PathBuf),
}

impl Toolchain {
    pub fn find() -> Result<Self> {
        let (prefix, mut rustup) = (folder().join("toolchain"), Command::new("rustup"));
        let startup = prefix.join("lib/rustlib").join(MINGW).join("lib");
        if startup.join("rsend.o").exists() {
            return Ok(Self::Conda(prefix));
        }
        rustup.args(["target", "add", MINGW, MSVC, APPLE_SILICON]).stderr(Stdio::null());
        if rustup.status().is_ok_and(|status| status.success()) {
            return Ok(Self::Rustup);
        }
        ensure!(
            system::exists("micromamba"),
            "rustup could not add {MINGW}, {MSVC} and {APPLE_SILICON}, and micromamba is not installed"
        );
        let packages =
            ["rust", "rust-src", &format!("rust-std-{MSVC}"), &format!("rust-std-{APPLE_SILICON}")]
                .map(|name| format!("{name}={CONDA_VERSION}"));
        let options =
            ["create", "--yes", "--quiet", "--override-channels", "--channel", "conda-forge", "--prefix"];
        shell::run(Command::new("micromamba").args(options).arg(&prefix).args(packages))?;
        std::fs::create_dir_all(&startup)?;
        for name in ["rsbegin", "rsend"] {
            let mut rustc = Command::new(prefix.join("bin/rustc"));
            rustc.args(["--target", MINGW, "--emit=obj", "-o"]).arg(startup.join(format!("{name}.o")));
            shell::run(
                rustc
                    .arg(prefix.join(format!("lib/rustlib/src/rust/library/rtstartup/{name}.rs")))
                    .env("RUSTC_BOOTSTRAP", "1"),
            )?;
        }
        Ok(Self::Conda(prefix))
    }

    pub fn cargo(&self, task: &str, target: &str) -> Command {
        let mut cargo = match self {
            Self::Rustup => shell::cargo(),
            Self::Conda(prefix) => conda_cargo(&prefix.join("bin")),
        };
        cargo.args([task, "--locked", "--target", target]).env("CARGO_TARGET_DIR", folder());
        cargo.args((matches!(self, Self::Conda(_)) && target == MINGW).then_some("-Zbuild-std"));
        cargo
    }
}

fn conda_cargo(bin: &Path) -> Command {
    let (mut cargo, path) = (Command::new(bin.join("cargo")), env::var_os("PATH").unwrap_or_default());
    // Cargo looks for clippy in its own home first, unless the path says where that comes.
    let home = env::var_os("CARGO_HOME").map(|home| Path::new(&home).join("bin"));
    let paths = [bin.to_owned()].into_iter().chain(env::split_paths(&path)).chain(home);
    cargo
        .env("PATH", env::join_paths(paths).unwrap_or_default())
        .env_remove("CARGO")
        .env_remove("LD_LIBRARY_PATH");
    cargo
        .env("RUSTC", bin.join("rustc"))
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER", "cc");
    cargo
}
