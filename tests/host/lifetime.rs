//! Instances come and go without leaving anything behind.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::isolation;
use crate::rig::{EFFECT, ENTRY, Instance, KEYS, RATE_HZ, chord_player, usage};
use crate::timeline::play_bars;

/// Linux lists a thread for a moment after it has been joined.
pub fn assert_threads(expected: usize) {
    let start = Instant::now();
    while usage::threads() != expected && start.elapsed() < Duration::from_secs(5) {
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(usage::threads(), expected);
}

#[test]
fn instances_leak_no_thread_and_no_memory() {
    let live_a_life = |turn: usize| {
        let mut plugin = Instance::new([EFFECT, KEYS][turn % 2]);
        if !turn.is_multiple_of(5) {
            play_bars(&mut plugin.activate(RATE_HZ), 0, 1);
        }
        let state = plugin.save();
        assert!(plugin.load(&state));
    };
    isolation::run(
        |_| (),
        || {
            // Loading the library may start a thread for its log, which is no instance's.
            LazyLock::force(&ENTRY);
            let threads = usage::threads();
            (0..10).for_each(live_a_life);
            let before = usage::heap_bytes();
            (0..200).for_each(live_a_life);
            assert_threads(threads);
            let bytes_each = (usage::heap_bytes() - before) / 200.0;
            assert!(bytes_each < 500.0, "{bytes_each} bytes are lost with each instance");
        },
    );
}

#[test]
fn a_hundred_instances_have_the_threads_of_one() {
    isolation::run(
        |_| (),
        || {
            let _first = chord_player();
            let threads = usage::threads();
            let mut others: Vec<_> = (1..100).map(|_| chord_player()).collect();
            others.iter_mut().for_each(|(_, player)| player.wait(0.05));
            assert_threads(threads);
            others.into_iter().for_each(|(mut plugin, player)| plugin.deactivate(player));
        },
    );
}

/// Every other test relies on this. To panic is to allocate.
#[test]
#[cfg(debug_assertions)]
fn allocating_on_the_audio_thread_aborts() {
    let ending = isolation::spawn(
        |test| _ = test.env("HARMOSCOPE_FAULT", "Listening"),
        || _ = chord_player().1.process(64),
    );
    if let Some(output) = ending {
        assert!(!output.status.success());
        assert!(String::from_utf8_lossy(&output.stderr).contains("memory allocation of"));
    }
}
