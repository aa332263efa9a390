//! A history as a musician reads it: chords in bars, by section, with the shapes that play them.
//!
//! The editor's chart and the text, PDF, ChordPro and MusicXML writers all draw from here.

mod diagram;
mod fingering;
mod folding;
mod sheet;
mod spacing;

use serde::{Deserialize, Serialize};

pub(crate) use self::diagram::{DIAGRAM_SIZE, Mark, diagram};
pub(crate) use self::fingering::{easiest_capo, shapes};
pub(crate) use self::folding::Passage;
pub(crate) use self::sheet::{Measure, Sheet, Slot, TempoChange};
pub(crate) use self::spacing::{bar_widths, bars_a_row, chord_places, room_needed};
use crate::history::ChordSpan;
use crate::theory::Notation;

/// The highest fret that a capo is put on.
pub(crate) const HIGHEST_CAPO: u8 = 11;

/// What a chart's diagrams are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Instrument {
    #[default]
    Guitar,
    Ukulele,
    Piano,
}

/// How a chord's place in its key is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// `V65`, `ii7`.
    Roman,
    /// `5/7`, `2m7`.
    Nashville,
}

impl Numbers {
    /// `None` for a chord with no key.
    pub(crate) fn text(self, span: &ChordSpan, notation: Notation) -> Option<String> {
        Some(match self {
            Self::Roman => span.numeral?.text(notation),
            Self::Nashville => span.chord.nashville(span.key?, notation),
        })
    }
}
