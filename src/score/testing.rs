//! Scores for tests, written in note names.

use super::{Note, Score};
use crate::history::Grid;
use crate::theory::Pitch;

pub(super) fn pitches(names: &str) -> Vec<Pitch> {
    names.split(' ').map(|name| name.parse().unwrap()).collect()
}

/// A score in four-four and its spelling, from onsets, durations and the notes that have them.
pub(super) fn spelled(chords: &[(f64, f64, &str)]) -> (Score, Vec<Pitch>) {
    let grid = Grid::new();
    let mut notes = Vec::new();
    for &(onset, duration, names) in chords {
        notes.extend(
            pitches(names)
                .into_iter()
                .map(|pitch| (Note::new(&grid, onset, duration, pitch.midi() as u8), pitch)),
        );
    }
    notes.sort_by(|(a, _), (b, _)| a.onset_beats.total_cmp(&b.onset_beats).then(a.key.cmp(&b.key)));
    let (notes, spelling) = notes.into_iter().unzip();
    (Score::new(notes, grid), spelling)
}

pub(super) fn score(chords: &[(f64, f64, &str)]) -> Score {
    spelled(chords).0
}
