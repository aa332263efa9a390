//! Spelled intervals, in which an augmented fourth is not a diminished fifth.

use std::str::FromStr;

use super::notation::written_as_text;
use super::{Notation, ParseError, Pitch};

/// The distance from one spelled pitch to another, written `M3`, `d5` or, downward, `-P8`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval {
    steps: i16,
    semitones: i16,
}

const NUMBERS: [&str; 15] = [
    "unison",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "octave",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "double octave",
];

impl Interval {
    /// The interval that spans this many staff steps and semitones: (2, 4) is a major third.
    pub const fn new(steps: i16, semitones: i16) -> Self {
        Self { steps, semitones }
    }

    /// From `from` to `to`, downward if `to` is the lower.
    pub const fn between(from: Pitch, to: Pitch) -> Self {
        Self::new((to.staff_steps() - from.staff_steps()) as i16, (to.midi() - from.midi()) as i16)
    }

    /// The rising interval of less than an octave that moves a name this far along the line of fifths.
    pub const fn from_fifths(fifths: i32) -> Self {
        let steps = (fifths * 4).rem_euclid(7);
        Self::new(steps as i16, ((fifths + 12 * steps) / 7) as i16)
    }

    /// Staff steps: 0 for a unison, 2 for a third, negative downward.
    pub const fn steps(self) -> i32 {
        self.steps as i32
    }

    /// Semitones, negative downward.
    pub const fn semitones(self) -> i32 {
        self.semitones as i32
    }

    /// How far it moves a name along the line of fifths.
    pub const fn fifths(self) -> i32 {
        7 * self.semitones() - 12 * self.steps()
    }

    /// The same interval, upward.
    pub const fn rising(self) -> Self {
        if self.steps < 0 {
            Self::new(self.steps.saturating_neg(), self.semitones.saturating_neg())
        } else {
            self
        }
    }

    /// The same interval, upward and without whole octaves: a tenth becomes a third, an octave a unison.
    pub const fn simple(self) -> Self {
        Self::from_fifths(self.rising().fifths())
    }

    /// The name in words, such as "minor third", without its direction.
    pub fn name(self) -> String {
        let (letter, times) = self.quality();
        let quality = match letter {
            "P" => "perfect",
            "M" => "major",
            "m" => "minor",
            "A" => "augmented",
            _ => "diminished",
        };
        let times = match times {
            1 => String::new(),
            2 => "doubly ".to_owned(),
            more => format!("{more} times "),
        };
        let steps = self.rising().steps() as usize;
        match NUMBERS.get(steps) {
            Some(number) if letter == "P" && steps.is_multiple_of(7) => (*number).to_owned(),
            Some(number) => format!("{times}{quality} {number}"),
            None if letter == "P" && steps.is_multiple_of(7) => format!("{} octaves", steps / 7),
            None => format!("compound {times}{quality} {}", NUMBERS[(steps - 1) % 7 + 1]),
        }
    }

    /// The short form, which is the same in every notation.
    fn text(self, _: Notation) -> String {
        let (letter, times) = self.quality();
        let sign = if self.steps < 0 { "-" } else { "" };
        format!("{sign}{}{}", letter.repeat(times), self.steps().abs() + 1)
    }

    fn quality(self) -> (&'static str, usize) {
        match self.rising().fifths() {
            -1..=1 => ("P", 1),
            2..=5 => ("M", 1),
            -5..=-2 => ("m", 1),
            fifths => (if fifths > 0 { "A" } else { "d" }, (fifths.unsigned_abs() as usize + 1) / 7),
        }
    }

    fn read(text: &str) -> Option<Self> {
        let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (quality, number) = split_quality(text)?;
        let steps = i32::from(number.checked_sub(1)?);
        // The major and perfect intervals lie from -1 to 5 on the line of fifths.
        let major = (steps * 2 + 1) % 7 - 1;
        let times = |letter: char| {
            (!quality.is_empty() && quality.len() <= 16 && quality.chars().all(|found| found == letter))
                .then_some(quality.len() as i32)
        };
        let sharps = match (quality.as_str(), major <= 1) {
            ("P", true) | ("M", false) => 0,
            ("", true) if steps % 7 == 0 && !text.starts_with(|c: char| c.is_ascii_digit()) => 0,
            ("m", false) => -1,
            (_, perfect) => times('A').or_else(|| Some(-times('d')? - i32::from(!perfect)))?,
        };
        let semitones = (major + 7 * sharps + 12 * steps) / 7;
        Some(Self::new((sign * steps) as i16, (sign * semitones) as i16))
    }
}

/// Splits `m3`, `min 3rd` or `minor third` into the quality's letters and the number.
fn split_quality(text: &str) -> Option<(String, u8)> {
    let lower = text.to_ascii_lowercase();
    let (words, number) = match NUMBERS.iter().rposition(|number| lower.ends_with(number)) {
        Some(steps) => (&text[..text.len() - NUMBERS[steps].len()], steps as u8 + 1),
        None => {
            let (words, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
            let digits =
                ["st", "nd", "rd", "th"].iter().find_map(|end| digits.strip_suffix(end)).unwrap_or(digits);
            (words, digits.parse().ok()?)
        }
    };
    let words = words.trim_end_matches([' ', '-', '_']);
    let letters = match words.to_ascii_lowercase().as_str() {
        "perfect" | "p" => "P",
        "major" | "maj" => "M",
        "minor" | "min" => "m",
        "augmented" | "aug" | "a" => "A",
        "diminished" | "dim" | "d" => "d",
        "doubly augmented" => "AA",
        "doubly diminished" => "dd",
        _ => words,
    };
    Some((letters.to_owned(), number))
}

impl FromStr for Interval {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::read(text.trim())
            .ok_or_else(|| ParseError::new(text, "an interval such as M3, P5, d5 or \"minor sixth\""))
    }
}

written_as_text!(Interval);
