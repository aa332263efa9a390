//! The published methods behind one switch, each giving its labels in the form of a history.

use std::fmt::Write;
use std::ops::Range;

use super::{HeatMap, Score, Section, centres_of_effect, harman, krumhansl_schmuckler, spell, three_phase};
use crate::history::History;
use crate::theory::profile::Profile;
use crate::theory::spaces::spiral::Point;
use crate::theory::{Key, Mode, NoteName, Pitch};

/// A chord is held through a rest shorter than this, as between detached notes.
const HELD_BEATS: f64 = 1.0;
/// How many keys a report ranks at each step. Chew plots four.
const RANKED: usize = 4;

/// A published way of finding keys or chords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// One key for the whole piece, by [`krumhansl_schmuckler`].
    KrumhanslSchmuckler,
    /// The hottest key of a [`HeatMap`] after each input.
    HeatMap,
    /// The key nearest to each of the [`centres_of_effect`]. It needs notes.
    CentreOfEffect,
    /// Chords by [`harman`]. It needs notes.
    HarmAn,
    /// Chords and keys by [`three_phase`]. It needs notes.
    ThreePhase,
}

/// A method that works on notes was given audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this method works on notes, so it needs a MIDI file")]
#[non_exhaustive]
pub struct NeedsNotes;

impl Method {
    /// Whether it needs a score, and so cannot work on audio.
    pub fn needs_notes(self) -> bool {
        !matches!(self, Self::KrumhanslSchmuckler | Self::HeatMap)
    }

    /// `history` with its keys, chords or both replaced by this method's. Without a score, the method
    /// works on the history's chromagram.
    pub fn apply(self, history: &History, score: Option<&Score>) -> Result<History, NeedsNotes> {
        let mut result = history.clone();
        let end = history.end_seconds();
        match (self, score) {
            (Self::KrumhanslSchmuckler, _) => {
                let [(key, strength), ..] = krumhansl_schmuckler(&durations(history, score));
                result.set_keys((strength > 0.0).then_some((history.start_seconds()..end, key)));
            }
            (Self::HeatMap, _) => {
                result.set_keys(until(end, heat(history, score).map(|(at, keys)| (at, keys[0].0))))
            }
            (Self::CentreOfEffect, Some(score)) => {
                let nearest = centres(history, score).map(|(seconds, _, centre)| {
                    let (tonic, mode, _) = centre.ranked_tonics()[0];
                    (seconds, Key::new(tonic, mode))
                });
                result.set_keys(until(end, nearest));
            }
            (Self::HarmAn, Some(score)) => set_sections(&mut result, score, harman(score)),
            (Self::ThreePhase, Some(score)) => {
                let analysis = three_phase(score);
                result.set_keys(analysis.keys().map(|(beats, key)| (seconds(score, beats), key)));
                set_sections(&mut result, score, analysis.sections().collect());
            }
            (_, None) => return Err(NeedsNotes),
        }
        Ok(result)
    }

    /// The method's own table as lines of text: the ranked keys behind each choice, or the
    /// three-phase table, which names the file. HarmAn has none.
    pub fn report(self, history: &History, score: Option<&Score>, file_name: &str) -> Option<String> {
        let mut text = String::new();
        match self {
            Self::KrumhanslSchmuckler => {
                text += "Key       Correlation\n";
                for (key, strength) in krumhansl_schmuckler(&durations(history, score)) {
                    let _ = writeln!(text, "{:<9} {strength:>6.3}", key.to_string());
                }
            }
            Self::HeatMap => {
                text += " Seconds  Hottest keys\n";
                for (seconds, keys) in heat(history, score) {
                    let keys = keys.map(|(key, heat)| (key.tonic(), key.mode(), heat.into()));
                    let _ = writeln!(text, "{seconds:>8.3}  {}", ranking(&keys));
                }
            }
            Self::CentreOfEffect => {
                text += " Seconds  Note   Nearest keys\n";
                for (seconds, pitch, centre) in centres(history, score?) {
                    let _ = writeln!(
                        text,
                        "{seconds:>8.3}  {:<5}  {}",
                        pitch.to_string(),
                        ranking(&centre.ranked_tonics())
                    );
                }
            }
            Self::ThreePhase => text = three_phase(score?).table(file_name),
            Self::HarmAn => return None,
        }
        Some(text)
    }
}

fn ranking(keys: &[(NoteName, Mode, f64)]) -> String {
    let entries = keys.iter().take(RANKED).map(|&(tonic, mode, value)| {
        format!(
            "{:<9} {value:.3}",
            format!("{tonic} {}", if mode == Mode::Major { "major" } else { "minor" })
        )
    });
    entries.collect::<Vec<_>>().join("   ")
}

fn durations(history: &History, score: Option<&Score>) -> Profile {
    score.map_or_else(|| history.profile(history.start_seconds()..history.end_seconds()), Score::profile)
}

/// The heat map's ranking after each input: notes struck together, or a column of the chromagram.
fn heat(history: &History, score: Option<&Score>) -> impl Iterator<Item = (f64, [(Key, f32); 24])> {
    let struck = score.into_iter().flat_map(|score| {
        score.onsets().map(|group| {
            let mut counts = Profile::default();
            score.notes[group.clone()].iter().for_each(|note| counts[usize::from(note.key % 12)] += 1.0);
            (score.notes[group.start].onset_seconds, counts)
        })
    });
    let columns = if score.is_some() {
        &[]
    } else {
        history.chromagram(history.start_seconds()..history.end_seconds())
    };
    let mut map = HeatMap::default();
    struck.chain(columns.iter().map(|column| (column.start_seconds, column.profile()))).map(
        move |(seconds, input)| {
            map.push(&input);
            (seconds, map.ranked_keys())
        },
    )
}

/// The centre of effect after each note, spelled by the keys and chords of `history`.
fn centres(history: &History, score: &Score) -> impl Iterator<Item = (f64, Pitch, Point)> {
    let spelling = spell(score, history);
    let weighed = score.notes.iter().zip(spelling.clone()).map(|(note, name)| (name, note.duration_beats));
    let steps = score.notes.iter().zip(spelling).zip(centres_of_effect(weighed));
    steps.map(|((note, name), centre)| (note.onset_seconds, Pitch::from_midi(note.key, name), centre))
}

/// Each key from its time until the next one's, and the last until `end_seconds`.
fn until(
    end_seconds: f64,
    changes: impl Iterator<Item = (f64, Key)>,
) -> impl Iterator<Item = (Range<f64>, Key)> {
    let mut changes = changes.peekable();
    std::iter::from_fn(move || {
        let (start, key) = changes.next()?;
        Some((start..changes.peek().map_or(end_seconds, |next| next.0), key))
    })
}

fn seconds(score: &Score, beats: Range<f64>) -> Range<f64> {
    score.grid.seconds_at(beats.start)..score.grid.seconds_at(beats.end)
}

fn set_sections(history: &mut History, score: &Score, sections: Vec<Section>) {
    history.set_chords(sections.iter().enumerate().map(|(index, section)| {
        let next = sections.get(index + 1).map(|next| next.start_beats);
        let end = next.filter(|next| next - section.end_beats < HELD_BEATS).unwrap_or(section.end_beats);
        (seconds(score, section.start_beats..end), section.chord, section.notes)
    }));
}

#[cfg(test)]
mod tests {
    use super::super::testing::score;
    use super::*;
    use crate::engine::Readout;

    /// A history of eight seconds in which a D minor triad sounded and nothing was recognised.
    fn heard() -> History {
        let mut readout = Readout::default();
        [2, 5, 9].into_iter().for_each(|class| readout.profile[class] = 1.0);
        let mut history = History::live();
        (0..=80)
            .for_each(|tenth| history.push(&Readout { seconds: f64::from(tenth) / 10.0, ..readout }, None));
        history
    }

    fn cadence() -> Score {
        score(&[
            (0.0, 3.5, "G2 G3 B3 D4"),
            (4.0, 3.5, "C3 C4 E4 G4"),
            (8.0, 3.5, "D3 F#3 A3 C4"),
            (12.0, 4.0, "G2 G3 B3 D4"),
        ])
    }

    fn last_key(method: Method, score: Option<&Score>) -> Result<String, NeedsNotes> {
        Ok(method.apply(&heard(), score)?.keys().last().unwrap().key.to_string())
    }

    #[test]
    fn key_methods_prefer_the_notes_and_fall_back_on_the_chromagram() {
        for method in [Method::KrumhanslSchmuckler, Method::HeatMap, Method::CentreOfEffect] {
            assert_eq!(last_key(method, Some(&cadence())), Ok("G major".into()), "{method:?}");
            assert_eq!(
                last_key(method, None),
                if method.needs_notes() { Err(NeedsNotes) } else { Ok("D minor".into()) }
            );
        }
    }

    #[test]
    fn chord_methods_hold_a_chord_through_a_short_rest() {
        for method in [Method::HarmAn, Method::ThreePhase] {
            let history = method.apply(&heard(), Some(&cadence())).unwrap();
            let spans: Vec<_> = history
                .chords()
                .iter()
                .map(|span| format!("{} to {}", span.chord, span.end_seconds))
                .collect();
            assert_eq!(spans, ["G to 2", "C to 4", "D7 to 6", "G to 8"], "{method:?}");
        }
    }
}
