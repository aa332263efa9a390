//! The scales that colour a major or minor key.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Mode, ParseError, PitchClassSet};

/// A church mode, or one of the two altered minor scales.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Scale {
    /// The major scale.
    Ionian,
    /// Minor with a major sixth.
    Dorian,
    /// Minor with a minor second.
    Phrygian,
    /// Major with an augmented fourth.
    Lydian,
    /// Major with a minor seventh.
    Mixolydian,
    /// The natural minor scale.
    Aeolian,
    /// Minor with a minor second and a diminished fifth.
    Locrian,
    /// Minor with a major seventh.
    HarmonicMinor,
    /// Minor with a major sixth and seventh.
    MelodicMinor,
}

/// In the order of the variants: each scale, its name, and its degrees in semitones.
const SCALES: [(Scale, &str, [u8; 7]); 9] = [
    (Scale::Ionian, "Ionian", [0, 2, 4, 5, 7, 9, 11]),
    (Scale::Dorian, "Dorian", [0, 2, 3, 5, 7, 9, 10]),
    (Scale::Phrygian, "Phrygian", [0, 1, 3, 5, 7, 8, 10]),
    (Scale::Lydian, "Lydian", [0, 2, 4, 6, 7, 9, 11]),
    (Scale::Mixolydian, "Mixolydian", [0, 2, 4, 5, 7, 9, 10]),
    (Scale::Aeolian, "Aeolian", [0, 2, 3, 5, 7, 8, 10]),
    (Scale::Locrian, "Locrian", [0, 1, 3, 5, 6, 8, 10]),
    (Scale::HarmonicMinor, "harmonic minor", [0, 2, 3, 5, 7, 8, 11]),
    (Scale::MelodicMinor, "melodic minor", [0, 2, 3, 5, 7, 9, 11]),
];

impl Scale {
    /// Every scale.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        SCALES.iter().map(|row| row.0)
    }

    /// The name as it follows a tonic: "Dorian", "harmonic minor".
    pub const fn name(self) -> &'static str {
        SCALES[self as usize].1
    }

    /// The seven tones, as semitones above the tonic.
    pub fn tones(self) -> PitchClassSet {
        PitchClassSet::from_bits(SCALES[self as usize].2.iter().fold(0, |bits, step| bits | 1 << step))
    }

    /// Major or minor, by the third.
    pub fn mode(self) -> Mode {
        if self.tones().has(4) { Mode::Major } else { Mode::Minor }
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Scale {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::all()
            .find(|scale| scale.name().eq_ignore_ascii_case(text.trim()))
            .ok_or_else(|| ParseError::new(text, "a scale such as Dorian or harmonic minor"))
    }
}
