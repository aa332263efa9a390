//! Writes and reads Roman numerals: `[#b]degree[o % + M +M][6 64 7 65 43 42][/degree]`, `It`, `Fr`, `Ger`.

use std::str::FromStr;

use super::notation::{plain_accidentals, written_as_text};
use super::numeral::{Degree, Form, Quality};
#[cfg(feature = "cli")]
use super::{Chord, ChordType, Key, NoteName};
use super::{Mode, Notation, Numeral, ParseError};

const ROMAN: [&str; 7] = ["I", "II", "III", "IV", "V", "VI", "VII"];
const TRIAD_FIGURES: [&str; 3] = ["", "6", "64"];
const SEVENTH_FIGURES: [&str; 4] = ["7", "65", "43", "42"];
const SIXTHS: [(Form, &str); 3] = [(Form::Italian, "It"), (Form::French, "Fr"), (Form::German, "Ger")];

/// Each quality with its ASCII and its printed sign.
const SIGNS: [(Quality, &str, &str); 8] = [
    (Quality::Major, "", ""),
    (Quality::Minor, "", ""),
    (Quality::Diminished, "o", "°"),
    (Quality::Augmented, "+", "+"),
    (Quality::HalfDiminished, "%", "ø"),
    (Quality::MajorSeventh, "M", "M"),
    (Quality::MinorMajorSeventh, "M", "M"),
    (Quality::AugmentedMajorSeventh, "+M", "+M"),
];

impl Numeral {
    /// The numeral as `notation` writes it.
    pub fn text(self, notation: Notation) -> String {
        self.parts(notation).concat()
    }

    /// The text in three parts, so that figures can be set apart: `["vii°", "65", "/V"]`.
    pub(crate) fn parts(self, notation: Notation) -> [String; 3] {
        let target = self.target.map_or_else(String::new, |target| format!("/{}", target.text(notation)));
        let Form::Stacked { degree, quality, seventh, inversion } = self.form else {
            let name = SIXTHS.iter().find(|(form, _)| *form == self.form).map_or("", |(_, name)| name);
            return [name.to_owned(), String::new(), target];
        };
        let (_, ascii, printed) = SIGNS[quality as usize];
        let sign = if notation == Notation::Ascii { ascii } else { printed };
        let figures = if seventh { &SEVENTH_FIGURES[..] } else { &TRIAD_FIGURES[..] }[usize::from(inversion)];
        [degree.text(notation) + sign, figures.to_owned(), target]
    }

    fn read(text: &str) -> Option<Self> {
        // Figures that stand one above the other are typed with a slash.
        let text = ["6/5", "6/4", "4/3", "4/2"]
            .iter()
            .fold(text.to_owned(), |text, figures| text.replace(figures, &figures.replace('/', "")));
        let (chord, target) = match text.split_once('/') {
            Some((chord, target)) => {
                (chord, Some(Degree::read(target).filter(|(_, rest)| rest.is_empty())?.0))
            }
            None => (&*text, None),
        };
        let sixth = SIXTHS.iter().find(|(_, name)| {
            chord.strip_prefix(name).is_some_and(|rest| ["", "6", "+6", "65", "43"].contains(&rest))
        });
        let form = match (sixth, chord) {
            (Some((form, _)), _) => *form,
            (None, "N" | "N6") => read_stacked(&chord.replace('N', "bII"))?,
            _ => read_stacked(chord)?,
        };
        Some(Self { form, target })
    }
}

#[cfg(feature = "cli")]
impl Chord {
    /// Reads a chord as lead sheets number it, with any type after the degree: `IIm7`, `V7b9/ii`, `ivadd9`.
    pub(crate) fn on_degree(text: &str, key: Key) -> Option<Self> {
        let text = plain_accidentals(text);
        let applied = text.rsplit_once('/').and_then(|(chord, target)| match Degree::read(target)? {
            (target, "") => Some((chord, target.fifths(key.mode()), target.third)),
            _ => None,
        });
        let (text, tonic_fifths, mode) = applied.unwrap_or((&text, 0, key.mode()));
        let (degree, suffix) = Degree::read(text)?;
        let mut kind: ChordType = suffix.parse().ok()?;
        if degree.third == Mode::Minor && kind.tones().has(4) {
            kind = format!("m {suffix}").parse().ok()?;
        }
        let third = if kind.has_fifths(-3) { Mode::Minor } else { degree.third };
        let fifths = key.tonic().fifths() + tonic_fifths + Degree { third, ..degree }.fifths(mode);
        Some(Self::new(NoteName::from_fifths(fifths), kind))
    }
}

fn read_stacked(text: &str) -> Option<Form> {
    let (degree, rest) = Degree::read(text)?;
    let (sign, figures) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).unwrap_or(rest.len()));
    let sign = sign.replace("maj", "M").replace('Δ', "M");
    let (quality, ..) = *SIGNS.iter().find(|(quality, ascii, printed)| {
        quality.third() == degree.third && (sign == *ascii || sign == *printed)
    })?;
    let needs_seventh = quality as usize >= Quality::HalfDiminished as usize;
    let figures = match figures {
        "2" => "42",
        "" if needs_seventh => "7",
        other => other,
    };
    let position = |list: &[&str]| list.iter().position(|known| *known == figures).map(|at| at as u8);
    let (seventh, inversion) = match position(&SEVENTH_FIGURES) {
        Some(inversion) => (true, inversion),
        None => (false, position(&TRIAD_FIGURES).filter(|_| !needs_seventh)?),
    };
    Some(Form::Stacked { degree, quality, seventh, inversion })
}

impl Degree {
    fn text(self, notation: Notation) -> String {
        let roman = ROMAN[usize::from(self.number) - 1];
        let roman = if self.third == Mode::Minor { roman.to_lowercase() } else { roman.to_owned() };
        notation.accidentals(self.sharps.into()) + &roman
    }

    fn read(text: &str) -> Option<(Self, &str)> {
        let unsigned = text.trim_start_matches(if text.starts_with('#') { '#' } else { 'b' });
        let count = i8::try_from(text.len() - unsigned.len()).ok().filter(|&count| count <= 2)?;
        let (third, letters) = if unsigned.starts_with(['I', 'V']) {
            (Mode::Major, ['I', 'V'])
        } else {
            (Mode::Minor, ['i', 'v'])
        };
        let rest = unsigned.trim_start_matches(letters);
        let roman = &unsigned[..unsigned.len() - rest.len()];
        let number = ROMAN.iter().position(|known| known.eq_ignore_ascii_case(roman))? as u8 + 1;
        Some((Self { number, sharps: if text.starts_with('#') { count } else { -count }, third }, rest))
    }
}

impl FromStr for Numeral {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::read(&plain_accidentals(text))
            .ok_or_else(|| ParseError::new(text, "a Roman numeral such as ii6, V7/V, viio7 or Ger"))
    }
}

written_as_text!(Numeral);
