//! Spectra made independent of level and largely of timbre, as the network reads them.

use super::{BANDS, BANDS_PER_SEMITONE, Bands, FRAME_SECONDS, SEMITONES, Spectra};

/// Four views of each of a semitone's bands: see [`Conditioner::condition`].
pub(crate) const FEATURES_PER_SEMITONE: usize = 4 * BANDS_PER_SEMITONE;
pub(crate) type Features = [[f32; FEATURES_PER_SEMITONE]; SEMITONES];
pub(crate) const SILENT: Features = [[0.0; FEATURES_PER_SEMITONE]; SEMITONES];

/// The features of the band on a semitone's pitch: by level, and whitened.
pub(super) const LEVELLED_CENTRE: usize = 1;
pub(super) const WHITENED_CENTRE: usize = BANDS_PER_SEMITONE + 1;

/// The level follows the music over a second, in decibels, so a burst 60 dB too loud is soon forgotten.
const LEVEL_RATE: f32 = FRAME_SECONDS as f32;
/// The steady view follows over 0.3 s, which keeps held notes and smears a voice's slides.
const STEADY_RATE: f32 = (FRAME_SECONDS / 0.3) as f32;
/// Whitening divides by the mean of the bands within five semitones.
const ENVELOPE_REACH: usize = 5 * BANDS_PER_SEMITONE;
/// An empty register is lifted no further than this share of the level.
const ENVELOPE_FLOOR: f32 = 0.15;

pub(crate) struct Conditioner {
    level: f32,
    steady: Bands,
}

impl Default for Conditioner {
    fn default() -> Self {
        Self { level: 0.0, steady: [0.0; BANDS] }
    }
}

impl Conditioner {
    /// Writes the long spectrum over the running level, then the long, short and steady spectra whitened.
    #[inline(always)]
    pub(crate) fn condition(&mut self, [long, short]: &Spectra, features: &mut Features) {
        let mean = (long.iter().sum::<f32>() / BANDS as f32).max(1e-9);
        let followed = self.level.clamp(0.5 * mean, 20.0 * mean);
        self.level = followed * (mean / followed).powf(LEVEL_RATE);

        let (mut levelled, gain) = (*long, self.level.recip());
        levelled.iter_mut().for_each(|band| *band = compress(*band * gain));
        let (long, short) = (self.whitened(long), self.whitened(short));
        for (steady, now) in self.steady.iter_mut().zip(&long) {
            // The small constant keeps an empty band from fading into denormals.
            *steady += STEADY_RATE * (now - *steady) + 1e-12;
        }
        for (view, bands) in [&levelled, &long, &short, &self.steady].into_iter().enumerate() {
            for (semitone, bands) in features.iter_mut().zip(bands.as_chunks::<BANDS_PER_SEMITONE>().0) {
                semitone[view * BANDS_PER_SEMITONE..][..BANDS_PER_SEMITONE].copy_from_slice(bands);
            }
        }
    }

    #[inline(always)]
    fn whitened(&self, bands: &Bands) -> Bands {
        const WIDTH: usize = 2 * ENVELOPE_REACH + 1;
        let mut sums = [0.0; BANDS + WIDTH];
        let mut sum = 0.0;
        for i in 1..sums.len() {
            sum += bands[i.saturating_sub(ENVELOPE_REACH + 1).min(BANDS - 1)];
            sums[i] = sum;
        }
        let floor = ENVELOPE_FLOOR * self.level;
        let mut whitened = *bands;
        for (i, band) in whitened.iter_mut().enumerate() {
            *band = compress(*band / ((sums[i + WIDTH] - sums[i]) * (1.0 / WIDTH as f32) + floor));
        }
        whitened
    }
}

/// Close to ln(1 + 2x) in shape, and made of square roots, which vectorise.
fn compress(ratio: f32) -> f32 {
    2.0 * ((1.0 + 3.0 * ratio).sqrt().sqrt() - 1.0)
}
