//! The three-phase analysis of Ferková and Šukola as Tarhovický's thesis (2024) describes it: chords
//! bar by bar, then keys from the chords, then functions from both.

mod chords;
mod keys;

use std::fmt::Write;
use std::ops::Range;

use self::chords::Found;
use super::{Score, Section};
use crate::theory::{Chord, Key, PitchClassSet};

/// The degrees as the thesis's table names them.
const FUNCTIONS: [&str; 7] = ["T (I)", "II", "III", "S (IV)", "D (V)", "VI", "VII"];
const TONIC: usize = 0;
const DOMINANT: usize = 4;
/// A longer way from tonic to tonic is a passage, not a cadence.
const LONGEST_CADENCE: usize = 6;

/// The result of the three-phase method.
#[derive(Clone, Debug)]
pub struct ThreePhase {
    rows: Vec<Row>,
}

/// One harmonic section of one bar.
#[derive(Clone, Debug)]
struct Row {
    bar: i32,
    bar_start_beats: f64,
    beats: Range<f64>,
    /// What sounds, less the melodic tones.
    tones: PitchClassSet,
    found: Option<Found>,
    key: Option<Key>,
}

/// Analyses `score` by the three-phase method, using its key signatures if it has any.
pub fn three_phase(score: &Score) -> ThreePhase {
    let mut rows = chords::find(score);
    keys::assign(&mut rows, score.signatures());
    ThreePhase { rows }
}

impl Row {
    fn chord(&self) -> Option<Chord> {
        self.found.map(|found| found.chord(self.key))
    }

    /// The third phase: the degree of the chord's root, from 0, if the key has it.
    fn degree(&self) -> Option<usize> {
        let (key, root) = (self.key?, self.found?.root);
        let fifths = key.spell(root).fifths() - key.tonic().fifths();
        keys::tones(key).contains(root).then(|| (4 * fifths).rem_euclid(7) as usize)
    }
}

impl ThreePhase {
    /// The sections that have a chord, spelled for their keys.
    pub fn sections(&self) -> impl Iterator<Item = Section> {
        self.rows.iter().filter_map(|row| {
            let (start_beats, end_beats) = (row.beats.start, row.beats.end);
            Some(Section { start_beats, end_beats, chord: row.chord()?, notes: row.found?.notes })
        })
    }

    /// The stretches that have a key, in quarter notes.
    pub fn keys(&self) -> impl Iterator<Item = (Range<f64>, Key)> {
        let runs = self.rows.chunk_by(|a, b| a.key == b.key);
        runs.filter_map(|run| Some((run.first()?.beats.start..run.last()?.beats.end, run[0].key?)))
    }

    /// The thesis's table, one line a section: bar, end in quarter notes, chord, inversion, key,
    /// function, cadence and `file_name`, between colons.
    pub fn table(&self, file_name: &str) -> String {
        let file_name = file_name.replace(|c: char| c == ':' || c.is_control(), "_");
        let mut table = String::new();
        for (row, cadence) in self.rows.iter().zip(self.cadences()) {
            let chord = row.found.zip(row.chord());
            let mode = |key: Key| if key.mode() == crate::theory::Mode::Major { "DUR" } else { "MOLL" };
            let columns = [
                chord.map(|(found, chord)| format!("{} {}", chord.root(), found.name())),
                row.found.map(|found| found.inversion().to_owned()),
                row.key.map(|key| format!("{} {}", key.tonic(), mode(key))),
                row.degree().map(|degree| FUNCTIONS[degree].to_owned()),
                cadence,
            ];
            let columns = columns.map(|column| column.unwrap_or_else(|| "null".to_owned())).join(":");
            let end = ((row.beats.end - row.bar_start_beats) * 1000.0).round() / 1000.0;
            let _ = writeln!(table, "{}:{end:?}: {columns}:{file_name}", row.bar);
        }
        table
    }

    /// For each row, the way from a tonic through the dominant to the next tonic that it is part of.
    fn cadences(&self) -> Vec<Option<String>> {
        let mut cadences = vec![None; self.rows.len()];
        let mut way: Vec<(usize, usize)> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            if way.first().is_some_and(|&(first, _)| self.rows[first].key != row.key) {
                way.clear();
            }
            let Some(degree) = row.degree() else { continue };
            let last = way.last().map(|&(_, degree)| degree);
            if last.is_some_and(|last| last != degree) {
                way.push((index, degree));
            }
            if degree == TONIC {
                if last == Some(DOMINANT) && way.len() <= LONGEST_CADENCE {
                    let names: Vec<_> = way.iter().map(|&(_, degree)| FUNCTIONS[degree]).collect();
                    for cadence in &mut cadences[way[0].0..=index] {
                        cadence.get_or_insert_with(|| format!("[{}]", names.join(", ")));
                    }
                }
                way = vec![(index, TONIC)];
            }
        }
        cadences
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::score;
    use super::*;

    fn blocks(chords: &[&'static str]) -> Score {
        score(
            &chords
                .iter()
                .zip(0..)
                .map(|(&notes, index)| (f64::from(2 * index), 2.0, notes))
                .collect::<Vec<_>>(),
        )
    }

    fn keys(score: &Score) -> Vec<(f64, String)> {
        three_phase(score).keys().map(|(beats, key)| (beats.start, key.to_string())).collect()
    }

    #[test]
    fn the_table_has_the_thesiss_columns_and_words() {
        let piece = blocks(&["A3 C4 E4", "B3 D4 F4", "B2 E3 G#3 D4", "A3 C4 E4"]);
        let piece = piece.with_signatures(vec![(0.0, "C major".parse().unwrap())]);
        let cadence = "[T (I), II, D (V), T (I)]";
        let expected = [
            format!("1:2.0: A MINOR_TRIAD:ROOT(5):A MOLL:T (I):{cadence}:m.mid"),
            format!("1:4.0: B DIMINISHED_TRIAD:ROOT(5):A MOLL:II:{cadence}:m.mid"),
            format!("2:2.0: E DOMINANT_SEVENTH:TERZQUART(3,4):A MOLL:D (V):{cadence}:m.mid"),
            format!("2:4.0: A MINOR_TRIAD:ROOT(5):A MOLL:T (I):{cadence}:m.mid"),
        ];
        assert_eq!(three_phase(&piece).table("m.mid").lines().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_bar_with_no_chord_is_null() {
        assert_eq!(
            three_phase(&score(&[(0.0, 4.0, "A4")])).table("a:b"),
            "1:4.0: null:null:null:null:null:a_b\n"
        );
    }

    #[test]
    fn an_arpeggio_is_one_chord_and_its_passing_notes_are_not_in_it() {
        let notes =
            [(0.0, 1.0, "C3"), (1.0, 1.0, "G3"), (2.0, 0.75, "E4"), (2.75, 0.25, "F4"), (3.0, 1.0, "G4")];
        let chords: Vec<_> =
            three_phase(&score(&notes)).sections().map(|section| section.chord.to_string()).collect();
        assert_eq!(chords, ["C"]);
    }

    #[test]
    fn a_key_holds_until_a_foreign_tone_and_a_dominant_seventh_names_the_next() {
        let piece = blocks(&["G3 B3 D4 F4", "C4 E4 G4", "A3 C4 E4", "D4 F#4 A4 C5", "G3 B3 D4"]);
        assert_eq!(keys(&piece), [(0.0, "C major".into()), (6.0, "G major".into())]);
    }

    #[test]
    fn failing_chords_the_nearest_seven_tones_give_the_key() {
        let scale = ["D4", "E4", "F4", "G4", "A4", "Bb4", "C#5"];
        let notes: Vec<_> =
            scale.iter().zip(0..).map(|(&name, bar)| (f64::from(4 * bar), 4.0, name)).collect();
        assert_eq!(keys(&score(&notes)), [(0.0, "D minor".into())]);
    }
}
