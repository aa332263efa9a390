//! Finds the beats of audio. It looks ahead, so it never runs on an audio thread.
//!
//! A network gives the odds of a beat at each tick, from the spectrum's rises and the engine's chord changes, and
//! the likeliest run of beats is taken through those. The history then counts them into bars.

pub(crate) mod evidence;
mod flux;
mod following;
mod loops;
mod network;
mod novelty;
#[cfg(test)]
mod tests;

use self::evidence::{BeatFeatures, Evidence};
use self::network::Odds;
use crate::engine::Readout;
use crate::history::Beat;

const TICKS_A_SECOND: f64 = 50.0;
/// The network is run on this many ticks at once, so that memory does not grow with a file's length.
const CHUNK_TICKS: usize = 4000;
/// With this many on either side, which is about as far as it sees.
const CONTEXT_TICKS: usize = 500;

pub(crate) struct BeatTracker {
    evidence: Evidence,
    /// For each tick that nothing later can change.
    settled: Vec<Odds>,
}

impl BeatTracker {
    pub fn new(sample_rate_hz: f64) -> Self {
        Self { evidence: Evidence::new(sample_rate_hz), settled: Vec::new() }
    }

    /// Takes in what the engine made of the sound, `seconds` after its start. Call it before [`push`](Self::push).
    pub fn hear(&mut self, readout: &Readout, seconds: f64) {
        self.evidence.hear(readout, seconds);
    }

    /// Takes in the next block of each channel.
    pub fn push(&mut self, channels: &[&[f32]]) {
        self.evidence.push(channels);
        if self.evidence.ticks().end > self.settled.len() + CHUNK_TICKS + CONTEXT_TICKS {
            let unsettled = self.unsettled();
            self.settled.extend(&unsettled[..unsettled.len() - CONTEXT_TICKS]);
            self.evidence.forget_before(self.settled.len() - CONTEXT_TICKS);
        }
    }

    fn unsettled(&self) -> Vec<Odds> {
        network::odds(&self.evidence.features()).split_off(self.settled.len() - self.evidence.ticks().start)
    }

    /// The beats from `from_seconds` on, of music that is still playing.
    #[cfg(feature = "app")]
    pub fn beats_since(&self, from_seconds: f64) -> Vec<Beat> {
        let from = ((from_seconds * TICKS_A_SECOND) as usize).min(self.settled.len());
        let odds = [&self.settled[from..], &self.unsettled()].concat();
        let later = |beat: Beat| Beat { seconds: beat.seconds + from as f64 / TICKS_A_SECOND, ..beat };
        following::beats(&odds, None).into_iter().map(later).collect()
    }

    /// The beats of a whole recording, or none if it has no pulse. With `bpm`, they are near that tempo.
    pub fn finish(mut self, length_seconds: f64, bpm: Option<f64>) -> Vec<Beat> {
        self.evidence.finish();
        if self.settled.is_empty() {
            let features: Vec<BeatFeatures> = self.evidence.features();
            if let Some(beats) = loops::beats(&features, length_seconds, bpm) {
                return beats;
            }
        }
        self.settled.extend(self.unsettled());
        following::beats(&self.settled, bpm)
    }
}
