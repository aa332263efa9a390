//! A grid through a run of beats: one tempo where the music is steady, and few where it drifts.

use super::{Bar, Grid, Meter};

/// Beats whose local mean stays this close to one tempo are steady, and their errors are the listener's.
const STEADY_SECONDS: f64 = 0.022;
const LOCAL_BEATS: usize = 12;
/// A steady tempo is a round one if that moves its farthest beat by less than this.
const ROUND_SECONDS: f64 = 0.004;
/// Elsewhere the grid passes this close to each beat.
const SLACK_SECONDS: f64 = 0.018;
/// The time before the first beat is counted in sixteenth notes, which a time signature can express.
pub(super) const LEAD_IN_STEP_BEATS: f64 = 0.25;

/// A time, and the place that it is taken to be.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub seconds: f64,
    pub beats: f64,
}

/// The grid of beats at `seconds`, each with its place in its bar. It is at beat 0 at time 0, as a MIDI file is.
pub(super) fn grid(seconds: &[f64], places: &[(usize, Meter)]) -> Option<Grid> {
    let &[(first_place, first_meter), _, ..] = places else { return None };
    let pulse = first_meter.pulse_beats();
    let (first_seconds, tempos) = match steady(seconds) {
        Some((first, period)) => (first, vec![(0.0, 60.0 * pulse / period)]),
        None => {
            let marks: Vec<Mark> = seconds
                .iter()
                .zip(0..)
                .map(|(&seconds, n)| Mark { seconds, beats: f64::from(n) * pulse })
                .collect();
            let period = (seconds[seconds.len() - 1] - seconds[0]) / seconds.len() as f64;
            (seconds[0], steady_tempos(&marks, pulse * SLACK_SECONDS / period))
        }
    };

    // Whole beats are counted back towards time 0. What is left has a tempo of its own, so that none is displaced.
    let first_bpm = tempos.first()?.1;
    let exact = (first_seconds * first_bpm / 60.0).max(0.0);
    let lead_in = (exact / LEAD_IN_STEP_BEATS).round() * LEAD_IN_STEP_BEATS;
    let mut grid = Grid::new();
    grid.set_tempo(0.0, first_bpm);
    if (exact - lead_in).abs() * 60.0 / first_bpm > ROUND_SECONDS {
        let stretched =
            (lead_in % 1.0 + 1.0).min(tempos.get(1).map_or(f64::INFINITY, |next| lead_in + next.0));
        grid.set_tempo(0.0, first_bpm * stretched / (stretched + exact - lead_in));
        grid.set_tempo(stretched, first_bpm);
    }
    tempos[1..].iter().for_each(|&(beats, bpm)| grid.set_tempo(lead_in + beats, bpm));

    let first_bar = (lead_in - first_place as f64 * pulse).rem_euclid(first_meter.bar_beats());
    let (number, start_beats) =
        if first_bar > 0.0 { (0, first_bar - first_meter.bar_beats()) } else { (1, 0.0) };
    grid.meters = vec![Bar { number, start_beats, meter: first_meter }];
    let starts: Vec<usize> = (0..places.len()).filter(|&index| places[index].0 == 0).collect();
    for (count, &start) in starts.iter().enumerate() {
        let meter = places[start].1;
        let pulses = starts.get(count + 1).map_or(meter.pulses(), |next| next - start);
        let numerator = (usize::from(meter.numerator) * pulses / meter.pulses()) as u8;
        grid.set_meter(lead_in + start as f64 * pulse, Meter { numerator, ..meter });
    }
    Some(grid)
}

/// The first beat's time and the period, if one tempo fits throughout.
fn steady(seconds: &[f64]) -> Option<(f64, f64)> {
    let count = seconds.len() as f64;
    let (middle, mean) = ((count - 1.0) / 2.0, seconds.iter().sum::<f64>() / count);
    let places = || seconds.iter().zip(0..).map(|(at, n)| (f64::from(n) - middle, at - mean));
    let fitted = places().map(|(n, at)| n * at).sum::<f64>() / places().map(|(n, _)| n * n).sum::<f64>();
    let errors: Vec<f64> = places().map(|(n, at)| at - n * fitted).collect();
    let is_near = |run: &[f64]| (run.iter().sum::<f64>() / run.len() as f64).abs() < STEADY_SECONDS;
    let wavers = errors.iter().map(|error| error * error).sum::<f64>() > count * STEADY_SECONDS.powi(2);
    let round = 60.0 / ((2.0 * 60.0 / fitted).round() / 2.0);
    // Beats that were placed exactly, as a loop's are, have no error to excuse.
    let allowed = errors.iter().fold(0.0, |most: f64, error| most.max(error.abs())).min(ROUND_SECONDS) + 1e-4;
    let period = if (round - fitted).abs() * middle < allowed { round } else { fitted };
    (!wavers && errors.windows(LOCAL_BEATS).all(is_near)).then_some((mean - middle * period, period))
}

/// Tempos that pass within `slack_beats` of every mark, each with the beat at which it begins.
pub(super) fn steady_tempos(marks: &[Mark], slack_beats: f64) -> Vec<(f64, f64)> {
    let mut tempos = Vec::new();
    let mut rest = marks;
    while let [from, later @ ..] = rest
        && !later.is_empty()
    {
        let bpm_to =
            |to: &Mark, slack: f64| 60.0 * (to.beats + slack - from.beats) / (to.seconds - from.seconds);
        // The tempos that suit all marks so far narrow with each, until none is left.
        let (mut slowest, mut fastest, mut reach) = (0.0, f64::INFINITY, 0);
        for (index, mark) in later.iter().enumerate() {
            slowest = bpm_to(mark, -slack_beats).max(slowest);
            fastest = bpm_to(mark, slack_beats).min(fastest);
            if slowest > fastest {
                break;
            } else if (slowest..=fastest).contains(&bpm_to(mark, 0.0)) {
                reach = index;
            }
        }
        tempos.push((from.beats, bpm_to(&later[reach], 0.0)));
        rest = &later[reach..];
    }
    tempos
}
