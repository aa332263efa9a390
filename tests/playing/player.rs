//! A player who presses named keys and watches the readout.

use harmoscope::engine::{Engine, Heard, Readout, Settings};
use harmoscope::history::History;
use harmoscope::midi::MidiEvent;
use harmoscope::theory::Pitch;

const SAMPLE_RATE_HZ: f32 = 8_000.0;

pub struct Player {
    engine: Engine,
    channel: u8,
    pub readout: Readout,
    pub history: History,
    /// Each name that has shown since the last call of `names`.
    names: Vec<String>,
}

impl Player {
    pub fn new() -> Self {
        Self::with(|_| {})
    }

    pub fn with(change: impl FnOnce(&mut Settings)) -> Self {
        let mut engine = Engine::new(SAMPLE_RATE_HZ).unwrap();
        let mut settings = Settings::default();
        change(&mut settings);
        engine.set_settings(settings);
        Self { engine, channel: 0, readout: Readout::default(), history: History::new(), names: Vec::new() }
    }

    /// Counted from 1, as on an instrument.
    pub fn channel(&mut self, number: u8) -> &mut Self {
        self.channel = number - 1;
        self
    }

    fn send(&mut self, status: u8, first: u8, second: u8) -> &mut Self {
        self.engine.midi(MidiEvent::from_bytes(&[status | self.channel, first, second]).unwrap());
        self
    }

    fn keys(&mut self, notes: &str, velocity: u8) -> &mut Self {
        for note in notes.split(' ') {
            self.send(0x90, note.parse::<Pitch>().unwrap().midi() as u8, velocity);
        }
        self
    }

    pub fn press(&mut self, notes: &str) -> &mut Self {
        self.keys(notes, 80)
    }

    pub fn lift(&mut self, notes: &str) -> &mut Self {
        self.keys(notes, 0)
    }

    /// Holds the notes together.
    pub fn play(&mut self, notes: &str, seconds: f32) -> &mut Self {
        self.press(notes).wait(seconds).lift(notes)
    }

    /// Plays the notes one after another.
    pub fn line(&mut self, notes: &str, seconds_each: f32) -> &mut Self {
        notes.split(' ').fold(self, |player, note| player.play(note, seconds_each))
    }

    pub fn control(&mut self, number: u8, value: u8) -> &mut Self {
        self.send(0xb0, number, value)
    }

    pub fn pedal(&mut self, value: u8) -> &mut Self {
        self.control(64, value)
    }

    /// From -1 to 1.
    pub fn bend(&mut self, value: f32) -> &mut Self {
        self.engine.midi(MidiEvent::PitchBend { channel: self.channel, value });
        self
    }

    pub fn wait(&mut self, seconds: f32) -> &mut Self {
        self.engine.process(&[], &[], (seconds * SAMPLE_RATE_HZ) as usize, |_, readout| {
            self.readout = *readout;
            self.history.push(readout, None);
            if self.names.last() != Some(&name(readout)) {
                self.names.push(name(readout));
            }
        });
        self
    }

    /// The name on show.
    pub fn name(&self) -> String {
        name(&self.readout)
    }

    /// The names that have shown since the last call, in order.
    pub fn names(&mut self) -> Vec<String> {
        std::mem::take(&mut self.names)
    }

    /// Forgets the names so far.
    pub fn watch(&mut self) -> &mut Self {
        self.names.clear();
        self
    }
}

fn name(readout: &Readout) -> String {
    match readout.heard {
        Heard::Chord(chord) => chord.to_string(),
        Heard::Note(note) => format!("note {note}"),
        Heard::Interval(low, high) => format!("interval {low} {high}"),
        _ => "nothing".to_owned(),
    }
}
