//! Mixing two signals to one without letting them cancel.

/// Chunks over which the correlation is averaged: about a quarter of a second.
const MEMORY_CHUNKS: f32 = 100.0;
/// The sum must lose this share of the power before the polarity turns, so that a wide mix stays as it is.
const CANCELLING: f32 = 0.5;

/// Adds one signal to another, upside down for as long as the two are in opposite phase.
#[derive(Clone, Copy, Default)]
pub(super) struct Downmix {
    /// The mean of 2ab / (a² + b²): 1 for equal signals and -1 for opposite ones.
    likeness: f32,
    /// How many chunks that mean is over, up to [`MEMORY_CHUNKS`].
    chunks: f32,
    inverted: bool,
}

impl Downmix {
    #[inline(always)]
    pub(super) fn add(&mut self, sum: &mut [f32], other: &[f32]) {
        // Differences between neighbouring samples leave out any DC offset, which would hide the music's phase.
        let (mut product, mut power) = (0.0, 0.0);
        for (a, b) in sum.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0) {
            let (a, b) = (a[7] - a[0], b[7] - b[0]);
            product += 2.0 * a * b;
            power += a * a + b * b;
        }
        if power > 0.0 {
            self.chunks = (self.chunks + 1.0).min(MEMORY_CHUNKS);
            self.likeness += (product / power - self.likeness) / self.chunks;
            self.inverted = self.likeness < if self.inverted { -CANCELLING / 2.0 } else { -CANCELLING };
        }
        let sign = if self.inverted { -1.0 } else { 1.0 };
        for (a, b) in sum.iter_mut().zip(other) {
            *a += sign * b;
        }
    }
}
