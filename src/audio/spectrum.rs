//! The amplitude spectrum of the latest samples, through a window that leans toward the present.
//!
//! All instances share the plans and windows, and work on the stack, which stays in the cache from one to the next.

use super::bands::FilterBank;
use super::{Bands, RATE_HZ};
use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

/// The samples that the longest window reads.
pub(super) const LONGEST: usize = 4096;
const MOST_BINS: usize = LONGEST / 2 + 1;

/// The amplitude in each bin, where a full-scale sine reads 1.
pub(super) type Amplitudes = [f32; MOST_BINS];

/// What sets a spectrum's resolution and delay.
pub(super) struct Shape {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
}

/// 372 ms, which tells semitones apart down to the low E of a bass.
pub(super) static LONG: LazyLock<Shape> = LazyLock::new(|| Shape::new(LONGEST, LONGEST, 1024));
/// 116 ms, which shows a new note 23 ms after it starts.
pub(super) static SHORT: LazyLock<Shape> = LazyLock::new(|| Shape::new(2048, 1280, 256));

/// The bands are laid out again once the tuning has moved this far from theirs.
const RETUNE_CENTS: f32 = 2.0;

impl Shape {
    /// The window is two halves of Hann windows, a slow rise and a quick fall, scaled to sum to 2.
    fn new(fft_length: usize, window_length: usize, fall_length: usize) -> Self {
        let half = |length: usize| {
            (0..length).map(move |i| (PI / 2.0 * (i as f64 + 0.5) / length as f64).sin().powi(2))
        };
        let weights = half(window_length - fall_length).chain(half(fall_length).rev());
        Self {
            fft: RealFftPlanner::new().plan_fft_forward(fft_length),
            window: weights.map(|weight| (weight * 4.0 / window_length as f64) as f32).collect(),
        }
    }

    fn bin_hz(&self) -> f32 {
        RATE_HZ as f32 / self.fft.len() as f32
    }
}

pub(super) struct Spectrum {
    shape: &'static Shape,
    bank: FilterBank,
}

impl Spectrum {
    pub(super) fn new(shape: &'static Shape) -> Self {
        Self { shape, bank: FilterBank::new(shape.bin_hz()) }
    }

    pub(super) fn transform(&self, samples: &[f32], amplitudes: &mut Amplitudes) {
        let Shape { fft, window } = self.shape;
        let (mut windowed, mut bins, mut scratch) =
            ([0.0; LONGEST], [Complex::ZERO; MOST_BINS], [Complex::ZERO; MOST_BINS]);
        let latest = &samples[samples.len().saturating_sub(window.len())..];
        for ((windowed, sample), weight) in windowed.iter_mut().zip(latest).zip(window) {
            *windowed = sample * weight;
        }
        let bins = &mut bins[..fft.complex_len()];
        // This fails only if the scratch is too short, which the tests would show on that kind of processor.
        if fft.process_with_scratch(&mut windowed[..fft.len()], bins, &mut scratch).is_ok() {
            amplitudes.iter_mut().zip(bins).for_each(|(amplitude, bin)| *amplitude = bin.norm_sqr().sqrt());
        }
    }

    pub(super) fn bin_hz(&self) -> f32 {
        self.shape.bin_hz()
    }

    pub(super) fn retune(&mut self, cents: f32) {
        self.bank.retune(cents);
    }

    /// Gathers the bins into bands that are close to a tuning.
    pub(super) fn bands(&mut self, amplitudes: &Amplitudes, cents: f32, bands: &mut Bands) {
        if (cents - self.bank.cents()).abs() > RETUNE_CENTS {
            self.retune(cents);
        }
        self.bank.apply(&amplitudes[..self.shape.fft.complex_len()], bands);
    }
}
