//! The octave and cents of a lone note in audio, steady enough to tune by.
//!
//! The network says whether there is one note, and the front end measures it. To the network a short sine is much
//! like a kick drum, so where it is in doubt, a pitch that holds still settles the matter.

use super::chord_tracker::Choice;
use super::harmony::Harmony;
use crate::theory::PitchClass;

// These follow from the width of the bands and the length of a frame, and no score sets them.
/// The measured pitch is taken as the network's note within this many semitones of it. Within twice that it is taken
/// as itself, since under 60 Hz the network's bands are wider than a semitone.
const SAME_NOTE_SEMITONES: f32 = 0.7;
/// A doubted note, or another octave, must be measured for this many frames in a row.
const STEADY_FRAMES: u32 = 3;
/// A doubted note is shown only once it has outlasted the long window, in which even a thump holds still.
const SHOWN_FRAMES: u32 = 9;
/// A note with less chance than this is not even in doubt.
const LEAST_CHANCE: f32 = 0.1;
/// The share of the way that the cents move to each frame's measure.
const CENTS_RATE: f32 = 0.3;

#[derive(Default)]
pub(super) struct LoneNote {
    /// The MIDI key, and the cents above it.
    note: Option<(u8, f32)>,
    is_shown: bool,
    class: Option<PitchClass>,
    /// The key last measured, and for how many frames it has been.
    measured: (u8, u32),
}

impl LoneNote {
    /// Takes in one frame. `pitch` is dear, and is only called when there may be a note.
    pub(super) fn hear(&mut self, choice: &Choice, pitch: impl FnOnce() -> Option<f32>) {
        let rivals = choice.runners_up.iter().filter(|_| choice.harmony == Harmony::NONE);
        let doubted = rivals.filter(|(_, chance)| *chance > LEAST_CHANCE).find_map(|(rival, _)| rival.note());
        let class = choice.harmony.note().or(doubted);
        if class != self.class {
            *self = Self { class, ..Self::default() };
        }
        let Some((key, cents)) = class.and_then(|class| near(class, pitch()?)) else {
            self.measured.1 = 0;
            return;
        };
        self.measured = (key, if key == self.measured.0 { self.measured.1.saturating_add(1) } else { 1 });
        self.is_shown |= doubted.is_none() || self.measured.1 >= SHOWN_FRAMES;
        let is_steady = self.measured.1 >= STEADY_FRAMES;
        match &mut self.note {
            Some((known, shown)) if *known == key => *shown += CENTS_RATE * (cents - *shown),
            note if is_steady || note.is_none() && doubted.is_none() => *note = Some((key, cents)),
            _ => {}
        }
    }

    /// The note to show.
    pub(super) fn note(&self) -> Option<(u8, f32)> {
        self.note.filter(|_| self.is_shown)
    }

    /// The note, even if it may yet be a drum.
    pub(super) fn likely_note(&self) -> Option<(u8, f32)> {
        self.note
    }
}

/// The key and cents of a pitch, if it is near enough to the network's note.
fn near(class: PitchClass, pitch: f32) -> Option<(u8, f32)> {
    let off = (pitch - class.index() as f32 + 6.0).rem_euclid(12.0) - 6.0;
    let key = if off.abs() < SAME_NOTE_SEMITONES { pitch - off } else { pitch }.round();
    (off.abs() < 2.0 * SAME_NOTE_SEMITONES).then_some((key as u8, 100.0 * (pitch - key)))
}
