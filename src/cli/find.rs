//! `harmoscope find`: where a harmonic interval or a transposed pattern occurs, by bar and beat.

use std::path::PathBuf;

use serde_json::json;

use super::failure::{Failure, Outcome, print};
use super::spelled::{Spelled, Spelling, for_each_midi_file};
use super::table::{Format, Table};
use crate::score::{self, Occurrence, Transposition};
use crate::theory::{Interval, Key, Pitch};

/// The work grows with the pattern's length times the piece's.
const MOST_PATTERN_NOTES: usize = 256;
/// Far more than anyone reads, and a bound on memory.
const MOST_NOTES_FOUND: usize = 4_000_000;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  harmoscope find fugue.mid --interval d5\n  \
    harmoscope find fugue.mid --pattern \"C4 D4 E4 F4\"\n  \
    harmoscope find scores --pattern \"G4@0 G4@0.5 G4@1 Eb4@1.5\" --transposition diatonic")]
#[command(group = clap::ArgGroup::new("sought").required(true).args(["interval", "pattern"]))]
pub(super) struct Args {
    /// MIDI files, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Two notes that sound together: d5, A4, m3, "major sixth"
    #[arg(long)]
    interval: Option<Interval>,
    /// Also find the interval with octaves added
    #[arg(long, conflicts_with = "pattern")]
    compound: bool,
    /// Pitches, found as successive notes of one part in any rhythm. With an onset in quarter notes
    /// on each (C4@0 E4@1.5 G4@5/3), found in that rhythm, in any parts, whatever lies between
    #[arg(long, value_name = "NOTES", value_parser = pattern)]
    pattern: Option<Pattern>,
    /// How the pattern may be transposed
    #[arg(
        long,
        value_enum,
        default_value = "exact",
        ignore_case = true,
        value_name = "KIND",
        conflicts_with = "interval"
    )]
    transposition: Kind,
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
enum Kind {
    /// Every interval keeps its name
    Exact,
    /// Every interval keeps its steps on the staff
    Diatonic,
    /// Every interval keeps its semitones
    Chromatic,
}

#[derive(Clone)]
enum Pattern {
    Melody(Vec<Pitch>),
    Timed(Vec<(f64, Pitch)>),
}

fn pattern(text: &str) -> Result<Pattern, String> {
    let (mut pitches, mut onsets) = (Vec::new(), Vec::new());
    for word in text.split([' ', ',', '\t']).filter(|word| !word.is_empty()) {
        let (pitch, onset) = word.split_once('@').map_or((word, None), |(pitch, onset)| (pitch, Some(onset)));
        pitches.push(pitch.parse::<Pitch>().map_err(|error| error.to_string())?);
        if let Some(onset) = onset {
            onsets.push(quarter_notes(onset).ok_or(format!("{onset:?} is not a number of quarter notes"))?);
        }
    }
    match (pitches.len(), onsets.len()) {
        (notes, _) if !(2..=MOST_PATTERN_NOTES).contains(&notes) => {
            Err(format!("a pattern has from 2 to {MOST_PATTERN_NOTES} notes"))
        }
        (_, 0) => Ok(Pattern::Melody(pitches)),
        (notes, timed) if notes == timed => Ok(Pattern::Timed(onsets.into_iter().zip(pitches).collect())),
        _ => Err("give an onset to every note or to none".to_owned()),
    }
}

fn quarter_notes(text: &str) -> Option<f64> {
    let (over, under) = text.split_once('/').unwrap_or((text, "1"));
    Some(over.parse::<f64>().ok()? / under.parse::<f64>().ok()?).filter(|beats| beats.abs() < 1e6)
}

pub(super) fn run(args: Args) -> Outcome {
    let mut table = Table::new(&["file", "bar", "beat", "seconds", "notes"]);
    let (mut searched, mut room) = (0, MOST_NOTES_FOUND);
    let outcome = for_each_midi_file(&args.paths, |path| {
        let piece = args.spelling.read(path, args.key)?;
        let found = args.search(&piece, room).ok_or_else(|| {
            Failure::Failed(format!(
                "{}: more than {MOST_NOTES_FOUND} notes match; ask for something rarer",
                path.display()
            ))
        })?;
        room -= found.iter().map(|found| found.pitches.len()).sum::<usize>();
        table.add(found.iter().map(|found| {
            let [bar, beat, seconds] = piece.place(found.beats);
            json!([path.to_string_lossy(), bar, beat, seconds, found.pitches])
        }));
        searched += 1;
        Ok(())
    });
    match (args.format, table.len()) {
        (Format::Json, _) => table.print(Format::Json)?,
        _ if searched == 0 => {}
        (Format::Text, 0) => print("Not found.\n")?,
        (Format::Text, found) => print(format!("{}\nFound {found}.\n", table.text()))?,
    }
    outcome
}

impl Args {
    /// The occurrences in order, unless they have more than `room` notes.
    fn search(&self, Spelled { score, pitches, .. }: &Spelled, mut room: usize) -> Option<Vec<Occurrence>> {
        let by = match self.transposition {
            Kind::Exact => Transposition::Exact,
            Kind::Diatonic => Transposition::Diatonic,
            Kind::Chromatic => Transposition::Chromatic,
        };
        let found: Box<dyn Iterator<Item = Occurrence>> = match &self.pattern {
            Some(Pattern::Melody(melody)) => Box::new(score::find_melody(score, pitches, melody, by)),
            Some(Pattern::Timed(pattern)) => Box::new(score::find_pattern(score, pitches, pattern, by)),
            None => Box::new(score::find_interval(score, pitches, self.interval?, self.compound)),
        };
        let fitting = found.map(|found| {
            room = room.checked_sub(found.pitches.len())?;
            Some(found)
        });
        let mut found: Vec<_> = fitting.collect::<Option<_>>()?;
        found.sort_by(|a, b| a.beats.total_cmp(&b.beats));
        Some(found)
    }
}
