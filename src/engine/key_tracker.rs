//! From a belief about the key at each step to a key that settles and then holds.

use super::KeyMemory;
use super::harmony::best;
use super::trace::{HARSHEST, StepKind};
use crate::theory::Key;

/// The time over which beliefs are averaged, and the mean log-odds by which a rival must lead.
fn patience(steps: StepKind, memory: KeyMemory) -> (f32, f32) {
    let (memory_seconds, leads) = match steps {
        StepKind::AudioFrames => ([3.0, 30.0, 240.0], [0.3; 3]),
        StepKind::MidiOnsets => ([0.3, 3.0, 120.0], [0.3, 0.2, 0.5]),
        // Their profile has the memory already.
        StepKind::TemplateFrames => ([1.0; 3], [0.5; 3]),
    };
    (memory.choose(memory_seconds), memory.choose(leads))
}

/// Early beliefs rest on little, so the memory is at first only this share of what has been heard.
const EARLY_SHARES: [f32; 3] = [0.33, 0.33, 0.8];
/// A first guess may be overturned freely: the lead needed grows to its full size over this time.
const SETTLING_SECONDS: f32 = 12.0;
/// No key is shown until one is this likely, which is four times the chance of a blind guess.
const LEAST_CHANCE: f32 = 4.0 / 24.0;
/// A plain modulation need not wait for the means to turn: it is taken once a key's lead over the one shown,
/// beyond this many nats, has added up to this many nat-seconds.
const CLEAR_LEAD: f32 = 3.5;
const PROOF: f32 = 15.0;

#[derive(Default)]
pub(super) struct KeyTracker {
    /// Each key's mean log-chance.
    means: [f32; 24],
    /// The clear lead that each key has built up over the one shown (Page's cumulative sum, 1954).
    cases: [f32; 24],
    heard_seconds: f32,
    key: Option<Key>,
    runner_up: Option<Key>,
}

impl KeyTracker {
    /// Takes in the chances of the keys after `seconds` more of music.
    pub(super) fn follow(&mut self, chances: &[f32; 24], seconds: f32, steps: StepKind, memory: KeyMemory) {
        let (memory_seconds, lead) = patience(steps, memory);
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
        let [(first, mean), (second, _)] = best(&self.means);
        let lead = lead * (self.heard_seconds / SETTLING_SECONDS).min(1.0);
        self.key = match self.key {
            Some(key) if mean - self.means[key.index()] <= lead => Some(key),
            Some(key) => {
                self.cases = [0.0; 24];
                Some(Key::from_index(first).spelled_after(key))
            }
            None => (mean > LEAST_CHANCE.ln()).then(|| Key::from_index(first)),
        };
        self.runner_up = self
            .key
            .map(|key| Key::from_index(if key.index() == first { second } else { first }).spelled_after(key));
    }

    /// Lets a silence pass. The key stays, but what comes next may be another piece.
    pub(super) fn rest(&mut self, seconds: f32) {
        self.heard_seconds = (self.heard_seconds * (1.0 - seconds / 2.0) - 1e-6).max(0.0);
    }

    pub(super) fn key(&self) -> Option<Key> {
        self.key
    }

    pub(super) fn runner_up(&self) -> Option<Key> {
        self.runner_up
    }
}
