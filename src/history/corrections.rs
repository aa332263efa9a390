//! The user's corrections. They lie over what was heard, so a replay leaves them as they are.

use std::ops::Range;

use super::span::{self, Span, Timed};
use crate::theory::{Chord, Key};

/// What the user said about a stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edit {
    Chord(Option<Chord>),
    Key(Option<Key>),
    Revert,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Corrections {
    /// In the order that they were made, so they may overlap.
    pub edits: Vec<Span<Edit>>,
    pub undone: Vec<Span<Edit>>,
    /// The sum of the edits.
    pub chords: Vec<Span<Option<Chord>>>,
    /// Likewise.
    pub keys: Vec<Span<Option<Key>>>,
}

impl Corrections {
    pub fn new(edits: Vec<Span<Edit>>) -> Self {
        let mut corrections = Self { edits, ..Self::default() };
        corrections.sum();
        corrections
    }

    pub fn warp(&mut self, moved: impl Fn(f64) -> f64) {
        span::warp(&mut self.edits, &moved);
        span::warp(&mut self.undone, &moved);
        self.sum();
    }

    pub fn excerpt(&self, range: &Range<f64>) -> Self {
        let part = |edit: &Span<Edit>| span::clipped(&[*edit], range.clone()).next();
        Self::new(self.edits.iter().filter_map(part).collect())
    }

    pub fn sum(&mut self) {
        self.chords.clear();
        self.keys.clear();
        for edit in &self.edits {
            let range = edit.start()..edit.end();
            match edit.value {
                Edit::Chord(chord) => {
                    span::write(&mut self.chords, &range, &[Span::new(range.clone(), chord)])
                }
                Edit::Key(key) => span::write(&mut self.keys, &range, &[Span::new(range.clone(), key)]),
                Edit::Revert => {
                    span::overwrite(&mut self.chords, &range, &[]);
                    span::overwrite(&mut self.keys, &range, &[]);
                }
            }
        }
    }
}
