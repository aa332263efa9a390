//! Pitch-class profiles: the peaks on the semitones, folded into one octave.

use super::LOWEST_KEY;
use super::features::{Features, LEVELLED_CENTRE, WHITENED_CENTRE};
use crate::theory::profile::Profile;

/// What a flat spectrum reads after whitening. Only what rises above it is a partial.
const FLAT: f32 = 0.8;

/// The MIDI numbers at which a register fades in, is full, starts to fade and has gone.
const TREBLE: [f32; 4] = [42.0, 54.0, 76.0, 100.0];
const BASS: [f32; 4] = [23.0, 30.0, 45.0, 57.0];

/// The treble and the bass profile.
pub(crate) fn fold(features: &Features) -> (Profile, Profile) {
    let (mut treble, mut bass) = ([0.0; 12], [0.0; 12]);
    for (semitone, views) in features.iter().enumerate() {
        let key = LOWEST_KEY + semitone;
        let strength = (views[WHITENED_CENTRE] - FLAT).max(0.0) * views[LEVELLED_CENTRE];
        treble[key % 12] += strength * weight(key as f32, TREBLE);
        bass[key % 12] += strength * weight(key as f32, BASS);
    }
    (treble, bass)
}

fn weight(key: f32, [start, full, fading, end]: [f32; 4]) -> f32 {
    ((key - start) / (full - start)).min((end - key) / (end - fading)).clamp(0.0, 1.0)
}
