//! The trained recognizers of audio and of MIDI: what goes into their networks, and what the answers mean.

use super::harmony::{Belief, HARMONIES, SLOTS, softmax};
use super::key_evidence::{KeyEvidence, KeyFeatures};
use super::network::{Answer, Network, weights};
use super::onsets::NoteEvidence;
use super::recurrence::Recurrence;
use super::trace::{Glance, KeyGlance};
use crate::audio::{AudioEvidence, FRAME_SECONDS};

/// Where each root's outputs are, after its harmonies. Two that belong to no root are averaged over all twelve.
const BASS: usize = SLOTS;
const NOTHING: usize = SLOTS + 1;
const CHANGE: usize = SLOTS + 2;
const MIDI_KEYS: usize = SLOTS + 3;

/// The audio network listens on for this many frames of silence, which may be a gap within a chord.
const LINGER_FRAMES: u32 = 24;
/// After this long with no pitch, the key network starts afresh.
const FORGET_SECONDS: f64 = 4.0;

// These were set on the dev sets.
/// A frame speaks of the sound this long before its end.
const DELAY_SECONDS: f64 = 0.065;
/// What a repeat promises this many frames after the last is expected, so that the first sign of a change is believed.
const EXPECTED_FRAMES: [isize; 2] = [10, 20];
/// How strongly that counts in the live belief, and in a review, which has more of its own to go on.
const LIVE_EXPECTATION: f32 = 1.15;
const REVIEW_EXPECTATION: f32 = 0.4;

/// The least and the most music that a step of MIDI answers for in the key.
const KEY_STEP_SECONDS: (f32, f32) = (0.05, 0.7);

/// A belief about the key, and how much music it answers for.
pub(super) struct KeyHearing {
    pub(super) chances: [f32; 24],
    pub(super) seconds: f64,
    pub(super) length_seconds: f32,
    pub(super) review: Option<KeyGlance>,
}

/// What a recognizer made of one step.
pub(super) struct Hearing {
    pub(super) belief: Belief,
    pub(super) seconds: f64,
    pub(super) review: Option<Glance>,
    pub(super) key: Option<KeyHearing>,
}

/// A frame that has been answered, and not yet reflected on.
struct Unfinished {
    belief: Belief,
    seconds: f64,
    is_sounding: bool,
    key_features: Option<KeyFeatures>,
}

pub(super) struct AudioRecognizer {
    chords: Network,
    keys: Network,
    recurrence: Recurrence,
    key_evidence: KeyEvidence,
    last_key_seconds: f64,
    silent_frames: u32,
    unfinished: Box<Option<Unfinished>>,
    /// What came of the last frame's reflection.
    review: Option<Glance>,
    key: Option<KeyHearing>,
}

impl AudioRecognizer {
    pub(super) fn new() -> Self {
        Self {
            chords: Network::new(&weights::AUDIO),
            keys: Network::new(&weights::KEY),
            recurrence: Recurrence::new(),
            key_evidence: KeyEvidence::default(),
            last_key_seconds: 0.0,
            silent_frames: LINGER_FRAMES,
            unfinished: Box::default(),
            review: None,
            key: None,
        }
    }

    pub(super) fn reset(&mut self) {
        self.chords.reset();
        self.keys.reset();
        self.recurrence.reset();
        (*self.unfinished, self.review, self.key) = (None, None, None);
        (self.key_evidence, self.silent_frames) = (KeyEvidence::default(), LINGER_FRAMES);
    }

    /// Hears the frame that ends at `now_seconds`. Silence costs nothing, and gives `None`.
    pub(super) fn hear(&mut self, audio: &AudioEvidence, now_seconds: f64) -> Option<Hearing> {
        let seconds = now_seconds - DELAY_SECONDS;
        let mut belief = self.believe(audio, seconds)?;
        let key_features = self.key_evidence.add(&belief, audio);
        *self.unfinished = Some(Unfinished { belief, seconds, is_sounding: audio.sounding, key_features });
        self.recurrence.weigh(&mut belief, &EXPECTED_FRAMES, LIVE_EXPECTATION);
        Some(Hearing { belief, seconds, review: self.review.take(), key: self.key.take() })
    }

    /// Reviews an earlier frame, looks for repeats and weighs the key, none of which the last readout had to wait for.
    pub(super) fn reflect(&mut self) {
        (self.review, self.key) = (None, None);
        let Some(Unfinished { belief, seconds, is_sounding, key_features }) = self.unfinished.take() else {
            return;
        };
        self.key = key_features.map(|features| {
            let length_seconds = KeyEvidence::FRAMES as f64 * FRAME_SECONDS;
            if seconds - std::mem::replace(&mut self.last_key_seconds, seconds) > FORGET_SECONDS {
                self.keys.reset();
            }
            self.keys.step(features.as_flattened(), seconds - length_seconds);
            key_hearing(&self.keys, 0, seconds - length_seconds, length_seconds as f32)
        });
        let review = self.chords.review().map(|(seconds, answer)| (seconds, belief_of(&answer)));
        self.recurrence.hear(&belief, review.as_ref().map_or(&Belief::NOTHING, |(_, review)| review));
        // Dead silence says nothing new, and makes the network doubt a short chord before it.
        self.review = review.filter(|_| is_sounding).map(|(seconds, mut review)| {
            self.recurrence.weigh(&mut review, &[-(self.chords.lookahead() as isize)], REVIEW_EXPECTATION);
            review.glance(seconds)
        });
    }

    /// The chord network's belief alone.
    pub(super) fn believe(&mut self, audio: &AudioEvidence, seconds: f64) -> Option<Belief> {
        self.silent_frames = if audio.sounding { 0 } else { self.silent_frames.saturating_add(1) };
        if self.silent_frames >= LINGER_FRAMES {
            self.chords.reset();
            return None;
        }
        self.chords.step(audio.features.as_flattened(), seconds);
        Some(belief_of(self.chords.live()))
    }
}

pub(super) struct NoteRecognizer {
    network: Network,
}

impl NoteRecognizer {
    pub(super) fn new() -> Self {
        Self { network: Network::new(&weights::MIDI) }
    }

    pub(super) fn reset(&mut self) {
        self.network.reset();
    }

    pub(super) fn hear(&mut self, notes: &NoteEvidence) -> Hearing {
        let (network, seconds) = (&mut self.network, notes.seconds);
        network.step(notes.features.as_flattened(), seconds);
        let key = Some(key_hearing(
            network,
            MIDI_KEYS,
            seconds,
            notes.gap_seconds.clamp(KEY_STEP_SECONDS.0, KEY_STEP_SECONDS.1),
        ));
        let review = network.review().map(|(seconds, answer)| belief_of(&answer).glance(seconds));
        Hearing { belief: belief_of(network.live()), seconds, review, key }
    }
}

fn belief_of(answer: &Answer) -> Belief {
    let mean = |output: usize| answer.iter().map(|root| root[output]).sum::<f32>() / 12.0;
    let mut harmonies = [mean(NOTHING); HARMONIES];
    for (slots, root) in harmonies.as_chunks_mut::<SLOTS>().0.iter_mut().zip(answer) {
        slots.copy_from_slice(&root[..SLOTS]);
    }
    let mut basses = std::array::from_fn(|root| answer[root][BASS]);
    softmax(&mut harmonies);
    softmax(&mut basses);
    Belief { harmonies, basses, change: 1.0 / (1.0 + (-mean(CHANGE)).exp()) }
}

/// Reads each root's major and minor key from the outputs at `first` and after it.
fn key_hearing(network: &Network, first: usize, seconds: f64, length_seconds: f32) -> KeyHearing {
    let chances = |answer: &Answer| {
        let mut chances = std::array::from_fn(|key| answer[key % 12][first + key / 12]);
        softmax(&mut chances);
        chances
    };
    let review = network.review().map(|(seconds, answer)| KeyGlance::of(&chances(&answer), seconds));
    KeyHearing { chances: chances(network.live()), seconds, length_seconds, review }
}
