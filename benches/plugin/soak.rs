//! Plays 24 hours of music as fast as it will go, and checks that memory stays flat and timing does not drift.

use crate::rig::music::{self, PROGRESSION, harmony};
use crate::rig::{EFFECT, Instance, Player, saved, usage};

const HOURS: usize = 24;
/// Not a multiple of the rate that the engine analyses at, so that rounding could build up.
const RATE_HZ: f64 = 44_100.0;
const BAR_SECONDS: f64 = 2.0;
const BARS_AN_HOUR: usize = 1800;
/// The history has reached its limit by then.
const FULL_HOUR: usize = 6;
const MOST_GROWTH_BYTES: f64 = 250_000.0;
const MOST_DRIFT_SECONDS: f64 = 0.005;

pub fn run() {
    let song = music::song(RATE_HZ);
    let mut plugin = Instance::new(EFFECT);
    plugin.set("MIDI Out", "Chords");
    let baseline_bytes = usage::heap_bytes();
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(0.0);

    println!(
        "| Hour | Heap, MB | State, kB | Live lag, ms | History's offset from the bar, ms |\n|---|---|---|---|---|"
    );
    let mut hours = Vec::new();
    for hour in 1..=HOURS {
        (0..BARS_AN_HOUR / PROGRESSION.len()).for_each(|_| player.play_into(0, &song, 1000));
        let lag = mean_lag_seconds(&player);
        // The host's own record must not count as the plugin's memory. The chord now sounding is kept.
        player.sent = player.sent.split_off(player.sent.len() - 16);
        let (state_bytes, offset) = {
            let state = plugin.save();
            (state.len(), mean_offset_seconds(&state, hour))
        };
        let heap_bytes = usage::heap_bytes() - baseline_bytes;
        let (megabytes, kilobytes) = (heap_bytes / 1e6, state_bytes / 1000);
        println!("| {hour} | {megabytes:.2} | {kilobytes} | {:.1} | {:.1} |", lag * 1e3, offset * 1e3);
        hours.push((heap_bytes, lag, offset));
    }
    for (index, &(heap_bytes, lag, offset)) in hours.iter().enumerate() {
        assert!(heap_bytes < hours[FULL_HOUR - 1].0 + MOST_GROWTH_BYTES, "memory grew in hour {}", index + 1);
        let drift = (lag - hours[0].1).abs().max((offset - hours[0].2).abs());
        assert!(drift < MOST_DRIFT_SECONDS, "timing had drifted by {drift} s in hour {}", index + 1);
    }
}

/// How long after each bar line of the past hour the plugin first played that bar's chord.
fn mean_lag_seconds(player: &Player) -> f64 {
    let bar_frames = (BAR_SECONDS * RATE_HZ) as u64;
    let first_bar = player.frame / bar_frames - BARS_AN_HOUR as u64;
    let mut arrivals = player.voicings();
    arrivals.retain(|(frame, keys)| {
        let bar = frame / bar_frames;
        bar >= first_bar && harmony(keys) == harmony(&PROGRESSION[bar as usize % PROGRESSION.len()])
    });
    arrivals.dedup_by_key(|(frame, _)| *frame / bar_frames);
    assert_eq!(arrivals.len(), BARS_AN_HOUR, "a bar's chord was never played");
    arrivals.iter().map(|(frame, _)| (frame % bar_frames) as f64 / RATE_HZ).sum::<f64>() / BARS_AN_HOUR as f64
}

/// How far from their bar lines the history has put the chords of an hour.
fn mean_offset_seconds(state: &[u8], hour: usize) -> f64 {
    let from_seconds = (hour - 1) as f64 * 3600.0 - BAR_SECONDS / 2.0;
    let starts =
        saved::chords(state).into_iter().map(|(seconds, _)| seconds).filter(|&start| start > from_seconds);
    let offsets: Vec<f64> = starts.map(|start| start - (start / BAR_SECONDS).round() * BAR_SECONDS).collect();
    assert!(offsets.len() >= BARS_AN_HOUR, "the history has only {} chords in hour {hour}", offsets.len());
    offsets.iter().sum::<f64>() / offsets.len() as f64
}
