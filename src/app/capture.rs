//! Feeds the chosen inputs to an engine. With no audio input, the clock keeps the engine's time.

use std::time::{Duration, Instant};

use cpal::ErrorKind;
use ringbuf::traits::{Consumer, Observer};

use super::choice::{Channels, Choice};
use super::live_beats::LiveBeats;
use super::sound::{self, Input};
use super::systems::Inputs;
use crate::editor::Meters;
use crate::engine::{Engine, Readout, Settings};
use crate::history::Beat;
use crate::midi::MidiEvent;

/// The engine's rate when it has only MIDI to hear.
const CLOCK_RATE_HZ: u32 = 48_000;
/// An input that sends nothing for this long has stalled, and MIDI must not wait for it.
const STALL: Duration = Duration::from_millis(300);
/// After this long it is opened again.
const DEAD: Duration = Duration::from_secs(4);

pub(super) struct Capture {
    input: Option<Input>,
    /// What is wrong with the chosen input, for the user.
    pub trouble: Option<String>,
    /// With no device at all, nothing is tried until the list changes, since ALSA prints each failure.
    awaits_a_device: bool,
    /// It outlives a device's errors, and with it the key and the notes that are down.
    engine: Option<Engine>,
    beats: LiveBeats,
    /// The latest beats, and from when on the engine's clock they replace the earlier ones.
    pub new_beats: Option<(f64, Vec<Beat>)>,
    sample_rate_hz: u32,
    sides: [Vec<f32>; 2],
    /// When the engine was last fed, and when with sound.
    fed: Instant,
    sounded: Instant,
}

impl Capture {
    /// Listens to MIDI alone until [`follow`](Self::follow) opens an input.
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            input: None,
            trouble: None,
            awaits_a_device: false,
            engine: Engine::new(CLOCK_RATE_HZ as f32).ok(),
            beats: LiveBeats::new(CLOCK_RATE_HZ),
            new_beats: None,
            sample_rate_hz: CLOCK_RATE_HZ,
            sides: Default::default(),
            fed: now,
            sounded: now,
        }
    }

    pub fn channel_count(&self) -> u16 {
        self.input.as_ref().map_or(0, |input| input.channel_count)
    }

    /// Scans the inputs. Then it closes one that has failed, or opens the chosen one if none is open.
    pub fn follow(&mut self, inputs: &mut Inputs, choice: &Choice, channels: Channels) {
        self.awaits_a_device &= !inputs.scan();
        let name = choice.name().unwrap_or("The audio input");
        let device = choice.find(&inputs.devices).map(|place| &inputs.handles[place]);
        let outcome = match &self.input {
            // PulseAudio moves the stream of a device that has gone to another, and says nothing.
            _ if choice.name().is_some() && device.is_none() => {
                (self.input, self.trouble) = (None, Some(format!("{name} is unplugged")));
                return;
            }
            Some(input) => match input.failure() {
                Some(error) => Err(format!("{name}: {error}")),
                None if input.ring.is_empty() && self.sounded.elapsed() > DEAD => {
                    Err(format!("{name} has stopped sending sound"))
                }
                None => return,
            },
            None if *choice == Choice::Off || self.awaits_a_device => return,
            None => match device
                .map_or_else(|| sound::open_default_input(channels), |it| sound::open_input(it, channels))
            {
                Ok(input) => self.take(input).map_err(|error| format!("{name}: {error}")),
                Err(error) if device.is_none() && error.kind() == ErrorKind::DeviceNotAvailable => {
                    self.awaits_a_device = true;
                    Err("No sound device: MIDI and files still work".to_owned())
                }
                Err(error) => Err(format!("{name}: {error}")),
            },
        };
        self.trouble = outcome.err();
        if self.trouble.is_some() {
            self.input = None;
            inputs.disconnect();
        } else if channels != Channels::All && channels.indices().end > self.channel_count().into() {
            self.trouble = Some(format!("{name} has no channel {}", channels.indices().end));
        }
    }

    fn take(&mut self, input: Input) -> Result<(), Box<dyn std::error::Error>> {
        if input.sample_rate_hz != self.sample_rate_hz {
            self.engine = Some(Engine::new(input.sample_rate_hz as f32)?);
            self.beats = LiveBeats::new(input.sample_rate_hz);
        }
        (self.sample_rate_hz, self.sounded) = (input.sample_rate_hz, Instant::now());
        self.input = Some(input);
        Ok(())
    }

    /// Hears all that has arrived since the last call, and returns its peaks.
    pub fn listen(
        &mut self,
        settings: Settings,
        events: impl Iterator<Item = MidiEvent>,
        mut show: impl FnMut(&Readout),
    ) -> Meters {
        let mut peaks = Meters::default();
        let Some(engine) = &mut self.engine else { return peaks };
        engine.set_settings(settings);
        for event in events {
            if let MidiEvent::NoteOn { key, velocity, .. } = event {
                self.beats.strike(key, velocity);
                peaks.midi = peaks.midi.max(velocity);
            }
            engine.midi(event);
        }

        let [left, right] = &mut self.sides;
        left.clear();
        right.clear();
        for frame in
            self.input.iter_mut().flat_map(|input| input.ring.pop_iter()).take(self.sample_rate_hz as usize)
        {
            left.push(frame[0]);
            right.push(frame[1]);
            peaks.audio = peaks.audio.max(frame[0].abs()).max(frame[1].abs()).min(1.0);
        }
        let now = Instant::now();
        let (channels, frames): (&[&[f32]], _) = if !left.is_empty() {
            (self.fed, self.sounded) = (now, now);
            (&[left, right], left.len())
        } else if self.input.is_none() || now - self.sounded > STALL {
            // After the computer has slept, the lost time is not made up.
            let seconds = (now - std::mem::replace(&mut self.fed, now)).as_secs_f64().min(1.0);
            (&[], (seconds * f64::from(self.sample_rate_hz)).round() as usize)
        } else {
            return peaks;
        };
        engine.process(channels, &[], frames, |_, readout| {
            show(readout);
            self.beats.hear(readout);
        });
        self.new_beats = self.beats.push(channels, frames);
        peaks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyboard_is_heard_with_no_sound_device() {
        let mut capture = Capture::new();
        capture.fed -= Duration::from_millis(500);
        let notes = [57, 60, 64].map(|key| MidiEvent::NoteOn { channel: 0, key, velocity: 0.5 });
        let mut chord = None;
        let peaks = capture.listen(Settings::default(), notes.into_iter(), |readout| chord = readout.chord());
        assert_eq!((chord, peaks.midi), ("Am".parse().ok(), 0.5));
    }
}
