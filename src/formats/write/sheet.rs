//! A history laid out in bars, with each chord moved to the nearest eighth note: what the chart and the
//! lead sheet both draw.

use crate::history::{Bar, ChordSpan, Grid, History, Meter};
use crate::theory::Key;

/// The finest place at which a chord may begin, in quarter notes.
const STEP_BEATS: f64 = 0.5;
/// A shorter silence between chords is a breath, and not worth a "no chord".
const SHORTEST_REST_BEATS: f64 = 1.5;
/// A tempo that is over sooner is a step of a ramp or of rubato: it is played, but gets no metronome mark.
const SHORTEST_MARKED_TEMPO_BEATS: f64 = 2.0;

pub(super) struct Sheet<'a> {
    pub measures: Vec<Measure<'a>>,
    /// The bars are not the song's own, but estimated from the chords.
    pub estimated: bool,
}

pub(super) struct Measure<'a> {
    pub number: i32,
    pub meter: Meter,
    pub start_seconds: f64,
    /// In quarter notes. Less than the meter's where a change of meter cuts the bar short.
    pub length_beats: f64,
    /// Never empty, and the first begins with the bar.
    pub slots: Vec<Slot<'a>>,
    /// The tempos that begin in it. The first bar has the one in force, too.
    pub tempos: Vec<TempoChange>,
}

pub(super) struct TempoChange {
    /// Quarter notes from the bar line.
    pub start_beats: f64,
    /// Quarter notes a minute.
    pub bpm: f64,
    /// It is worth a metronome mark.
    pub marked: bool,
}

/// A chord, or the lack of one, within a bar.
pub(super) struct Slot<'a> {
    /// Quarter notes from the bar line.
    pub start_beats: f64,
    pub chord: Option<&'a ChordSpan>,
    /// It is held over from the bar before.
    pub held: bool,
    /// The key, where it first differs from the one before.
    pub new_key: Option<Key>,
}

impl<'a> Sheet<'a> {
    /// The bars from the first chord to the last.
    pub(super) fn of(history: &'a History) -> Self {
        let estimated = history.grid().is_none();
        let grid = history.grid_or_estimate();
        let (Some(first), Some(last)) = (history.chords().first(), history.chords().last()) else {
            return Self { measures: Vec::new(), estimated };
        };
        let beats = grid.beats_at(first.start_seconds)..grid.beats_at(last.end_seconds);

        let step = if estimated { 1.0 } else { STEP_BEATS };
        let mut layout = Layout { history, grid: &grid, step, chord: None, key: None, marked_bpm: None };
        // A last chord that only just reaches into a bar does not earn it.
        let beats = beats.start..(beats.end - step / 2.0).max(beats.start.midpoint(beats.end));
        let mut measures: Vec<_> = grid.bars(beats).filter_map(|bar| layout.measure(bar)).collect();
        if estimated {
            measures.iter_mut().zip(1..).for_each(|(measure, number)| measure.number = number);
        }
        Self { measures, estimated }
    }

    /// The metronome marks, in order.
    pub(super) fn marked_bpms(&self) -> impl Iterator<Item = f64> {
        let tempos = self.measures.iter().flat_map(|measure| &measure.tempos);
        tempos.filter(|tempo| tempo.marked).map(|tempo| tempo.bpm.round())
    }
}

/// The walk through the bars, with the chord, key and metronome mark last written.
struct Layout<'a, 'g> {
    history: &'a History,
    grid: &'g Grid,
    step: f64,
    chord: Option<&'a ChordSpan>,
    key: Option<Key>,
    marked_bpm: Option<f64>,
}

impl<'a> Layout<'a, '_> {
    /// Nothing for a bar before the first chord.
    fn measure(&mut self, bar: Bar) -> Option<Measure<'a>> {
        let length_beats = self.grid.bar_end_beats(bar) - bar.start_beats;
        let step = self.step.min(bar.meter.note_beats());
        let mut slots = Vec::new();
        for cell in 0..((length_beats / step).round() as usize).max(1) {
            let start_beats = cell as f64 * step;
            let chord = self.chord_near(bar.start_beats + start_beats + step.min(length_beats) / 2.0);
            let label = |span: Option<&ChordSpan>| span.map(|span| (span.chord, span.numeral, span.key));
            let held = label(chord) == label(self.chord);
            if cell == 0 || !held {
                let new_key = chord.and_then(|span| span.key).filter(|&key| Some(key) != self.key);
                slots.push(Slot { start_beats, chord, held, new_key });
                (self.chord, self.key) = (chord, new_key.or(self.key));
            }
        }
        if self.marked_bpm.is_none() && slots.iter().all(|slot| slot.chord.is_none()) {
            return None;
        }
        let tempos = self.tempos(bar.start_beats, length_beats);
        let start_seconds = self.grid.seconds_at(bar.start_beats).max(self.history.start_seconds());
        Some(Measure { number: bar.number, meter: bar.meter, start_seconds, length_beats, slots, tempos })
    }

    fn tempos(&mut self, bar_beats: f64, length_beats: f64) -> Vec<TempoChange> {
        let all = self.grid.tempos();
        let before = |beats: f64| all.partition_point(|tempo| tempo.beats < beats);
        let in_force = all.partition_point(|tempo| tempo.beats <= bar_beats).saturating_sub(1);
        let first = if self.marked_bpm.is_none() { in_force } else { before(bar_beats).max(1) };
        let change = |index: usize| {
            let tempo = all[index];
            let lasts =
                all.get(index + 1).is_none_or(|next| next.beats - tempo.beats >= SHORTEST_MARKED_TEMPO_BEATS);
            let marked = self.marked_bpm.is_none_or(|bpm| lasts && bpm != tempo.bpm.round());
            if marked {
                self.marked_bpm = Some(tempo.bpm.round());
            }
            let start_beats = if index == 0 { 0.0 } else { (tempo.beats - bar_beats).max(0.0) };
            TempoChange { start_beats, bpm: tempo.bpm, marked }
        };
        (first..before(bar_beats + length_beats).max(1)).map(change).collect()
    }

    /// The chord at a place, or the one before if the next follows soon or there is none.
    fn chord_near(&self, beats: f64) -> Option<&'a ChordSpan> {
        let seconds = self.grid.seconds_at(beats);
        self.history.chord_at(seconds).or_else(|| {
            let ended = self.grid.beats_at(self.chord?.end_seconds);
            let next = self.history.chords_in(seconds..f64::INFINITY).first();
            let is_a_breath =
                |next: &ChordSpan| self.grid.beats_at(next.start_seconds) - ended < SHORTEST_REST_BEATS;
            self.chord.filter(|_| next.is_none_or(is_a_breath))
        })
    }
}

impl Measure<'_> {
    /// The length in quarter notes of the beat that a musician counts: dotted in compound time.
    pub(super) fn pulse_beats(&self) -> f64 {
        let compound =
            self.meter.denominator >= 8 && self.meter.numerator > 3 && self.meter.numerator.is_multiple_of(3);
        self.meter.note_beats() * if compound { 3.0 } else { 1.0 }
    }
}
