//! A MIDI file's notes with their names, for the commands that tell F♯ from G♭.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::Value;

use super::drums::Drums;
use super::failure::{Failure, Outcome, report, warn};
use super::inputs;
use super::table::number;
use crate::formats::{Analysis, AnalysisOptions, FileKind, MidiFile};
use crate::score::{self, Score};
use crate::theory::{Key, Pitch};

/// How far a listed onset may be from its note's.
const SAME_SECONDS: f64 = 0.02;

#[derive(clap::Args)]
pub(super) struct Spelling {
    /// Estimate the notes' names even where a <stem>.spelling.tsv beside the file gives them
    #[arg(long)]
    estimate_spelling: bool,
    #[command(flatten)]
    drums: Drums,
}

pub(super) struct Spelled {
    pub score: Score,
    /// One for each note of the score.
    pub pitches: Vec<Pitch>,
    pub is_estimated: bool,
}

impl Spelling {
    /// Reads a MIDI file. An estimate of its spelling is made in `key`, if there is one.
    pub fn read(&self, path: &Path, key: Option<Key>) -> Result<Spelled, Failure> {
        let Drums { keep_drum_tracks } = self.drums;
        let file = MidiFile::open_with(path, keep_drum_tracks)?;
        file.warnings().for_each(|warning| warn(path, warning));
        let score = file.score(true);
        let list = path.with_extension("spelling.tsv");
        if !self.estimate_spelling
            && let Some(text) = read_text(&list)?
        {
            let pitches = listed(&text, &score)
                .map_err(|cause| Failure::Failed(format!("{}: {cause}", list.display())))?;
            return Ok(Spelled { score, pitches, is_estimated: false });
        }
        let mut options = AnalysisOptions { keep_drum_tracks, ..Default::default() };
        options.settings.key = key;
        let analysis = Analysis::of(path, &options, |_| ControlFlow::Continue(()))?;
        let names = score::spell(&score, analysis.history());
        let pitches =
            score.notes().iter().zip(names).map(|(note, name)| Pitch::from_midi(note.key, name)).collect();
        Ok(Spelled { score, pitches, is_estimated: true })
    }
}

impl Spelled {
    /// The bar, the beat in it and the seconds of a place in quarter notes.
    pub fn place(&self, beats: f64) -> [Value; 3] {
        let bar = self.score.grid().bar_at(beats);
        [bar.number.into(), number(bar.count(beats)), number(self.score.grid().seconds_at(beats))]
    }
}

/// Does `work` on each MIDI file named or in a folder named. A failure gets its line, and the rest go on.
pub(super) fn for_each_midi_file(paths: &[PathBuf], mut work: impl FnMut(&Path) -> Outcome) -> Outcome {
    let (mut outcome, mut any) = (Ok(()), false);
    for input in inputs::find(paths, None) {
        let is_audio = |path: &PathBuf| matches!(FileKind::of(path), Ok(FileKind::Audio(_)));
        if input.as_ref().is_ok_and(|input| !paths.contains(&input.path) && is_audio(&input.path)) {
            continue;
        }
        any = true;
        match input.map_err(Failure::from).and_then(|input| work(&input.path)) {
            Err(Failure::Failed(message)) => {
                report("error", message);
                outcome = Err(Failure::Reported);
            }
            other => other?,
        }
    }
    let names: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    if any {
        outcome
    } else {
        Err(Failure::Failed(format!("{}: there is no MIDI file in it", names.join(", "))))
    }
}

/// The text of a file in UTF-8 or UTF-16, or nothing if there is no such file.
pub(super) fn read_text(path: &Path) -> Result<Option<String>, Failure> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(|error| Failure::Failed(format!("{}: {error}", path.display())))?,
    };
    let wide = |pairs: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&pairs.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    Ok(Some(match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    }))
}

/// The lines of a label file that say anything, each with its number and its words.
pub(super) fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    let rows = (1..).zip(
        lines.map(|line| line.split_whitespace().map(|word| word.trim_matches('"')).collect::<Vec<_>>()),
    );
    rows.filter(|(_, words)| words.first().is_some_and(|first| !first.starts_with('#')))
}

/// The name of each note, from lines of onset, MIDI number and name.
fn listed(text: &str, score: &Score) -> Result<Vec<Pitch>, String> {
    let mut by_key: HashMap<i32, Vec<(f64, Pitch)>> = HashMap::new();
    for (line, words) in rows(text) {
        let read = || {
            let [onset, key, name] = words[..] else { return None };
            let (onset, pitch) = (onset.replace(',', ".").parse().ok()?, name.parse::<Pitch>().ok()?);
            (key.parse() == Ok(pitch.midi())).then_some((onset, pitch))
        };
        let (onset, pitch) =
            read().ok_or(format!("line {line} is not an onset, a MIDI number and that note's name"))?;
        by_key.entry(pitch.midi()).or_default().push((onset, pitch));
    }
    by_key.values_mut().for_each(|notes| notes.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let name = |note: &score::Note| {
        let notes = by_key.get(&note.key.into()).map_or(&[][..], Vec::as_slice);
        let found = notes.get(notes.partition_point(|&(onset, _)| onset < note.onset_seconds - SAME_SECONDS));
        let found =
            found.filter(|(onset, _)| *onset <= note.onset_seconds + SAME_SECONDS).map(|&(_, pitch)| pitch);
        found.ok_or_else(|| {
            format!("it has no name for MIDI note {} at {:.3} s", note.key, note.onset_seconds)
        })
    };
    score.notes().iter().map(name).collect()
}
