//! Chew's Spiral Array (2000): spelled pitches on a helix of fifths, with chords and keys inside it
//! as weighted means of their parts.

use crate::theory::{Chord, Key, Mode, NoteName};

/// The rise of the helix with each fifth, the root of 2/15. Its radius is 1.
const RISE: f64 = 0.365_148_371_670_110_7;
/// Of root, fifth and third in a chord, and of tonic, dominant and subdominant in a key. As
/// published they sum to 0.999, so they are used as proportions.
const WEIGHTS: [f64; 3] = [0.516, 0.315, 0.168];
/// The share of the major dominant, and of the minor subdominant, in a minor key.
const HARMONIC_MINOR: f64 = 0.75;

/// A point in the Spiral Array. The helix turns about the z axis, and C is at (0, 1, 0).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Towards G.
    pub x: f64,
    /// Towards C.
    pub y: f64,
    /// Up the line of fifths.
    pub z: f64,
}

impl Point {
    /// Where a spelled pitch lies.
    pub fn of_note(note: NoteName) -> Self {
        pitch(note.fifths())
    }

    /// Where a chord lies. Chew defines triads; any further tone weighs as much as a third.
    pub fn of_chord(chord: Chord) -> Self {
        let root = chord.root().fifths();
        let weighed = chord.notes().map(|note| {
            let rank = match (note.fifths() - root).rem_euclid(7) {
                letter @ (0 | 1) => letter as usize,
                _ => 2,
            };
            (Self::of_note(note), WEIGHTS[rank])
        });
        mean(weighed).unwrap_or_default()
    }

    /// Where a key lies.
    pub fn of_key(key: Key) -> Self {
        Self::of_tonic(key.tonic().fifths(), key.mode())
    }

    fn of_tonic(tonic: i32, mode: Mode) -> Self {
        let [major, minor] =
            [4, -3].map(|third| move |root| blend([root, root + 1, root + third].map(pitch)));
        let mostly =
            |most, rest| mean([(most, HARMONIC_MINOR), (rest, 1.0 - HARMONIC_MINOR)]).unwrap_or_default();
        blend(if mode == Mode::Major {
            [tonic, tonic + 1, tonic - 1].map(major)
        } else {
            [
                minor(tonic),
                mostly(major(tonic + 1), minor(tonic + 1)),
                mostly(minor(tonic - 1), major(tonic - 1)),
            ]
        })
    }

    /// The centre of effect of notes, each weighted by its duration or strength. Nothing, if they
    /// have no weight.
    pub fn centre_of_effect(notes: impl IntoIterator<Item = (NoteName, f64)>) -> Option<Self> {
        mean(notes.into_iter().map(|(note, weight)| (Self::of_note(note), weight)))
    }

    /// The straight distance to another point.
    pub fn distance(self, other: Self) -> f64 {
        ((self.x - other.x).powi(2) + (self.y - other.y).powi(2) + (self.z - other.z).powi(2)).sqrt()
    }

    /// Chew's ranking: the tonics and modes of the keys near here with their distances, nearest first.
    /// Her helix has no end, so they include keys that nobody writes, such as G♯ major.
    pub fn ranked_tonics(self) -> Vec<(NoteName, Mode, f64)> {
        let level = (self.z / RISE).round().clamp(-100.0, 100.0) as i32;
        let tonics = (level - 6..=level + 6).flat_map(|tonic| [(tonic, Mode::Major), (tonic, Mode::Minor)]);
        let entry =
            |(tonic, mode)| (NoteName::from_fifths(tonic), mode, self.distance(Self::of_tonic(tonic, mode)));
        let mut tonics: Vec<_> = tonics.map(entry).collect();
        tonics.sort_by(|a, b| a.2.total_cmp(&b.2));
        tonics
    }

    /// The 30 written keys with their distances from here, nearest first.
    pub fn ranked_keys(self) -> [(Key, f64); 30] {
        let mut keys = Key::ALL.map(|key| (key, self.distance(Self::of_key(key))));
        keys.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        keys
    }
}

fn pitch(fifths: i32) -> Point {
    let (x, y) = [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)][fifths.rem_euclid(4) as usize];
    Point { x, y, z: f64::from(fifths) * RISE }
}

fn blend(parts: [Point; 3]) -> Point {
    mean(parts.into_iter().zip(WEIGHTS)).unwrap_or_default()
}

/// The weighted mean of points.
pub(crate) fn mean(points: impl IntoIterator<Item = (Point, f64)>) -> Option<Point> {
    let (mut sum, mut total) = (Point::default(), 0.0);
    for (point, weight) in points {
        sum = Point { x: sum.x + point.x * weight, y: sum.y + point.y * weight, z: sum.z + point.z * weight };
        total += weight;
    }
    (total > 0.0).then(|| Point { x: sum.x / total, y: sum.y / total, z: sum.z / total })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn note(name: &str) -> Point {
        Point::of_note(name.parse().unwrap())
    }

    fn nearest_key(names: [&str; 2]) -> Key {
        Point::centre_of_effect(names.map(|name| (name.parse().unwrap(), 1.0))).unwrap().ranked_keys()[0].0
    }

    #[test]
    fn fifths_are_nearest_then_thirds_then_seconds() {
        let from_c = ["G", "E", "A", "D", "B", "F#"].map(|name| note("C").distance(note(name)));
        assert!((from_c[0] - from_c[1]).abs() < 1e-9, "this rise puts a major third level with a fifth");
        assert!(from_c[1..].is_sorted());
    }

    #[test]
    fn a_major_triad_is_nearest_its_root_then_its_fifth_then_its_third() {
        let chord = Point::of_chord("C".parse().unwrap());
        let distances = ["C", "G", "E", "F", "A", "D"].map(|name| chord.distance(note(name)));
        assert!(distances[..3].is_sorted() && distances[3..].iter().all(|&other| other > distances[2]));
    }

    #[test]
    fn the_helix_goes_on_past_the_written_keys() {
        let centre =
            Point::centre_of_effect(["G#", "B#", "D#"].map(|name| (name.parse().unwrap(), 1.0))).unwrap();
        let (tonic, mode, _) = centre.ranked_tonics()[0];
        assert_eq!((tonic.to_string(), mode), ("G#".into(), Mode::Major));
    }

    #[test]
    fn a_rising_semitone_or_fourth_suggests_the_key_of_its_upper_note() {
        assert_eq!(nearest_key(["B", "C"]).tonic().to_string(), "C");
        assert_eq!(nearest_key(["G", "C"]).tonic().to_string(), "C");
    }
}
