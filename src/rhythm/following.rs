//! The likeliest run of beats through the network's odds: a Viterbi search over each beat's tick and length.

use std::ops::RangeInclusive;

use super::TICKS_A_SECOND;
use super::network::Odds;
use crate::history::Beat;

/// The lengths of a beat in ticks: from 214 to 45 a minute.
const LENGTHS: RangeInclusive<usize> = 14..=66;
/// A tempo that the user gives may be missed by this share, and the music is still followed.
const LEEWAY: f64 = 0.05;
/// The search goes on from its last beat after this many ticks, ten minutes, which bounds its memory.
const STRETCH_TICKS: usize = 30_000;
const OVERLAP_TICKS: usize = 1500;

// These were set on songs-dev.
/// A beat that the network missed costs no more than this.
const HARSHEST: f32 = 5.0;
/// Every beat costs this many nats, or a double tempo would win by having twice as many likely beats to sum.
const TOLL: f32 = 0.5;
/// The cost of a change of tempo, in nats for each factor of e, and that of one tick more or less.
const CHANGE: f32 = 200.0;
const WAVERING: f32 = 0.7;

// These were set on generated music and on noise, speech and chords played freely.
/// There is a pulse where this many beats in a row have this mean chance.
const PULSE_BEATS: usize = 8;
const PULSE_CHANCE: f32 = 0.3;
/// At either end, beats under this chance are left out.
const FAINTEST_CHANCE: f32 = 0.1;

/// None if there is no pulse, unless the user has given its tempo.
pub(super) fn beats(odds: &[Odds], bpm: Option<f64>) -> Vec<Beat> {
    let ticks = ticks(odds, bpm);
    let chances: Vec<f32> = ticks.iter().map(|&tick| chance(odds, tick)).collect();
    let is_pulse = |run: &[f32]| run.iter().sum::<f32>() > PULSE_CHANCE * run.len() as f32;
    let pulses: Vec<usize> =
        (0..).zip(chances.windows(PULSE_BEATS)).filter(|it| is_pulse(it.1)).map(|it| it.0).collect();
    let heard = |index: &usize| chances[*index] > FAINTEST_CHANCE;
    let found = match ((0..ticks.len()).find(heard), (0..ticks.len()).rfind(heard)) {
        // A long recording may seem to have a pulse for a moment by chance.
        (Some(first), Some(last)) if 8 * pulses.len() > last - first => &ticks[first..=last],
        _ => &[],
    };
    let found: Vec<Beat> = found.iter().map(|&tick| beat(odds, summit(odds, tick))).collect();
    match bpm {
        Some(bpm) if !keeps_to(&found, bpm) => rigid(odds, bpm),
        _ => found,
    }
}

fn keeps_to(beats: &[Beat], bpm: f64) -> bool {
    let [first, .., last] = beats else { return false };
    (60.0 * (beats.len() - 1) as f64 / (last.seconds - first.seconds) / bpm - 1.0).abs() < 0.6 * LEEWAY
}

/// Beats at exactly that tempo, placed where they fit best.
fn rigid(odds: &[Odds], bpm: f64) -> Vec<Beat> {
    let length = 60.0 * TICKS_A_SECOND / bpm;
    let from = |first: usize| {
        (0..).map(move |n| first as f64 + f64::from(n) * length).take_while(|&at| at < odds.len() as f64)
    };
    let fit = |first: &usize| from(*first).map(|tick| chance(odds, tick as usize)).sum::<f32>();
    let best = (0..length as usize).rev().max_by(|a, b| fit(a).total_cmp(&fit(b)));
    from(best.unwrap_or(0)).map(|tick| beat(odds, tick)).collect()
}

/// The best chance of a beat within a tick of `tick`.
pub(super) fn chance(odds: &[Odds], tick: usize) -> f32 {
    let near = odds.iter().take(tick + 2).skip(tick.saturating_sub(1));
    1.0 / (1.0 + (-near.map(|odds| odds.beat).fold(f32::MIN, f32::max)).exp())
}

/// The middle of the peak at `tick`, with a fraction.
pub(super) fn summit(odds: &[Odds], tick: usize) -> f64 {
    let near = (tick.saturating_sub(3)..odds.len().min(tick + 4))
        .map(|at| (at, 1.0 / (1.0 + (-odds[at].beat).exp())));
    // Where there is no peak, the search's own tick stands.
    let weighed = near.map(|(at, chance)| (at, f64::from(chance).powi(2))).chain([(tick, 0.01)]);
    let (moment, total) = weighed
        .fold((0.0, 0.0), |(moment, total), (at, weight)| (moment + at as f64 * weight, total + weight));
    moment / total
}

pub(super) fn beat(odds: &[Odds], tick: f64) -> Beat {
    let after = &odds[(tick.round() as usize).min(odds.len() - 1)..];
    let after = &after[..after.len().min(*LENGTHS.start())];
    let fullness = after.iter().map(|odds| odds.fullness).sum::<f32>() / after.len() as f32;
    Beat { seconds: tick / TICKS_A_SECOND, bar_start: after[0].bar_start, thirds: after[0].thirds, fullness }
}

/// The tick of each beat, from the first tick to the last.
pub(super) fn ticks(odds: &[Odds], bpm: Option<f64>) -> Vec<usize> {
    let lengths = bpm.map_or(LENGTHS, |bpm| {
        let length = 60.0 * TICKS_A_SECOND / bpm;
        (length * (1.0 - LEEWAY)) as usize..=(length * (1.0 + LEEWAY)).ceil() as usize
    });
    let mut ticks: Vec<usize> = Vec::new();
    loop {
        let from = ticks.pop().unwrap_or(0);
        let until = odds.len().min(from + STRETCH_TICKS);
        let found = search(&odds[from..until], lengths.clone().collect()).into_iter().map(|tick| from + tick);
        if until == odds.len() {
            ticks.extend(found);
            return ticks;
        }
        ticks.extend(found.take_while(|&tick| tick < until - OVERLAP_TICKS));
    }
}

fn search(odds: &[Odds], lengths: Vec<usize>) -> Vec<usize> {
    let (count, longest) = (lengths.len(), lengths[lengths.len() - 1]);
    let steps: Vec<f32> = lengths.iter().map(|&length| CHANGE * (1.0 + 1.0 / length as f32).ln()).collect();
    // For a beat on each of the last ticks, and each length of the next: the best score, and where it came from.
    let mut onward = vec![vec![0.0; count]; longest + 1];
    let mut befores = vec![0u8; odds.len() * count];
    let mut last = (f32::MIN, 0, 0);
    for (tick, before) in befores.chunks_exact_mut(count).enumerate() {
        let gain = odds[tick].beat.max(-HARSHEST) - TOLL;
        let score = |index: usize| {
            gain + tick.checked_sub(lengths[index]).map_or(0.0, |from| onward[from % (longest + 1)][index])
        };
        let scores: Vec<f32> = (0..count).map(score).collect();
        for (index, &score) in
            scores.iter().enumerate().filter(|(index, _)| tick + lengths[*index] >= odds.len())
        {
            last = if score > last.0 { (score, tick, index) } else { last };
        }
        let mut best: Vec<(f32, usize)> = scores.iter().copied().zip(0..).collect();
        let mut offer = |to: usize, from: usize, cost: f32, is_chained: bool| {
            let (score, origin) = if is_chained { best[from] } else { (scores[from], from) };
            if score - cost > best[to].0 {
                best[to] = (score - cost, origin);
            }
        };
        for index in 1..count {
            offer(index, index - 1, WAVERING, false);
            offer(index - 1, index, WAVERING, false);
        }
        (1..count).for_each(|index| offer(index, index - 1, steps[index - 1], true));
        (1..count).rev().for_each(|index| offer(index - 1, index, steps[index - 1], true));
        for ((onward, before), (score, origin)) in
            onward[tick % (longest + 1)].iter_mut().zip(before).zip(best)
        {
            (*onward, *before) = (score, origin as u8);
        }
    }
    let earlier = |&(tick, index): &(usize, usize)| {
        let from = tick.checked_sub(lengths[index])?;
        Some((from, befores[from * count + index].into()))
    };
    let start = (!odds.is_empty()).then_some((last.1, last.2));
    let mut ticks: Vec<usize> = std::iter::successors(start, earlier).map(|(tick, _)| tick).collect();
    ticks.reverse();
    ticks
}
