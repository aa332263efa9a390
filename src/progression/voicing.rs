//! Voices a chord for a keyboard, near to the notes before it.

use crate::theory::{Chord, NoteSet, PitchClass};

/// With nothing before it, a chord lies around this key, D4, over a bass around that one, A2.
const USUAL_MIDDLE: i32 = 62;
const USUAL_BASS: i32 = 45;

/// The bass nearest to the last one, and over it the close position in which the voices move least.
pub(crate) fn voiced_near(chord: Chord, last: NoteSet) -> NoteSet {
    let last_bass = last.lowest().map_or(USUAL_BASS, i32::from).clamp(USUAL_BASS - 7, USUAL_BASS + 4);
    let is_played = |key: &i32| chord.tones().contains(PitchClass::new(*key));
    let bass = (last_bass - 6..last_bass + 6).find(|&key| PitchClass::new(key) == chord.bass().pitch_class());
    let upper: Vec<i32> = last.iter().skip(usize::from(last.len() > 3)).map(i32::from).collect();
    let motion = |&lowest: &i32| {
        let step = |key: i32| upper.iter().map(|old| (key - old).abs()).min().unwrap_or(0);
        // The pull to the middle keeps a long progression from drifting off the keyboard.
        (lowest..lowest + 12)
            .filter(is_played)
            .map(|key| 8 * step(key) + (key - USUAL_MIDDLE).abs())
            .sum::<i32>()
    };
    let lowest = (USUAL_MIDDLE - 7..USUAL_MIDDLE + 9).min_by_key(motion).unwrap_or(USUAL_MIDDLE);
    bass.into_iter().chain((lowest..lowest + 12).filter(is_played)).map(|key| key as u8).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_tones_stay_and_the_rest_move_by_step() {
        let c: NoteSet = [48, 64, 67, 72].into_iter().collect();
        let keys = |name: &str| voiced_near(name.parse().unwrap(), c).iter().collect::<Vec<_>>();
        assert_eq!([keys("F"), keys("G/B")], [[53, 65, 69, 72], [47, 62, 67, 71]]);
    }
}
