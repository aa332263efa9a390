//! Roman numerals as values, and the chord that one stands for in a key.

use super::chord_table::degree_fifths;
use super::{Chord, ChordType, Key, Mode, NoteName};

/// A chord by its place in a key: `ii6`, `V65/V`, `viio7`, `bVII`, `Ger`.
///
/// In minor, `III`, `VI` and `VII` stand on the natural degrees, and `vi` and `vii` on the raised ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Numeral {
    pub(super) form: Form,
    /// The degree that an applied chord treats as its tonic.
    pub(super) target: Option<Degree>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// A stack of thirds. `inversion` is 0 to 2, or to 3 with a seventh.
    Stacked {
        degree: Degree,
        quality: Quality,
        seventh: bool,
        inversion: u8,
    },
    Italian,
    French,
    German,
}

/// A degree as it is written: `bVII` is number 7, one flat, upper case.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Degree {
    pub number: u8,
    pub sharps: i8,
    /// The third of its chord, which the case shows.
    pub third: Mode,
}

/// What the sign after a degree says, with its case. Without a seventh only the first four occur.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Quality {
    Major,
    Minor,
    Diminished,
    Augmented,
    HalfDiminished,
    MajorSeventh,
    MinorMajorSeventh,
    AugmentedMajorSeventh,
}

impl Degree {
    /// The degree `fifths` above the tonic of a key in `mode`, for a chord with this `third`.
    pub fn at(fifths: i32, third: Mode, mode: Mode) -> Self {
        let natural = Self { number: (4 * fifths).rem_euclid(7) as u8 + 1, sharps: 0, third };
        Self { sharps: ((fifths - natural.fifths(mode)) / 7) as i8, ..natural }
    }

    /// Fifths above the tonic of a key in `mode`.
    pub fn fifths(self, mode: Mode) -> i32 {
        let lowered =
            mode == Mode::Minor && (self.number == 3 || (self.number >= 6 && self.third == Mode::Major));
        degree_fifths(self.number.into(), i32::from(self.sharps) - i32::from(lowered))
    }
}

impl Numeral {
    /// The degree of the root, 1 to 7, counted from the target if the chord is applied.
    /// Augmented sixths count as altered chords on 4, or on 2 for the French.
    pub const fn degree(self) -> u8 {
        match self.form {
            Form::Stacked { degree, .. } => degree.number,
            Form::Italian | Form::German => 4,
            Form::French => 2,
        }
    }

    /// 0 to 3, as the figures show. Augmented sixths have no figures, and give 0.
    pub const fn inversion(self) -> u8 {
        match self.form {
            Form::Stacked { inversion, .. } => inversion,
            _ => 0,
        }
    }

    /// Whether this is the Italian, French or German sixth.
    pub const fn is_augmented_sixth(self) -> bool {
        !matches!(self.form, Form::Stacked { .. })
    }

    /// Whether this is the augmented sixth that has no fifth.
    #[cfg(feature = "cli")]
    pub(crate) const fn is_italian(self) -> bool {
        matches!(self.form, Form::Italian)
    }

    /// The chord that this numeral stands for in `key`. An augmented sixth becomes the
    /// seventh chord that it sounds like: `Ger` in C is A♭7.
    pub fn chord(self, key: Key) -> Chord {
        let tonic = key.tonic().fifths() + self.target.map_or(0, |target| target.fifths(key.mode()));
        let mode = self.target.map_or(key.mode(), |target| target.third);
        let (fifths, kind) = match self.form {
            Form::Stacked { degree, quality, seventh, .. } => (degree.fifths(mode), quality.kind(seventh)),
            Form::Italian | Form::German => (-4, ChordType::DOMINANT7),
            Form::French => (-4, ChordType::DOMINANT7_FLAT5),
        };
        let chord = Chord::new(NoteName::from_fifths(tonic + fifths), kind);
        chord.over(chord.notes().nth(self.inversion().into()).unwrap_or(chord.root()))
    }
}

impl Quality {
    pub fn third(self) -> Mode {
        match self {
            Self::Minor | Self::Diminished | Self::HalfDiminished | Self::MinorMajorSeventh => Mode::Minor,
            _ => Mode::Major,
        }
    }

    fn kind(self, seventh: bool) -> ChordType {
        match (self, seventh) {
            (Self::Major, false) => ChordType::MAJOR,
            (Self::Major, true) => ChordType::DOMINANT7,
            (Self::Minor, false) => ChordType::MINOR,
            (Self::Minor, true) => ChordType::MINOR7,
            (Self::Diminished, false) => ChordType::DIMINISHED,
            (Self::Diminished, true) => ChordType::DIMINISHED7,
            (Self::Augmented, false) => ChordType::AUGMENTED,
            (Self::Augmented, true) => ChordType::DOMINANT7_SHARP5,
            (Self::HalfDiminished, _) => ChordType::HALF_DIMINISHED7,
            (Self::MajorSeventh, _) => ChordType::MAJOR7,
            (Self::MinorMajorSeventh, _) => ChordType::MINOR_MAJOR7,
            (Self::AugmentedMajorSeventh, _) => ChordType::MAJOR7_SHARP5,
        }
    }
}
