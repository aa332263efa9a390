//! HarmAn (Pardo and Birmingham, 2002): one forward pass that both segments and labels.

use std::cmp::Reverse;

use super::{Score, Section};
use crate::theory::{Chord, ChordType, NoteSet, PitchClass};

/// Most probable first.
const TEMPLATES: [ChordType; 6] = [
    ChordType::MAJOR,
    ChordType::DOMINANT7,
    ChordType::MINOR,
    ChordType::DIMINISHED7,
    ChordType::HALF_DIMINISHED7,
    ChordType::DIMINISHED,
];

/// For each pitch class, the number of minimal segments in which its notes sound.
type Weights = [i64; 12];

/// A run of minimal segments and its best label.
#[derive(Clone, Copy)]
struct Candidate {
    start_beats: f64,
    end_beats: f64,
    notes: NoteSet,
    weights: Weights,
    label: Label,
}

/// Ordered by merit: the score, then the root's weight, then the template's probability.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    score: i64,
    root_weight: i64,
    template: Reverse<usize>,
    root: Reverse<usize>,
}

/// The chords of `score` by HarmAn, in root position and with no regard to a key.
///
/// Each minimal segment joins the section before it if the two score at least as well together as
/// apart. Rests belong to no section unless one spans them.
pub fn harman(score: &Score) -> Vec<Section> {
    let templates = TEMPLATES.map(|kind| kind.tones().iter().map(PitchClass::index).collect::<Vec<_>>());
    let mut candidates: Vec<Candidate> = Vec::new();
    for segment in score.segments().filter(|segment| !segment.notes.is_empty()) {
        let weights = segment.counts.map(i64::from);
        let label = best_label(&weights, &templates);
        if let Some(last) = candidates.last_mut() {
            let both = std::array::from_fn(|class| last.weights[class] + weights[class]);
            let together = best_label(&both, &templates);
            if together.score >= last.label.score + label.score {
                *last = Candidate { end_beats: segment.end_beats, weights: both, label: together, ..*last };
                continue;
            }
        }
        let (start_beats, end_beats, notes) = (segment.start_beats, segment.end_beats, segment.notes);
        candidates.push(Candidate { start_beats, end_beats, notes, weights, label });
    }

    let mut next_root = None;
    let section = |candidate: &Candidate| {
        let root = PitchClass::new(resolved_root(candidate, next_root) as i32);
        next_root = Some(root.index());
        let chord = Chord::spelled(root, TEMPLATES[candidate.label.template.0], root, None);
        Section {
            start_beats: candidate.start_beats,
            end_beats: candidate.end_beats,
            chord,
            notes: candidate.notes,
        }
    };
    let mut sections: Vec<_> = candidates.iter().rev().map(section).collect();
    sections.reverse();
    sections
}

fn best_label(weights: &Weights, templates: &[Vec<usize>; 6]) -> Label {
    let total: i64 = weights.iter().sum();
    let labels = templates.iter().enumerate().flat_map(|(template, tones)| {
        (0..12).map(move |root| {
            // The template's notes count for it, all others against it, and each absent one costs 1.
            let gain =
                |tone: &usize| Some(weights[(root + tone) % 12]).filter(|&w| w > 0).map_or(-1, |w| 2 * w);
            let score = tones.iter().map(gain).sum::<i64>() - total;
            Label { score, root_weight: weights[root], template: Reverse(template), root: Reverse(root) }
        })
    });
    labels.max().unwrap_or_default()
}

/// Of a diminished seventh's equally heavy roots, the one a semitone below the next chord's.
fn resolved_root(candidate: &Candidate, next_root: Option<usize>) -> usize {
    let Label { root: Reverse(root), root_weight, template, .. } = candidate.label;
    let ties = |other: &usize| {
        TEMPLATES[template.0] == ChordType::DIMINISHED7
            && other % 3 == root % 3
            && candidate.weights[*other] == root_weight
    };
    next_root.map(|next| (next + 11) % 12).filter(ties).unwrap_or(root)
}

#[cfg(test)]
mod tests {
    use super::super::testing::score;
    use super::*;

    fn labels(notes: &[(f64, f64, &str)]) -> Vec<(f64, String)> {
        harman(&score(notes)).iter().map(|section| (section.start_beats, section.chord.to_string())).collect()
    }

    #[test]
    fn three_and_a_half_bars_of_c_and_half_a_bar_of_g_are_two_sections() {
        let broken = ["C4", "E4", "G4", "E4"].into_iter().cycle();
        let mut notes: Vec<_> =
            (0..14).zip(broken).map(|(beat, name)| (f64::from(beat), 1.0, name)).collect();
        notes.extend([(0.0, 14.0, "C3"), (14.0, 2.0, "G3 B3 D4")]);
        assert_eq!(labels(&notes), [(0.0, "C".into()), (14.0, "G".into())]);
    }

    #[test]
    fn a_passing_note_does_not_split_a_chord() {
        let notes = [(0.0, 3.0, "C3 E3 G3"), (0.0, 1.0, "C5"), (1.0, 1.0, "D5"), (2.0, 1.0, "E5")];
        assert_eq!(labels(&notes), [(0.0, "C".into())]);
    }

    #[test]
    fn ties_go_to_the_heavier_root_and_then_the_likelier_template() {
        assert_eq!(labels(&[(0.0, 1.0, "C4 E4")])[0].1, "C");
        assert_eq!(labels(&[(0.0, 1.0, "C4 G4")])[0].1, "C");
        assert_eq!(labels(&[(0.0, 1.0, "E3 E4 G4")])[0].1, "Em");
    }

    #[test]
    fn a_diminished_seventh_is_named_for_where_it_goes() {
        let before = |next| labels(&[(0.0, 1.0, "B3 D4 F4 Ab4"), (1.0, 1.0, next)])[0].1.clone();
        assert_eq!([before("C4 Eb4 G4"), before("Eb4 G4 Bb4")], ["Bdim7", "Ddim7"]);
    }
}
