//! Whatever channels a host asks for or passes, in either format, the sound passes and the host lives.

use std::ptr;

use fastrand::Rng;

use crate::raw::{Block, Format, Port, for_both_formats};
use crate::rig::music::{A_MINOR, sound};
use crate::rig::{RATE_HZ, saved};

for_both_formats!(
    each_usual_layout_is_taken_and_passes_every_bit,
    a_layout_that_would_lose_sound_is_declined,
    more_or_fewer_channels_than_agreed_pass,
    missing_buffers_count_as_silence,
    a_chord_is_heard_on_any_one_channel,
    a_sidechain_is_heard_though_an_output_shares_its_memory,
    the_instrument_silences_whatever_it_is_given,
);

/// Inputs and outputs: mono, stereo, mono to stereo, 5.1 and 7.1.
const MAINS: [(usize, usize); 5] = [(1, 1), (2, 2), (1, 2), (6, 6), (8, 8)];

/// Every bit pattern, including those that are not numbers.
fn noise(rng: &mut Rng, channels: usize, frames: usize) -> Vec<Vec<f32>> {
    (0..channels).map(|_| (0..frames).map(|_| f32::from_bits(rng.u32(..))).collect()).collect()
}

fn bits(channel: &[f32]) -> Vec<u32> {
    channel.iter().map(|sample| sample.to_bits()).collect()
}

/// Passes noise on these numbers of channels, and says which input each output then holds, or `None` for silence.
fn routing(
    plugin: &mut impl Format,
    [input, sidechain, output]: [usize; 3],
    frames: usize,
) -> Vec<Option<usize>> {
    let rng = &mut Rng::with_seed(1);
    let mut ports = [input, sidechain, output].map(|channels| noise(rng, channels, frames));
    let before = ports.clone();
    let [main, side, out] = ports.each_mut().map(|port| Port::new(port));
    let inputs = if sidechain == 0 { vec![main] } else { vec![main, side] };
    plugin.process(&Block { frames, inputs, outputs: vec![out], ..Block::default() });
    assert_eq!(
        bits(&ports[..2].concat().concat()),
        bits(&before[..2].concat().concat()),
        "an input was changed"
    );
    let source = |output: &Vec<f32>| {
        let source = before[0].iter().position(|input| bits(input) == bits(output));
        assert!(
            source.is_some() || bits(output) == vec![0; frames],
            "an output is neither an input nor silent"
        );
        source
    };
    ports[2].iter().map(source).collect()
}

fn each_usual_layout_is_taken_and_passes_every_bit<F: Format>() {
    for ((input, output), sidechain) in MAINS.into_iter().flat_map(|main| [0, 1, 2].map(|side| (main, side)))
    {
        let layout = [input, sidechain, output];
        let mut plugin = F::open(layout).unwrap_or_else(|| panic!("{layout:?} was declined"));
        let expected: Vec<_> = (0..output).map(|channel| Some(channel % input)).collect();
        // The last is longer than the host promised.
        for frames in [1, 512, 9000] {
            assert_eq!(routing(&mut plugin, layout, frames), expected, "{layout:?}");
        }
    }
}

fn a_layout_that_would_lose_sound_is_declined<F: Format>() {
    for layout in [[2, 2, 1], [6, 0, 2], [2, 0, 0], [0, 0, 0]] {
        assert!(F::open(layout).is_none(), "{layout:?}");
    }
}

/// Ardour 7.3 asks for mono buses on a mono track, and then passes two channels on each.
fn more_or_fewer_channels_than_agreed_pass<F: Format>() {
    for agreed in [[1, 1, 1], [2, 2, 2], [2, 0, 2], [6, 1, 6]] {
        let mut plugin = F::open(agreed).unwrap();
        let counts = [0, 1, 2, 3, 16];
        for (input, sidechain) in counts.into_iter().flat_map(|input| counts.map(|side| (input, side))) {
            for output in counts {
                let expected: Vec<_> =
                    (0..output).map(|channel| (channel < input).then_some(channel)).collect();
                assert_eq!(
                    routing(&mut plugin, [input, sidechain, output], 64),
                    expected,
                    "agreed {agreed:?}"
                );
            }
        }
    }
}

fn missing_buffers_count_as_silence<F: Format>() {
    let mut plugin = F::open([2, 2, 2]).unwrap();
    let rng = &mut Rng::with_seed(2);
    // Each port is whole, lacks its first channel, or lacks its array.
    for damage in (0..27).map(|number| [number % 3, number / 3 % 3, number / 9]) {
        let mut samples = [(); 3].map(|()| noise(rng, 2, 64));
        let mut ports = samples.each_mut().map(|port| Port::new(port));
        for (port, damage) in ports.iter_mut().zip(damage) {
            match damage {
                1 => port.channels.as_mut().unwrap()[0] = ptr::null_mut(),
                2 => port.channels = None,
                _ => {}
            }
        }
        let [main, side, out] = ports;
        plugin.process(&Block {
            frames: 64,
            inputs: vec![main, side],
            outputs: vec![out],
            ..Block::default()
        });
        for (channel, (input, output)) in samples[0].iter().zip(&samples[2]).enumerate().skip(damage[2]) {
            let expected = if channel < damage[0] { vec![0; 64] } else { bits(input) };
            assert_eq!(bits(output), expected, "{damage:?}");
        }
    }
    for frames in [0, 64] {
        plugin.process(&Block { frames, ..Block::default() });
    }
    assert_eq!(routing(&mut plugin, [2, 2, 2], 64), [Some(0), Some(1)]);
}

#[track_caller]
fn assert_heard_a_minor(plugin: impl Format) {
    let names: Vec<String> = saved::chords(&plugin.finish()).into_iter().map(|(_, name)| name).collect();
    assert_eq!(names, ["Am"]);
}

fn a_chord_is_heard_on_any_one_channel<F: Format>() {
    let chord = sound(&A_MINOR, 1.5, RATE_HZ);
    for (channels, sounding) in [(1, 0), (2, 1), (6, 2), (8, 7)] {
        let mut plugin = F::open([channels, 0, channels]).unwrap();
        let mut samples = vec![vec![0.0; chord.len()]; channels];
        samples[sounding].clone_from(&chord);
        let [inputs, outputs] = [(); 2].map(|()| vec![Port::new(&mut samples)]);
        plugin.process(&Block { frames: chord.len(), inputs, outputs, ..Block::default() });
        assert_eq!(bits(&samples[sounding]), bits(&chord));
        assert_heard_a_minor(plugin);
    }
}

/// As JUCE does it: input `n` and output `n` are one buffer, counting across the ports.
fn a_sidechain_is_heard_though_an_output_shares_its_memory<F: Format>() {
    let mut plugin = F::open([1, 1, 2]).unwrap();
    let chord = sound(&A_MINOR, 1.5, RATE_HZ);
    let mut samples = [vec![0.0; chord.len()], chord.clone()];
    let inputs = vec![Port::new(&mut samples[..1]), Port::new(&mut samples[1..])];
    plugin.process(&Block {
        frames: chord.len(),
        inputs,
        outputs: vec![Port::new(&mut samples)],
        ..Block::default()
    });
    assert!(samples[1].iter().all(|&sample| sample == 0.0), "the sidechain was sounded");
    assert_heard_a_minor(plugin);
}

fn the_instrument_silences_whatever_it_is_given<F: Format>() {
    for agreed in [1, 2] {
        let mut plugin = F::open([0, 0, agreed]).unwrap();
        for passed in [[0, 0, 1], [0, 0, 2], [2, 2, 6]] {
            assert_eq!(routing(&mut plugin, passed, 64), vec![None; passed[2]]);
        }
    }
}
