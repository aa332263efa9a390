//! Revises the recent past once it is known what followed.
//!
//! The engine's networks review each step a little later. Here those reviews are joined into the likeliest
//! sequence of chords, over a few seconds, and of keys, over a few minutes.

mod chords;
mod keys;
pub(super) mod path;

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

#[derive(Clone, Default)]
pub(super) struct Hindsight {
    chords: chords::Chords,
    keys: keys::Keys,
}

impl Hindsight {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, readout: &Readout) {
        self.chords.push(&readout.trace);
        self.keys.push(&readout.trace, readout.key);
    }

    pub fn revise(&mut self) -> Revision {
        let (chords, keys) = (self.chords.revise(), self.keys.revise());
        Revision {
            chords_from: chords.first().map_or(f64::INFINITY, |first| first.0),
            keys_from: keys.first().map_or(f64::INFINITY, |first| first.0),
            chords,
            keys,
        }
    }

    pub fn finish(&mut self) -> Revision {
        self.keys.end();
        self.revise()
    }
}
