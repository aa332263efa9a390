//! `harmoscope notes`: a MIDI file's notes as points, and what is counted from them.

use std::path::PathBuf;

use serde_json::json;

use super::failure::Outcome;
use super::spelled::{Spelled, Spelling};
use super::table::{Format, Table, number};
use crate::score::{self, Edge, Note};
use crate::theory::{Interval, Key, Pitch};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  harmoscope notes fugue.mid\n  harmoscope notes song.mid --show skyline --format json"
)]
pub(super) struct Args {
    /// A MIDI file
    #[arg(value_name = "FILE")]
    path: PathBuf,
    /// Which table to make
    #[arg(long, value_enum, default_value = "points", ignore_case = true, value_name = "TABLE")]
    show: Show,
    /// Estimate the notes' names in this key
    #[arg(long)]
    key: Option<Key>,
    #[command(flatten)]
    spelling: Spelling,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Show {
    /// Each note's onset, MIDI number, morphetic pitch and name
    Points,
    /// The stretches in which no note begins or ends
    Segments,
    /// The share of those segments with one note or none
    Monophony,
    /// The highest notes, with the interval from each to the next
    Skyline,
    /// The lowest notes, likewise
    Bass,
    /// How many notes each pitch has
    Pitches,
    /// How many notes begin at each sixteenth of the bar
    Beats,
}

pub(super) fn run(args: Args) -> Outcome {
    let piece = args.spelling.read(&args.path, args.key)?;
    let score = &piece.score;
    let table = match args.show {
        Show::Points => points(&piece),
        Show::Segments => {
            Table::new(&["bar", "beat", "ontime", "duration", "midi"]).with(score.segments().map(|segment| {
                let ([bar, beat, _], keys) =
                    (piece.place(segment.start_beats), segment.notes.iter().collect::<Vec<_>>());
                json!([
                    bar,
                    beat,
                    number(segment.start_beats),
                    number(segment.end_beats - segment.start_beats),
                    keys
                ])
            }))
        }
        Show::Monophony => Table::new(&["notes", "segments", "monophony"]).with([json!([
            score.notes().len(),
            score.segments().count(),
            score.monophony().map(number)
        ])]),
        Show::Skyline => line(&piece, Edge::Top),
        Show::Bass => line(&piece, Edge::Bottom),
        Show::Pitches => {
            Table::new(&["midi", "notes"]).with(score.pitch_histogram().into_iter().map(|row| json!(row)))
        }
        Show::Beats => Table::new(&["quarters_into_bar", "notes"])
            .with(score.beat_histogram().into_iter().map(|(beats, notes)| json!([number(beats), notes]))),
    };
    table.print(args.format)
}

fn points(piece: &Spelled) -> Table {
    let row = |(note, &pitch): (&Note, &Pitch)| {
        let ([bar, beat, _], [key, morphetic]) = (piece.place(note.onset_beats), score::pitch_point(pitch));
        let [onset, duration, velocity] =
            [note.onset_beats, note.duration_beats, note.velocity.into()].map(number);
        json!([bar, beat, onset, key, morphetic, pitch, duration, note.channel + 1, velocity])
    };
    Table::new(&["bar", "beat", "ontime", "midi", "morphetic", "name", "duration", "channel", "velocity"])
        .with(piece.score.notes().iter().zip(&piece.pitches).map(row))
}

fn line(piece: &Spelled, edge: Edge) -> Table {
    let mut before = None;
    let row = |(index, note): (usize, Note)| {
        let ([bar, beat, _], pitch) = (piece.place(note.onset_beats), piece.pitches[index]);
        let interval = before.replace(pitch).map(|before| Interval::between(before, pitch));
        json!([bar, beat, number(note.onset_beats), note.key, pitch, number(note.duration_beats), interval])
    };
    Table::new(&["bar", "beat", "ontime", "midi", "name", "duration", "interval"])
        .with(piece.score.skyline(edge).into_iter().map(row))
}
