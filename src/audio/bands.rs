//! Triangular filters from FFT bins to bands on a log-frequency axis, centred on a given tuning.

use super::{BANDS, BANDS_PER_SEMITONE, Bands, LOWEST_KEY};

/// A filter is stored in runs of this many weights, which the compiler turns into vector operations.
const RUN: usize = 4;
/// Enough runs for the longest FFT tuned a semitone sharp, which takes under 1,000.
const MOST_RUNS: usize = 1200;

pub(super) struct FilterBank {
    bin_hz: f32,
    cents: f32,
    /// Each band's first bin and number of runs.
    spans: [(u16, u16); BANDS],
    /// All bands' weights, end to end. Its capacity never changes.
    runs: Vec<[f32; RUN]>,
}

impl FilterBank {
    pub(super) fn new(bin_hz: f32) -> Self {
        let mut bank =
            Self { bin_hz, cents: 0.0, spans: [(0, 0); BANDS], runs: Vec::with_capacity(MOST_RUNS) };
        bank.retune(0.0);
        bank
    }

    pub(super) fn cents(&self) -> f32 {
        self.cents
    }

    pub(super) fn retune(&mut self, cents: f32) {
        self.cents = cents;
        self.runs.clear();
        let ratio = (1.0 / (12 * BANDS_PER_SEMITONE) as f64).exp2();
        let lowest_hz = 440.0 * ((LOWEST_KEY as f64 - 69.0 + f64::from(cents) / 100.0) / 12.0).exp2();
        let mut next_centre = lowest_hz / ratio / f64::from(self.bin_hz);
        for span in &mut self.spans {
            let centre = next_centre as f32;
            next_centre *= ratio;
            // In the bass, where bins are wider than bands, this interpolates between two bins.
            let reach = (centre * (ratio - 1.0) as f32).max(1.0);
            let (slope, gain) = (reach.recip(), reach.sqrt().recip());
            let first = (centre - reach) as usize + 1;
            let runs = ((centre + reach) as usize + 1 - first).div_ceil(RUN).min(MOST_RUNS - self.runs.len());
            self.runs.extend((0..runs).map(|run| {
                let offset = (first + run * RUN) as f32 - centre;
                std::array::from_fn(|i| gain * (1.0 - (offset + i as f32).abs() * slope).max(0.0))
            }));
            *span = (first as u16, runs as u16);
        }
    }

    #[inline(always)]
    pub(super) fn apply(&self, amplitudes: &[f32], bands: &mut Bands) {
        let mut runs = self.runs.iter();
        for (band, &(first, count)) in bands.iter_mut().zip(&self.spans) {
            let bins = amplitudes.get(usize::from(first)..).unwrap_or_default().as_chunks::<RUN>().0;
            let mut sums = [0.0; RUN];
            for (weights, bins) in runs.by_ref().take(count.into()).zip(bins) {
                sums = std::array::from_fn(|i| sums[i] + weights[i] * bins[i]);
            }
            *band = sums.iter().sum();
        }
    }
}
