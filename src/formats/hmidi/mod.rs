//! HarmonicMIDI: an analysis stored as meta events inside the MIDI file that it describes.

mod annotate;
mod annotation;
#[cfg(feature = "decode")]
mod restore;
mod splice;
mod vocabulary;

pub(super) use annotate::annotate;
#[cfg(feature = "decode")]
pub(super) use restore::restore;
pub use splice::strip_annotations;
