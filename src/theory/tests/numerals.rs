//! Numerals, Nashville numbers and functions.

use super::read;
use crate::theory::*;

/// The numerals of a progression, each chord seeing the next.
fn analyse(key: &str, chords: &str) -> Vec<Numeral> {
    let chords: Vec<Chord> = chords.split(' ').map(read).collect();
    (0..chords.len()).map(|at| Numeral::before(chords[at], chords.get(at + 1).copied(), read(key))).collect()
}

fn numerals(key: &str, chords: &str) -> String {
    analyse(key, chords).iter().map(Numeral::to_string).collect::<Vec<_>>().join(" ")
}

fn functions(key: &str, chords: &str) -> String {
    let all = analyse(key, chords);
    let around = |at: usize| Function::between(all[..at].last().copied(), all[at], all.get(at + 1).copied());
    (0..all.len()).map(|at| around(at).letter()).collect()
}

#[test]
fn figures_show_the_inversion() {
    assert_eq!(numerals("C", "C C/E C/G G7 G7/B G7/D G7/F G/F"), "I I6 I64 V7 V65 V43 V42 V42");
}

#[test]
fn minor_keys_use_both_forms_of_the_sixth_and_seventh_degrees() {
    assert_eq!(
        numerals("Am", "Am Bdim C Dm D Em E F F#dim G G#dim Am"),
        "i iio III iv IV v V VI viio/VII VII viio i"
    );
    assert_eq!(numerals("Am", "F#m7b5 E"), "vi%7 V");
}

#[test]
fn applied_chords_name_their_target() {
    assert_eq!(
        numerals("C", "C7 F A7/C# Dm F#dim7 G B7 Em E Am"),
        "V7/IV IV V65/ii ii viio7/V V V7/iii iii V/vi vi"
    );
    assert_eq!(numerals("Cm", "C7 Fm Bb7 Eb D G"), "V7/iv iv V7/III III V/V V");
}

#[test]
fn borrowed_chords_and_the_neapolitan_keep_their_own_degrees() {
    assert_eq!(
        numerals("C", "Fm Ab Bb Eb Dm7b5 Db/F Bb7 C F7 C"),
        "iv bVI bVII bIII ii%7 bII6 bVII7 I IV7 I"
    );
}

#[test]
fn an_augmented_sixth_is_known_by_where_it_goes() {
    assert_eq!(numerals("Cm", "Ab7 G Ab7b5 G D7b5/Ab G"), "Ger V Fr V Fr V");
    assert_eq!(numerals("Cm", "Ab7 Db"), "V7/bII bII");
}

#[test]
fn a_diminished_seventh_takes_its_root_from_the_next_chord() {
    assert_eq!(numerals("C", "Ddim7 C/E Ddim7 Am"), "viio65 I6 viio43/vi vi");
}

#[test]
fn a_numeral_gives_back_its_chord() {
    for (numeral, key, chord) in [
        ("V65/V", "C", "D7/F#"),
        ("viio7", "Am", "G#dim7"),
        ("N6", "Cm", "Db/F"),
        ("VI", "Cm", "Ab"),
        ("V2/iv", "Em", "E7/D"),
    ] {
        assert_eq!(read::<Numeral>(numeral).chord(read(key)), read(chord));
    }
}

#[test]
fn the_function_of_vi_depends_on_its_neighbours() {
    assert_eq!(functions("C", "C G Am F"), "TDTS");
    assert_eq!(functions("C", "C Am G C"), "TSDT");
    assert_eq!(functions("Cm", "Cm Ab G7 Ab"), "TSDT");
}

#[test]
fn the_cadential_six_four_is_a_dominant() {
    assert_eq!(functions("C", "Dm/F C/G G7 C"), "SDDT");
    assert_eq!(functions("C", "F C/G F/A"), "STS");
}

#[test]
fn nashville_numbers_count_along_the_major_scale() {
    let numbers =
        |key, chords: [&str; 4]| chords.map(|text| read::<Chord>(text).nashville(read(key), Notation::Ascii));
    assert_eq!(numbers("G", ["G", "Am7", "D7/F#", "F"]), ["1", "2m7", "5(7)/7", "b7"]);
    assert_eq!(numbers("Am", ["Am", "C", "Fmaj7", "E"]), ["1m", "b3", "b6maj7", "5"]);
}
