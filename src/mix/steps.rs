//! What each track plays, on steps of time that all of them share.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Track;
use crate::history::{ChordSpan, Grid, History};
use crate::theory::{Chord, PitchClass, PitchClassSet};

pub(super) const STEP_SECONDS: f64 = 0.25;
/// No more than this much is compared, from the first sound on.
const MOST_STEPS: usize = (3.0 * 3600.0 / STEP_SECONDS) as usize;
/// A chord less sure than this is left out.
const LEAST_CONFIDENCE: f32 = 0.35;
/// In a band, a track whose chords are on the whole less sure than this has none: they are a low line's overtones,
/// or the ring of drums.
const LEAST_MEAN_CONFIDENCE: f64 = 0.55;
/// A track with notes or chords for less than this share of its sound is drums, speech or noise.
const LEAST_PITCHED_SHARE: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sound {
    Chord(Chord),
    /// A MIDI key.
    Note(u8),
}

impl Sound {
    pub(crate) fn tones(self) -> PitchClassSet {
        match self {
            Self::Chord(chord) => chord.tones(),
            Self::Note(key) => PitchClassSet::EMPTY.with(PitchClass::new(key.into())),
        }
    }

    fn shifted(self, semitones: i32) -> Self {
        match self {
            Self::Chord(chord) => Self::Chord(chord.transposed(semitones, None)),
            Self::Note(key) => Self::Note(key.saturating_add_signed(semitones as i8)),
        }
    }
}

/// The chords of a history, and its lone notes where it has no chord, in order.
///
/// Each plugin learns the song's tempos by itself, so with `grid` the times are those that the same beats have there.
pub fn lane(history: &History, grid: Option<&Grid>) -> Vec<(Range<f64>, Sound)> {
    let shared = |seconds: f64| {
        history.grid().zip(grid).map_or(seconds, |(own, grid)| grid.seconds_at(own.beats_at(seconds)))
    };
    let is_sure = |span: &&ChordSpan| span.confidence >= LEAST_CONFIDENCE;
    let chords = history.chords().iter().filter(is_sure);
    let mut lane: Vec<_> =
        chords.map(|span| (span.start_seconds..span.end_seconds, Sound::Chord(span.chord))).collect();
    for (seconds, key) in history.lone_notes() {
        let end = history
            .chords_in(seconds.clone())
            .iter()
            .find(is_sure)
            .map_or(seconds.end, |chord| chord.start_seconds);
        lane.extend((seconds.start < end).then_some((seconds.start..end, Sound::Note(key))));
    }
    lane.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
    lane.into_iter().map(|(seconds, sound)| (shared(seconds.start)..shared(seconds.end), sound)).collect()
}

/// A track that has pitch.
pub(super) struct Part {
    pub track: usize,
    /// Of the same length in every part.
    pub steps: Vec<Option<Sound>>,
    first_seconds: f64,
}

impl Part {
    /// From the first sound in these steps to the last.
    pub fn seconds(&self, steps: Range<usize>) -> Range<f64> {
        let sounds = |step: &usize| self.steps[*step].is_some();
        let (first, last) = (
            steps.clone().find(sounds).unwrap_or(steps.start),
            steps.clone().rfind(sounds).unwrap_or(steps.start),
        );
        self.first_seconds + first as f64 * STEP_SECONDS
            ..self.first_seconds + (last + 1) as f64 * STEP_SECONDS
    }

    pub fn shift(&mut self, steps: Range<usize>, semitones: i32) {
        self.steps[steps].iter_mut().flatten().for_each(|sound| *sound = sound.shifted(semitones));
    }
}

pub(super) fn parts(tracks: &[Track], reference: Option<usize>) -> Vec<Part> {
    let sure_tracks =
        tracks.iter().filter(|track| !track.lane.is_empty() && !is_doubtful(track.history)).count();
    let trusted = |(index, track): (usize, &Track)| {
        let has_chords = sure_tracks < 2 || Some(index) == reference || !is_doubtful(track.history);
        let lane = track.lane.iter().filter(|(_, sound)| has_chords || matches!(sound, Sound::Note(_)));
        let lane: Vec<_> = lane.cloned().collect();
        is_pitched(track.history, &lane).then_some((index, lane))
    };
    let lanes: Vec<_> = tracks.iter().enumerate().filter_map(trusted).collect();
    let times = || lanes.iter().flat_map(|(_, lane)| lane).map(|(seconds, _)| seconds);
    let first_seconds =
        (times().map(|it| it.start).fold(f64::INFINITY, f64::min) / STEP_SECONDS).floor() * STEP_SECONDS;
    let step = |seconds: f64| (((seconds - first_seconds) / STEP_SECONDS).round() as usize).min(MOST_STEPS);
    let count = times().map(|it| step(it.end)).max().unwrap_or(0);
    let part = |(track, lane): (usize, Vec<(Range<f64>, Sound)>)| {
        let mut steps = vec![None; count];
        for (seconds, sound) in lane {
            steps[step(seconds.start).min(step(seconds.end))..step(seconds.end)].fill(Some(sound));
        }
        Part { track, steps, first_seconds }
    };
    lanes.into_iter().map(part).collect()
}

fn is_doubtful(history: &History) -> bool {
    let surplus = |span: &ChordSpan| {
        (span.end_seconds - span.start_seconds) * (f64::from(span.confidence) - LEAST_MEAN_CONFIDENCE)
    };
    history.chords().iter().map(surplus).sum::<f64>() < 0.0
}

fn is_pitched(history: &History, lane: &[(Range<f64>, Sound)]) -> bool {
    let columns = history.chromagram(f64::NEG_INFINITY..f64::INFINITY);
    let sounding: f64 = columns.iter().map(|column| column.end_seconds - column.start_seconds).sum();
    let pitched: f64 = lane.iter().map(|(seconds, _)| seconds.end - seconds.start).sum();
    let is_music = history.piece_key().is_some() || !history.chords().is_empty() || history.note().is_some();
    is_music && pitched > LEAST_PITCHED_SHARE * sounding
}
