//! A pitch-class profile with a fading memory.

use crate::theory::profile::Profile;

/// The strength of one clear note in the audio's treble profile, and in its bass profile.
pub(super) const FULL_TREBLE: f32 = 1.0;
pub(super) const FULL_BASS: f32 = 2.0;

#[derive(Clone, Copy, Default)]
pub(super) struct FadingProfile(Profile);

impl FadingProfile {
    /// Moves toward `profile` by the share that `seconds` is of `memory_seconds`.
    pub(super) fn hear(&mut self, profile: &Profile, seconds: f32, memory_seconds: f32) {
        let rate = (seconds / memory_seconds).min(1.0);
        for (kept, new) in self.0.iter_mut().zip(profile) {
            *kept += rate * (new - *kept);
            // What has faded this far would next become a denormal.
            *kept = if *kept < 1e-12 { 0.0 } else { *kept };
        }
    }

    pub(super) fn get(&self) -> &Profile {
        &self.0
    }
}

/// The profile scaled so that its strongest pitch class is 1, or less if it is weaker than `floor`.
pub(super) fn scaled(profile: &Profile, floor: f32) -> Profile {
    let strongest = profile.iter().copied().fold(floor, f32::max);
    profile.map(|strength| strength / strongest)
}
