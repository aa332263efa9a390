//! Revises the recent past once it is known what followed.

use crate::engine::Readout;
use crate::theory::{Chord, Key};

/// Labels that replace everything from the given engine times on, each with its start.
#[derive(Clone, Debug, Default)]
pub(super) struct Revision {
    pub chords_from: f64,
    pub chords: Vec<(f64, Option<Chord>, f32)>,
    pub keys_from: f64,
    pub keys: Vec<(f64, Option<Key>)>,
}

/// Restates the readouts since the last revision.
#[derive(Clone, Default)]
pub(super) struct Hindsight(Revision);

impl Hindsight {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, readout: &Readout) {
        self.0.chords.push((readout.seconds, readout.chord(), readout.confidence));
        self.0.keys.push((readout.seconds, readout.key));
    }

    pub fn revise(&mut self) -> Revision {
        let from = self.0.keys.first().map_or(f64::INFINITY, |first| first.0);
        Revision { chords_from: from, keys_from: from, ..std::mem::take(&mut self.0) }
    }

    pub fn finish(&mut self) -> Revision {
        self.revise()
    }
}
