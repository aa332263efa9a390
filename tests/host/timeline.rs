//! With no window open, the history still fills, and lies on the song's bars.

use crate::rig::music::{self, PROGRESSION};
use crate::rig::{Instance, KEYS, Player, RATE_HZ, chord_player, saved};

const NAMES: [&str; 4] = ["C", "Am", "F", "G"];

/// Plays a chord a bar as MIDI, going round the progression from its chord `first`.
pub fn play_bars(player: &mut Player, first: usize, bars: usize) {
    for keys in PROGRESSION.iter().cycle().skip(first).take(bars) {
        player.press(keys);
        (0..24).for_each(|_| _ = player.process(4000));
        player.release(keys);
    }
}

#[track_caller]
fn assert_chords(plugin: &mut Instance, expected: &[(f64, &str)]) {
    let chords = saved::chords(&plugin.save());
    assert_eq!(chords.len(), expected.len(), "{:?}", &chords[..chords.len().min(16)]);
    for ((seconds, name), (expected_seconds, expected_name)) in chords.iter().zip(expected) {
        assert!(name == expected_name && (seconds - expected_seconds).abs() < 0.4, "{name} at {seconds} s");
    }
}

fn bars(start_seconds: f64, first: usize, count: usize) -> Vec<(f64, &'static str)> {
    (0..count).map(|bar| (start_seconds + 2.0 * bar as f64, NAMES[(first + bar) % 4])).collect()
}

#[test]
fn audio_lands_at_its_place_in_the_song() {
    let (mut plugin, mut player) = chord_player();
    player.song_seconds = Some(60.0);
    player.play(&music::song(RATE_HZ));
    plugin.deactivate(player);
    assert_chords(&mut plugin, &bars(60.0, 0, 4));
}

#[test]
fn a_loop_rewrites_its_own_stretch_and_a_jump_leaves_the_rest() {
    let mut plugin = Instance::new(KEYS);
    let mut player = plugin.activate(RATE_HZ);
    for (start_seconds, first) in [(40.0, 0), (8.0, 0), (8.0, 1), (8.0, 2)] {
        player.song_seconds = Some(start_seconds);
        play_bars(&mut player, first, 4);
    }
    plugin.deactivate(player);
    assert_chords(&mut plugin, &[bars(8.0, 2, 4), bars(40.0, 0, 4)].concat());
}

#[test]
fn hold_and_a_forced_key_are_not_written_into_the_history() {
    let saved_with = |choices: &[(&str, &str)]| {
        let mut plugin = Instance::new(KEYS);
        let mut player = plugin.activate(RATE_HZ);
        player.song_seconds = Some(0.0);
        play_bars(&mut player, 0, 1);
        choices.iter().for_each(|(name, value)| player.events.push(&plugin.change(0, name, value)));
        play_bars(&mut player, 1, 7);
        plugin.deactivate(player);
        assert_chords(&mut plugin, &bars(0.0, 0, 8));
        saved::history(&plugin.save()).to_bytes()
    };
    assert_eq!(saved_with(&[("Hold", "On"), ("Key", "F# minor")]), saved_with(&[]));
}

#[test]
fn a_transport_gone_wild_is_survived() {
    let (mut plugin, mut player) = chord_player();
    for seconds in [-3.0, 1e9, -1e9, 86_400.0, 0.0] {
        player.song_seconds = Some(seconds);
        play_bars(&mut player, 0, 4);
    }
    plugin.deactivate(player);
    assert!(
        saved::chords(&plugin.save())
            .iter()
            .any(|(seconds, name)| name == "F" && (seconds - 4.0).abs() < 0.4)
    );
}

/// The host does not say that it is bouncing, and fills the ring buffer about a hundred times over.
#[test]
fn an_hour_bounced_at_full_speed_loses_nothing_and_saves_small() {
    let mut plugin = Instance::new(KEYS);
    let empty_bytes = plugin.save().len();
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(0.0);
    play_bars(&mut player, 0, 1800);
    plugin.deactivate(player);
    assert_chords(&mut plugin, &bars(0.0, 0, 1800));
    let added_bytes = plugin.save().len() - empty_bytes;
    assert!(added_bytes < 200_000, "{added_bytes} bytes");
}
