//! Evidence to readouts.

mod readout;
mod settings;
pub(crate) mod trace;

pub use readout::{Heard, Inputs, Readout};
pub use settings::{KeyMemory, Recognizer, Settings, Source, Vocabulary};
