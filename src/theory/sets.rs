//! Sets of pitch classes and of MIDI keys, one bit each.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use serde::{Deserialize, Serialize};

use super::PitchClass;

/// Twelve bits, one a pitch class, with C lowest. `|`, `&` and `-` are union, intersection and difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "u16", into = "u16")]
pub struct PitchClassSet(u16);

impl PitchClassSet {
    /// No pitch classes.
    pub const EMPTY: Self = Self(0);

    /// The set whose members are the low twelve bits.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & 0xfff)
    }

    /// The members as bits, with C lowest.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether `class` is a member.
    pub const fn contains(self, class: PitchClass) -> bool {
        self.0 >> class.index() & 1 == 1
    }

    /// This set and `class`.
    #[must_use]
    pub const fn with(self, class: PitchClass) -> Self {
        Self(self.0 | 1 << class.index())
    }

    /// This set less `class`.
    #[must_use]
    pub const fn without(self, class: PitchClass) -> Self {
        Self(self.0 & !(1 << class.index()))
    }

    /// Adds `class`.
    pub const fn insert(&mut self, class: PitchClass) {
        *self = self.with(class);
    }

    /// Every member moved up by `semitones`.
    #[must_use]
    pub const fn transposed(self, semitones: i32) -> Self {
        let shift = semitones.rem_euclid(12);
        Self::from_bits(self.0 << shift | self.0 >> (12 - shift))
    }

    /// The members as semitones above `root`, which becomes C.
    pub(crate) const fn relative_to(self, root: PitchClass) -> Self {
        self.transposed(-(root.index() as i32))
    }

    /// Whether the pitch class this many semitones above C is a member.
    pub(crate) const fn has(self, semitones: i32) -> bool {
        self.contains(PitchClass::new(semitones))
    }

    /// The members, from C upward.
    pub fn iter(self) -> impl Iterator<Item = PitchClass> + Clone {
        PitchClass::all().filter(move |&class| self.contains(class))
    }
}

impl From<u16> for PitchClassSet {
    fn from(bits: u16) -> Self {
        Self::from_bits(bits)
    }
}

impl From<PitchClassSet> for u16 {
    fn from(set: PitchClassSet) -> Self {
        set.0
    }
}

impl FromIterator<PitchClass> for PitchClassSet {
    fn from_iter<I: IntoIterator<Item = PitchClass>>(classes: I) -> Self {
        classes.into_iter().fold(Self::EMPTY, Self::with)
    }
}

/// A set of the 128 MIDI keys. Numbers above 127 are never members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NoteSet(u128);

impl NoteSet {
    /// No keys.
    pub const EMPTY: Self = Self(0);

    /// The set whose members are these bits, with key 0 lowest.
    pub const fn from_bits(bits: u128) -> Self {
        Self(bits)
    }

    /// The members as bits, with key 0 lowest.
    pub const fn bits(self) -> u128 {
        self.0
    }

    const fn bit(key: u8) -> u128 {
        if key < 128 { 1 << key } else { 0 }
    }

    /// Whether `key` is a member.
    pub const fn contains(self, key: u8) -> bool {
        self.0 & Self::bit(key) != 0
    }

    /// Adds `key`.
    pub const fn insert(&mut self, key: u8) {
        self.0 |= Self::bit(key);
    }

    /// Takes `key` out.
    pub const fn remove(&mut self, key: u8) {
        self.0 &= !Self::bit(key);
    }

    /// The lowest key.
    pub const fn lowest(self) -> Option<u8> {
        if self.0 == 0 { None } else { Some(self.0.trailing_zeros() as u8) }
    }

    /// The highest key.
    pub const fn highest(self) -> Option<u8> {
        if self.0 == 0 { None } else { Some(self.0.ilog2() as u8) }
    }

    /// The keys, from the lowest upward.
    pub fn iter(mut self) -> impl Iterator<Item = u8> + Clone {
        std::iter::from_fn(move || self.lowest().inspect(|&key| self.remove(key)))
    }

    /// The pitch classes of the keys.
    pub fn pitch_classes(self) -> PitchClassSet {
        PitchClassSet::from_bits((0..11).fold(0, |bits, octave| bits | (self.0 >> (12 * octave)) as u16))
    }
}

impl FromIterator<u8> for NoteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(keys: I) -> Self {
        Self(keys.into_iter().fold(0, |bits, key| bits | Self::bit(key)))
    }
}

macro_rules! set_algebra {
    ($set:ty) => {
        impl $set {
            /// The number of members.
            pub const fn len(self) -> usize {
                self.0.count_ones() as usize
            }

            /// Whether there are no members.
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }

            /// Whether every member is also in `other`.
            pub const fn is_subset(self, other: Self) -> bool {
                self.0 & !other.0 == 0
            }
        }

        impl BitOr for $set {
            type Output = Self;

            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitOrAssign for $set {
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }

        impl BitAnd for $set {
            type Output = Self;

            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }

        impl Sub for $set {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self(self.0 & !other.0)
            }
        }
    };
}

set_algebra!(PitchClassSet);
set_algebra!(NoteSet);
