//! What the key network reads: the chords, bass and pitch classes heard in audio, averaged over a few frames.

use super::fading::{FULL_BASS, FULL_TREBLE, scaled};
use super::harmony::{Belief, Harmony, SLOTS};
use crate::audio::AudioEvidence;

/// Each root's features for one step of the key network.
pub type KeyFeatures = [[f32; 17]; 12];

/// The feature that each slot's chance is added to: major, seventh, major seventh or sixth, minor, minor seventh
/// or sixth, diminished, sus2, sus4 and lone note, and last of all the power chord.
const FEATURE_OF_SLOT: [usize; SLOTS] = [0, 3, 1, 2, 4, 5, 5, 5, 0, 6, 7, 2, 4, 16, 7, 0, 1, 4, 2, 8];
const NO_CHORD: usize = 14;
/// A step that is more than this likely to hold no pitch says nothing of the key.
const MOST_NO_CHORD: f32 = 0.6;

#[derive(Default)]
pub(super) struct KeyEvidence {
    sums: KeyFeatures,
    frames: usize,
}

impl KeyEvidence {
    /// The frames in one step, 0.37 s.
    pub(super) const FRAMES: usize = 8;

    /// Adds a frame. Gives the features when that completes a step in which there was pitch.
    pub(super) fn add(&mut self, belief: &Belief, audio: &AudioEvidence) -> Option<KeyFeatures> {
        let none = belief.harmonies[Harmony::NONE.index()];
        let (treble, bass) = (scaled(&audio.treble, FULL_TREBLE), scaled(&audio.bass, FULL_BASS));
        for (root, (sums, slots)) in
            self.sums.iter_mut().zip(belief.harmonies.as_chunks::<SLOTS>().0).enumerate()
        {
            FEATURE_OF_SLOT.iter().zip(slots).for_each(|(&feature, chance)| sums[feature] += chance);
            // The cube leaves the loudest tone, which is mostly the tune, and the root brings out the faint ones.
            let tone = treble[root];
            let rest = [
                belief.basses[root] * (1.0 - none),
                bass[root],
                tone,
                tone.powi(3),
                tone.sqrt(),
                none,
                belief.change,
            ];
            sums[9..].iter_mut().zip(rest).for_each(|(sum, value)| *sum += value);
        }
        self.frames += 1;
        if self.frames < Self::FRAMES {
            return None;
        }
        let means = std::mem::take(self).sums.map(|root| root.map(|sum| sum / Self::FRAMES as f32));
        (means[0][NO_CHORD] < MOST_NO_CHORD).then_some(means)
    }
}
