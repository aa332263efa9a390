//! The evidence that a readout carries for hindsight, packed small.

use crate::theory::NoteSet;

/// How many harmonies a glance lists. The rest are taken to be less likely than the last.
pub(crate) const CANDIDATES: usize = 8;
/// One step can count no more than this many nats against a key.
pub(crate) const HARSHEST: f32 = 6.0;

/// A probability as its negative logarithm, in sixteenths of a nat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Surprise(u8);

impl Surprise {
    pub(crate) fn of(chance: f32) -> Self {
        Self((-16.0 * chance.max(1e-9).ln()).round() as u8)
    }

    pub(crate) fn nats(self) -> f32 {
        f32::from(self.0) / 16.0
    }

    pub(crate) fn chance(self) -> f32 {
        (-self.nats()).exp()
    }
}

/// What the engine made of one step: a frame of audio, or a group of MIDI notes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Glance {
    /// When the step's sound began.
    pub(crate) seconds: f64,
    /// The likeliest harmonies by their index, best first.
    pub(crate) harmonies: [(u8, Surprise); CANDIDATES],
    /// Each pitch class as the bass.
    pub(crate) basses: [Surprise; 12],
    /// That the root or the triad changes at this step.
    pub(crate) change: Surprise,
}

/// What the engine made of the key at one step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct KeyGlance {
    pub(crate) seconds: f64,
    /// Each key, by its index.
    pub(crate) keys: [Surprise; 24],
}

impl KeyGlance {
    pub(super) fn of(chances: &[f32; 24], seconds: f64) -> Self {
        Self { seconds, keys: chances.map(Surprise::of) }
    }
}

/// What kind of steps the glances are of, which sets how much one of them weighs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum StepKind {
    #[default]
    AudioFrames,
    MidiOnsets,
    TemplateFrames,
}

impl StepKind {
    /// How often a chord is right when the recognizer gives it `chance`: a straight line through the log-odds
    /// (Platt, 1999), set on the dev sets. A recognizer is surer than it should be of music unlike its training.
    pub(crate) fn calibrated(self, chance: f32) -> f32 {
        let (slope, offset) = match self {
            Self::AudioFrames => (1.0, -0.5),
            Self::MidiOnsets => (0.85, -0.15),
            Self::TemplateFrames => (0.6, -0.3),
        };
        let odds = (chance / (1.0 - chance).max(1e-4)).powf(slope) * f32::exp(offset);
        odds / (1.0 + odds)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Trace {
    pub(crate) steps: StepKind,
    /// The step just taken, if one was.
    pub(crate) chord: Option<Glance>,
    /// An earlier step, seen again with what followed it.
    pub(crate) chord_review: Option<Glance>,
    pub(crate) key: Option<KeyGlance>,
    pub(crate) key_review: Option<KeyGlance>,
    /// The MIDI keys struck at this step, and those that fingers hold.
    pub(crate) struck: NoteSet,
    pub(crate) held: NoteSet,
    /// The key and cents of a lone note in the audio, which may be too brief to show.
    pub(crate) note: Option<(u8, f32)>,
    /// Whether the chord shown is the exact name of a block chord, among others.
    pub(crate) is_block_chord: bool,
    /// The settings in force, which hindsight obeys too.
    pub(crate) settings: super::Settings,
}
