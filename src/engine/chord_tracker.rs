//! From a belief that wavers to a chord that holds still.
//!
//! Root and triad are chosen first, then the seventh or sixth, then the bass. Each stays until a rival is
//! some times likelier, so doubt about a seventh never moves the root.

use super::harmony::{Belief, Chances, Harmony, best};
use super::trace::StepKind;
use super::{Settings, Vocabulary};
use crate::theory::PitchClass;

/// The harmony to show.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) harmony: Harmony,
    pub(super) bass: PitchClass,
    pub(super) confidence: f32,
    /// The chance of its root and triad alone.
    pub(super) triad_chance: f32,
    pub(super) runners_up: [(Harmony, f32); 3],
}

impl Default for Choice {
    fn default() -> Self {
        let runners_up = [(Harmony::NONE, 0.0); 3];
        Self {
            harmony: Harmony::NONE,
            bass: PitchClass::default(),
            confidence: 0.0,
            triad_chance: 0.0,
            runners_up,
        }
    }
}

/// How slow a chord is to give way, in nats, at the middle of `Response`.
struct Reluctance {
    /// What a rival must lead by, summed over steps.
    needed: f32,
    /// The lead in one step that adds nothing to that sum.
    slack: f32,
}

// These were set on the dev sets, for about 1.2 changes shown to a true one.
const AUDIO: Reluctance = Reluctance { needed: 0.1, slack: 1.55 };
const MIDI: Reluctance = Reluctance { needed: 0.7, slack: 0.3 };
const TEMPLATES: Reluctance = Reluctance { needed: 2.0, slack: 0.7 };
/// The nats by which another seventh, or another bass, must lead. Set on the dev sets.
const DETAIL_LEAD: f32 = 1.0;
/// An inversion is shown when its bass is this many times as likely as the root. Set on the dev sets.
const INVERSION_ODDS: f32 = 2.0;
/// The doublings of reluctance from one end of `Response` to the other. This is what the parameter means.
const RESPONSE_DOUBLINGS: f32 = 4.0;

#[derive(Default)]
pub(super) struct ChordTracker {
    choice: Choice,
    /// The lead that rivals have built up (Page's cumulative sum, 1954).
    pressure: f32,
}

impl ChordTracker {
    pub(super) fn choice(&self) -> &Choice {
        &self.choice
    }

    pub(super) fn follow(&mut self, belief: &Belief, steps: StepKind, settings: &Settings) {
        let Reluctance { needed, slack } = match steps {
            StepKind::AudioFrames => AUDIO,
            StepKind::MidiOnsets => MIDI,
            StepKind::TemplateFrames => TEMPLATES,
        };
        let steadiness = (RESPONSE_DOUBLINGS * (settings.response - 0.5)).exp2();
        let shown = self.choice.harmony.within(settings.vocabulary);

        let triads = belief.within(Vocabulary::Triads);
        let [(rival, chance)] = best(&triads);
        let lead = (chance / triads[shown.triad().index()].max(1e-9)).ln();
        let push = lead - slack * steadiness.min(1.0);
        // However sure one frame is, a steady response waits for more. A held MIDI chord has no more steps to wait for.
        let most = if steps == StepKind::MidiOnsets { f32::INFINITY } else { 1.01 * needed };
        self.pressure = (self.pressure + push.min(most)).max(0.0);
        let changes = lead > 0.0 && self.pressure > needed * steadiness;
        let triad = if changes { Harmony::from_index(rival) } else { shown.triad() };
        if changes {
            self.pressure = 0.0;
        }

        let mut chances = belief.within(settings.vocabulary);
        let loyalty = (DETAIL_LEAD * steadiness.sqrt()).exp();
        let harmony = likeliest_on(triad, &chances, shown, loyalty);
        let bass = bass_of(harmony, belief, (!changes).then_some(self.choice.bass), loyalty);
        let confidence = steps.calibrated(std::mem::take(&mut chances[harmony.index()]));
        let rest = (1.0 - confidence) / chances.iter().sum::<f32>().max(1e-6);
        let runners_up = best(&chances).map(|(index, chance)| (Harmony::from_index(index), chance * rest));
        self.choice = Choice { harmony, bass, confidence, triad_chance: triads[triad.index()], runners_up };
    }
}

fn likeliest_on(triad: Harmony, chances: &Chances, shown: Harmony, loyalty: f32) -> Harmony {
    let weight = |harmony: &Harmony| chances[harmony.index()] * if *harmony == shown { loyalty } else { 1.0 };
    let others = Harmony::all().filter(|harmony| harmony.triad() == triad);
    others.fold(triad, |best, other| if weight(&other) > weight(&best) { other } else { best })
}

fn bass_of(harmony: Harmony, belief: &Belief, shown: Option<PitchClass>, loyalty: f32) -> PitchClass {
    let root = harmony.root().unwrap_or_default();
    let Some(kind) = harmony.kind() else { return root };
    let weight = |bass: &PitchClass| {
        belief.basses[bass.index()]
            * if *bass == root { INVERSION_ODDS } else { 1.0 }
            * if Some(*bass) == shown { loyalty } else { 1.0 }
    };
    let tones = kind.tones().transposed(root.index() as i32);
    tones.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or(root)
}
