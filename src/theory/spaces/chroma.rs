//! Distances between pitch-class profiles, as Maršík's harmony-analyser defines them.

use crate::theory::profile::Profile;
use crate::theory::{Key, PitchClass, PitchClassSet};

/// The straight distance between two profiles.
pub fn euclidean(a: &Profile, b: &Profile) -> f32 {
    sum(a, b, |a, b| (a - b).powi(2)).sqrt()
}

/// The sum of one profile weighted by the other (Fujishima, 1999). Unlike the other measures it
/// grows with likeness.
pub fn weighted_sum(a: &Profile, b: &Profile) -> f32 {
    sum(a, b, |a, b| a * b)
}

/// The sum of the twelve differences.
pub fn simple_difference(a: &Profile, b: &Profile) -> f32 {
    sum(a, b, |a, b| (a - b).abs())
}

/// The simple difference with each profile's chord tones left out, the other tones of `key` counted
/// once, and tones outside it twice.
pub fn complexity_difference(
    a: &Profile,
    a_chord: PitchClassSet,
    b: &Profile,
    b_chord: PitchClassSet,
    key: Key,
) -> f32 {
    let weighted = |profile: &Profile, chord: PitchClassSet| -> Profile {
        std::array::from_fn(|index| match PitchClass::new(index as i32) {
            class if chord.contains(class) => 0.0,
            class if key.scale().contains(class) => profile[index],
            _ => 2.0 * profile[index],
        })
    };
    simple_difference(&weighted(a, a_chord), &weighted(b, b_chord))
}

fn sum(a: &Profile, b: &Profile, term: impl Fn(f32, f32) -> f32) -> f32 {
    a.iter().zip(b).map(|(&a, &b)| term(a, b)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Chord;

    const C_WITH_D: Profile = [1.0, 0.0, 0.5, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];
    const C_WITH_F_SHARP: Profile = [1.0, 0.0, 0.0, 0.0, 0.5, 0.0, 0.5, 0.5, 0.0, 0.0, 0.0, 0.0];

    #[test]
    fn the_plain_measures_follow_their_definitions() {
        assert_eq!(euclidean(&C_WITH_D, &C_WITH_F_SHARP), 1.0);
        assert_eq!(weighted_sum(&C_WITH_D, &C_WITH_F_SHARP), 2.0);
        assert_eq!(simple_difference(&C_WITH_D, &C_WITH_F_SHARP), 2.0);
    }

    #[test]
    fn chord_tones_count_for_nothing_and_chromatic_tones_double() {
        let (chord, key) = ("C".parse::<Chord>().unwrap().tones(), "C major".parse().unwrap());
        assert_eq!(complexity_difference(&C_WITH_D, chord, &C_WITH_F_SHARP, chord, key), 0.5 + 2.0 * 0.5);
    }
}
