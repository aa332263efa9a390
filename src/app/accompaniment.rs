//! What is played along with a file: a click on each beat, and the chart's chords on the piano.

use std::f32::consts::TAU;

use super::sound::Frame;
use crate::editor::Practice;
use crate::history::History;
use crate::progression::voiced_near;
use crate::synth::Synth;
use crate::theory::NoteSet;

const CLICK_SECONDS: f32 = 0.03;
const CLICK_GAIN: f32 = 0.45;
/// On the first beat of a bar, and on the others.
const CLICK_HZ: [f32; 2] = [1760.0, 1175.0];
const CHORD_VELOCITY: f32 = 0.6;
/// The recording is turned down this much to make room.
const ROOM: f32 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cue {
    Click {
        starts_a_bar: bool,
    },
    /// Held until that time in the file.
    Chord(NoteSet, f64),
}

/// Each cue with its time in the file, in order.
pub(super) fn cues(history: &History, practice: &Practice) -> Vec<(f64, Cue)> {
    let counts = if practice.click { history.counts() } else { Vec::new() };
    let mut cues: Vec<_> =
        counts.iter().map(|count| (count.seconds, Cue::Click { starts_a_bar: count.beat == 1 })).collect();
    let mut notes = NoteSet::EMPTY;
    for span in history.chords().iter().filter(|_| practice.chords) {
        notes = voiced_near(span.chord.transposed(practice.semitones.into(), None), notes);
        cues.push((span.start_seconds, Cue::Chord(notes, span.end_seconds)));
    }
    cues.sort_by(|a, b| a.0.total_cmp(&b.0));
    cues
}

pub(super) struct Accompanist {
    sample_rate_hz: f32,
    synth: Synth,
    /// The click's frequency, and the frames since it began.
    click: (f32, f32),
    /// The time in the file of the last frame, and the cue that comes next.
    seconds: f64,
    next: usize,
}

impl Accompanist {
    pub fn new(sample_rate_hz: u32) -> Self {
        let sample_rate_hz = sample_rate_hz as f32;
        Self {
            sample_rate_hz,
            synth: Synth::new(sample_rate_hz),
            click: (0.0, f32::MAX),
            seconds: f64::INFINITY,
            next: 0,
        }
    }

    /// Adds to `frames`, each of which is at the time in the file that `seconds` gives.
    pub fn play(
        &mut self,
        cues: &[(f64, Cue)],
        practice: &Practice,
        frames: &mut [Frame],
        seconds: impl Fn(usize) -> f64,
    ) {
        let last_seconds = practice.looped.as_ref().map_or(f64::INFINITY, |looped| looped.end);
        for (index, frame) in frames.iter_mut().enumerate().filter(|_| !cues.is_empty()) {
            let now = seconds(index);
            let mut strike = |notes: NoteSet, until: f64| {
                notes.iter().for_each(|key| {
                    self.synth.strike(key, CHORD_VELOCITY, (until.min(last_seconds) - now) / practice.speed)
                });
            };
            // At the start and at each turn of a loop, a chord that is under way is struck again.
            if now < std::mem::replace(&mut self.seconds, now) {
                self.next = cues.partition_point(|cue| cue.0 < now - 1e-3);
                match cues[..self.next].iter().rfind(|cue| matches!(cue.1, Cue::Chord(..))) {
                    Some(&(_, Cue::Chord(notes, until))) if until > now + 0.05 => strike(notes, until),
                    _ => {}
                }
            }
            while let Some(&(_, cue)) =
                cues.get(self.next).filter(|cue| cue.0 <= now && cue.0 < last_seconds - 2e-3)
            {
                self.next += 1;
                match cue {
                    Cue::Click { starts_a_bar } => self.click = (CLICK_HZ[usize::from(!starts_a_bar)], 0.0),
                    Cue::Chord(notes, until) => strike(notes, until),
                }
            }
            let mut added = [0.0];
            self.synth.render(&mut added);
            let age_seconds = self.click.1 / self.sample_rate_hz;
            if age_seconds < CLICK_SECONDS {
                added[0] += CLICK_GAIN
                    * (1.0 - age_seconds / CLICK_SECONDS).powi(2)
                    * (TAU * self.click.0 * age_seconds).sin();
                self.click.1 += 1.0;
            }
            *frame = frame.map(|sample| ROOM * sample + added[0]);
        }
    }
}
