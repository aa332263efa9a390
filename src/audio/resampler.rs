//! A polyphase filter from any rate to the analysis rate.
//!
//! The resampling crates give each resampler its own table of 100 kB. A hundred of those outgrow a processor's
//! cache, so here all that run at one rate share one.

use std::f64::consts::{PI, TAU};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use pulp::{Arch, Simd, WithSimd};

use super::RATE_HZ;

/// Only aliases that land under the highest band matter, so the filter may fall from 4 to 7 kHz. That takes this
/// many samples at the analysis rate, and delays the analysis by a millisecond.
const LENGTH: f64 = 22.0;
/// As a share of half the lower rate.
const CUTOFF: f64 = 0.98;
/// A sample is placed to within this fraction of one at the analysis rate, which keeps the error under -55 dB.
const PLACES: f64 = 640.0;
/// Taps are padded to a multiple of two of the widest vectors.
const TAP_MULTIPLE: usize = 32;

struct Table {
    rate_hz: f64,
    taps: usize,
    phases: usize,
    /// A row of taps for each phase.
    weights: Vec<f32>,
}

impl Table {
    fn shared(rate_hz: f64) -> Arc<Self> {
        static TABLES: Mutex<Vec<Weak<Table>>> = Mutex::new(Vec::new());
        let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
        tables.retain(|table| table.strong_count() > 0);
        let known = tables.iter().filter_map(Weak::upgrade).find(|table| table.rate_hz == rate_hz);
        known.unwrap_or_else(|| {
            let table = Arc::new(Self::new(rate_hz));
            tables.push(Arc::downgrade(&table));
            table
        })
    }

    fn new(rate_hz: f64) -> Self {
        let oversampled = (rate_hz / RATE_HZ).max(1.0);
        let length = LENGTH * oversampled;
        let taps = (length.ceil() as usize).next_multiple_of(TAP_MULTIPLE);
        let phases = (PLACES * RATE_HZ / rate_hz).round() as usize;
        let mut weights = Vec::with_capacity(phases * taps);
        for phase in 0..phases {
            let row = (0..taps).map(|tap| {
                let age = (taps - 1 - tap) as f64 + phase as f64 / phases as f64;
                let (angle, turn) = (PI * CUTOFF * (age - length / 2.0) / oversampled, TAU * age / length);
                let blackman = 0.42 - 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos();
                let sinc = if angle == 0.0 { 1.0 } else { angle.sin() / angle };
                if age < length { blackman * sinc } else { 0.0 }
            });
            let row: Vec<f64> = row.collect();
            let sum: f64 = row.iter().sum();
            weights.extend(row.iter().map(|weight| (weight / sum) as f32));
        }
        Self { rate_hz, taps, phases, weights }
    }
}

pub(super) struct Resampler {
    table: Arc<Table>,
    arch: Arch,
    /// The last taps' worth of samples, and then a chunk.
    samples: Vec<f32>,
    /// Where the next output lies in the next chunk, and the way to the one after, in 2⁻³² samples.
    place: u64,
    stride: u64,
}

impl Resampler {
    pub(super) fn new(rate_hz: f64, chunk_length: usize) -> Self {
        let table = Table::shared(rate_hz);
        let stride = (rate_hz / RATE_HZ * 32f64.exp2()).ceil() as u64;
        Self { samples: vec![0.0; table.taps + chunk_length], table, arch: Arch::new(), place: 0, stride }
    }

    pub(super) fn reset(&mut self) {
        self.samples.fill(0.0);
        self.place = 0;
    }

    /// The most samples that one chunk gives.
    pub(super) fn most_outputs(&self) -> usize {
        (((self.samples.len() - self.table.taps) as u64) << 32).div_ceil(self.stride) as usize
    }

    /// Takes a chunk no longer than was planned for, and hands over each sample that it completes.
    pub(super) fn process(&mut self, chunk: &[f32], take: impl FnMut(f32)) {
        let (taps, length) = (self.table.taps, chunk.len());
        self.samples[taps..][..length].copy_from_slice(chunk);
        self.arch.dispatch(Kernel { resampler: self, length, take });
        self.samples.copy_within(length..length + taps, 0);
    }
}

struct Kernel<'a, F> {
    resampler: &'a mut Resampler,
    length: usize,
    take: F,
}

impl<F: FnMut(f32)> WithSimd for Kernel<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let Resampler { table, samples, stride, .. } = &*self.resampler;
        let (&Table { taps, phases, .. }, rows, samples) = (&**table, &table.weights[..], &samples[1..]);
        let (mut place, stride, end) = (self.resampler.place, *stride, (self.length as u64) << 32);
        while place < end {
            let phase = (((place & u64::from(u32::MAX)) * phases as u64) >> 32) as usize;
            let weights = S::as_simd_f32s(&rows[phase * taps..][..taps]).0;
            let samples = S::as_simd_f32s(&samples[(place >> 32) as usize..][..taps]).0;
            let mut sums = [simd.splat_f32s(0.0); 2];
            for (weights, samples) in weights.as_chunks::<2>().0.iter().zip(samples.as_chunks::<2>().0) {
                sums[0] = simd.mul_add_e_f32s(weights[0], samples[0], sums[0]);
                sums[1] = simd.mul_add_e_f32s(weights[1], samples[1], sums[1]);
            }
            (self.take)(simd.reduce_sum_f32s(simd.add_f32s(sums[0], sums[1])));
            place += stride;
        }
        self.resampler.place = place - end;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_comes_out_as_the_same_sine_a_millisecond_later_at_any_rate() {
        for rate_hz in [8_000.0, 11_025.0, 44_100.0, 47_123.5, 48_000.0, 192_000.0, 768_000.0] {
            let sine = |seconds: f64| (TAU * 2_000.0 * seconds).sin() as f32;
            let samples: Vec<f32> = (0..64_000).map(|i| sine(f64::from(i) / rate_hz)).collect();
            let (mut resampler, mut outputs) = (Resampler::new(rate_hz, 64), Vec::new());
            for chunk in samples.chunks(64).flat_map(|chunk| [&chunk[..0], &chunk[..5], &chunk[5..]]) {
                let before = outputs.len();
                resampler.process(chunk, |sample| outputs.push(sample));
                assert!(outputs.len() - before <= resampler.most_outputs());
            }
            assert!((outputs.len() as f64 - 64_000.0 * RATE_HZ / rate_hz).abs() <= 1.0);
            let delay_seconds = LENGTH / 2.0 / rate_hz.min(RATE_HZ);
            for (index, output) in outputs.into_iter().enumerate().skip(40) {
                let error = output - sine(index as f64 / RATE_HZ - delay_seconds);
                assert!(error.abs() < 0.003, "{error} at sample {index} from {rate_hz} Hz");
            }
        }
    }

    #[test]
    fn resamplers_at_one_rate_share_their_table() {
        let [a, b, other] = [96_000.0, 96_000.0, 88_200.0].map(|rate_hz| Resampler::new(rate_hz, 8));
        assert!(Arc::ptr_eq(&a.table, &b.table) && !Arc::ptr_eq(&a.table, &other.table));
    }
}
