//! Uses the Windows program and its installer as a user would.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::wine::Wine;
use crate::shell;

const SONG: &str = "Песня 歌 é";
/// Under `C:`.
const INSTALLED: [&str; 6] = [
    "Program Files/Harmoscope/Harmoscope.exe",
    "Program Files/Harmoscope/bin/harmoscope.exe",
    "Program Files/Harmoscope/THIRD-PARTY-LICENSES.txt",
    "Program Files/Common Files/CLAP/Harmoscope.clap",
    "Program Files/Common Files/VST3/Harmoscope.vst3",
    "ProgramData/Microsoft/Windows/Start Menu/Programs/Harmoscope.lnk",
];

/// Both programs must write the same lab files for a song whose name is in three scripts.
pub fn same_labels(wine: &Wine, program: &Path, folder: &Path) -> Result<()> {
    shell::clear(folder)?;
    shell::write(&folder.join(format!("{SONG}.wav")), song())?;
    shell::run(shell::cargo().args(["build", "--locked", "--bin", "harmoscope"]))?;
    let native = Command::new(shell::target().join("debug/harmoscope"));
    for (mut command, out) in [(native, "λίνουξ"), (wine.command(program), "ウィンドウズ")] {
        shell::run(
            command
                .args(["analyze", &format!("{SONG}.wav"), "--format", "lab", "--out", out])
                .current_dir(folder),
        )?;
    }
    for suffix in ["chords.lab", "keys.lab", "numerals.lab", "beats.tsv"] {
        let read =
            |out: &str| fs::read_to_string(folder.join(out).join(format!("{SONG}.{suffix}"))).context(suffix);
        let (linux, windows) = (read("λίνουξ")?, read("ウィンドウズ")?);
        ensure!(
            !linux.is_empty() && linux == windows,
            "{suffix} on Linux is\n{linux}and under Wine\n{windows}"
        );
    }
    Ok(())
}

/// A WAV file of Am F C G, twice, struck on each beat at 120.
fn song() -> Vec<u8> {
    const RATE_HZ: u32 = 22_050;
    let sample = |frame: u32| {
        let seconds = f64::from(frame) / f64::from(RATE_HZ);
        let keys = [[45, 57, 60, 64], [41, 57, 60, 65], [48, 55, 60, 64], [43, 55, 59, 62]]
            [(seconds / 2.0) as usize % 4];
        let partial = |key: i32, n: f64| {
            (std::f64::consts::TAU * n * 440.0 * (f64::from(key - 69) / 12.0).exp2() * seconds).sin() / n
        };
        let sum: f64 = keys.iter().flat_map(|&key| [1.0, 2.0, 3.0, 4.0].map(|n| partial(key, n))).sum();
        ((3000.0 * sum * (-4.0 * (seconds % 0.5)).exp()) as i16).to_le_bytes()
    };
    let data: Vec<u8> = (0..16 * RATE_HZ).flat_map(sample).collect();
    let numbers =
        |numbers: &[u32]| numbers.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<u8>>();
    let (size, format) = (data.len() as u32, numbers(&[16, 0x1_0001, RATE_HZ, 2 * RATE_HZ, 0x10_0002]));
    [&b"RIFF"[..], &numbers(&[36 + size]), b"WAVEfmt ", &format, b"data", &numbers(&[size]), &data].concat()
}

pub fn install_and_remove(wine: &Wine, installer: &Path) -> Result<()> {
    let present =
        || INSTALLED.into_iter().filter(|path| wine.drive().join(path).exists()).collect::<Vec<_>>();
    shell::run(wine.command(installer).arg("/S"))?;
    ensure!(present() == INSTALLED, "the installer left only {:?}", present());
    let named =
        shell::output(wine.command(wine.drive().join(INSTALLED[1])).args(["chord", "C", "E", "G", "Bb"]))?;
    ensure!(named.contains("C7"), "the installed program said {named:?}");

    // The uninstaller goes on as a copy of itself.
    shell::run(wine.command(wine.drive().join("Program Files/Harmoscope/Uninstall.exe")).arg("/S"))?;
    wine.wait()?;
    let is_gone = present().is_empty() && !wine.drive().join("Program Files/Harmoscope").exists();
    ensure!(is_gone, "the uninstaller left its folder, or {:?}", present());
    Ok(())
}
