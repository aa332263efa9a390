//! The answers that a recognizer chooses among, and its belief in each.

use super::Vocabulary;
use super::trace::{CANDIDATES, Glance, Surprise};
use crate::theory::{ChordType, PitchClass};

/// The chord types recognised, in the order of the networks' outputs.
pub(crate) const KINDS: [ChordType; 19] = [
    ChordType::MAJOR,
    ChordType::MINOR,
    ChordType::DOMINANT7,
    ChordType::MAJOR7,
    ChordType::MINOR7,
    ChordType::HALF_DIMINISHED7,
    ChordType::DIMINISHED,
    ChordType::DIMINISHED7,
    ChordType::AUGMENTED,
    ChordType::SUS2,
    ChordType::SUS4,
    ChordType::MAJOR6,
    ChordType::MINOR6,
    ChordType::POWER,
    ChordType::DOMINANT7_SUS4,
    ChordType::ADD9,
    ChordType::DOMINANT9,
    ChordType::MINOR9,
    ChordType::MAJOR9,
];
/// The types heard in any music. The rest are heard on a lone instrument, and in MIDI come from the voicing.
pub(crate) const COMMON_KINDS: &[ChordType] = KINDS.split_at(13).0;
/// Each root has a slot for every chord type, and a last one for a lone note.
pub(crate) const SLOTS: usize = KINDS.len() + 1;
pub(crate) const HARMONIES: usize = 12 * SLOTS + 1;

/// The slot that each slot is named by in each vocabulary.
const TRIADS: [u8; SLOTS] = [0, 1, 0, 0, 1, 6, 6, 6, 8, 9, 10, 0, 1, 13, 10, 0, 0, 1, 0, 19];
const SEVENTHS: [u8; SLOTS] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 1, 13, 14, 0, 2, 4, 3, 19];
const EXTENDED: [u8; SLOTS] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19];

/// An unspelled chord, a lone note, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Harmony(u8);

impl Harmony {
    pub(crate) const NONE: Self = Self(HARMONIES as u8 - 1);

    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        (0..HARMONIES as u8).map(Self)
    }

    pub(crate) fn from_index(index: usize) -> Self {
        Self(index.min(HARMONIES - 1) as u8)
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn root(self) -> Option<PitchClass> {
        (self != Self::NONE).then(|| PitchClass::new((self.index() / SLOTS) as i32))
    }

    /// The chord's type, or `None` for a lone note and for nothing.
    pub(crate) fn kind(self) -> Option<ChordType> {
        self.root().and(KINDS.get(self.index() % SLOTS).copied())
    }

    /// The pitch class of a lone note.
    pub(crate) fn note(self) -> Option<PitchClass> {
        self.root().filter(|_| self.kind().is_none())
    }

    /// The same root with only its triad.
    pub(crate) fn triad(self) -> Self {
        self.within(Vocabulary::Triads)
    }

    pub(crate) fn within(self, vocabulary: Vocabulary) -> Self {
        let slot = self.index() % SLOTS;
        Self(self.0 - slot as u8 + names(vocabulary)[slot])
    }
}

fn names(vocabulary: Vocabulary) -> &'static [u8; SLOTS] {
    match vocabulary {
        Vocabulary::Triads => &TRIADS,
        Vocabulary::Sevenths => &SEVENTHS,
        Vocabulary::Extended => &EXTENDED,
    }
}

/// A chance for each harmony, by its index.
pub(crate) type Chances = [f32; HARMONIES];

/// What a recognizer believes at one step.
#[derive(Clone, Copy)]
pub(crate) struct Belief {
    pub(crate) harmonies: Chances,
    pub(crate) basses: [f32; 12],
    /// That the root or the triad changes at this step.
    pub(crate) change: f32,
}

impl Belief {
    pub(crate) const NOTHING: Self = {
        let mut harmonies = [0.0; HARMONIES];
        harmonies[HARMONIES - 1] = 1.0;
        Self { harmonies, basses: [1.0 / 12.0; 12], change: 0.05 }
    };

    /// The chances with each harmony's share given to the one that names it in a vocabulary.
    pub(crate) fn within(&self, vocabulary: Vocabulary) -> Chances {
        let mut chances = [0.0; HARMONIES];
        // Slot by slot, no sum waits for the one before it.
        for (slot, &name) in names(vocabulary).iter().enumerate() {
            for (named, own) in
                chances.as_chunks_mut::<SLOTS>().0.iter_mut().zip(self.harmonies.as_chunks::<SLOTS>().0)
            {
                named[usize::from(name)] += own[slot];
            }
        }
        chances[HARMONIES - 1] = self.harmonies[HARMONIES - 1];
        chances
    }

    /// The chance of a chord, as opposed to a lone note or nothing.
    pub(crate) fn of_a_chord(&self) -> f32 {
        self.harmonies.as_chunks::<SLOTS>().0.iter().flat_map(|root| &root[..KINDS.len()]).sum()
    }

    /// The belief of two witnesses. The floor keeps either from ruling out what the other is sure of.
    pub(crate) fn joined(&self, other: &Self) -> Self {
        const FLOOR: f32 = 1e-3;
        let mut harmonies =
            std::array::from_fn(|i| (self.harmonies[i] + FLOOR) * (other.harmonies[i] + FLOOR));
        normalise(&mut harmonies);
        Self { harmonies, ..*self }
    }

    pub(crate) fn glance(&self, seconds: f64) -> Glance {
        let harmonies =
            best::<CANDIDATES>(&self.harmonies).map(|(i, chance)| (i as u8, Surprise::of(chance)));
        Glance {
            seconds,
            harmonies,
            basses: self.basses.map(Surprise::of),
            change: Surprise::of(self.change),
        }
    }
}

/// The largest values with their indices, largest first. Of equal values the earlier wins.
pub(crate) fn best<const N: usize>(values: &[f32]) -> [(usize, f32); N] {
    let mut best = [(0, f32::NEG_INFINITY); N];
    for (index, &value) in values.iter().enumerate() {
        if value > best[N - 1].1 {
            let mut place = N - 1;
            while place > 0 && best[place - 1].1 < value {
                best[place] = best[place - 1];
                place -= 1;
            }
            best[place] = (index, value);
        }
    }
    best
}

pub(crate) fn normalise(weights: &mut [f32]) {
    // Eight sums side by side vectorise, where one would wait for each addition.
    let (runs, rest) = weights.as_chunks::<8>();
    let sums = runs.iter().fold([0.0; 8], |sums, run| std::array::from_fn(|i| sums[i] + run[i]));
    let scale = sums.iter().chain(rest).sum::<f32>().max(f32::MIN_POSITIVE).recip();
    weights.iter_mut().for_each(|weight| *weight *= scale);
}

/// Turns log-odds into chances. The floor keeps them clear of denormals.
pub(crate) fn softmax(values: &mut [f32]) {
    let top = values.iter().copied().fold(f32::NEG_INFINITY, f32::max);
    values.iter_mut().for_each(|value| *value = exp((*value - top).max(-30.0)));
    normalise(values);
}

/// e to a power from -80 to 0, within a hundred thousandth. Unlike the library's, it vectorises.
fn exp(power: f32) -> f32 {
    // Added to this, a value is rounded into a float's low bits.
    const ROUNDER: f32 = (3 << 22) as f32;
    let rounded = power * std::f32::consts::LOG2_E + ROUNDER;
    let rest = power - (rounded - ROUNDER) * std::f32::consts::LN_2;
    let series =
        1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0 + rest * (1.0 / 24.0 + rest * (1.0 / 120.0)))));
    series * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_harmony_has_the_triad_that_its_chord_type_has() {
        for harmony in Harmony::all() {
            assert_eq!(harmony.triad().kind(), harmony.kind().map(ChordType::triad));
            assert_eq!(harmony.triad().root(), harmony.root());
        }
    }

    #[test]
    fn the_best_values_come_first() {
        assert_eq!(best::<3>(&[0.1, 0.5, 0.2, 0.5, 0.0]), [(1, 0.5), (3, 0.5), (2, 0.2)]);
    }

    #[test]
    fn the_quick_exponential_keeps_to_the_librarys() {
        for power in (0..8000).map(|step| step as f32 / -100.0) {
            assert!((exp(power) / power.exp() - 1.0).abs() < 1e-5, "{power}");
        }
    }
}
