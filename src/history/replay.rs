//! Tells whether a run is playing what the timeline already knows, and keeps the known keys while it is.
//!
//! A run that starts in the middle of a song, or goes round a few bars, has heard less than the run before it.
//! So a known key gives way only to a run that has heard as much, or to music that has changed.

use std::ops::Range;

use super::chromagram;
use super::lane::Lane;
use super::span::{self, Span, Timed};
use crate::theory::profile::Profile;
use crate::theory::{Key, NoteSet};

/// After a jump, the notes from before it may still be down for this long, and their sound is heard for this long.
const NOTES_LAG_SECONDS: f64 = 0.1;
const SOUND_LAG_SECONDS: f64 = 0.5;
/// A note is looked for this far either side of its place, since readouts fall differently on each pass.
const SLACK_SECONDS: f64 = 0.1;
/// Two columns are of different music if any pitch class differs by this share of the strongest.
const DIFFERENCE: f32 = 0.45;
/// After a difference, the known chords are shown again once the music has agreed for this long.
const DOUBT_SECONDS: f64 = 1.0;
/// This much difference drops the known key. Agreement makes up for it at half the rate.
const CHANGE_SECONDS: f64 = 1.5;
/// A run has heard as much as a known stretch when it has this share of its length.
const COVERED_SHARE: f64 = 0.9;
/// A key that was first named this soon after the run's start is the key of that start too.
const LEAD_IN_SECONDS: f64 = 2.0;

#[derive(Clone, Default)]
pub(super) struct Replay {
    start_seconds: f64,
    doubt_seconds: f64,
    changed_seconds: f64,
    has_changed: bool,
    /// The keys that this run would have written.
    own_keys: Vec<Span<Key>>,
    /// Where the known keys stand in their place, each with the length of the known stretch that it lies in.
    kept: Vec<Span<f64>>,
}

impl Replay {
    pub fn new(start_seconds: f64, lane: &mut Lane) -> Self {
        let first = span::within(&lane.heard_keys, &(start_seconds..start_seconds + LEAD_IN_SECONDS)).first();
        if let Some(first) = first.filter(|first| first.start() > start_seconds) {
            let lead_in = start_seconds..first.start();
            let key = Span::new(lead_in.clone(), first.value);
            span::write(&mut lane.heard_keys, &lead_in, &[key]);
            lane.relabel(lead_in);
        }
        Self { start_seconds, ..Self::default() }
    }

    /// Whether the chord that `lane` has at `seconds`, from an earlier run, is the one playing.
    pub fn knows_chord(&self, seconds: f64, lane: &Lane) -> bool {
        self.doubt_seconds <= 0.0 && span::at(&lane.outdated, seconds).is_none()
    }

    /// Likewise for the key.
    pub fn knows_key(&self, seconds: f64, lane: &Lane) -> bool {
        !self.has_changed
            && span::at(&lane.outdated, seconds).is_none()
            && span::at(&lane.heard_keys, seconds).is_some()
    }

    /// MIDI shows a change at once: a note that was not there before.
    pub fn compare_notes(&mut self, notes: NoteSet, seconds: f64, lane: &Lane) {
        let known = chromagram::total(&lane.columns, &(seconds - SLACK_SECONDS..seconds + SLACK_SECONDS));
        let is_new = notes.pitch_classes().iter().any(|class| known[class.index()] == 0.0);
        if is_new && seconds - self.start_seconds >= NOTES_LAG_SECONDS {
            self.doubt_seconds = DOUBT_SECONDS;
        }
    }

    /// Compares the profile of `range` with the column that it is about to replace.
    pub fn compare_column(&mut self, profile: &Profile, range: &Range<f64>, lane: &Lane) {
        if range.start - self.start_seconds < SOUND_LAG_SECONDS {
            return;
        }
        let [known, heard] = [chromagram::total(&lane.columns, range), *profile].map(chromagram::peaked);
        let seconds = range.end - range.start;
        if known.iter().zip(heard).any(|(known, heard)| (known - heard).abs() > DIFFERENCE) {
            self.doubt_seconds = DOUBT_SECONDS;
            self.changed_seconds = (self.changed_seconds + seconds).min(CHANGE_SECONDS);
            self.has_changed |= self.changed_seconds == CHANGE_SECONDS;
        } else {
            self.doubt_seconds -= seconds;
            self.changed_seconds = (self.changed_seconds - seconds / 2.0).max(0.0);
            self.has_changed &= self.changed_seconds > 0.0;
        }
    }

    /// Moves on over `range`, keeping the keys that are known there. It must come before any are put there.
    pub fn advance(&mut self, range: &Range<f64>, lane: &mut Lane) {
        if self.has_changed
            && let Some(reached) = self.kept.pop_if(|last| last.end() == range.start)
        {
            self.give_way(&reached, lane);
        }
        for known in span::clipped(&lane.heard_keys, range.clone()) {
            if !self.knows_key(known.start(), lane) {
                continue;
            }
            match self.kept.last_mut().filter(|last| last.end() == known.start()) {
                Some(last) => last.end_seconds = known.end(),
                None => {
                    let length = unbroken_seconds(&lane.heard_keys, known.start());
                    self.kept.push(Span::new(known.start()..known.end(), length));
                }
            }
        }
        span::overwrite(&mut lane.outdated, range, &[]);
        self.outweigh(range.end, |kept| kept.end() < range.start, lane);
    }

    /// Puts this run's keys in `range`, but for where known ones are kept. Returns where the lane's changed.
    pub fn put_keys(&mut self, range: Range<f64>, keys: &[Span<Key>], lane: &mut Lane) -> Option<Range<f64>> {
        span::write(&mut self.own_keys, &range, keys);
        let mut open = vec![Span::new(range.clone(), ())];
        for kept in span::within(&self.kept, &range) {
            span::overwrite(&mut open, &(kept.start()..kept.end()), &[]);
        }
        let changes = open.iter().filter_map(|part| self.write_own(part.start()..part.end(), lane));
        changes.reduce(|a, b| span::hull(&a, &b))
    }

    pub fn end(mut self, head_seconds: f64, lane: &mut Lane) {
        self.outweigh(head_seconds, |_| true, lane);
    }

    /// Gives up the known keys of each stretch that `is_over`, if this run has heard as much.
    fn outweigh(&mut self, head_seconds: f64, is_over: impl Fn(&Span<f64>) -> bool, lane: &mut Lane) {
        let heard_seconds = head_seconds - self.start_seconds;
        let is_covered = |kept: &mut Span<f64>| is_over(kept) && heard_seconds >= COVERED_SHARE * kept.value;
        for kept in self.kept.extract_if(.., is_covered).collect::<Vec<_>>() {
            self.give_way(&kept, lane);
        }
    }

    /// Where this run has found no key yet, the known one stays.
    fn give_way(&self, kept: &Span<f64>, lane: &mut Lane) {
        let range = kept.start()..kept.end();
        for own in span::clipped(&self.own_keys, range.clone()) {
            span::write(&mut lane.heard_keys, &(own.start()..own.end()), &[own]);
        }
        lane.relabel(range);
    }

    fn write_own(&self, range: Range<f64>, lane: &mut Lane) -> Option<Range<f64>> {
        let keys: Vec<_> = span::clipped(&self.own_keys, range.clone()).collect();
        lane.put_keys(range, &keys)
    }
}

/// The length of the keys that follow one another with no gap, around `seconds`.
fn unbroken_seconds(keys: &[Span<Key>], seconds: f64) -> f64 {
    let stretches = keys.chunk_by(|a, b| a.end() == b.start()).filter_map(span::extent);
    stretches.filter(|stretch| stretch.contains(&seconds)).map(|stretch| stretch.end - stretch.start).sum()
}
