//! Finds cadences among a history's chords.
//!
//! V to I happens all the time, and is a cadence only where a phrase closes. So the chords propose a kind of
//! cadence, and it stands if enough signs of a close agree. Audio has only the signs that chords and bars give.

use super::landing::Landing;
use super::{ChordSpan, Grid};
use crate::theory::{Cadence, ChordType, Key, PitchClass, PitchClassSet};

/// How many spans to either side a cadence depends on.
pub(super) const CONTEXT: usize = 6;
/// A chord after a silence this long begins a phrase, and so closes none.
const BREAK_SECONDS: f64 = 0.75;
/// A silence this long after a chord is a rest.
const REST_SECONDS: f64 = 0.2;
/// A chord this near a bar line falls on it.
const ON_BEAT_SECONDS: f64 = 0.08;
/// A length counts for no more than this many doublings, either way.
const MOST_DOUBLINGS: f64 = 2.0;

/// A sign's points toward a close that resolves the dominant, and toward one that rests on it. They are the log-odds
/// that the sign adds on `classical-dev`, rounded.
#[derive(Clone, Copy)]
struct Points(f64, f64);

/// The bass steps up to the dominant.
const RISING_BASS: Points = Points(0.8, 0.5);
/// The bass steps down to the dominant from the flat sixth, as in a Phrygian close.
const FALLING_BASS: Points = Points(0.4, 1.2);
/// A six-four or a suspended fourth delays the dominant.
const DELAYED: Points = Points(1.0, -0.4);
/// The dominant has its root in the bass.
const FIRM_DOMINANT: Points = Points(0.6, 0.7);
/// The phrase has been through three harmonies or more, and so is long enough to close.
const JOURNEY: Points = Points(0.6, 0.3);
/// The last chord is only a return from its neighbour, as in I V I.
const RETURN: Points = Points(0.0, -0.4);
/// The last chord has its root in the bass.
const ROOT_BELOW: Points = Points(1.3, 0.7);
/// The tune lands on its root.
const ROOT_ABOVE: Points = Points(1.2, -0.5);
/// It arrives with a seventh.
const SEVENTH: Points = Points(-0.4, -1.7);
/// It falls on a bar line.
const DOWNBEAT: Points = Points(0.0, 0.4);
/// Each doubling of its length over that of the chords before it.
const LENGTH: Points = Points(0.4, 0.1);
/// Silence follows.
const SILENCE: Points = Points(2.6, 0.7);
/// The tune steps or skips down onto it.
const FALLING_TUNE: Points = Points(0.6, 0.2);
/// The tune stays on the note that it had.
const STILL_TUNE: Points = Points(0.3, -0.8);
/// Each doubling of the tune's longest note on it over its notes before.
const LONG_NOTE: Points = Points(0.3, 0.6);
/// The bass rests.
const BASS_REST: Points = Points(0.7, 0.3);
/// The next chord has fewer keys, as a new phrase begins.
const THINNING: Points = Points(0.8, 0.8);
/// The next chord's bass is far higher.
const LIFTED_BASS: Points = Points(0.2, 0.5);
/// The tune lands on a note outside the chord.
const TENSE_TUNE: Points = Points(-1.6, -0.6);
/// The bass leaps onto it.
const LEAPING_BASS: Points = Points(0.8, 0.0);
/// The same chord had the same outer notes just before, so this one only repeats a close.
const ECHO: Points = Points(-0.4, -0.4);
/// There are no notes. This stands for the signs that need them, at about what they give on average.
const UNSEEN: Points = Points(1.1, 0.6);

/// The points that a kind needs. The weaker its chords, the more the other signs must say.
fn needs(cadence: Cadence) -> f64 {
    match cadence {
        Cadence::PerfectAuthentic => 5.25,
        Cadence::ImperfectAuthentic => 6.95,
        Cadence::Half => 3.15,
        Cadence::Plagal => 6.15,
        Cadence::Deceptive => 4.85,
    }
}

/// The cadence that ends on the chord at `index`.
pub(super) fn cadence_at(chords: &[ChordSpan], index: usize, grid: Option<&Grid>) -> Option<Cadence> {
    let close = Close::at(chords, index)?;
    let cadence = close.proposal()?;
    let is_half = cadence == Cadence::Half;
    let signs = close.approach(is_half).into_iter().chain(close.repose(grid)).chain(close.hands());
    let points: f64 =
        signs.map(|(amount, Points(full, half))| amount * if is_half { half } else { full }).sum();
    // A dominant that goes on to close is part of that close.
    let goes_on = || {
        let (known, next) = (&chords[..chords.len().min(index + CONTEXT + 1)], index + close.arrival.0.len());
        matches!(cadence_at(known, next, grid), Some(Cadence::PerfectAuthentic | Cadence::ImperfectAuthentic))
    };
    (points >= needs(cadence) && !(is_half && goes_on())).then_some(cadence)
}

/// How much of a sign there is, and its points.
type Sign = (f64, Points);

fn sign(is_there: bool, points: Points) -> Sign {
    (is_there.into(), points)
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

    fn landings(self) -> impl Iterator<Item = Landing> {
        self.0.iter().filter_map(|span| span.landing)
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

    /// The cadence that the chords would make.
    fn proposal(&self) -> Option<Cadence> {
        let (arrival, penult) = (self.arrival.first(), self.before[0].last());
        let is_diminished = |span: &ChordSpan| span.chord.kind().triad() == ChordType::DIMINISHED;
        if !has_root_below(arrival) && root(arrival) != bass(arrival) || is_diminished(arrival) {
            return None;
        }
        match (self.degree(root(arrival)), self.degree(root(penult))) {
            (0, 7) if self.is_dominant(penult) => {
                let is_perfect = is_firm(self.before[0]) && has_root_above(arrival).unwrap_or(true);
                Some(if is_perfect { Cadence::PerfectAuthentic } else { Cadence::ImperfectAuthentic })
            }
            (0, 11) if is_diminished(penult) => Some(Cadence::ImperfectAuthentic),
            (0, 5) => Some(Cadence::Plagal),
            (8 | 9, 7) if self.is_dominant(penult) => Some(Cadence::Deceptive),
            (7, _) if self.is_dominant(arrival) => Some(Cadence::Half),
            _ => None,
        }
    }

    /// The signs in the way that the phrase comes to its dominant.
    fn approach(&self, is_half: bool) -> [Sign; 6] {
        let (dominant, before) =
            if is_half { (self.arrival, &self.before[..]) } else { (self.before[0], &self.before[1..]) };
        let six_four = before.first().is_some_and(|harmony| self.is_six_four(harmony.last()));
        let suspended = dominant.first().chord.kind().triad() == ChordType::SUS4;
        let from = before.get(usize::from(six_four)).map(|harmony| self.degree(bass(harmony.last())));
        let roots = self.before.iter().take(4).map(|harmony| root(harmony.first()));
        let returns =
            self.before.get(1).is_some_and(|earlier| earlier.first().chord == self.arrival.first().chord);
        [
            sign(matches!(from, Some(5 | 6)), RISING_BASS),
            sign(from == Some(8), FALLING_BASS),
            sign(six_four || suspended, DELAYED),
            sign(is_firm(dominant), FIRM_DOMINANT),
            sign(roots.collect::<PitchClassSet>().len() >= 3, JOURNEY),
            sign(returns, RETURN),
        ]
    }

    /// The last chord's length, in doublings of that of the chords before it.
    fn length(&self) -> f64 {
        let usual_seconds =
            self.before.iter().map(|harmony| harmony.seconds()).sum::<f64>() / self.before.len() as f64;
        (self.arrival.seconds() / usual_seconds).log2().clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)
    }

    fn ends_in_silence(&self) -> bool {
        self.next.is_none_or(|next| gap_seconds(self.arrival.last(), next.first()) >= REST_SECONDS)
    }

    /// The signs in the last chord.
    fn repose(&self, grid: Option<&Grid>) -> [Sign; 6] {
        let arrival = self.arrival.first();
        let on_downbeat = grid.is_some_and(|grid| {
            let bar = grid.bar_at(grid.beats_at(arrival.start_seconds + ON_BEAT_SECONDS));
            arrival.start_seconds - grid.seconds_at(bar.start_beats) < ON_BEAT_SECONDS
        });
        [
            sign(has_root_below(arrival), ROOT_BELOW),
            (has_root_above(arrival).map_or(0.5, f64::from), ROOT_ABOVE),
            sign(arrival.chord.kind().has_seventh(), SEVENTH),
            sign(on_downbeat, DOWNBEAT),
            (self.length(), LENGTH),
            sign(self.ends_in_silence(), SILENCE),
        ]
    }

    /// The signs in the notes, or else what the chords suggest of them.
    fn hands(&self) -> Vec<Sign> {
        let arrival = self.arrival.first();
        let Some((own, penult)) = arrival.landing.zip(self.before[0].last().landing) else {
            return vec![(1.0, UNSEEN), (self.length(), LONG_NOTE), sign(self.ends_in_silence(), BASS_REST)];
        };
        let next = self.next.and_then(|next| next.first().landing);
        let pause = self.arrival.landings().map(Landing::tune_pause).fold(-MOST_DOUBLINGS, f64::max);
        let rest_seconds: f64 = self.arrival.landings().map(Landing::bass_rest_seconds).sum();
        let is_echoed = |earlier: &ChordSpan| {
            root(earlier) == root(arrival)
                && earlier.landing.is_some_and(|then| (then.high, then.low) == (own.high, own.low))
        };
        vec![
            sign(matches!(penult.high.checked_sub(own.high), Some(1..=4)), FALLING_TUNE),
            sign(penult.high == own.high, STILL_TUNE),
            sign(!arrival.chord.tones().contains(PitchClass::new(own.high.into())), TENSE_TUNE),
            (pause.min(MOST_DOUBLINGS), LONG_NOTE),
            sign(penult.low.abs_diff(own.low) > 2, LEAPING_BASS),
            sign(rest_seconds > REST_SECONDS / 2.0, BASS_REST),
            sign(next.is_some_and(|next| next.keys < own.keys), THINNING),
            sign(next.is_some_and(|next| next.low > own.low + 5), LIFTED_BASS),
            sign(self.before.iter().any(|harmony| is_echoed(harmony.first())), ECHO),
        ]
    }
}

fn root(span: &ChordSpan) -> PitchClass {
    span.chord.root().pitch_class()
}

fn bass(span: &ChordSpan) -> PitchClass {
    span.chord.bass().pitch_class()
}

fn is_root(span: &ChordSpan, key: u8) -> bool {
    PitchClass::new(key.into()) == root(span)
}

fn has_root_below(span: &ChordSpan) -> bool {
    span.landing.map_or(root(span) == bass(span), |landing| is_root(span, landing.low))
}

fn has_root_above(span: &ChordSpan) -> Option<bool> {
    span.top.map(|top| is_root(span, top))
}

fn is_firm(dominant: Harmony) -> bool {
    let last = dominant.last();
    root(last) == bass(last) || has_root_below(last)
}

fn gap_seconds(first: &ChordSpan, second: &ChordSpan) -> f64 {
    second.start_seconds - first.end_seconds
}
