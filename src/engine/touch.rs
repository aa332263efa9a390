//! How the notes are being played: in block chords, or in lines whose single notes should not be named.

use crate::theory::{NoteSet, PitchClass};

// These follow from how fast hands move, and no score sets them.
/// Notes that arrive within this time of the first are struck at once, as nearly as hands can.
const AT_ONCE_SECONDS: f64 = 0.07;
/// A note that follows another within this time is part of the same rolled chord.
const ROLL_GAP_SECONDS: f64 = 0.13;
/// Anything longer is a run.
const LONGEST_ROLL_SECONDS: f64 = 0.6;
/// Keys that stay down this long, with no other struck, are meant: no passing note lasts so long.
const DWELL_SECONDS: f64 = 1.2;
/// A line goes on colouring what is played for this long after its last note.
const LINE_MEMORY_SECONDS: f64 = 2.0;
/// After a silence this long, what is played starts afresh.
const FRESH_START_SECONDS: f64 = 0.5;

/// The moment at which the keys that are down deserve a name of their own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Occasion {
    /// They were just struck or rolled as a chord.
    Block,
    /// They have been held for long.
    Dwell,
}

pub(super) struct Touch {
    held: NoteSet,
    held_since_seconds: f64,
    /// The keys of the latest chord, roll or single note, and when its first and last were struck.
    gesture: NoteSet,
    gesture_seconds: (f64, f64),
    /// Whether the gesture has had its occasion, and whether the held keys have had theirs.
    offered: (bool, bool),
    /// When a gesture of fewer than three notes was last played.
    line_seconds: f64,
    /// When each pitch class last sounded.
    sounded_seconds: [f64; 12],
}

impl Default for Touch {
    fn default() -> Self {
        Self {
            held: NoteSet::EMPTY,
            held_since_seconds: 0.0,
            gesture: NoteSet::EMPTY,
            gesture_seconds: (f64::MIN, f64::MIN),
            offered: (true, true),
            line_seconds: f64::MIN,
            sounded_seconds: [f64::MIN; 12],
        }
    }
}

impl Touch {
    /// Takes in one moment, and says whether it is an occasion to name the held keys.
    pub(super) fn follow(
        &mut self,
        seconds: f64,
        struck: NoteSet,
        held: NoteSet,
        sounding: NoteSet,
    ) -> Option<Occasion> {
        if !struck.is_empty() {
            self.strike(seconds, struck);
        }
        if held != self.held || !struck.is_empty() {
            (self.held, self.held_since_seconds, self.offered.1) = (held, seconds, false);
        }
        for class in (sounding | struck).pitch_classes().iter() {
            self.sounded_seconds[class.index()] = seconds;
        }

        let (first, last) = self.gesture_seconds;
        let is_complete = last - first <= AT_ONCE_SECONDS
            || (seconds - last > ROLL_GAP_SECONDS && last - first <= LONGEST_ROLL_SECONDS);
        if !self.offered.0 && is_complete && self.gesture.len() >= 3 && self.gesture.is_subset(held) {
            self.offered.0 = true;
            Some(Occasion::Block)
        } else if !self.offered.1 && seconds - self.held_since_seconds >= DWELL_SECONDS {
            self.offered.1 = true;
            Some(Occasion::Dwell)
        } else {
            None
        }
    }

    fn strike(&mut self, seconds: f64, struck: NoteSet) {
        let (first, last) = self.gesture_seconds;
        if seconds - last > ROLL_GAP_SECONDS {
            if self.gesture.len() < 3 || last - first > LONGEST_ROLL_SECONDS {
                self.line_seconds = last;
            }
            (self.gesture, self.gesture_seconds.0) = (NoteSet::EMPTY, seconds);
        }
        if self.sounded_seconds.iter().all(|sounded| seconds - sounded > FRESH_START_SECONDS) {
            (self.line_seconds, self.sounded_seconds) = (f64::MIN, [f64::MIN; 12]);
        }
        self.gesture |= struck;
        (self.gesture_seconds.1, self.offered.0) = (seconds, false);
    }

    /// Whether only chords have been played lately, so that every note of one is a chord tone.
    pub(super) fn is_chordal(&self, seconds: f64) -> bool {
        seconds - self.line_seconds > LINE_MEMORY_SECONDS
    }

    /// Whether no pitch class but those of `notes` has sounded lately, so that they are part of no chord.
    pub(super) fn stand_alone(&self, notes: NoteSet, seconds: f64) -> bool {
        let own = notes.pitch_classes();
        PitchClass::all().all(|class| {
            own.contains(class) || seconds - self.sounded_seconds[class.index()] > LINE_MEMORY_SECONDS
        })
    }
}
