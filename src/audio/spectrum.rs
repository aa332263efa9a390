//! The amplitude spectrum of the latest samples, through a window that leans toward the present.

use super::bands::FilterBank;
use super::{Bands, RATE_HZ};
use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};
use std::f64::consts::PI;
use std::sync::Arc;

/// The lengths, in samples at the analysis rate, that set a spectrum's resolution and delay.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    fft_length: usize,
    pub(super) window_length: usize,
    /// How far the window's peak is from its newest sample.
    fall_length: usize,
}

/// 372 ms, which tells semitones apart down to the low E of a bass.
pub(super) const LONG: Shape = Shape { fft_length: 4096, window_length: 4096, fall_length: 1024 };
/// 116 ms, which shows a new note 23 ms after it starts.
pub(super) const SHORT: Shape = Shape { fft_length: 2048, window_length: 1280, fall_length: 256 };

/// The bands are laid out again once the tuning has moved this far from theirs.
const RETUNE_CENTS: f32 = 2.0;

pub(super) struct Spectrum {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    windowed: Vec<f32>,
    bins: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
    amplitudes: Vec<f32>,
    bank: FilterBank,
}

impl Spectrum {
    pub(super) fn new(shape: Shape) -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(shape.fft_length);
        Self {
            window: window(shape),
            windowed: fft.make_input_vec(),
            bins: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            amplitudes: vec![0.0; fft.complex_len()],
            bank: FilterBank::new(RATE_HZ as f32 / shape.fft_length as f32),
            fft,
        }
    }

    pub(super) fn transform(&mut self, samples: &[f32]) {
        let latest = &samples[samples.len().saturating_sub(self.window.len())..];
        for ((windowed, sample), weight) in self.windowed.iter_mut().zip(latest).zip(&self.window) {
            *windowed = sample * weight;
        }
        self.windowed[self.window.len()..].fill(0.0);
        // This fails only on buffers of the wrong length, and the plan made these.
        if self.fft.process_with_scratch(&mut self.windowed, &mut self.bins, &mut self.scratch).is_ok() {
            for (amplitude, bin) in self.amplitudes.iter_mut().zip(&self.bins) {
                *amplitude = bin.norm_sqr().sqrt();
            }
        }
    }

    /// The amplitude in each bin, where a full-scale sine reads 1.
    pub(super) fn amplitudes(&self) -> &[f32] {
        &self.amplitudes
    }

    pub(super) fn bin_hz(&self) -> f32 {
        RATE_HZ as f32 / self.windowed.len() as f32
    }

    /// Keeps the bands close to a tuning.
    pub(super) fn follow(&mut self, cents: f32) {
        if (cents - self.bank.cents()).abs() > RETUNE_CENTS {
            self.retune(cents);
        }
    }

    pub(super) fn retune(&mut self, cents: f32) {
        self.bank.retune(cents);
    }

    pub(super) fn bands(&self, bands: &mut Bands) {
        self.bank.apply(&self.amplitudes, bands);
    }
}

/// Two halves of Hann windows, a slow rise and a quick fall, scaled to sum to 2.
fn window(shape: Shape) -> Vec<f32> {
    let rise_length = shape.window_length - shape.fall_length;
    let half =
        |length: usize| (0..length).map(move |i| (PI / 2.0 * (i as f64 + 0.5) / length as f64).sin().powi(2));
    let scale = 4.0 / shape.window_length as f64;
    half(rise_length).chain(half(shape.fall_length).rev()).map(|weight| (weight * scale) as f32).collect()
}
