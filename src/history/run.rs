//! Writes one unbroken run of playing onto a timeline, over whatever was there.

use std::ops::Range;

use super::chromagram::{self, COLUMN_SECONDS, ChromaColumn};
use super::hindsight::Revision;
use super::labels::HeardChord;
use super::lane::{Lane, Timeline};
use super::replay::Replay;
use super::span::{self, Span, Timed};
use super::transport::{DRIFT_SECONDS, Transport};
use super::tuning::TuningTally;
use super::voicings::{ARRIVAL_SECONDS, Played, Voicings};
use crate::engine::Readout;
use crate::theory::profile::Profile;
use crate::theory::{Chord, Function, Key, Numeral, Scale};

/// A label that stays the same is extended this often, not at every readout.
const WRITE_SECONDS: f64 = 0.1;
/// Where a run leaves less than this of an older chord, it takes the rest too.
const SLIVER_SECONDS: f64 = 0.15;
/// After a jump, the engine may go on showing the chord from before it for this long.
const LAG_SECONDS: f64 = 0.35;

/// The labels of a readout.
#[derive(Clone, Copy, Default, PartialEq)]
struct Labels {
    chord: Option<Chord>,
    /// The MIDI key of a lone note.
    note: Option<u8>,
    key: Option<Key>,
    scale: Option<(Key, Scale)>,
    shown: Option<(Option<Numeral>, Option<Function>)>,
}

/// Times are the timeline's, but for those of readouts and revisions, which are the engine's.
#[derive(Clone, Default)]
pub(super) struct Run {
    transport: Option<Transport>,
    /// The timeline's time less the engine's.
    offset_seconds: f64,
    start_seconds: f64,
    /// The time of the last readout.
    head_seconds: f64,
    written_seconds: f64,
    /// The chord that was showing when the transport jumped here.
    carried: Option<Chord>,
    live: Labels,
    /// What is being written: the live labels, or those that hindsight last put in their place.
    labels: Labels,
    confidence: f32,
    column: Profile,
    column_start_seconds: f64,
    tuning: TuningTally,
    /// Present in a song, unless labels are kept as they were shown.
    replay: Option<Replay>,
}

impl Run {
    /// A run that puts the engine's `from_seconds` at `start_seconds` of the free timeline.
    pub fn free(from_seconds: f64, start_seconds: f64) -> Self {
        Self::new(None, start_seconds - from_seconds, start_seconds)
    }

    /// A run at the transport's place in the song, after the chord that was showing and hindsight's last key.
    pub fn in_song(
        now_seconds: f64,
        transport: &Transport,
        (carried, key): (Option<Chord>, Option<Key>),
        lane: &mut Lane,
    ) -> Self {
        let grid = lane.grid.get_or_insert_with(|| transport.first_grid());
        let seconds = grid.seconds_at(transport.beats);
        let replaying = !span::within(&lane.columns, &(seconds..seconds + ARRIVAL_SECONDS)).is_empty();
        if let Some((beats, bpm)) = transport.opening_tempo(grid, replaying) {
            lane.set_tempo(beats..transport.beats, bpm, f64::NEG_INFINITY);
        }
        let seconds_at = |beats| lane.grid.as_ref().map_or(0.0, |grid| grid.seconds_at(beats));
        let start = span::rounded(seconds_at(transport.run_start_beats()));
        let older = span::at(&lane.heard_chords, start).map(Timed::start);
        let start = older.filter(|older| start - older < SLIVER_SECONDS).unwrap_or(start);
        let run = Self::new(Some(*transport), seconds_at(transport.beats) - now_seconds, start);
        if lane.as_shown {
            return run;
        }
        let labels = Labels { key, ..Labels::default() };
        Self { carried, labels, replay: Some(Replay::new(start, lane)), ..run }
    }

    fn new(transport: Option<Transport>, offset_seconds: f64, start_seconds: f64) -> Self {
        Self {
            transport,
            offset_seconds,
            start_seconds,
            head_seconds: start_seconds,
            written_seconds: start_seconds,
            column_start_seconds: start_seconds,
            ..Self::default()
        }
    }

    pub fn timeline(&self) -> Timeline {
        if self.transport.is_some() { Timeline::Song } else { Timeline::Free }
    }

    /// The transport at the last readout.
    pub fn transport(&self) -> Option<Transport> {
        self.transport
    }

    pub fn start_seconds(&self) -> f64 {
        self.start_seconds
    }

    pub fn head_seconds(&self) -> f64 {
        self.head_seconds
    }

    /// Whether the chord that `lane` has at the head, from an earlier run, is the one playing.
    pub fn knows_chord(&self, lane: &Lane) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.knows_chord(self.head_seconds, lane))
    }

    /// The key that `lane` has, or is about to be given, at the head.
    pub fn key(&self, lane: &Lane) -> Option<Key> {
        match &self.replay {
            Some(replay) if replay.knows_key(self.head_seconds, lane) => {
                span::at(&lane.heard_keys, self.head_seconds).map(|known| known.value)
            }
            _ => self.labels.key,
        }
    }

    pub fn push(
        &mut self,
        readout: &Readout,
        transport: Option<Transport>,
        voicings: &Voicings,
        lane: &mut Lane,
    ) {
        if let Some(transport) = transport {
            self.follow(readout.seconds, transport, lane);
        }
        let seconds = self.on_timeline(readout.seconds).max(self.head_seconds);
        if let Some(replay) = &mut self.replay {
            lane.hear_with(readout.trace.settings);
            replay.compare_notes(readout.notes, seconds, lane);
        }
        self.add_profile(&readout.profile, seconds, lane);
        self.head_seconds = seconds;

        let played_note = readout.notes.lowest().filter(|_| readout.notes.pitch_classes().len() == 1);
        let live = Labels {
            chord: readout.chord(),
            note: readout.note.map(|(note, _)| note.midi() as u8).or(played_note),
            key: readout.key,
            scale: readout.key.zip(readout.scale),
            shown: lane.as_shown.then_some((readout.numeral, readout.function)),
        };
        if live != self.live || seconds - self.written_seconds >= WRITE_SECONDS {
            self.write_head(voicings, lane);
        }
        let chord = if live.chord == self.live.chord { self.labels.chord } else { live.chord };
        let key = if lane.as_shown { live.key } else { self.labels.key.or(live.key) };
        (self.live, self.labels) = (live, Labels { chord, key, ..live });
        if chord == live.chord {
            self.confidence = readout.confidence;
        }
        self.tuning.hear(readout);
    }

    /// Replaces the end of the run with what hindsight makes of it.
    pub fn revise(&mut self, revision: &Revision, voicings: &Voicings, lane: &mut Lane) {
        self.write_head(voicings, lane);
        let chords = revision.chords.iter().map(|&(start, chord, confidence)| {
            (
                start,
                chord.map(|chord| HeardChord { chord, confidence, played: Played::default(), shown: None }),
            )
        });
        let (range, mut chords) = self.place(revision.chords_from, chords);
        for new in &mut chords {
            let old = span::at(&lane.heard_chords, new.start().midpoint(new.end()));
            new.value.played = old.map(|old| old.value.played).unwrap_or_default();
        }
        let mut changed = self.put_chords(range, &chords, voicings, lane);
        let (range, keys) = self.place(revision.keys_from, revision.keys.iter().copied());
        if let Some(keys_changed) =
            Some(range).filter(|r| !r.is_empty()).and_then(|r| self.put_keys(r, &keys, lane))
        {
            changed = span::hull(&changed, &keys_changed);
        }
        lane.relabel(changed);

        if let Some(&(_, chord, confidence)) = revision.chords.last() {
            (self.labels.chord, self.confidence) = (chord, confidence);
        }
        if let Some(&(_, key)) = revision.keys.last() {
            self.labels.key = key;
        }
    }

    pub fn end(mut self, voicings: &Voicings, lane: &mut Lane) {
        let older = span::at(&lane.heard_chords, self.head_seconds).map(Timed::end);
        self.head_seconds =
            older.filter(|end| end - self.head_seconds < SLIVER_SECONDS).unwrap_or(self.head_seconds);
        self.write_head(voicings, lane);
        self.write_column(self.head_seconds, lane);
        if let Some(replay) = self.replay {
            replay.end(self.head_seconds, lane);
        }
    }

    pub fn on_timeline(&self, engine_seconds: f64) -> f64 {
        span::rounded(engine_seconds + self.offset_seconds)
    }

    /// Keeps the grid, and this run's place on it, in step with the host.
    fn follow(&mut self, now_seconds: f64, transport: Transport, lane: &mut Lane) {
        let (Some(last), Some(grid)) = (self.transport.replace(transport), &lane.grid) else { return };
        let seconds = now_seconds + self.offset_seconds;
        if let Some((beats, bpm)) =
            transport.new_tempo(grid, seconds, grid.beats_at(self.start_seconds), &last)
        {
            lane.set_tempo(beats..transport.beats, bpm, self.head_seconds);
        }
        let Some(grid) = &mut lane.grid else { return };
        transport.correct_bars(grid);
        let drift = grid.seconds_at(transport.beats) - seconds;
        if drift.abs() > DRIFT_SECONDS {
            self.offset_seconds += drift;
        }
    }

    /// Counts `profile` from the head to `seconds`, and writes the column if that completes it.
    fn add_profile(&mut self, profile: &Profile, seconds: f64, lane: &mut Lane) {
        let edge = (seconds / COLUMN_SECONDS).floor() * COLUMN_SECONDS;
        if edge > self.column_start_seconds {
            chromagram::add(&mut self.column, profile, (edge - self.head_seconds) as f32);
            self.write_column(edge, lane);
        }
        chromagram::add(&mut self.column, profile, (seconds - self.head_seconds.max(edge)) as f32);
    }

    fn write_column(&mut self, end_seconds: f64, lane: &mut Lane) {
        let range = self.column_start_seconds..end_seconds;
        if !range.is_empty() {
            if let Some(replay) = &mut self.replay {
                replay.compare_column(&self.column, &range, lane);
            }
            // Readouts that came late leave a gap, not one long column.
            let last = range.start.max(end_seconds - COLUMN_SECONDS)..end_seconds;
            span::overwrite(&mut lane.columns, &range, ChromaColumn::new(last, &self.column).as_slice());
        }
        (self.column, self.column_start_seconds) = (Profile::default(), end_seconds);
        lane.tuning_cents = self.tuning.median().or(lane.tuning_cents);
    }

    /// Extends the present labels to the head.
    fn write_head(&mut self, voicings: &Voicings, lane: &mut Lane) {
        let range = self.written_seconds..self.head_seconds;
        if range.is_empty() {
            return;
        }
        self.written_seconds = range.end;
        let Labels { chord, note, key, scale, shown } = self.labels;
        let heard = chord.map(|chord| HeardChord {
            chord,
            confidence: self.confidence,
            played: Played::default(),
            shown,
        });
        if let Some(replay) = &mut self.replay {
            replay.advance(&range, lane);
        }
        self.put_keys(range.clone(), key.map(|key| Span::new(range.clone(), key)).as_slice(), lane);
        span::write(&mut lane.scales, &range, scale.map(|scale| Span::new(range.clone(), scale)).as_slice());
        span::write(&mut lane.heard_notes, &range, note.map(|key| Span::new(range.clone(), key)).as_slice());
        let chord = heard.map(|heard| Span::new(range.clone(), heard));
        let changed = self.put_chords(range, chord.as_slice(), voicings, lane);
        lane.relabel(changed);
    }

    /// Returns where the lane's keys changed, if they did.
    fn put_keys(&mut self, range: Range<f64>, new: &[Span<Key>], lane: &mut Lane) -> Option<Range<f64>> {
        match &mut self.replay {
            Some(replay) => replay.put_keys(range, new, lane),
            None => lane.put_keys(range, new),
        }
    }

    /// Writes chords and gives them their notes. Returns the range that was touched.
    fn put_chords(
        &self,
        range: Range<f64>,
        new: &[Span<HeardChord>],
        voicings: &Voicings,
        lane: &mut Lane,
    ) -> Range<f64> {
        if range.is_empty() {
            return self.head_seconds..self.head_seconds;
        }
        lane.put_chords(&range, new);
        let range = self.drop_carried(lane).map_or(range.clone(), |dropped| span::hull(&range, &dropped));
        let arriving = (range.start - ARRIVAL_SECONDS).max(self.start_seconds);
        let indices = span::indices(&lane.heard_chords, &(range.start - 1e-4..range.end));
        for heard in lane.heard_chords[indices].iter_mut().filter(|heard| heard.start() >= arriving) {
            let seconds = heard.start() - self.offset_seconds..heard.end() - self.offset_seconds;
            let played = voicings.of(heard.value.chord, seconds);
            if !played.notes.is_empty() {
                heard.value.played = played;
            }
        }
        range
    }

    /// Gives the start of the run to its first real chord. Returns the stretch that changed hands.
    fn drop_carried(&self, lane: &mut Lane) -> Option<Range<f64>> {
        let root = self.carried?.root().pitch_class();
        let first = span::at(&lane.heard_chords, self.start_seconds)?;
        let stale = self.start_seconds..first.end();
        let is_brief = stale.end < self.written_seconds.min(stale.start + LAG_SECONDS);
        (is_brief && first.value.chord.root().pitch_class() == root).then(|| {
            let next =
                span::at(&lane.heard_chords, stale.end).map(|next| next.during(stale.start, stale.end));
            lane.put_chords(&stale, next.as_slice());
            stale
        })
    }

    /// Turns changes in the engine's time into the spans that they make within this run.
    fn place<T: Copy>(
        &self,
        from_seconds: f64,
        changes: impl DoubleEndedIterator<Item = (f64, Option<T>)>,
    ) -> (Range<f64>, Vec<Span<T>>) {
        let from = self.on_timeline(from_seconds).max(self.start_seconds).min(self.head_seconds);
        let (mut spans, mut end) = (Vec::new(), self.head_seconds);
        for (start, value) in changes.rev() {
            let start = self.on_timeline(start).max(from).min(end);
            spans.extend(value.filter(|_| start < end).map(|value| Span::new(start..end, value)));
            end = start;
        }
        spans.reverse();
        (from..self.head_seconds, spans)
    }
}
