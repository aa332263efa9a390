//! The amplitude spectrum of the latest samples, through a window that leans toward the present.
//!
//! All instances share the plans and windows, and work on the stack, which stays in the cache from one to the next.

use super::bands::FilterBank;
use super::{Bands, RATE_HZ};
use pulp::bytemuck::{cast_slice, cast_slice_mut};
use pulp::{Arch, Simd, WithSimd};
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftPlanner};
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

/// The samples that the longest window reads.
pub(super) const LONGEST: usize = 4096;
const MOST_BINS: usize = LONGEST / 2;
/// Bins are worked out up to here, past the highest band at the sharpest tuning.
const HIGHEST_HZ: f64 = 4500.0;

/// What a transform works in.
pub(super) struct Workspace {
    pairs: [Complex<f32>; MOST_BINS],
    scratch: [Complex<f32>; MOST_BINS],
    /// The amplitude in each bin, where a full-scale sine reads 1.
    pub(super) amplitudes: [f32; MOST_BINS],
}

impl Workspace {
    pub(super) const EMPTY: Self =
        Self { pairs: [Complex::ZERO; _], scratch: [Complex::ZERO; _], amplitudes: [0.0; _] };
}

/// What sets a spectrum's resolution and delay.
pub(super) struct Shape {
    /// Of half the length, since it takes each pair of samples as one complex number.
    fft: Arc<dyn Fft<f32>>,
    /// How far the odd samples are turned against the even ones in each bin, from the second.
    turns: Vec<Complex<f32>>,
    window: Vec<f32>,
}

/// 372 ms, which tells semitones apart down to the low E of a bass.
pub(super) static LONG: LazyLock<Shape> = LazyLock::new(|| Shape::new(LONGEST, LONGEST, 1024));
/// 116 ms, which shows a new note 23 ms after it starts.
pub(super) static SHORT: LazyLock<Shape> = LazyLock::new(|| Shape::new(2048, 1280, 256));

/// The bands are laid out again once the tuning has moved this far from theirs.
const RETUNE_CENTS: f32 = 2.0;

impl Shape {
    /// The window is two halves of Hann windows, a slow rise and a quick fall, scaled to sum to 1.
    fn new(fft_length: usize, window_length: usize, fall_length: usize) -> Self {
        let half = |length: usize| {
            (0..length).map(move |i| (PI / 2.0 * (i as f64 + 0.5) / length as f64).sin().powi(2))
        };
        let weights = half(window_length - fall_length).chain(half(fall_length).rev());
        let turn = |bin: usize| Complex::cis((-PI * (0.5 + 2.0 * bin as f64 / fft_length as f64)) as f32);
        Self {
            fft: FftPlanner::new().plan_fft_forward(fft_length / 2),
            turns: (1..=((HIGHEST_HZ / RATE_HZ * fft_length as f64) as usize).next_multiple_of(8))
                .map(turn)
                .collect(),
            window: weights.map(|weight| (weight * 2.0 / window_length as f64) as f32).collect(),
        }
    }

    fn bin_hz(&self) -> f32 {
        RATE_HZ as f32 / (2 * self.fft.len()) as f32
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

    #[inline(always)]
    pub(super) fn transform(
        &self,
        samples: &[f32],
        Workspace { pairs, scratch, amplitudes }: &mut Workspace,
    ) {
        let Shape { fft, turns, window } = self.shape;
        let (pairs, latest) =
            (&mut pairs[..fft.len()], &samples[samples.len().saturating_sub(window.len())..]);
        for ((pair, [a, b]), [c, d]) in pairs.iter_mut().zip(latest.as_chunks().0).zip(window.as_chunks().0) {
            *pair = Complex::new(a * c, b * d);
        }
        pairs[window.len() / 2..].fill(Complex::ZERO);
        // The tests would show a kind of processor whose plan needs more.
        if fft.get_inplace_scratch_len() <= scratch.len() {
            fft.process_with_scratch(pairs, scratch);
        }
        Arch::new().dispatch(Parting { pairs, mirror: &mut scratch[..turns.len()], turns, amplitudes });
    }

    pub(super) fn bin_hz(&self) -> f32 {
        self.shape.bin_hz()
    }

    pub(super) fn retune(&mut self, cents: f32) {
        self.bank.retune(cents);
    }

    /// Gathers the bins into bands that are close to a tuning.
    #[inline(always)]
    pub(super) fn bands(&mut self, amplitudes: &[f32], cents: f32, bands: &mut Bands) {
        if (cents - self.bank.cents()).abs() > RETUNE_CENTS {
            self.retune(cents);
        }
        self.bank.apply(&amplitudes[..self.shape.fft.len()], bands);
    }
}

/// Gets the amplitudes of real samples from the FFT of their pairs. `realfft` does so with no vectors, which costs
/// more than the FFT itself.
struct Parting<'a> {
    pairs: &'a [Complex<f32>],
    mirror: &'a mut [Complex<f32>],
    turns: &'a [Complex<f32>],
    amplitudes: &'a mut [f32],
}

impl WithSimd for Parting<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { pairs, mirror, turns, amplitudes } = self;
        let last = cast_slice::<_, [u8; 8]>(&pairs[pairs.len() - mirror.len()..]);
        for (to, from) in cast_slice_mut(mirror).iter_mut().zip(last.iter().rev()) {
            *to = *from;
        }
        let bins = S::as_simd_c32s(&pairs[1..]).0.iter().zip(S::as_simd_c32s(turns).0);
        for (place, (&own, &turn)) in S::as_mut_simd_c32s(mirror).0.iter_mut().zip(bins) {
            let mirrored = simd.conj_c32s(*place);
            let (even, odd) = (simd.add_c32s(own, mirrored), simd.sub_c32s(own, mirrored));
            *place = simd.abs2_c32s(simd.mul_add_e_c32s(turn, odd, even));
        }
        for (amplitude, &[power, _]) in amplitudes[1..].iter_mut().zip(cast_slice::<_, [f32; 2]>(mirror)) {
            *amplitude = power.sqrt();
        }
    }
}
