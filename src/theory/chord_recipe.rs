//! Finds the type of any set of tones: a row of the table, or else the stem that needs the fewest changes.

use super::chord_table::FIFTHS_BIAS;
use super::{ChordType, Interval, PitchClass, PitchClassSet};

/// What a tone that the stem lacks is added as, in fifths above the root, for each semitone: ♭9, 9, ♯9, 11,
/// ♯11, ♭13 and 13. Thirds, the fifth and sevenths can come only from a stem.
const ADDED: [Option<i32>; 12] =
    [None, Some(-5), Some(2), Some(9), None, Some(-1), Some(6), None, Some(-4), Some(3), None, None];
const FLAT_FIFTH: i32 = -6;
const SHARP_FIFTH: i32 = 8;
const FIFTH: i32 = 1;
const NINTH: i32 = 2;
const THIRD: i32 = 4;

/// One way in which a type differs from its stem.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// A tone that takes the place of the natural one on its degree, or that needs none: ♭5, ♯9.
    Altered(Interval),
    Added(Interval),
    /// The third or the fifth, by its number.
    Omitted(u8),
}

impl ChordType {
    /// The type with just these semitones above the root. A lone root has none, nor has a chord with both a
    /// minor and a major seventh.
    pub(crate) fn with_tones(tones: PitchClassSet) -> Option<Self> {
        let changed = || {
            let changed =
                Self::all().filter(|stem| stem.row().is_stem).filter_map(|stem| stem.changed_to(tones));
            changed.min_by_key(|kind| (kind.distance_from_stem(), kind.row().rarity))
        };
        Self::all().find(|kind| kind.tones() == tones).or_else(changed).filter(|_| tones.len() > 1)
    }

    fn changed_to(self, tones: PitchClassSet) -> Option<Self> {
        let (added, missing) = (tones - self.tones(), self.tones() - tones);
        let has_minor_third = tones.has(3) && !tones.has(4);
        let may_go = |tone: PitchClass| match tone.index() {
            // Only the ninth that an eleventh or a thirteenth brings along gives way to an altered one.
            2 => !self.row().required.has(2) && (added.has(1) || added.has(3)),
            4 => !tones.has(3),
            7 => true,
            _ => false,
        };
        if !missing.iter().all(may_go) || has_minor_third && added.has(3) {
            return None;
        }
        let bit = |fifths: i32| 1 << (FIFTHS_BIAS + fifths);
        let lost = [NINTH, THIRD, FIFTH].into_iter().filter(|fifths| missing.has(7 * fifths));
        let mut fifths = lost.fold(self.fifths, |bits, fifths| bits & !bit(fifths));
        for tone in added.iter() {
            fifths |= bit(match tone.index() {
                8 if missing.has(7) => SHARP_FIFTH,
                6 if missing.has(7) && !added.has(8) => FLAT_FIFTH,
                semitones => ADDED[semitones]?,
            });
        }
        Some(Self { fifths, tones: tones.bits(), ..self })
    }

    /// A tone that is left out counts double, and one that is replaced counts once.
    fn distance_from_stem(self) -> usize {
        (self.tones() - self.stem().tones()).len() + 2 * self.omitted().count()
    }

    fn omitted(self) -> impl Iterator<Item = u8> {
        let is_lost = |fifths| self.stem().has_fifths(fifths) && !self.has_fifths(fifths);
        let is_replaced = self.has_fifths(FLAT_FIFTH) || self.has_fifths(SHARP_FIFTH);
        is_lost(THIRD).then_some(3).into_iter().chain((is_lost(FIFTH) && !is_replaced).then_some(5))
    }

    /// How it differs from its stem, from the lowest degree upward, and omissions last.
    pub(super) fn changes(self) -> impl Iterator<Item = Change> {
        let new = self.intervals().filter(move |tone| !self.stem().has_fifths(tone.fifths()));
        let new = new.map(move |tone| {
            let natural = (2 * tone.steps() + 1) % 7 - 1;
            // With no seventh, "C♭9" would be another chord; beside its natural tone, it would replace that.
            let stands_alone =
                self.has_seventh() && natural != tone.fifths() && !self.tones().has(7 * natural);
            if tone.steps() == 4 || stands_alone { Change::Altered(tone) } else { Change::Added(tone) }
        });
        new.chain(self.omitted().map(Change::Omitted))
    }
}
