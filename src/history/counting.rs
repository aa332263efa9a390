//! Counts the beats that were heard into bars, as the user wishes or else as is likeliest.

use super::beats::{Beat, Counting};
use super::{Grid, Meter, tempo_map};

// These were set on songs-dev. They are in nats.
/// One beat in four starts a bar, so a beat with this much less than even odds says nothing either way.
const USUAL_ODDS: f32 = 1.1;
const METER_CHANGE: f32 = 14.0;
/// A bar that is cut short: by half, or to any other length.
const HALF_BAR: f32 = 7.0;
const ODD_BAR: f32 = 10.0;

/// What is known of a beat that was put between two others.
const UNHEARD: Beat = Beat { seconds: 0.0, bar_start: -USUAL_ODDS, thirds: 0.0, fullness: 0.0 };
/// Beats this many times as far apart as those before them have a rest between them.
const REST: f64 = 2.6;
const MOST_SILENT_BEATS: f64 = 256.0;

/// `None` for fewer than two beats.
pub(super) fn grid(heard: &[Beat], counting: Counting) -> Option<Grid> {
    let is_compound = heard.iter().map(|beat| beat.thirds).sum::<f32>() > 0.0;
    let usual: &[(u8, u8)] = if is_compound { &[(6, 8), (12, 8)] } else { &[(4, 4), (3, 4)] };
    let usual: Vec<Meter> =
        usual.iter().map(|&(numerator, denominator)| Meter { numerator, denominator }).collect();
    let mut beats = without_rests(heard);
    if let Some(meter) = counting.meter {
        let is_waltz = || {
            2 * count(&beats, &usual, true).iter().filter(|place| place.1.numerator == 3).count()
                > beats.len()
        };
        // Six eighths and two bars of a quick waltz are the same sound, counted at two levels.
        if is_compound && meter == (Meter { numerator: 3, denominator: 4 }) {
            beats = divided(&beats, 3);
        } else if !is_compound && meter.is_compound() && is_waltz() {
            beats = thinned(&beats, 3);
        }
    }
    for _ in 0..counting.doublings.unsigned_abs() {
        beats = if counting.doublings > 0 { divided(&beats, 2) } else { thinned(&beats, 2) };
    }
    let mut places = match counting.meter {
        Some(meter) => count(&beats, &[meter], false),
        None => count(&beats, &usual, true),
    };
    for (place, meter) in &mut places {
        *place = (*place as i32 - i32::from(counting.shift)).rem_euclid(meter.pulses() as i32) as usize;
    }
    tempo_map::grid(&beats.iter().map(|beat| beat.seconds).collect::<Vec<_>>(), &places)
}

/// The beats with each rest counted through at the tempo before it. After one, a bar may start anywhere.
fn without_rests(heard: &[Beat]) -> Vec<Beat> {
    let mut beats: Vec<Beat> = Vec::with_capacity(heard.len());
    for beat in heard {
        if let [.., before, last] = beats[..] {
            let (gap, parts) = (
                beat.seconds - last.seconds,
                (beat.seconds - last.seconds) / (last.seconds - before.seconds),
            );
            let parts = if parts > REST { parts.round().min(4.0 * gap).min(MOST_SILENT_BEATS) } else { 1.0 };
            let silent =
                |part: usize| Beat { seconds: last.seconds + gap * part as f64 / parts.floor(), ..UNHEARD };
            beats.extend((1..parts as usize).map(silent));
        }
        beats.push(*beat);
    }
    beats
}

fn divided(beats: &[Beat], parts: u8) -> Vec<Beat> {
    let between = |&[from, to]: &[Beat; 2]| {
        let seconds =
            move |part: u8| from.seconds + (to.seconds - from.seconds) * f64::from(part) / f64::from(parts);
        [from].into_iter().chain((1..parts).map(move |part| Beat {
            seconds: seconds(part),
            bar_start: -8.0,
            ..from
        }))
    };
    beats.array_windows().flat_map(between).chain(beats.last().copied()).collect()
}

/// One in every `step`: those on which bars most likely start.
fn thinned(beats: &[Beat], step: usize) -> Vec<Beat> {
    let from = |first: usize| beats.iter().skip(first).step_by(step);
    let starts = |first: &usize| from(*first).map(|beat| 1.0 / (1.0 + (-beat.bar_start).exp())).sum::<f32>();
    from((0..step).max_by(|a, b| starts(a).total_cmp(&starts(b))).unwrap_or(0)).copied().collect()
}

/// Each beat's place in its bar from 0, and the bar's meter, by a Viterbi search. Unless bars may be `irregular`,
/// only a rest can cut one short.
fn count(beats: &[Beat], meters: &[Meter], irregular: bool) -> Vec<(usize, Meter)> {
    let states: Vec<(usize, Meter)> =
        meters.iter().flat_map(|&meter| (0..meter.pulses()).map(move |place| (place, meter))).collect();
    let cost = |(place, meter): (usize, Meter), (next, next_meter): (usize, Meter), rests: bool| match next {
        0 if place + 1 == meter.pulses() => {
            f32::from(meter != next_meter) * if rests { 1.0 } else { METER_CHANGE }
        }
        0 if rests => 2.0,
        0 if irregular && meter == next_meter && 2 * (place + 1) == meter.pulses() => HALF_BAR,
        0 if irregular && meter == next_meter && place > 0 => ODD_BAR,
        _ if next == place + 1 && meter == next_meter => 0.0,
        _ => f32::INFINITY,
    };
    // Of two meters that fit alike, the first is the commoner.
    let mut totals: Vec<f32> = states.iter().map(|state| f32::from(state.1 != meters[0])).collect();
    let mut befores: Vec<Vec<u8>> = Vec::with_capacity(beats.len());
    for beat in beats {
        let rests = Beat { seconds: 0.0, ..*beat } == UNHEARD;
        let best = |&state: &(usize, Meter)| {
            let ways = states.iter().zip(&totals).map(|(&from, total)| total + cost(from, state, rests));
            let (total, from) = ways.zip(0..=u8::MAX).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            (total - if state.0 == 0 { beat.bar_start + USUAL_ODDS } else { 0.0 }, from)
        };
        let (next, before) = states.iter().map(best).unzip();
        totals = next;
        befores.push(before);
    }
    let mut state = (0..states.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let mut places = Vec::with_capacity(beats.len());
    for before in befores.iter().rev() {
        places.push(states[state]);
        state = before[state].into();
    }
    places.reverse();
    places
}
