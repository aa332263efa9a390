//! What the beat network reads: the spectrum's rises and the harmony's changes, tick by tick.

use std::ops::Range;

use super::flux::{Flux, REGISTERS, Registers};
use super::novelty::{Harmonies, LONGEST_REACH, Novelty};
use crate::engine::Readout;

/// One tick's input to the network.
pub type BeatFeatures = [f32; size_of::<(Registers, Novelty)>() / size_of::<f32>()];

pub(super) struct Evidence {
    flux: Flux,
    harmonies: Harmonies,
    registers: Vec<Registers>,
    /// How many earlier ticks have been forgotten.
    first: usize,
}

impl Evidence {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self {
            flux: Flux::new(sample_rate_hz),
            harmonies: Harmonies::default(),
            registers: Vec::new(),
            first: 0,
        }
    }

    pub fn push(&mut self, channels: &[&[f32]]) {
        self.flux.push(channels, &mut self.registers);
    }

    pub fn hear(&mut self, readout: &Readout, seconds: f64) {
        self.harmonies.push(readout, seconds);
    }

    pub fn finish(&mut self) {
        self.flux.finish(&mut self.registers);
    }

    /// The ticks that are kept.
    pub fn ticks(&self) -> Range<usize> {
        self.first..self.first + self.registers.len()
    }

    pub fn features(&self) -> Vec<BeatFeatures> {
        let join = |(registers, novelty): (&Registers, Novelty)| {
            let mut features = [0.0; _];
            let (spectral, harmonic) = features.split_at_mut(2 * REGISTERS);
            spectral.copy_from_slice(registers);
            harmonic.copy_from_slice(&novelty);
            features
        };
        self.registers.iter().zip(self.harmonies.novelty(self.ticks())).map(join).collect()
    }

    pub fn forget_before(&mut self, tick: usize) {
        self.registers.drain(..tick - self.first);
        self.first = tick;
        self.harmonies.forget_before(tick.saturating_sub(LONGEST_REACH));
    }
}

/// Fills in the features of a mono signal, for training.
#[cfg(feature = "internals")]
pub fn beat_features(samples: &[f32], rate_hz: f64, features: &mut [BeatFeatures]) {
    let Ok(mut engine) = crate::engine::Engine::new(rate_hz as f32) else { return };
    let mut evidence = Evidence::new(rate_hz);
    engine.process(&[samples], &[], samples.len(), |_, readout| evidence.hear(readout, readout.seconds));
    evidence.push(&[samples]);
    evidence.finish();
    features.iter_mut().zip(evidence.features()).for_each(|(slot, tick)| *slot = tick);
}
