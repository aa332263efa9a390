//! Where the music is among the keys by its pitch classes alone, after Krumhansl and Kessler (1982).

use super::KeyMemory;
use super::fading::FadingProfile;
use super::harmony::softmax;
use super::recognizers::KeyHearing;
use crate::audio::FRAME_SECONDS;
use crate::theory::profile::{Profile, key_strengths};

// These are judgements of how long a phrase, a section and a song last.
/// The memory behind the key, for `Phrase`, `Section` and `Song`.
const KEY_MEMORY_SECONDS: [f32; 3] = [8.0, 30.0, 240.0];
/// The memory behind the strengths, which show the present place and so move with the chords.
const PLACE_MEMORY_SECONDS: [f32; 3] = [2.0, 4.0, 10.0];
/// Log-odds for each unit of correlation.
const SHARPNESS: f32 = 15.0;
/// The key is judged once in this many frames.
const KEY_FRAMES: u64 = 4;

#[derive(Default)]
pub(super) struct Tonality {
    key: FadingProfile,
    place: FadingProfile,
    strengths: [f32; 24],
    /// The frames heard since the key was last judged.
    frames: u64,
}

impl Tonality {
    /// Takes in one frame's pitch classes.
    pub(super) fn hear(&mut self, profile: &Profile, memory: KeyMemory) {
        self.key.hear(profile, FRAME_SECONDS as f32, memory.choose(KEY_MEMORY_SECONDS));
        self.place.hear(profile, FRAME_SECONDS as f32, memory.choose(PLACE_MEMORY_SECONDS));
        self.frames += 1;
        self.strengths = key_strengths(self.place.get());
    }

    pub(super) fn strengths(&self) -> [f32; 24] {
        self.strengths
    }

    /// The chances of the keys, if enough has been heard since they were last given.
    pub(super) fn key_hearing(&mut self, seconds: f64) -> Option<KeyHearing> {
        if self.frames < KEY_FRAMES {
            return None;
        }
        self.frames = 0;
        let mut chances = key_strengths(self.key.get()).map(|strength| SHARPNESS * strength);
        softmax(&mut chances);
        let length_seconds = KEY_FRAMES as f64 * FRAME_SECONDS;
        Some(KeyHearing {
            chances,
            seconds: seconds - length_seconds,
            length_seconds: length_seconds as f32,
            review: None,
        })
    }
}
