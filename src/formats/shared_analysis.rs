//! What an export needs of a file beside its history, such as a MIDI file's notes.

use std::fmt;
use std::sync::Arc;

use super::Analysis;

/// Two are equal if they are the same one.
#[derive(Clone)]
pub struct SharedAnalysis(pub Arc<Analysis>);

impl PartialEq for SharedAnalysis {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for SharedAnalysis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("SharedAnalysis")
    }
}
