//! Finds held notes that rub: a minor third against a major one, and a bass a semitone from the root.

use super::steps::{Part, STEP_SECONDS, Sound};
use super::{Fault, Flag, Track};
use crate::theory::{Chord, ChordType, Key, Notation, PitchClass};

// These were set on multitracks generated from billboard/train. Anything shorter is a passing note.
const CHORD_SECONDS: f64 = 1.0;
const NOTE_SECONDS: f64 = 1.25;
/// A note of the key under the root is the seventh of a falling bass, unless it stays this long.
const FALLING_BASS_SECONDS: f64 = 4.5;
/// The highest key that is a bass, G3.
const HIGHEST_BASS: u8 = 55;

/// How `sound` rubs against a chord.
#[derive(Clone, Copy, PartialEq)]
enum Rub {
    /// It has this third, minor or major, and the chord the other.
    Third { is_minor: bool },
    /// It is a bass on this note.
    Bass(PitchClass),
}

fn rub(sound: Sound, chord: Chord) -> Option<Rub> {
    let (root, tones) = (chord.root().pitch_class(), sound.tones());
    let is_minor = match chord.kind().triad() {
        ChordType::MAJOR => true,
        ChordType::MINOR => false,
        _ => return None,
    };
    let (own, other) = if is_minor { (root + 3, root + 4) } else { (root + 4, root + 3) };
    let has_the_other_third = tones.contains(own) && !tones.contains(other) && !chord.tones().contains(own);
    match sound {
        Sound::Chord(mine) => {
            (has_the_other_third && mine.root().pitch_class() == root).then_some(Rub::Third { is_minor })
        }
        // Over a dominant seventh, the minor third is a raised ninth.
        Sound::Note(_) if has_the_other_third && !(is_minor && chord.tones().contains(root + 10)) => {
            Some(Rub::Third { is_minor })
        }
        Sound::Note(key) => {
            let note = PitchClass::new(key.into());
            (key <= HIGHEST_BASS && [root + 1, root - 1].contains(&note) && !chord.tones().contains(note))
                .then_some(Rub::Bass(note))
        }
    }
}

pub(super) fn flags(
    parts: &[Part],
    tracks: &[Track],
    reference: Option<usize>,
    key: Option<Key>,
    notation: Notation,
) -> Vec<Flag> {
    let mut flags = Vec::new();
    for part in parts.iter().filter(|part| Some(part.track) != reference) {
        let blamed: Vec<_> =
            (0..part.steps.len()).map(|step| blame(part, step, parts, reference, key)).collect();
        let mut start = 0;
        for run in blamed.chunk_by(|a, b| {
            a.map(|it| (it.0, it.2.root().pitch_class())) == b.map(|it| (it.0, it.2.root().pitch_class()))
        }) {
            let steps = start..start + run.len();
            start = steps.end;
            let Some((rub, other, chord)) = run[0] else { continue };
            let held_seconds = match rub {
                Rub::Bass(note)
                    if note + 1 == chord.root().pitch_class()
                        && key.is_none_or(|key| key.scale().contains(note)) =>
                {
                    FALLING_BASS_SECONDS
                }
                _ if matches!(part.steps[steps.start], Some(Sound::Chord(_))) => CHORD_SECONDS,
                _ => NOTE_SECONDS,
            };
            if run.len() as f64 * STEP_SECONDS < held_seconds {
                continue;
            }
            let (name, other, chord) = (tracks[part.track].name, tracks[other].name, chord.respelled(key));
            let against = format!("{} in {other}", chord.text(notation));
            let sentence = match rub {
                Rub::Third { is_minor } => format!(
                    "{name} holds a {} third against {against}",
                    if is_minor { "minor" } else { "major" }
                ),
                Rub::Bass(note) => format!(
                    "{name} holds {}, a semitone from the root of {against}",
                    chord.spell(note, key).text(notation)
                ),
            };
            flags.push(Flag {
                fault: Fault::Clash,
                track: part.track,
                seconds: part.seconds(steps),
                sentence,
            });
        }
    }
    flags.sort_by(|a, b| a.seconds.start.total_cmp(&b.seconds.start));
    flags
}

/// How `part` rubs at a step, and against which track's chord, if it is the one to change.
fn blame(
    part: &Part,
    step: usize,
    parts: &[Part],
    reference: Option<usize>,
    key: Option<Key>,
) -> Option<(Rub, usize, Chord)> {
    let sound = part.steps[step]?;
    let others = || {
        parts
            .iter()
            .filter(|other| other.track != part.track)
            .filter_map(|other| Some((other.track, other.steps[step]?)))
    };
    let chords = || {
        others().filter_map(
            |(track, sound)| if let Sound::Chord(chord) = sound { Some((track, chord)) } else { None },
        )
    };
    let (rub, other, chord) = chords().find_map(|(track, chord)| Some((rub(sound, chord)?, track, chord)))?;
    let root = chord.root().pitch_class();
    let (mine, theirs) = match rub {
        Rub::Third { is_minor } => (root + if is_minor { 3 } else { 4 }, root + if is_minor { 4 } else { 3 }),
        Rub::Bass(note) => (note, root),
    };
    let is_chord = matches!(sound, Sound::Chord(_));
    let with = |tone: PitchClass| others().filter(|(_, sound)| sound.tones().contains(tone)).count();
    let in_key = |tone: PitchClass| key.is_some_and(|key| key.scale().contains(tone));
    // The side with more tracks is right, and then the side that is in the key, and then the chord, or the earlier.
    let standing = |tone, tracks: usize, is_last_word: bool| (tracks, in_key(tone), is_last_word);
    let yields = !is_chord || other < part.track;
    (Some(other) == reference
        || standing(mine, with(mine) + 1, !yields) < standing(theirs, with(theirs), yields))
    .then_some((rub, other, chord))
}
