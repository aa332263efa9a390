//! Notes as points of onset, MIDI number and morphetic pitch, and searches among them (MAIA Util).

use std::collections::BTreeMap;

use super::segments::place;
use super::{Note, Score, point_set};
use crate::theory::{Interval, NoteName, Pitch};

/// Onsets are whole numbers of this part of a quarter note, which holds 64th notes and their triplets.
const TICKS_PER_BEAT: f64 = 96.0;
/// Notes that overlap by no more than this are played legato, not together.
const LEGATO_BEATS: f64 = 0.05;

/// How exactly a pattern must be transposed to count as found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transposition {
    /// Every interval keeps its name.
    #[default]
    Exact,
    /// Every interval keeps its steps on the staff, as in a sequence within a key.
    Diatonic,
    /// Every interval keeps its semitones, however it is spelled.
    Chromatic,
}

impl Transposition {
    /// The point with the dimension that does not matter set to 0.
    fn flatten(self, [onset, key, morphetic]: [i64; 3]) -> [i64; 3] {
        [onset, key * i64::from(self != Self::Diatonic), morphetic * i64::from(self != Self::Chromatic)]
    }
}

/// Where a search found what it was asked for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Occurrence {
    /// Where it begins, in quarter notes.
    pub beats: f64,
    /// Its notes, in the order of the pattern or from the bottom of the interval.
    pub pitches: Vec<Pitch>,
}

/// A pitch's MIDI number and morphetic pitch number, its height on the staff. Middle C is (60, 60).
pub fn pitch_point(pitch: Pitch) -> [i64; 2] {
    const MIDDLE_C: Pitch = Pitch::new(NoteName::from_fifths(0), 4);
    [pitch.midi(), 60 + Interval::between(MIDDLE_C, pitch).steps()].map(i64::from)
}

/// A note's onset in 96ths of a quarter note, MIDI number and morphetic pitch number.
pub fn note_point(onset_beats: f64, pitch: Pitch) -> [i64; 3] {
    let [key, morphetic] = pitch_point(pitch);
    [(onset_beats * TICKS_PER_BEAT).round() as i64, key, morphetic]
}

/// A pitch that sounds, in one or more notes.
#[derive(Clone, Copy)]
struct Sounding {
    pitch: Pitch,
    latest_onset: i64,
    latest_end: i64,
    /// Whether its latest note joined another, making a unison.
    is_doubled: bool,
}

/// Each time that two notes `interval` apart begin to sound together, whatever lies between them.
/// With `compound`, the interval may be wider by any number of octaves.
///
/// Here and in the other searches, `spelling` names each of the score's notes, in order.
pub fn find_interval(
    score: &Score,
    spelling: &[Pitch],
    interval: Interval,
    compound: bool,
) -> impl Iterator<Item = Occurrence> {
    let vector = [interval.rising().semitones(), interval.rising().steps()].map(i64::from);
    let octaves = 0..if compound { 11 } else { 1 };
    let mut sounding: BTreeMap<[i64; 2], Sounding> = BTreeMap::new();
    score.onsets().take_while(|struck| struck.end <= spelling.len()).flat_map(move |struck| {
        let beats = score.notes[struck.start].onset_beats;
        let now = place(beats);
        sounding.retain(|_, note| note.latest_end > now + place(LEGATO_BEATS));
        for (note, &pitch) in score.notes[struck.clone()].iter().zip(&spelling[struck]) {
            let earlier = sounding.get(&pitch_point(pitch)).map(|note| note.latest_end);
            let latest_end = place(note.end_beats()).max(earlier.unwrap_or(now));
            sounding.insert(
                pitch_point(pitch),
                Sounding { pitch, latest_onset: now, latest_end, is_doubled: earlier.is_some() },
            );
        }
        let set: Vec<_> = sounding.keys().copied().collect();
        let mut found = Vec::new();
        for vector in octaves.clone().map(|octave| point_set::translated(vector, [12 * octave, 7 * octave])) {
            for point in point_set::maximal_translatable_pattern(vector, &set) {
                let [low, high] = [point, point_set::translated(point, vector)].map(|point| sounding[&point]);
                if low.latest_onset.max(high.latest_onset) == now && (vector != [0, 0] || low.is_doubled) {
                    found.push(Occurrence { beats, pitches: vec![low.pitch, high.pitch] });
                }
            }
        }
        found
    })
}

/// Each transposition of `pattern`, a list of onsets in quarter notes and pitches, in any voices and
/// whatever other notes come between.
pub fn find_pattern(
    score: &Score,
    spelling: &[Pitch],
    pattern: &[(f64, Pitch)],
    by: Transposition,
) -> impl Iterator<Item = Occurrence> {
    let point = |&(onset, pitch): &(f64, Pitch)| by.flatten(note_point(onset, pitch));
    let notes: Vec<_> =
        score.notes.iter().zip(spelling).map(|(note, &pitch)| (note.onset_beats, pitch)).collect();
    occurrences(pattern.iter().map(point).collect(), notes.iter().map(point).collect(), notes)
}

/// Each transposition of `melody` in any rhythm, as successive onsets of one track and channel. They
/// come part by part.
pub fn find_melody(
    score: &Score,
    spelling: &[Pitch],
    melody: &[Pitch],
    by: Transposition,
) -> impl Iterator<Item = Occurrence> {
    let point = move |rank: i64, pitch: Pitch| {
        let [key, morphetic] = pitch_point(pitch);
        by.flatten([rank, key, morphetic])
    };
    let pattern: Vec<_> = (0..).zip(melody).map(|(rank, &pitch)| point(rank, pitch)).collect();
    let mut parts: BTreeMap<(u16, u8), Vec<(f64, Pitch)>> = BTreeMap::new();
    for (&Note { track, channel, onset_beats, .. }, &pitch) in score.notes.iter().zip(spelling) {
        parts.entry((track, channel)).or_default().push((onset_beats, pitch));
    }
    parts.into_values().flat_map(move |notes| {
        let onsets = (0..).zip(notes.chunk_by(|a, b| place(a.0) == place(b.0)));
        let points =
            onsets.flat_map(|(rank, group)| group.iter().map(move |note| point(rank, note.1))).collect();
        occurrences(pattern.clone(), points, notes)
    })
}

/// The occurrences of `pattern` among `points`, which stand for `notes`.
fn occurrences(
    pattern: Vec<[i64; 3]>,
    points: Vec<[i64; 3]>,
    notes: Vec<(f64, Pitch)>,
) -> impl Iterator<Item = Occurrence> {
    let (set, notes): (Vec<_>, Vec<_>) =
        point_set::unique(&points).into_iter().map(|(point, at)| (point, notes[at[0]])).unzip();
    point_set::occurrences(&pattern, &set).into_iter().map(move |start| {
        let vector = point_set::translated(start, pattern[0].map(i64::saturating_neg));
        let indices =
            pattern.iter().filter_map(|&point| set.binary_search(&point_set::translated(point, vector)).ok());
        let (onsets, pitches): (Vec<_>, _) = indices.map(|index| notes[index]).unzip();
        Occurrence { beats: onsets.into_iter().fold(f64::INFINITY, f64::min), pitches }
    })
}

#[cfg(test)]
mod tests {
    use super::super::testing::{pitches, spelled};
    use super::*;

    fn text(found: impl Iterator<Item = Occurrence>) -> Vec<String> {
        let names = |pitches: &[Pitch]| pitches.iter().map(Pitch::to_string).collect::<Vec<_>>().join(" ");
        found.map(|found| format!("{}: {}", found.beats, names(&found.pitches))).collect()
    }

    #[test]
    fn morphetic_pitch_tells_f_sharp_from_g_flat() {
        let points: Vec<_> = pitches("C4 F#4 Gb4 B#3").into_iter().map(pitch_point).collect();
        assert_eq!(points, [[60, 60], [66, 63], [66, 64], [60, 59]]);
    }

    #[test]
    fn an_interval_is_found_by_name_across_other_notes_and_staggered_onsets() {
        let (score, spelling) =
            spelled(&[(0.0, 4.0, "C4 E4"), (1.0, 1.0, "F#4"), (1.5, 0.5, "A4"), (2.0, 1.0, "Gb4 F#5")]);
        let find =
            |name: &str, compound| text(find_interval(&score, &spelling, name.parse().unwrap(), compound));
        assert_eq!(find("A4", false), ["1: C4 F#4"]);
        assert_eq!(find("d5", false), ["2: C4 Gb4"]);
        assert_eq!(find("A4", true), ["1: C4 F#4", "2: C4 F#5"]);
        assert!(find("P1", false).is_empty());
    }

    #[test]
    fn a_pattern_is_found_transposed_exactly_or_within_the_key() {
        let line = pitches("C4 D4 E4 D4 E4 F4 G4 A4 B4");
        let names: Vec<_> = line.iter().map(Pitch::to_string).collect();
        let (score, spelling) =
            spelled(&(0..).zip(&names).map(|(i, name)| (f64::from(i), 1.0, &name[..])).collect::<Vec<_>>());
        let pattern = [(0.0, line[0]), (1.0, line[1]), (2.0, line[2])];
        let find = |by| text(find_pattern(&score, &spelling, &pattern, by));
        assert_eq!(find(Transposition::Exact), ["0: C4 D4 E4", "5: F4 G4 A4", "6: G4 A4 B4"]);
        assert_eq!(find(Transposition::Diatonic).len(), 5);
    }

    #[test]
    fn a_melody_is_found_in_any_rhythm_and_a_pattern_only_in_its_own() {
        let (score, spelling) = spelled(&[(0.0, 1.5, "G4"), (1.5, 0.5, "A4"), (2.0, 2.0, "Cb5")]);
        let melody = pitches("C4 D4 E4");
        assert!(find_melody(&score, &spelling, &melody, Transposition::Exact).next().is_none());
        assert_eq!(text(find_melody(&score, &spelling, &melody, Transposition::Chromatic)), ["0: G4 A4 Cb5"]);
        let even = [(0.0, melody[0]), (1.0, melody[1]), (2.0, melody[2])];
        assert!(find_pattern(&score, &spelling, &even, Transposition::Chromatic).next().is_none());
    }
}
