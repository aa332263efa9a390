//! What the beats and the form add to hindsight's chords in audio: changes fall on beats, and repeats agree.

use super::labels::HeardChord;
use super::lane::Lane;
use super::sections::Section;
use super::span::{self, Span, Timed};
use super::{Grid, History};

// These were set on songs-dev.
/// A change this near to a beat, in beats and in seconds, is on it. Any other is on the nearest half-beat.
const NEAR_BEATS: f64 = 0.3;
const NEAR_SECONDS: f64 = 0.12;
/// Two places vote together if the bars around them mostly have the same chords.
const CONTEXT_BEATS: usize = 8;
const SAME_CONTEXT: f32 = 0.75;
/// A place's own chord counts this many times as much as a repeat's.
const OWN_VOICE: f32 = 1.3;
/// No vote overturns a triad that is this sure, nor the seventh or bass of a chord that is that sure.
const SURE_TRIAD: f32 = 0.3;
const SURE: f32 = 0.85;

impl History {
    /// Does nothing unless the beats were heard.
    pub(crate) fn settle_on_beats(&mut self) {
        let Some(grid) = self.grid().filter(|_| self.counting().is_some()).cloned() else { return };
        self.edit(|lane| snap(lane, &grid));
        let sections = self.sections();
        self.edit(|lane| vote(lane, &grid, &sections));
    }
}

fn snap(lane: &mut Lane, grid: &Grid) {
    let (first, last) = (lane.beats[0].seconds, lane.beats[lane.beats.len() - 1].seconds);
    let end = lane.extent().map_or(0.0, |extent| extent.end);
    let moved = |seconds: f64| {
        let beats = grid.beats_at(seconds);
        let bar = grid.bar_at(beats);
        let nearest = |step: f64| bar.start_beats + ((beats - bar.start_beats) / step).round() * step;
        let pulse = bar.meter.pulse_beats();
        let is_near = (nearest(pulse) - beats).abs() < NEAR_BEATS * pulse
            && (grid.seconds_at(nearest(pulse)) - seconds).abs() < NEAR_SECONDS;
        let snapped = span::rounded(grid.seconds_at(nearest(if is_near { pulse } else { 0.5 })));
        if (first - NEAR_SECONDS..last + NEAR_SECONDS).contains(&seconds) && seconds < end {
            snapped.clamp(0.0, end)
        } else {
            seconds
        }
    };
    span::warp(&mut lane.heard_chords, moved);
    span::warp(&mut lane.heard_keys, moved);
    let all = 0..lane.heard_chords.len();
    span::coalesce(&mut lane.heard_chords, all, HeardChord::joined);
}

/// Each chord gives way to what the repeats of its section have in its place, if they outweigh it.
fn vote(lane: &mut Lane, grid: &Grid, sections: &[Section]) {
    let heard = lane.heard_chords.clone();
    let at = |beats: f64| span::at(&heard, grid.seconds_at(beats)).map(|span| span.value);
    let root = |beats: f64| at(beats).map(|heard| heard.chord.root().pitch_class());
    let agrees = |a: f64, b: f64| {
        let around = (0..=2 * CONTEXT_BEATS).map(|step| step as f64 - CONTEXT_BEATS as f64);
        around.filter(|step| root(a + step) == root(b + step)).count() as f32
            > SAME_CONTEXT * (2 * CONTEXT_BEATS + 1) as f32
    };
    for section in sections {
        let repeats = sections.iter().filter(|other| other.letter == section.letter && *other != section);
        for own in span::clipped(&heard, section.seconds.clone()).filter(|span| span.value.confidence < SURE)
        {
            let beats = grid.beats_at(own.start())..grid.beats_at(own.end());
            let steps = ((beats.end - beats.start).round() as usize).max(1);
            let mut votes = vec![(own.value, OWN_VOICE * own.value.confidence)];
            for repeat in repeats.clone() {
                for step in 0..steps {
                    let here = beats.start + (beats.end - beats.start) * (step as f64 + 0.5) / steps as f64;
                    let there = here + repeat.beats.start - section.beats.start;
                    let Some(other) = at(there).filter(|_| there < repeat.beats.end && agrees(here, there))
                    else {
                        continue;
                    };
                    match votes
                        .iter_mut()
                        .find(|(known, _)| known.chord.respelled(None) == other.chord.respelled(None))
                    {
                        Some((_, weight)) => *weight += other.confidence / steps as f32,
                        None => votes.push((other, other.confidence / steps as f32)),
                    }
                }
            }
            let total: f32 = votes.iter().map(|vote| vote.1).sum();
            let (winner, weight) =
                votes.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((own.value, 0.0));
            let triad = |heard: HeardChord| (heard.chord.root().pitch_class(), heard.chord.kind().triad());
            let is_open = own.value.confidence < SURE_TRIAD || triad(winner) == triad(own.value);
            if is_open && winner != own.value && weight > total / 2.0 {
                let chosen = HeardChord { confidence: winner.confidence * weight / total, ..winner };
                lane.put_chords(&(own.start()..own.end()), &[Span::new(own.start()..own.end(), chosen)]);
            }
        }
    }
}
