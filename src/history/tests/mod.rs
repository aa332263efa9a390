//! A scripted host plays made-up readouts into a history, so these tests do not depend on recognition.

mod cadences;
mod form;
mod recording;
mod saving;
mod showing;

use super::*;
use crate::engine::Heard;
use crate::theory::{Numeral, PitchClass};

const HOP_SECONDS: f64 = 0.04;
const WALTZ: Meter = Meter { numerator: 3, denominator: 4 };

struct Host {
    history: History,
    seconds: f64,
    transport: Transport,
}

impl Host {
    /// A rolling history with no hindsight, in a song at 120 in four-four.
    fn new() -> Self {
        let history =
            History { lanes: Lanes::new(false), recorder: Recorder::new(false, true), ..History::new() };
        let (meter, bar_number) = (Meter::default(), None);
        let transport = Transport {
            playing: true,
            beats: 0.0,
            tempo_bpm: 120.0,
            meter,
            bar_start_beats: 0.0,
            bar_number,
        };
        Self { history, seconds: 0.0, transport }
    }

    /// Moves to the start of a bar.
    fn seek(&mut self, beats: f64) {
        (self.transport.beats, self.transport.bar_start_beats) = (beats, beats);
    }

    /// Plays each chord of `symbols` for `beats`. `N` is silence.
    fn play(&mut self, symbols: &str, beats: f64) {
        for symbol in symbols.split(' ') {
            let readout = readout(symbol);
            for _ in 0..(beats * 60.0 / self.transport.tempo_bpm / HOP_SECONDS).round() as usize {
                self.step(readout);
            }
        }
    }

    fn step(&mut self, readout: Readout) {
        let numeral = readout.chord().zip(readout.key).map(|(chord, key)| Numeral::of(chord, key));
        self.history.push(&Readout { seconds: self.seconds, numeral, ..readout }, Some(self.transport));
        self.seconds += HOP_SECONDS;
        let transport = &mut self.transport;
        if transport.playing {
            transport.beats += HOP_SECONDS * transport.tempo_bpm / 60.0;
            if transport.beats > transport.bar_start_beats + transport.meter.bar_beats() - 1e-9 {
                transport.bar_start_beats += transport.meter.bar_beats();
            }
        }
    }

    /// Each chord and the beat, or failing a grid the second, at which it begins.
    fn chart(&self) -> String {
        let place = |seconds| self.history.grid().map_or(seconds, |grid| grid.beats_at(seconds));
        let labels = self
            .history
            .chords()
            .iter()
            .map(|span| format!("{}@{:.1}", span.chord, place(span.start_seconds)));
        labels.collect::<Vec<_>>().join(" ")
    }
}

fn readout(symbol: &str) -> Readout {
    let Ok(chord) = symbol.parse::<Chord>() else { return Readout::default() };
    Readout {
        heard: Heard::Chord(chord),
        confidence: 0.8,
        key: "C major".parse().ok(),
        profile: std::array::from_fn(|class| {
            f32::from(chord.tones().contains(PitchClass::new(class as i32)))
        }),
        notes: chord.tones().iter().map(|class| 60 + class.index() as u8).collect(),
        ..Readout::default()
    }
}

fn numerals(history: &History) -> Vec<String> {
    history.chords().iter().filter_map(|span| Some(span.numeral?.to_string())).collect()
}

/// Everything that a host and a user can do, in an order set by `seed`.
fn eventful(seed: u64, events: usize) -> Host {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut host = Host::new();
    for _ in 0..events {
        let start = random.f64() * 30.0;
        let stretch = start..start + random.f64() * 4.0;
        match random.u8(..16) {
            0 => host.seek(f64::from(random.i8(-1..12)) * 4.0),
            1 => host.transport.playing = random.u8(..4) > 0,
            2 => host.transport.tempo_bpm = 60.0 + 120.0 * random.f64(),
            3 => {
                host.transport.meter = Meter { numerator: random.u8(2..8), denominator: 4 << random.u8(..2) }
            }
            4 => host.seconds *= 2.0 * random.f64(),
            5 => host.history.correct_chord(stretch, ["Db7", "N", "Am"][random.usize(..3)].parse().ok()),
            6 => host
                .history
                .correct_key(stretch, ["Eb minor", "N", "G major"][random.usize(..3)].parse().ok()),
            7 if random.bool() => host.history.undo(),
            7 => host.history.revert(stretch),
            _ => host.play(["C", "Am", "F/A", "G7", "F#m7b5", "N"][random.usize(..6)], 6.0 * random.f64()),
        }
    }
    host
}
