//! Keeps a name from MIDI on show for long enough to be read.
//!
//! In a run or under the pedal, the harmony may seem to change with every other note. Holding each new name back
//! would make them all late, so the first shows at once, and a doubtful one that follows it closely waits.

use super::chord_tracker::Choice;
use super::harmony::Harmony;

/// How long a name stays, at the middle of `Response`: about the time that it takes to read one.
const READING_SECONDS: f32 = 0.25;
/// Another root or triad does not wait if it is this likely. Set on `performed-dev`.
const SURE_CHANCE: f32 = 0.8;
/// Nor does a chord of this many pitch classes, struck together.
const STRUCK_TONES: usize = 3;

#[derive(Default)]
pub(super) struct Calm {
    shown: Choice,
    since_seconds: f64,
}

impl Calm {
    /// What to show for the tracker's choice. `struck` is how many pitch classes were just struck, and `None` for
    /// audio, whose tracker is slow enough.
    pub(super) fn show(
        &mut self,
        choice: &Choice,
        seconds: f64,
        struck: Option<usize>,
        response: f32,
    ) -> &Choice {
        if (choice.harmony, choice.bass) != (self.shown.harmony, self.shown.bass) {
            let is_sure =
                choice.harmony.triad() != self.shown.harmony.triad() && choice.triad_chance > SURE_CHANCE;
            let is_urgent = is_sure || struck.is_none_or(|tones| tones >= STRUCK_TONES);
            let is_read = self.shown.harmony == Harmony::NONE
                || (seconds - self.since_seconds) as f32 >= 2.0 * response * READING_SECONDS;
            if !is_urgent && !is_read {
                return &self.shown;
            }
            self.since_seconds = seconds;
        }
        self.shown = *choice;
        &self.shown
    }
}
