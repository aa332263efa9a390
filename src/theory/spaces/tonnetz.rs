//! Steps between triads on the Tonnetz, where each triad is a triangle and a step crosses one edge.

use crate::theory::{Chord, PitchClass};

/// The triads within reach of C major after each number of steps, by [`index`].
const STEPS_FROM_C: [u8; 24] = {
    let mut steps = [u8::MAX; 24];
    steps[0] = 0;
    let mut visit = 0;
    // Five steps reach every triad.
    while visit < 5 * 24 {
        let (step, triad) = ((visit / 24) as u8, visit % 24);
        // Parallel, relative and leading-tone exchange: how far each moves the root.
        let (moves, other_mode) = if triad < 12 { ([0, 9, 4], 12) } else { ([0, 3, 8], 0) };
        let mut edge = 0;
        while edge < 3 && steps[triad] == step {
            let next = other_mode + (triad + moves[edge]) % 12;
            if steps[next] > step {
                steps[next] = step + 1;
            }
            edge += 1;
        }
        visit += 1;
    }
    steps
};

/// The fewest edges crossed from one chord's triangle to the other's, from 0 to 5.
///
/// A chord stands on the major or minor triad of its root, by its third. A chord with no third has
/// no triangle, and gives nothing.
pub fn steps(from: Chord, to: Chord) -> Option<u8> {
    let (from_is_minor, to_is_minor) = (is_minor(from)?, is_minor(to)?);
    let rise = to.root().pitch_class().above(from.root().pitch_class()) as i32;
    // Turning the grid upside down swaps major and minor.
    let rise = PitchClass::new(if from_is_minor { -rise } else { rise });
    Some(STEPS_FROM_C[index(rise, from_is_minor != to_is_minor)])
}

fn index(root: PitchClass, is_minor: bool) -> usize {
    root.index() + 12 * usize::from(is_minor)
}

fn is_minor(chord: Chord) -> Option<bool> {
    let has = |semitones| chord.kind().tones().contains(PitchClass::new(semitones));
    (has(3) || has(4)).then_some(!has(4))
}

#[cfg(test)]
mod tests {
    fn steps(from: &str, to: &str) -> Option<u8> {
        super::steps(from.parse().unwrap(), to.parse().unwrap())
    }

    #[test]
    fn triads_that_share_two_notes_are_one_step_apart() {
        assert_eq!(["Cm", "Am", "Em"].map(|to| steps("C", to)), [Some(1); 3]);
        assert_eq!(["A", "C", "F"].map(|to| steps("Am", to)), [Some(1); 3]);
    }

    #[test]
    fn farther_triads_take_more_steps_either_way() {
        for (to, expected) in
            [("C7", 0), ("G", 2), ("E", 2), ("Fm", 3), ("G#m", 3), ("D", 4), ("F#", 4), ("Bbm", 5)]
        {
            assert_eq!([steps("C", to), steps(to, "C")], [Some(expected); 2], "{to}");
        }
    }

    #[test]
    fn a_chord_with_no_third_has_no_triangle() {
        assert_eq!(steps("C", "Gsus4"), None);
    }
}
