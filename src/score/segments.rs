//! Minimal segments (Pardo and Birmingham, 2002), and what is read straight off a score's notes:
//! monophony, skylines, histograms and the keyscape.

use std::collections::BTreeMap;

use super::{Note, Score};
use crate::history::Keyscape;
use crate::theory::NoteSet;
use crate::theory::profile::Profile;

/// Places are compared on a grid this fine, so that rounding never parts a note's end from the next onset.
const PLACES_PER_BEAT: f64 = 1_048_576.0;

/// A stretch in which no note begins or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it begins, in quarter notes.
    pub start_beats: f64,
    /// Where it ends.
    pub end_beats: f64,
    /// The MIDI notes that sound.
    pub notes: NoteSet,
    /// How many notes of each pitch class sound, doublings and unisons included.
    pub counts: [u32; 12],
}

/// Which edge of the texture a skyline follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// The highest notes: usually the melody.
    Top,
    /// The lowest notes: the bass line.
    Bottom,
}

pub(super) fn place(beats: f64) -> i64 {
    (beats * PLACES_PER_BEAT).round() as i64
}

impl Score {
    /// The minimal segments from the first onset to the last release, rests included.
    pub fn segments(&self) -> impl Iterator<Item = Segment> + use<> {
        let lasting = self.notes.iter().filter(|note| place(note.onset_beats) < place(note.end_beats()));
        let mut edges: Vec<_> = lasting
            .flat_map(|note| [(note.onset_beats, note.key, 1), (note.end_beats(), note.key, -1)])
            .collect();
        edges.sort_by_key(|edge| place(edge.0));

        let (mut held, mut notes, mut counts) = ([0_u32; 256], NoteSet::default(), [0_u32; 12]);
        (1..edges.len()).filter_map(move |next| {
            let (start_beats, key, step) = edges[next - 1];
            for count in [&mut held[usize::from(key)], &mut counts[usize::from(key % 12)]] {
                *count = count.saturating_add_signed(step);
            }
            if held[usize::from(key)] > 0 {
                notes.insert(key)
            } else {
                notes.remove(key)
            };
            let end_beats = edges[next].0;
            (place(start_beats) < place(end_beats)).then_some(Segment {
                start_beats,
                end_beats,
                notes,
                counts,
            })
        })
    }

    /// The share of minimal segments that hold one note or none: 1 for a bare melody. Nothing, for
    /// an empty score.
    pub fn monophony(&self) -> Option<f64> {
        let (mut single, mut all) = (0_u32, 0_u32);
        for segment in self.segments() {
            single += u32::from(segment.counts.iter().sum::<u32>() <= 1);
            all += 1;
        }
        (all > 0).then(|| f64::from(single) / f64::from(all))
    }

    /// The notes that are the highest or lowest sounding as they begin, each with its index in
    /// [`notes`](Self::notes) and cut short where the next begins.
    pub fn skyline(&self, edge: Edge) -> Vec<(usize, Note)> {
        let height = |note: &Note| usize::from(if edge == Edge::Top { note.key } else { u8::MAX - note.key });
        let mut ends = [i64::MIN; 256];
        let mut line: Vec<(usize, Note)> = Vec::new();
        for struck in self.onsets() {
            let Some(index) = struck.clone().max_by_key(|&index| height(&self.notes[index])) else {
                continue;
            };
            let note = self.notes[index];
            if ends[height(&note)..].iter().skip(1).all(|&end| end <= place(note.onset_beats)) {
                if let Some((_, last)) =
                    line.last_mut().filter(|(_, last)| last.end_beats() > note.onset_beats)
                {
                    last.duration_beats = note.onset_beats - last.onset_beats;
                    last.duration_seconds = note.onset_seconds - last.onset_seconds;
                }
                line.push((index, note));
            }
            for note in &self.notes[struck] {
                ends[height(note)] = ends[height(note)].max(place(note.end_beats()));
            }
        }
        line
    }

    /// How many notes each MIDI note number has, for those that have any.
    pub fn pitch_histogram(&self) -> Vec<(u8, usize)> {
        count(self.notes.iter().map(|note| note.key))
    }

    /// How many notes begin at each place in the bar, in quarter notes from the bar line and to the
    /// nearest sixteenth note.
    pub fn beat_histogram(&self) -> Vec<(f64, usize)> {
        let sixteenths = self.notes.iter().map(|note| {
            // A note just before a bar line belongs to the bar that it anticipates.
            let bar = self.grid.bar_at(note.onset_beats + 0.124);
            ((note.onset_beats - bar.start_beats) * 4.0).round().max(0.0) as u32
        });
        count(sixteenths).into_iter().map(|(sixteenth, notes)| (f64::from(sixteenth) / 4.0, notes)).collect()
    }

    /// How many quarter notes each pitch class sounds for in all.
    pub fn profile(&self) -> Profile {
        let mut beats = [0.0; 12];
        self.notes.iter().for_each(|note| beats[usize::from(note.key % 12)] += note.duration_beats);
        beats.map(|beats| beats as f32)
    }

    /// The keyscape of the notes' durations, with `slices` cells at its base (at most
    /// [`Keyscape::MOST_SLICES`]).
    pub fn keyscape(&self, slices: usize) -> Keyscape {
        let segments: Vec<_> = self.segments().collect();
        let whole =
            segments.first().zip(segments.last()).map_or(0.0..0.0, |(a, b)| a.start_beats..b.end_beats);
        Keyscape::new(whole, slices, |slice| {
            let first = segments.partition_point(|segment| segment.end_beats <= slice.start);
            let mut profile = Profile::default();
            for segment in segments[first..].iter().take_while(|segment| segment.start_beats < slice.end) {
                let beats = (segment.end_beats.min(slice.end) - segment.start_beats.max(slice.start)) as f32;
                profile.iter_mut().zip(segment.counts).for_each(|(sum, count)| *sum += beats * count as f32);
            }
            profile
        })
    }

    /// The indices of the notes, in groups that begin together.
    pub(super) fn onsets(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let groups = self.notes.chunk_by(|a, b| place(a.onset_beats) == place(b.onset_beats));
        groups.scan(0, |next, group| {
            *next += group.len();
            Some(*next - group.len()..*next)
        })
    }
}

fn count<T: Ord>(values: impl Iterator<Item = T>) -> Vec<(T, usize)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::super::testing::score;
    use super::*;

    fn keys(line: &[(usize, Note)]) -> Vec<u8> {
        line.iter().map(|(_, note)| note.key).collect()
    }

    #[test]
    fn a_held_note_belongs_to_each_segment_that_it_spans() {
        let piece = score(&[(0.0, 2.0, "C3"), (0.0, 1.0, "E4"), (1.0, 1.0, "G4"), (3.0, 1.0, "C4")]);
        let segments: Vec<_> =
            piece.segments().map(|s| (s.start_beats, s.notes.iter().collect::<Vec<_>>())).collect();
        assert_eq!(segments, [(0.0, vec![48, 64]), (1.0, vec![48, 67]), (2.0, vec![]), (3.0, vec![60])]);
        assert_eq!(piece.monophony(), Some(0.5));
    }

    #[test]
    fn triplets_leave_no_slivers() {
        let notes: Vec<_> = (0..30).map(|index| (f64::from(index) / 3.0, 1.0 / 3.0, "C4")).collect();
        assert_eq!(score(&notes).segments().count(), 30);
    }

    #[test]
    fn a_skyline_skips_notes_struck_under_a_held_one() {
        let piece = score(&[(0.0, 2.0, "C3 G4"), (1.0, 1.0, "E4"), (1.5, 2.0, "C5"), (2.0, 1.0, "G2")]);
        let top = piece.skyline(Edge::Top);
        assert_eq!((keys(&top), top[0].1.duration_beats), (vec![67, 72], 1.5));
        assert_eq!(keys(&piece.skyline(Edge::Bottom)), [48, 43]);
    }

    #[test]
    fn histograms_count_pitches_and_places_in_the_bar() {
        let piece = score(&[(0.0, 1.0, "C4 E4"), (1.52, 1.0, "C4"), (3.97, 1.0, "C4")]);
        assert_eq!(piece.pitch_histogram(), [(60, 3), (64, 1)]);
        assert_eq!(piece.beat_histogram(), [(0.0, 3), (1.5, 1)]);
    }

    #[test]
    fn a_keyscape_shows_a_modulation_at_its_base_and_the_home_key_at_its_tip() {
        let piece = score(&[(0.0, 4.0, "C3 C4 E4 G4"), (4.0, 4.0, "G3 B3 D4"), (8.0, 4.0, "C3 C4 E4 G4")]);
        let names = |row: &Vec<Option<(crate::theory::Key, f32)>>| {
            row.iter().map(|cell| cell.unwrap().0.to_string()).collect::<Vec<_>>()
        };
        let rows: Vec<_> = piece.keyscape(3).rows().iter().map(names).collect();
        assert_eq!(rows[0], ["C major", "G major", "C major"]);
        assert_eq!(rows[2], ["C major"]);
    }
}
