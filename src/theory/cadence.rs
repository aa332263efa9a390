//! The ways in which a phrase can close.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::ParseError;

/// A kind of cadence. It prints as its abbreviation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cadence {
    /// V to I, both in root position, with the tonic on top.
    #[serde(rename = "PAC")]
    PerfectAuthentic,
    /// Any other close from dominant to tonic.
    #[serde(rename = "IAC")]
    ImperfectAuthentic,
    /// A phrase that rests on V.
    #[serde(rename = "HC")]
    Half,
    /// IV to I.
    #[serde(rename = "PC")]
    Plagal,
    /// V to vi where the tonic was due.
    #[serde(rename = "DC")]
    Deceptive,
}

impl Cadence {
    const ALL: [Self; 5] =
        [Self::PerfectAuthentic, Self::ImperfectAuthentic, Self::Half, Self::Plagal, Self::Deceptive];

    /// "PAC", "IAC", "HC", "PC" or "DC".
    pub const fn abbreviation(self) -> &'static str {
        ["PAC", "IAC", "HC", "PC", "DC"][self as usize]
    }

    /// The words before "cadence", such as "perfect authentic".
    pub const fn name(self) -> &'static str {
        ["perfect authentic", "imperfect authentic", "half", "plagal", "deceptive"][self as usize]
    }
}

impl fmt::Display for Cadence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.abbreviation())
    }
}

impl FromStr for Cadence {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let typed = |word: &str| word.eq_ignore_ascii_case(text.trim());
        Self::ALL
            .into_iter()
            .find(|cadence| typed(cadence.abbreviation()) || typed(cadence.name()))
            .ok_or_else(|| ParseError::new(text, "a cadence: PAC, IAC, HC, PC or DC"))
    }
}
