//! Evidence to readouts.
//!
//! The [`Engine`] keeps time in samples. It takes a step for each frame of audio and for each group of
//! MIDI notes, and gives a [`Readout`] after each.

mod blend;
mod calm;
mod chord_tracker;
mod fading;
pub(crate) mod harmony;
mod key_evidence;
mod key_tracker;
mod listener;
mod lone_note;
pub(crate) mod modes;
mod naming;
pub(crate) mod network;
pub(crate) mod onsets;
mod readout;
mod recognizers;
mod recurrence;
mod settings;
mod templates;
mod tonality;
mod touch;
pub(crate) mod trace;
#[cfg(feature = "internals")]
pub(crate) mod training;

pub use readout::{Heard, Inputs, Readout};
pub use settings::{KeyMemory, Recognizer, Settings, Source, Vocabulary};

use crate::audio::{FRAME_SECONDS, FrontEnd};
use crate::midi::MidiEvent;
use listener::Listener;
use std::ops::RangeInclusive;

/// The sample rate given to [`Engine::new`] is outside [`Engine::SAMPLE_RATES_HZ`].
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("a sample rate of {0} Hz is outside the supported 8,000 to 768,000 Hz")]
pub struct UnsupportedRate(f32);

/// A frame's work is done in three stages this far apart, so that no block of 64 samples gets more than one.
const STAGE_SECONDS: f64 = 0.0015;

#[derive(Clone, Copy)]
enum Stage {
    Analyse = -1,
    /// All that the readout needs, at the frame's end.
    Answer = 0,
    /// What only the next frame and hindsight need.
    Reflect = 1,
}

/// Recognises chords and keys in audio and MIDI as they play.
///
/// Only [`Engine::new`] allocates. The results depend on the samples and events alone, and not on how they
/// are cut into blocks.
pub struct Engine {
    sample_rate_hz: f64,
    settings: Settings,
    /// Samples since creation or the last reset.
    clock: u64,
    /// The frame that is under way, from 1, and what is to be done for it next.
    frame: u64,
    stage: Stage,
    front_end: FrontEnd,
    listener: Listener,
    /// The last readout before [`Settings::hold`].
    held: Box<Readout>,
}

impl Engine {
    /// The sample rates that an engine can run at.
    pub const SAMPLE_RATES_HZ: RangeInclusive<f32> = 8_000.0..=768_000.0;

    /// An engine with default settings.
    ///
    /// # Errors
    /// If the rate is outside [`Engine::SAMPLE_RATES_HZ`].
    pub fn new(sample_rate_hz: f32) -> Result<Self, UnsupportedRate> {
        if !Self::SAMPLE_RATES_HZ.contains(&sample_rate_hz) {
            return Err(UnsupportedRate(sample_rate_hz));
        }
        let mut engine = Self {
            sample_rate_hz: sample_rate_hz.into(),
            settings: Settings::default(),
            clock: 0,
            frame: 1,
            stage: Stage::Analyse,
            front_end: FrontEnd::new(sample_rate_hz.into()),
            listener: Listener::new(),
            held: Box::default(),
        };
        engine.configure_keyboard();
        Ok(engine)
    }

    /// The settings in force.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Changes the settings from the next sample on.
    pub fn set_settings(&mut self, settings: Settings) {
        let settings = settings.clamped();
        if settings != self.settings {
            self.settings = settings;
            self.configure_keyboard();
        }
    }

    /// Forgets all that was heard, and starts the clock again. The settings stay, as does a held readout.
    pub fn reset(&mut self) {
        (self.clock, self.frame, self.stage) = (0, 1, Stage::Analyse);
        self.front_end.reset();
        self.listener.reset();
        self.configure_keyboard();
    }

    /// Hears a MIDI event at the present sample. To place one inside a block, process the block in two parts.
    pub fn midi(&mut self, event: MidiEvent) {
        let seconds = self.seconds();
        self.listener.onsets().apply(event, seconds);
    }

    /// Hears the next `frames` samples of each channel of the main input and of the sidechain.
    ///
    /// Either may have no channels, as for MIDI alone, and a channel that is too short counts as silent.
    /// `show` gets each readout with the offset of the sample that completed it, about 22 times a second and
    /// 25 ms after notes are struck.
    pub fn process(
        &mut self,
        main: &[&[f32]],
        sidechain: &[&[f32]],
        frames: usize,
        mut show: impl FnMut(usize, &Readout),
    ) {
        let mut done = 0;
        while done < frames {
            let stage_due = self
                .sample_at(self.frame as f64 * FRAME_SECONDS + f64::from(self.stage as i8) * STAGE_SECONDS);
            let notes_due = self.listener.onsets().due_seconds().map_or(u64::MAX, |due| self.sample_at(due));
            let count = (stage_due.min(notes_due) - self.clock).min((frames - done) as u64) as usize;
            self.front_end.push(main, sidechain, done..done + count);
            done += count;
            self.clock += count as u64;

            if self.clock == notes_due {
                self.listener.hear_notes(self.front_end.evidence(), self.seconds(), &self.settings);
                show(done - 1, &self.readout());
            }
            if self.clock == stage_due && self.advance() {
                show(done - 1, &self.readout());
            }
        }
    }

    /// Does the next stage, and says whether there is a new readout.
    fn advance(&mut self) -> bool {
        self.stage = match self.stage {
            Stage::Analyse => {
                match self.settings.source {
                    Source::Midi => self.front_end.rest(),
                    _ => self.front_end.analyse(self.settings.tuning_cents()),
                }
                Stage::Answer
            }
            Stage::Answer => {
                self.listener.hear_frame(self.front_end.evidence(), self.seconds(), &self.settings);
                Stage::Reflect
            }
            Stage::Reflect => {
                self.listener.reflect();
                self.frame += 1;
                Stage::Analyse
            }
        };
        matches!(self.stage, Stage::Reflect)
    }

    fn readout(&mut self) -> Readout {
        let (audio, live) = (self.front_end.evidence(), self.front_end.live_inputs());
        let now = self.listener.readout(audio, live, self.seconds(), &self.settings);
        if !self.settings.hold {
            *self.held = now;
        }
        Readout { seconds: now.seconds, inputs: now.inputs, trace: now.trace, ..*self.held }
    }

    fn configure_keyboard(&mut self) {
        let seconds = self.seconds();
        let onsets = self.listener.onsets();
        onsets.keyboard.set_options(self.settings.follow_pedal, self.settings.channel_10_is_drums);
        onsets.notice(seconds);
    }

    fn seconds(&self) -> f64 {
        self.clock as f64 / self.sample_rate_hz
    }

    /// The first sample at or after a time, and at least the next one.
    fn sample_at(&self, seconds: f64) -> u64 {
        ((seconds * self.sample_rate_hz).ceil() as u64).max(self.clock + 1)
    }
}
