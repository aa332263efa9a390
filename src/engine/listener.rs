//! The engine's state from step to step: it hears audio frames and MIDI steps, and says what to show.

use super::blend::Blend;
use super::calm::Calm;
use super::chord_tracker::ChordTracker;
use super::fading::{FULL_BASS, FULL_TREBLE, FadingProfile, scaled};
use super::harmony::{Belief, Harmony};
use super::key_tracker::KeyTracker;
use super::lone_note::LoneNote;
use super::naming::{Moment, Namer};
use super::onsets::Onsets;
use super::recognizers::{AudioRecognizer, Hearing, KeyHearing, NoteRecognizer};
use super::tonality::Tonality;
use super::trace::{KeyGlance, StepKind, Trace};
use super::{Inputs, Readout, Recognizer, Settings, Source, templates};
use crate::audio::{AudioEvidence, FRAME_SECONDS};
use crate::theory::profile::Profile;
use crate::theory::{NoteSet, PitchClass};

// These are judgements, held by the tests. No dev set measures them.
/// Templates read the audio's profile smoothed over this long.
const TEMPLATE_MEMORY_SECONDS: f32 = 0.25;
/// The share of the bass profile that joins the treble's to make the whole.
const BASS_SHARE: f32 = 0.3;
/// A pitch class sounds when it has this share of the strongest.
const TONE_SHARE: f32 = 0.4;
/// Beside MIDI, audio counts as chords from the first chance of one, and until it is under the second.
const AUDIO_CHORD_CHANCES: (f32, f32) = (0.8, 0.4);

/// The inputs that count at the moment.
#[derive(Clone, Copy, Default, PartialEq)]
struct Counted {
    audio: bool,
    midi: bool,
}

pub(super) struct Listener {
    audio: AudioRecognizer,
    notes: NoteRecognizer,
    state: Box<State>,
}

/// All that a reset can replace without allocating.
#[derive(Default)]
struct State {
    onsets: Onsets,
    blend: Blend,
    counted: Counted,
    /// The treble and bass that templates read.
    smoothed: [FadingProfile; 2],
    tonality: Tonality,
    /// What the notes last said, while they count.
    of_notes: Option<Belief>,
    /// Whether the audio holds chords, and not just a line, beside the notes.
    audio_has_chords: bool,
    chords: ChordTracker,
    calm: Calm,
    lone_note: LoneNote,
    keys: KeyTracker,
    namer: Namer,
    trace: Trace,
}

impl Listener {
    pub(super) fn new() -> Self {
        Self { audio: AudioRecognizer::new(), notes: NoteRecognizer::new(), state: Box::default() }
    }

    pub(super) fn reset(&mut self) {
        self.audio.reset();
        self.notes.reset();
        *self.state = State::default();
    }

    pub(super) fn onsets(&mut self) -> &mut Onsets {
        &mut self.state.onsets
    }

    pub(super) fn hear_frame(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        self.follow_frame(audio, seconds, settings);
        let state = &mut *self.state;
        let choice = state.chords.choice();
        if state.counted.audio {
            state
                .lone_note
                .hear(choice, || Some(audio.pitch()? - settings.tuning_cents().unwrap_or(0.0) / 100.0));
        } else {
            state.lone_note = LoneNote::default();
        }
        let note = state.lone_note.note().map(|(key, _)| PitchClass::new(key.into()));
        let tones = choice.harmony.kind().map_or(note.into_iter().collect(), |kind| kind.tones());
        state.keys.hear_tones(tones, FRAME_SECONDS as f32);
    }

    /// Finishes the last frame's work. What comes of it is reported with the next.
    pub(super) fn reflect(&mut self) {
        self.audio.reflect();
    }

    fn follow_frame(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        let state = &mut *self.state;
        state.blend.hear(audio, state.onsets.sounding());
        state.count(audio, seconds, settings);
        let pitched = state.chords.choice().harmony != Harmony::NONE || !state.onsets.sounding().is_empty();
        if pitched {
            let (all, bass) = state.profiles(&audio.treble, &audio.bass);
            state.tonality.hear(&with_bass(&all, &bass), settings.key_memory);
        } else {
            state.keys.rest(FRAME_SECONDS as f32, audio.sounding, settings.key_memory);
        }

        if settings.recognizer == Recognizer::Profile {
            for (smoothed, profile) in state.smoothed.iter_mut().zip([&audio.treble, &audio.bass]) {
                smoothed.hear(profile, FRAME_SECONDS as f32, TEMPLATE_MEMORY_SECONDS);
            }
            let key = state.tonality.key_hearing(seconds);
            return state.follow(
                Hearing { key, ..state.match_templates(seconds) },
                StepKind::TemplateFrames,
                settings,
            );
        }
        let listens = state.counted.audio || !state.counted.midi;
        match (listens.then(|| self.audio.hear(audio, seconds)).flatten(), state.of_notes) {
            (Some(hearing), None) => state.follow(hearing, StepKind::AudioFrames, settings),
            (Some(hearing), Some(of_notes)) => state.hear_both(hearing, &of_notes, settings),
            (None, Some(_)) => state.audio_has_chords = false,
            (None, None) => state.fall_silent(seconds, settings),
        }
    }

    pub(super) fn hear_notes(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        let state = &mut *self.state;
        state.count(audio, seconds, settings);
        let notes = state.onsets.step(seconds);
        if !state.counted.midi {
            return;
        }
        state.keys.hear_tones(notes.classes, f32::INFINITY);
        if settings.recognizer == Recognizer::Profile {
            return state.follow(state.match_templates(seconds), StepKind::TemplateFrames, settings);
        }
        let hearing = self.notes.hear(notes);
        state.of_notes = Some(hearing.belief);
        if !state.audio_has_chords {
            state.follow(hearing, StepKind::MidiOnsets, settings);
        }
    }

    /// What to show now, with the evidence gathered since the last readout.
    pub(super) fn readout(
        &mut self,
        audio: &AudioEvidence,
        [main, sidechain]: [bool; 2],
        seconds: f64,
        settings: &Settings,
    ) -> Readout {
        let state = &mut *self.state;
        let (profile, bass_profile) = state.profiles(&audio.treble, &audio.bass);
        let only_midi = |notes: NoteSet| if state.counted.midi { notes } else { NoteSet::default() };
        let pitched = state.chords.choice().harmony != Harmony::NONE || state.counted.midi;
        let struck = only_midi(std::mem::take(&mut state.onsets.struck));
        let held = only_midi(state.onsets.keyboard.held());
        let note = state.lone_note.likely_note();
        let mut readout = Readout {
            seconds,
            key: settings.key.or(state.keys.key()),
            key_runner_up: state.keys.runner_up().filter(|_| settings.key.is_none()),
            key_strengths: state.tonality.strengths(),
            profile,
            bass_profile,
            notes: only_midi(state.onsets.sounding()),
            tones: PitchClass::all().filter(|class| pitched && profile[class.index()] > TONE_SHARE).collect(),
            tuning_cents: audio.tuning_cents,
            inputs: Inputs { audio: main, sidechain, midi: state.onsets.is_playing(seconds) },
            trace: Trace { settings: *settings, struck, held, note, ..state.trace },
            ..Readout::default()
        };
        state.trace = Trace { steps: state.trace.steps, ..Trace::default() };
        let tones = (state.trace.steps == StepKind::MidiOnsets).then(|| struck.pitch_classes().len());
        let moment = Moment {
            choice: state.calm.show(state.chords.choice(), seconds, tones, settings.response),
            note: state.lone_note.note(),
            held,
            struck,
            outside_bass: state.onsets.outside_bass(),
            vocabulary: settings.vocabulary,
        };
        state.namer.name(&moment, &mut readout);
        readout
    }
}

impl State {
    fn count(&mut self, audio: &AudioEvidence, seconds: f64, settings: &Settings) {
        let midi = settings.source != Source::Audio && self.onsets.is_playing(seconds);
        let repeats_the_notes = settings.source == Source::Auto && midi && !self.blend.audio_is_its_own();
        self.counted = Counted { audio: audio.sounding && !repeats_the_notes, midi };
        self.onsets.set_outside_bass(self.blend.bass().filter(|_| self.counted.audio && midi), seconds);
        self.of_notes = self.of_notes.filter(|_| midi);
    }

    fn follow(&mut self, hearing: Hearing, steps: StepKind, settings: &Settings) {
        self.chords.follow(&hearing.belief, steps, settings);
        self.trace.steps = steps;
        self.trace.chord = Some(hearing.belief.glance(hearing.seconds));
        self.trace.chord_review = hearing.review;
        if let Some(KeyHearing { chances, seconds, length_seconds, review }) = hearing.key
            && self.keys.has_heard_enough()
        {
            self.keys.follow(&chances, length_seconds, steps, settings.key_memory);
            self.trace.key = Some(KeyGlance::of(&chances, seconds));
            self.trace.key_review = review;
        }
    }

    /// Chords in the audio are weighed with those in the notes. A mere line has joined the notes as their bass.
    fn hear_both(&mut self, audio: Hearing, of_notes: &Belief, settings: &Settings) {
        let (begins, ends) = AUDIO_CHORD_CHANCES;
        self.audio_has_chords = audio.belief.of_a_chord() > if self.audio_has_chords { ends } else { begins };
        if self.audio_has_chords {
            let belief = audio.belief.joined(of_notes);
            self.follow(Hearing { belief, review: None, ..audio }, StepKind::AudioFrames, settings);
        }
    }

    fn fall_silent(&mut self, seconds: f64, settings: &Settings) {
        self.audio_has_chords = false;
        // Notes are only known to have stopped some time after they did.
        let after_notes = self.trace.steps == StepKind::MidiOnsets;
        let seconds = if after_notes { self.onsets.last_sound_seconds().max(0.0) } else { seconds };
        let silence = Hearing { belief: Belief::NOTHING, seconds, review: None, key: None };
        self.follow(silence, StepKind::AudioFrames, settings);
    }

    fn match_templates(&self, seconds: f64) -> Hearing {
        let (all, bass) = self.profiles(self.smoothed[0].get(), self.smoothed[1].get());
        // The smoothed profile turns about this long after the audio does.
        let seconds = seconds - if self.counted.midi { 0.0 } else { f64::from(TEMPLATE_MEMORY_SECONDS) };
        Hearing { belief: templates::believe(&all, &bass), seconds, review: None, key: None }
    }

    /// The pitch classes and the bass of the inputs that count, each at most 1 strong.
    fn profiles(&self, treble: &Profile, bass: &Profile) -> (Profile, Profile) {
        let mut profiles = if self.counted.midi { self.onsets.profiles() } else { Default::default() };
        if self.counted.audio {
            let heard = [scaled(&with_bass(treble, bass), FULL_TREBLE), scaled(bass, FULL_BASS)];
            for (sums, heard) in [&mut profiles.0, &mut profiles.1].into_iter().zip(heard) {
                sums.iter_mut().zip(heard).for_each(|(sum, strength)| *sum = sum.max(strength));
            }
        }
        profiles
    }
}

fn with_bass(treble: &Profile, bass: &Profile) -> Profile {
    std::array::from_fn(|class| treble[class] + BASS_SHARE * bass[class])
}
