//! The notes of a whole piece, and the published methods that work on them.

mod harman;
mod key_finding;
#[cfg(feature = "decode")]
mod key_spelling;
mod method;
pub mod point_set;
mod search;
mod segments;
mod spelling;
#[cfg(test)]
mod testing;
mod three_phase;

pub use self::harman::harman;
pub use self::key_finding::{HeatMap, centres_of_effect, krumhansl_schmuckler};
#[cfg(feature = "decode")]
pub(crate) use self::key_spelling::spell_keys;
pub use self::method::{Method, NeedsNotes};
pub use self::search::{
    Occurrence, Transposition, find_interval, find_melody, find_pattern, note_point, pitch_point,
};
pub use self::segments::{Edge, Segment};
pub use self::spelling::{spell, spell_live};
pub use self::three_phase::{ThreePhase, three_phase};
use crate::history::Grid;
use crate::theory::{Chord, Key, NoteSet};

/// One note of a score.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// When it begins.
    pub onset_seconds: f64,
    /// How long it is held, without the pedal.
    pub duration_seconds: f64,
    /// Where it begins, in quarter notes from 0.
    pub onset_beats: f64,
    /// Its length in quarter notes.
    pub duration_beats: f64,
    /// Its MIDI note number; 60 is middle C.
    pub key: u8,
    /// How hard it is struck, from 0 to 1.
    pub velocity: f32,
    /// Its MIDI channel, from 0.
    pub channel: u8,
    /// Its track or staff, from 0.
    pub track: u16,
}

impl Note {
    /// A note of middling velocity on the first channel and track, timed by `grid`.
    pub fn new(grid: &Grid, onset_beats: f64, duration_beats: f64, key: u8) -> Self {
        let onset_seconds = grid.seconds_at(onset_beats);
        let duration_seconds = grid.seconds_at(onset_beats + duration_beats) - onset_seconds;
        Self {
            onset_seconds,
            duration_seconds,
            onset_beats,
            duration_beats,
            key,
            velocity: 0.5,
            channel: 0,
            track: 0,
        }
    }

    /// Where it ends, in quarter notes.
    pub fn end_beats(&self) -> f64 {
        self.onset_beats + self.duration_beats
    }
}

/// A stretch of a score that a method labels with one chord.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// Where it begins, in quarter notes.
    pub start_beats: f64,
    /// Where it ends.
    pub end_beats: f64,
    /// Its chord.
    pub chord: Chord,
    /// MIDI notes that voice it.
    pub notes: NoteSet,
}

/// The pitched notes of a piece, with its bars and beats.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    notes: Vec<Note>,
    grid: Grid,
    signatures: Vec<(f64, Key)>,
}

impl Score {
    /// A score of `notes`, which it sorts by onset and then by pitch.
    pub fn new(mut notes: Vec<Note>, grid: Grid) -> Self {
        notes.sort_by(|a, b| a.onset_beats.total_cmp(&b.onset_beats).then(a.key.cmp(&b.key)));
        Self { notes, grid, signatures: Vec::new() }
    }

    /// Adds the written key signatures, each with the quarter note at which it begins.
    pub fn with_signatures(mut self, mut signatures: Vec<(f64, Key)>) -> Self {
        signatures.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.signatures = signatures;
        self
    }

    /// The notes, by onset and then by pitch.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The bars and beats.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The written key signatures in order, each with the quarter note at which it begins.
    pub fn signatures(&self) -> &[(f64, Key)] {
        &self.signatures
    }
}
