//! `harmoscope subjects`: Chew's table of how many notes of each fugue subject it takes to find its key.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::failure::{Failure, Outcome, print};
use super::spelled::{Spelled, Spelling, for_each_midi_file, read_text, rows};
use super::table::{Format, Table};
use crate::score::{Score, centres_of_effect, krumhansl_schmuckler};
use crate::theory::profile::Profile;
use crate::theory::{Key, NoteName};

#[derive(clap::Args)]
#[command(
    after_help = "A subject's key is the first in <stem>.keys.lab beside it, or else its key signature. \
    Steps count notes, from the second on, until the key is first right; one more than it has means never.\nCEG is Chew's centre of effect, \
    and KS is Krumhansl and Schmuckler's method."
)]
pub(super) struct Args {
    /// MIDI files of one subject each, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    spelling: Spelling,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

/// How one method did on one subject.
#[derive(Clone, Copy)]
struct Trial {
    /// One more than the subject has notes, if the key is never right.
    steps: usize,
    ends_right: bool,
}

impl Trial {
    /// From whether the key was right after each note.
    fn new(right: impl Iterator<Item = bool>) -> Self {
        let right: Vec<_> = right.collect();
        let steps = right.iter().skip(1).position(|&right| right).map_or(right.len() + 1, |index| index + 2);
        Self { steps, ends_right: right.last() == Some(&true) }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let mut table = Table::new(&[
        "subject",
        "key",
        "notes",
        "spelling",
        "ceg_steps",
        "ceg_ends_right",
        "ks_steps",
        "ks_ends_right",
    ]);
    let mut trials = Vec::new();
    let outcome = for_each_midi_file(&args.paths, |path| {
        let subject = args.spelling.read(path, None)?;
        let key = true_key(path, &subject.score)?;
        let [ceg, ks] = [by_centre_of_effect(&subject, key), by_correlation(&subject.score, key)];
        let (name, spelling) =
            (path.file_stem().unwrap_or_default(), if subject.is_estimated { "estimated" } else { "given" });
        table.add([json!([
            name.to_string_lossy(),
            key,
            subject.pitches.len(),
            spelling,
            ceg.steps,
            ceg.ends_right,
            ks.steps,
            ks.ends_right
        ])]);
        trials.push([ceg, ks]);
        Ok(())
    });
    if args.format == Format::Json {
        table.print(Format::Json)?;
    } else if !trials.is_empty() {
        let [ceg, ks] =
            [0, 1].map(|method| summary(&trials.iter().map(|both| both[method]).collect::<Vec<_>>()));
        print(format!("{}\nCEG: {ceg}\nKS:  {ks}\n", table.text()))?;
    }
    outcome
}

fn by_centre_of_effect(subject: &Spelled, key: Key) -> Trial {
    let notes = subject
        .pitches
        .iter()
        .zip(subject.score.notes())
        .map(|(pitch, note)| (pitch.name(), note.duration_beats));
    // An estimate cannot know whether the composer wrote C♯ major or D♭.
    let is_tonic = |tonic: NoteName| {
        tonic == key.tonic() || subject.is_estimated && tonic.pitch_class() == key.tonic().pitch_class()
    };
    let nearest = centres_of_effect(notes).map(|centre| centre.ranked_tonics()[0]);
    Trial::new(nearest.map(|(tonic, mode, _)| is_tonic(tonic) && mode == key.mode()))
}

fn by_correlation(score: &Score, key: Key) -> Trial {
    let mut durations = Profile::default();
    Trial::new(score.notes().iter().map(|note| {
        durations[usize::from(note.key % 12)] += note.duration_beats as f32;
        krumhansl_schmuckler(&durations)[0].0.index() == key.index()
    }))
}

fn summary(trials: &[Trial]) -> String {
    let mean = trials.iter().map(|trial| trial.steps).sum::<usize>() as f64 / trials.len() as f64;
    let right = trials.iter().filter(|trial| trial.ends_right).count();
    format!("mean {mean:.2} steps; right at the end in {right} of {}", trials.len())
}

fn true_key(path: &Path, score: &Score) -> Result<Key, Failure> {
    let labels = path.with_extension("keys.lab");
    let Some(text) = read_text(&labels)? else {
        let missing =
            || format!("{}: it has no key signature, and there is no {}", path.display(), labels.display());
        return score.signatures().first().map(|&(_, key)| key).ok_or_else(|| Failure::Failed(missing()));
    };
    let mut names = rows(&text).map(|(line, words)| (line, words.get(2..).unwrap_or_default().join(" ")));
    let cause = match names.find(|(_, name)| name != "N") {
        Some((line, name)) => match name.parse() {
            Ok(key) => return Ok(key),
            Err(_) => format!("line {line} is not a start, an end and a key"),
        },
        None => "it names no key".to_owned(),
    };
    Err(Failure::Failed(format!("{}: {cause}", labels.display())))
}
