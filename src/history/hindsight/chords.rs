//! The likeliest chords of the last few seconds: first root and triad, then the seventh or sixth, then the bass.

use super::path::cheapest;
use crate::engine::Vocabulary;
use crate::engine::harmony::{HARMONIES, Harmony, SLOTS};
use crate::engine::trace::{CANDIDATES, Glance, StepKind, Trace};
use crate::theory::{Chord, PitchClass};
use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// A step stays open to revision until this many have followed it: four seconds of audio.
const OPEN_STEPS: usize = 86;
/// The cost of a label that a step's triad rules out, in nats.
const IMPOSSIBLE: f32 = 1e6;

// These were set on the dev sets.
/// No harmony is ruled out by one step: each has half this chance at least.
const LEAST_CHANCE: f32 = 0.004;
/// A group of notes that lasts this long weighs as much as a frame. Its weight goes as the root of its length.
const USUAL_NOTE_SECONDS: f32 = 0.25;
const NOTE_SECONDS: RangeInclusive<f32> = 0.025..=1.0;
const AUDIO: Costs = Costs { triad: 3.0, surprise: 2.5, detail: 12.0 };
const MIDI: Costs = Costs { triad: 0.1, surprise: 0.5, detail: 1.2 };
const TEMPLATES: Costs = Costs { triad: 18.0, surprise: 0.0, detail: 18.0 };

/// What changing costs, in nats, against steps that each weigh 1.
struct Costs {
    /// A change of root or triad where the network is sure of one.
    triad: f32,
    /// Added to that for each nat of the network's surprise at a change there.
    surprise: f32,
    /// A change of seventh or of bass under the same triad.
    detail: f32,
}

impl Costs {
    fn of(steps: StepKind) -> Self {
        match steps {
            StepKind::AudioFrames => AUDIO,
            StepKind::MidiOnsets => MIDI,
            StepKind::TemplateFrames => TEMPLATES,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Label {
    harmony: Harmony,
    bass: PitchClass,
}

#[derive(Clone)]
struct OpenChord {
    /// The time that the engine gave it, by which its review is known.
    id: f64,
    start_seconds: f64,
    kind: StepKind,
    vocabulary: Vocabulary,
    /// The listed harmonies within the vocabulary, and their triads, each with its cost.
    harmonies: Costed,
    triads: Costed,
    glance: Glance,
}

impl OpenChord {
    fn pitched_chance(&self) -> f32 {
        (1.0 - (-self.triads.of(Harmony::NONE)).exp()).max(0.0)
    }
}

/// A few harmonies with their costs, and the cost of any other.
#[derive(Clone, Copy)]
struct Costed([(Harmony, f32); CANDIDATES], f32);

impl Costed {
    fn new(glance: &Glance, vocabulary: Vocabulary) -> Self {
        let listed = glance.harmonies.map(|(index, surprise)| {
            (Harmony::from_index(index.into()).within(vocabulary), surprise.chance())
        });
        let floor = listed[CANDIDATES - 1].1.max(LEAST_CHANCE) / 2.0;
        let total =
            |harmony| listed.iter().filter(|other| other.0 == harmony).map(|other| other.1).sum::<f32>();
        Self(listed.map(|(harmony, _)| (harmony, -(total(harmony) + floor).ln())), -floor.ln())
    }

    fn of(&self, harmony: Harmony) -> f32 {
        self.0.iter().find(|listed| listed.0 == harmony).map_or(self.1, |listed| listed.1)
    }
}

#[derive(Clone, Default)]
pub(super) struct Chords {
    open: VecDeque<OpenChord>,
    /// The label of the last step that is closed.
    settled: Option<Label>,
}

impl Chords {
    pub(super) fn push(&mut self, trace: &Trace) {
        if let Some(review) = trace.chord_review
            && let Some(step) = self.open.iter_mut().rev().find(|step| step.id == review.seconds)
        {
            step.harmonies = Costed::new(&review, step.vocabulary);
            (step.triads, step.glance) = (Costed::new(&review, Vocabulary::Triads), review);
        }
        if let Some(glance) = trace.chord {
            let vocabulary = trace.settings.vocabulary;
            self.open.push_back(OpenChord {
                id: glance.seconds,
                start_seconds: glance.seconds.max(self.open.back().map_or(0.0, |last| last.start_seconds)),
                kind: trace.steps,
                vocabulary,
                harmonies: Costed::new(&glance, vocabulary),
                triads: Costed::new(&glance, Vocabulary::Triads),
                glance,
            });
        }
    }

    /// Each chord of the open steps, with its start and confidence. The oldest steps then close.
    pub(super) fn revise(&mut self) -> Vec<(f64, Option<Chord>, f32)> {
        let labels = self.labels();
        let mut steps = self.open.iter();
        let spans = labels.chunk_by(|a, b| a == b).map(|run| {
            let Label { harmony, bass } = run[0];
            let steps: Vec<_> = steps.by_ref().take(run.len()).collect();
            let chance =
                steps.iter().map(|step| (-step.harmonies.of(harmony)).exp()).sum::<f32>() / run.len() as f32;
            let chord =
                harmony.root().zip(harmony.kind()).map(|(root, kind)| Chord::spelled(root, kind, bass, None));
            (steps[0].start_seconds, chord, steps[0].kind.calibrated(chance.min(1.0)))
        });
        let spans = spans.collect();
        let closing = self.open.len().saturating_sub(OPEN_STEPS);
        self.settled = labels[..closing].last().copied().or(self.settled);
        self.open.drain(..closing);
        spans
    }

    fn labels(&self) -> Vec<Label> {
        let weights: Vec<f32> = (0..self.open.len()).map(|index| self.weight(index)).collect();
        let steps = || self.open.iter().zip(weights.iter().copied());

        let mut before = 1.0;
        let triads = cheapest::<HARMONIES>(
            self.settled.map(|label| label.harmony.triad().index()),
            steps().map(|(step, weight)| {
                let mut costs = [weight * step.triads.1; HARMONIES];
                step.triads.0.iter().for_each(|(triad, cost)| costs[triad.index()] = weight * cost);
                let Costs { triad, surprise, .. } = Costs::of(step.kind);
                // A chord dies away, and sound after silence is no news, so those edges cost little.
                let pitched =
                    step.pitched_chance().min(std::mem::replace(&mut before, step.pitched_chance()));
                (costs, pitched * (triad + surprise * step.glance.change.nats()))
            }),
        );
        let triads: Vec<Harmony> = triads.into_iter().map(Harmony::from_index).collect();
        // Where the triad changes, the details change for nothing.
        let detail_cost = |index: usize| {
            let before =
                index.checked_sub(1).map(|before| triads[before]).or(self.settled.map(|l| l.harmony.triad()));
            if before == Some(triads[index]) { Costs::of(self.open[index].kind).detail } else { 0.0 }
        };
        let on_root =
            |index: usize, slot: usize| Harmony::from_index(triads[index].index() / SLOTS * SLOTS + slot);

        let slots = cheapest::<SLOTS>(
            self.settled.map(|label| label.harmony.index() % SLOTS),
            steps().enumerate().map(|(index, (step, weight))| {
                let cost = |slot| {
                    let harmony = on_root(index, slot);
                    let fits = harmony.triad() == triads[index] && harmony.within(step.vocabulary) == harmony;
                    if fits { weight * step.harmonies.of(harmony) } else { IMPOSSIBLE }
                };
                (std::array::from_fn(cost), detail_cost(index))
            }),
        );
        let harmonies: Vec<Harmony> =
            slots.into_iter().enumerate().map(|(index, slot)| on_root(index, slot)).collect();

        let basses = cheapest::<12>(
            self.settled.map(|label| label.bass.index()),
            steps().zip(&harmonies).enumerate().map(|(index, ((step, weight), harmony))| {
                let root = harmony.root().unwrap_or_default();
                let mut costs = [IMPOSSIBLE; 12];
                for above in harmony.kind().iter().flat_map(|kind| kind.tones().iter()) {
                    let bass = (root + above.index() as i32).index();
                    costs[bass] = weight * step.glance.basses[bass].nats();
                }
                costs[root.index()] = weight * step.glance.basses[root.index()].nats();
                (costs, detail_cost(index))
            }),
        );
        let label = |(harmony, bass): (Harmony, usize)| Label { harmony, bass: PitchClass::new(bass as i32) };
        harmonies.into_iter().zip(basses).map(label).collect()
    }

    fn weight(&self, index: usize) -> f32 {
        let step = &self.open[index];
        match self.open.get(index + 1) {
            Some(next) if step.kind == StepKind::MidiOnsets => {
                let seconds = (next.start_seconds - step.start_seconds) as f32;
                (seconds.clamp(*NOTE_SECONDS.start(), *NOTE_SECONDS.end()) / USUAL_NOTE_SECONDS).sqrt()
            }
            _ => 1.0,
        }
    }
}
