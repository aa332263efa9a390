//! A chord as it was heard, and the chords and keys that a history shows.

use super::landing::Landing;
use super::span::{Span, Timed, timed};
use super::voicings::Played;
use crate::theory::{Cadence, Chord, Function, Key, NoteSet, Numeral};

/// A chord and its time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChordSpan {
    /// When it begins.
    pub start_seconds: f64,
    /// When it ends.
    pub end_seconds: f64,
    /// The chord, spelled for its key.
    pub chord: Chord,
    /// The key that it is read in.
    pub key: Option<Key>,
    /// Its numeral in that key.
    pub numeral: Option<Numeral>,
    /// What it does in that key.
    pub function: Option<Function>,
    /// The cadence that ends on it.
    pub cadence: Option<Cadence>,
    /// The chance, from 0 to 1, that it is right.
    pub confidence: f32,
    /// The MIDI notes that voiced it. Empty for audio.
    pub notes: NoteSet,
    /// The highest of its tones as it arrived.
    pub top: Option<u8>,
    pub(crate) landing: Option<Landing>,
    /// Whether the user set it.
    pub corrected: bool,
}

timed!(impl Timed for ChordSpan);

/// A key and its time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeySpan {
    /// When it begins.
    pub start_seconds: f64,
    /// When it ends.
    pub end_seconds: f64,
    /// The key.
    pub key: Key,
    /// Whether the user set it.
    pub corrected: bool,
}

timed!(impl Timed for KeySpan);

/// A chord as the engine gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct HeardChord {
    pub chord: Chord,
    pub confidence: f32,
    pub played: Played,
    /// The numeral and function shown with it, where those are to be kept.
    pub shown: Option<(Option<Numeral>, Option<Function>)>,
}

impl HeardChord {
    /// The one chord that two in a row make, if they are the same.
    pub fn joined(a: &Span<Self>, b: &Span<Self>) -> Option<Self> {
        let (first, second) = (a.value, b.value);
        let same = first.shown == second.shown
            && (first.chord == second.chord
                || first.shown.is_none() && sound_alike(first.chord, second.chord));
        let share = (b.length() / (a.length() + b.length())) as f32;
        same.then(|| Self {
            confidence: first.confidence + share * (second.confidence - first.confidence),
            played: if first.played.notes.is_empty() { second.played } else { first.played },
            ..first
        })
    }

    /// The confidence in whole percent, which is all that is shown or stored.
    pub fn percent(&self) -> u8 {
        (self.confidence.clamp(0.0, 1.0) * 100.0).round() as u8
    }
}

fn sound_alike(a: Chord, b: Chord) -> bool {
    let sound = |chord: Chord| (chord.root().pitch_class(), chord.kind(), chord.bass().pitch_class());
    sound(a) == sound(b)
}
