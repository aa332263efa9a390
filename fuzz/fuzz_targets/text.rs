//! Typed chords, keys, notes and numerals: no text panics, and whatever is read prints as text that reads back.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use harmoscope::theory::{Chord, Interval, Key, Notation, NoteName, Numeral, Pitch, Scale};

fn round_trip<T: FromStr + Display + Debug + PartialEq>(text: &str) -> Option<T> {
    let value: T = text.parse().ok()?;
    assert_eq!(value.to_string().parse::<T>().ok().as_ref(), Some(&value), "{text:?} printed as {value}");
    Some(value)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    round_trip::<NoteName>(text);
    round_trip::<Pitch>(text);
    round_trip::<Interval>(text);
    round_trip::<Scale>(text);
    round_trip::<Key>(text);
    round_trip::<Numeral>(text);
    if let Some(chord) = round_trip::<Chord>(text) {
        assert_eq!(chord.harte().parse::<Chord>().map(|read| read.tones()).ok(), Some(chord.tones()));
        for notation in [Notation::Pop, Notation::Jazz, Notation::German] {
            assert!(!chord.text(notation).is_empty());
        }
    }
});
