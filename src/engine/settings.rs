//! What a user can ask of the engine.

use crate::theory::Key;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// The engine's settings. Start from [`Settings::default`] and change the fields that matter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// Which inputs count.
    pub source: Source,
    /// A key that overrides the one heard, in the readouts and so in any history that they are pushed into.
    pub key: Option<Key>,
    /// From 0, which follows every hint of a new chord, to 1, which waits until it is sure.
    pub response: f32,
    /// How much music the key is judged on.
    pub key_memory: KeyMemory,
    /// How much detail a chord's name may have.
    pub vocabulary: Vocabulary,
    /// The pitch of A4, within [`Settings::TUNING_RANGE_HZ`], or `None` to estimate it.
    pub tuning_hz: Option<f32>,
    /// Whether notes held by a pedal count.
    pub follow_pedal: bool,
    /// Whether MIDI channel 10 carries drums, which have no pitch.
    pub channel_10_is_drums: bool,
    /// Freezes the readouts, for a caller that shows them and keeps no history. The engine goes on listening.
    pub hold: bool,
    /// How chords and keys are recognised.
    pub recognizer: Recognizer,
}

impl Settings {
    /// The pitches that A4 can be set to: a semitone either side of 440 Hz.
    pub const TUNING_RANGE_HZ: RangeInclusive<f32> = 415.0..=466.0;

    /// How far the tuning that is set lies above A440.
    pub(crate) fn tuning_cents(&self) -> Option<f32> {
        self.tuning_hz.map(|hz| 1200.0 * (hz / 440.0).log2())
    }

    /// The same settings with each number brought into its range.
    pub(super) fn clamped(mut self) -> Self {
        let (lowest, highest) = Self::TUNING_RANGE_HZ.into_inner();
        self.response =
            if self.response.is_nan() { Self::default().response } else { self.response.clamp(0.0, 1.0) };
        self.tuning_hz = self.tuning_hz.filter(|hz| !hz.is_nan()).map(|hz| hz.clamp(lowest, highest));
        self
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            source: Source::Auto,
            key: None,
            response: 0.5,
            key_memory: KeyMemory::Section,
            vocabulary: Vocabulary::Extended,
            tuning_hz: None,
            follow_pedal: true,
            channel_10_is_drums: true,
            hold: false,
            recognizer: Recognizer::Network,
        }
    }
}

/// Which inputs count. The sidechain counts whenever audio does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Source {
    /// Whatever is playing. Audio that only repeats the MIDI notes, as a synth's does, is left out.
    #[default]
    Auto,
    /// Audio alone.
    Audio,
    /// MIDI alone.
    Midi,
    /// Both, always.
    AudioAndMidi,
}

/// How much music the key is judged on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum KeyMemory {
    /// Follows a modulation that lasts, and not a passing one.
    #[default]
    Section,
    /// Follows the key from phrase to phrase.
    Phrase,
    /// Settles on one key for the song.
    Song,
}

impl KeyMemory {
    /// The one of three values, for `Phrase`, `Section` and `Song`, that belongs to this memory.
    pub(crate) fn choose(self, [phrase, section, song]: [f32; 3]) -> f32 {
        match self {
            Self::Phrase => phrase,
            Self::Section => section,
            Self::Song => song,
        }
    }
}

/// How much detail a chord's name may have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Vocabulary {
    /// Everything, up to altered thirteenths.
    #[default]
    Extended,
    /// Triads and seventh chords.
    Sevenths,
    /// Triads.
    Triads,
}

/// How chords and keys are recognised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Recognizer {
    /// Small trained networks.
    #[default]
    Network,
    /// Chord templates and Krumhansl-Kessler key profiles: a baseline that is simple to reason about.
    Profile,
}
