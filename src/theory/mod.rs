//! Music theory as small `Copy` values, with no notion of time.
//!
//! A [`PitchClass`] is one of twelve sounds; a [`NoteName`] is one way to write it. Only text
//! allocates, so everything else is safe on an audio thread. `Display` prints ASCII, `text` prints
//! any [`Notation`], and `FromStr` reads both, along with what musicians commonly type.
//!
//! ```
//! use harmoscope::theory::{Chord, Key, Notation, Numeral};
//!
//! let chord: Chord = "D7/F♯".parse()?;
//! let key: Key = "C major".parse()?;
//! assert_eq!(Numeral::of(chord, key).to_string(), "V65/V");
//! assert_eq!(chord.text(Notation::German), "D7/Fis");
//! # Ok::<(), harmoscope::theory::ParseError>(())
//! ```

mod cadence;
mod chord;
mod chord_parse;
mod chord_recipe;
mod chord_symbol;
mod chord_table;
mod chord_type;
mod function;
mod interval;
mod key;
mod notation;
mod numeral;
mod numeral_rules;
mod numeral_text;
mod pitch;
pub mod profile;
mod scale;
mod sets;
mod solfege;
pub mod spaces;
pub(crate) mod speller;
#[cfg(test)]
mod tests;
mod voicing;

pub use cadence::Cadence;
pub use chord::Chord;
pub use chord_type::ChordType;
pub use function::Function;
pub use interval::Interval;
pub use key::{Key, Mode};
pub use notation::{Notation, ParseError};
pub use numeral::Numeral;
pub use pitch::{NoteName, Pitch, PitchClass};
pub use scale::Scale;
pub use sets::{NoteSet, PitchClassSet};
pub use voicing::{Voicing, VoicingName};
