//! The partials that stand out of a spectrum, with their exact frequencies.

use std::ops::Range;

const MOST_PEAKS: usize = 48;
/// Where partials are looked for: from below C1 to where instruments' overtones stray from the scale.
const RANGE_HZ: Range<f32> = 27.0..2400.0;
/// That range holds 885 bins of the long spectrum.
const MOST_BINS: usize = 896;
/// A peak counts from 26 dB under the strongest.
const FLOOR: f32 = 0.05;
/// A steady partial is this many times the bins just outside its main lobe. Noise seldom is.
const PROMINENCE: f32 = 3.0;
/// Hum louder than -34 dBFS is a sound in its own right.
const FAINT: f32 = 0.02;

#[derive(Clone, Copy)]
pub(super) struct Peak {
    pub(super) hz: f32,
    pub(super) amplitude: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Peaks {
    found: [Peak; MOST_PEAKS],
    count: usize,
    amplitude: f32,
}

impl Peaks {
    pub(super) const NONE: Self =
        Self { found: [Peak { hz: 0.0, amplitude: 0.0 }; MOST_PEAKS], count: 0, amplitude: 0.0 };

    #[inline(always)]
    pub(super) fn find(amplitudes: &[f32], bin_hz: f32) -> Self {
        let first = (RANGE_HZ.start / bin_hz) as usize - 3;
        let bins = amplitudes.get(first..(RANGE_HZ.end / bin_hz) as usize).unwrap_or_default();
        // The bits of positive floats sort as the floats do, and integers vectorise.
        let strongest = f32::from_bits(bins.iter().map(|bin| bin.to_bits()).max().unwrap_or(0));
        let mut peaks = Self { amplitude: strongest, ..Self::NONE };
        // Marking the peaks first is a loop with no branch, which vectorises.
        let mut marks = [false; MOST_BINS];
        for (mark, &[below, _, a, b, c, _, above]) in marks.iter_mut().zip(bins.array_windows()) {
            *mark = (b > FLOOR * strongest) & (b > a) & (b >= c) & (2.0 * b > PROMINENCE * (below + above));
        }
        let partials = (0..MOST_BINS).filter(|&i| marks[i]).filter_map(|i| {
            let &[_, _, a, b, c, ..] = bins.get(i..)? else { return None };
            Some(Peak { hz: ((first + i + 3) as f32 + vertex(a, b, c)) * bin_hz, amplitude: b })
        });
        for (slot, peak) in peaks.found.iter_mut().zip(partials) {
            *slot = peak;
            peaks.count += 1;
        }
        peaks
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Peak> {
        self.found.iter().take(self.count)
    }

    /// The amplitude of the strongest bin, be it a partial or not.
    pub(super) fn amplitude(&self) -> f32 {
        self.amplitude
    }

    /// Whether the sound is quiet and made of the harmonics of 50 or 60 Hz, with a low one among the strongest.
    pub(super) fn are_faint_hum(&self) -> bool {
        let power: f32 = self.iter().map(|peak| peak.amplitude.powi(2)).sum();
        let is_hum = |mains_hz: f32| {
            let harmonics = || {
                self.iter()
                    .filter(|peak| (peak.hz / (peak.hz / mains_hz).round() / mains_hz - 1.0).abs() < 0.005)
            };
            harmonics().any(|peak| peak.hz < 3.5 * mains_hz && peak.amplitude > 0.5 * self.amplitude)
                && harmonics().map(|peak| peak.amplitude.powi(2)).sum::<f32>() > 0.95 * power
        };
        self.amplitude < FAINT && (is_hum(50.0) || is_hum(60.0))
    }
}

/// Where a peak lies between its neighbours, in bins. A Hann lobe's fourth root is close to a parabola.
fn vertex(before: f32, peak: f32, after: f32) -> f32 {
    let [a, b, c] = [before, peak, after].map(|amplitude| amplitude.sqrt().sqrt());
    (0.5 * (c - a) / (2.0 * b - a - c).max(f32::MIN_POSITIVE)).clamp(-0.5, 0.5)
}
