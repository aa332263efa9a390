//! The embedded weights, unpacked once for all instances.
//!
//! `training/harmoscope_training/export.py` writes them, little-endian: a count and that many review taps as
//! bytes, then for each layer its numbers of inputs and outputs as `u16`, an `f32` scale, the weights as `i16`
//! with a row for each input, and the biases as `f32`.

use super::circular::Circular;
use super::layer::{Layer, Line, WIDEST};
use std::sync::LazyLock;

macro_rules! embedded {
    ($name:literal) => {
        LazyLock::new(|| {
            let bytes = include_bytes!(concat!("../../../assets/", $name, ".weights"));
            Weights::unpack(bytes).expect(concat!("assets/", $name, ".weights is as the training exports it"))
        })
    };
}

pub(crate) static AUDIO: LazyLock<Weights> = embedded!("audio");
pub(crate) static MIDI: LazyLock<Weights> = embedded!("midi");
pub(crate) static KEY: LazyLock<Weights> = embedded!("key");

/// The layers that turn an input into features of each root.
pub(super) enum Front {
    /// The input has a row for each semitone.
    Pitches { semitone: Layer, harmonics: Layer, octaves: Layer },
    /// The input has a row for each root already.
    Roots(Layer),
}

pub(crate) struct Weights {
    /// The steps that a review reads, counted from the one reviewed. The last is the present.
    pub(super) review_taps: Vec<i8>,
    pub(super) gather: Circular,
    pub(super) memory: Layer,
    pub(super) summary: Layer,
    pub(super) compare: Circular,
    pub(super) live: Layer,
    pub(super) review_read: Layer,
    pub(super) review_compare: Circular,
    pub(super) review: Layer,
    pub(super) front: Front,
}

impl Weights {
    fn unpack(mut bytes: &[u8]) -> Option<Self> {
        let bytes = &mut bytes;
        let [taps] = take(bytes)?;
        Some(Self {
            review_taps: (0..taps).map(|_| take(bytes).map(i8::from_le_bytes)).collect::<Option<_>>()?,
            gather: Circular::new(&layer(bytes)?),
            memory: layer(bytes)?,
            summary: layer(bytes)?,
            compare: Circular::new(&layer(bytes)?),
            live: layer(bytes)?,
            review_read: layer(bytes)?,
            review_compare: Circular::new(&layer(bytes)?),
            review: layer(bytes)?,
            front: match layer(bytes)? {
                only if bytes.is_empty() => Front::Roots(only),
                semitone => Front::Pitches { semitone, harmonics: layer(bytes)?, octaves: layer(bytes)? },
            },
        })
    }
}

pub(crate) fn layer(bytes: &mut &[u8]) -> Option<Layer> {
    let inputs = usize::from(u16::from_le_bytes(take(bytes)?));
    let used = usize::from(u16::from_le_bytes(take(bytes)?));
    let scale = f32::from_le_bytes(take(bytes)?);
    let mut panels = vec![vec![Line::default(); 1 + inputs]; used.div_ceil(WIDEST)];
    for (input, output) in (0..inputs).flat_map(|input| (0..used).map(move |output| (input, output))) {
        panels[output / WIDEST][1 + input].0[output % WIDEST] =
            scale * f32::from(i16::from_le_bytes(take(bytes)?));
    }
    for output in 0..used {
        panels[output / WIDEST][0].0[output % WIDEST] = f32::from_le_bytes(take(bytes)?);
    }
    Some(Layer { outputs: panels.len() * WIDEST, panels })
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}
