//! Loads the built CLAP plugin as a host would. A debug build of it aborts if its audio thread allocates.

mod audio;
mod bypass;
mod channels;
#[cfg(all(target_os = "linux", debug_assertions))]
mod faults;
#[cfg(target_os = "linux")]
mod isolation;
#[cfg(target_os = "linux")]
mod lifetime;
mod midi;
#[cfg(target_os = "linux")]
mod neighbours;
#[cfg(target_os = "linux")]
mod painting;
mod parameters;
mod raw;
mod recognition;
mod released;
mod rig;
mod rules;
mod slices;
mod state;
mod timeline;
#[cfg(target_os = "linux")]
mod unloading;
#[cfg(windows)]
mod win32;
#[cfg(target_os = "linux")]
mod window;
#[cfg(target_os = "linux")]
mod x11;

use rig::music::harmony;

/// Checks that a synth behind the plugin is playing the chord that `keys` make.
#[track_caller]
fn assert_plays(player: &rig::Player, keys: &[u8]) {
    assert_eq!(harmony(&player.sounding()), harmony(keys), "{:?} is not {keys:?}", player.sounding());
}
