//! The flags of `analyze` that say how its results are written for a player.

use clap::{ValueEnum, value_parser};

use crate::chart::{HIGHEST_CAPO, Instrument, Numbers};
use crate::formats::Report;
use crate::theory::Notation;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Charts")]
pub(super) struct Reading {
    /// How names are written in text, svg and pdf
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    notation: NotationName,
    /// Write every chord and key so many semitones higher: 2 for a B-flat instrument, -3 for an E-flat one
    #[arg(long, value_name = "N", default_value_t, allow_negative_numbers = true, value_parser = value_parser!(i8).range(-24..=24))]
    transpose: i8,
    /// Write a chart's chords as they are fingered with a capo on this fret
    #[arg(long, value_name = "N", default_value_t, value_parser = value_parser!(u8).range(..=i64::from(HIGHEST_CAPO)))]
    capo: u8,
    /// How a chord's place in its key is written [default: roman, and in pdf and chordpro not at all]
    #[arg(long, value_enum, ignore_case = true)]
    numbers: Option<NumbersName>,
    /// The instrument whose diagrams pdf and chordpro show
    #[arg(long, value_enum, default_value_t, value_name = "INSTRUMENT", ignore_case = true)]
    diagrams: Diagrams,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum NotationName {
    #[default]
    Pop,
    Jazz,
    German,
    Ascii,
}

#[derive(Clone, Copy, ValueEnum)]
enum NumbersName {
    Roman,
    Nashville,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Diagrams {
    #[default]
    Guitar,
    Ukulele,
    Piano,
    None,
}

impl Reading {
    pub(super) fn notation(self) -> Notation {
        match self.notation {
            NotationName::Pop => Notation::Pop,
            NotationName::Jazz => Notation::Jazz,
            NotationName::German => Notation::German,
            NotationName::Ascii => Notation::Ascii,
        }
    }

    pub(super) fn of(self, report: Report) -> Report {
        let numbers = self.numbers.map(|numbers| match numbers {
            NumbersName::Roman => Numbers::Roman,
            NumbersName::Nashville => Numbers::Nashville,
        });
        let diagrams = match self.diagrams {
            Diagrams::Guitar => Some(Instrument::Guitar),
            Diagrams::Ukulele => Some(Instrument::Ukulele),
            Diagrams::Piano => Some(Instrument::Piano),
            Diagrams::None => None,
        };
        let report = report.notation(self.notation()).transposed(self.transpose.into());
        report.capo(self.capo).numbers(numbers).diagrams(diagrams)
    }
}
