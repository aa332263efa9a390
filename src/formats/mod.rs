//! Audio and MIDI files in; charts, tables, MIDI, MusicXML, PDF and SVG out.
//!
//! `Analysis::of` plays a file through the engine, and a [`Report`] writes any history in any [`Format`].

#[cfg(feature = "decode")]
mod analysis;
#[cfg(feature = "decode")]
mod audio;
mod error;
pub(crate) mod hmidi;
mod kind;
mod labels;
mod limits;
mod midi;
mod save;
#[cfg(all(feature = "decode", feature = "editor"))]
mod shared_analysis;
#[cfg(feature = "cli")]
mod tags;
mod write;

pub use self::error::{Cause, Error};
pub use self::hmidi::strip_annotations;
pub(crate) use self::kind::FileKind;
pub use self::labels::Labels;
pub use self::midi::MidiFile;
pub(crate) use self::save::save;
#[cfg(all(feature = "decode", feature = "editor"))]
pub(crate) use self::shared_analysis::SharedAnalysis;
#[cfg(any(feature = "cli", feature = "editor"))]
pub(crate) use self::write::clock_time;
pub use self::write::{Format, Report};
#[cfg(feature = "decode")]
pub use self::{
    analysis::{Analysis, AnalysisOptions},
    audio::AudioFile,
};
#[cfg(feature = "cli")]
pub(crate) use self::{
    midi::{LEFT_OUT_AS_DRUMS, read_bytes as read_midi_bytes},
    tags::{Field, Tagged, write_tag},
    write::{Summary, columns, printable, rounded},
};
pub use crate::chart::Numbers;
