//! Block chords as a MIDI file that begins at the song's first bar and keeps its tempo map.

use std::borrow::Cow;

use midly::num::{u4, u7, u15, u24, u28};
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use super::Report;
use crate::formats::Cause;
use crate::history::{Grid, Meter};
use crate::theory::{Chord, Mode, PitchClass};

const TICKS_A_QUARTER: u16 = 960;
const VELOCITY: u8 = 80;
/// The bass lies in the octave from C2, and the rest in the octave from G3, so that voices move little.
const LOWEST_BASS: u8 = 36;
const LOWEST_UPPER: u8 = 55;

/// An event and its place in quarter notes.
type Placed<'a> = (f64, TrackEventKind<'a>);

pub(super) fn render(report: &Report) -> Result<Vec<u8>, Cause> {
    render_from(report, 0.0)
}

/// The same, with the beat nearest to `from_seconds` as the file's first.
pub(super) fn render_from(report: &Report, from_seconds: f64) -> Result<Vec<u8>, Cause> {
    let history = &*report.history;
    let mut grid = history.grid_or_estimate();
    if from_seconds > 0.0 {
        grid = Cow::Owned(grid.counted_from((2.0 * grid.beats_at(from_seconds)).round() / 2.0));
    }
    let end_beats = grid.beats_at(history.end_seconds());
    let meta = |beats: f64, message| (beats, TrackEventKind::Meta(message));

    let runs = history.chords().chunk_by(|a, b| a.chord == b.chord && a.end_seconds == b.start_seconds);
    let blocks: Vec<_> = runs
        .map(|run| {
            let beats = [run[0].start_seconds, run[run.len() - 1].end_seconds].map(|at| grid.beats_at(at));
            (beats, run[0].chord, run[0].chord.to_string())
        })
        .filter(|([start, end], ..)| tick(*start) < tick(*end))
        .collect();

    let mut conductor = vec![meta(0.0, MetaMessage::TrackName(report.title.as_bytes()))];
    // The first tempo and key also hold before their place.
    let from_the_start = |index: usize, beats: f64| if index == 0 { 0.0 } else { beats };
    conductor.extend(grid.tempos().iter().enumerate().map(|(index, tempo)| {
        let microseconds = ((60e6 / tempo.bpm).round() as u32).clamp(1, u24::max_value().as_int());
        meta(from_the_start(index, tempo.beats), MetaMessage::Tempo(u24::new(microseconds)))
    }));
    conductor.extend(time_signatures(&grid).into_iter().map(|(beats, meter)| {
        meta(beats, MetaMessage::TimeSignature(meter.numerator, meter.denominator.ilog2() as u8, 24, 8))
    }));
    conductor.extend(history.keys().iter().enumerate().map(|(index, span)| {
        let signature = MetaMessage::KeySignature(span.key.signature() as i8, span.key.mode() == Mode::Minor);
        meta(from_the_start(index, grid.beats_at(span.start_seconds)), signature)
    }));
    conductor.extend(
        blocks.iter().map(|([start, _], _, name)| meta(*start, MetaMessage::Marker(name.as_bytes()))),
    );
    conductor.retain(|(beats, _)| *beats <= end_beats.max(0.0));

    let mut notes = vec![meta(0.0, MetaMessage::TrackName(b"Chords"))];
    let on_channel = |beats: f64, message| (beats, TrackEventKind::Midi { channel: u4::new(0), message });
    for &([start, end], chord, _) in &blocks {
        notes.extend(
            voicing(chord).map(|key| on_channel(start, MidiMessage::NoteOn { key, vel: VELOCITY.into() })),
        );
        notes.extend(voicing(chord).map(|key| on_channel(end, MidiMessage::NoteOff { key, vel: 64.into() })));
    }

    let header = Header::new(Format::Parallel, Timing::Metrical(u15::new(TICKS_A_QUARTER)));
    let mut bytes = Vec::new();
    Smf { header, tracks: vec![track(conductor, end_beats)?, track(notes, end_beats)?] }
        .write_std(&mut bytes)?;
    Ok(bytes)
}

/// A file begins on a bar line. Where the grid does not, what is left of that bar is a short one.
fn time_signatures(grid: &Grid) -> Vec<(f64, Meter)> {
    let first = grid.bar_at(0.0);
    let later =
        grid.meters().iter().filter(|bar| bar.start_beats > 0.0).map(|bar| (bar.start_beats, bar.meter));
    let mut signatures: Vec<_> = [(0.0, first.meter)].into_iter().chain(later).collect();
    let left_beats = grid.bar_end_beats(first);
    let short = [4, 8, 16].into_iter().find_map(|denominator: u8| {
        let notes = left_beats * f64::from(denominator) / 4.0;
        (notes.fract() == 0.0).then_some(Meter { numerator: notes as u8, denominator })
    });
    if let Some(short) = short.filter(|_| first.start_beats < 0.0) {
        signatures[0].1 = short;
        if signatures.get(1).is_none_or(|&(beats, _)| beats > left_beats) {
            signatures.insert(1, (left_beats, first.meter));
        }
    }
    signatures
}

fn voicing(chord: Chord) -> impl Iterator<Item = u7> {
    let class = |key: &u8| PitchClass::new((*key).into());
    let bass = (LOWEST_BASS..LOWEST_BASS + 12).filter(move |key| class(key) == chord.bass().pitch_class());
    let upper = (LOWEST_UPPER..LOWEST_UPPER + 12).filter(move |key| chord.tones().contains(class(key)));
    bass.chain(upper).map(u7::new)
}

/// A count-in lies before the file's start, and is moved up to it.
fn tick(beats: f64) -> u32 {
    (beats * f64::from(TICKS_A_QUARTER)).round() as u32
}

fn track(mut events: Vec<Placed>, end_beats: f64) -> Result<Vec<TrackEvent>, Cause> {
    events.sort_by_key(|(beats, _)| tick(*beats));
    let end_beats = events.last().map_or(end_beats, |last| last.0.max(end_beats));
    events.push((end_beats, TrackEventKind::Meta(MetaMessage::EndOfTrack)));
    let mut last = 0;
    let event = |(beats, kind)| {
        let delta = u28::try_from(tick(beats) - std::mem::replace(&mut last, tick(beats)));
        Some(TrackEvent { delta: delta?, kind })
    };
    let events: Option<_> = events.into_iter().map(event).collect();
    events.ok_or_else(|| Cause::OverLimit("a rest is longer than a MIDI file can hold".to_owned()))
}
