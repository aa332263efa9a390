//! Keys, the spellings that they give, and the chord table.

use super::read;
use crate::theory::profile::{MAJOR_PROFILE, key_strengths};
use crate::theory::*;

#[test]
fn key_strengths_match_krumhansl_and_kessler() {
    let strengths = key_strengths(&MAJOR_PROFILE);
    for (key, published) in [("C", 1.0), ("Am", 0.650), ("G", 0.591), ("Cm", 0.512), ("F#", -0.683)] {
        assert!((strengths[read::<Key>(key).index()] - published).abs() < 0.002, "{key}");
    }
    assert_eq!(key_strengths(&[0.3; 12]), [0.0; 24]);
    assert_eq!(key_strengths(&[f32::NAN; 12]), [0.0; 24]);
}

#[test]
fn a_key_is_spelled_to_suit_the_one_before_it() {
    for (previous, sound, spelled) in [
        ("Db", "F#", "Gb major"),
        ("B", "Gb", "F# major"),
        ("F#", "Db", "C# major"),
        ("F#", "Ebm", "D# minor"),
        ("Ab", "G#m", "Ab minor"),
        ("Ebm", "B", "Cb major"),
        ("C", "C#", "Db major"),
    ] {
        assert_eq!(read::<Key>(sound).spelled_after(read(previous)).to_string(), spelled);
    }
}

#[test]
fn a_chord_is_spelled_by_its_key_and_its_type() {
    for (sound, key, spelled) in [
        ("C#", "C", "Db"),
        ("Dbdim", "C", "C#dim"),
        ("E/Ab", "C", "E/G#"),
        ("F#", "Db", "Gb"),
        ("Fdim", "F#", "E#dim"),
        ("Gdim7", "G#m", "F##dim7"),
    ] {
        assert_eq!(read::<Chord>(sound).respelled(Some(read(key))).to_string(), spelled);
    }
}

#[test]
fn the_named_types_are_the_right_rows() {
    use ChordType as T;
    let named = [T::MAJOR, T::MINOR, T::DOMINANT7, T::MAJOR7, T::MINOR7, T::HALF_DIMINISHED7, T::DIMINISHED];
    assert_eq!(named.map(|kind| kind.to_string()), ["", "m", "7", "maj7", "m7", "m7b5", "dim"]);
    let named =
        [T::DIMINISHED7, T::AUGMENTED, T::SUS2, T::SUS4, T::MAJOR6, T::MINOR6, T::POWER, T::MINOR_MAJOR7];
    assert_eq!(
        named.map(|kind| kind.to_string()),
        ["dim7", "aug", "sus2", "sus4", "6", "m6", "5", "m(maj7)"]
    );
    let named = [T::DOMINANT7_SUS4, T::DOMINANT7_FLAT5, T::DOMINANT7_SHARP5, T::MAJOR7_SHARP5];
    assert_eq!(named.map(|kind| kind.to_string()), ["7sus4", "7b5", "7#5", "maj7#5"]);
}

#[test]
fn a_type_reduces_to_its_seventh_and_its_triad() {
    for (full, seventh, triad) in [
        ("13", "7", ""),
        ("m11", "m7", "m"),
        ("add9", "", ""),
        ("6/9", "6", ""),
        ("9sus4", "7sus4", "sus4"),
        ("m9b5", "m7b5", "dim"),
    ] {
        let kind = read::<ChordType>(full);
        assert_eq!((kind.seventh(), kind.triad()), (read(seventh), read(triad)), "{full}");
    }
}

#[test]
fn a_chord_lists_its_notes_in_the_order_of_their_stack() {
    let notes =
        |symbol| read::<Chord>(symbol).notes().map(|name| name.to_string()).collect::<Vec<_>>().join(" ");
    assert_eq!(notes("G13"), "G B D F A E");
    assert_eq!(notes("Cdim7"), "C Eb Gb Bbb");
    assert_eq!(notes("C7b9#9"), "C E G Bb Db D#");
}
