//! Whatever a host does with the audio ports, the sound is unchanged and recognition goes on.

use clack_extensions::latency::PluginLatency;
use clack_host::process::ProcessStatus;
use fastrand::Rng;

use crate::assert_plays;
use crate::rig::music::{A_MINOR, C_MAJOR, F_MAJOR, PROGRESSION, sound};
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, chord_player};

const LAYOUTS: [(&str, &[usize]); 4] =
    [("Mono", &[1]), ("Stereo with sidechain", &[2, 2]), ("Stereo", &[2]), ("Mono with sidechain", &[1, 1])];

#[track_caller]
fn process_unchanged(player: &mut Player, frames: usize) {
    let bits = |port: &[Vec<f32>]| -> Vec<u32> {
        port.iter().flat_map(|channel| &channel[..frames]).map(|sample| sample.to_bits()).collect()
    };
    let before = bits(&player.inputs[0]);
    player.process(frames);
    assert!(bits(&player.outputs) == before, "a block of {frames} frames was changed");
}

fn random_block_size(rng: &mut Rng) -> usize {
    let longest = 1 << rng.u32(0..=16);
    rng.usize(0..=longest)
}

#[test]
fn every_bit_pattern_passes_in_blocks_of_any_size_with_no_latency() {
    let mut rng = Rng::with_seed(1);
    let mut plugin = Instance::new(EFFECT);
    for (layout, ports) in LAYOUTS {
        plugin.select_layout(layout);
        assert_eq!(plugin.ports(true), ports);
        let mut player = plugin.try_activate(RATE_HZ, 65_536).unwrap();
        assert_eq!(plugin.extension::<PluginLatency>().get(&plugin.handle()), 0);
        let sizes: Vec<usize> = (0..40).map(|_| random_block_size(&mut rng)).collect();
        for frames in [0, 65_536, 1].into_iter().chain(sizes) {
            for channel in player.inputs.iter_mut().flatten() {
                channel[..frames].fill_with(|| f32::from_bits(rng.u32(..)));
            }
            process_unchanged(&mut player, frames);
        }
        plugin.deactivate(player);
    }
}

#[test]
fn one_instance_follows_changes_of_rate_layout_and_block_size() {
    let mut rng = Rng::with_seed(2);
    let mut plugin = Instance::new(EFFECT);
    plugin.set("MIDI Out", "Chords");
    let rates = [44_100.0, 8000.0, 384_000.0, 22_050.0, 96_000.0, 47_999.5];
    for (turn, rate_hz) in rates.into_iter().enumerate() {
        let keys = PROGRESSION[turn % 4];
        plugin.select_layout(LAYOUTS[turn % 4].0);
        let mut player = plugin.try_activate(rate_hz, 65_536).unwrap();
        let mut rest = &sound(&keys, 2.0, rate_hz)[..];
        while !rest.is_empty() {
            let block = rest.split_off(..random_block_size(&mut rng).min(rest.len())).unwrap();
            player.inputs[0].iter_mut().for_each(|channel| channel[..block.len()].copy_from_slice(block));
            process_unchanged(&mut player, block.len());
        }
        assert_plays(&player, &keys);
        plugin.deactivate(player);
    }
}

#[test]
fn a_rate_that_cannot_be_analysed_still_passes_sound_and_notes() {
    let mut plugin = Instance::new(EFFECT);
    for rate_hz in [1000.0, 1_536_000.0] {
        let mut player = plugin.activate(rate_hz);
        player.inputs[0][0].fill(0.25);
        player.press(&C_MAJOR);
        process_unchanged(&mut player, 512);
        assert_eq!(player.sounding(), C_MAJOR);
        plugin.deactivate(player);
    }
}

#[test]
fn a_sidechain_may_lose_its_channels_between_blocks() {
    let (_plugin, mut player) = chord_player();
    for keys in [C_MAJOR, A_MINOR] {
        player.process(16);
        player.inputs[1].pop();
        player.play(&sound(&keys, 1.5, RATE_HZ));
        assert_plays(&player, &keys);
    }
}

#[test]
fn recognition_recovers_within_two_seconds_of_samples_that_are_not_sound() {
    let loud: Vec<f32> = sound(&A_MINOR, 1.0, RATE_HZ).iter().map(|sample| sample * 3000.0).collect();
    let alternating = |value: f32| [value, value, -value].repeat(16_000);
    let poisons = [f32::NAN, f32::INFINITY, f32::MAX, 1e-41].map(alternating).into_iter().chain([loud]);
    for (poison, port) in poisons.flat_map(|poison| [(poison.clone(), 0), (poison, 1)]) {
        let (_plugin, mut player) = chord_player();
        player.play(&sound(&C_MAJOR, 1.0, RATE_HZ));
        player.play_into(port, &poison, 512);
        player.play(&sound(&F_MAJOR, 2.0, RATE_HZ));
        assert_plays(&player, &F_MAJOR);
    }
}

#[test]
fn listening_resumes_after_a_reset_a_sleep_and_a_bypass() {
    // To bypass a plugin that has no such parameter, a host stops calling it while the song moves on.
    let interruptions: [fn(&mut Player); 3] = [
        |player| player.processor.reset(),
        |player| _ = player.processor.ensure_processing_stopped(),
        |player| player.song_seconds = player.song_seconds.map(|seconds| seconds + 30.0),
    ];
    let (_plugin, mut player) = chord_player();
    player.song_seconds = Some(0.0);
    player.play(&sound(&C_MAJOR, 1.5, RATE_HZ));
    for (interrupt, keys) in interruptions.into_iter().zip(&PROGRESSION[1..]) {
        interrupt(&mut player);
        player.play(&sound(keys, 1.5, RATE_HZ));
        assert_plays(&player, keys);
    }
}

#[test]
fn silent_outputs_do_not_invite_sleep_while_keys_are_down() {
    let (_plugin, mut player) = chord_player();
    player.press(&C_MAJOR);
    assert_eq!(player.process(4096), ProcessStatus::Continue);
}
