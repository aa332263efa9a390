//! Lerdahl's Tonal Pitch Space (2001): the distance between two chords, each in a key.

use crate::theory::{Chord, Key, Mode, PitchClassSet};

/// Lerdahl's i + j + k: the steps between the key signatures, the steps between the roots on the
/// diatonic circle of fifths, and the entries of the second chord's space that the first lacks.
pub fn distance(from: Chord, from_key: Key, to: Chord, to_key: Key) -> u8 {
    steps(from, from_key, to, to_key) + lacking(space(from, from_key), space(to, to_key))
}

/// The same with the differing entries counted both ways and halved, so that the order of the
/// chords does not matter (De Haas, Veltkamp and Wiering, 2008).
pub fn symmetric_distance(a: Chord, a_key: Key, b: Chord, b_key: Key) -> f32 {
    f32::from(distance(a, a_key, b, b_key) + distance(b, b_key, a, a_key)) / 2.0
}

/// A key in which to measure two chords: of those whose scales hold most of their notes, the one
/// whose tonic chord is nearest to the first. In minor, the chords on the fifth and on the leading note
/// have the leading note.
pub fn common_key(first: Chord, second: Chord) -> Key {
    let cost = |&key: &Key| {
        let (fifth, leading_note) = (key.tonic().pitch_class() + 7, key.tonic().pitch_class() + 11);
        let outside = |chord: Chord| {
            let leads = [fifth, leading_note].contains(&chord.root().pitch_class());
            (chord.tones() - if leads { key.scale().with(leading_note) } else { key.scale() }).len()
        };
        let is_own_tonic = key.tonic() == first.root();
        let misspelled = [first, second].map(|chord| (key.signature() + 2 - chord.root().fifths()).abs());
        let spelling = (misspelled[0] + misspelled[1], key.mode() == Mode::Minor);
        (outside(first), outside(second), !is_own_tonic, spelling)
    };
    Key::ALL.into_iter().min_by_key(cost).unwrap_or(Key::C_MAJOR)
}

fn steps(from: Chord, from_key: Key, to: Chord, to_key: Key) -> u8 {
    let round = |apart: i32, circle: i32| apart.rem_euclid(circle).min((-apart).rem_euclid(circle)) as u8;
    let roots = to.root().fifths() - from.root().fifths();
    round(to_key.signature() - from_key.signature(), 12) + round(roots, 7)
}

/// The levels of root, fifth, chord and scale. The chromatic level is the same for every chord.
fn space(chord: Chord, key: Key) -> [PitchClassSet; 4] {
    let root = chord.root().pitch_class();
    let fifths = [7, 6, 8].map(|semitones| root + semitones);
    let fifth = fifths.into_iter().find(|&fifth| chord.tones().contains(fifth));
    let with_fifth = fifth.into_iter().chain([root]).collect();
    [[root].into_iter().collect(), with_fifth, chord.tones(), key.scale() | chord.tones()]
}

fn lacking(from: [PitchClassSet; 4], to: [PitchClassSet; 4]) -> u8 {
    from.into_iter().zip(to).map(|(from, to)| (to - from).len() as u8).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chord(symbol: &str) -> Chord {
        symbol.parse().unwrap()
    }

    fn key(name: &str) -> Key {
        name.parse().unwrap()
    }

    #[test]
    fn chords_of_one_key_are_as_far_from_the_tonic_as_lerdahl_has_them() {
        let from_tonic = |to| distance(chord("C"), key("C"), chord(to), key("C"));
        assert_eq!(["C", "F", "G", "Em", "Am", "Dm", "Bdim", "G7"].map(from_tonic), [0, 5, 5, 7, 7, 8, 8, 6]);
    }

    #[test]
    fn so_are_the_tonics_of_other_keys() {
        let to_tonic = |to| distance(chord("C"), key("C"), chord(to), key(to));
        assert_eq!(["G", "F", "Am", "Cm", "Em", "Dm"].map(to_tonic), [7, 7, 7, 7, 9, 10]);
    }

    #[test]
    fn the_symmetric_form_halves_the_extra_note_of_a_seventh() {
        assert_eq!(distance(chord("G7"), key("C"), chord("C"), key("C")), 5);
        assert_eq!(symmetric_distance(chord("G7"), key("C"), chord("C"), key("C")), 5.5);
    }

    #[test]
    fn the_common_key_holds_both_chords_and_prefers_the_first_as_its_tonic() {
        let common = |(a, b)| common_key(chord(a), chord(b));
        let pairs = [("C", "G7"), ("Am", "F"), ("Db7", "Gb"), ("C", "D")];
        assert_eq!(pairs.map(common), ["C", "Am", "Gb", "G"].map(key));
    }

    #[test]
    fn a_dominant_and_its_minor_tonic_are_in_that_minor_key() {
        let common = |(a, b)| common_key(chord(a), chord(b));
        let pairs = [("E7", "Am"), ("Cm", "G"), ("F#m7b5", "B7"), ("C#dim7", "Dm"), ("E7", "A")];
        assert_eq!(pairs.map(common), ["Am", "Cm", "Em", "Dm", "A"].map(key));
    }
}
