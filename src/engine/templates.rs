//! The plain recognizer: the cosine between a pitch-class profile and each chord's tones (Fujishima, 1999).

use super::harmony::{Belief, HARMONIES, Harmony, KINDS, SLOTS, softmax};
use crate::theory::profile::Profile;

// These were set on the dev sets.
/// Log-odds for each unit of cosine.
const SHARPNESS: f32 = 30.0;
/// What each type's cosine is marked down by, since a rarer or fuller chord fits anything a little better.
/// The types of a lone instrument are never chosen.
const HANDICAPS: [f32; SLOTS] =
    [0.0, 0.0, 0.08, 0.1, 0.08, 0.2, 0.15, 0.2, 0.2, 0.2, 0.2, 0.15, 0.2, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.05];
/// What it is worth to a chord that its root is the whole of the bass.
const ROOT_IN_BASS: f32 = 0.1;
/// A triad's cosine with a flat profile is 0.5, and a chord must do clearly better.
const NO_CHORD: f32 = 0.58;
/// A profile shorter than this, as a vector, is silence.
const LEAST_LENGTH: f32 = 0.3;
/// Log-odds of a bass for each unit of its cosine.
const BASS_SHARPNESS: f32 = 4.0;

pub(super) fn believe(treble: &Profile, bass: &Profile) -> Belief {
    // The square root keeps a loud tune from drowning the chord under it.
    let treble = &treble.map(f32::sqrt);
    let (length, bass_length) = (length(treble), length(bass).max(1e-3));
    if length < LEAST_LENGTH {
        return Belief::NOTHING;
    }
    let mut harmonies = [SHARPNESS * NO_CHORD; HARMONIES];
    for (root, slots) in harmonies.as_chunks_mut::<SLOTS>().0.iter_mut().enumerate() {
        for (slot, score) in slots.iter_mut().enumerate() {
            let tones = KINDS.get(slot).map_or(1, |kind| kind.tones().bits());
            let inside: f32 = (0..12).filter(|i| tones >> i & 1 == 1).map(|i| treble[(root + i) % 12]).sum();
            let cosine = inside / (length * (tones.count_ones() as f32).sqrt());
            *score = SHARPNESS * (cosine - HANDICAPS[slot] + ROOT_IN_BASS * bass[root] / bass_length);
        }
    }
    harmonies[Harmony::NONE.index()] += SHARPNESS * ROOT_IN_BASS / 2.0;
    softmax(&mut harmonies);
    let mut basses = bass.map(|strength| BASS_SHARPNESS * strength / bass_length);
    softmax(&mut basses);
    Belief { harmonies, basses, ..Belief::NOTHING }
}

fn length(profile: &Profile) -> f32 {
    profile.iter().map(|strength| strength * strength).sum::<f32>().sqrt()
}
