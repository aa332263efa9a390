//! A saved state comes back exactly, and a bad one never takes the place of a good one.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::assert_plays;
use crate::rig::music::{C_MAJOR, sound};
use crate::rig::saved::{self, pack, unpack};
use crate::rig::{EFFECT, Instance, KEYS, RATE_HZ, chord_player};
use crate::timeline::play_bars;

/// Saved by version 0.1.0, with every parameter changed, views rearranged, a custom scale and a corrected chord. Every
/// later version must read it, so it is never made again.
pub fn fixture() -> Value {
    serde_json::from_slice(&std::fs::read("tests/fixtures/state-v1.json").unwrap()).unwrap()
}

fn loaded(state: &Value) -> Instance {
    let mut plugin = Instance::new(EFFECT);
    assert!(plugin.load(&pack(state)));
    plugin
}

fn from_the_future() -> Value {
    let mut state = fixture();
    state["fields"]["version"] = json!("2");
    state["fields"]["unheard_of"] = json!("kept");
    state["params"]["source"] = json!({ "i32": 3 });
    state
}

#[test]
fn the_first_versions_state_comes_back_exactly() {
    let mut plugin = loaded(&fixture());
    let values: Vec<String> =
        plugin.parameters().iter().map(|parameter| plugin.get(&parameter.name)).collect();
    let expected = [
        "MIDI", "C major", "25%", "Song", "Sevenths", "432.0 Hz", "Ignore", "Notes", "On", "Bass", "Off",
        "Own",
    ];
    assert_eq!(values, expected);

    let state = plugin.save();
    let history = saved::history(&state);
    let chords: Vec<_> =
        history.chords().iter().map(|span| (span.chord.to_string(), span.corrected)).collect();
    assert_eq!(
        chords,
        [("C", false), ("Am", false), ("Dm7", true), ("G", false)].map(|(c, fixed)| (c.into(), fixed))
    );
    assert_eq!(history.to_bytes(), saved::history(&pack(&fixture())).to_bytes());

    // A later version may have more to say about its views, but not less.
    let view =
        |state: Value| serde_json::from_str::<Value>(state["fields"]["view"].as_str().unwrap()).unwrap();
    let restored = view(unpack(&state));
    for (name, value) in view(fixture()).as_object().unwrap() {
        assert_eq!(restored[name], *value, "{name}");
    }
}

#[test]
fn a_state_that_the_first_release_saved_in_a_host_opens_whole() {
    let released = std::fs::read("tests/fixtures/released/clap-state.bin").unwrap();
    for id in [EFFECT, KEYS] {
        let mut plugin = Instance::new(id);
        assert!(plugin.load(&released));
        let values = ["Key Memory", "Vocabulary", "MIDI Out", "Key"].map(|name| plugin.get(name));
        assert_eq!(values, ["Song", "Sevenths", "Bass", "Auto"]);
        let state = plugin.save();
        let names: Vec<_> = saved::chords(&state).into_iter().map(|(_, name)| name).collect();
        assert_eq!(names, ["Am", "F", "G", "C", "Am", "F", "G"]);
        assert_eq!(saved::history(&state).to_bytes(), saved::history(&released).to_bytes());
    }
}

#[test]
fn what_was_played_comes_back_in_either_plugin() {
    let mut plugin = Instance::new(KEYS);
    plugin.set("Response", "31.4159%");
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(4.0);
    play_bars(&mut player, 0, 8);
    let state = plugin.save();
    assert_eq!(saved::chords(&state).len(), 8);
    assert_eq!(loaded(&unpack(&state)).save(), state);
}

#[test]
fn a_state_loads_while_the_audio_thread_runs() {
    let (mut plugin, mut player) = chord_player();
    let (fresh, done) = (plugin.save(), AtomicBool::new(false));
    thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(Relaxed) {
                player.wait(0.1);
            }
        });
        let states = [loaded(&fixture()).save(), fresh.clone()];
        let came_back = states.iter().cycle().take(40).all(|state| {
            let was_loaded = plugin.load(state);
            plugin.idle();
            was_loaded && unpack(&plugin.save())["fields"] == unpack(state)["fields"]
        });
        done.store(true, Relaxed);
        assert!(came_back);
    });
    player.play(&sound(&C_MAJOR, 2.0, RATE_HZ));
    assert_plays(&player, &C_MAJOR);
}

#[test]
fn a_damaged_state_is_refused_whole_or_loaded_whole() {
    let mut rng = Rng::with_seed(5);
    let good = pack(&fixture());
    let mut plugin = Instance::new(EFFECT);
    plugin.set("Key", "F# minor");
    let (present, intact) = (plugin.save(), loaded(&fixture()).save());
    for _ in 0..500 {
        let mut damaged = good.clone();
        let place = rng.usize(..good.len());
        match rng.u8(0..4) {
            0 => damaged.truncate(place),
            1 => _ = damaged.remove(place),
            2 => damaged[place] = rng.alphanumeric() as u8,
            _ => damaged[place] ^= 1 << rng.u8(0..8),
        }
        plugin.load(&damaged);
        // Damage to a part that is never read does no harm. A damaged version number can look like a newer one.
        let after = plugin.save();
        assert!(after == present || after == intact, "{}", String::from_utf8_lossy(&damaged));
        assert!(plugin.load(&present));
    }
}

#[test]
fn another_plugins_state_changes_nothing() {
    let mut plugin = loaded(&fixture());
    let before = plugin.save();
    plugin.load(&pack(&json!({ "version": "9", "params": { "key": { "i32": 99 } }, "fields": {} })));
    assert_eq!(plugin.save(), before);
}

#[test]
fn a_newer_state_does_not_replace_a_good_one() {
    let mut plugin = loaded(&fixture());
    let before = plugin.save();
    plugin.load(&pack(&from_the_future()));
    assert_eq!(plugin.save(), before);
}

#[test]
fn a_project_from_a_newer_version_is_saved_back_unharmed() {
    let mut plugin = loaded(&from_the_future());
    assert_eq!(plugin.get("Source"), "Auto");
    play_bars(&mut plugin.activate(RATE_HZ), 0, 2);
    assert_eq!(unpack(&plugin.save())["fields"], from_the_future()["fields"]);
}
