//! The pitch-class profile over time, four columns a second in six bytes each.

use std::ops::Range;

use super::span::{self, Timed, timed};
use crate::theory::profile::Profile;

/// The width of a whole column. Columns lie on multiples of it, so a replay replaces them exactly.
pub(super) const COLUMN_SECONDS: f64 = 0.25;
const TOP_LEVEL: f32 = 15.0;

/// The mean pitch-class profile of a short stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChromaColumn {
    /// When it begins.
    pub start_seconds: f64,
    /// When it ends.
    pub end_seconds: f64,
    /// Four bits a pitch class, C lowest.
    pub(super) levels: [u8; 6],
}

timed!(impl Timed for ChromaColumn);

impl ChromaColumn {
    /// The column of `profile`, unless that is silent.
    pub(super) fn new(range: Range<f64>, profile: &Profile) -> Option<Self> {
        let peak = profile.iter().copied().fold(0.0, f32::max);
        let level = |class: usize| (profile[class] / peak * TOP_LEVEL).round() as u8;
        (peak > 0.0 && peak.is_finite()).then(|| Self {
            start_seconds: range.start,
            end_seconds: range.end,
            levels: std::array::from_fn(|pair| level(2 * pair) | level(2 * pair + 1) << 4),
        })
    }

    pub(super) fn transposed(self, semitones: i32) -> Self {
        let mut profile = self.profile();
        profile.rotate_right(semitones.rem_euclid(12) as usize);
        Self::new(self.start_seconds..self.end_seconds, &profile).unwrap_or(self)
    }

    /// The strength of each pitch class from C, the strongest being 1.
    pub fn profile(&self) -> Profile {
        std::array::from_fn(|class| f32::from(self.levels[class / 2] >> (class % 2 * 4) & 15) / TOP_LEVEL)
    }
}

/// The sum over `range` of the columns' profiles, each weighted by its seconds there.
pub(super) fn total(columns: &[ChromaColumn], range: &Range<f64>) -> Profile {
    let mut sum = [0.0; 12];
    for column in span::within(columns, range) {
        add(&mut sum, &column.profile(), column.overlap(range) as f32);
    }
    sum
}

pub(super) fn add(sum: &mut Profile, profile: &Profile, weight: f32) {
    for (total, strength) in sum.iter_mut().zip(profile) {
        *total += strength * weight;
    }
}

/// `profile` scaled so that its strongest class is 1.
pub(super) fn peaked(profile: Profile) -> Profile {
    let peak = profile.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    profile.map(|strength| strength / peak)
}
