//! A history laid out in bars, with each chord moved to the nearest eighth note.

use std::ops::Range;

use crate::history::{Bar, ChordSpan, Grid, History, Meter, Section};
use crate::theory::{Chord, Key};

/// The finest place at which a chord may begin, in quarter notes.
const STEP_BEATS: f64 = 0.5;
/// A shorter silence between chords is a breath, and not worth a "no chord".
const SHORTEST_REST_BEATS: f64 = 1.5;
/// A tempo that is over sooner is a step of a ramp or of rubato: it is played, but gets no metronome mark.
const SHORTEST_MARKED_TEMPO_BEATS: f64 = 2.0;

pub(crate) struct Sheet {
    pub measures: Vec<Measure>,
    /// The bars are not the song's own, but estimated from the chords.
    pub estimated: bool,
    pub sections: Vec<Section>,
}

pub(crate) struct Measure {
    pub number: i32,
    pub meter: Meter,
    pub start_seconds: f64,
    pub end_seconds: f64,
    /// In quarter notes. Less than the meter's where a change of meter cuts the bar short.
    pub length_beats: f64,
    /// Never empty, and the first begins with the bar.
    pub slots: Vec<Slot>,
    /// The tempos that begin in it. The first bar has the one in force, too.
    pub tempos: Vec<TempoChange>,
}

pub(crate) struct TempoChange {
    /// Quarter notes from the bar line.
    pub start_beats: f64,
    /// Quarter notes a minute.
    pub bpm: f64,
    /// The metronome mark that stands there, if it is worth one.
    pub mark: Option<f64>,
}

/// A chord, or the lack of one, within a bar.
pub(crate) struct Slot {
    /// Quarter notes from the bar line.
    pub start_beats: f64,
    pub start_seconds: f64,
    pub chord: Option<ChordSpan>,
    /// It is held over from the bar before.
    pub held: bool,
    /// The key, where it first differs from the one before.
    pub new_key: Option<Key>,
}

impl Sheet {
    /// The bars from the first chord to the last.
    pub(crate) fn of(history: &History) -> Self {
        Self::laid_out(history, false)
    }

    /// The same, but where the beats were heard it begins with the recording, so that the two can be played together.
    pub(crate) fn in_time_with(history: &History) -> Self {
        Self::laid_out(history, history.counting().is_some() && history.start_seconds() == 0.0)
    }

    fn laid_out(history: &History, from_zero: bool) -> Self {
        let (estimated, sections) = (history.grid().is_none(), history.sections());
        let grid = history.grid_or_estimate();
        let (Some(first), Some(last)) = (history.chords().first(), history.chords().last()) else {
            return Self { measures: Vec::new(), estimated, sections };
        };
        let beats = grid.beats_at(first.start_seconds)..grid.beats_at(last.end_seconds);

        let step = if estimated { 1.0 } else { STEP_BEATS };
        // A tempo that was heard drifts all the time, and only the usual one is worth a mark.
        let usual_bpm = history.counting().and(history.tempo()).map(|(bpm, meter)| bpm * meter.pulse_beats());
        let mut layout = Layout {
            history,
            grid: &grid,
            step,
            chord: None,
            key: None,
            marked_bpm: None,
            usual_bpm,
            from_zero,
        };
        // A last chord that only just reaches into a bar does not earn it.
        let end = (beats.end - step / 2.0).max(beats.start.midpoint(beats.end));
        let bars = grid.bars(if from_zero { 0.0 } else { beats.start }..end);
        let mut measures: Vec<_> = bars.filter_map(|bar| layout.measure(bar)).collect();
        if estimated {
            measures.iter_mut().zip(1..).for_each(|(measure, number)| measure.number = number);
        }
        Self { measures, estimated, sections }
    }

    /// The measures in order, by section. A pickup or a last note outside them all is a part with no section.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Option<&Section>, Range<usize>)> + Clone {
        let section_of = |measure: &Measure| {
            let middle = measure.start_seconds.midpoint(measure.end_seconds);
            let after = self.sections.partition_point(|section| section.seconds.start <= middle);
            // What rings on after the last section belongs to it.
            after.checked_sub(1).map(|index| &self.sections[index])
        };
        let runs = self.measures.chunk_by(move |a, b| section_of(a) == section_of(b));
        runs.scan(0, move |start, run| {
            *start += run.len();
            Some((section_of(&run[0]), *start - run.len()..*start))
        })
    }

    /// Every chord once, the one that is named most first.
    pub(crate) fn vocabulary(&self) -> Vec<Chord> {
        let mut counts: Vec<(Chord, usize)> = Vec::new();
        for span in self.measures.iter().flat_map(|measure| &measure.slots).filter_map(|slot| slot.chord) {
            match counts.iter_mut().find(|(known, _)| *known == span.chord) {
                Some((_, count)) => *count += 1,
                None => counts.push((span.chord, 1)),
            }
        }
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        counts.into_iter().map(|(chord, _)| chord).collect()
    }

    /// The metronome marks in counted beats a minute, in order.
    pub(crate) fn marked_bpms(&self) -> impl Iterator<Item = f64> {
        self.measures.iter().flat_map(|measure| {
            measure
                .tempos
                .iter()
                .filter_map(|tempo| Some((tempo.mark? / measure.meter.pulse_beats()).round()))
        })
    }
}

/// The walk through the bars, with the chord, key and metronome mark last written.
struct Layout<'a> {
    history: &'a History,
    grid: &'a Grid,
    step: f64,
    chord: Option<ChordSpan>,
    key: Option<Key>,
    marked_bpm: Option<f64>,
    /// The only metronome mark, if there is to be but one.
    usual_bpm: Option<f64>,
    /// Bars before the first chord are kept, and the first is cut to begin at beat 0.
    from_zero: bool,
}

impl Layout<'_> {
    /// Nothing for a bar before the first chord.
    fn measure(&mut self, bar: Bar) -> Option<Measure> {
        let end_beats = self.grid.bar_end_beats(bar);
        let bar_beats = if self.from_zero { bar.start_beats.max(0.0) } else { bar.start_beats };
        let length_beats = end_beats - bar_beats;
        let step = self.step.min(bar.meter.note_beats());
        let mut slots = Vec::new();
        for cell in 0..((length_beats / step).round() as usize).max(1) {
            let start_beats = cell as f64 * step;
            let chord = self.chord_near(bar_beats + start_beats + step.min(length_beats) / 2.0);
            let label = |span: Option<ChordSpan>| span.map(|span| (span.chord, span.numeral, span.key));
            let held = label(chord) == label(self.chord);
            if cell == 0 || !held {
                let new_key = chord.and_then(|span| span.key).filter(|&key| Some(key) != self.key);
                let start_seconds =
                    self.grid.seconds_at(bar_beats + start_beats).max(self.history.start_seconds());
                slots.push(Slot { start_beats, start_seconds, chord, held, new_key });
                (self.chord, self.key) = (chord, new_key.or(self.key));
            }
        }
        if !self.from_zero && self.marked_bpm.is_none() && slots.iter().all(|slot| slot.chord.is_none()) {
            return None;
        }
        let tempos = self.tempos(bar_beats, length_beats);
        let (start_seconds, end_seconds) = (slots[0].start_seconds, self.grid.seconds_at(end_beats));
        let (number, meter) = (bar.number, bar.meter);
        Some(Measure { number, meter, start_seconds, end_seconds, length_beats, slots, tempos })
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
            let bpm = self.usual_bpm.unwrap_or(tempo.bpm).round();
            let mark = Some(bpm).filter(|&bpm| self.marked_bpm.is_none_or(|marked| lasts && marked != bpm));
            self.marked_bpm = mark.or(self.marked_bpm);
            let start_beats = if index == 0 { 0.0 } else { (tempo.beats - bar_beats).max(0.0) };
            TempoChange { start_beats, bpm: tempo.bpm, mark }
        };
        (first..before(bar_beats + length_beats).max(1)).map(change).collect()
    }

    /// The chord at a place, or the one before if the next follows soon or there is none.
    fn chord_near(&self, beats: f64) -> Option<ChordSpan> {
        let seconds = self.grid.seconds_at(beats);
        self.history.chord_at(seconds).copied().or_else(|| {
            let ended = self.grid.beats_at(self.chord?.end_seconds);
            let next = self.history.chords_in(seconds..f64::INFINITY).first();
            let is_a_breath =
                |next: &ChordSpan| self.grid.beats_at(next.start_seconds) - ended < SHORTEST_REST_BEATS;
            self.chord.filter(|_| next.is_none_or(is_a_breath))
        })
    }
}

impl Measure {
    /// When `slot` comes, as a player counts it, unless the chords share the bar equally: `4`, or `2&`.
    pub(crate) fn cue(&self, slot: &Slot) -> Option<String> {
        let (share, pulse) = (self.length_beats / self.slots.len() as f64, self.meter.pulse_beats());
        let is_even = self
            .slots
            .iter()
            .zip(0..)
            .all(|(slot, n)| (slot.start_beats - share * f64::from(n)).abs() < 1e-6);
        let beat = slot.start_beats / pulse;
        let is_off_beat = beat.fract() > 1e-6;
        (beat > 0.0 && (is_off_beat || !is_even))
            .then(|| format!("{}{}", beat as u32 + 1, if is_off_beat { "&" } else { "" }))
    }
}
