//! Tells a recording of one note, such as a sample of a bass, from music.

use crate::engine::{Heard, Readout};
use crate::theory::{NoteName, Pitch, PitchClass};

/// Other notes may show for this long in all, as a pitch slides into place.
const SLIDE_SECONDS: f64 = 0.4;
/// The note must last this many times as long as all else that was named, since a bright attack can pass for a chord.
const LEAD: f64 = 2.0;
/// It must also fill this share of the time with any sound, which a syllable of speech or a loop's kick does not.
const LEAST_SHARE: f64 = 0.2;
/// A readout answers for no more than this, however long ago the last one was.
const LONGEST_SECONDS: f64 = 0.1;

#[derive(Clone, Copy)]
struct Held {
    note: Pitch,
    seconds: f64,
    /// The cents above A440 times the seconds, where it was heard in audio.
    cent_seconds: Option<f64>,
}

#[derive(Clone, Default)]
pub(super) struct OneShot {
    notes: Vec<Held>,
    chord_seconds: f64,
    sound_seconds: f64,
    last_seconds: f64,
}

impl OneShot {
    pub fn push(&mut self, readout: &Readout) {
        let since = std::mem::replace(&mut self.last_seconds, readout.seconds);
        let seconds = (readout.seconds - since).clamp(0.0, LONGEST_SECONDS);
        if readout.profile.iter().any(|&strength| strength > 0.0) {
            self.sound_seconds += seconds;
        }
        let spelled = |key: u8| Pitch::from_midi(key, NoteName::common(PitchClass::new(key.into())));
        if let Some((note, cents)) =
            readout.note.or(readout.trace.note.map(|(key, cents)| (spelled(key), cents)))
        {
            let place = self.notes.iter().position(|held| held.note.midi() == note.midi());
            let place = place.unwrap_or_else(|| {
                self.notes.push(Held { note, seconds: 0.0, cent_seconds: None });
                self.notes.len() - 1
            });
            let held = &mut self.notes[place];
            held.seconds += seconds;
            if readout.notes.is_empty() {
                let cents = cents + readout.trace.settings.tuning_cents().unwrap_or(0.0);
                *held.cent_seconds.get_or_insert(0.0) += f64::from(cents) * seconds;
            }
        } else if matches!(readout.heard, Heard::Chord(_) | Heard::Interval(..)) {
            self.chord_seconds += seconds;
        }
    }

    /// The note, and for audio its cents, if that is all that has been heard. Its octaves count as the note.
    pub fn note(&self) -> Option<(Pitch, Option<f32>)> {
        let longest = self.notes.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds))?;
        let (mut own, mut others) = (0.0, 0.0);
        for held in &self.notes {
            *if held.note.midi() % 12 == longest.note.midi() % 12 { &mut own } else { &mut others } +=
                held.seconds;
        }
        let cents = longest.cent_seconds.map(|sum| (sum / longest.seconds) as f32);
        let is_alone = others < SLIDE_SECONDS && own > LEAD * (others + self.chord_seconds);
        (is_alone && own > LEAST_SHARE * self.sound_seconds).then_some((longest.note, cents))
    }
}
