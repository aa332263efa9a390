//! The likeliest keys of the last few minutes.

use super::path::cheapest;
use crate::engine::trace::{HARSHEST, KeyGlance, StepKind, Trace};
use crate::theory::Key;
use std::collections::VecDeque;

/// A step stays open to revision until this many have followed it: four minutes of audio.
const OPEN_STEPS: usize = 640;
/// The path is found again after this many new steps, and at each one early in a piece.
const BATCH_STEPS: usize = 6;
/// It waits for this many while it ends in the key on show.
const CALM_STEPS: usize = 24;

// These were set on the dev sets, but for the costs under `Phrase` and `Song`, which bracket those of `Section`.
/// What a change of key costs under each `Key Memory`, in nats times seconds.
const MIDI_CHANGE: [f32; 3] = [0.5, 2.0, 60.0];
const AUDIO_CHANGE: [f32; 3] = [5.0, 60.0, 200.0];
/// The key on show is expected to go on. That pays this share of a change to it, so the timeline keeps up.
const SHOWN_SHARE: f32 = 0.8;
/// A step before a silence counts for no longer than this.
const LONGEST_SECONDS: f64 = 0.8;

#[derive(Clone)]
struct OpenKey {
    glance: KeyGlance,
    start_seconds: f64,
    /// What it costs to change key here, in nats times seconds.
    change: f32,
    /// The key that the user had set.
    forced: Option<Key>,
    /// The key that the last revision found, and the one that it gave out.
    found: Option<(usize, Key)>,
}

#[derive(Clone, Default)]
pub(super) struct Keys {
    open: VecDeque<OpenKey>,
    settled: Option<(usize, Key)>,
    new_steps: usize,
    /// The key on show, while the music goes on.
    shown: Option<Key>,
}

impl Keys {
    pub(super) fn push(&mut self, trace: &Trace, shown: Option<Key>) {
        self.shown = shown;
        if let Some(review) = trace.key_review
            && let Some(step) =
                self.open.iter_mut().rev().take(64).find(|step| step.glance.seconds == review.seconds)
        {
            step.glance = review;
        }
        if let Some(glance) = trace.key {
            let costs = match trace.steps {
                StepKind::MidiOnsets => MIDI_CHANGE,
                StepKind::AudioFrames | StepKind::TemplateFrames => AUDIO_CHANGE,
            };
            self.open.push_back(OpenKey {
                glance,
                start_seconds: glance.seconds.max(self.open.back().map_or(0.0, |last| last.start_seconds)),
                change: trace.settings.key_memory.choose(costs),
                forced: trace.settings.key,
                found: None,
            });
            self.new_steps += 1;
        }
    }

    /// Makes the next revision look again, however few steps are new, and expect no more.
    pub(super) fn end(&mut self) {
        (self.new_steps, self.shown) = (CALM_STEPS, None);
    }

    /// Each key from the first step that has changed, with its start. The oldest steps then close.
    pub(super) fn revise(&mut self) -> Vec<(f64, Option<Key>)> {
        let last = self.open.iter().rev().find_map(|step| Some((step.start_seconds, Some(step.found?.1))));
        let is_calm = last.is_some_and(|(_, key)| key.map(Key::index) == self.shown.map(Key::index));
        let batch = if is_calm { CALM_STEPS } else { BATCH_STEPS };
        if self.new_steps < batch.min(self.open.len() / BATCH_STEPS).max(1) {
            // The readouts since the last revision are in its last key, whatever they showed.
            return last.into_iter().collect();
        }
        self.new_steps = 0;
        let costs = self.open.iter().enumerate().map(|(index, step)| {
            let until = self.open.get(index + 1).map_or(f64::INFINITY, |next| next.start_seconds);
            let seconds = (until - step.start_seconds).min(LONGEST_SECONDS) as f32;
            let mut costs = [0.0; 24];
            for (cost, surprise) in costs.iter_mut().zip(&step.glance.keys) {
                // Unlike `min`, a comparison vectorises.
                *cost = seconds * if surprise.nats() < HARSHEST { surprise.nats() } else { HARSHEST };
            }
            (costs, step.change)
        });
        let future = self.shown.zip(self.open.back()).map(|(shown, last)| {
            (
                std::array::from_fn(|key| if key == shown.index() { 0.0 } else { SHOWN_SHARE * last.change }),
                last.change,
            )
        });
        let path = cheapest(self.settled.map(|settled| settled.0), costs.chain(future));

        let (mut keys, mut last, count) = (Vec::new(), self.settled, self.open.len());
        for (number, (step, index)) in self.open.iter_mut().zip(path).enumerate() {
            let heard =
                last.map_or(Key::from_index(index), |last| Key::from_index(index).spelled_after(last.1));
            let found = Some((index, step.forced.unwrap_or(heard)));
            let restated = step.found != found || number + 1 == count;
            if if keys.is_empty() { restated } else { found != last } {
                keys.push((step.start_seconds, found.map(|found| found.1)));
            }
            (step.found, last) = (found, found);
        }
        let closing = self.open.len().saturating_sub(OPEN_STEPS);
        self.settled = self.open.drain(..closing).next_back().map_or(self.settled, |step| step.found);
        keys
    }
}
