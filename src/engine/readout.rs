//! What the engine heard at one moment.

use super::trace::Trace;
use crate::theory::profile::Profile;
use crate::theory::{Chord, Function, Key, NoteName, NoteSet, Numeral, Pitch, PitchClassSet, Scale};

/// Everything heard at one moment. It holds no text, so it can cross threads in a ring buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Readout {
    /// When it shows, counted from the engine's creation or last reset.
    pub seconds: f64,
    /// The chord, or the note or interval where there is no chord.
    pub heard: Heard,
    /// Where `heard` is one note: that note in its octave, and the cents by which it is sharp of the tuning that
    /// is set, or else of A440.
    pub note: Option<(Pitch, f32)>,
    /// The chance, from 0 to 1, that `heard` is right.
    pub confidence: f32,
    /// The next likeliest chords with their chances, best first. None is given more than `confidence`.
    pub runners_up: [Option<(Chord, f32)>; 3],
    /// The chord's numeral in the key.
    pub numeral: Option<Numeral>,
    /// What the chord does in the key.
    pub function: Option<Function>,
    /// The key, once there is evidence of one.
    pub key: Option<Key>,
    /// The next likeliest key.
    pub key_runner_up: Option<Key>,
    /// The mode on the key's tonic, when the notes show one.
    pub scale: Option<Scale>,
    /// How well the last few seconds fit each key, from -1 to 1, by [`Key::index`].
    pub key_strengths: [f32; 24],
    /// How strongly each pitch class sounds now, from 0 to 1.
    pub profile: Profile,
    /// The same for the bass register alone.
    pub bass_profile: Profile,
    /// The MIDI notes that sound, pedalled ones included. Empty for audio.
    pub notes: NoteSet,
    /// The pitch classes that sound, from audio or MIDI.
    pub tones: PitchClassSet,
    /// How far the audio's A4 is above 440 Hz, once that is known.
    pub tuning_cents: Option<f32>,
    /// Which inputs carry a signal, whether or not they count.
    pub inputs: Inputs,
    /// The evidence that hindsight revises the past with.
    pub(crate) trace: Trace,
}

impl Readout {
    /// The chord shown, if there is one.
    pub fn chord(&self) -> Option<Chord> {
        match self.heard {
            Heard::Chord(chord) => Some(chord),
            _ => None,
        }
    }

    /// The pitch of the audio's A4, once that is known.
    pub fn tuning_hz(&self) -> Option<f32> {
        self.tuning_cents.map(|cents| 440.0 * (cents / 1200.0).exp2())
    }
}

/// What is sounding, as a musician would name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Heard {
    /// Silence, or sound with no pitch.
    #[default]
    Nothing,
    /// One note, in any number of octaves.
    Note(NoteName),
    /// Two notes that make no chord, the lower first.
    Interval(NoteName, NoteName),
    /// A chord.
    Chord(Chord),
}

/// Which inputs have carried a signal within the last second or so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inputs {
    /// The main audio input.
    pub audio: bool,
    /// The sidechain.
    pub sidechain: bool,
    /// MIDI notes.
    pub midi: bool,
}
