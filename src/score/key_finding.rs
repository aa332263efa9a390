//! Three published key finders: Krumhansl and Schmuckler's, the heat map's, and Chew's.

use std::collections::VecDeque;

use crate::theory::profile::{self, Profile};
use crate::theory::spaces::spiral::{self, Point};
use crate::theory::{Key, Mode, NoteName};

/// The 24 keys with their correlations with `durations`, best first (Krumhansl, 1990).
pub fn krumhansl_schmuckler(durations: &Profile) -> [(Key, f32); 24] {
    ranked(profile::key_strengths(durations))
}

fn ranked(strengths: [f32; 24]) -> [(Key, f32); 24] {
    let mut keys = std::array::from_fn(|index| (Key::from_index(index), strengths[index]));
    keys.sort_by(|a, b| b.1.total_cmp(&a.1));
    keys
}

/// Dzwonczyk's key heat map: how well each key fits the present input and the eight before it.
///
/// An input's value for a key is the sum of its notes' probe-tone ratings, each as a share of all
/// twelve. The paper gives no weights for the nine inputs; ours fall evenly from 9 to 1.
#[derive(Clone, Debug, Default)]
pub struct HeatMap {
    /// Newest first.
    inputs: VecDeque<[f32; 24]>,
}

impl HeatMap {
    const INPUTS: usize = 9;

    /// Adds an input: the number of notes struck together in each pitch class, or a profile of audio.
    pub fn push(&mut self, notes: &Profile) {
        let value = |index| {
            let key = Key::from_index(index);
            let mut ratings =
                if key.mode() == Mode::Major { profile::MAJOR_PROFILE } else { profile::MINOR_PROFILE };
            ratings.rotate_right(key.tonic().pitch_class().index());
            ratings.iter().zip(notes).map(|(rating, count)| rating * count).sum::<f32>()
                / ratings.iter().sum::<f32>()
        };
        self.inputs.truncate(Self::INPUTS - 1);
        self.inputs.push_front(std::array::from_fn(value));
    }

    /// The 24 keys with their heat, hottest first.
    pub fn ranked_keys(&self) -> [(Key, f32); 24] {
        let weighed =
            || self.inputs.iter().zip((1..=Self::INPUTS).rev()).map(|(input, weight)| (input, weight as f32));
        let total = weighed().map(|(_, weight)| weight).sum::<f32>().max(1.0);
        ranked(std::array::from_fn(|key| {
            weighed().map(|(input, weight)| input[key] * weight).sum::<f32>() / total
        }))
    }
}

/// Chew's centre of effect after each of `notes`, given with their durations: the mean of all so far.
/// [`Point::ranked_tonics`] gives her ranking at that step.
pub fn centres_of_effect(notes: impl IntoIterator<Item = (NoteName, f64)>) -> impl Iterator<Item = Point> {
    notes.into_iter().scan((Point::default(), 0.0), |(centre, total), (note, duration)| {
        let note = Point::of_note(note);
        *centre = spiral::mean([(*centre, *total), (note, duration)]).unwrap_or(note);
        *total += duration;
        Some(*centre)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn notes(names: &str) -> Profile {
        let mut counts = Profile::default();
        names
            .split(' ')
            .for_each(|name| counts[name.parse::<NoteName>().unwrap().pitch_class().index()] += 1.0);
        counts
    }

    fn heat(map: &HeatMap, key: &str) -> f32 {
        map.ranked_keys().iter().find(|(known, _)| known.to_string() == key).unwrap().1
    }

    #[test]
    fn c_major_correlates_with_its_neighbours_as_krumhansl_and_kessler_found() {
        let ranking = krumhansl_schmuckler(&profile::MAJOR_PROFILE).map(|(key, r)| format!("{key} {r:.2}"));
        assert_eq!(ranking[..2], ["C major 1.00", "A minor 0.65"]);
        assert_eq!(ranking[4..6], ["E minor 0.54", "C minor 0.51"]);
        assert!(ranking[23].ends_with("major -0.68"));
    }

    #[test]
    fn one_note_selects_its_share_of_each_keys_ratings() {
        let mut map = HeatMap::default();
        map.push(&notes("D"));
        assert!((heat(&map, "C major") - 3.48 / 41.79).abs() < 1e-6);
        assert_eq!(map.ranked_keys()[0].0.to_string(), "D major");
    }

    #[test]
    fn an_input_counts_until_eight_more_have_followed_it() {
        let after = |first, later| {
            let mut map = HeatMap::default();
            map.push(&notes(first));
            (0..later).for_each(|_| map.push(&notes("A")));
            heat(&map, "C major")
        };
        assert!(after("C E G", 8) > after("F#", 8));
        assert_eq!(after("C E G", 9), after("F#", 9));
    }

    #[test]
    fn simple_gifts_soon_settles_in_f_major() {
        let names = "C C F F G A F A Bb C C Bb A G F".split(' ').map(|name| name.parse().unwrap());
        let eighths = [1.0, 1.0, 2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 1.0, 1.0, 2.0, 1.0, 1.0];
        let rankings: Vec<_> = centres_of_effect(names.zip(eighths)).map(Point::ranked_keys).collect();
        assert!(rankings[5..].iter().all(|ranking| ranking[0].0.to_string() == "F major"));
    }
}
