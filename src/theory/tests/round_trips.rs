//! What is printed parses back, and nothing typed can cause a panic.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::read;
use crate::theory::*;

const NOTATIONS: [Notation; 4] = [Notation::Ascii, Notation::Pop, Notation::Jazz, Notation::German];

fn name() -> impl Strategy<Value = NoteName> {
    (-13..=15).prop_map(NoteName::from_fifths)
}

fn pitch() -> impl Strategy<Value = Pitch> {
    (name(), -1..=9i8).prop_map(|(name, octave)| Pitch::new(name, octave))
}

fn chord() -> impl Strategy<Value = Chord> {
    let kinds: Vec<_> = ChordType::all().collect();
    (name(), prop::sample::select(kinds), prop::option::of(name()))
        .prop_map(|(root, kind, bass)| Chord::new(root, kind).over(bass.unwrap_or(root)))
}

fn key() -> impl Strategy<Value = Key> {
    prop::sample::select(Key::ALL.to_vec())
}

#[test]
fn every_chord_type_on_every_root_parses_back_in_every_notation() {
    for kind in ChordType::all() {
        assert_eq!(ChordType::with_tones(kind.tones()), Some(kind));
        for chord in (-15..=19).map(|fifths| Chord::new(NoteName::from_fifths(fifths), kind)) {
            for notation in NOTATIONS {
                assert_eq!(Chord::parse(&chord.text(notation), notation), Ok(chord), "{notation:?}");
            }
        }
    }
}

#[test]
fn the_constants_name_their_rows() {
    let kinds = [ChordType::ADD9, ChordType::DOMINANT9, ChordType::MAJOR9, ChordType::MINOR9];
    assert_eq!(kinds.map(|kind| kind.to_string()), ["add9", "9", "maj9", "m9"]);
}

#[test]
fn every_set_of_tones_with_at_most_one_seventh_has_a_type_that_parses_back() {
    for tones in (3..0xc00).step_by(2).map(PitchClassSet::from_bits) {
        let chord = Chord::new(read("Eb"), ChordType::with_tones(tones).unwrap());
        assert_eq!(chord.notes().map(NoteName::pitch_class).collect::<PitchClassSet>(), tones.transposed(3));
        assert_eq!(chord.harte().parse(), Ok(chord), "{}", chord.harte());
        for notation in NOTATIONS {
            assert_eq!(Chord::parse(&chord.text(notation), notation), Ok(chord), "{}", chord.text(notation));
        }
    }
}

#[test]
fn every_key_parses_back_in_every_notation_and_from_the_camelot_wheel() {
    for key in Key::ALL {
        for notation in NOTATIONS {
            assert_eq!(read::<Key>(&key.text(notation)), key);
        }
        assert_eq!(read::<Key>(&key.short_text(Notation::Pop)), key);
        assert_eq!(read::<Key>(&key.camelot()), Key::from_index(key.index()));
    }
}

#[test]
fn scales_functions_and_cadences_parse_back() {
    Scale::all().for_each(|scale| assert_eq!(read::<Scale>(&scale.to_string()), scale));
    for text in ["T", "S", "D"] {
        assert_eq!(read::<Function>(text).to_string(), text);
    }
    for text in ["PAC", "IAC", "HC", "PC", "DC"] {
        assert_eq!(read::<Cadence>(text).to_string(), text);
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..Config::default() })]

    #[test]
    fn pitches_parse_back(pitch in pitch()) {
        prop_assert_eq!(read::<Pitch>(&pitch.to_string()), pitch);
        prop_assert_eq!(read::<Pitch>(&pitch.text(Notation::Pop)), pitch);
    }

    #[test]
    fn an_interval_leads_from_one_pitch_to_the_other_and_parses_back(from in pitch(), to in pitch()) {
        let interval = Interval::between(from, to);
        prop_assert_eq!(from + interval, to);
        prop_assert_eq!(read::<Interval>(&interval.to_string()), interval);
    }

    #[test]
    fn chords_parse_back_from_symbols_and_harte_labels(chord in chord()) {
        prop_assert_eq!(read::<Chord>(&chord.to_string()), chord);
        prop_assert_eq!(read::<Chord>(&chord.harte()).respelled(None), chord.respelled(None));
    }

    #[test]
    fn numerals_parse_back(chord in chord(), next in prop::option::of(chord()), key in key()) {
        let numeral = Numeral::before(chord, next, key);
        prop_assert_eq!(read::<Numeral>(&numeral.to_string()), numeral);
        prop_assert_eq!(read::<Numeral>(&numeral.text(Notation::Pop)), numeral);
    }

    #[test]
    fn a_numeral_stands_on_a_tone_of_its_chord(chord in chord(), key in key()) {
        let root = Numeral::of(chord, key).chord(key).root().pitch_class();
        prop_assert!(chord.tones().contains(root));
    }

    #[test]
    fn spelling_never_changes_the_sound(chord in chord(), key in prop::option::of(key())) {
        prop_assert_eq!(chord.respelled(key).tones(), chord.tones());
    }

    #[test]
    fn odd_text_is_read_or_refused_and_whatever_is_read_prints(
        signs in prop::collection::vec(prop::sample::select("ABCHbdeijmMosuvIV#♭𝄪Δø°é/:(),*+- 0123579".chars().collect::<Vec<_>>()), 0..8),
    ) {
        let text: String = signs.into_iter().collect();
        fn settles<T: std::str::FromStr + ToString + PartialEq>(text: &str) -> bool {
            text.parse::<T>().ok().is_none_or(|value| value.to_string().parse::<T>().ok() == Some(value))
        }
        for text in [format!("C{text}"), text] {
            prop_assert!(settles::<Chord>(&text) && settles::<Key>(&text) && settles::<Pitch>(&text), "{}", text);
            prop_assert!(settles::<Numeral>(&text) && settles::<Interval>(&text), "{}", text);
        }
    }
}
