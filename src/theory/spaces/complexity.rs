//! Maršík's chord complexity and Chord Complexity Distance (2014).
//!
//! A chord derives from the tonic, subdominant or dominant triad of a major or natural minor key if
//! it holds that triad's root and another of its notes. Each further note costs 1 to add from the
//! scale, and 1 more to alter out of it.

use crate::theory::{Key, Mode, PitchClass, PitchClassSet};

/// The cost of the cheapest derivation of `chord` in `key`, or in any key if none is given or it
/// has none there. Nothing, if it holds no third or fifth.
pub fn complexity(chord: PitchClassSet, key: Option<Key>) -> Option<u8> {
    cheapest(key, |key| derivations(chord, key).map(|(_, added)| cost(added, key.scale())).min())
}

/// The cost of the cheapest way from one chord back to a common ancestor and out to the other, a
/// change of function being free. The key is chosen as for [`complexity`]. Nothing, if no key
/// derives both.
pub fn distance(from: PitchClassSet, to: PitchClassSet, key: Option<Key>) -> Option<u8> {
    cheapest(key, |key| {
        let ways = derivations(from, key).flat_map(|from| derivations(to, key).map(move |to| (from, to)));
        ways.map(|((from_triad, from), (to_triad, to))| match from_triad == to_triad {
            true => change(from - to, to - from, key.scale() - from_triad, key.scale()),
            false => cost(from, key.scale()) + cost(to, key.scale()),
        })
        .min()
    })
}

fn cheapest(key: Option<Key>, cost_in: impl Fn(Key) -> Option<u8>) -> Option<u8> {
    key.and_then(&cost_in).or_else(|| (0..24).map(Key::from_index).filter_map(cost_in).min())
}

/// Each triad of `key` that `chord` derives from, with the notes added to it.
fn derivations(chord: PitchClassSet, key: Key) -> impl Iterator<Item = (PitchClassSet, PitchClassSet)> {
    let tonic = key.tonic().pitch_class();
    [tonic, tonic + 5, tonic + 7].into_iter().filter(move |&root| chord.contains(root)).filter_map(
        move |root| {
            let third = if key.mode() == Mode::Major { 4 } else { 3 };
            let triad = PitchClassSet::EMPTY.with(root).with(root + third).with(root + 7);
            ((chord & triad).len() >= 2).then(|| (triad, chord - triad))
        },
    )
}

fn cost(added: PitchClassSet, scale: PitchClassSet) -> u8 {
    (added.len() + (added - scale).len()) as u8
}

/// The cost of taking `removed` away and putting `added` in. Two notes that are forms of one `spare`
/// note of the scale, as F and F♯ are, need not have it taken away and put back.
fn change(removed: PitchClassSet, added: PitchClassSet, spare: PitchClassSet, scale: PitchClassSet) -> u8 {
    let Some(note) = removed.iter().next() else { return cost(added, scale) };
    let only = |note| PitchClassSet::EMPTY.with(note);
    let origins = |note: PitchClass| -> PitchClassSet {
        let reach = i32::from(!scale.contains(note));
        only(note - reach).with(note + reach)
    };
    let rest = removed.without(note);
    let altered = added.iter().filter_map(|other| {
        let origin = (origins(note) & origins(other) & spare).iter().next()?;
        let others = change(rest, added.without(other), spare.without(origin), scale);
        Some(others + cost(only(note).with(other), scale) - 2)
    });
    altered.fold(cost(only(note), scale) + change(rest, added, spare, scale), u8::min)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::NoteName;

    fn set(names: &str) -> PitchClassSet {
        names.split(' ').map(|name| name.parse::<NoteName>().unwrap().pitch_class()).collect()
    }

    fn in_c(from: &str, to: &str) -> Option<u8> {
        distance(set(from), set(to), "C major".parse().ok())
    }

    #[test]
    fn the_published_distances_hold() {
        assert_eq!(in_c("C E G A", "C E G F#"), Some(3));
        assert_eq!(distance(set("C E G"), set("F A C"), None), Some(0));
        assert_eq!(distance(set("C E G"), set("F A C C#"), None), Some(2));
        assert_eq!(in_c("C E", "C E F# G#"), Some(4));
        assert_eq!(complexity(set("C E F# G#"), "C major".parse().ok()), Some(4));
    }

    #[test]
    fn what_two_chords_share_is_not_taken_away() {
        assert_eq!(in_c("C E G A", "C E G A B"), Some(1));
        assert_eq!(in_c("C E G F", "C E G F#"), Some(1));
    }

    #[test]
    fn a_chord_from_outside_the_key_is_measured_in_its_own() {
        assert_eq!(complexity(set("F# A# C#"), "C major".parse().ok()), Some(0));
        assert_eq!(complexity(set("C C#"), None), None);
    }
}
