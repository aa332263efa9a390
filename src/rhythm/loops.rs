//! The beats of a loop that is cut to whole bars, whose length gives its tempo exactly.

use super::evidence::BeatFeatures;
use super::flux::REGISTERS;
use super::{TICKS_A_SECOND, following, network};
use crate::history::Beat;

const SHORTEST_SECONDS: f64 = 1.2;
/// A loop is heard over and over for at least this long, as its user will hear it.
const HEARD_SECONDS: f64 = 24.0;
/// The root mean square by which its beats may miss the exact ones, and the mean chance that they must have.
const MOST_ERROR_SECONDS: f64 = 0.02;
const LEAST_CHANCE: f32 = 0.4;
/// Repeating one note makes a pulse too. A loop has at least this many attacks of its own.
const FEWEST_ATTACKS: usize = 3;
/// An attack is a rise of this share of the greatest but for the very first, and at least this much.
const ATTACK_SHARE: f32 = 0.3;
const FAINTEST_ATTACK: f32 = 0.12;

/// `None` unless the recording goes round without a break in its beat.
pub(super) fn beats(features: &[BeatFeatures], length_seconds: f64, bpm: Option<f64>) -> Option<Vec<Beat>> {
    if length_seconds < SHORTEST_SECONDS || attacks(features) < FEWEST_ATTACKS {
        return None;
    }
    let (length, rounds) =
        (length_seconds * TICKS_A_SECOND, (HEARD_SECONDS / length_seconds).ceil().max(2.0));
    let at = |tick: usize| features[((tick as f64 % length).round() as usize).min(features.len() - 1)];
    let odds = network::odds(&(0..(rounds * length) as usize).map(at).collect::<Vec<_>>());
    let ticks = following::ticks(&odds, bpm);
    let [first, .., last] = ticks[..] else { return None };
    let count = (length * (ticks.len() - 1) as f64 / (last - first) as f64).round();
    let beat_ticks = length / count;

    let off = |&tick: &usize| (following::summit(&odds, tick) / beat_ticks + 0.5).fract() - 0.5;
    let error = (ticks.iter().map(|tick| off(tick).powi(2)).sum::<f64>() / ticks.len() as f64).sqrt();
    let chance = ticks.iter().map(|&tick| following::chance(&odds, tick)).sum::<f32>() / ticks.len() as f32;
    let is_whole_bars = count % 2.0 == 0.0 || count % 3.0 == 0.0;
    if !is_whole_bars || error * beat_ticks / TICKS_A_SECOND > MOST_ERROR_SECONDS || chance < LEAST_CHANCE {
        return None;
    }
    let beat = |number: usize| {
        let tick = number as f64 * beat_ticks;
        let heard = following::beat(&odds, tick + length * (rounds / 2.0).floor());
        let bar_start = if number == 0 { Beat::CERTAIN } else { heard.bar_start };
        Beat { seconds: tick / TICKS_A_SECOND, bar_start, ..heard }
    };
    Some((0..count as usize).map(beat).collect())
}

fn attacks(features: &[BeatFeatures]) -> usize {
    let rises: Vec<f32> =
        features.iter().map(|tick| tick[..REGISTERS].iter().sum::<f32>() / REGISTERS as f32).collect();
    let least = rises.iter().skip(5).fold(FAINTEST_ATTACK, |least, rise| least.max(ATTACK_SHARE * rise));
    // The first tick has no neighbour before it, and is an attack in any loop.
    1 + rises.windows(9).filter(|near| near[4] > least && near.iter().all(|&rise| rise <= near[4])).count()
}
