//! Finds cadences among a history's chords.
//!
//! V to I happens all the time, and is a cadence only where a phrase closes. So the chords propose
//! a kind of cadence, and it stands if enough signs of a close agree: a subdominant that prepares
//! it, a bass that leaps, a strong beat, a long last chord, a rest. Audio lacks only the top voice.

use super::{ChordSpan, Grid};
use crate::theory::{Cadence, ChordType, Key, PitchClass};

/// How many spans to either side a cadence depends on.
pub(super) const CONTEXT: usize = 6;
/// Chords farther apart than this do not lead to one another.
const NEIGHBOUR_SECONDS: f64 = 2.0;
/// A silence this long after a chord is a rest.
const REST_SECONDS: f64 = 0.2;
/// A chord this near a bar line falls on it.
const ON_BEAT_SECONDS: f64 = 0.08;

// The signs of a close, in points. A cadence needs `ENOUGH`.
const ENOUGH: f64 = 3.0;
const PREPARED: f64 = 2.0;
const SIX_FOUR: f64 = 1.5;
const ROOT_POSITION: f64 = 1.0;
const TONIC_ON_TOP: f64 = 1.0;
const DOWNBEAT: f64 = 1.0;
const REST: f64 = 3.0;
/// For each doubling of the last chord's length over that of the chords before it.
const LENGTH: f64 = 1.0;

/// The cadence that ends on the chord at `index`.
pub(super) fn cadence_at(chords: &[ChordSpan], index: usize, grid: Option<&Grid>) -> Option<Cadence> {
    let close = Close::at(chords, index)?;
    let (cadence, harmony) = close.proposal()?;
    (harmony + close.repose(grid) >= ENOUGH).then_some(cadence)
}

/// One or more spans in a row on the same root, such as V and V7.
#[derive(Clone, Copy)]
struct Harmony<'a>(&'a [ChordSpan]);

impl<'a> Harmony<'a> {
    fn split(spans: &'a [ChordSpan]) -> impl DoubleEndedIterator<Item = Self> {
        let same = |a: &ChordSpan, b: &ChordSpan| root(a) == root(b) && gap_seconds(a, b) < REST_SECONDS;
        spans.chunk_by(same).map(Self)
    }

    fn first(self) -> &'a ChordSpan {
        &self.0[0]
    }

    fn last(self) -> &'a ChordSpan {
        &self.0[self.0.len() - 1]
    }

    fn seconds(self) -> f64 {
        self.last().end_seconds - self.first().start_seconds
    }
}

/// A chord's arrival, and the harmonies around it.
struct Close<'a> {
    key: Key,
    arrival: Harmony<'a>,
    /// The latest first. Never empty.
    before: Vec<Harmony<'a>>,
    next: Option<Harmony<'a>>,
}

impl<'a> Close<'a> {
    fn at(chords: &'a [ChordSpan], index: usize) -> Option<Self> {
        let (past, future) = chords.split_at(index);
        let mut ahead = Harmony::split(&future[..future.len().min(CONTEXT + 1)]);
        let (arrival, previous) = (ahead.next()?, past.last()?);
        if root(previous) == root(arrival.first())
            || gap_seconds(previous, arrival.first()) > NEIGHBOUR_SECONDS
        {
            return None;
        }
        let before = Harmony::split(&past[index.saturating_sub(CONTEXT)..]).rev().collect();
        Some(Self { key: arrival.first().key?, arrival, before, next: ahead.next() })
    }

    /// Semitones above the tonic.
    fn degree(&self, class: PitchClass) -> usize {
        class.above(self.key.tonic().pitch_class())
    }

    fn is_dominant(&self, span: &ChordSpan) -> bool {
        self.degree(root(span)) == 7
            && !matches!(span.chord.kind().triad(), ChordType::MINOR | ChordType::DIMINISHED)
    }

    fn is_six_four(&self, span: &ChordSpan) -> bool {
        self.degree(root(span)) == 0 && self.degree(bass(span)) == 7
    }

    /// IV, ii, vi, the Neapolitan, an augmented sixth, or the dominant's own dominant.
    fn is_predominant(&self, span: &ChordSpan) -> bool {
        matches!(self.degree(root(span)), 1 | 2 | 5 | 6 | 8 | 9)
    }

    /// The points for the way that a dominant is approached, from the harmonies before it.
    fn preparation(&self, approach: &[Harmony]) -> f64 {
        let six_four = approach.first().is_some_and(|harmony| self.is_six_four(harmony.last()));
        let prepared =
            approach.get(usize::from(six_four)).is_some_and(|harmony| self.is_predominant(harmony.last()));
        points(six_four, SIX_FOUR) + points(prepared, PREPARED)
    }

    /// The cadence that the chords would make, and the points that they earn for it.
    fn proposal(&self) -> Option<(Cadence, f64)> {
        let (arrival, penult) = (self.arrival.first(), self.before[0].last());
        if !in_root_position(arrival)
            || !matches!(arrival.chord.kind().triad(), ChordType::MAJOR | ChordType::MINOR)
        {
            return None;
        }
        let leaps = in_root_position(penult);
        let approach =
            self.preparation(&self.before[1..]) + if leaps { ROOT_POSITION } else { -ROOT_POSITION };
        match self.degree(root(arrival)) {
            0 if self.is_dominant(penult) => {
                let top = arrival.top.map(|top| self.degree(PitchClass::new(top.into())));
                let perfect = leaps && top.is_none_or(|degree| degree == 0);
                let cadence = if perfect { Cadence::PerfectAuthentic } else { Cadence::ImperfectAuthentic };
                Some((cadence, approach + points(top == Some(0), TONIC_ON_TOP)))
            }
            0 if self.degree(root(penult)) == 5 => Some((Cadence::Plagal, 0.0)),
            8 | 9 if self.is_dominant(penult) => Some((Cadence::Deceptive, approach - 1.0)),
            7 if self.is_dominant(arrival) => {
                Some((Cadence::Half, self.preparation(&self.before).min(PREPARED) - 2.0))
            }
            _ => None,
        }
    }

    /// The points for the ways in which the music comes to rest on the arrival.
    fn repose(&self, grid: Option<&Grid>) -> f64 {
        let usual_seconds =
            self.before.iter().map(|harmony| harmony.seconds()).sum::<f64>() / self.before.len() as f64;
        let length = (self.arrival.seconds() / usual_seconds).log2().clamp(-2.0, 2.0);
        let rests =
            self.next.is_none_or(|next| gap_seconds(self.arrival.last(), next.first()) >= REST_SECONDS);
        let start = self.arrival.first().start_seconds;
        let on_downbeat = grid.is_some_and(|grid| {
            let bar = grid.bar_at(grid.beats_at(start + ON_BEAT_SECONDS));
            start - grid.seconds_at(bar.start_beats) < ON_BEAT_SECONDS
        });
        LENGTH * length + points(rests, REST) + points(on_downbeat, DOWNBEAT)
    }
}

fn points(sign: bool, worth: f64) -> f64 {
    if sign { worth } else { 0.0 }
}

fn root(span: &ChordSpan) -> PitchClass {
    span.chord.root().pitch_class()
}

fn bass(span: &ChordSpan) -> PitchClass {
    span.chord.bass().pitch_class()
}

fn in_root_position(span: &ChordSpan) -> bool {
    root(span) == bass(span)
}

fn gap_seconds(first: &ChordSpan, second: &ChordSpan) -> f64 {
    second.start_seconds - first.end_seconds
}
