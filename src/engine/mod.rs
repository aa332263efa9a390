//! Evidence to readouts.

pub(crate) mod modes;
mod readout;
mod settings;
pub(crate) mod trace;

pub use readout::{Heard, Inputs, Readout};
pub use settings::{KeyMemory, Recognizer, Settings, Source, Vocabulary};
