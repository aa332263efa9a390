//! The parameters are those of the design, reach the engine, and bear any automation.

use clack_extensions::params::PluginParams;
use clack_host::events::event_types::{ParamModEvent, ParamValueEvent};
use clack_host::prelude::*;
use fastrand::Rng;

use crate::assert_plays;
use crate::rig::music::{self, C_MAJOR, F_MAJOR, G_MAJOR, sound};
use crate::rig::{EFFECT, Instance, KEYS, RATE_HZ, chord_player};

/// Name, ID, and values with the default first. Projects depend on all three.
const PARAMETERS: [(&str, u32, &[&str]); 12] = [
    ("Source", 1_250_977_819, &["Auto", "Audio", "MIDI", "Audio + MIDI"]),
    ("Key", 106_079, &["Auto", "C major", "F# minor", "Cb major"]),
    ("Response", 1_807_160_385, &["50%", "Fast", "Steady"]),
    ("Key Memory", 340_984_545, &["Section", "Phrase", "Song"]),
    ("Vocabulary", 1_219_842_278, &["Extended", "Sevenths", "Triads"]),
    ("Tuning", 1_284_931_253, &["Auto", "415.0 Hz", "442.5 Hz", "466.0 Hz"]),
    ("Pedal", 106_542_458, &["Follow", "Ignore"]),
    ("Channel 10", 216_672_987, &["Drums", "Notes"]),
    ("Hold", 3_208_383, &["Off", "On"]),
    ("MIDI Out", 501_713_200, &["Through", "Chords", "Bass", "Off"]),
    ("Bypass", 773_352_680, &["Off", "On"]),
    ("Key Source", 522_235_387, &["Own", "Lead", "Follow"]),
];

#[test]
fn both_plugins_have_the_same_parameters_for_good() {
    for id in [EFFECT, KEYS] {
        let mut plugin = Instance::new(id);
        let listed: Vec<_> = plugin.parameters().into_iter().map(|it| (it.name, it.id.get())).collect();
        assert_eq!(listed, PARAMETERS.map(|(name, id, _)| (name.to_owned(), id)));
        for (name, _, values) in PARAMETERS {
            assert_eq!(plugin.get(name), values[0]);
            for value in values {
                plugin.set(name, value);
                assert_eq!(plugin.get(name), *value);
            }
        }
    }
}

#[test]
fn values_may_be_typed_as_people_write_them() {
    let mut plugin = Instance::new(EFFECT);
    let cases = [
        ("Key", "B♭m", "Bb minor"),
        ("Key", "8A", "A minor"),
        ("Tuning", " 432,5", "432.5 Hz"),
        ("Source", "midi", "MIDI"),
    ];
    for (name, typed, shown) in cases {
        plugin.set(name, typed);
        assert_eq!(plugin.get(name), shown);
    }
    let (params, tuning) = (plugin.extension::<PluginParams>(), plugin.parameters()[5].id);
    for nonsense in [c"44", c"nan", c""] {
        assert_eq!(params.text_to_value(&plugin.handle(), tuning, nonsense), None);
    }
}

#[test]
fn source_picks_between_audio_and_midi() {
    for (source, keys) in [("Audio", G_MAJOR), ("MIDI", F_MAJOR)] {
        let (mut plugin, mut player) = chord_player();
        player.events.push(&plugin.change(0, "Source", source));
        player.press(&F_MAJOR);
        player.play(&sound(&G_MAJOR, 1.5, RATE_HZ));
        assert_plays(&player, &keys);
    }
}

#[test]
fn vocabulary_and_channel_10_change_what_is_named() {
    let (mut plugin, mut player) = chord_player();
    let dominant_seventh = [43, 59, 62, 65];
    dominant_seventh.into_iter().for_each(|key| player.midi(0, [0x99, key, 90]));
    player.wait(0.5);
    assert_plays(&player, &[]);
    player.events.push(&plugin.change(0, "Channel 10", "Notes"));
    dominant_seventh.into_iter().for_each(|key| player.midi(0, [0x99, key, 90]));
    player.wait(0.5);
    assert_plays(&player, &dominant_seventh);
    player.events.push(&plugin.change(0, "Vocabulary", "Triads"));
    player.wait(0.5);
    assert_plays(&player, &G_MAJOR);
}

#[test]
fn every_parameter_may_be_automated_and_modulated_at_once() {
    let mut rng = Rng::with_seed(4);
    let (mut plugin, mut player) = chord_player();
    let (parameters, before) = (plugin.parameters(), plugin.save());
    let all = Pckn::match_all();
    for (index, block) in music::song(RATE_HZ).chunks_exact(512).enumerate() {
        player.midi(0, [if index % 2 == 0 { 0x90 } else { 0x80 }, 40 + (index / 2 % 40) as u8, 80]);
        for (frame, parameter) in
            (0..512).step_by(64).flat_map(|frame| parameters.iter().map(move |it| (frame, it)))
        {
            let value =
                if rng.u8(..) == 0 { f64::NAN } else { (rng.f64() * 1.2 - 0.1) * parameter.max_value };
            player.events.push(&ParamValueEvent::new(frame, parameter.id, all, value));
            player.events.push(&ParamModEvent::new(frame, parameter.id, all, rng.f64() - 0.5));
        }
        player.play(block);
        assert_eq!(player.outputs[1][..512], *block);
    }
    parameters.iter().for_each(|it| player.events.push(&ParamModEvent::new(0, it.id, all, 0.0)));
    player.process(1);
    assert!(plugin.load(&before));
    player.play(&sound(&C_MAJOR, 3.0, RATE_HZ));
    assert_plays(&player, &C_MAJOR);
}
