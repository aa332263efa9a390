//! Pitch classes, which are sounds, and note names and pitches, which are their spellings.

use std::ops::{Add, Sub};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::notation::{plain_accidentals, written_as_text};
use super::{Interval, Notation, ParseError, solfege};

/// One of the twelve notes of the octave, without a spelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "i32", into = "i32")]
pub struct PitchClass(u8);

impl PitchClass {
    /// The pitch class this many semitones above C, wrapping at the octave. A MIDI number works too.
    pub const fn new(semitones: i32) -> Self {
        Self(semitones.rem_euclid(12) as u8)
    }

    /// All twelve, from C upward.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..12).map(Self)
    }

    /// 0 for C up to 11 for B.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The semitones from `lower` up to this pitch class, 0 to 11.
    pub const fn above(self, lower: Self) -> usize {
        (self.index() + 12 - lower.index()) % 12
    }
}

impl Add<i32> for PitchClass {
    type Output = Self;

    fn add(self, semitones: i32) -> Self {
        Self::new(i32::from(self.0) + semitones % 12)
    }
}

impl Sub<i32> for PitchClass {
    type Output = Self;

    fn sub(self, semitones: i32) -> Self {
        Self::new(i32::from(self.0) - semitones % 12)
    }
}

impl From<i32> for PitchClass {
    fn from(semitones: i32) -> Self {
        Self::new(semitones)
    }
}

impl From<PitchClass> for i32 {
    fn from(class: PitchClass) -> Self {
        class.0.into()
    }
}

/// A letter with its sharps or flats, such as F♯, kept as a place on the line of fifths.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NoteName(i8);

/// The naturals in the order of the line of fifths, on which F is -1.
const LETTERS: [char; 7] = ['F', 'C', 'G', 'D', 'A', 'E', 'B'];

impl NoteName {
    /// The name this many fifths above C: 1 is G, -2 is B♭. Past four sharps or flats it
    /// becomes a simpler name for the same sound.
    pub const fn from_fifths(fifths: i32) -> Self {
        Self(match fifths {
            ..-29 => -29 + (fifths % 12 + 29) % 12,
            34.. => 22 + (fifths - 22) % 12,
            _ => fifths,
        } as i8)
    }

    /// The name of `class` among the twelve that start `lowest` fifths above C.
    pub(crate) const fn in_window(class: PitchClass, lowest: i32) -> Self {
        Self::from_fifths(lowest + (class.0 as i32 * 7 - lowest).rem_euclid(12))
    }

    /// The usual name where no key is known: C♯, E♭, F♯, A♭ and B♭ for the black keys.
    pub const fn common(class: PitchClass) -> Self {
        Self::in_window(class, -4)
    }

    /// The same sound as a natural, or as a black key with one accidental of the same kind.
    pub(crate) const fn plain(self) -> Self {
        Self::in_window(self.pitch_class(), if self.0 < 0 { -6 } else { -1 })
    }

    /// Fifths above C.
    pub const fn fifths(self) -> i32 {
        self.0 as i32
    }

    /// The sound of this name.
    pub const fn pitch_class(self) -> PitchClass {
        PitchClass::new(self.fifths() * 7)
    }

    /// `'A'` to `'G'`.
    pub const fn letter(self) -> char {
        LETTERS[(self.fifths() + 1).rem_euclid(7) as usize]
    }

    /// The letter counted from C: 0 for C up to 6 for B.
    pub const fn step(self) -> i32 {
        (self.fifths() * 4).rem_euclid(7)
    }

    /// The number of sharps, negative for flats.
    pub const fn sharps(self) -> i32 {
        (self.fifths() + 1).div_euclid(7)
    }

    /// The name as `notation` writes it.
    pub fn text(self, notation: Notation) -> String {
        let (letter, sharps) = (self.letter(), self.sharps());
        if notation != Notation::German {
            return format!("{letter}{}", notation.accidentals(sharps));
        }
        let count = sharps.unsigned_abs() as usize;
        let german = if letter == 'B' { 'H' } else { letter };
        match (letter, sharps) {
            ('B', -1) => "B".to_owned(),
            ('A' | 'E', ..0) => format!("{letter}s{}", "es".repeat(count - 1)),
            (_, ..0) => format!("{german}{}", "es".repeat(count)),
            _ => format!("{german}{}", "is".repeat(count)),
        }
    }

    /// This name as a degree of the major scale on `origin`: "3", "♭7".
    pub(crate) fn degree_above(self, origin: Self, notation: Notation) -> String {
        let from_c = Self::from_fifths(self.fifths() - origin.fifths());
        format!("{}{}", notation.accidentals(from_c.sharps()), from_c.step() + 1)
    }

    /// Reads a name from the front of text with plain accidentals, and returns what follows it.
    /// German endings are always understood; `notation` only decides what a bare B means.
    pub(super) fn read(text: &str, notation: Notation) -> Option<(Self, &str)> {
        let typed = text.chars().next()?.to_ascii_uppercase();
        let letter = if typed == 'H' { 'B' } else { typed };
        let natural = LETTERS.iter().position(|&known| known == letter)? as i32 - 1;
        let (mut sharps, mut rest) = (0, &text[1..]);
        // "As" and "Es" are flats, but "Asus4" and "A sharp" are not.
        if matches!(letter, 'A' | 'E') && !["su", "sh"].iter().any(|word| rest.starts_with(word)) {
            (sharps, rest) = rest.strip_prefix('s').map_or((0, rest), |after| (-1, after));
        }
        while let Some((change, after)) = read_accidental(rest) {
            (sharps, rest) = (sharps + change, after);
        }
        if typed == 'B' && sharps == 0 && notation == Notation::German {
            sharps = -1;
        }
        (sharps.abs() <= 4).then(|| (Self::from_fifths(natural + 7 * sharps), rest))
    }

    /// Each name that text with plain accidentals can begin with, and what follows it: in solfège, and then as
    /// a letter. "Fadd9" has both.
    pub(super) fn readings(text: &str, notation: Notation) -> impl Iterator<Item = (Self, &str)> {
        solfege::read(text).into_iter().chain(Self::read(text, notation))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn starts_as_solfege(text: &str) -> bool {
        solfege::read(text).is_some()
    }
}

fn read_accidental(text: &str) -> Option<(i32, &str)> {
    const SIGNS: [(&str, i32); 5] = [("#", 1), ("b", -1), ("x", 2), ("is", 1), ("es", -1)];
    const WORDS: [(&str, i32); 2] = [("sharp", 1), ("flat", -1)];
    let word = text.strip_prefix([' ', '-']).unwrap_or(text);
    let spelled_out = WORDS.iter().find_map(|&(name, change)| {
        let (front, rest) = word.split_at_checked(name.len())?;
        front.eq_ignore_ascii_case(name).then_some((change, rest))
    });
    spelled_out.or_else(|| SIGNS.iter().find_map(|&(sign, change)| Some((change, text.strip_prefix(sign)?))))
}

impl Add<Interval> for NoteName {
    type Output = Self;

    fn add(self, interval: Interval) -> Self {
        Self::from_fifths(self.fifths() + interval.fifths())
    }
}

impl FromStr for NoteName {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::readings(&plain_accidentals(text), Notation::Ascii)
            .find_map(|(name, rest)| rest.is_empty().then_some(name))
            .ok_or_else(|| ParseError::new(text, "a note name such as C, F# or Bb"))
    }
}

written_as_text!(NoteName);

/// A note name in an octave. C4 is middle C, and the octave goes with the letter: B♯3 sounds as C4.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pitch {
    name: NoteName,
    octave: i8,
}

impl Pitch {
    /// `name` in `octave`.
    pub const fn new(name: NoteName, octave: i8) -> Self {
        Self { name, octave }
    }

    /// `name` in the octave that brings it nearest to the MIDI number `midi`.
    pub const fn from_midi(midi: u8, name: NoteName) -> Self {
        Self::new(name, (midi as i32 - Self::new(name, 0).midi() + 6).div_euclid(12) as i8)
    }

    /// The name without its octave.
    pub const fn name(self) -> NoteName {
        self.name
    }

    /// The octave number.
    pub const fn octave(self) -> i8 {
        self.octave
    }

    /// The MIDI number, 60 for C4. Extreme octaves fall outside 0 to 127.
    pub const fn midi(self) -> i32 {
        let sharps = self.name.sharps();
        let natural = NoteName::from_fifths(self.name.fifths() - 7 * sharps).pitch_class();
        12 * (self.octave as i32 + 1) + natural.0 as i32 + sharps
    }

    /// Lines and spaces of the staff above C0.
    pub const fn staff_steps(self) -> i32 {
        7 * self.octave as i32 + self.name.step()
    }

    /// The pitch as `notation` writes it.
    pub fn text(self, notation: Notation) -> String {
        format!("{}{}", self.name.text(notation), self.octave)
    }
}

impl Add<Interval> for Pitch {
    type Output = Self;

    fn add(self, interval: Interval) -> Self {
        let octave = (self.staff_steps() + interval.steps()).div_euclid(7);
        Self::new(self.name + interval, octave.clamp(i8::MIN.into(), i8::MAX.into()) as i8)
    }
}

impl FromStr for Pitch {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        NoteName::readings(&plain_accidentals(text), Notation::Ascii)
            // "C+7" is a chord.
            .filter(|(_, octave)| !octave.starts_with('+'))
            .find_map(|(name, octave)| Some(Self::new(name, octave.parse().ok()?)))
            .ok_or_else(|| ParseError::new(text, "a pitch such as C4, F#2 or Bb5"))
    }
}

written_as_text!(Pitch);
