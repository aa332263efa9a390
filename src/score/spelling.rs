//! Names every note of a score, from the keys and chords of its history and from the notes around it.

use super::{Note, Score};
use crate::history::History;
use crate::theory::speller::{Speller, harmony_names};
use crate::theory::{Key, NoteName, PitchClass};

/// How many notes to either side are looked at, which keeps the work linear.
const REACH: usize = 24;
/// A neighbour this many notes away counts half.
const HALF_WEIGHT_NOTES: f32 = 8.0;
/// Onsets this close are one chord, and notes that overlap by less do not sound together.
const TOGETHER_SECONDS: f64 = 0.03;
/// The longest silence across which one note still leads to another.
const LEGATO_SECONDS: f64 = 0.5;
/// A live label for a note has shown by this long after it.
const SHOWN_SECONDS: f64 = 0.04;

/// The name of each of the score's notes, in their order, with hindsight: a chromatic note is
/// named by where it goes. `history` is the analysis of the same piece.
pub fn spell(score: &Score, history: &History) -> Vec<NoteName> {
    let notes = score.notes();
    let mut names = spell_live(score, history);
    // The second pass lets a note gain from what the first learned about the notes after it.
    for _ in 0..2 {
        for index in 0..notes.len() {
            names[index] = name(notes, &names, index, history);
        }
    }
    names
}

/// The name of each of the score's notes from only what had been played when it began.
/// `history` should be a [live](History::live) one, or its labels bring hindsight with them.
pub fn spell_live(score: &Score, history: &History) -> Vec<NoteName> {
    let notes = score.notes();
    let mut names = Vec::with_capacity(notes.len());
    for index in 0..notes.len() {
        names.push(name(notes, &names, index, history));
    }
    names
}

/// Names one note, with the help of as many of the notes as have `names`.
fn name(notes: &[Note], names: &[NoteName], index: usize, history: &History) -> NoteName {
    let note = &notes[index];
    let seconds = note.onset_seconds + SHOWN_SECONDS;
    let key = key_at(history, seconds);
    let mut speller = Speller::new(PitchClass::new(note.key.into()), key);
    if let Some((chord, numeral)) =
        history.chord_at(seconds).and_then(|span| Some((span.chord, span.numeral?)))
    {
        speller.in_chord(&harmony_names(chord, numeral, key));
    }

    let before = (index.saturating_sub(REACH)..index).rev();
    let after = index + 1..names.len().min(index + 1 + REACH);
    // Names from before a change of spelling, such as D♭ major to C♯ minor, are brought across it.
    let named = |other: usize| {
        let turn = key.signature() - key_at(history, notes[other].onset_seconds + SHOWN_SECONDS).signature();
        NoteName::from_fifths(names[other].fifths() + if turn.abs() > 6 { 12 * turn.signum() } else { 0 })
    };
    for other in before.clone().chain(after.clone()).filter(|&other| notes[other].key % 12 != note.key % 12) {
        speller.near(named(other), (-(index.abs_diff(other) as f32) / HALF_WEIGHT_NOTES).exp2());
        if sound_together(note, &notes[other]) {
            speller.against(named(other));
        }
    }
    if let Some(next) = semitone_neighbour(notes, index, after) {
        speller.leads_to(named(next));
    }
    if let Some(previous) = semitone_neighbour(notes, index, before) {
        speller.follows(named(previous));
    }
    speller.name()
}

/// The key at `seconds`, or else the last one before it.
fn key_at(history: &History, seconds: f64) -> Key {
    let keys = history.keys();
    keys[..keys.partition_point(|span| span.start_seconds <= seconds)]
        .last()
        .map_or(Key::C_MAJOR, |span| span.key)
}

fn sound_together(a: &Note, b: &Note) -> bool {
    (a.onset_seconds - b.onset_seconds).abs() < TOGETHER_SECONDS || gap_seconds(a, b) < -TOGETHER_SECONDS
}

/// From the end of the earlier note to the start of the later; negative if they overlap.
fn gap_seconds(a: &Note, b: &Note) -> f64 {
    let (first, second) = if a.onset_seconds <= b.onset_seconds { (a, b) } else { (b, a) };
    second.onset_seconds - first.onset_seconds - first.duration_seconds
}

/// The first of `others` that continues the note's line by step, if that step is a semitone.
fn semitone_neighbour(notes: &[Note], index: usize, others: impl Iterator<Item = usize>) -> Option<usize> {
    let note = &notes[index];
    let mut line = others.filter(|&other| matches!(notes[other].key.abs_diff(note.key), 1 | 2));
    let step = line.find(|&other| !sound_together(note, &notes[other]))?;
    (notes[step].key.abs_diff(note.key) == 1 && gap_seconds(note, &notes[step]) < LEGATO_SECONDS)
        .then_some(step)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::score::testing::spelled;
    use crate::theory::NoteSet;

    /// Checks that `speller` gives back the names of chords played one a beat. `-` is an unknown harmony.
    fn check(speller: fn(&Score, &History) -> Vec<NoteName>, key: &str, chords: &[(&str, &str)]) {
        let beats: Vec<_> =
            (0..).zip(chords).map(|(beat, (notes, _))| (f64::from(beat), 1.0, *notes)).collect();
        let (score, written) = spelled(&beats);
        let mut history = History::new();
        history.set_keys([(0.0..60.0, key.parse().unwrap())]);
        history.set_chords((0..).zip(chords).filter_map(|(beat, (_, symbol))| {
            let start = f64::from(beat) / 2.0;
            Some((start..start + 0.5, symbol.parse().ok()?, NoteSet::EMPTY))
        }));
        assert_eq!(speller(&score, &history), written.iter().map(|pitch| pitch.name()).collect::<Vec<_>>());
    }

    fn melody(notes: &str) -> Vec<(&str, &str)> {
        notes.split(' ').map(|note| (note, "-")).collect()
    }

    #[test]
    fn a_chromatic_note_is_named_by_where_it_goes() {
        check(spell, "C", &melody("C4 E4 G4 G#4 A4 C5 A4 Ab4 G4 E4 D#4 E4 C4"));
    }

    #[test]
    fn remote_keys_keep_their_own_letters() {
        check(spell_live, "G#m", &melody("G#4 F##4 G#4 A#4 B4 E4 D#4"));
        check(spell_live, "Cb", &melody("Cb4 Eb4 Fb4 Gb4 Bb4 Cb5"));
    }

    #[test]
    fn one_key_has_two_names_in_two_chords() {
        check(spell_live, "C", &[("E3 B3 G#4", "E"), ("A3 C4 E4", "Am"), ("F3 C4 Ab4", "Fm")]);
    }

    #[test]
    fn a_german_sixth_is_not_spelled_as_the_seventh_chord_that_it_sounds_like() {
        check(spell, "Cm", &[("Ab2 C4 Eb4 F#4", "Ab7"), ("G2 B3 D4 G4", "G")]);
    }
}
