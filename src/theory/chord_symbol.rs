//! Writes a chord's type: as what follows the root in a symbol, and as the quality of a Harte label.

use std::str::FromStr;

use super::chord_recipe::Change;
use super::notation::{plain_accidentals, written_as_text};
use super::{ChordType, Interval, Notation, NoteName, ParseError, chord_parse};

impl ChordType {
    /// What follows the root in a symbol: "m7♭5", or in jazz "ø7".
    pub fn text(self, notation: Notation) -> String {
        let symbol = self.ascii();
        let signs = |text: &str| text.replace('b', "♭").replace('#', "♯");
        match notation {
            Notation::Ascii => symbol,
            Notation::Pop | Notation::German => signs(&symbol),
            Notation::Jazz => {
                let symbol = symbol.replace("maj", "Δ").replace("dim", "°").replace("aug", "+");
                signs(&match symbol.strip_prefix('m') {
                    Some(rest) if self.has_fifths(-6) && self.has_fifths(-2) => {
                        format!("ø{}", rest.replacen("b5", "", 1))
                    }
                    Some(rest) if rest.starts_with("(Δ") && !rest.contains(',') => {
                        format!("-{}", rest.trim_matches(['(', ')']))
                    }
                    Some(rest) => format!("-{rest}"),
                    None => symbol,
                })
            }
        }
    }

    /// Alterations follow a stem that ends in a number directly. All else goes in one pair of brackets.
    fn ascii(self) -> String {
        let stem = self.row().symbol;
        let (stem, inner) = stem.trim_end_matches(')').split_once('(').unwrap_or((stem, ""));
        let mut symbol = stem.to_owned();
        let takes_alterations = inner.is_empty() && stem.ends_with(|last: char| last.is_ascii_digit());
        let mut bracketed: Vec<_> =
            Some(inner.to_owned()).filter(|inner| !inner.is_empty()).into_iter().collect();
        for change in self.changes() {
            match change {
                Change::Altered(tone) if takes_alterations => symbol += &degree(tone),
                Change::Altered(tone) => bracketed.push(degree(tone)),
                Change::Added(tone) => bracketed.push(format!("add{}", degree(tone))),
                Change::Omitted(number) => bracketed.push(format!("no{number}")),
            }
        }
        if bracketed.is_empty() { symbol } else { format!("{symbol}({})", bracketed.join(",")) }
    }

    /// The quality in a Harte label: "min7", "7(*5,b5,#9)".
    pub(crate) fn harte(self) -> String {
        let stem = self.stem();
        let lost = stem.intervals().filter(|tone| !self.has_fifths(tone.fifths()));
        let gained = self.intervals().filter(|tone| !stem.has_fifths(tone.fifths()));
        let changes = lost.map(|tone| format!("*{}", degree(tone))).chain(gained.map(degree));
        let label = self.row().harte.trim_end_matches(')');
        let (shorthand, own) = label.split_once('(').unwrap_or((label, ""));
        let mut degrees: Vec<_> = own.split_terminator(',').map(str::to_owned).collect();
        for change in changes {
            match degrees.iter().position(|own| change.strip_prefix('*') == Some(own)) {
                Some(undone) => drop(degrees.remove(undone)),
                None => degrees.push(change),
            }
        }
        if degrees.is_empty() { shorthand.to_owned() } else { format!("{shorthand}({})", degrees.join(",")) }
    }
}

/// "b9", "#11" or "13".
fn degree(tone: Interval) -> String {
    let sharps = NoteName::from_fifths(tone.fifths()).sharps();
    format!("{}{}", Notation::Ascii.accidentals(sharps), tone.steps() + 1)
}

impl FromStr for ChordType {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        chord_parse::read_type(&plain_accidentals(text))
            .ok_or_else(|| ParseError::new(text, "a chord type such as m, maj7 or 7b9"))
    }
}

written_as_text!(ChordType);
