//! Where a progression could go next, and how to voice a chord so that it follows smoothly.

mod bolder;
mod likely;
mod voicing;

pub(crate) use self::bolder::bolder;
pub use self::likely::likely;
pub(crate) use self::voicing::voiced_near;
use crate::theory::Chord;

/// A chord to try.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// The chord, spelled for the key.
    pub chord: Chord,
    /// A few words on why.
    pub why: String,
}
