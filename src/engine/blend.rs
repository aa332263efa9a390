//! Whether audio that plays along with MIDI has anything of its own to say.
//!
//! A synth driven by the notes repeats them, with overtones and a tail. A bass or a band does not.

use super::fading::FULL_BASS;
use super::harmony::best;
use crate::audio::{AudioEvidence, FRAME_SECONDS};
use crate::theory::PitchClass;
use crate::theory::profile::Profile;

// These are judgements, held by the tests. No dev set measures them.
/// A note explains its pitch class for this long after it ends, which covers a release and a short reverb.
const TAIL_SECONDS: f32 = 1.2;
/// The intervals of a note's strong overtones: unison, fifth and major third.
const OVERTONES: [(usize, f32); 3] = [(0, 1.0), (7, 0.7), (4, 0.35)];
/// Audio is its own voice when this share of it is unexplained.
const FOREIGN_SHARE: f32 = 0.3;
/// It must stay so for this many frames, and then counts until it has been explained for a long phrase.
const FOREIGN_FRAMES: u32 = 4;
const TRUSTED_SECONDS: f32 = 8.0;
/// A bass note stands out when it is this many times as strong as any other, and counts after this many frames.
const BASS_LEAD: f32 = 1.5;
const BASS_FRAMES: u32 = 3;
/// It is kept through a gap of this many frames.
const BASS_GAP_FRAMES: u32 = 12;

#[derive(Default)]
pub(super) struct Blend {
    /// How long ago each pitch class sounded in the MIDI, and was its bass, as the tail that is left.
    tails_seconds: Profile,
    bass_tails_seconds: Profile,
    foreign_frames: u32,
    trusted_seconds: f32,
    /// The pitch class that stands out in the audio's bass, and for how many frames it has.
    candidate: (Option<PitchClass>, u32),
    bass: Option<PitchClass>,
}

impl Blend {
    /// Compares one frame of audio with the notes that sound and with the lowest of them.
    pub(super) fn hear(&mut self, audio: &AudioEvidence, notes: crate::theory::NoteSet) {
        let frame = FRAME_SECONDS as f32;
        for tail in self.tails_seconds.iter_mut().chain(&mut self.bass_tails_seconds) {
            *tail = (*tail - frame).max(0.0);
        }
        notes.pitch_classes().iter().for_each(|class| self.tails_seconds[class.index()] = TAIL_SECONDS);
        if let Some(lowest) = notes.lowest() {
            self.bass_tails_seconds[usize::from(lowest) % 12] = TAIL_SECONDS;
        }
        self.follow_bass(&audio.bass);

        let foreign_bass = self.bass.is_some_and(|bass| self.bass_tails_seconds[bass.index()] == 0.0);
        let foreign = !notes.is_empty() && (foreign_bass || self.unexplained(&audio.treble) > FOREIGN_SHARE);
        self.foreign_frames = if foreign { self.foreign_frames.saturating_add(1) } else { 0 };
        self.trusted_seconds = if self.foreign_frames >= FOREIGN_FRAMES {
            TRUSTED_SECONDS
        } else {
            (self.trusted_seconds - frame).max(0.0)
        };
    }

    fn follow_bass(&mut self, profile: &Profile) {
        let [(class, first), (_, second)] = best(profile);
        let heard = (first > FULL_BASS && first > BASS_LEAD * second).then(|| PitchClass::new(class as i32));
        self.candidate =
            (heard, if heard == self.candidate.0 { self.candidate.1.saturating_add(1) } else { 1 });
        if self.candidate.1 >= if heard.is_some() { BASS_FRAMES } else { BASS_GAP_FRAMES } {
            self.bass = heard;
        }
    }

    fn unexplained(&self, profile: &Profile) -> f32 {
        let strongest = profile.iter().copied().fold(0.0, f32::max);
        let excess = (0..12).map(|class| {
            let sources = OVERTONES.iter().filter(|(up, _)| self.tails_seconds[(class + 12 - up) % 12] > 0.0);
            let allowed = sources.map(|(_, share)| share * strongest).sum::<f32>();
            (profile[class] - allowed).max(0.0).powi(2)
        });
        excess.sum::<f32>() / (profile.iter().map(|strength| strength.powi(2)).sum::<f32>() + 1.0)
    }

    /// Whether the audio is more than the sound of the notes.
    pub(super) fn audio_is_its_own(&self) -> bool {
        self.trusted_seconds > 0.0
    }

    /// The bass note in the audio, if one stands out.
    pub(super) fn bass(&self) -> Option<PitchClass> {
        self.bass
    }
}
