//! Chords, notes, keys and intervals as people write them.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use super::read;
use crate::theory::*;

/// Each line is the printed form, then the ways to type it.
fn all_read_as<T: FromStr<Err: Debug> + Display>(table: &str) {
    for line in table.lines().map(str::trim) {
        let (printed, typed) = line.split_once(" = ").unwrap();
        for text in typed.split(" | ") {
            assert_eq!(read::<T>(text).to_string(), printed, "{text}");
        }
    }
}

#[test]
fn chords() {
    all_read_as::<Chord>(
        "C = c | CM | Cmaj | C major | C:maj
        Bbm7 = B♭-7 | bbm7 | Bbmin7 | Bbmi7 | Bb−7 | Bb minor 7 | B flat m7 | Bb:min7
        F#m = F♯m | f#m | F#- | F#MIN | Fism | F sharp minor
        Cmaj7 = CΔ7 | CΔ | C∆ | CM7 | Cma7 | CMaj7 | C^7 | Cj7 | C(maj7) | C7M | C7maj | C7Δ | C:maj(7)
        Cmaj9 = C7M(9) | C7M9 | C9M | C7M/9
        Bm7b5 = Bø | Bø7 | B-7b5 | Bm7(♭5) | Bm7-5 | Bm7(5-) | Hm7b5 | B:hdim7
        Cdim7 = C°7 | Co7 | Cº7
        Cdim = C° | Co | Cmb5 | Cm-5
        Caug = C+ | C(#5) | C5+
        C7#5 = C+7 | C7+ | Caug7 | C7(+5) | C7+5
        Asus4 = Asus | A4 | Asus(4)
        Esus2 = Esus2
        G7sus4 = G7sus | Gsus7 | Gsus4(b7)
        G9sus4 = G9sus | G7sus4(9)
        Cadd9 = Cadd2 | C(add9) | C2 | C(9)
        Cm(add9) = Cmadd9 | Cm(9)
        C6/9 = C69 | C6add9 | C6(9)
        C6/9/E = C69/E
        Am(maj7) = AmM7 | A-Δ7 | Aminmaj7 | Am/maj7 | AmΔ | Am7M | Am(7M)
        G7b9 = G7(b9) | G7-9 | G7(♭9) | G7(9-) | G7/9-
        G13b9 = G7(b9,13) | G13(b9)
        C9 = C7(9) | C7/9 | Cdom9
        Cm11 = C-11 | Cm9add11 | Cm7(9,11)
        Cm7(add11) = Cm7(11) | Cm7add11 | Cm7add4 | C:min7(11)
        Eb7(add13) = Eb7add6 | Eb7(13) | Eb7/6
        Cmaj7#9 = Cmaj7(#9) | CΔ♯9
        C13#9#11 = C13(#11,#9) | C7(#9,#11,13)
        C7(no5) = C7omit5 | C:7(*5) | C:(1,3,b7)
        Csus4(add9) = Csus2sus4 | Csus4add2 | Csus4(9)
        Cdim(add9) = Cdim(9)
        E7alt = Ealt
        E5 = E(no3) | E:5
        G7/B = G:7/3 | g7/b | G7 / B
        C7/Bb = C:7/b7
        Cm(maj9) = Cm9(maj7) | CmM9 | Cm9M7
        C7#9 = C7b10
        C13 = C¹³
        Gm = Solm | SOLm | sol- | Sol mineur | Сольm
        Bbmaj7 = Sibmaj7 | Si♭7M | Si bémol maj7
        Cm7 = Dom7 | DO-7 | Utm7
        C7/E = Do7/Mi | DO7/E
        F#dim = Fa#dim | Fa diesis dim
        Fadd9 = Fadd9 | Faadd9
        Faug = Faug | Fa+
        Ddim7 = Do7",
    );
}

#[test]
fn keys() {
    all_read_as::<Key>(
        "Bb minor = bb minor | Bbm | B♭ min | B flat minor | b-Moll | 3A | BB MINOR | Bb:min
        F# minor = F#m | f# minor | F♯- | fis-moll | F-sharp minor | 11a
        A minor = 8A | 08A | 1m | Am | a minor | A aeolian
        C major = C | c | CM | Cmaj | 8B | 1d | C-Dur
        B major = B | H-Dur
        Eb major = Es-Dur | D# major
        D minor = D dorian | Rem | ré mineur | Re minore | ре минор
        Ab major = La bemol mayor | Lab | 4B | 04b | 9d | Abmaj
        Gb major = 2B - Gb | Gb (2B) | 7d/Gb | 2B Gb | 2B-Gb major
        E minor = 9A - 128 | 9A - Energy 6 | Em - 9A - 97.5 BPM | 2m (9A)",
    );
}

#[test]
fn pitches_and_intervals() {
    all_read_as::<Pitch>("Bb3 = B♭3 | bb3\nF##2 = Fx2 | F𝄪2\nC-1 = c-1\nB4 = H4 | B♮4");
    all_read_as::<Interval>("d5 = diminished fifth | dim5\nM3 = major 3rd | Maj3\nP8 = octave\nA4 = aug 4");
    assert_eq!(read::<Pitch>("B#3").midi(), 60);
    assert_eq!(Pitch::from_midi(59, read("Cb")).to_string(), "Cb4");
    assert_eq!(Interval::between(read("B3"), read("F4")).name(), "diminished fifth");
    assert_eq!(Interval::between(read("F3"), read("B4")).name(), "augmented eleventh");
}

#[test]
fn nonsense_is_refused_with_an_example() {
    for text in ["", "X7", "Cfoo", "C8", "C/", "C/X", "Cadd", "7", "C#######"] {
        assert!(text.parse::<Chord>().is_err(), "{text}");
    }
    for text in ["", "13A", "0B", "C7", "minor", "é", "8A - Em", "8A/9A", "128 - 6"] {
        assert!(text.parse::<Key>().is_err(), "{text}");
    }
    assert!(["P3", "M5", "3", "m0"].iter().all(|text| text.parse::<Interval>().is_err()));
    let message = "Q".parse::<Key>().unwrap_err().to_string();
    assert_eq!(message, r#""Q" is not a key such as C, F#m, "Bb minor" or 8A"#);
}

#[test]
fn each_notation_has_its_own_signs() {
    let written = |notation| ["Bbmaj7", "F#m7b5", "Ebm/B"].map(|text| read::<Chord>(text).text(notation));
    assert_eq!(written(Notation::Pop), ["B♭maj7", "F♯m7♭5", "E♭m/B"]);
    assert_eq!(written(Notation::Jazz), ["B♭Δ7", "F♯ø7", "E♭-/B"]);
    assert_eq!(written(Notation::German), ["Bmaj7", "Fism7♭5", "Esm/H"]);
}
