//! Making and undoing corrections.

use std::ops::Range;

use super::corrections::{Corrections, Edit};
#[cfg(feature = "app")]
use super::lane::Lane;
use super::span::{self, Span};
use super::{History, is_stretch};
use crate::theory::{Chord, Key};

impl History {
    /// Sets the chord over `seconds`, or says that there is none. A replay does not change it.
    pub fn correct_chord(&mut self, seconds: Range<f64>, chord: Option<Chord>) {
        self.correct(seconds, Edit::Chord(chord));
    }

    /// Sets the key over `seconds`, or says that there is none. Numerals and spelling follow it.
    pub fn correct_key(&mut self, seconds: Range<f64>, key: Option<Key>) {
        self.correct(seconds, Edit::Key(key));
    }

    /// Takes every correction off `seconds`, back to what was heard. This too can be undone.
    pub fn revert(&mut self, seconds: Range<f64>) {
        self.correct(seconds, Edit::Revert);
    }

    /// Whether the timeline has a correction to undo.
    pub fn can_undo(&self) -> bool {
        !self.lane().corrections.edits.is_empty()
    }

    /// Takes back the last correction, if there is one.
    pub fn undo(&mut self) {
        self.edit_corrections(|corrections| corrections.undone.extend(corrections.edits.pop()));
    }

    /// Whether the timeline has an undone correction to make again.
    pub fn can_redo(&self) -> bool {
        !self.lane().corrections.undone.is_empty()
    }

    /// Makes the last undone correction again, if there is one.
    pub fn redo(&mut self) {
        self.edit_corrections(|corrections| corrections.edits.extend(corrections.undone.pop()));
    }

    /// Takes over the corrections, the counting and the section names given to an earlier analysis of the same music.
    #[cfg(feature = "app")]
    pub(crate) fn take_corrections(&mut self, mut earlier: Self) {
        let shown = earlier.lanes.shown;
        let Lane { corrections, counting, section_names, .. } = std::mem::take(&mut earlier.lanes[shown]);
        self.edit(|lane| (lane.corrections, lane.section_names) = (corrections, section_names));
        self.count(counting);
    }

    /// A history of nothing but this timeline's corrections, for [`take_corrections`](Self::take_corrections).
    #[cfg(feature = "app")]
    pub(crate) fn corrections_alone(&self) -> Self {
        let mut alone = Self::new();
        let Lane { corrections, counting, section_names, .. } = self.lane();
        alone.edit(|lane| {
            (lane.corrections, lane.counting, lane.section_names) =
                (corrections.clone(), *counting, section_names.clone());
        });
        alone
    }

    fn correct(&mut self, seconds: Range<f64>, edit: Edit) {
        let seconds = span::rounded(seconds.start)..span::rounded(seconds.end);
        if is_stretch(&seconds) {
            self.edit_corrections(|corrections| {
                corrections.edits.push(Span::new(seconds, edit));
                corrections.undone.clear();
            });
        }
    }

    fn edit_corrections(&mut self, change: impl FnOnce(&mut Corrections)) {
        self.edit(|lane| {
            change(&mut lane.corrections);
            lane.corrections.sum();
        });
    }
}
