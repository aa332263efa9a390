//! Decides where on which timeline each readout belongs, and when hindsight looks back.

use super::block_chords::BlockChords;
use super::hindsight::Hindsight;
use super::lane::{Lanes, Timeline};
use super::run::Run;
use super::transport::Transport;
use super::voicings::Voicings;
use crate::engine::{Heard, Readout};
use crate::theory::{Chord, Key, NoteSet};

const REVISE_SECONDS: f64 = 0.5;
/// Readouts farther apart than this mean that some were lost, or that the host slept.
const LOST_SECONDS: f64 = 1.0;
/// After this much silence the free timeline of a rolling history stands still.
const REST_SECONDS: f64 = 8.0;
/// For this long after the transport stops, what sounds is the song dying away.
const TAIL_SECONDS: f64 = 2.0;

/// What was sounding when the transport stopped.
#[derive(Clone, Copy, Default)]
struct Tail {
    stopped_seconds: f64,
    heard: Heard,
    notes: NoteSet,
}

#[derive(Clone)]
pub(super) struct Recorder {
    hindsight: Option<Hindsight>,
    rolling: bool,
    voicings: Voicings,
    blocks: BlockChords,
    run: Option<Run>,
    /// Where the playhead stands on the song's timeline, or else where the last run there ended.
    song_seconds: Option<f64>,
    /// Where the playhead stood at the last readout, if it stood still.
    resting_beats: Option<f64>,
    /// Where the last run on the free timeline began.
    free_start_seconds: Option<f64>,
    /// Until it has died away.
    tail: Option<Tail>,
    last_chord: Option<Chord>,
    /// Hindsight's latest.
    last_key: Option<Key>,
    /// The engine's times of the last readout, the last revision and the last sound.
    last_seconds: Option<f64>,
    revised_seconds: f64,
    heard_seconds: f64,
}

impl Recorder {
    pub fn new(hindsight: bool, rolling: bool) -> Self {
        Self {
            hindsight: hindsight.then(Hindsight::new),
            rolling,
            voicings: Voicings::default(),
            blocks: BlockChords::default(),
            run: None,
            song_seconds: None,
            resting_beats: None,
            free_start_seconds: None,
            tail: None,
            last_chord: None,
            last_key: None,
            last_seconds: None,
            revised_seconds: 0.0,
            heard_seconds: 0.0,
        }
    }

    pub fn has_hindsight(&self) -> bool {
        self.hindsight.is_some()
    }

    pub fn is_rolling(&self) -> bool {
        self.rolling
    }

    /// Forgets all that is under way.
    pub fn restart(&mut self) {
        *self = Self::new(self.has_hindsight(), self.rolling);
    }

    /// Where `timeline` is being written, or last was.
    pub fn head_seconds(&self, timeline: Timeline) -> Option<f64> {
        let run = self.run.as_ref().filter(|run| run.timeline() == timeline);
        run.map(Run::head_seconds).or(self.song_seconds.filter(|_| timeline == Timeline::Song))
    }

    pub fn run(&self) -> Option<&Run> {
        self.run.as_ref()
    }

    pub fn free_start_seconds(&self) -> Option<f64> {
        self.free_start_seconds
    }

    /// Returns whether a timeline or the playhead moved.
    pub fn push(&mut self, readout: &Readout, transport: Option<Transport>, lanes: &mut Lanes) -> bool {
        let now = readout.seconds;
        if self.last_seconds.is_some_and(|last| now < last || self.rolling && now - last > LOST_SECONDS) {
            self.finish(lanes);
        }
        let elapsed = self.last_seconds.replace(now).map_or(0.0, |last| now - last);
        let playing = transport.filter(Transport::is_running);
        if readout.heard != Heard::Nothing {
            self.heard_seconds = now;
        }

        let resting_beats =
            transport.and_then(|transport| transport.resting_beats()).filter(|_| self.rolling);
        let stood_beats = std::mem::replace(&mut self.resting_beats, resting_beats);
        // Moving the playhead turns back to the song, unless someone is playing.
        let turns_to_song = stood_beats.zip(resting_beats).is_some_and(|(stood, stands)| stood != stands)
            && readout.heard == Heard::Nothing
            && lanes[Timeline::Song].extent().is_some();

        let goes_on = match (self.run.as_ref().map(Run::transport), playing) {
            (Some(Some(last)), Some(playing)) => playing.continues(&last, elapsed),
            (Some(None), None) if turns_to_song => false,
            (Some(None), None) => !self.rolling || now - self.heard_seconds < REST_SECONDS,
            _ => false,
        };
        if !goes_on && self.run.is_some() {
            self.revise(lanes);
            let tail = Tail { stopped_seconds: now, heard: readout.heard, notes: readout.notes };
            self.tail = (self.end_run(lanes) == Some(Timeline::Song)).then_some(tail);
        }
        if turns_to_song {
            lanes.shown = Timeline::Song;
        }
        if let Some((beats, grid)) = resting_beats.zip(lanes[Timeline::Song].grid.as_ref()) {
            self.song_seconds = Some(grid.seconds_at(beats));
        }
        if self.run.is_none() {
            self.begin_run(readout, playing, lanes);
        }

        self.last_chord = readout.chord();
        self.voicings.push(readout);
        if let Some(hindsight) = &mut self.hindsight {
            hindsight.push(readout);
            self.blocks.push(readout);
        }
        if let Some(run) = &mut self.run {
            let lane = &mut lanes[run.timeline()];
            run.push(readout, playing, &self.voicings, lane);
            if self.rolling {
                lane.evict(run.head_seconds());
            } else if playing.is_none() {
                lane.bounds = Some(0.0..run.head_seconds());
            }
        }
        if now - self.revised_seconds >= REVISE_SECONDS {
            self.revised_seconds = now;
            self.revise(lanes);
        }
        self.run.is_some() || resting_beats != stood_beats
    }

    /// Ends what is under way with all the hindsight there is. The next readout may have any time.
    pub fn finish(&mut self, lanes: &mut Lanes) {
        if let (Some(run), Some(hindsight)) = (&mut self.run, &mut self.hindsight) {
            run.revise(&self.blocks.restore(hindsight.finish()), &self.voicings, &mut lanes[run.timeline()]);
        }
        let timeline = self.end_run(lanes);
        let places = (self.song_seconds, self.resting_beats, self.free_start_seconds);
        self.restart();
        (self.song_seconds, self.resting_beats, self.free_start_seconds) = places;
        // Hosts reset a plugin as they stop, while the song still rings.
        self.tail = (timeline == Some(Timeline::Song)).then_some(Tail::default());
    }

    fn revise(&mut self, lanes: &mut Lanes) {
        let revision = self.hindsight.as_mut().map(|hindsight| self.blocks.restore(hindsight.revise()));
        if let Some(&(_, key)) = revision.as_ref().and_then(|revision| revision.keys.last()) {
            self.last_key = key;
        }
        if let (Some(run), Some(revision)) = (&mut self.run, revision) {
            run.revise(&revision, &self.voicings, &mut lanes[run.timeline()]);
        }
    }

    fn begin_run(&mut self, readout: &Readout, playing: Option<Transport>, lanes: &mut Lanes) {
        let now = readout.seconds;
        let run = if let Some(transport) = playing {
            Run::in_song(now, &transport, (self.last_chord, self.last_key), &mut lanes[Timeline::Song])
        } else {
            if self.rolling && !self.is_new_music(readout) {
                return;
            }
            let lane = &lanes[Timeline::Free];
            let end =
                [lane.extent(), lane.bounds.clone()].into_iter().flatten().map(|r| r.end).reduce(f64::max);
            // The first music of a fresh engine keeps the engine's own times.
            let lead_in =
                if end.is_none() && now < REST_SECONDS || !self.rolling { now } else { now.min(1.0) };
            self.free_start_seconds = end.filter(|_| self.rolling);
            Run::free(now - lead_in, end.unwrap_or(0.0))
        };
        if self.rolling || playing.is_some() || lanes[Timeline::Song].extent().is_none() {
            lanes.shown = run.timeline();
        }
        self.run = Some(run);
    }

    /// Whether someone is playing, with the transport stopped.
    fn is_new_music(&mut self, readout: &Readout) -> bool {
        if let Some(tail) = &mut self.tail {
            if readout.seconds - tail.stopped_seconds < TAIL_SECONDS {
                tail.heard = readout.heard;
            }
            // A sound may be the song's own, but a key that goes down is a player's.
            let is_struck = !(readout.notes - std::mem::replace(&mut tail.notes, readout.notes)).is_empty();
            if readout.heard == tail.heard && !is_struck {
                return false;
            }
            self.tail = None;
        }
        readout.heard != Heard::Nothing
    }

    fn end_run(&mut self, lanes: &mut Lanes) -> Option<Timeline> {
        let run = self.run.take()?;
        let timeline = run.timeline();
        if timeline == Timeline::Song {
            self.song_seconds = Some(run.head_seconds());
        }
        run.end(&self.voicings, &mut lanes[timeline]);
        Some(timeline)
    }
}
