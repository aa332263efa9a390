//! A chord's type: its tones above the root, its symbol, and the simpler types within it.

use std::str::FromStr;

use super::chord_table::{FIFTHS_BIAS, ROWS, Row};
use super::notation::{plain_accidentals, written_as_text};
use super::{Interval, Notation, ParseError, PitchClassSet, chord_parse};

/// A kind of chord, such as the minor seventh. It prints as what follows the root in a symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChordType(u8);

impl ChordType {
    /// C E G.
    pub const MAJOR: Self = Self(0);
    /// C E♭ G.
    pub const MINOR: Self = Self(1);
    /// C E G B♭.
    pub const DOMINANT7: Self = Self(2);
    /// C E G B.
    pub const MAJOR7: Self = Self(3);
    /// C E♭ G B♭.
    pub const MINOR7: Self = Self(4);
    /// C E♭ G♭ B♭.
    pub const HALF_DIMINISHED7: Self = Self(5);
    /// C E♭ G♭.
    pub const DIMINISHED: Self = Self(6);
    /// C E♭ G♭ B𝄫.
    pub const DIMINISHED7: Self = Self(7);
    /// C E G♯.
    pub const AUGMENTED: Self = Self(8);
    /// C D G.
    pub const SUS2: Self = Self(9);
    /// C F G.
    pub const SUS4: Self = Self(10);
    /// C E G A.
    pub const MAJOR6: Self = Self(11);
    /// C E♭ G A.
    pub const MINOR6: Self = Self(12);
    /// C G.
    pub const POWER: Self = Self(13);
    /// C E♭ G B.
    pub const MINOR_MAJOR7: Self = Self(14);
    /// C F G B♭.
    pub const DOMINANT7_SUS4: Self = Self(15);
    pub(crate) const DOMINANT7_FLAT5: Self = Self(36);
    pub(crate) const DOMINANT7_SHARP5: Self = Self(37);
    pub(crate) const MAJOR7_SHARP5: Self = Self(59);

    /// Every type that Harmoscope can name.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..ROWS.len() as u8).map(Self)
    }

    pub(super) fn row(self) -> &'static Row {
        &ROWS[usize::from(self.0)]
    }

    /// The tones as semitones above the root, which is included.
    pub fn tones(self) -> PitchClassSet {
        self.row().tones
    }

    /// The spelled tones in the order of their stack: root, third, fifth, seventh, ninth and so on.
    pub fn intervals(self) -> impl Iterator<Item = Interval> + Clone {
        let mut stack = [None; 13];
        for fifths in self.fifths() {
            let simple = Interval::from_fifths(fifths);
            let extension = match simple.steps() {
                1 => self.has_third() || self.has_fifths(-1),
                3 => self.has_third(),
                5 => self.has_seventh(),
                _ => false,
            };
            let octave = i16::from(extension);
            let steps = simple.steps() as i16 + 7 * octave;
            // Only ♭9 and ♯9 can share a degree; the tenth's place is free for the second of them.
            let place = steps as usize + usize::from(stack[steps as usize].is_some());
            stack[place] = Some(Interval::new(steps, simple.semitones() as i16 + 12 * octave));
        }
        stack.into_iter().flatten()
    }

    /// Each tone's distance from the root on the line of fifths.
    pub(crate) fn fifths(self) -> impl Iterator<Item = i32> + Clone {
        (-FIFTHS_BIAS..FIFTHS_BIAS).filter(move |&fifths| self.has_fifths(fifths))
    }

    pub(super) fn has_fifths(self, fifths: i32) -> bool {
        self.row().fifths >> (FIFTHS_BIAS + fifths) & 1 == 1
    }

    pub(crate) fn has_third(self) -> bool {
        self.has_fifths(4) || self.has_fifths(-3)
    }

    pub(crate) fn has_seventh(self) -> bool {
        self.has_fifths(5) || self.has_fifths(-2) || self.has_fifths(-9)
    }

    /// The triad at the bottom of the stack. Suspended and power chords stay what they are.
    #[must_use]
    pub fn triad(self) -> Self {
        let has = |fifths| self.has_fifths(fifths);
        match (has(4), has(-3)) {
            (true, _) if has(8) => Self::AUGMENTED,
            (true, _) => Self::MAJOR,
            (_, true) if has(-6) => Self::DIMINISHED,
            (_, true) => Self::MINOR,
            _ if has(-1) => Self::SUS4,
            _ if has(2) => Self::SUS2,
            _ => Self::POWER,
        }
    }

    /// The type without its ninths, elevenths and thirteenths: a triad, a sixth or a seventh chord.
    #[must_use]
    pub fn seventh(self) -> Self {
        let upper = self.intervals().filter(|tone| tone.steps() > 7);
        let core = upper.fold(self.row().fifths, |bits, tone| bits & !(1 << (FIFTHS_BIAS + tone.fifths())));
        Self::all().find(|kind| kind.row().fifths == core).unwrap_or(self.triad())
    }

    /// The quality in a Harte label: "min7".
    pub(crate) fn harte(self) -> &'static str {
        self.row().harte
    }

    /// What follows the root in a symbol: "m7♭5", or in jazz "ø7".
    pub fn text(self, notation: Notation) -> String {
        let symbol = self.row().symbol;
        let signs = |text: &str| text.replace('b', "♭").replace('#', "♯");
        match notation {
            Notation::Ascii => symbol.to_owned(),
            Notation::Pop | Notation::German => signs(symbol),
            Notation::Jazz => {
                let symbol = symbol.replace("maj", "Δ").replace("dim", "°").replace("aug", "+");
                match symbol.strip_prefix('m') {
                    Some(rest) if self.has_fifths(-6) => format!("ø{}", rest.trim_end_matches("b5")),
                    Some(rest) if rest.starts_with("(Δ") => format!("-{}", rest.trim_matches(['(', ')'])),
                    Some(rest) => signs(&format!("-{rest}")),
                    None => signs(&symbol),
                }
            }
        }
    }
}

impl FromStr for ChordType {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        chord_parse::read_type(&plain_accidentals(text))
            .ok_or_else(|| ParseError::new(text, "a chord type such as m, maj7 or 7b9"))
    }
}

written_as_text!(ChordType);
