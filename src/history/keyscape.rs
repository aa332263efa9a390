//! Sapp's keyscape: the Krumhansl-Schmuckler key of every stretch of a piece, from the shortest at
//! the base of a triangle to the whole piece at its tip.

use std::ops::Range;

use super::{History, chromagram};
use crate::theory::Key;
use crate::theory::profile::{self, Profile};

/// The keys of every run of neighbouring slices of a piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Keyscape {
    rows: Vec<Vec<Option<(Key, f32)>>>,
}

impl Keyscape {
    /// The most slices that a piece is cut into. The cells grow with the square of their number.
    pub const MOST_SLICES: usize = 512;

    /// The keyscape of `slices` equal parts of `span`, each weighed by `profile_of`.
    pub(crate) fn new(span: Range<f64>, slices: usize, profile_of: impl Fn(Range<f64>) -> Profile) -> Self {
        let slices = slices.min(Self::MOST_SLICES);
        let edge = |index: usize| span.start + (span.end - span.start) * index as f64 / slices as f64;
        let base: Vec<Profile> = (0..slices).map(|index| profile_of(edge(index)..edge(index + 1))).collect();
        let mut sums = vec![Profile::default(); slices];
        let row = |level: usize| {
            let cells = sums.iter_mut().zip(&base[level..]).map(|(sum, next)| {
                chromagram::add(sum, next, 1.0);
                best_key(sum)
            });
            cells.collect()
        };
        Self { rows: (0..slices).map(row).collect() }
    }

    /// The rows from base to tip. Cell `i` of row `n` covers slices `i` to `i + n`, and holds their
    /// key with its correlation, or nothing if they are silent.
    pub fn rows(&self) -> &[Vec<Option<(Key, f32)>>] {
        &self.rows
    }
}

/// The key that correlates best with `profile`, if any does.
fn best_key(profile: &Profile) -> Option<(Key, f32)> {
    let (index, strength) =
        profile::key_strengths(profile).into_iter().enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (strength > 0.0).then(|| (Key::from_index(index), strength))
}

impl History {
    /// The keyscape of the chromagram over `seconds`, for audio and MIDI alike, with `slices` cells
    /// at its base (at most [`Keyscape::MOST_SLICES`]).
    pub fn keyscape(&self, seconds: Range<f64>, slices: usize) -> Keyscape {
        Keyscape::new(seconds, slices, |slice| chromagram::total(&self.lane().columns, &slice))
    }
}
