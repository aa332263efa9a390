//! Reading a history. A query about a range costs what lies in it, however long the history is.

use std::borrow::Cow;
use std::ops::Range;

use super::chromagram::{self, ChromaColumn};
use super::lane::Lane;
use super::span::{self, Span, Timed};
use super::{ChordSpan, Grid, History, KeySpan};
use crate::engine::modes::scale_of;
use crate::engine::{Heard, Readout};
use crate::theory::profile::{self, Profile};
use crate::theory::{Cadence, Key, Pitch, Scale};

/// How far back the key strengths of a past moment look.
const KEY_WINDOW_SECONDS: f64 = 6.0;
/// In a key that the engine did not hear, the mode is judged on this much of the chromagram: about a phrase.
const MODE_WINDOW_SECONDS: f64 = 16.0;

impl History {
    /// Where the timeline begins: 0, but for a count-in, an excerpt or a start that was forgotten.
    pub fn start_seconds(&self) -> f64 {
        let lane = self.lane();
        lane.bounds.clone().or(lane.extent()).map_or(0.0, |range| range.start)
    }

    /// Where the timeline ends.
    pub fn end_seconds(&self) -> f64 {
        let lane = self.lane();
        [lane.bounds.clone(), lane.extent()]
            .into_iter()
            .flatten()
            .map(|r| r.end)
            .reduce(f64::max)
            .unwrap_or(0.0)
    }

    /// Where the latest readout or a stopped playhead lies on the timeline, or else where the music last was.
    pub fn now_seconds(&self) -> f64 {
        self.recorder.head_seconds(self.lanes.shown).unwrap_or_else(|| self.end_seconds())
    }

    /// The bars and beats, if the timeline has any.
    pub fn grid(&self) -> Option<&Grid> {
        self.lane().grid.as_ref()
    }

    /// Every chord in order. Where there was none, there is a gap.
    pub fn chords(&self) -> &[ChordSpan] {
        &self.lane().chords
    }

    /// The chords that overlap `seconds`.
    pub fn chords_in(&self, seconds: Range<f64>) -> &[ChordSpan] {
        span::within(self.chords(), &seconds)
    }

    /// The chord at a time.
    pub fn chord_at(&self, seconds: f64) -> Option<&ChordSpan> {
        span::at(self.chords(), seconds)
    }

    /// Each note that was heard alone, as its time and MIDI key.
    pub(crate) fn lone_notes(&self) -> impl Iterator<Item = (Range<f64>, u8)> {
        self.lane().heard_notes.iter().map(|span| (span.start()..span.end(), span.value))
    }

    /// Every key in order. Where there was none, there is a gap.
    pub fn keys(&self) -> &[KeySpan] {
        &self.lane().keys
    }

    /// The keys that overlap `seconds`.
    pub fn keys_in(&self, seconds: Range<f64>) -> &[KeySpan] {
        span::within(self.keys(), &seconds)
    }

    /// The key at a time.
    pub fn key_at(&self, seconds: f64) -> Option<&KeySpan> {
        span::at(self.keys(), seconds)
    }

    /// Every cadence, with the time at which its last chord begins.
    pub fn cadences(&self) -> impl Iterator<Item = (f64, Cadence)> {
        self.chords().iter().filter_map(|span| Some((span.start_seconds, span.cadence?)))
    }

    /// The columns of the chromagram that overlap `seconds`. Silence has none.
    pub fn chromagram(&self, seconds: Range<f64>) -> &[ChromaColumn] {
        span::within(&self.lane().columns, &seconds)
    }

    /// The mean pitch-class profile of `seconds`, its strongest class being 1, or zeros for silence.
    pub fn profile(&self, seconds: Range<f64>) -> Profile {
        chromagram::peaked(chromagram::total(&self.lane().columns, &seconds))
    }

    /// The mode that was shown longest on that key, if it was for a quarter of its time or more.
    pub fn scale(&self, key: &KeySpan) -> Option<Scale> {
        let stretch = key.start()..key.end();
        let scales = match self.lane().given_key(key.start()) {
            Some(_) => self.scales_on(key).into(),
            None => Cow::Borrowed(span::within(&self.lane().scales, &stretch)),
        };
        let in_key = scales.iter().filter(|span| span.value.0.index() == key.key.index());
        let shown = in_key.map(|span| (span.value.1, span.overlap(&stretch)));
        let seconds = |scale| shown.clone().filter(|each| each.0 == scale).map(|each| each.1).sum::<f64>();
        longest(shown.clone()).filter(|&scale| seconds(scale) >= key.length() / 4.0)
    }

    /// The mode of each phrase of the chromagram, on the tonic of `key`.
    fn scales_on(&self, key: &KeySpan) -> Vec<Span<(Key, Scale)>> {
        let phrases = (key.length() / MODE_WINDOW_SECONDS).round().max(1.0);
        let edge = |number: usize| key.start() + key.length() * number as f64 / phrases;
        let scale = |phrase: Range<f64>| {
            Some(Span::new(phrase.clone(), (key.key, scale_of(&self.profile(phrase), key.key, None)?)))
        };
        (0..phrases as usize).filter_map(|number| scale(edge(number)..edge(number + 1))).collect()
    }

    /// The key of the whole piece: the one that holds longest.
    pub fn piece_key(&self) -> Option<Key> {
        longest_key(self.keys(), f64::NEG_INFINITY)
    }

    /// The pitch of a one-shot: a [finished](Self::finish) recording that holds one note and nothing else.
    /// A [rolling](Self::rolling) history has none.
    pub fn note(&self) -> Option<Pitch> {
        self.lane().note
    }

    /// How far the audio's A4 is above 440 Hz: the median of the estimates made while chords or notes sounded, or else the
    /// cents of its one [`note`](Self::note).
    pub fn tuning_cents(&self) -> Option<f32> {
        self.lane().tuning_cents
    }

    /// A past moment in the form of a readout, so that whatever draws the present can draw it.
    /// Runners-up and the bass profile are not kept.
    pub fn moment(&self, seconds: f64) -> Readout {
        let (chord, key) = (self.chord_at(seconds), self.key_at(seconds));
        let stretch =
            chord.map_or(seconds..seconds + chromagram::COLUMN_SECONDS, |span| span.start()..span.end());
        let until = stretch.end.min(seconds + KEY_WINDOW_SECONDS / 2.0);
        let note = self.note().filter(|_| chord.is_none());
        let no_chord = note.map_or(Heard::Nothing, |note| Heard::Note(note.name()));
        Readout {
            seconds,
            heard: chord.map_or(no_chord, |span| Heard::Chord(span.chord)),
            note: note.map(|note| (note, self.tuning_cents().unwrap_or(0.0))),
            confidence: chord.map_or(0.0, |span| span.confidence),
            numeral: chord.and_then(|span| span.numeral),
            function: chord.and_then(|span| span.function),
            key: chord.and_then(|span| span.key).or(key.map(|span| span.key)),
            scale: key.and_then(|span| scale_at(self.lane(), seconds, span.key)),
            key_strengths: profile::key_strengths(&self.profile(until - KEY_WINDOW_SECONDS..until)),
            profile: self.profile(stretch),
            notes: chord.map(|span| span.notes).unwrap_or_default(),
            tones: chord.map(|span| span.chord.tones()).unwrap_or_default(),
            tuning_cents: self.tuning_cents(),
            ..Readout::default()
        }
    }
}

/// The mode on the tonic of `key`: the one heard at `seconds`, or if another key was heard, the chromagram's.
pub(super) fn scale_at(lane: &Lane, seconds: f64, key: Key) -> Option<Scale> {
    match span::at(&lane.scales, seconds).map(|span| span.value) {
        Some((heard, scale)) if heard.index() == key.index() => Some(scale),
        _ if span::at(&lane.heard_keys, seconds).is_some_and(|heard| heard.value.index() == key.index()) => {
            None
        }
        _ => scale_before(lane, seconds, key),
    }
}

/// The mode on the tonic of `key` that the chromagram shows in the phrase before `seconds`.
pub(super) fn scale_before(lane: &Lane, seconds: f64, key: Key) -> Option<Scale> {
    scale_of(&chromagram::total(&lane.columns, &(seconds - MODE_WINDOW_SECONDS..seconds)), key, None)
}

/// The key that holds longest after `from_seconds`, in its commonest spelling.
pub(super) fn longest_key(keys: &[KeySpan], from_seconds: f64) -> Option<Key> {
    let spans = || span::clipped(keys, from_seconds..f64::INFINITY);
    let index = longest(spans().map(|span| (span.key.index(), span.length())))?;
    longest(spans().filter(|span| span.key.index() == index).map(|span| (span.key, span.length())))
}

/// Of a few values, the one with the most seconds in all; the first of equals.
pub(super) fn longest<T: PartialEq>(values: impl Iterator<Item = (T, f64)>) -> Option<T> {
    let mut totals: Vec<(T, f64)> = Vec::new();
    for (value, seconds) in values {
        match totals.iter_mut().find(|(known, _)| *known == value) {
            Some((_, total)) => *total += seconds,
            None => totals.push((value, seconds)),
        }
    }
    totals.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(value, _)| value)
}
