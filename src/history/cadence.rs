//! Finds cadences among a history's chords.

use super::{ChordSpan, Grid};
use crate::theory::Cadence;

/// The cadence that ends on the chord at `index`.
pub(super) fn cadence_at(chords: &[ChordSpan], index: usize, _grid: Option<&Grid>) -> Option<Cadence> {
    let degrees = (chords[index.checked_sub(1)?].numeral?.degree(), chords[index].numeral?.degree());
    (degrees == (5, 1)).then_some(Cadence::ImperfectAuthentic)
}
