//! What came next the last times that the music went like this. Songs repeat themselves, so that is what to expect.
//!
//! The network remembers a few seconds. This remembers three minutes, and tips the cases that the sound leaves
//! open. It knows no beat: each earlier frame is scored by how well the triads before it match those just heard.

use super::Vocabulary;
use super::harmony::{Belief, Chances, HARMONIES, Harmony, best, normalise};

const FRAMES: usize = 4096;

// These were set on `songs-dev`.
/// Frames more recent than this are the chord that is still sounding, and no repeat of it.
const NEAREST: usize = 44;
/// A match is judged over about five seconds.
const MATCH_RATE: f32 = 1.0 / 120.0;
/// A place counts for nothing once its match, from 0 to 1, is this far behind the best.
const MATCH_RANGE: f32 = 0.25;
/// Within that range its vote falls by this power.
const MATCH_POWER: i32 = 8;
/// A triad that every good match agrees on is weighed 1 + this, to the power of the strength, against one that none has.
const FULL_AGREEMENT: f32 = 10.0;

pub(super) struct Recurrence {
    /// Each reviewed frame's triad, the latest first.
    triads: [u8; FRAMES],
    /// How well the music up to each of those frames matches the music up to now.
    matches: [f32; FRAMES],
    /// How much each counts, as of the last match.
    votes: [f32; FRAMES],
}

impl Default for Recurrence {
    fn default() -> Self {
        Self { triads: [Harmony::NONE.index() as u8; FRAMES], matches: [0.0; FRAMES], votes: [0.0; FRAMES] }
    }
}

impl Recurrence {
    /// Takes in the belief about the present, and the review of an earlier frame, which is surer and so is kept.
    pub(super) fn hear(&mut self, present: &Belief, review: &Belief) {
        let [(triad, _)] = best(&review.within(Vocabulary::Triads));
        self.triads.copy_within(..FRAMES - 1, 1);
        self.triads[0] = triad as u8;

        let mut likeness = [0.0; 256];
        likeness[..HARMONIES].copy_from_slice(&present.within(Vocabulary::Triads).map(f32::sqrt));
        for (matched, &triad) in self.matches.iter_mut().zip(&self.triads).skip(NEAREST) {
            // The small constant keeps a place that never matches from fading into denormals.
            *matched += MATCH_RATE * (likeness[usize::from(triad)] + 1e-6 - *matched);
        }
        // The bits of positive floats sort as the floats do, and integers vectorise.
        let top = f32::from_bits(self.matches.iter().map(|matched| matched.to_bits()).max().unwrap_or(0));
        for (vote, matched) in self.votes.iter_mut().zip(&self.matches).skip(NEAREST) {
            *vote = (1.0 + (matched - top) / MATCH_RANGE).max(1e-3).powi(MATCH_POWER);
        }
    }

    /// Weighs a belief toward the triads that stood each of `frames_ahead` after the matching places. The chance of
    /// there being a chord at all stays.
    pub(super) fn weigh(&self, belief: &mut Belief, frames_ahead: &[isize], strength: f32) {
        let mut shares: Chances = [0.0; HARMONIES];
        for ahead in frames_ahead {
            let mut votes = &self.votes[NEAREST..];
            for run in self.triads[NEAREST.saturating_add_signed(-ahead)..].chunk_by(|a, b| a == b) {
                let (own, rest) = votes.split_at(run.len().min(votes.len()));
                shares[Harmony::from_index(run[0].into()).index()] += own.iter().sum::<f32>();
                votes = rest;
            }
        }
        normalise(&mut shares);
        let weights = shares
            .map(|share| if share > 1e-3 { (1.0 + FULL_AGREEMENT * share).powf(strength) } else { 1.0 });

        let chords = &mut belief.harmonies[..HARMONIES - 1];
        let before: f32 = chords.iter().sum();
        for (harmony, chance) in Harmony::all().zip(chords.iter_mut()) {
            *chance *= weights[harmony.triad().index()];
        }
        normalise(chords);
        chords.iter_mut().for_each(|chance| *chance *= before);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::harmony::SLOTS;

    /// An even belief in the major triads on these roots.
    fn belief(roots: &[usize]) -> Belief {
        let mut harmonies = [0.0; HARMONIES];
        roots.iter().for_each(|root| harmonies[root * SLOTS] = 1.0 / roots.len() as f32);
        Belief { harmonies, ..Belief::NOTHING }
    }

    #[test]
    fn a_doubt_is_settled_by_what_followed_the_same_chords_before() {
        // Roots 5 and 7 are equally common, and only their places in the loop tell them apart.
        let root_at = |frame: usize| [0, 5, 2, 7][frame / 40 % 4];
        for (now, expected, other) in [(700, 5, 7), (780, 7, 5)] {
            let mut recurrence = Recurrence::default();
            for frame in 20..now - 19 {
                recurrence.hear(&belief(&[root_at(frame - 1)]), &belief(&[root_at(frame - 20)]));
            }
            let mut doubt = belief(&[5, 7]);
            recurrence.weigh(&mut doubt, &[4], 1.0);
            assert!(doubt.harmonies[expected * SLOTS] > 3.0 * doubt.harmonies[other * SLOTS]);
        }
    }
}
