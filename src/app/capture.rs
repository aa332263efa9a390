//! Feeds the chosen inputs to an engine. With no audio input, the clock keeps the engine's time.

use std::time::{Duration, Instant};

use ringbuf::traits::Consumer;

use super::preferences::Choice;
use super::sound::{self, Input};
use crate::editor::Meters;
use crate::engine::{Engine, Readout, Settings};
use crate::midi::MidiEvent;

/// The engine's rate when it has only MIDI to hear.
const CLOCK_RATE_HZ: u32 = 48_000;
/// An input that sends nothing for this long has stalled, and MIDI must not wait for it.
const STALL: Duration = Duration::from_millis(300);

pub(super) struct Capture {
    input: Option<Input>,
    /// Missing if the device's rate is one that no engine takes.
    engine: Option<Engine>,
    sample_rate_hz: u32,
    sides: [Vec<f32>; 2],
    /// When the engine was last fed, and when with sound.
    fed: Instant,
    sounded: Instant,
}

impl Capture {
    /// Opens the input if it can, and otherwise listens to MIDI alone.
    pub fn new(choice: &Choice) -> Self {
        let input = match choice {
            Choice::Automatic => sound::open_input(None).ok(),
            Choice::Named(name) => sound::open_input(Some(name)).ok(),
            Choice::Off => None,
        };
        let sample_rate_hz = input.as_ref().map_or(CLOCK_RATE_HZ, |input| input.sample_rate_hz);
        let (engine, now) = (Engine::new(sample_rate_hz as f32).ok(), Instant::now());
        Self { input, engine, sample_rate_hz, sides: Default::default(), fed: now, sounded: now }
    }

    pub fn has_audio(&self) -> bool {
        self.engine.is_some() && self.input.as_ref().is_some_and(|input| !input.is_lost())
    }

    pub fn has_lost_audio(&self) -> bool {
        self.input.as_ref().is_some_and(Input::is_lost)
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
            if let MidiEvent::NoteOn { velocity, .. } = event {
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
        if !left.is_empty() {
            (self.fed, self.sounded) = (now, now);
            engine.process(&[left, right], &[], left.len(), |_, readout| show(readout));
        } else if self.input.is_none() || now - self.sounded > STALL {
            // After the computer has slept, the lost time is not made up.
            let seconds = (now - std::mem::replace(&mut self.fed, now)).as_secs_f64().min(1.0);
            engine.process(
                &[],
                &[],
                (seconds * f64::from(self.sample_rate_hz)).round() as usize,
                |_, readout| show(readout),
            );
        }
        peaks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyboard_is_heard_with_no_sound_device() {
        let mut capture = Capture::new(&Choice::Off);
        capture.fed -= Duration::from_millis(500);
        let notes = [57, 60, 64].map(|key| MidiEvent::NoteOn { channel: 0, key, velocity: 0.5 });
        let mut chord = None;
        let peaks = capture.listen(Settings::default(), notes.into_iter(), |readout| chord = readout.chord());
        assert_eq!((chord, peaks.midi), ("Am".parse().ok(), 0.5));
    }
}
