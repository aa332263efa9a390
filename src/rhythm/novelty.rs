//! How much the harmony after a moment differs from that before it, by the engine's readouts.

use super::TICKS_A_SECOND;
use crate::engine::Readout;
use crate::engine::harmony::Harmony;
use crate::engine::trace::Glance;

/// The stretches compared on either side, in ticks: from a beat of fast music to a bar of slow.
const REACHES: [usize; 4] = [10, 24, 50, 100];
pub(super) const LONGEST_REACH: usize = REACHES[3];
/// The engine's profiles speak of the sound this long before a readout.
const PROFILE_DELAY_SECONDS: f64 = 0.12;
/// A glance answers for the ticks up to the next one, but no more than these.
const LONGEST_TICKS: usize = 100;

/// The novelty of the treble, the bass and the chord at each reach, the chance of a change, and that of any chord.
pub(super) type Novelty = [f32; 3 * REACHES.len() + 2];

/// The harmony at one tick.
#[derive(Clone, Copy, Default)]
struct Tick {
    profiles: [[f32; 12]; 3],
    change: f32,
}

#[derive(Default)]
pub(super) struct Harmonies {
    ticks: Vec<Tick>,
    /// How many earlier ticks have been forgotten.
    first: usize,
    /// The times of the glances that may yet be reviewed.
    open_seconds: Vec<f64>,
}

impl Harmonies {
    /// `seconds` is the readout's time since the first tick.
    pub fn push(&mut self, readout: &Readout, seconds: f64) {
        let (offset, now) = (seconds - readout.seconds, self.index(seconds));
        let held = self.ticks.last().map_or_else(Tick::default, |last| Tick { change: 0.0, ..*last });
        self.ticks.resize(self.ticks.len().max(now + 1), held);
        let delay = if readout.notes.is_empty() { PROFILE_DELAY_SECONDS } else { 0.0 };
        let from = self.index(seconds - delay);
        for tick in &mut self.ticks[from..] {
            (tick.profiles[0], tick.profiles[1]) = (readout.profile, readout.bass_profile);
        }
        if let Some(glance) = readout.trace.chord {
            self.open_seconds.push(glance.seconds + offset);
            self.write(&glance, offset);
        }
        if let Some(review) = readout.trace.chord_review {
            self.write(&review, offset);
        }
        let closed = self.open_seconds.len().saturating_sub(64);
        self.open_seconds.drain(..closed);
    }

    fn index(&self, seconds: f64) -> usize {
        ((seconds * TICKS_A_SECOND).round() as usize).saturating_sub(self.first)
    }

    fn write(&mut self, glance: &Glance, offset: f64) {
        let mut tones = [0.0; 12];
        for (index, surprise) in glance.harmonies {
            let harmony = Harmony::from_index(index.into());
            let Some(root) = harmony.root() else { continue };
            let above = harmony.kind().into_iter().flat_map(|kind| kind.triad().tones().iter());
            // The root counts twice.
            for class in above.map(|above| root + above.index() as i32).chain([root]) {
                tones[class.index()] += surprise.chance() / 2.0;
            }
        }
        let start = glance.seconds + offset;
        let next = self.open_seconds.iter().find(|&&later| later > start);
        let from = self.index(start);
        let count = next.map_or(LONGEST_TICKS, |&next| (self.index(next) - from).clamp(1, LONGEST_TICKS));
        for (place, tick) in self.ticks.iter_mut().skip(from).take(count).enumerate() {
            tick.profiles[2] = tones;
            tick.change = if place < 3 { glance.change.chance().sqrt() } else { 0.0 };
        }
    }

    /// The novelty at each of `ticks`, counted from the very first.
    pub fn novelty(&self, ticks: std::ops::Range<usize>) -> impl Iterator<Item = Novelty> {
        let mut sums = vec![[[0.0f32; 12]; 3]; self.ticks.len() + 1];
        for (index, tick) in self.ticks.iter().enumerate() {
            let (last, now) = (sums[index], tick.profiles);
            sums[index + 1] = std::array::from_fn(|p| std::array::from_fn(|c| last[p][c] + now[p][c]));
        }
        ticks.map(move |tick| {
            let at = tick.saturating_sub(self.first).min(self.ticks.len());
            let mut novelty = Novelty::default();
            for (values, reach) in novelty.chunks_exact_mut(3).zip(REACHES) {
                let (before, after) =
                    (&sums[at.saturating_sub(reach)], &sums[(at + reach).min(sums.len() - 1)]);
                for (p, value) in values.iter_mut().enumerate() {
                    let step = |c: usize| (after[p][c] - 2.0 * sums[at][p][c] + before[p][c]).powi(2);
                    *value = (0..12).map(step).sum::<f32>().sqrt() / reach as f32;
                }
            }
            let now = self.ticks.get(at).copied().unwrap_or_default();
            novelty[3 * REACHES.len()..]
                .copy_from_slice(&[now.change, now.profiles[2].iter().sum::<f32>() / 2.0]);
            novelty
        })
    }

    pub fn forget_before(&mut self, tick: usize) {
        let count = tick.saturating_sub(self.first).min(self.ticks.len());
        self.ticks.drain(..count);
        self.first += count;
    }
}
