//! The styles in which values are printed, and the error for text that cannot be read.

use serde::{Deserialize, Serialize};

/// A style of writing notes, chords, keys and numerals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Notation {
    /// `Bbm7`, `F#m7b5`, `viio7`: for files and programs.
    Ascii,
    /// `B♭m7`, `F♯m7♭5`, `vii°7`.
    #[default]
    Pop,
    /// `B♭-7`, `F♯ø7`, `CΔ7`.
    Jazz,
    /// `Bm7` for B flat, `H7` for B, `Fis`, `Es-Dur`.
    German,
}

impl Notation {
    /// The signs that raise (positive) or lower (negative) a note by this many semitones.
    pub(crate) fn accidentals(self, sharps: i32) -> String {
        let count = sharps.unsigned_abs() as usize;
        let (single, double) = match (self, sharps > 0) {
            (Self::Ascii, true) => ("#", "##"),
            (Self::Ascii, false) => ("b", "bb"),
            (_, true) => ("♯", "𝄪"),
            (_, false) => ("♭", "𝄫"),
        };
        single.repeat(count % 2) + &double.repeat(count / 2)
    }
}

/// Text that is not the note, interval, chord, key or numeral that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text:?} is not {expected}")]
pub struct ParseError {
    text: String,
    expected: &'static str,
}

impl ParseError {
    /// `expected` completes "… is not", and should give an example.
    pub(crate) fn new(text: &str, expected: &'static str) -> Self {
        Self { text: text.to_owned(), expected }
    }
}

/// Rewrites ♯ ♭ 𝄪 𝄫 as `#` and `b` and raised digits as plain ones, and drops ♮, so that parsers see one alphabet.
pub(super) fn plain_accidentals(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for sign in text.trim().chars() {
        match sign {
            '♯' | '＃' => plain.push('#'),
            '♭' => plain.push('b'),
            '𝄪' => plain.push_str("##"),
            '𝄫' => plain.push_str("bb"),
            '♮' | '\u{fe0e}' | '\u{fe0f}' => {}
            '−' | '–' | '—' => plain.push('-'),
            '²' => plain.push('2'),
            '⁴'..='⁹' => plain.extend(char::from_digit(u32::from(sign) - u32::from('⁰'), 10)),
            '¹' => plain.push('1'),
            '³' => plain.push('3'),
            '\u{a0}' | '\u{202f}' => plain.push(' '),
            other => plain.push(other),
        }
    }
    plain
}

/// Gives a type that has `text(Notation)` and `FromStr` its `Display`, `Debug` and serde forms.
/// Stored values are therefore their ASCII text, which outlives any change of representation.
macro_rules! written_as_text {
    ($type:ty) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(&self.text($crate::theory::Notation::Ascii))
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, formatter)
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(super) use written_as_text;
