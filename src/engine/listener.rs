//! The engine's state from step to step: it hears audio frames and MIDI steps, and says what to show.

use super::blend::Blend;
use super::chord_tracker::{ChordTracker, Reluctance};
use super::fading::{FadingProfile, scaled};
use super::harmony::{Belief, Harmony};
use super::key_tracker::{KeyTracker, Patience};
use super::naming::{Moment, Namer};
use super::onsets::Onsets;
use super::tonality::Tonality;
use super::trace::{KeyGlance, Steps, Surprise, Trace};
use super::{Inputs, Readout, Settings, Source, templates};
use crate::audio::{AudioEvidence, FRAME_SECONDS};
use crate::theory::profile::Profile;
use crate::theory::{NoteSet, PitchClass};

const TEMPLATE_RELUCTANCE: Reluctance = Reluctance { lead: 2.0, slack: 0.7 };
const PROFILE_PATIENCE: Patience = Patience { memory_seconds: 1.0, lead: 0.5 };
/// Templates read the audio's profile smoothed over this long.
const TEMPLATE_MEMORY_SECONDS: f32 = 0.25;
/// The key is judged once in this many frames.
const KEY_FRAMES: u32 = 8;

/// The inputs that count at the moment.
#[derive(Clone, Copy, Default, PartialEq)]
struct Counted {
    audio: bool,
    midi: bool,
}

#[derive(Default)]
pub(super) struct Listener {
    pub(super) onsets: Onsets,
    counted: Counted,
    blend: Blend,
    smoothed: [FadingProfile; 2],
    tonality: Tonality,
    tonal_frames: u32,
    chords: ChordTracker,
    keys: KeyTracker,
    namer: Namer,
    trace: Trace,
}

impl Listener {
    pub(super) fn hear_frame(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        self.blend.hear(audio, self.onsets.sounding());
        self.count(audio, seconds, settings);
        for (smoothed, profile) in self.smoothed.iter_mut().zip([&audio.treble, &audio.bass]) {
            smoothed.hear(profile, FRAME_SECONDS as f32, TEMPLATE_MEMORY_SECONDS);
        }
        self.match_templates(seconds, settings);

        if self.chords.choice().harmony == Harmony::NONE {
            return self.keys.rest(FRAME_SECONDS as f32);
        }
        let (all, bass) = self.profiles(&audio.treble, &audio.bass);
        self.tonality.hear(&std::array::from_fn(|i| all[i] + 0.3 * bass[i]), settings.key_memory);
        self.tonal_frames = (self.tonal_frames + 1) % KEY_FRAMES;
        if self.tonal_frames == 0 {
            let chances = self.tonality.key_chances();
            self.keys.follow(&chances, KEY_FRAMES as f32 * FRAME_SECONDS as f32, PROFILE_PATIENCE);
            self.trace.key = Some(KeyGlance { seconds, keys: chances.map(Surprise::of) });
        }
    }

    pub(super) fn hear_notes(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        self.count(audio, seconds, settings);
        let seconds = self.onsets.step(seconds).seconds;
        self.match_templates(seconds, settings);
    }

    fn count(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        let midi = settings.source != Source::Audio && self.onsets.is_playing(seconds);
        let repeats_the_notes = settings.source == Source::Auto && midi && !self.blend.audio_is_its_own();
        self.counted = Counted { audio: audio.sounding && !repeats_the_notes, midi };
        self.onsets.set_outside_bass(self.blend.bass().filter(|_| self.counted.audio && midi), seconds);
    }

    fn match_templates(&mut self, seconds: f64, settings: &Settings) {
        let (all, bass) = self.profiles(self.smoothed[0].get(), self.smoothed[1].get());
        let belief: Belief = templates::believe(&all, &bass);
        self.chords.follow(&belief, TEMPLATE_RELUCTANCE, settings);
        self.trace.steps = Steps::TemplateFrames;
        self.trace.chord = Some(belief.glance(seconds));
    }

    /// The pitch classes and the bass of the inputs that count, each input at most 1 strong.
    fn profiles(&self, treble: &Profile, bass: &Profile) -> (Profile, Profile) {
        let mut profiles = if self.counted.midi { self.onsets.profiles() } else { Default::default() };
        if self.counted.audio {
            let all = scaled(&std::array::from_fn(|i| treble[i] + 0.3 * bass[i]), 1.0);
            for (sums, heard) in [(&mut profiles.0, all), (&mut profiles.1, scaled(bass, 2.0))] {
                sums.iter_mut().zip(heard).for_each(|(sum, strength)| *sum = sum.max(strength));
            }
        }
        profiles
    }

    /// What to show now, with the evidence gathered since the last readout.
    pub(super) fn readout(
        &mut self,
        audio: &AudioEvidence,
        [main, sidechain]: [bool; 2],
        seconds: f64,
        settings: &Settings,
    ) -> Readout {
        let (profile, bass_profile) = self.profiles(&audio.treble, &audio.bass);
        let only_midi = |notes: NoteSet| if self.counted.midi { notes } else { NoteSet::default() };
        let pitched = self.chords.choice().harmony != Harmony::NONE || self.counted.midi;
        let mut readout = Readout {
            seconds,
            key: settings.key.or(self.keys.key()),
            key_runner_up: if settings.key.is_some() { None } else { self.keys.runner_up() },
            key_strengths: self.tonality.strengths(),
            profile,
            bass_profile,
            notes: only_midi(self.onsets.sounding()),
            tones: PitchClass::all().filter(|class| pitched && profile[class.index()] > 0.4).collect(),
            tuning_cents: audio.tuning_cents,
            inputs: Inputs { audio: main, sidechain, midi: self.onsets.is_playing(seconds) },
            trace: Trace { settings: *settings, ..self.trace },
            ..Readout::default()
        };
        self.trace = Trace { steps: self.trace.steps, ..Trace::default() };
        let moment = Moment {
            choice: self.chords.choice(),
            held: only_midi(self.onsets.keyboard.held()),
            struck: only_midi(std::mem::take(&mut self.onsets.struck)),
            outside_bass: self.onsets.outside_bass(),
            vocabulary: settings.vocabulary,
        };
        self.namer.name(&moment, &mut readout);
        readout
    }
}
