//! The one answer to "what is the harmony here?".
//!
//! The engine reports what it heard and the history records that. The user's choices are applied here: a forced
//! key and the corrections reach the timeline and every export through [`labelling`](super::labelling), and every
//! view of a single moment draws a [`Shown`].

use super::lane::{Lane, Timeline};
use super::queries::{longest_key, scale_before};
use super::run::Run;
use super::span::{self, Timed};
use super::{ChordSpan, History, next_change};
use crate::engine::{Heard, Readout, Settings};
use crate::theory::{Chord, Function, Key, NoteName, NoteSet, Numeral, Pitch, Voicing, VoicingName};

/// A chord may be found to begin this long after its beat, and is then the chord of that beat.
const LATE_SECONDS: f64 = 0.1;
/// A playhead may stop this long after the last thing that was heard.
const OVERRUN_SECONDS: f64 = 0.3;

/// One moment as the user is to see it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Shown {
    pub readout: Readout,
    /// Where it lies on the timeline.
    pub seconds: f64,
    pub basis: Basis,
    pub chord_is_corrected: bool,
    pub key_is_forced: bool,
    /// It is the leader's.
    pub key_is_shared: bool,
}

/// What a moment is that of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Basis {
    /// What is sounding.
    #[default]
    Live,
    /// The last chord, which has died away.
    Lingering,
    /// The song where the host has stopped.
    Playhead,
    /// A place that was asked for: a click in the timeline, or a file's cursor.
    Picked,
}

/// The moment at which Hold was pressed, and the key that was forced then.
#[derive(Clone)]
pub(super) struct Held(Shown, Option<Key>);

impl History {
    /// Applies the forced key and Hold of `settings` from now on. Neither changes what is recorded.
    pub(crate) fn choose(&mut self, settings: &Settings) {
        self.force_key(settings.key);
        if settings.hold != self.held.is_some() {
            self.held = settings.hold.then(|| Held(self.present(), settings.key).into());
            self.changes = next_change();
        }
    }

    /// Reads both timelines in `key`, but for stretches whose key is corrected, or again in the keys heard.
    pub(crate) fn force_key(&mut self, key: Option<Key>) {
        for timeline in [Timeline::Song, Timeline::Free] {
            let lane = &mut self.lanes[timeline];
            if std::mem::replace(&mut lane.forced_key, key) != key {
                lane.relabel_all();
                self.changes = next_change();
            }
        }
    }

    /// The present, or what Hold has frozen. A frozen chord can still be read in another key.
    pub(crate) fn shown(&self) -> Shown {
        let lane = self.lane();
        match self.held.as_deref() {
            None => self.present(),
            Some(&Held(shown, forced)) if forced == lane.forced_key => shown,
            Some(&Held(shown, _)) => shown.in_key(lane, heard_key_near(lane, shown.seconds)),
        }
    }

    /// The moment at `seconds` of the timeline. Where nothing was heard, it is in the nearest key.
    pub(crate) fn shown_at(&self, seconds: f64) -> Shown {
        let (lane, readout) = (self.lane(), self.moment(seconds));
        let chord = self.chord_at(seconds);
        let shown = Shown {
            readout,
            seconds,
            basis: Basis::Picked,
            chord_is_corrected: chord.is_some_and(|span| span.corrected),
            key_is_shared: lane.forced_key.is_none()
                && !lane.shared_keys.is_empty()
                && span::at(&lane.corrections.keys, seconds).is_none(),
            key_is_forced: lane.forced_key.is_some()
                && readout.key == lane.forced_key
                && span::at(&lane.corrections.keys, seconds).is_none(),
        };
        if readout.key.is_some() { shown } else { shown.in_key(lane, heard_key_near(lane, seconds)) }
    }

    /// The key of the whole song. With no song, it is that of the file or of what was played since the last rest.
    pub(crate) fn song_key(&self) -> Option<Key> {
        let free = &self.lanes[Timeline::Free].keys;
        // A song that has only run in silence has the key that was carried into it.
        longest_key(&self.lanes[Timeline::Song].keys, f64::NEG_INFINITY)
            .filter(|_| self.has(Timeline::Song))
            .or_else(|| longest_key(free, self.recorder.free_start_seconds()?))
            .or_else(|| longest_key(free, f64::NEG_INFINITY))
    }

    fn present(&self) -> Shown {
        let (lane, seconds) = (self.lane(), self.now_seconds());
        let latest = self.latest().copied().unwrap_or_default();
        let is_heard = latest.heard != Heard::Nothing;
        let live = Shown { readout: latest, seconds, ..Shown::default() };
        match self.recorder.run().filter(|run| is_heard || run.timeline() == self.timeline()) {
            Some(run) => Shown { seconds, ..live.during(run, &self.lanes[run.timeline()]) },
            None if lane.extent().is_none() => live.in_key(lane, latest.key),
            None if self.timeline() == Timeline::Song => {
                let near = chord_from(lane, seconds).or(span::within(
                    &lane.chords,
                    &(seconds - OVERRUN_SECONDS..seconds),
                )
                .last());
                let inside = near.map_or(seconds, |span| seconds.min(span.end() - 1e-3).max(span.start()));
                Shown { basis: Basis::Playhead, ..self.shown_at(inside) }
            }
            None => {
                let last = lane.chords.last();
                let then = self.shown_at(last.map_or(seconds, |span| span.start().midpoint(span.end())));
                let readout = Readout { profile: latest.profile, ..then.readout };
                Shown { readout, seconds, basis: Basis::Lingering, ..then }
            }
        }
    }
}

impl Shown {
    /// The live readout with what `lane` knows better: a correction, the chord of an earlier pass, and the key.
    fn during(mut self, run: &Run, lane: &Lane) -> Self {
        let head = run.head_seconds();
        self.seconds = head;
        let correction = span::at(&lane.corrections.chords, head);
        let mut known = match correction {
            Some(_) => span::at(&lane.chords, head),
            None if run.knows_chord(lane) && head - run.start_seconds() < LATE_SECONDS => {
                chord_from(lane, head)
            }
            None if run.knows_chord(lane) => span::at(&lane.chords, head),
            None => None,
        };
        if correction.is_none() && known.is_none() && self.readout.heard == Heard::Nothing {
            let from = if run.timeline() == Timeline::Song { run.start_seconds() } else { f64::NEG_INFINITY };
            known = span::within(&lane.chords, &(from..head)).last();
            self.basis = if known.is_some() { Basis::Lingering } else { Basis::Live };
        }
        let key = run.key(lane).or(self.readout.key);
        match known {
            Some(span) => self.take(span),
            None if correction.is_some() => self.name(Heard::Nothing, 0.0),
            None => {}
        }
        self.in_key(lane, key).numbered_as(known)
    }

    fn take(&mut self, span: &ChordSpan) {
        let sound = |chord: Chord| chord.respelled(None);
        if span.corrected || self.readout.chord().map(sound) != Some(sound(span.chord)) {
            self.name(Heard::Chord(span.chord), span.confidence);
        }
        if self.basis == Basis::Lingering {
            self.readout.notes = span.notes;
        }
        self.chord_is_corrected = span.corrected;
    }

    /// Puts another name in the place of the engine's, whose rivals then mean nothing.
    fn name(&mut self, heard: Heard, confidence: f32) {
        let readout = &mut self.readout;
        (readout.heard, readout.confidence, readout.runners_up) = (heard, confidence, [None; 3]);
        readout.note = None;
        number(readout);
    }

    /// The timeline's spelling and numeral allow for the next chord, so they prevail if they are in this key.
    fn numbered_as(mut self, span: Option<&ChordSpan>) -> Self {
        if let Some(span) = span.filter(|span| span.key == self.readout.key) {
            let readout = &mut self.readout;
            (readout.heard, readout.numeral, readout.function) =
                (Heard::Chord(span.chord), span.numeral, span.function);
        }
        self
    }

    /// Read in the corrected key of its place, or else the forced one, or else `heard_key`.
    fn in_key(mut self, lane: &Lane, heard_key: Option<Key>) -> Self {
        let corrected = span::at(&lane.corrections.keys, self.seconds).map(|span| span.value);
        let key = corrected.unwrap_or(lane.given_key(self.seconds).or(heard_key));
        self.key_is_shared = corrected.is_none() && lane.forced_key.is_none() && !lane.shared_keys.is_empty();
        self.key_is_forced = corrected.is_none() && lane.forced_key.is_some();
        let readout = &mut self.readout;
        let old = std::mem::replace(&mut readout.key, key);
        if old.map(Key::index) != key.map(Key::index) {
            readout.key_runner_up = old;
            readout.scale = key.and_then(|key| scale_before(lane, self.seconds, key));
        }
        if corrected.is_some() || self.key_is_forced || self.key_is_shared {
            readout.key_runner_up = None;
        }
        if old != key {
            if !self.chord_is_corrected {
                readout.heard = renamed(readout.heard, readout.notes, old, key);
            }
            if let (Heard::Note(name), Some((note, _))) = (readout.heard, &mut readout.note) {
                *note = Pitch::from_midi(note.midi() as u8, name);
            }
            readout.runners_up.iter_mut().flatten().for_each(|(chord, _)| *chord = chord.respelled(key));
            number(readout);
        }
        self
    }
}

fn number(readout: &mut Readout) {
    let numeral = |(chord, key)| Numeral::of(chord, key).voiced(readout.notes.pitch_classes(), key);
    readout.numeral = readout.chord().zip(readout.key).map(numeral);
    readout.function = readout.numeral.map(Function::of);
}

/// What was named in the key `old`, as it is named in `new`.
fn renamed(heard: Heard, notes: NoteSet, old: Option<Key>, new: Option<Key>) -> Heard {
    let [before, after] = [old, new].map(|key| Voicing::new(notes, key).name());
    let spell = |note: NoteName| new.map_or(note, |key| key.spell(note.pitch_class()));
    match (heard, before, after) {
        // The key chooses among the roots of a symmetrical chord.
        (Heard::Chord(chord), VoicingName::Chord(before), VoicingName::Chord(after))
            if chord == before && after.kind() == before.kind() =>
        {
            Heard::Chord(after)
        }
        (Heard::Chord(chord), ..) => Heard::Chord(chord.respelled(new)),
        (Heard::Interval(..), _, VoicingName::Interval(low, high)) => {
            Heard::Interval(low.name(), high.name())
        }
        (Heard::Note(note), ..) => Heard::Note(spell(note)),
        _ => heard,
    }
}

/// The chord of the beat at `seconds`.
fn chord_from(lane: &Lane, seconds: f64) -> Option<&ChordSpan> {
    span::within(&lane.chords, &(seconds..seconds + LATE_SECONDS)).last()
}

/// The key heard at `seconds`, or else the last one before, or else the first.
fn heard_key_near(lane: &Lane, seconds: f64) -> Option<Key> {
    let after = lane.heard_keys.partition_point(|span| span.start() <= seconds);
    lane.heard_keys.get(after.saturating_sub(1)).map(|span| span.value)
}
