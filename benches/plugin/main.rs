//! Measurements through the built plugin. `cargo xtask bench`, `soak` and `score` run them.

#[cfg(target_os = "linux")]
mod clock;
#[cfg(target_os = "linux")]
mod cost;
mod parity;
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/host/rig/mod.rs"]
mod rig;
#[cfg(target_os = "linux")]
mod soak;

use std::path::{Path, PathBuf};
use std::process::Command;

use harmoscope::formats::AudioFile;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["parity", folder] => parity::check(Path::new(folder)),
        #[cfg(target_os = "linux")]
        ["cost", folder, python] => cost::report(Path::new(folder), Path::new(python)),
        #[cfg(target_os = "linux")]
        ["soak"] => soak::run(),
        _ => eprintln!("Run `cargo xtask bench` or `cargo xtask soak`. Both need Linux's accounting."),
    }
}

/// The command line of the same build as the plugin.
fn program() -> Command {
    Command::new(
        std::env::var_os("HARMOSCOPE_PROGRAM").expect("HARMOSCOPE_PROGRAM, which `cargo xtask` sets"),
    )
}

/// The audio files in a folder, in order of name.
fn recordings(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| AudioFile::open(path).is_ok());
    paths.sort();
    assert!(!paths.is_empty(), "{} holds no audio", folder.display());
    paths
}

/// A file's sample rate, and its channels up to a limit in time.
fn decode(path: &Path, limit_seconds: f64) -> (f64, Vec<Vec<f32>>) {
    let mut file = AudioFile::open(path).unwrap();
    let (rate_hz, mut channels) = (f64::from(file.sample_rate_hz()), vec![Vec::new(); file.channels()]);
    while (channels[0].len() as f64) < limit_seconds * rate_hz
        && let Some(block) = file.read().unwrap()
    {
        channels.iter_mut().zip(block).for_each(|(channel, samples)| channel.extend(samples));
    }
    (rate_hz, channels)
}

/// Copies the frames from `start` on into the main input, and processes them.
fn play_block(player: &mut rig::Player, channels: &[Vec<f32>], start: usize, block_frames: usize) {
    let frames = block_frames.min(channels[0].len() - start);
    for (input, channel) in player.inputs[0].iter_mut().zip(channels) {
        input[..frames].copy_from_slice(&channel[start..start + frames]);
    }
    player.process(frames);
}
