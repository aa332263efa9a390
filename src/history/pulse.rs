//! Estimates bars and beats from the lengths of the chords, for music in which none were given or heard.
//!
//! Each stretch between chord changes is given a whole number of beats, so that the beat stays near one
//! length and changes tend to fall on bar lines. The grid keeps one tempo for as long as the changes keep
//! to it, so it is steady where the music is, and follows the music where that drifts.

use std::borrow::Cow;

use super::tempo_map::{LEAD_IN_STEP_BEATS, Mark, steady_tempos};
use super::{Bar, Grid, History, Meter};

const SLOWEST_BEAT_SECONDS: f64 = 0.9;
/// From the slowest beat in steps of 2%, down to 0.33 s.
const TEMPO_STEPS: i32 = 51;
const TEMPO_STEP: f64 = 0.98;
/// Where lengths cannot decide, as between a tempo and its double, the nearer to this wins.
const USUAL_BEAT_SECONDS: f64 = 0.55;
/// How far a change usually lies from its beat.
const TIMING_ERROR_SECONDS: f64 = 0.09;
/// The most that one stretch can count against a tempo, so that a pause does not decide it.
const WORST_TIMING_COST: f64 = 4.0;
/// The cost of a change on each beat of a bar. Three-four has to fit clearly better to be chosen.
const METERS: [&[f64]; 2] = [&[0.0, 2.0, 0.8, 1.8], &[0.25, 2.0, 1.6]];
/// How far a change may lie from its beat before the tempo gives way. Under half a beat, so that no chord
/// comes nearer to another beat than to its own.
const SLACK_BEATS: f64 = 0.25;

impl History {
    /// The timeline's own bars and beats, or else an estimate. Every export that has bars takes them from here.
    pub(crate) fn grid_or_estimate(&self) -> Cow<'_, Grid> {
        self.grid().map_or_else(|| Cow::Owned(estimate(&changes(self))), Cow::Borrowed)
    }
}

fn estimate(changes: &[f64]) -> Grid {
    let candidates = METERS.into_iter().flat_map(|meter| {
        (0..TEMPO_STEPS).map(move |step| (meter, SLOWEST_BEAT_SECONDS * TEMPO_STEP.powi(step)))
    });
    let fits = candidates.map(|(meter, beat_seconds)| (meter.len(), fit(changes, meter, beat_seconds)));
    let mut grid = Grid::new();
    let (Some((beats_a_bar, best)), Some(&first)) =
        (fits.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost)), changes.first())
    else {
        return grid;
    };

    let mut marks = vec![Mark { seconds: first, beats: 0.0 }];
    for (&seconds, &count) in changes[1..].iter().zip(&best.counts).filter(|(_, count)| **count > 0) {
        marks.push(Mark { seconds, beats: marks[marks.len() - 1].beats + count as f64 });
    }
    let tempos = steady_tempos(&marks, SLACK_BEATS);
    let Some(&(_, first_bpm)) = tempos.first() else { return grid };

    // The first tempo reaches back to the start of the timeline, where beats are counted from.
    let lead_in_beats = (first * first_bpm / 60.0 / LEAD_IN_STEP_BEATS).round() * LEAD_IN_STEP_BEATS;
    grid.set_tempo(0.0, first_bpm);
    tempos[1..].iter().for_each(|&(beats, bpm)| grid.set_tempo(lead_in_beats + beats, bpm));
    let meter = Meter { numerator: beats_a_bar as u8, denominator: 4 };
    let start_beats = -(best.first_beat as f64 - lead_in_beats).rem_euclid(meter.bar_beats());
    grid.meters = vec![Bar { number: 1, start_beats, meter }];
    grid
}

/// The times at which the harmony changes, and at which it ends.
fn changes(history: &History) -> Vec<f64> {
    let chords = history.chords();
    let starts = chords.chunk_by(|a, b| a.chord.root() == b.chord.root()).map(|run| run[0].start_seconds);
    starts.chain(chords.last().map(|last| last.end_seconds)).collect()
}

struct Fit {
    cost: f64,
    /// The first change's place in its bar, from 0.
    first_beat: usize,
    /// The beats in each stretch.
    counts: Vec<usize>,
}

/// The cheapest counts for one tempo and meter: a Viterbi search over the place in the bar.
fn fit(changes: &[f64], meter: &[f64], beat_seconds: f64) -> Fit {
    let mut costs = meter.to_vec();
    let mut choices: Vec<[usize; 4]> = Vec::with_capacity(changes.len());
    for pair in changes.windows(2) {
        let seconds = pair[1] - pair[0];
        let nearest = (seconds / beat_seconds).round() as usize;
        let (mut next, mut chosen) = (vec![f64::INFINITY; meter.len()], [0; 4]);
        for count in nearest.saturating_sub(2).max(nearest.min(1))..=nearest + 2 {
            // A long stretch is allowed more error, since the tempo may have drifted.
            let error = (seconds - count as f64 * beat_seconds) / (TIMING_ERROR_SECONDS + 0.02 * seconds);
            let timing = (error * error / 2.0).min(WORST_TIMING_COST) + 0.5 * count.abs_diff(nearest) as f64;
            for (from, cost) in costs.iter().enumerate() {
                let to = (from + count) % meter.len();
                if cost + timing + meter[to] < next[to] {
                    (next[to], chosen[to]) = (cost + timing + meter[to], count);
                }
            }
        }
        costs = next;
        choices.push(chosen);
    }

    let (mut place, cost) =
        costs.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let mut counts = vec![0; choices.len()];
    for (count, chosen) in counts.iter_mut().zip(&choices).rev() {
        *count = chosen[place];
        place = (place + meter.len() - *count % meter.len()) % meter.len();
    }
    let oddness = (beat_seconds / USUAL_BEAT_SECONDS).log2().powi(2);
    Fit { cost: cost + 0.3 * oddness * changes.len() as f64, first_beat: place, counts }
}
