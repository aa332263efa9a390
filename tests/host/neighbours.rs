//! Instances find one another, also across two copies of the library, as when a host has loaded both formats.

use clack_host::prelude::PluginEntry;

use crate::isolation;
use crate::rig::{self, Instance, KEYS, Player, RATE_HZ, saved};
use crate::timeline::play_bars;
use crate::x11::{Frame, Screen, wait_until};

/// In a window of the default size.
const MIX_BUTTON: (i16, i16) = (810, 20);

fn second_copy() -> PluginEntry {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Harmoscope.so");
    std::fs::copy(rig::library(), &path).unwrap();
    // SAFETY: the file is our own plugin.
    unsafe { PluginEntry::load(&path) }.unwrap()
}

/// An instance that has played C, Am, F and G, and whose host has stopped.
fn track(entry: &PluginEntry, settings: &[(&str, &str)]) -> (Instance, Player) {
    let mut plugin = Instance::of(entry, KEYS);
    settings.iter().for_each(|(name, value)| plugin.set(name, value));
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(0.0);
    play_bars(&mut player, 0, 4);
    (plugin, player)
}

/// The picture once it has stopped changing.
fn settled(frame: &Frame) -> Vec<u8> {
    let mut last = Vec::new();
    wait_until(|| {
        std::thread::sleep(std::time::Duration::from_millis(700));
        std::mem::replace(&mut last, frame.picture_of(0, 50, 1040, 150)) == last && frame.is_drawn()
    });
    last
}

#[test]
fn a_follower_shows_the_leaders_key_while_it_is_there_and_records_its_own() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (other_format, frame) = (second_copy(), Frame::new());
            let (mut follower, _player) = track(&rig::ENTRY, &[("Key Source", "Follow")]);
            let gui = frame.open(&mut follower);
            let (alone, heard) = (settled(&frame), saved::history(&follower.save()).to_bytes());

            let (mut leader, player) = track(&other_format, &[("Key Source", "Lead"), ("Key", "G major")]);
            wait_until(|| settled(&frame) != alone);
            assert_eq!(saved::history(&follower.save()).to_bytes(), heard);
            leader.deactivate(player);
            drop(leader);
            wait_until(|| settled(&frame) == alone);
            gui.destroy(&follower.handle());
        },
    );
}

#[test]
fn the_mix_gains_and_loses_a_row_as_an_instance_comes_and_goes() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (frame, (mut own, _player)) = (Frame::new(), track(&rig::ENTRY, &[]));
            let gui = frame.open(&mut own);
            let overview = settled(&frame);
            frame.click(MIX_BUTTON.0, MIX_BUTTON.1);
            wait_until(|| settled(&frame) != overview);
            let alone = settled(&frame);

            for entry in [rig::ENTRY.clone(), second_copy()] {
                let (mut other, player) = track(&entry, &[]);
                wait_until(|| settled(&frame) != alone);
                other.deactivate(player);
                drop((other, entry));
                wait_until(|| settled(&frame) == alone);
            }
            gui.destroy(&own.handle());
        },
    );
}
