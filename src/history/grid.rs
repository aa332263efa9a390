//! Bars and beats against seconds, through changes of tempo and meter.
//!
//! A beat is a quarter note, counted from 0, as in MIDI files and plugin hosts. Bars count from 1.

use std::fmt;
use std::ops::Range;

/// Places closer than this are the same place: far below a MIDI tick, far above rounding error.
const SAME_BEATS: f64 = 1e-6;

/// A time signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meter {
    /// How many notes fill a bar.
    pub numerator: u8,
    /// Which notes: 4 for quarter notes, 8 for eighths.
    pub denominator: u8,
}

impl Meter {
    /// The length of a bar in quarter notes.
    pub fn bar_beats(self) -> f64 {
        f64::from(self.numerator) * self.note_beats()
    }

    /// The length in quarter notes of the note that the signature counts.
    pub fn note_beats(self) -> f64 {
        4.0 / f64::from(self.denominator)
    }

    /// Whether its notes are counted in threes, as in 6/8.
    pub(crate) fn is_compound(self) -> bool {
        self.denominator >= 8 && self.numerator > 3 && self.numerator.is_multiple_of(3)
    }

    /// The length in quarter notes of the beat that a musician counts: dotted in compound time.
    pub(crate) fn pulse_beats(self) -> f64 {
        self.note_beats() * if self.is_compound() { 3.0 } else { 1.0 }
    }

    /// How many of those fill a bar.
    pub(crate) fn pulses(self) -> usize {
        usize::from(self.numerator) / if self.is_compound() { 3 } else { 1 }
    }

    pub(crate) fn is_valid(self) -> bool {
        self.numerator > 0 && self.denominator > 0
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self { numerator: 4, denominator: 4 }
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.numerator, self.denominator)
    }
}

/// A tempo and where it begins.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tempo {
    /// Where it begins, in quarter notes.
    pub beats: f64,
    /// Where it begins, in seconds.
    pub seconds: f64,
    /// Quarter notes a minute.
    pub bpm: f64,
}

impl Tempo {
    pub(super) fn seconds_at(&self, beats: f64) -> f64 {
        self.seconds + (beats - self.beats) * 60.0 / self.bpm
    }
}

/// One bar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bar {
    /// Its number; a count-in lies below 1.
    pub number: i32,
    /// Where it begins, in quarter notes.
    pub start_beats: f64,
    /// Its time signature.
    pub meter: Meter,
}

impl Bar {
    /// The place of `beats` in this bar as a musician counts it: from 1, in the notes of the meter.
    pub fn count(&self, beats: f64) -> f64 {
        1.0 + (beats - self.start_beats).max(0.0) / self.meter.note_beats()
    }

    fn after(self, bars: f64) -> Self {
        let start_beats = self.start_beats + bars * self.meter.bar_beats();
        Self { number: self.number.saturating_add(bars as i32), start_beats, ..self }
    }
}

/// The tempos and meters of a piece. The first of each also holds before it, and the last for ever.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    /// In order, and never empty.
    pub(super) tempos: Vec<Tempo>,
    /// The bars at which the meter or the numbering changes: in order, and never empty.
    pub(super) meters: Vec<Bar>,
}

impl Default for Grid {
    fn default() -> Self {
        Self::new()
    }
}

impl Grid {
    /// Four-four at 120, as a MIDI file begins.
    pub fn new() -> Self {
        Self {
            tempos: vec![Tempo { beats: 0.0, seconds: 0.0, bpm: 120.0 }],
            meters: vec![Bar { number: 1, start_beats: 0.0, meter: Meter::default() }],
        }
    }

    /// Sets the tempo from `beats` to the next change. A tempo that is not positive is ignored.
    pub fn set_tempo(&mut self, beats: f64, bpm: f64) {
        self.replace_tempos(beats..beats, bpm);
    }

    /// Sets a tempo at the start of `beats` in place of every change up to its end.
    pub(super) fn replace_tempos(&mut self, beats: Range<f64>, bpm: f64) {
        if !(beats.start.is_finite() && bpm.is_finite() && bpm > 0.0) {
            return;
        }
        let new = Tempo { beats: beats.start, seconds: self.seconds_at(beats.start), bpm };
        let first = self.tempos.partition_point(|tempo| tempo.beats < beats.start - SAME_BEATS);
        let mut end = self.tempos.partition_point(|tempo| tempo.beats <= beats.end + SAME_BEATS).max(first);
        end += usize::from(self.tempos.get(end).is_some_and(|next| next.bpm == bpm));
        let is_a_change = first == 0 || self.tempos[first - 1].bpm != bpm;
        self.tempos.splice(first..end, is_a_change.then_some(new));
        for index in first.max(1)..self.tempos.len() {
            self.tempos[index].seconds = self.tempos[index - 1].seconds_at(self.tempos[index].beats);
        }
    }

    /// Begins a bar of `meter` at `beats`, cutting short any bar under way. A meter with a zero in
    /// it is ignored.
    pub fn set_meter(&mut self, beats: f64, meter: Meter) {
        self.replace_meters(beats..beats, meter, None);
    }

    /// Begins a bar at the start of `beats` in place of every change up to its end.
    pub(super) fn replace_meters(&mut self, beats: Range<f64>, meter: Meter, number: Option<i32>) {
        if !(beats.start.is_finite() && meter.is_valid()) {
            return;
        }
        let first = self.meters.partition_point(|bar| bar.start_beats < beats.start - SAME_BEATS);
        let end = self.meters.partition_point(|bar| bar.start_beats <= beats.end + SAME_BEATS).max(first);
        let before = first.checked_sub(1).map(|index| self.meters[index]);
        let counted = next_bar(before.unwrap_or(self.meters[0]), beats.start);
        let new = Bar { number: number.unwrap_or(counted.number), start_beats: beats.start, meter };
        let follows = (new.number, meter) == (counted.number, counted.meter)
            && (counted.start_beats - beats.start).abs() < SAME_BEATS;
        self.meters.splice(first..end, (before.is_none() || !follows).then_some(new));
        for index in (first + usize::from(before.is_none() || !follows))..self.meters.len() {
            self.meters[index].number =
                next_bar(self.meters[index - 1], self.meters[index].start_beats).number;
        }
    }

    /// The same times, with `beats` as beat 0 and nothing before it.
    #[cfg(feature = "formats")]
    pub(crate) fn counted_from(&self, beats: f64) -> Self {
        let first = Tempo { beats, seconds: self.seconds_at(beats), ..self.tempo_at(beats) };
        let tempos =
            [first].into_iter().chain(self.tempos.iter().copied().filter(|tempo| tempo.beats > beats));
        let meters = [self.bar_at(beats)]
            .into_iter()
            .chain(self.meters.iter().copied().filter(|bar| bar.start_beats > beats));
        Self {
            tempos: tempos.map(|tempo| Tempo { beats: tempo.beats - beats, ..tempo }).collect(),
            meters: meters.map(|bar| Bar { start_beats: bar.start_beats - beats, ..bar }).collect(),
        }
    }

    /// Each tempo, in order. There is at least one.
    pub fn tempos(&self) -> &[Tempo] {
        &self.tempos
    }

    /// The first bar and each at which the meter changes, in order.
    pub fn meters(&self) -> &[Bar] {
        &self.meters
    }

    /// The tempo in force at `beats`.
    pub fn tempo_at(&self, beats: f64) -> Tempo {
        self.tempos[self.tempos.partition_point(|tempo| tempo.beats <= beats).saturating_sub(1)]
    }

    /// The time of a place.
    pub fn seconds_at(&self, beats: f64) -> f64 {
        self.tempo_at(beats).seconds_at(beats)
    }

    /// The place of a time.
    pub fn beats_at(&self, seconds: f64) -> f64 {
        let tempo =
            self.tempos[self.tempos.partition_point(|tempo| tempo.seconds <= seconds).saturating_sub(1)];
        tempo.beats + (seconds - tempo.seconds) * tempo.bpm / 60.0
    }

    /// The bar that holds `beats`.
    pub fn bar_at(&self, beats: f64) -> Bar {
        let beats = beats + SAME_BEATS;
        let from = self.meters[self.meters.partition_point(|bar| bar.start_beats <= beats).saturating_sub(1)];
        from.after(((beats - from.start_beats) / from.meter.bar_beats()).floor())
    }

    /// Where `bar` ends, in quarter notes: early if the meter changes within it.
    pub fn bar_end_beats(&self, bar: Bar) -> f64 {
        let next = self.meters.partition_point(|next| next.start_beats <= bar.start_beats + SAME_BEATS);
        let full = bar.start_beats + bar.meter.bar_beats();
        self.meters.get(next).map_or(full, |next| full.min(next.start_beats))
    }

    /// The bars that overlap a range of quarter notes.
    pub fn bars(&self, beats: Range<f64>) -> impl Iterator<Item = Bar> {
        let next = |bar: &Bar| {
            Some(self.bar_at(self.bar_end_beats(*bar))).filter(|b| b.start_beats > bar.start_beats)
        };
        std::iter::successors(Some(self.bar_at(beats.start)), next)
            .take_while(move |bar| bar.start_beats < beats.end - SAME_BEATS)
    }
}

/// The first bar, counting on from `from`, that begins at or after `beats`.
fn next_bar(from: Bar, beats: f64) -> Bar {
    from.after(((beats - SAME_BEATS - from.start_beats) / from.meter.bar_beats()).ceil())
}

#[cfg(test)]
mod tests {
    use super::*;

    const WALTZ: Meter = Meter { numerator: 3, denominator: 4 };

    #[test]
    fn seconds_and_beats_convert_through_tempos_set_in_any_order() {
        let mut grid = Grid::new();
        grid.set_tempo(8.0, 240.0);
        grid.set_tempo(4.0, 60.0);
        assert_eq!([2.0, 6.0, 12.0].map(|beats| grid.seconds_at(beats)), [1.0, 4.0, 7.0]);
        assert_eq!([-1.0, 4.0, 7.0].map(|seconds| grid.beats_at(seconds)), [-2.0, 6.0, 12.0]);
    }

    #[test]
    fn a_meter_change_within_a_bar_begins_a_new_one() {
        let mut grid = Grid::new();
        grid.set_meter(5.0, WALTZ);
        let bars: Vec<_> = grid.bars(0.0..11.0).map(|bar| (bar.number, bar.start_beats)).collect();
        assert_eq!(bars, [(1, 0.0), (2, 4.0), (3, 5.0), (4, 8.0)]);
    }

    #[test]
    fn six_eight_is_counted_in_eighths() {
        let mut grid = Grid::new();
        grid.set_meter(0.0, Meter { numerator: 6, denominator: 8 });
        let bar = grid.bar_at(4.5);
        assert_eq!((bar.number, bar.count(4.5)), (2, 4.0));
    }

    #[test]
    fn repeated_and_senseless_changes_leave_no_mark() {
        let mut grid = Grid::new();
        grid.set_tempo(4.0, 120.0);
        grid.set_tempo(4.0, 0.0);
        grid.set_meter(8.0, Meter::default());
        grid.set_meter(8.0, Meter { numerator: 0, denominator: 4 });
        assert_eq!(grid, Grid::new());
    }
}
