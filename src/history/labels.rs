//! The labels that a history shows, derived from what was heard and what the user corrected.

use std::ops::Range;

use super::cadence;
use super::lane::Lane;
use super::span::{self, Span, Timed, timed};
use super::voicings::Played;
use crate::theory::{Cadence, Chord, Function, Key, NoteSet, Numeral};

/// A replay moves a chord's edges a little. What sticks out of a correction by less than this is
/// part of the chord that was corrected.
const OVERHANG_SECONDS: f64 = 0.2;
/// Chords farther apart than this do not lead to one another.
const NEIGHBOUR_SECONDS: f64 = 2.0;

/// A chord and its time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChordSpan {
    /// When it begins.
    pub start_seconds: f64,
    /// When it ends.
    pub end_seconds: f64,
    /// The chord, spelled for its key.
    pub chord: Chord,
    /// The key that it is read in.
    pub key: Option<Key>,
    /// Its numeral in that key.
    pub numeral: Option<Numeral>,
    /// What it does in that key.
    pub function: Option<Function>,
    /// The cadence that ends on it.
    pub cadence: Option<Cadence>,
    /// The chance, from 0 to 1, that it is right.
    pub confidence: f32,
    /// The MIDI notes that voiced it. Empty for audio.
    pub notes: NoteSet,
    /// The highest of its tones as it arrived.
    pub top: Option<u8>,
    /// Whether the user set it.
    pub corrected: bool,
}

timed!(impl Timed for ChordSpan);

impl ChordSpan {
    fn leads_to(&self, next: &Self) -> bool {
        next.start_seconds - self.end_seconds < NEIGHBOUR_SECONDS
    }
}

/// A key and its time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct KeySpan {
    /// When it begins.
    pub start_seconds: f64,
    /// When it ends.
    pub end_seconds: f64,
    /// The key.
    pub key: Key,
    /// Whether the user set it.
    pub corrected: bool,
}

timed!(impl Timed for KeySpan);

/// A chord as the recogniser gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct HeardChord {
    pub chord: Chord,
    pub confidence: f32,
    pub played: Played,
    /// The numeral and function shown with it, where those are to be kept.
    pub shown: Option<(Option<Numeral>, Option<Function>)>,
}

impl HeardChord {
    /// The one chord that two in a row make, if they are the same.
    pub fn joined(a: &Span<Self>, b: &Span<Self>) -> Option<Self> {
        let (first, second) = (a.value, b.value);
        let same = first.shown == second.shown
            && (first.chord == second.chord
                || first.shown.is_none() && sound_alike(first.chord, second.chord));
        let share = (b.length() / (a.length() + b.length())) as f32;
        same.then(|| Self {
            confidence: first.confidence + share * (second.confidence - first.confidence),
            played: if first.played.notes.is_empty() { second.played } else { first.played },
            ..first
        })
    }

    /// The confidence in whole percent, which is all that is shown or stored.
    pub fn percent(&self) -> u8 {
        (self.confidence.clamp(0.0, 1.0) * 100.0).round() as u8
    }
}

fn sound_alike(a: Chord, b: Chord) -> bool {
    let sound = |chord: Chord| (chord.root().pitch_class(), chord.kind(), chord.bass().pitch_class());
    sound(a) == sound(b)
}

impl Lane {
    pub fn relabel_all(&mut self) {
        self.relabel(f64::NEG_INFINITY..f64::INFINITY);
    }

    /// Derives the labels again after a change within `range`.
    pub fn relabel(&mut self, range: Range<f64>) {
        // A span that only touches the range may have been joined to one in it.
        let range = range.start - 1e-4..range.end + 1e-4;
        self.relabel_keys(&range);

        let mut range = range;
        loop {
            let heard = span::widened(&self.heard_chords, &range);
            let wider = span::widened(&self.chords, &span::widened(&self.corrections.chords, &heard));
            if wider == range {
                break;
            }
            range = wider;
        }
        let chords = self.chords_in(&range);
        let written = span::overwrite(&mut self.chords, &range, &chords);
        let around =
            |reach: usize| written.start.saturating_sub(reach)..(written.end + reach).min(self.chords.len());
        let (numbered, closed) = (around(1), around(1 + cadence::CONTEXT));
        numbered.for_each(|index| self.add_numeral(index));
        closed.for_each(|index| self.add_cadence(index));
    }

    fn relabel_keys(&mut self, range: &Range<f64>) {
        let range = span::widened(&self.keys, range);
        let mut keys: Vec<_> = span::clipped(&self.heard_keys, range.clone())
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
        span::overwrite(&mut self.keys, &range, &keys.into_iter().map(label).collect::<Vec<_>>());
    }

    /// The chords in `range`, whose ends cut no chord or correction.
    fn chords_in(&self, range: &Range<f64>) -> Vec<ChordSpan> {
        let heard = span::within(&self.heard_chords, range);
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
            Some(_) => span::at(&self.keys, span.start()),
            None => span::within(&self.keys, &stretch)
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
            corrected,
        }
    }

    fn add_numeral(&mut self, index: usize) {
        let span = self.chords[index];
        if self.as_shown
            && span::at(&self.heard_chords, span.start()).is_some_and(|heard| heard.value.shown.is_some())
        {
            return;
        }
        let before =
            index.checked_sub(1).map(|index| self.chords[index]).filter(|before| before.leads_to(&span));
        let after = self.chords.get(index + 1).copied().filter(|after| span.leads_to(after));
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
        let known = if self.as_shown { &self.chords[..=index] } else { &self.chords };
        self.chords[index].cadence = cadence::cadence_at(known, index, self.grid.as_ref());
    }
}
