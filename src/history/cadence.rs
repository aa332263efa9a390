//! Finds cadences among a history's chords.
//!
//! V to I happens all the time, and is a cadence only where a phrase closes. So the chords propose
//! a kind of cadence, and it stands if enough signs of a close agree: a subdominant that prepares
//! it, a bass that leaps, a strong beat, a long last chord, a rest. Audio lacks only the top voice.

use super::{ChordSpan, Grid};
use crate::theory::{Cadence, ChordType, Key, PitchClass};

/// How many spans to either side a cadence depends on.
pub(super) const CONTEXT: usize = 6;
/// A chord after a silence this long begins a phrase, and so closes none.
const BREAK_SECONDS: f64 = 0.75;
/// A silence this long after a chord is a rest.
const REST_SECONDS: f64 = 0.2;
/// A chord this near a bar line falls on it.
const ON_BEAT_SECONDS: f64 = 0.08;

// The signs of a close, in points. These were set on `classical-dev`.
/// The dominant follows a subdominant.
const PREPARED: f64 = 0.5;
/// The bass steps up to the dominant.
const RISING_BASS: f64 = 2.0;
/// The bass steps down to the dominant from the sixth degree, as in a Phrygian close.
const FALLING_BASS: f64 = 2.0;
/// A six-four or a suspended fourth delays the dominant.
const DELAYED: f64 = 2.0;
/// The dominant has its root in the bass from the start.
const FIRM_DOMINANT: f64 = 1.5;
/// The last chord falls on a bar line.
const DOWNBEAT: f64 = 1.0;
/// Silence follows.
const REST: f64 = 4.0;
/// Each doubling of the last chord's length over that of the chords before it.
const LENGTH: f64 = 1.0;
/// The tonic follows a half cadence, as a new phrase begins.
const RESTART: f64 = 1.0;
/// Against: the last chord is only a return from its neighbour, as in I V I.
const RETURN: f64 = 1.0;

// The points that each kind needs. The weaker its chords, the more the other signs must say.
const PERFECT_NEEDS: f64 = 3.0;
const IMPERFECT_NEEDS: f64 = 6.0;
const DECEPTIVE_NEEDS: f64 = 4.0;
const HALF_NEEDS: f64 = 4.0;
const PLAGAL_NEEDS: f64 = 3.0;

/// The cadence that ends on the chord at `index`.
pub(super) fn cadence_at(chords: &[ChordSpan], index: usize, grid: Option<&Grid>) -> Option<Cadence> {
    let close = Close::at(chords, index)?;
    let (cadence, lacking) = close.proposal()?;
    // A dominant that goes on to close is part of that close.
    let goes_on = || {
        let (known, next) = (&chords[..chords.len().min(index + CONTEXT + 1)], index + close.arrival.0.len());
        matches!(cadence_at(known, next, grid), Some(Cadence::PerfectAuthentic | Cadence::ImperfectAuthentic))
    };
    (close.repose(grid) >= lacking && !(cadence == Cadence::Half && goes_on())).then_some(cadence)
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
        if root(previous) == root(arrival.first()) || gap_seconds(previous, arrival.first()) > BREAK_SECONDS {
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

    /// The points for a dominant and the harmonies that approach it, the latest first.
    fn approach(&self, dominant: Harmony, before: &[Harmony]) -> f64 {
        let six_four = before.first().is_some_and(|harmony| self.is_six_four(harmony.last()));
        let suspended = dominant.first().chord.kind().triad() == ChordType::SUS4;
        let preparation = before.get(usize::from(six_four)).map(|harmony| harmony.last());
        points(six_four || suspended, DELAYED)
            + points(preparation.is_some_and(|span| self.is_predominant(span)), PREPARED)
            + points(preparation.is_some_and(|span| matches!(self.degree(bass(span)), 5 | 6)), RISING_BASS)
            + points(in_root_position(dominant.first()), FIRM_DOMINANT)
    }

    /// The cadence that the chords would make, and the points that it still lacks after theirs.
    fn proposal(&self) -> Option<(Cadence, f64)> {
        let (arrival, penult) = (self.arrival.first(), self.before[0].last());
        if !in_root_position(arrival) || arrival.chord.kind().triad() == ChordType::DIMINISHED {
            return None;
        }
        let from_dominant =
            self.is_dominant(penult).then(|| self.approach(self.before[0], &self.before[1..]));
        match (self.degree(root(arrival)), from_dominant) {
            (0, Some(earned)) => {
                let tonic_on_top = arrival.top.is_none_or(|top| PitchClass::new(top.into()) == root(arrival));
                Some(match in_root_position(penult) && tonic_on_top {
                    true => (Cadence::PerfectAuthentic, PERFECT_NEEDS - earned),
                    false => (Cadence::ImperfectAuthentic, IMPERFECT_NEEDS - earned),
                })
            }
            (0, None) if self.degree(root(penult)) == 5 => Some((Cadence::Plagal, PLAGAL_NEEDS)),
            (0, None)
                if self.degree(root(penult)) == 11
                    && penult.chord.kind().triad() == ChordType::DIMINISHED =>
            {
                Some((Cadence::ImperfectAuthentic, IMPERFECT_NEEDS - FIRM_DOMINANT))
            }
            (8 | 9, Some(earned)) => Some((Cadence::Deceptive, DECEPTIVE_NEEDS - earned)),
            (7, None) if self.is_dominant(arrival) => self.half(),
            _ => None,
        }
    }

    /// A dominant is a goal only if it arrives as a plain triad. Its approach counts half, since any may have one.
    fn half(&self) -> Option<(Cadence, f64)> {
        let restarts = self.next.is_some_and(|next| self.degree(root(next.first())) == 0);
        let falls = self.degree(bass(self.before[0].last())) == 8;
        let earned = self.approach(self.arrival, &self.before) / 2.0
            + points(falls, FALLING_BASS)
            + points(restarts, RESTART);
        let is_plain = !self.arrival.first().chord.kind().has_seventh();
        is_plain.then_some((Cadence::Half, HALF_NEEDS - earned))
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
        let returns =
            self.before.get(1).is_some_and(|earlier| earlier.first().chord == self.arrival.first().chord);
        LENGTH * length + points(rests, REST) + points(on_downbeat, DOWNBEAT) - points(returns, RETURN)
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
