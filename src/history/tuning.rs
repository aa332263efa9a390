//! The median of a run's tuning estimates, in fixed memory.

use crate::engine::Readout;

/// The `Tuning` parameter reaches a semitone either way.
const MOST_CENTS: f32 = 110.0;
const BINS_PER_CENT: f32 = 2.0;
const BINS: usize = (2.0 * MOST_CENTS * BINS_PER_CENT) as usize + 1;

#[derive(Clone, Debug, Default)]
pub(super) struct TuningTally {
    /// Empty until the first estimate.
    counts: Vec<u64>,
    total: u64,
}

impl TuningTally {
    /// Counts the estimate of a readout that has a chord or a note.
    pub fn hear(&mut self, readout: &Readout) {
        let Some(estimate) = readout.tuning_cents else { return };
        let cents = match readout.note {
            // A lone note's own pitch is truer than its partials' mean, which flat harmonics pull down.
            Some((_, cents)) if readout.trace.settings.tuning_cents().is_none() => {
                cents + 100.0 * ((estimate - cents) / 100.0).round()
            }
            None if readout.chord().is_none() => return,
            _ => estimate,
        };
        self.counts.resize(BINS, 0);
        self.counts[(((cents + MOST_CENTS) * BINS_PER_CENT).round() as usize).min(BINS - 1)] += 1;
        self.total += 1;
    }

    pub fn median(&self) -> Option<f32> {
        let mut below = 0;
        let bin = self.counts.iter().position(|count| {
            below += count;
            2 * below >= self.total
        })?;
        Some(bin as f32 / BINS_PER_CENT - MOST_CENTS)
    }
}
