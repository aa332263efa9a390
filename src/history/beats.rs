//! The beats that were heard, how the user counts them, and what any grid says of tempo and beats.

use std::ops::Range;

use super::lane::Lane;
use super::{Grid, History, Meter, next_change};

/// The tempo of beats that were heard is judged over this many at a time, which evens out their errors.
const STEADY_BEATS: usize = 32;
/// A grid's beat may lie this far outside the music and still be one of its beats.
const EDGE_SECONDS: f64 = 0.06;

/// A beat as it was heard.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Beat {
    pub seconds: f64,
    /// The log-odds that a bar starts on it.
    pub bar_start: f32,
    /// The log-odds that it is played as three equal parts.
    pub thirds: f32,
    /// How full the sound is, from 0 for silence to about 1.
    pub fullness: f32,
}

impl Beat {
    /// Log-odds that nothing heard can outweigh.
    pub const CERTAIN: f32 = 30.0;
}

/// What the user has said of the beats that were heard.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counting {
    /// How many times the tempo is doubled, or if negative halved.
    pub doublings: i8,
    /// By how many beats the bar lines are moved later.
    pub shift: i8,
    pub meter: Option<Meter>,
}

impl Counting {
    pub const MOST_DOUBLINGS: i8 = 2;
}

/// A beat of the grid, as a musician counts it: a dotted one in compound time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Count {
    pub seconds: f64,
    pub bar: i32,
    /// From 1.
    pub beat: u32,
}

impl History {
    /// Counts these beats into bars, in place of any grid.
    pub(crate) fn set_beats(&mut self, beats: Vec<Beat>, counting: Counting) {
        self.edit(|lane| {
            (lane.beats, lane.counting) = (beats, counting);
            lane.recount();
        });
    }

    /// Replaces the beats of the free play under way from `from_seconds` on. Times are the engine's.
    pub(crate) fn revise_beats(&mut self, from_seconds: f64, beats: &[Beat]) {
        let Some(run) = self.recorder.run().filter(|run| run.transport().is_none()) else { return };
        let (lane, from) =
            (&mut self.lanes[run.timeline()], run.on_timeline(from_seconds).max(run.start_seconds()));
        lane.beats.truncate(lane.beats.partition_point(|beat| beat.seconds < from));
        let period = beats.get(1).map_or(0.0, |second| second.seconds - beats[0].seconds);
        // The last old beat and a new one may be the same.
        let earliest =
            lane.beats.last().map_or(from, |last| (last.seconds + 0.6 * period).max(from - 0.4 * period));
        let placed = beats.iter().map(|beat| Beat { seconds: run.on_timeline(beat.seconds), ..*beat });
        lane.beats.extend(placed.filter(|beat| beat.seconds >= earliest));
        lane.recount();
        lane.relabel(from..f64::INFINITY);
        self.changes = next_change();
    }

    /// How the user counts the beats, if they were heard and are not a host's or a MIDI file's.
    pub(crate) fn counting(&self) -> Option<Counting> {
        Some(self.lane().counting).filter(|_| !self.lane().beats.is_empty())
    }

    pub(crate) fn count(&mut self, counting: Counting) {
        if self.counting().is_some() {
            self.set_beats(self.lane().beats.clone(), counting);
        }
    }

    /// Every beat of the music, in order.
    pub(crate) fn counts(&self) -> Vec<Count> {
        let Some((grid, music)) = self.grid().zip(self.counted_seconds()) else { return Vec::new() };
        let mut counts = Vec::new();
        for bar in grid.bars(grid.beats_at(music.start)..grid.beats_at(music.end)) {
            let places = (0..).map(|n| (n + 1, bar.start_beats + f64::from(n) * bar.meter.pulse_beats()));
            let places = places.take_while(|(_, beats)| *beats < grid.bar_end_beats(bar) - 1e-6);
            counts.extend(places.map(|(beat, beats)| Count {
                seconds: grid.seconds_at(beats),
                bar: bar.number,
                beat,
            }));
        }
        counts.retain(|count| music.contains(&count.seconds));
        counts
    }

    fn counted_seconds(&self) -> Option<Range<f64>> {
        let (start, end) = (self.start_seconds() - EDGE_SECONDS, self.end_seconds() - 1e-3);
        Some(match &self.lane().beats[..] {
            [first, .., last] => {
                start.max(first.seconds - EDGE_SECONDS)..end.min(last.seconds + EDGE_SECONDS)
            }
            _ => start..end,
        })
        .filter(|seconds| !seconds.is_empty())
    }

    /// The usual tempo in counted beats a minute, and the meter that holds longest.
    pub(crate) fn tempo(&self) -> Option<(f64, Meter)> {
        let (grid, music) = self.grid().zip(self.counted_seconds())?;
        let beats = grid.beats_at(music.start.max(0.0))..grid.beats_at(music.end);
        let meter =
            super::queries::longest(grid.bars(beats.clone()).map(|bar| (bar.meter, bar.meter.bar_beats())))?;
        let bpm = median_bpm(grid, beats, if self.counting().is_some() { STEADY_BEATS } else { 1 });
        Some((bpm / meter.pulse_beats(), meter))
    }
}

/// The median tempo of each run of `reach` quarter notes.
fn median_bpm(grid: &Grid, beats: Range<f64>, reach: usize) -> f64 {
    let (first, count) = (beats.start.ceil(), (beats.end - beats.start.ceil()).max(1.0) as usize);
    let reach = reach.min(count.div_ceil(2));
    let bpm = |from: usize| {
        let [start, end] = [from, from + reach].map(|count| grid.seconds_at(first + count as f64));
        60.0 * reach as f64 / (end - start)
    };
    let mut bpms: Vec<f64> = (0..=count - reach).map(bpm).collect();
    let middle = bpms.len() / 2;
    *bpms.select_nth_unstable_by(middle, f64::total_cmp).1
}

impl Lane {
    /// Derives the grid from the beats.
    pub fn recount(&mut self) {
        self.grid = super::counting::grid(&self.beats, self.counting);
    }
}
