//! Wine, with a Windows folder and a virtual screen of its own.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};

use crate::shell;

pub struct Wine {
    prefix: PathBuf,
    screen: Child,
    display: String,
}

impl Wine {
    pub fn start(prefix: &Path) -> Result<Self> {
        let options = ["-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp", "-noreset"];
        let screen =
            Command::new("Xvfb").args(options).stdout(Stdio::piped()).spawn().context("cannot start Xvfb")?;
        let mut wine = Self { prefix: prefix.to_owned(), screen, display: ":".to_owned() };
        BufReader::new(wine.screen.stdout.take().context("Xvfb has no output")?)
            .read_line(&mut wine.display)?;
        shell::run(wine.command("wineboot").stderr(Stdio::null()))?;

        let random = wine.drive().join("windows/system32/bcryptprimitives.dll");
        if !random.exists() {
            let source = shell::root().join("xtask/src/cross/random.c");
            shell::run(
                Command::new("x86_64-w64-mingw32-gcc")
                    .arg("-shared")
                    .arg(source)
                    .arg("-ladvapi32")
                    .arg("-o")
                    .arg(random),
            )?;
        }
        Ok(wine)
    }

    /// `C:`.
    pub fn drive(&self) -> PathBuf {
        self.prefix.join("drive_c")
    }

    /// Sets a command up so that any Wine that it starts is this one.
    pub fn surround<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("WINEPREFIX", &self.prefix).env("DISPLAY", self.display.trim()).env("LC_ALL", "C.UTF-8");
        // No offer to download .NET or a browser, no entries in the user's own menus, and no dialog after a crash.
        command
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=")
            .env("WINEDEBUG", "-all")
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new("wine");
        self.surround(&mut command).arg(program.as_ref());
        command
    }

    /// Returns when every Windows program has ended.
    pub fn wait(&self) -> Result<()> {
        shell::run(self.surround(&mut Command::new("wineserver")).arg("--wait"))
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        // Either may have ended already.
        let _ = self.surround(&mut Command::new("wineserver")).arg("--kill").status();
        let _ = self.screen.kill().and_then(|()| self.screen.wait());
    }
}
