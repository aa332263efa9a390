//! Chord types and scales as HarmonicMIDI numbers and declares them.

use crate::theory::{ChordType, Scale};
#[cfg(feature = "decode")]
use crate::theory::{PitchClass, PitchClassSet};

/// The semitones above the root of the 17 built-in types, each with the type that it is part of. The thesis
/// gives only names: an "augmented seventh" is taken to be the one made of stacked thirds, and an
/// "incomplete" chord to lack the tone that says least about it.
pub(super) const BUILT_IN: [(&[u8], usize); 17] = [
    (&[0, 4, 7], 0),
    (&[0, 3, 7], 1),
    (&[0, 4, 8], 2),
    (&[0, 3, 6], 3),
    (&[0, 4, 7, 10], 4),
    (&[0, 3, 6, 9], 5),
    (&[0, 3, 6, 10], 6),
    (&[0, 4, 7, 11], 7),
    (&[0, 3, 7, 10], 8),
    (&[0, 4, 8, 11], 9),
    (&[0, 3, 7, 11], 10),
    (&[0, 4, 10], 4),
    (&[0, 7, 10], 4),
    (&[0, 4, 11], 7),
    (&[0, 3, 9], 5),
    (&[0, 6, 10], 6),
    (&[0, 3, 11], 10),
];

/// The semitones above the root of each tone in root position, rising.
pub(super) fn stack(kind: ChordType) -> Vec<u8> {
    let mut stack: Vec<_> = kind.intervals().map(|interval| interval.semitones() as u8).collect();
    stack.sort_unstable();
    stack
}

/// The semitones from each of a rising list to the next.
pub(super) fn steps(stack: &[u8]) -> Vec<u8> {
    stack.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// A scale's seven steps, the last of which reaches the octave.
pub(super) fn scale_steps(scale: Scale) -> Vec<u8> {
    steps(&scale.tones().iter().map(|class| class.index() as u8).chain([12]).collect::<Vec<_>>())
}

/// The inverse of [`steps`].
#[cfg(feature = "decode")]
pub(super) fn stack_of_steps(steps: &[u8]) -> Vec<u8> {
    let above = steps.iter().scan(0u8, |sum, &step| sum.checked_add(step).inspect(|next| *sum = *next));
    [0].into_iter().chain(above).collect()
}

#[cfg(feature = "decode")]
pub(super) fn tones(stack: &[u8]) -> PitchClassSet {
    stack.iter().map(|&semitones| PitchClass::new(semitones.into())).collect()
}

/// The type with just those tones, or else the one whose tones differ least from them.
#[cfg(feature = "decode")]
pub(super) fn nearest_type(declared: &[u8]) -> ChordType {
    let difference = |kind: &ChordType| (kind.tones().bits() ^ tones(declared).bits()).count_ones();
    let nearest = || ChordType::all().min_by_key(difference);
    ChordType::with_tones(tones(declared)).or_else(nearest).unwrap_or(ChordType::MAJOR)
}
