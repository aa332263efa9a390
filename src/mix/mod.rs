//! Harmony across several tracks that play together: which is in another key, which is tuned apart, and where
//! two notes rub. It is a function of their histories, for the Mix layout and `compare` alike.

mod clashes;
mod keys;
mod steps;
#[cfg(test)]
mod tests;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use self::steps::{Part, STEP_SECONDS};
pub use self::steps::{Sound, lane};
use crate::formats::clock_time;
use crate::history::{Grid, History};
use crate::theory::{Key, Notation};

/// Real instruments that were tuned together lie up to about this far from the rest.
pub(crate) const TUNED_APART_CENTS: f32 = 15.0;

/// One of those to compare.
pub struct Track<'a> {
    /// What the sentences call it.
    pub name: &'a str,
    /// For its key and tuning.
    pub history: &'a History,
    /// What it played, on the time that all share: see [`lane`].
    pub lane: &'a [(Range<f64>, Sound)],
}

/// What is wrong with a track, and the move that would mend it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fault {
    Key { shift_semitones: i32 },
    Tuning { shift_cents: f32 },
    Clash,
}

/// Something that an engineer would act on.
#[derive(Clone, Debug, PartialEq)]
pub struct Flag {
    /// What is wrong.
    pub fault: Fault,
    /// The one to change.
    pub track: usize,
    /// When, on the time that all share.
    pub seconds: Range<f64>,
    /// The fault in plain words.
    pub sentence: String,
}

pub struct Comparison {
    pub key: Option<Key>,
    /// What most tracks are tuned to, or the reference is.
    pub tuning_cents: Option<f32>,
    /// Keys first, then tunings, then clashes in order of time.
    pub flags: Vec<Flag>,
}

/// The `reference` is taken to be right. Without one, what most tracks agree on is, and of two the first.
pub fn compare(tracks: &[Track], reference: Option<usize>, notation: Notation) -> Comparison {
    let mut parts = steps::parts(tracks, reference);
    let is_pitched = |track: &usize| parts.iter().any(|part| part.track == *track);
    let reference =
        reference.filter(is_pitched).or(parts.first().map(|part| part.track).filter(|_| parts.len() == 2));

    let tuning_cents = usual_tuning(tracks, &parts, reference);
    let tunings: Vec<Flag> =
        parts.iter_mut().filter_map(|part| tuning_flag(part, &tracks[part.track], tuning_cents?)).collect();
    let mut flags = keys::flags(&mut parts, tracks, reference);
    let key = common_key(tracks, &parts, &flags, reference);
    let clashes = clashes::flags(&parts, tracks, reference, key, notation);
    flags.extend(tunings.into_iter().chain(clashes));
    Comparison { key, tuning_cents, flags }
}

/// The tuning that lies nearest to all the others. Tunings a semitone apart are the same.
fn usual_tuning(tracks: &[Track], parts: &[Part], reference: Option<usize>) -> Option<f32> {
    let tunings: Vec<f32> =
        parts.iter().filter_map(|part| tracks[part.track].history.tuning_cents()).collect();
    // Of two that are as near, the one closer to A440 is likelier to be meant.
    let distance = |cents: &&f32| {
        tunings.iter().map(|other| within_a_semitone(other - **cents).abs()).sum::<f32>()
            + cents.abs() / 100.0
    };
    let middle = *tunings.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let near: Vec<f32> = tunings
        .iter()
        .map(|cents| within_a_semitone(cents - middle))
        .filter(|off| off.abs() < TUNED_APART_CENTS)
        .collect();
    let mean = middle + near.iter().sum::<f32>() / near.len() as f32;
    reference.and_then(|track| tracks[track].history.tuning_cents()).or(Some(mean))
}

fn within_a_semitone(cents: f32) -> f32 {
    (cents + 50.0).rem_euclid(100.0) - 50.0
}

/// Also renames the notes of a part that was heard on the other side of a quarter tone.
fn tuning_flag(part: &mut Part, track: &Track, usual_cents: f32) -> Option<Flag> {
    let apart = track.history.tuning_cents()? - usual_cents;
    let cents = within_a_semitone(apart);
    part.shift(0..part.steps.len(), ((apart - cents) / 100.0).round() as i32);
    (cents.abs() >= TUNED_APART_CENTS).then(|| Flag {
        fault: Fault::Tuning { shift_cents: -cents },
        track: part.track,
        seconds: part.seconds(0..part.steps.len()),
        sentence: format!(
            "{} is {:.0} cents {}",
            track.name,
            cents.abs(),
            if cents < 0.0 { "flat" } else { "sharp" }
        ),
    })
}

/// The key that holds longest in the tracks that are not in another. Chords say more of it than a line does.
fn common_key(tracks: &[Track], parts: &[Part], flags: &[Flag], reference: Option<usize>) -> Option<Key> {
    let mut votes: Vec<(Key, f64)> = Vec::new();
    for part in parts.iter().filter(|part| flags.iter().all(|flag| flag.track != part.track)) {
        let Some(key) = tracks[part.track].history.piece_key() else { continue };
        let weight: f64 =
            part.steps.iter().flatten().map(|sound| sound.tones().len() as f64 * STEP_SECONDS).sum();
        match votes.iter_mut().find(|vote| vote.0.index() == key.index()) {
            Some(vote) => vote.1 += weight,
            None => votes.push((key, weight)),
        }
    }
    let most = votes.into_iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).map(|vote| vote.0);
    reference.and_then(|track| tracks[track].history.piece_key()).or(most)
}

impl Flag {
    /// Where it is, as an engineer would find it: by the bar if there are bars.
    pub fn place(&self, grid: Option<&Grid>) -> String {
        let bar = |grid: &Grid, seconds: f64| grid.bar_at(grid.beats_at(seconds)).number;
        let margin = (2.0 * STEP_SECONDS).min((self.seconds.end - self.seconds.start) / 2.0);
        match grid.map(|grid| (bar(grid, self.seconds.start + margin), bar(grid, self.seconds.end - margin)))
        {
            _ if matches!(self.fault, Fault::Tuning { .. }) => "Throughout".to_owned(),
            Some((first, last)) if first == last => format!("Bar {first}"),
            Some((first, last)) => format!("Bars {first} to {last}"),
            None => format!("{} to {}", clock_time(self.seconds.start), clock_time(self.seconds.end.ceil())),
        }
    }
}

/// A flag as a project remembers its dismissal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// What was wrong.
    pub fault: Fault,
    /// In quarter notes, which a change of tempo leaves as they are.
    pub beats: [f64; 2],
}

impl Mark {
    /// Whether it is about a stretch of the track, and not all of it.
    pub(crate) fn is_local(&self) -> bool {
        !matches!(self.fault, Fault::Tuning { .. })
    }

    /// Whether `other` is the same complaint, though a replay has moved its edges or its figure a little.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let overlaps = self.beats[0] < other.beats[1] && other.beats[0] < self.beats[1];
        match (self.fault, other.fault) {
            (Fault::Tuning { shift_cents: a }, Fault::Tuning { shift_cents: b }) => {
                (a - b).abs() < TUNED_APART_CENTS
            }
            (a, b) => a == b && overlaps,
        }
    }
}

pub(crate) fn semitones_text(count: u32) -> String {
    format!("{count} semitone{}", if count == 1 { "" } else { "s" })
}
