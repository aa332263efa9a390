//! Derives a timeline's labels from what was heard, a forced or shared key and the corrections, each over the one before.

use std::ops::Range;

use super::cadence;
use super::corrections::Corrections;
use super::grid::Grid;
use super::labels::{ChordSpan, HeardChord, KeySpan};
use super::span::{self, Span, Timed};
use super::voicings::Played;
use crate::theory::{Function, Key, Numeral};

/// A replay moves a chord's edges a little. What sticks out of a correction by less than this is
/// part of the chord that was corrected.
const OVERHANG_SECONDS: f64 = 0.2;
/// Chords farther apart than this do not lead to one another.
const NEIGHBOUR_SECONDS: f64 = 2.0;

/// What labels follow from, and the labels.
pub(super) struct Labelling<'a> {
    pub heard_chords: &'a [Span<HeardChord>],
    pub heard_keys: &'a [Span<Key>],
    /// The forced key or a leader's keys, over the whole timeline, if there are any.
    pub given: Vec<Span<Key>>,
    pub corrections: &'a Corrections,
    pub grid: Option<&'a Grid>,
    /// No label may depend on what followed it.
    pub as_shown: bool,
    pub chords: &'a mut Vec<ChordSpan>,
    pub keys: &'a mut Vec<KeySpan>,
}

impl Labelling<'_> {
    /// Derives the labels again after a change within `range`.
    pub fn relabel(&mut self, range: Range<f64>) {
        // A span that only touches the range may have been joined to one in it.
        let range = range.start - 1e-4..range.end + 1e-4;
        self.relabel_keys(&range);

        let mut range = range;
        loop {
            let heard = span::widened(self.heard_chords, &range);
            let wider = span::widened(self.chords, &span::widened(&self.corrections.chords, &heard));
            if wider == range {
                break;
            }
            range = wider;
        }
        let chords = self.chords_in(&range);
        let written = span::overwrite(self.chords, &range, &chords);
        let around =
            |reach: usize| written.start.saturating_sub(reach)..(written.end + reach).min(self.chords.len());
        let (numbered, closed) = (around(1), around(1 + cadence::CONTEXT));
        numbered.for_each(|index| self.add_numeral(index));
        closed.for_each(|index| self.add_cadence(index));
    }

    fn relabel_keys(&mut self, range: &Range<f64>) {
        let (range, beneath) = match &self.given[..] {
            [] => (span::widened(self.keys, range), self.heard_keys),
            given => (f64::NEG_INFINITY..f64::INFINITY, given),
        };
        let mut keys: Vec<_> = span::clipped(beneath, range.clone())
            .map(|span| Span::new(span.start()..span.end(), (span.value, false)))
            .collect();
        for correction in span::clipped(&self.corrections.keys, range.clone()) {
            let stretch = correction.start()..correction.end();
            let new = correction.value.map(|key| Span::new(stretch.clone(), (key, true)));
            span::write(&mut keys, &stretch, new.as_slice());
        }
        let label = |Span { start_seconds, end_seconds, value: (key, corrected) }| KeySpan {
            start_seconds,
            end_seconds,
            key,
            corrected,
        };
        span::overwrite(self.keys, &range, &keys.into_iter().map(label).collect::<Vec<_>>());
    }

    /// The chords in `range`, whose ends cut no chord or correction.
    fn chords_in(&self, range: &Range<f64>) -> Vec<ChordSpan> {
        let heard = span::within(self.heard_chords, range);
        let mut chords: Vec<_> = heard.iter().map(|span| self.label(span, false)).collect();
        for correction in span::within(&self.corrections.chords, range) {
            let mut stretch = correction.start()..correction.end();
            let whole = span::widened(&chords, &stretch);
            let is_overhang = |part: Range<f64>| {
                part.end - part.start < OVERHANG_SECONDS
                    && span::within(&self.corrections.chords, &part).is_empty()
            };
            if is_overhang(whole.start..stretch.start) {
                stretch.start = whole.start;
            }
            if is_overhang(stretch.end..whole.end) {
                stretch.end = whole.end;
            }
            let played = span::at(heard, stretch.start.midpoint(stretch.end)).map(|span| span.value.played);
            let new = correction.value.map(|chord| {
                let played = Played::at_once(played.unwrap_or_default().notes, chord);
                let set = HeardChord { chord, confidence: 1.0, played, shown: None };
                self.label(&Span::new(stretch.clone(), set), true)
            });
            span::overwrite(&mut chords, &stretch, new.as_slice());
        }
        chords
    }

    fn label(&self, span: &Span<HeardChord>, corrected: bool) -> ChordSpan {
        let heard = span.value;
        let stretch = span.start()..span.end();
        let key = match heard.shown {
            Some(_) => span::at(self.keys, span.start()),
            None => span::within(self.keys, &stretch)
                .iter()
                .max_by(|a, b| a.overlap(&stretch).total_cmp(&b.overlap(&stretch))),
        }
        .map(|span| span.key);
        let keeps_spelling = corrected || heard.shown.is_some();
        let (numeral, function) = heard.shown.unwrap_or_default();
        ChordSpan {
            start_seconds: span.start(),
            end_seconds: span.end(),
            chord: if keeps_spelling { heard.chord } else { heard.chord.respelled(key) },
            key,
            numeral,
            function,
            cadence: None,
            confidence: f32::from(heard.percent()) / 100.0,
            notes: heard.played.notes,
            top: heard.played.top,
            landing: heard.played.landing,
            corrected,
        }
    }

    fn add_numeral(&mut self, index: usize) {
        let span = self.chords[index];
        if self.as_shown
            && span::at(self.heard_chords, span.start()).is_some_and(|heard| heard.value.shown.is_some())
        {
            return;
        }
        let before =
            index.checked_sub(1).map(|index| self.chords[index]).filter(|before| leads_to(before, &span));
        let after = self.chords.get(index + 1).copied().filter(|after| leads_to(&span, after));
        let labels = span.key.map(|key| {
            let numeral = Numeral::before(span.chord, after.map(|after| after.chord), key)
                .voiced(span.notes.pitch_classes(), key);
            let [before, after] =
                [before, after].map(|other| other.map(|other| Numeral::of(other.chord, key)));
            (numeral, Function::between(before, numeral, after))
        });
        (self.chords[index].numeral, self.chords[index].function) = labels.unzip();
    }

    fn add_cadence(&mut self, index: usize) {
        let known = if self.as_shown { &self.chords[..=index] } else { &self.chords[..] };
        self.chords[index].cadence = cadence::cadence_at(known, index, self.grid);
    }
}

fn leads_to(chord: &ChordSpan, next: &ChordSpan) -> bool {
    next.start_seconds - chord.end_seconds < NEIGHBOUR_SECONDS
}
