//! What the user has picked in the timeline or the chart.

use std::ops::Range;

#[derive(Clone)]
pub(super) struct Selection {
    pub seconds: Range<f64>,
    /// The moment that was clicked, which every view shows. A dragged range has none.
    pub picked_seconds: Option<f64>,
    /// Whether it is the key that is to be corrected, and not the chord.
    pub is_key: bool,
    /// Whether an export is of this alone. A chord that was picked, or a range that was corrected, is not.
    pub is_for_export: bool,
}
