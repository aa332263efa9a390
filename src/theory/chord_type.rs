//! A chord's type: its tones above the root, and the simpler types within it.

use super::chord_table::{FIFTHS_BIAS, ROWS, Row};
use super::{Interval, PitchClassSet};

/// A kind of chord, such as the minor seventh. It prints as what follows the root in a symbol.
///
/// Besides the types with a name of their own, there are those written as changes to one: `m7(add11)`,
/// `13#9#11`, `7(no5)`. Each set of tones has one type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChordType {
    /// Its row of the table, or the row that it changes.
    pub(super) row: u8,
    /// The spelled tones, as a row has them.
    pub(super) fifths: u32,
    /// The bits of their semitones above the root.
    pub(super) tones: u16,
}

impl ChordType {
    /// C E G.
    pub const MAJOR: Self = Self::of_row(0);
    /// C E♭ G.
    pub const MINOR: Self = Self::of_row(1);
    /// C E G B♭.
    pub const DOMINANT7: Self = Self::of_row(2);
    /// C E G B.
    pub const MAJOR7: Self = Self::of_row(3);
    /// C E♭ G B♭.
    pub const MINOR7: Self = Self::of_row(4);
    /// C E♭ G♭ B♭.
    pub const HALF_DIMINISHED7: Self = Self::of_row(5);
    /// C E♭ G♭.
    pub const DIMINISHED: Self = Self::of_row(6);
    /// C E♭ G♭ B𝄫.
    pub const DIMINISHED7: Self = Self::of_row(7);
    /// C E G♯.
    pub const AUGMENTED: Self = Self::of_row(8);
    /// C D G.
    pub const SUS2: Self = Self::of_row(9);
    /// C F G.
    pub const SUS4: Self = Self::of_row(10);
    /// C E G A.
    pub const MAJOR6: Self = Self::of_row(11);
    /// C E♭ G A.
    pub const MINOR6: Self = Self::of_row(12);
    /// C G.
    pub const POWER: Self = Self::of_row(13);
    /// C E♭ G B.
    pub const MINOR_MAJOR7: Self = Self::of_row(14);
    /// C F G B♭.
    pub const DOMINANT7_SUS4: Self = Self::of_row(15);
    pub(crate) const ADD9: Self = Self::of_row(16);
    pub(crate) const DOMINANT9: Self = Self::of_row(23);
    pub(crate) const MAJOR9: Self = Self::of_row(24);
    pub(crate) const MINOR9: Self = Self::of_row(25);
    pub(crate) const DOMINANT7_FLAT5: Self = Self::of_row(36);
    pub(crate) const DOMINANT7_SHARP5: Self = Self::of_row(37);
    pub(crate) const MAJOR7_SHARP5: Self = Self::of_row(59);

    /// Every type that has a name of its own.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..ROWS.len() as u8).map(Self::of_row)
    }

    const fn of_row(row: u8) -> Self {
        let Row { fifths, tones, .. } = ROWS[row as usize];
        Self { row, fifths, tones: tones.bits() }
    }

    pub(super) fn row(self) -> &'static Row {
        &ROWS[usize::from(self.row)]
    }

    /// The type that this one is written as a change to, or itself if it has a name of its own.
    pub(crate) fn stem(self) -> Self {
        Self::of_row(self.row)
    }

    /// The tones as semitones above the root, which is included.
    pub fn tones(self) -> PitchClassSet {
        PitchClassSet::from_bits(self.tones)
    }

    /// The spelled tones in the order of their stack: root, third, fifth, seventh, ninth and so on.
    pub fn intervals(self) -> impl Iterator<Item = Interval> + Clone {
        let mut stack = [None; 12];
        for (place, fifths) in stack.iter_mut().zip(self.fifths()) {
            let simple = Interval::from_fifths(fifths);
            // A plain second or fourth that stands in for the third is a suspension.
            let extension = match simple.steps() {
                1 => fifths != 2 || self.has_third() || self.has_fifths(-1),
                3 => fifths != -1 || self.has_third(),
                5 => self.has_seventh(),
                _ => false,
            };
            let octave = i16::from(extension);
            *place = Some(Interval::new(
                simple.steps() as i16 + 7 * octave,
                simple.semitones() as i16 + 12 * octave,
            ));
        }
        let count = stack.len().min(self.fifths.count_ones() as usize);
        stack[..count].sort_unstable_by_key(|tone| tone.map(|tone| (tone.steps(), tone.semitones())));
        stack.into_iter().flatten()
    }

    /// Each tone's distance from the root on the line of fifths.
    pub(crate) fn fifths(self) -> impl Iterator<Item = i32> + Clone {
        let rests = std::iter::successors(Some(self.fifths), |bits| Some(bits & bits.wrapping_sub(1)));
        rests.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as i32 - FIFTHS_BIAS)
    }

    pub(super) fn has_fifths(self, fifths: i32) -> bool {
        self.fifths >> (FIFTHS_BIAS + fifths) & 1 == 1
    }

    pub(crate) fn has_third(self) -> bool {
        self.has_fifths(4) || self.has_fifths(-3)
    }

    pub(crate) fn has_seventh(self) -> bool {
        self.has_fifths(5) || self.has_fifths(-2) || self.has_fifths(-9)
    }

    /// The triad at the bottom of the stack. Suspended and power chords stay what they are.
    #[must_use]
    pub fn triad(self) -> Self {
        let has = |fifths| self.has_fifths(fifths);
        match (has(4), has(-3)) {
            (true, _) if has(8) => Self::AUGMENTED,
            (true, _) => Self::MAJOR,
            (_, true) if has(-6) => Self::DIMINISHED,
            (_, true) => Self::MINOR,
            _ if has(-1) => Self::SUS4,
            _ if has(2) => Self::SUS2,
            _ => Self::POWER,
        }
    }

    /// The type without its ninths, elevenths and thirteenths: a triad, a sixth or a seventh chord.
    #[must_use]
    pub fn seventh(self) -> Self {
        let upper = self.intervals().filter(|tone| tone.steps() > 7);
        let core = upper.fold(self.fifths, |bits, tone| bits & !(1 << (FIFTHS_BIAS + tone.fifths())));
        let nearest = || if self == self.stem() { self.triad() } else { self.stem().seventh() };
        Self::all().find(|kind| kind.fifths == core).unwrap_or_else(nearest)
    }
}
