//! Harmonic function: whether a chord rests, leads away from the tonic, or leads back to it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::numeral::{Form, Quality};
use super::{Numeral, ParseError};

/// What a chord does in its key. It prints as T, S or D.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Function {
    /// Rest.
    #[serde(rename = "T")]
    Tonic,
    /// Movement away from the tonic.
    #[serde(rename = "S")]
    Subdominant,
    /// Tension toward the tonic, or toward the chord that an applied dominant points at.
    #[serde(rename = "D")]
    Dominant,
}

impl Function {
    /// The function of a chord whose neighbours are unknown.
    pub fn of(numeral: Numeral) -> Self {
        Self::between(None, numeral, None)
    }

    /// The function of a chord between two others, either of which may be unknown.
    ///
    /// The chord on the sixth degree is a tonic after a dominant, and otherwise a subdominant if a
    /// dominant follows. A tonic six-four that goes to V is part of that dominant.
    pub fn between(previous: Option<Numeral>, numeral: Numeral, next: Option<Numeral>) -> Self {
        let Form::Stacked { degree, quality, inversion, .. } = numeral.form else {
            return Self::Subdominant;
        };
        let is_dominant = |other: Option<Numeral>| {
            other.is_some_and(|other| other.target.is_none() && Self::of(other) == Self::Dominant)
        };
        let next_is_on_fifth = next.is_some_and(|next| next.degree() == 5 && next.target == numeral.target);
        let before_six_four = next.is_some_and(|next| next.degree() == 1 && next.inversion() == 2);
        match degree.number {
            1 if inversion == 2 && next_is_on_fifth => Self::Dominant,
            6 if is_dominant(previous) => Self::Tonic,
            6 if is_dominant(next) || before_six_four => Self::Subdominant,
            // The major chord on the lowered seventh is the subdominant's own subdominant.
            7 if degree.sharps < 0 && quality == Quality::Major => Self::Subdominant,
            5 | 7 => Self::Dominant,
            2 | 4 => Self::Subdominant,
            _ => Self::Tonic,
        }
    }

    /// 'T', 'S' or 'D'.
    pub const fn letter(self) -> char {
        ['T', 'S', 'D'][self as usize]
    }

    /// "tonic", "subdominant" or "dominant".
    pub const fn name(self) -> &'static str {
        ["tonic", "subdominant", "dominant"][self as usize]
    }
}

impl fmt::Display for Function {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.letter().fmt(formatter)
    }
}

impl FromStr for Function {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let typed = |word: &str| word.eq_ignore_ascii_case(text.trim());
        [Self::Tonic, Self::Subdominant, Self::Dominant]
            .into_iter()
            .find(|function| typed(function.name()) || typed(&function.name()[..1]))
            .ok_or_else(|| ParseError::new(text, "a function: T, S or D"))
    }
}
