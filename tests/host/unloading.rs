//! A file dialog may outlive its window, its plugin and the host's hold on the library.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use crate::rig::{self, Instance, KEYS, RATE_HZ};
use crate::x11::{Frame, Screen, wait_until};
use crate::{isolation, timeline};

/// In a window of the default size.
const EXPORT_BUTTON: (i16, i16) = (990, 513);
const A_FORMAT: (i16, i16) = (920, 470);
/// Stands in for the dialog, and chooses a file when it is told to.
const ZENITY: &str = r#"#!/bin/sh
touch "$HOME/asked"
for _ in $(seq 600); do [ -e "$HOME/answered" ] && exec echo "$HOME/chords"; sleep 0.1; done
"#;

#[test]
fn a_dialog_that_is_answered_after_unloading_still_saves() {
    let prepare = |test: &mut Command| {
        let home = tempfile::tempdir().unwrap();
        let (folder, zenity) = (home.path().display(), home.path().join("zenity"));
        fs::write(&zenity, ZENITY).unwrap();
        fs::set_permissions(&zenity, Permissions::from_mode(0o755)).unwrap();
        test.env("HOME", home.path()).env("PATH", format!("{folder}:{}", env::var("PATH").unwrap()));
        test.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={folder}/no-bus"));
        (Screen::start(test, &[]), home)
    };
    isolation::run(prepare, || {
        let home = PathBuf::from(env::var_os("HOME").unwrap());
        // On a thread that ends, since the C library keeps a plugin loaded for as long as it has thread-locals.
        let host = || {
            let (mut plugin, frame) = (Instance::of(&rig::load(), KEYS), Frame::new());
            let mut player = plugin.activate(RATE_HZ);
            timeline::play_bars(&mut player, 0, 2);
            plugin.deactivate(player);
            let gui = frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            wait_until(|| {
                for (x, y) in [EXPORT_BUTTON, A_FORMAT] {
                    frame.click(x, y);
                    thread::sleep(Duration::from_secs(1));
                }
                home.join("asked").exists()
            });
            gui.destroy(&plugin.handle());
        };
        thread::scope(|scope| scope.spawn(host).join().unwrap());
        fs::write(home.join("answered"), "").unwrap();
        wait_until(|| home.join("chords").exists());
    });
}
