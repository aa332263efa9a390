//! Readouts over time: chords, keys, cadences and a chromagram, on the song's bars or in seconds.
//!
//! One [`History`] serves the editor, the saved state and every file writer.

// Each shell uses its own part of what is private to the crate.
#![cfg_attr(not(all(feature = "app", feature = "plugin")), allow(dead_code, unused_imports))]

mod beats;
mod block_chords;
mod cadence;
mod chromagram;
mod correcting;
mod corrections;
mod counting;
mod curves;
mod grid;
mod hindsight;
mod keyscape;
mod labelling;
mod labels;
mod landing;
mod lane;
mod one_shot;
#[cfg(feature = "formats")]
mod pulse;
mod queries;
mod recorder;
mod replay;
mod rivals;
mod run;
mod sections;
mod settling;
mod sharing;
mod shown;
mod span;
mod stored;
mod tempo_map;
mod transport;
mod transposing;
mod tuning;
mod voicings;
mod wire;

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(crate) use self::beats::{Beat, Count, Counting};
pub use self::chromagram::ChromaColumn;
pub use self::curves::{Curve, Step};
pub use self::grid::{Bar, Grid, Meter, Tempo};
pub(crate) use self::hindsight::path::cheapest as cheapest_path;
pub use self::keyscape::Keyscape;
pub use self::labels::{ChordSpan, KeySpan};
pub use self::lane::Timeline;
use self::lane::{Lane, Lanes};
use self::one_shot::OneShot;
use self::recorder::Recorder;
pub(crate) use self::sections::Section;
pub(crate) use self::sharing::SharedKeys;
#[cfg(feature = "editor")]
pub(crate) use self::shown::{Basis, Shown};
use self::span::{Span, Timed};
pub use self::stored::RestoreError;
pub use self::transport::Transport;
use crate::engine::Readout;
use crate::theory::{Chord, Key, NoteSet, Scale};

/// How many readouts [`History::recent`] keeps: six seconds or more.
const RECENT_READOUTS: usize = 256;

/// What has been heard. Push every [`Readout`] of an engine into it, off the audio thread.
///
/// Times are seconds on the [timeline](Self::timeline) shown, to the millisecond.
#[derive(Clone)]
pub struct History {
    lanes: Lanes,
    recorder: Recorder,
    recent: VecDeque<Readout>,
    one_shot: OneShot,
    /// What Hold has frozen.
    held: Option<Box<shown::Held>>,
    changes: u64,
}

impl Default for History {
    fn default() -> Self {
        Self::new()
    }
}

impl History {
    /// A history of any length that revises the past with hindsight, as for a file.
    pub fn new() -> Self {
        Self::with(Recorder::new(true, false))
    }

    /// A history of any length that keeps each label exactly as and when it was shown.
    pub fn live() -> Self {
        Self::with(Recorder::new(false, false))
    }

    /// A history with hindsight for input that never ends. It keeps the last four and a half hours
    /// of music on each timeline, and the free timeline skips long silences.
    pub fn rolling() -> Self {
        Self::with(Recorder::new(true, true))
    }

    fn with(recorder: Recorder) -> Self {
        let lanes = Lanes::new(!recorder.has_hindsight());
        let (recent, one_shot) = Default::default();
        Self { lanes, recorder, recent, one_shot, held: None, changes: next_change() }
    }

    /// Adds a readout, with the host's place at that moment if there is a host.
    ///
    /// Playing a stretch of the song again rewrites it. The engine may be reset between readouts.
    pub fn push(&mut self, readout: &Readout, transport: Option<Transport>) {
        if !readout.seconds.is_finite() {
            return;
        }
        let wrote = self.recorder.push(readout, transport, &mut self.lanes);
        self.one_shot.push(readout);
        let differs = self.recent.back().is_none_or(|last| !look_alike(last, readout));
        if wrote || differs {
            self.changes = next_change();
        }
        if self.recent.len() == RECENT_READOUTS {
            self.recent.pop_front();
        }
        self.recent.push_back(*readout);
    }

    /// Settles the last few seconds, when the music has ended, and whether it was only one [`note`](Self::note).
    pub fn finish(&mut self) {
        self.recorder.finish(&mut self.lanes);
        if !self.recorder.is_rolling() {
            self.lanes[Timeline::Free].set_note(self.one_shot.note());
        }
        self.changes = next_change();
    }

    /// Forgets both timelines and their corrections.
    pub fn clear(&mut self) {
        self.recorder.restart();
        self.one_shot = OneShot::default();
        self.lanes = Lanes::new(!self.recorder.has_hindsight());
        self.changes = next_change();
    }

    /// A number that grows whenever there is something new to draw, and stands still in silence. Two histories
    /// have the same only while one is an unchanged copy of the other.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// The last readout pushed.
    pub fn latest(&self) -> Option<&Readout> {
        self.recent.back()
    }

    /// The readouts of the last few seconds, oldest first.
    pub fn recent(&self) -> impl DoubleEndedIterator<Item = &Readout> + ExactSizeIterator + Clone {
        self.recent.iter()
    }

    /// The timeline that every query and correction applies to. It follows the music.
    pub fn timeline(&self) -> Timeline {
        self.lanes.shown
    }

    /// Turns to a timeline, until music next begins on the other.
    pub fn show(&mut self, timeline: Timeline) {
        self.lanes.shown = timeline;
        self.changes = next_change();
    }

    /// Whether anything has been heard on `timeline`.
    pub fn has(&self, timeline: Timeline) -> bool {
        self.lanes[timeline].extent().is_some()
    }

    /// Gives the timeline bars and beats, such as a MIDI file's.
    pub fn set_grid(&mut self, grid: Grid) {
        self.edit(|lane| (lane.grid, lane.beats) = (Some(grid), Vec::new()));
    }

    /// Replaces every chord with those of another method. Each has its seconds and the notes that
    /// sound in it, which may be none. Where two overlap, the later in the list prevails.
    pub fn set_chords(&mut self, chords: impl IntoIterator<Item = (Range<f64>, Chord, NoteSet)>) {
        self.edit(|lane| {
            lane.heard_chords.clear();
            for (range, chord, notes) in chords.into_iter().filter(|(range, ..)| is_stretch(range)) {
                let played = voicings::Played::at_once(notes, chord);
                let heard = labels::HeardChord { chord, confidence: 1.0, played, shown: None };
                lane.put_chords(&range, &[Span::new(range.clone(), heard)]);
            }
        });
    }

    /// Replaces every key with those of another method, as [`set_chords`](Self::set_chords) does.
    pub fn set_keys(&mut self, keys: impl IntoIterator<Item = (Range<f64>, Key)>) {
        self.edit(|lane| {
            lane.forced_key = None;
            lane.heard_keys.clear();
            for (range, key) in keys.into_iter().filter(|(range, _)| is_stretch(range)) {
                span::write(&mut lane.heard_keys, &range, &[Span::new(range.clone(), key)]);
            }
        });
    }

    /// Replaces every mode, each on the tonic of its key, as [`set_chords`](Self::set_chords) does.
    pub fn set_scales(&mut self, scales: impl IntoIterator<Item = (Range<f64>, Key, Scale)>) {
        self.edit(|lane| {
            lane.scales.clear();
            for (range, key, scale) in scales.into_iter().filter(|(range, ..)| is_stretch(range)) {
                span::write(&mut lane.scales, &range, &[Span::new(range.clone(), (key, scale))]);
            }
        });
    }

    /// A history of `seconds` alone, with the same times and bars.
    pub fn excerpt(&self, seconds: Range<f64>) -> Self {
        let mut excerpt = Self::new();
        excerpt.lanes.shown = self.lanes.shown;
        excerpt.lanes[self.lanes.shown] = self.lane().excerpt(seconds);
        excerpt
    }

    fn lane(&self) -> &Lane {
        &self.lanes[self.lanes.shown]
    }

    /// Changes the timeline shown, and labels it anew.
    fn edit(&mut self, change: impl FnOnce(&mut Lane)) {
        let shown = self.lanes.shown;
        change(&mut self.lanes[shown]);
        self.lanes[shown].relabel_all();
        self.changes = next_change();
    }
}

/// Counted across all histories, so that a picture of one is never taken for a picture of another.
fn next_change() -> u64 {
    static CHANGES: AtomicU64 = AtomicU64::new(1);
    CHANGES.fetch_add(1, Relaxed)
}

fn is_stretch(range: &Range<f64>) -> bool {
    let span = Span::new(range.clone(), ());
    span.length().is_finite() && span.length() > 0.0
}

/// Whether two readouts would be drawn the same.
fn look_alike(a: &Readout, b: &Readout) -> bool {
    Readout { seconds: a.seconds, trace: a.trace, ..*b } == *a
}

#[cfg(test)]
mod tests;
