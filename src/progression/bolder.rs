//! Chords from outside the key: borrowed ones, applied dominants, and pivots to the nearest keys.

use super::Suggestion;
use crate::theory::{Chord, ChordType, Key, Mode, Notation};

/// `count` of them, one of each kind in turn, that are not among `taken`. Those that share most with `last` come first.
pub(crate) fn bolder(
    last: Chord,
    key: Key,
    taken: &[Suggestion],
    count: usize,
    notation: Notation,
) -> Vec<Suggestion> {
    let on = |step: i32, kind: ChordType| {
        let root = key.tonic().pitch_class() + step;
        Chord::spelled(root, kind, root, Some(key))
    };
    let (major, minor, is_major) = (ChordType::MAJOR, ChordType::MINOR, key.mode() == Mode::Major);
    let parallel = Key::new(key.tonic(), if is_major { Mode::Minor } else { Mode::Major });
    let from_parallel: &[_] = if is_major {
        &[(5, minor), (8, major), (10, major), (3, major)]
    } else {
        &[(5, major), (2, minor), (0, major)]
    };
    let borrowed = from_parallel
        .iter()
        .map(|&(step, kind)| (on(step, kind), format!("Borrowed from {}", parallel.text(notation))));

    let targets: &[_] = if is_major {
        &[(9, minor), (7, major), (2, minor), (5, major)]
    } else {
        &[(5, minor), (7, major), (3, major), (8, major)]
    };
    let applied = targets.iter().map(|&(step, kind)| {
        (on(step + 7, ChordType::DOMINANT7), format!("Leads to {}", on(step, kind).text(notation)))
    });

    // Each is a minor seventh chord that is at home here, and is the second or fourth degree of the key that it leads to.
    let near: &[_] = if is_major {
        &[(9, 7, Mode::Major), (2, 9, Mode::Minor), (4, 2, Mode::Major)]
    } else {
        &[(5, 3, Mode::Major), (0, 7, Mode::Minor), (7, 2, Mode::Minor)]
    };
    let pivots = near.iter().map(|&(step, to, mode)| {
        let (goal, then) = (Key::new(on(to, major).root(), mode), on(to + 7, ChordType::DOMINANT7));
        (
            on(step, ChordType::MINOR7),
            format!("Then {} turns to {}", then.text(notation), goal.text(notation)),
        )
    });

    let mut kinds: [Vec<(Chord, String)>; 3] = [borrowed.collect(), applied.collect(), pivots.collect()];
    for kind in &mut kinds {
        kind.retain(|(chord, _)| {
            *chord != last.respelled(Some(key)) && taken.iter().all(|other| other.chord != *chord)
        });
        kind.sort_by_key(|(chord, _)| (chord.tones() - last.tones()).len());
    }
    let in_turn = (0..count).flat_map(|place| kinds.iter().filter_map(move |kind| kind.get(place).cloned()));
    in_turn.take(count).map(|(chord, why)| Suggestion { chord, why }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_is_one_of_each_kind_with_its_reason() {
        let found = bolder("F".parse().unwrap(), Key::C_MAJOR, &[], 3, Notation::Ascii);
        let found: Vec<_> = found.iter().map(|it| format!("{}: {}", it.chord, it.why)).collect();
        assert_eq!(found, ["Fm: Borrowed from C minor", "D7: Leads to G", "Dm7: Then E7 turns to A minor"]);
    }
}
