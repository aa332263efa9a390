//! Plays sound to an engine and keeps every readout.

use harmoscope::engine::{Engine, Heard, Readout, Settings};
use harmoscope::history::History;
use harmoscope::midi::MidiEvent;
use harmoscope::theory::Pitch;

use crate::sound::RATE_HZ;

pub struct Rig {
    pub engine: Engine,
    pub readouts: Vec<Readout>,
}

impl Rig {
    pub fn new() -> Self {
        Self::at(RATE_HZ)
    }

    pub fn at(rate_hz: f64) -> Self {
        Self { engine: Engine::new(rate_hz as f32).unwrap(), readouts: Vec::new() }
    }

    pub fn with(change: impl FnOnce(&mut Settings)) -> Self {
        Self::new().set(change)
    }

    pub fn set(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = self.engine.settings();
        change(&mut settings);
        self.engine.set_settings(settings);
        self
    }

    pub fn hear(self, mono: &[f32]) -> Self {
        self.hear_inputs(&[mono], &[])
    }

    pub fn hear_inputs(mut self, main: &[&[f32]], sidechain: &[&[f32]]) -> Self {
        let frames = main.iter().chain(sidechain).map(|channel| channel.len()).max().unwrap();
        self.engine.process(main, sidechain, frames, |_, readout| self.readouts.push(*readout));
        self
    }

    /// Hears the sound while MIDI keys are held.
    pub fn hear_with_keys(self, mono: &[f32], notes: &str) -> Self {
        self.keys(notes, 80).hear(mono).keys(notes, 0)
    }

    fn keys(mut self, notes: &str, velocity: u8) -> Self {
        for key in notes.split(' ').map(|note| note.parse::<Pitch>().unwrap().midi() as u8) {
            self.engine.midi(MidiEvent::from_bytes(&[0x90, key, velocity]).unwrap());
        }
        self
    }

    pub fn last(&self) -> &Readout {
        self.readouts.last().unwrap()
    }

    /// The name on show now.
    pub fn name(&self) -> String {
        name(self.last())
    }

    /// The name on show three quarters through each stretch of this length.
    pub fn names_every(&self, seconds: f64) -> Vec<String> {
        let times = (0..).map(|stretch| (f64::from(stretch) + 0.75) * seconds);
        times
            .map_while(|time| self.readouts.iter().find(|readout| readout.seconds >= time))
            .map(name)
            .collect()
    }

    /// When a name first showed.
    pub fn first_seconds(&self, wanted: &str) -> f64 {
        self.readouts.iter().find(|readout| name(readout) == wanted).unwrap().seconds
    }

    /// Each key that showed, with its time.
    pub fn keys_shown(&self) -> Vec<(String, f64)> {
        let firsts = self.readouts.chunk_by(|a, b| a.key == b.key).map(|run| run[0]);
        firsts.filter_map(|readout| Some((readout.key?.to_string(), readout.seconds))).collect()
    }

    pub fn history(&self) -> History {
        let mut history = History::new();
        self.readouts.iter().for_each(|readout| history.push(readout, None));
        history.finish();
        history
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
