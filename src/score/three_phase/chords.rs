//! The first phase: cuts each bar into the sections that its chords, struck or broken, explain best.

use std::ops::Range;

use super::Row;
use crate::history::Bar;
use crate::score::{Score, Segment};
use crate::theory::{Chord, ChordType, Key, NoteSet, PitchClass, PitchClassSet};

/// Sections begin on sixteenth notes, as in the thesis's table, unless a bar has more than 32.
const CELL_BEATS: f64 = 0.25;
const MOST_CELLS: f64 = 32.0;
/// What a section must gain to be worth having, in quarter notes of one voice.
const SECTION_COST: f64 = 0.2;
/// A tone that lasts less than this share of the longest may be melodic.
const MELODIC_SHARE: f64 = 0.5;

/// A chord class of the thesis: its name, its semitones above the root, the chord that we write for
/// it, and how probable it is. The thesis says that probability counts but gives no figures; these
/// favour triads, then dominant sevenths, and complete chords over incomplete ones.
type Class = (&'static str, &'static [usize], ChordType, f64);

const CLASSES: [Class; 17] = [
    ("MAJOR_TRIAD", &[0, 4, 7], ChordType::MAJOR, 1.0),
    ("MINOR_TRIAD", &[0, 3, 7], ChordType::MINOR, 1.0),
    ("AUGMENTED_TRIAD", &[0, 4, 8], ChordType::AUGMENTED, 0.8),
    ("DIMINISHED_TRIAD", &[0, 3, 6], ChordType::DIMINISHED, 0.9),
    ("DOMINANT_SEVENTH", &[0, 4, 7, 10], ChordType::DOMINANT7, 0.95),
    ("DIMINISHED_SEVENTH", &[0, 3, 6, 9], ChordType::DIMINISHED7, 0.9),
    ("DIMINISHED_MINOR_SEVENTH", &[0, 3, 6, 10], ChordType::HALF_DIMINISHED7, 0.8),
    ("MAJOR_SEVENTH", &[0, 4, 7, 11], ChordType::MAJOR7, 0.75),
    ("MINOR_SEVENTH", &[0, 3, 7, 10], ChordType::MINOR7, 0.8),
    ("AUGMENTED_SEVENTH", &[0, 4, 8, 11], ChordType::AUGMENTED, 0.65),
    ("MINOR_MAJOR_SEVENTH", &[0, 3, 7, 11], ChordType::MINOR_MAJOR7, 0.7),
    ("DOMINANT_SEVENTH_INCOMPLETE", &[0, 4, 10], ChordType::DOMINANT7, 0.8),
    ("DOMINANT_SEVENTH_ALT_INCOMPLETE", &[0, 7, 10], ChordType::DOMINANT7, 0.6),
    ("MAJOR_SEVENTH_INCOMPLETE", &[0, 4, 11], ChordType::MAJOR7, 0.55),
    ("DIMINISHED_SEVENTH_INCOMPLETE", &[0, 3, 9], ChordType::DIMINISHED7, 0.55),
    ("DIMINISHED_MINOR_SEVENTH_INCOMPLETE", &[0, 6, 10], ChordType::HALF_DIMINISHED7, 0.55),
    ("MINOR_MAJOR_SEVENTH_INCOMPLETE", &[0, 3, 11], ChordType::MINOR_MAJOR7, 0.5),
];

/// A chord of one of the classes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub root: PitchClass,
    class: &'static Class,
    /// Its own notes among those that sound.
    pub notes: NoteSet,
}

impl Found {
    pub fn name(self) -> &'static str {
        self.class.0
    }

    pub fn kind(self) -> ChordType {
        self.class.2
    }

    pub fn chord(self, key: Option<Key>) -> Chord {
        Chord::spelled(self.root, self.kind(), self.bass(), key)
    }

    /// The figures in the thesis's German style.
    pub fn inversion(self) -> &'static str {
        let has_seventh = self.class.1.last().is_some_and(|&top| top > 8);
        match (self.bass().above(self.root), has_seventh) {
            (0, false) => "ROOT(5)",
            (..=4, false) => "SEXT(6)",
            (_, false) => "QUARTSEXT(4,6)",
            (0, true) => "ROOT(7)",
            (..=4, true) => "QUINTSEXT(5,6)",
            (..=8, true) => "TERZQUART(3,4)",
            (_, true) => "SECUND(2)",
        }
    }

    fn bass(self) -> PitchClass {
        self.notes.lowest().map_or(self.root, |key| PitchClass::new(key.into()))
    }
}

/// What sounds in part of a bar.
#[derive(Clone, Copy, Default)]
struct Sound {
    /// For how many quarter notes each pitch class does.
    lengths: [f64; 12],
    notes: NoteSet,
}

impl Sound {
    fn add(&mut self, other: &Self) {
        self.lengths.iter_mut().zip(other.lengths).for_each(|(sum, length)| *sum += length);
        self.notes |= other.notes;
    }

    /// The pitch classes but for the melodic ones: short, and not a third from any other.
    fn harmonic_tones(&self) -> PitchClassSet {
        let longest = self.lengths.into_iter().fold(0.0, f64::max);
        let in_a_third =
            |class: usize| [3, 4, 8, 9].iter().any(|step| self.lengths[(class + step) % 12] > 0.0);
        let counts = |&class: &usize| {
            self.lengths[class] > 0.0 && (self.lengths[class] >= MELODIC_SHARE * longest || in_a_third(class))
        };
        (0..12).filter(counts).map(|class| PitchClass::new(class as i32)).collect()
    }

    /// The chord whose tones most outweigh the others, and by how much.
    fn best_chord(&self) -> Option<(Found, f64)> {
        let (tones, total) = (self.harmonic_tones(), self.lengths.iter().sum::<f64>());
        let mut best: Option<(PitchClass, &'static Class, f64)> = None;
        // From the bass up, so that the bass is the root of a symmetrical chord.
        let bass = usize::from(self.notes.lowest()?);
        for root in
            (bass..bass + 12).map(|key| PitchClass::new(key as i32)).filter(|&root| tones.contains(root))
        {
            for class @ (_, steps, _, probability) in &CLASSES {
                let members = || steps.iter().map(|step| (root.index() + step) % 12);
                if members().all(|member| tones.contains(PitchClass::new(member as i32))) {
                    let own: f64 = members().map(|member| self.lengths[member]).sum();
                    let merit = own * probability - (total - own);
                    if merit > best.map_or(0.0, |best| best.2) + 1e-9 {
                        best = Some((root, class, merit));
                    }
                }
            }
        }
        best.map(|(root, class, merit)| {
            let is_own = |key: &u8| class.1.contains(&((usize::from(*key) + 12 - root.index()) % 12));
            (Found { root, class, notes: self.notes.iter().filter(is_own).collect() }, merit)
        })
    }
}

/// The sections of every bar up to the last note, with no keys yet.
pub(super) fn find(score: &Score) -> Vec<Row> {
    let segments: Vec<_> = score.segments().collect();
    let end_beats = segments.last().map_or(0.0, |segment| segment.end_beats);
    let mut rows = Vec::new();
    for bar in score.grid().bars(0.0..end_beats) {
        let beats = bar.start_beats..score.grid().bar_end_beats(bar);
        let count = ((beats.end - beats.start) / CELL_BEATS).round().clamp(1.0, MOST_CELLS) as usize;
        let edges: Vec<_> = (0..=count)
            .map(|cell| beats.start + (beats.end - beats.start) * cell as f64 / count as f64)
            .collect();
        let cells: Vec<_> = edges.windows(2).map(|cell| sound(&segments, cell[0]..cell[1])).collect();
        rows.extend(cut(bar, &edges, &cells));
    }
    rows
}

fn sound(segments: &[Segment], beats: Range<f64>) -> Sound {
    let first = segments.partition_point(|segment| segment.end_beats <= beats.start + 1e-6);
    let mut sound = Sound::default();
    for segment in segments[first..].iter().take_while(|segment| segment.start_beats < beats.end - 1e-6) {
        let length = segment.end_beats.min(beats.end) - segment.start_beats.max(beats.start);
        sound.add(&Sound {
            lengths: segment.counts.map(|count| f64::from(count) * length),
            notes: segment.notes,
        });
    }
    sound
}

/// The best way to cut a bar, by dynamic programming over the cells at which its sound changes.
fn cut(bar: Bar, edges: &[f64], cells: &[Sound]) -> Vec<Row> {
    let changes =
        |edge: usize| edge == 0 || edge == cells.len() || cells[edge - 1].notes != cells[edge].notes;
    // For each edge, the merit of the best cutting up to it, and where its last section begins.
    let mut best: Vec<(f64, usize, Sound)> = vec![(0.0, 0, Sound::default()); edges.len()];
    for end in (1..edges.len()).filter(|&edge| changes(edge)) {
        let mut section = Sound::default();
        best[end].0 = f64::NEG_INFINITY;
        for start in (0..end).rev() {
            section.add(&cells[start]);
            if changes(start) {
                let merit = best[start].0 + section.best_chord().map_or(0.0, |chord| chord.1) - SECTION_COST;
                if merit >= best[end].0 - 1e-9 {
                    best[end] = (merit, start, section);
                }
            }
        }
    }
    let ends = std::iter::successors(Some(cells.len()), |&end| Some(best[end].1).filter(|&start| start > 0));
    let row = |end: usize| {
        let (_, start, section) = best[end];
        let (tones, found) = (section.harmonic_tones(), section.best_chord().map(|chord| chord.0));
        Row {
            bar: bar.number,
            bar_start_beats: bar.start_beats,
            beats: edges[start]..edges[end],
            tones,
            found,
            key: None,
        }
    };
    let mut rows: Vec<_> = ends.map(row).collect();
    rows.reverse();
    rows
}
