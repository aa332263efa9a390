//! One timeline's store: what was heard, what the user corrected, and the labels that follow from both.

use std::ops::{Index, IndexMut, Range};

use super::beats::{Beat, Counting};
use super::chromagram::{COLUMN_SECONDS, ChromaColumn};
use super::corrections::Corrections;
use super::grid::Grid;
use super::labelling::Labelling;
use super::labels::{ChordSpan, HeardChord, KeySpan};
use super::span::{self, Span, Timed};
use crate::engine::Settings;
use crate::theory::{Key, Pitch, Scale};

/// The most entries in each list of a rolling history: four and a half hours at four a second.
pub(super) const CAPACITY: usize = (4.5 * 3600.0 / COLUMN_SECONDS) as usize;
/// How many entries a full list gives up at once: a quarter of an hour.
const EVICTED: usize = CAPACITY / 18;

/// One of a history's two lines of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timeline {
    /// What was heard while the host's transport ran, at its place in the song.
    Song,
    /// What was heard with the transport stopped or absent, in the order that it was played.
    #[default]
    Free,
}

/// Both timelines.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lanes {
    song: Lane,
    free: Lane,
    pub shown: Timeline,
}

impl Lanes {
    pub fn new(as_shown: bool) -> Self {
        let lane = Lane { as_shown, ..Lane::default() };
        Self { song: lane.clone(), free: lane, shown: Timeline::default() }
    }
}

impl Index<Timeline> for Lanes {
    type Output = Lane;

    fn index(&self, timeline: Timeline) -> &Lane {
        if timeline == Timeline::Song { &self.song } else { &self.free }
    }
}

impl IndexMut<Timeline> for Lanes {
    fn index_mut(&mut self, timeline: Timeline) -> &mut Lane {
        if timeline == Timeline::Song { &mut self.song } else { &mut self.free }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Lane {
    pub heard_chords: Vec<Span<HeardChord>>,
    /// The MIDI key of each note that was heard alone.
    pub heard_notes: Vec<Span<u8>>,
    pub heard_keys: Vec<Span<Key>>,
    pub scales: Vec<Span<(Key, Scale)>>,
    pub columns: Vec<ChromaColumn>,
    pub corrections: Corrections,
    pub forced_key: Option<Key>,
    /// Another instance's keys, which this one follows. They cover all time, or none.
    pub shared_keys: Vec<Span<Key>>,
    /// What the timeline was last heard with, and the stretches that were heard with anything else.
    pub settings: Option<Settings>,
    pub outdated: Vec<Span<()>>,
    /// A host's or a MIDI file's, or else derived from the beats and their counting.
    pub grid: Option<Grid>,
    pub beats: Vec<Beat>,
    pub counting: Counting,
    /// What the user calls the section at each time.
    pub section_names: Vec<(f64, String)>,
    pub tuning_cents: Option<f32>,
    /// The note of a file that holds no other.
    pub note: Option<Pitch>,
    /// A stretch that belongs to the timeline even where it is silent: a file, or an excerpt.
    pub bounds: Option<Range<f64>>,
    /// No label may depend on what followed it.
    pub as_shown: bool,
    /// Derived from the fields above by [`Lane::relabel`].
    pub chords: Vec<ChordSpan>,
    /// Derived likewise.
    pub keys: Vec<KeySpan>,
}

impl Lane {
    /// From the first thing heard to the last.
    pub fn extent(&self) -> Option<Range<f64>> {
        [span::extent(&self.chords), span::extent(&self.columns)]
            .into_iter()
            .flatten()
            .reduce(|a, b| span::hull(&a, &b))
    }

    pub fn relabel_all(&mut self) {
        self.relabel(f64::NEG_INFINITY..f64::INFINITY);
    }

    /// Derives the labels again after a change within `range`.
    pub fn relabel(&mut self, range: Range<f64>) {
        let shared = || span::clipped(&self.shared_keys, self.whole().unwrap_or_default()).collect();
        let mut labelling = Labelling {
            given: self.forced_span().map_or_else(shared, |forced| vec![forced]),
            heard_chords: &self.heard_chords,
            heard_keys: &self.heard_keys,
            corrections: &self.corrections,
            grid: self.grid.as_ref().filter(|_| self.beats.is_empty() || !self.as_shown),
            as_shown: self.as_shown,
            chords: &mut self.chords,
            keys: &mut self.keys,
        };
        labelling.relabel(range);
    }

    /// The forced key, over all that has a chord or a key.
    pub fn forced_span(&self) -> Option<Span<Key>> {
        Some(Span::new(self.whole()?, self.forced_key?))
    }

    /// All that has a chord or a key.
    fn whole(&self) -> Option<Range<f64>> {
        let lists = [
            span::extent(&self.heard_chords),
            span::extent(&self.heard_notes),
            span::extent(&self.heard_keys),
            span::extent(&self.corrections.chords),
        ];
        let whole =
            lists.into_iter().chain([self.bounds.clone()]).flatten().reduce(|a, b| span::hull(&a, &b));
        whole.filter(|whole| !whole.is_empty())
    }

    /// Notes what the music is being heard with. After a change, a replay must not be taken for the same answer.
    pub fn hear_with(&mut self, settings: Settings) {
        // Hindsight's answer depends on neither.
        let settings = Settings { response: 0.0, hold: false, ..settings };
        if self.settings.replace(settings).is_some_and(|last| last != settings) {
            self.outdated = vec![Span::new(f64::NEG_INFINITY..f64::INFINITY, ())];
        }
    }

    /// Takes the whole timeline for one note with its cents, or not. One note has no chord and no key.
    pub fn set_note(&mut self, note: Option<(Pitch, Option<f32>)>) {
        let note = note.filter(|_| !self.as_shown || self.heard_keys.is_empty());
        self.note = note.map(|(note, _)| note);
        let Some((_, cents)) = note else { return };
        self.tuning_cents = cents;
        if !self.as_shown {
            (self.heard_chords, self.heard_keys, self.scales) = Default::default();
            self.relabel_all();
        }
    }

    /// Overwrites the chords heard in `range`, joining those that are the same.
    pub fn put_chords(&mut self, range: &Range<f64>, new: &[Span<HeardChord>]) {
        let written = span::overwrite(&mut self.heard_chords, range, new);
        span::coalesce(&mut self.heard_chords, written, HeardChord::joined);
    }

    /// Overwrites the keys heard in `range`. Returns where they changed, if they did.
    pub fn put_keys(&mut self, range: Range<f64>, new: &[Span<Key>]) -> Option<Range<f64>> {
        // Hindsight restates minutes of keys at a time, and seldom changes any but the last.
        let mut old = span::clipped(&self.heard_keys, range.clone());
        let mut restated = new.iter().copied();
        let from = loop {
            match (old.next(), restated.next()) {
                (None, None) => return None,
                (a, b) if a == b => {}
                (Some(a), Some(b)) if (a.start(), a.value) == (b.start(), b.value) => {
                    break a.end().min(b.end());
                }
                (a, b) => break a.into_iter().chain(b).map(|span| span.start()).fold(range.end, f64::min),
            }
        };
        drop(old);
        span::write(&mut self.heard_keys, &range, new);
        Some(from..range.end)
    }

    /// Changes the tempo from the start of `beats` on. What lies after `fixed_seconds` keeps its
    /// place in the bars, and so moves in time.
    pub fn set_tempo(&mut self, beats: Range<f64>, bpm: f64, fixed_seconds: f64) {
        let moves = self.extent().is_some_and(|extent| extent.end > fixed_seconds);
        let Some(grid) = &mut self.grid else { return };
        let old = moves.then(|| grid.clone());
        grid.replace_tempos(beats, bpm);
        let Some(old) = old else { return };
        let moved = |seconds: f64| match seconds > fixed_seconds {
            true => span::rounded(grid.seconds_at(old.beats_at(seconds))).max(fixed_seconds),
            false => seconds,
        };
        span::warp(&mut self.heard_chords, moved);
        span::warp(&mut self.heard_notes, moved);
        span::warp(&mut self.heard_keys, moved);
        span::warp(&mut self.scales, moved);
        span::warp(&mut self.columns, moved);
        self.corrections.warp(moved);
        self.section_names.iter_mut().for_each(|(seconds, _)| *seconds = moved(*seconds));
        self.relabel_all();
    }

    /// Keeps every list within [`CAPACITY`] by forgetting the end that is farther from `now_seconds`.
    pub fn evict(&mut self, now_seconds: f64) {
        fn excess<S: Timed>(spans: &[S], now_seconds: f64) -> Option<Range<f64>> {
            let last = spans.len().checked_sub(1).filter(|&last| last >= CAPACITY)?;
            Some(match now_seconds < spans[last / 2].start() {
                true => spans[last - EVICTED].end()..f64::INFINITY,
                false => f64::NEG_INFINITY..spans[EVICTED].start(),
            })
        }
        let lost = excess(&self.columns, now_seconds)
            .or_else(|| excess(&self.heard_chords, now_seconds))
            .or_else(|| excess(&self.heard_notes, now_seconds))
            .or_else(|| excess(&self.heard_keys, now_seconds))
            .or_else(|| excess(&self.scales, now_seconds));
        if let Some(lost) = lost {
            span::overwrite(&mut self.heard_chords, &lost, &[]);
            span::overwrite(&mut self.heard_notes, &lost, &[]);
            span::overwrite(&mut self.heard_keys, &lost, &[]);
            span::overwrite(&mut self.scales, &lost, &[]);
            span::overwrite(&mut self.columns, &lost, &[]);
            self.beats.retain(|beat| !lost.contains(&beat.seconds));
            self.relabel_all();
        }
        if let Some(grid) = &mut self.grid {
            if grid.tempos.len() > CAPACITY {
                grid.tempos.drain(..EVICTED);
            }
            if grid.meters.len() > CAPACITY {
                grid.meters.drain(..EVICTED);
            }
        }
    }

    /// The part in `range`, labelled as it is in the whole.
    pub fn excerpt(&self, range: Range<f64>) -> Self {
        fn part<S: Timed>(spans: &[S], range: &Range<f64>) -> Vec<S> {
            span::clipped(spans, range.clone()).collect()
        }
        let whole =
            [self.extent(), self.bounds.clone()].into_iter().flatten().reduce(|a, b| span::hull(&a, &b));
        Self {
            heard_chords: part(&self.heard_chords, &range),
            heard_notes: part(&self.heard_notes, &range),
            heard_keys: part(&self.heard_keys, &range),
            scales: part(&self.scales, &range),
            columns: part(&self.columns, &range),
            corrections: self.corrections.excerpt(&range),
            grid: self.grid.clone(),
            beats: self.beats.clone(),
            section_names: self.section_names.clone(),
            outdated: Vec::new(),
            shared_keys: self.shared_keys.clone(),
            chords: part(&self.chords, &range),
            keys: part(&self.keys, &range),
            bounds: whole.map(|w| range.start.max(w.start)..range.end.min(w.end)).filter(|r| r.start < r.end),
            ..*self
        }
    }
}
