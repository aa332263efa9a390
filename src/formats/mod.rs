//! Audio and MIDI files in; charts, tables, MIDI, MusicXML and SVG out.

#[cfg(feature = "decode")]
mod audio;
mod error;
mod kind;
mod limits;
mod midi;

#[cfg(feature = "decode")]
pub use audio::AudioFile;
pub use error::{Cause, Error};
pub(crate) use kind::FileKind;
pub use midi::MidiFile;
