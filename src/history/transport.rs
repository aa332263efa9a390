//! The host's transport, and how a grid learns the song's tempos and meters from it.

use super::grid::{Grid, Meter};

/// How far the transport may land from where it was heading and still be the same run of playing.
const JUMP_SECONDS: f64 = 0.05;
/// How far the grid may drift from the host before it takes a new tempo. It sets how finely a
/// gradual change of tempo is recorded.
pub(super) const DRIFT_SECONDS: f64 = 0.005;
/// A change of tempo by this share is taken at once, without waiting for the drift.
const TEMPO_STEP: f64 = 0.02;
/// The first readout of a run comes a little after the beat on which the run began.
const LATE_SECONDS: f64 = 0.1;
const TICKS_PER_BEAT: f64 = 960.0;

/// Where the host is in its song at the moment of a readout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    /// Whether the song is moving.
    pub playing: bool,
    /// The place in quarter notes from the song's start.
    pub beats: f64,
    /// Quarter notes a minute.
    pub tempo_bpm: f64,
    /// The time signature.
    pub meter: Meter,
    /// Where the present bar began, in quarter notes.
    pub bar_start_beats: f64,
    /// That bar's number, from 1, if the host knows it.
    pub bar_number: Option<i32>,
}

impl Transport {
    /// Whether this is playing at a place and a tempo that a song can have.
    pub(super) fn is_running(&self) -> bool {
        self.playing && self.beats.abs() < 1e7 && (1.0..10_000.0).contains(&self.tempo_bpm)
    }

    /// The playhead's place, if it stands still at one that a song can have.
    pub(super) fn resting_beats(&self) -> Option<f64> {
        (!self.playing && self.beats.abs() < 1e7).then_some(self.beats)
    }

    /// Whether playing on from `last` for `elapsed_seconds` leads here, with no loop or seek.
    pub(super) fn continues(&self, last: &Self, elapsed_seconds: f64) -> bool {
        let [slow, fast] = [f64::min, f64::max].map(|pick| pick(self.tempo_bpm, last.tempo_bpm) / 60.0);
        let least = slow * (elapsed_seconds - JUMP_SECONDS).max(0.0);
        (least..=fast * (elapsed_seconds + JUMP_SECONDS)).contains(&(self.beats - last.beats))
    }

    /// The beat on which a run began whose first readout is this one.
    pub(super) fn run_start_beats(&self) -> f64 {
        let beat = self.beats.floor();
        if (self.beats - beat) * 60.0 / self.tempo_bpm < LATE_SECONDS { beat } else { on_tick(self.beats) }
    }

    /// The tempo to seven digits, which hides a host's rounding and halves what is stored.
    fn short_bpm(&self) -> f64 {
        f64::from(self.tempo_bpm as f32)
    }

    /// The tempo change, as beats and tempo, that makes `grid` agree at the start of a run.
    pub(super) fn opening_tempo(&self, grid: &Grid, replaying: bool) -> Option<(f64, f64)> {
        // Where a song of one tempo is heard again at another, the whole song has changed.
        let whole_song = replaying && grid.tempos.len() == 1;
        let from = if whole_song { grid.tempos[0].beats.min(self.beats) } else { self.run_start_beats() };
        (self.step(grid) > if whole_song { 1e-6 } else { TEMPO_STEP }).then_some((from, self.short_bpm()))
    }

    /// The tempo change, if one is needed, that makes `grid` reach this place at `seconds`. It lies
    /// between `since_beats` and here.
    pub(super) fn new_tempo(
        &self,
        grid: &Grid,
        seconds: f64,
        since_beats: f64,
        last: &Self,
    ) -> Option<(f64, f64)> {
        let drifted = (grid.seconds_at(self.beats) - seconds).abs() > DRIFT_SECONDS;
        if !(self.step(grid) > TEMPO_STEP || drifted && self.step(grid) > 1e-6) {
            return None;
        }
        // The change lies where the old tempo's line meets the new one's.
        let old = grid.tempo_at(last.beats);
        let late_seconds = seconds - old.seconds_at(self.beats);
        let meeting = self.beats - late_seconds / (60.0 / self.tempo_bpm - 60.0 / old.bpm);
        let earliest = old.beats.max(since_beats).min(self.beats);
        let beats = if meeting.is_finite() { meeting.clamp(earliest, self.beats) } else { last.beats };
        Some((on_tick(beats), self.short_bpm()))
    }

    /// By what share the tempo differs from the grid's.
    fn step(&self, grid: &Grid) -> f64 {
        (self.tempo_bpm / grid.tempo_at(self.beats).bpm - 1.0).abs()
    }

    /// Makes the bars of `grid` agree with the host's.
    pub(super) fn correct_bars(&self, grid: &mut Grid) {
        let start = self.bar_start_beats;
        // Within a long block a host's bar goes stale.
        if !(self.meter.is_valid() && (start..start + self.meter.bar_beats()).contains(&(self.beats + 1e-9)))
        {
            return;
        }
        let bar = grid.bar_at(self.beats);
        let agrees = bar.meter == self.meter
            && (bar.start_beats - start).abs() < 0.01
            && self.bar_number.is_none_or(|number| number == bar.number);
        if !agrees {
            grid.replace_meters(on_tick(start)..self.beats, self.meter, self.bar_number);
        }
    }

    /// The grid of a song of which only this is known.
    pub(super) fn first_grid(&self) -> Grid {
        let mut grid = Grid::new();
        grid.set_tempo(0.0, self.short_bpm());
        grid.set_meter(0.0, self.meter);
        grid
    }
}

fn on_tick(beats: f64) -> f64 {
    (beats * TICKS_PER_BEAT).round() / TICKS_PER_BEAT + 0.0
}
