//! The parts of a piece, found from how its bars' chords repeat, and lettered.
//!
//! A section is likely to start where a repeat of something else starts or ends (Serrà and others, 2014). The
//! cheapest division into lengths that songs have is taken, and sections with the same chords share a letter.

use std::ops::Range;

use super::{Bar, Grid, History};
use crate::theory::{ChordType, PitchClass};

/// A bar is compared by the chords at this many places.
const CELLS: usize = 4;
/// Repeats are looked for this many bars either way, which bounds the work on hours of music.
const FARTHEST_BARS: usize = 256;
const LONGEST_BARS: usize = 32;
const PHRASE_BARS: usize = 4;

// These were set on billboard/train, as were the weights in `start_odds` and the costs in `length_cost`.
/// Sections whose bars are this alike get one letter.
const SAME_LETTER: f32 = 0.65;
/// What is taken off that for a section that is much shorter than the other.
const LENGTH_DOUBT: f32 = 0.15;
/// A stretch of such a length that repeats this closely costs no more than so many nats.
const ROUND_BARS: Range<usize> = 5..21;
const ROUND_LIKENESS: f32 = 0.85;
const ROUND_COST: f32 = 1.8;
/// A less usual reading must have this much more likeness.
const DOUBT: f32 = 0.1;
/// The nats for a change in the fullness of the sound, and the most that it gives. Judged by eye on songs-dev.
const FULLNESS: (f32, f32) = (12.0, 2.5);

/// A part of the piece.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Section {
    pub seconds: Range<f64>,
    /// In quarter notes.
    pub beats: Range<f64>,
    /// The same for sections that are alike, from 0.
    pub letter: usize,
    /// What the user calls it, or else its letter.
    pub name: String,
}

/// A chord's root, and whether its third is minor.
type Cell = Option<(PitchClass, bool)>;
type Cells = [Cell; CELLS];

impl History {
    /// The sections from the first chord to the last. There are none without bars.
    pub(crate) fn sections(&self) -> Vec<Section> {
        let (Some(grid), Some(first), Some(last)) =
            (self.grid(), self.chords().first(), self.chords().last())
        else {
            return Vec::new();
        };
        // A chord that only just reaches into a bar does not earn it.
        let (start, end) = (grid.beats_at(first.start_seconds), grid.beats_at(last.end_seconds));
        let bars: Vec<Bar> = grid
            .bars((start + 1.0).min(start.midpoint(end))..(end - 1.0).max(start.midpoint(end) + 0.01))
            .collect();
        let form = Form {
            bars: bars.iter().map(|&bar| self.cells(grid, bar)).collect(),
            fullness: bars.iter().map(|&bar| self.fullness(grid, bar)).collect(),
        };
        let parts = form.parts();
        let section = |(part, letter): (&Range<usize>, usize)| {
            let beats = bars[part.start].start_beats..grid.bar_end_beats(bars[part.end - 1]);
            let seconds = grid.seconds_at(beats.start).max(self.start_seconds())
                ..grid.seconds_at(beats.end).min(self.end_seconds());
            Section { seconds, beats, letter, name: letter_name(letter) }
        };
        let mut sections: Vec<Section> = parts.iter().zip(form.letters(&parts)).map(section).collect();
        for (seconds, name) in &self.lane().section_names {
            let letter = sections.iter().find(|it| it.seconds.contains(seconds)).map(|it| it.letter);
            for section in sections.iter_mut().filter(|it| Some(it.letter) == letter) {
                section.name = if name.is_empty() { letter_name(section.letter) } else { name.clone() };
            }
        }
        sections
    }

    /// Names the section at `seconds` and its repeats. With an empty name they have their letter again.
    pub(crate) fn name_section(&mut self, seconds: Range<f64>, name: &str) {
        let name = name.trim().chars().filter(|sign| !sign.is_control()).take(32).collect();
        self.edit(|lane| {
            lane.section_names.retain(|(at, _)| !seconds.contains(at));
            lane.section_names.push((seconds.start.midpoint(seconds.end), name));
        });
    }

    fn cells(&self, grid: &Grid, bar: Bar) -> Cells {
        let length = grid.bar_end_beats(bar) - bar.start_beats;
        std::array::from_fn(|cell| {
            let seconds = grid.seconds_at(bar.start_beats + length * (cell as f64 + 0.4) / CELLS as f64);
            let chord = self.chord_at(seconds)?.chord;
            Some((
                chord.root().pitch_class(),
                matches!(chord.kind().triad(), ChordType::MINOR | ChordType::DIMINISHED),
            ))
        })
    }

    fn fullness(&self, grid: &Grid, bar: Bar) -> f32 {
        let beats = &self.lane().beats;
        let place = |at: f64| beats.partition_point(|beat| beat.seconds < grid.seconds_at(at - 0.25));
        let within = &beats[place(bar.start_beats)..place(grid.bar_end_beats(bar))];
        within.iter().map(|beat| beat.fullness).sum::<f32>() / within.len().max(1) as f32
    }
}

/// A to Z, then A2 to Z2.
fn letter_name(letter: usize) -> String {
    let round = if letter < 26 { String::new() } else { (letter / 26 + 1).to_string() };
    format!("{}{round}", char::from(b'A' + (letter % 26) as u8))
}

struct Form {
    bars: Vec<Cells>,
    fullness: Vec<f32>,
}

impl Form {
    /// From 0 to 1: how alike the `count` bars from each of two places are.
    fn likeness(&self, a: usize, b: usize, count: usize) -> f32 {
        let cells = |from: usize| self.bars.iter().skip(from).take(count).flatten();
        let points =
            |(a, b): (&Cell, &Cell)| u32::from(a == b) + u32::from(a.map(|it| it.0) == b.map(|it| it.0));
        cells(a).zip(cells(b)).map(points).sum::<u32>() as f32 / (2 * CELLS * count) as f32
    }

    /// The log-odds, over the usual ones, that a section starts at `bar`.
    fn start_odds(&self, bar: usize) -> f32 {
        let (mut starting, mut ending, mut ahead, mut behind) = (0.0, 0.0, 1.0, 1.0);
        let others = bar.saturating_sub(FARTHEST_BARS)..self.bars.len().min(bar + FARTHEST_BARS);
        for other in others.filter(|other| other.abs_diff(bar) >= PHRASE_BARS) {
            let reach = PHRASE_BARS.min(bar).min(other);
            let after = self.likeness(bar, other, PHRASE_BARS).powi(4);
            let before = (self.likeness(bar - reach, other - reach, reach.max(1)) * reach as f32
                / PHRASE_BARS as f32)
                .powi(4);
            (starting, ending) = (starting + (after - before).max(0.0), ending + (before - after).max(0.0));
            (ahead, behind) = (ahead + after, behind + before);
        }
        let (earlier, later) =
            (bar.saturating_sub(PHRASE_BARS)..bar, bar..self.bars.len().min(bar + PHRASE_BARS));
        let mut surplus = [0i32; 25];
        for (bars, sign) in [(earlier, -1), (later, 1)] {
            let slot = |cell: &Cell| cell.map_or(24, |(root, minor)| 2 * root.index() + usize::from(minor));
            self.bars[bars].iter().flatten().for_each(|cell| surplus[slot(cell)] += sign);
        }
        let new_chords =
            surplus.iter().map(|count| count.abs()).sum::<i32>() as f32 / (2 * CELLS * PHRASE_BARS) as f32;
        let (last, first) = (self.bars[bar - 1][CELLS - 1], self.bars[bar][0]);
        let near = &self.bars[bar.saturating_sub(FARTHEST_BARS)..self.bars.len().min(bar + FARTHEST_BARS)];
        let common =
            near.iter().flatten().filter(|&&cell| cell == first).count() as f32 / (CELLS * near.len()) as f32;
        let falls_a_fifth = last.zip(first).is_some_and(|(last, first)| last.0 == first.0 + 7);
        let opening = if bar < PHRASE_BARS { 0.0 } else { self.likeness(bar, 0, PHRASE_BARS).powi(4) };
        2.0 * starting / ahead + 1.4 * ending / behind + 1.4 * opening + 2.5 * new_chords
            - 0.6 * f32::from(last == first)
            + 1.1 * common
            + 0.5 * f32::from(falls_a_fifth)
            + (FULLNESS.0 * self.fullness_step(bar)).min(FULLNESS.1)
            - 1.7
    }

    /// How much more the sound changes into `bar` than it does on the whole.
    fn fullness_step(&self, bar: usize) -> f32 {
        let step = |bar: usize| match self.fullness.get(bar.wrapping_sub(2)..bar + 2) {
            Some(&[a, b, c, d]) => (c + d - a - b).abs() / 2.0,
            _ => 0.0,
        };
        let near = bar.saturating_sub(8)..bar + 9;
        step(bar) - near.clone().map(step).sum::<f32>() / near.len() as f32
    }

    fn parts(&self) -> Vec<Range<usize>> {
        let count = self.bars.len();
        let odds: Vec<f32> =
            (0..count).map(|bar| if bar == 0 { 0.0 } else { self.start_odds(bar) }).collect();
        // The cheapest division of the bars before each, and where its last part starts.
        let mut best = vec![(0.0, 0)];
        for end in 1..=count {
            let cost = |start: usize| {
                // The music may stop anywhere in a section of a usual length.
                let is_cut_short = end == count && end - start < 4 * PHRASE_BARS;
                let length = length_cost(end - start).min(if is_cut_short { 3.0 } else { f32::MAX });
                let length = if self.comes_round(start..end) { length.min(ROUND_COST) } else { length };
                (best[start].0 + length - odds[start], start)
            };
            best.push(
                (end.saturating_sub(LONGEST_BARS)..end)
                    .map(cost)
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .unwrap_or_default(),
            );
        }
        let before = |end: usize| (end > 0).then(|| best[end].1..end);
        let mut parts: Vec<_> = std::iter::successors(before(count), |part| before(part.start)).collect();
        parts.reverse();
        parts
    }

    /// Whether these bars come again at once, or have just been, and no shorter stretch repeats as well.
    fn comes_round(&self, part: Range<usize>) -> bool {
        let length = part.len();
        let repeats = |from: usize| {
            let likeness = self.likeness(from, from + length, length);
            likeness > ROUND_LIKENESS
                && (1..length).all(|lag| self.likeness(from, from + lag, length) < likeness - DOUBT)
        };
        ROUND_BARS.contains(&length)
            && (repeats(part.start) || part.start.checked_sub(length).is_some_and(repeats))
    }

    /// How alike two sections are, though either may have a bar or two before what they share.
    fn kinship(&self, a: &Range<usize>, b: &Range<usize>) -> f32 {
        let (shorter, longer) = (a.len().min(b.len()), a.len().max(b.len()));
        let late = |bars: usize| {
            let likeness = |a: usize, b: usize| self.likeness(a, b, shorter - bars);
            likeness(a.start + bars, b.start).max(likeness(a.start, b.start + bars)) - DOUBT
        };
        let shifted = [1, 2].into_iter().filter(|bars| PHRASE_BARS * bars < shorter).map(late);
        shifted.fold(self.likeness(a.start, b.start, shorter), f32::max)
            - LENGTH_DOUBT * (1.0 - shorter as f32 / longer as f32)
    }

    fn letters(&self, parts: &[Range<usize>]) -> Vec<usize> {
        let mut letters: Vec<usize> = Vec::new();
        for part in parts {
            let earlier = parts.iter().zip(&letters).rev().take(FARTHEST_BARS / PHRASE_BARS);
            let nearest = earlier
                .map(|(other, &letter)| (self.kinship(part, other), letter))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let new = letters.iter().max().map_or(0, |last| last + 1);
            letters.push(
                nearest.filter(|(likeness, _)| *likeness > SAME_LETTER).map_or(new, |(_, letter)| letter),
            );
        }
        letters
    }
}

/// How rare a section of so many bars is, in nats.
fn length_cost(bars: usize) -> f32 {
    match bars {
        8 => 1.3,
        4 | 16 => 2.2,
        12 => 2.8,
        _ => {
            3.3 + 0.4 * (bars % 2) as f32 + 0.15 * bars.saturating_sub(12) as f32 + 0.5 * f32::from(bars < 4)
        }
    }
}
