//! From a belief about the key at each step to a key that settles and then holds.

use super::KeyMemory;
use super::harmony::best;
use super::trace::{HARSHEST, StepKind};
use crate::theory::{Key, PitchClassSet};

/// How slow a key is to give way. Each has a value for `Phrase`, `Section` and `Song`.
struct Patience {
    /// The time over which beliefs are averaged.
    memory_seconds: [f32; 3],
    /// The mean nats by which a rival must lead.
    leads: [f32; 3],
    /// The nats that a key is worth for having been certain all through [`HOME_SECONDS`], since music goes home.
    home: [f32; 3],
}

// The values for `Section`, and the single numbers, were set on the dev sets. The others were chosen so that a
// `Phrase` follows a passing key and a `Song` does not.
const AUDIO: Patience = Patience { memory_seconds: [3.0, 30.0, 240.0], leads: [0.3; 3], home: [0.0; 3] };
const MIDI: Patience =
    Patience { memory_seconds: [0.3, 1.5, 120.0], leads: [0.3, 0.2, 0.5], home: [0.0, 5.0, 0.0] };
/// Their profile has the memory already.
const TEMPLATES: Patience = Patience { memory_seconds: [1.0; 3], leads: [0.5; 3], home: [0.0; 3] };
const HOME_SECONDS: f32 = 120.0;
/// Early beliefs rest on little, so the memory is at first only this share of what has been heard.
const EARLY_SHARES: [f32; 3] = [0.33, 0.33, 0.8];
/// A plain modulation need not wait for the means to turn: it is taken once a key's lead over the one shown,
/// beyond this many nats, has added up to this many nat-seconds.
const CLEAR_LEAD: f32 = 3.5;
const PROOF: f32 = 15.0;

// These follow from what they are for, and no score sets them.
/// No key is shown until one is this likely, which is four times the chance of a blind guess.
const LEAST_CHANCE: f32 = 4.0 / 24.0;
/// One note has no key. A second counts once it has been heard for this long, which a syllable is not.
const SECOND_NOTE_SECONDS: f32 = 0.5;
/// What has been heard loses its weight over this much silence, or under `Song` over this much of drums or noise.
const REST_SECONDS: f32 = 2.0;
const BREAK_SECONDS: f32 = 60.0;

#[derive(Default)]
pub(super) struct KeyTracker {
    /// Each key's mean log-chance.
    means: [f32; 24],
    /// The clear lead that each key has built up over the one shown (Page's cumulative sum, 1954).
    cases: [f32; 24],
    /// Each key's mean chance over a longer time.
    homes: [f32; 24],
    heard_seconds: f32,
    /// How long each pitch class has been heard.
    tone_seconds: [f32; 12],
    key: Option<Key>,
    runner_up: Option<Key>,
}

impl KeyTracker {
    /// Takes in the chances of the keys after `seconds` more of music.
    pub(super) fn follow(&mut self, chances: &[f32; 24], seconds: f32, steps: StepKind, memory: KeyMemory) {
        let patience = match steps {
            StepKind::AudioFrames => AUDIO,
            StepKind::MidiOnsets => MIDI,
            StepKind::TemplateFrames => TEMPLATES,
        };
        let [memory_seconds, lead, home] =
            [patience.memory_seconds, patience.leads, patience.home].map(|values| memory.choose(values));
        self.heard_seconds += seconds;
        let early_seconds = self.heard_seconds * memory.choose(EARLY_SHARES);
        let rate = (seconds / memory_seconds.min(early_seconds).max(1e-3)).min(1.0);
        let fits = chances.map(|chance| chance.ln().max(-HARSHEST));
        self.means.iter_mut().zip(fits).for_each(|(mean, fit)| *mean += rate * (fit - *mean));
        if let Some(key) = self.key {
            for (case, fit) in self.cases.iter_mut().zip(fits) {
                *case = (*case + seconds * (fit - fits[key.index()] - CLEAR_LEAD)).max(0.0);
            }
            if memory != KeyMemory::Song && self.cases.iter().any(|&case| case > PROOF) {
                (self.means, self.cases) = (fits, [0.0; 24]);
            }
        }
        let home_rate = (seconds / HOME_SECONDS.min(self.heard_seconds)).min(1.0);
        self.homes.iter_mut().zip(chances).for_each(|(mean, fit)| *mean += home_rate * (fit - *mean));
        let scores: [f32; 24] = std::array::from_fn(|key| self.means[key] + home * self.homes[key]);
        let [(first, mean), (second, _)] = best(&scores);
        self.key = match self.key {
            Some(key) if mean - scores[key.index()] <= lead => Some(key),
            Some(key) => {
                self.cases = [0.0; 24];
                Some(Key::from_index(first).spelled_after(key))
            }
            None => (self.means[first] > LEAST_CHANCE.ln()).then(|| Key::from_index(first)),
        };
        self.runner_up = self
            .key
            .map(|key| Key::from_index(if key.index() == first { second } else { first }).spelled_after(key));
    }

    /// Notes that these pitch classes sounded for `seconds`.
    pub(super) fn hear_tones(&mut self, tones: PitchClassSet, seconds: f32) {
        tones.iter().for_each(|tone| self.tone_seconds[tone.index()] += seconds);
    }

    /// Whether there has been more than one note.
    pub(super) fn has_heard_enough(&self) -> bool {
        self.tone_seconds.iter().filter(|&&seconds| seconds > SECOND_NOTE_SECONDS).count() > 1
    }

    /// Lets a stretch with no pitch pass. The key stays, but what comes next may be another piece.
    pub(super) fn rest(&mut self, seconds: f32, is_sounding: bool, memory: KeyMemory) {
        let fade_seconds =
            if is_sounding && memory == KeyMemory::Song { BREAK_SECONDS } else { REST_SECONDS };
        self.heard_seconds = (self.heard_seconds * (1.0 - seconds / fade_seconds) - 1e-6).max(0.0);
    }

    pub(super) fn key(&self) -> Option<Key> {
        self.key
    }

    pub(super) fn runner_up(&self) -> Option<Key> {
        self.runner_up
    }
}
