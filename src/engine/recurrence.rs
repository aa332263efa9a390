//! What came next the last times that the music went like this. Songs repeat themselves, so that is what to expect.
//!
//! The network remembers a few seconds. This remembers three minutes, and tips the cases that the sound leaves
//! open. It knows no beat: each earlier frame is scored by how well the triads before it match those just heard.

use std::collections::VecDeque;
use std::ops::Range;

use super::Vocabulary;
use super::harmony::{Belief, Chances, HARMONIES, Harmony, SLOTS, best, normalise};
use crate::audio::vectorised;

const FRAMES: usize = 4096;

// These were set on `songs-dev`.
/// Frames more recent than this are the chord that is still sounding, and no repeat of it.
const NEAREST: usize = 44;
/// A match is judged over about five seconds.
const MATCH_RATE: f32 = 1.0 / 120.0;
/// A place counts for nothing once its match, from 0 to 1, is this far behind the best.
const MATCH_RANGE: f32 = 0.35;
/// Within that range its vote falls by this power.
const MATCH_POWER: i32 = 8;
/// A triad that every good match agrees on is weighed 1 + this, to the power of the strength, against one that none has.
const FULL_AGREEMENT: f32 = 10.0;

/// A vote of 1 as an integer. All of them together fit in 32 bits.
const FULL_VOTE: f32 = (1 << 19) as f32;

pub(super) struct Recurrence {
    /// The reviewed frames' triads, as runs of one triad with their lengths, the latest first.
    runs: VecDeque<(u8, u16)>,
    /// How well the music up to each of those frames, from [`NEAREST`] back, matches the music up to now.
    matches: Box<[f32; FRAMES - NEAREST]>,
    /// How much the places before each count together, as of the last match.
    votes_before: Box<[u32; FRAMES - NEAREST + 1]>,
}

impl Recurrence {
    pub(super) fn new() -> Self {
        let mut recurrence = Self {
            runs: VecDeque::with_capacity(FRAMES + 1),
            matches: Box::new([0.0; _]),
            votes_before: Box::new([0; _]),
        };
        recurrence.reset();
        recurrence
    }

    pub(super) fn reset(&mut self) {
        self.runs.clear();
        self.runs.push_back((Harmony::NONE.index() as u8, FRAMES as u16));
        self.matches.fill(0.0);
        self.votes_before.fill(0);
    }

    /// Takes in the belief about the present, and the review of an earlier frame, which is surer and so is kept.
    pub(super) fn hear(&mut self, present: &Belief, review: &Belief) {
        let [(triad, _)] = best(&review.within(Vocabulary::Triads));
        match self.runs.front_mut() {
            Some((latest, length)) if usize::from(*latest) == triad => *length += 1,
            _ => self.runs.push_front((triad as u8, 1)),
        }
        self.runs.back_mut().into_iter().for_each(|(_, length)| *length -= 1);
        self.runs.pop_back_if(|(_, length)| *length == 0);

        let likeness = present.within(Vocabulary::Triads).map(f32::sqrt);
        vectorised(
            #[inline(always)]
            || self.score(&likeness),
        );
    }

    #[inline(always)]
    fn score(&mut self, likeness: &Chances) {
        for (triad, places) in places(&self.runs, 0) {
            // The small constant keeps a place that never matches from fading into denormals.
            let gain = MATCH_RATE * (likeness[triad] + 1e-6);
            self.matches[places]
                .iter_mut()
                .for_each(|matched| *matched = (1.0 - MATCH_RATE) * *matched + gain);
        }
        // The bits of positive floats sort as the floats do, and integers vectorise.
        let top = f32::from_bits(self.matches.iter().fold(0, |top, matched| top.max(matched.to_bits())));
        let votes = &mut self.votes_before[1..];
        for (vote, matched) in votes.iter_mut().zip(self.matches.iter()) {
            *vote = whole(FULL_VOTE * (1.0 + (matched - top) / MATCH_RANGE).max(1e-3).powi(MATCH_POWER));
        }
        let mut sum = 0;
        for vote in votes {
            sum += *vote;
            *vote = sum;
        }
    }

    /// Weighs a belief toward the triads that stood each of `frames_ahead` after the matching places. The chance of
    /// there being a chord at all stays.
    pub(super) fn weigh(&self, belief: &mut Belief, frames_ahead: &[isize], strength: f32) {
        let mut votes = [0i64; HARMONIES];
        for &ahead in frames_ahead {
            let mut counted = 0;
            for (triad, places) in places(&self.runs, ahead) {
                let so_far = self.votes_before[places.end];
                votes[triad] += i64::from(so_far - std::mem::replace(&mut counted, so_far));
            }
        }
        let mut shares: Chances = votes.map(|votes| votes as f32);
        normalise(&mut shares);
        let chords = &mut belief.harmonies[..HARMONIES - 1];
        let before: f32 = chords.iter().sum();
        for (triad, share) in shares[..HARMONIES - 1].iter().enumerate().filter(|(_, share)| **share > 1e-3) {
            let (weight, first) = ((1.0 + FULL_AGREEMENT * share).powf(strength), triad - triad % SLOTS);
            let own =
                (first..first + SLOTS).filter(|&index| Harmony::from_index(index).triad().index() == triad);
            own.for_each(|index| chords[index] *= weight);
        }
        normalise(chords);
        chords.iter_mut().for_each(|chance| *chance *= before);
    }
}

/// Each run's triad, and the places that it stood `ahead` frames after.
#[inline(always)]
fn places(runs: &VecDeque<(u8, u16)>, ahead: isize) -> impl Iterator<Item = (usize, Range<usize>)> {
    let place = |frame: isize| frame.clamp(0, (FRAMES - NEAREST) as isize) as usize;
    runs.iter().scan(ahead - NEAREST as isize, move |end, &(triad, length)| {
        let start = std::mem::replace(end, *end + length as isize);
        Some((triad.into(), place(start)..place(*end)))
    })
}

/// Rounds a value from 0 to 2²³. Added to that, it fills a float's low bits, and unlike `as` this vectorises.
#[inline(always)]
fn whole(value: f32) -> u32 {
    const OFFSET: f32 = (1 << 23) as f32;
    (value + OFFSET).to_bits() - OFFSET.to_bits()
}

#[cfg(test)]
mod tests {
    use super::*;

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
            let mut recurrence = Recurrence::new();
            for frame in 20..now - 19 {
                recurrence.hear(&belief(&[root_at(frame - 1)]), &belief(&[root_at(frame - 20)]));
            }
            let mut doubt = belief(&[5, 7]);
            recurrence.weigh(&mut doubt, &[4], 1.0);
            assert!(doubt.harmonies[expected * SLOTS] > 3.0 * doubt.harmonies[other * SLOTS]);
        }
    }
}
