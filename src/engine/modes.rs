//! Tells which mode the music is in, when its notes show one.
//!
//! Modes on one tonic differ in a few degrees, each of which has two forms. A mode is named only
//! when every degree that it could be mistaken on has been heard, clearly more in one form than the other.

use crate::theory::profile::Profile;
use crate::theory::{Key, Mode, Scale};

/// A degree has been heard when it has this share of the strongest pitch class.
const HEARD_SHARE: f32 = 0.06;
/// One form of a degree prevails when it is this many times as strong as the other.
const CLEAR_RATIO: f32 = 3.0;
/// The mode on show stays on this fraction of the evidence that it took to show it.
const KEEP_SHARE: f32 = 0.5;

/// The mode on the tonic of `key`, from a profile of the last phrase or so. `shown` is the previous answer.
pub(crate) fn scale_of(profile: &Profile, key: Key, shown: Option<Scale>) -> Option<Scale> {
    // In audio every pitch class has some energy. Five of them are outside any mode, so the
    // third weakest measures that floor.
    let mut sorted = *profile;
    sorted.sort_unstable_by(f32::total_cmp);
    let (floor, peak) = (sorted[2], sorted[11]);
    let tonic = key.tonic().pitch_class().index();
    let degrees: Profile =
        std::array::from_fn(|step| (profile[(tonic + step) % 12] - floor).max(0.0) / (peak - floor));

    let of_this_mode = |scale: &Scale| scale.mode() == key.mode();
    let kept = shown.filter(of_this_mode).filter(|&scale| fits(scale, &degrees, KEEP_SHARE));
    kept.or_else(|| Scale::all().filter(of_this_mode).find(|&scale| fits(scale, &degrees, 1.0)))
}

fn fits(scale: Scale, degrees: &Profile, strictness: f32) -> bool {
    // The two forms, in semitones, of each degree on which modes with this third differ.
    let choices: &[(usize, usize)] = match scale.mode() {
        Mode::Major => &[(3, 4), (5, 6), (10, 11)],
        Mode::Minor => &[(3, 4), (1, 2), (6, 7), (8, 9), (10, 11)],
    };
    choices.iter().all(|&(low, high)| {
        let (own, rival) = if scale.tones().has(low as i32) { (low, high) } else { (high, low) };
        degrees[own] >= strictness * HEARD_SHARE && degrees[own] >= strictness * CLEAR_RATIO * degrees[rival]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::NoteName;

    fn profile(notes: &str) -> Profile {
        let mut profile = [0.0; 12];
        notes
            .split(' ')
            .for_each(|name| profile[name.parse::<NoteName>().unwrap().pitch_class().index()] += 1.0);
        profile
    }

    fn scale(key: &str, notes: &str) -> Option<Scale> {
        scale_of(&profile(notes), key.parse().unwrap(), None)
    }

    #[test]
    fn each_scale_is_known_by_its_notes_even_above_a_noise_floor() {
        for scale in Scale::all() {
            let key = Key::new("E".parse().unwrap(), scale.mode());
            let noisy =
                std::array::from_fn(|class| if scale.tones().has(class as i32 - 4) { 1.0 } else { 0.4 });
            assert_eq!(scale_of(&noisy, key, None), Some(scale));
        }
    }

    #[test]
    fn no_mode_is_named_without_the_degrees_that_tell() {
        assert_eq!(scale("Dm", "D E F G A C"), None);
        assert_eq!(scale("C", "C D E G A"), None);
        assert_eq!(scale("Am", "A B C D E F G G#"), None);
        assert_eq!(scale_of(&[0.0; 12], Key::C_MAJOR, None), None);
    }

    #[test]
    fn a_stray_note_does_not_unseat_the_mode_on_show() {
        let heard = profile("D D E F G A B B Bb C");
        let key = "Dm".parse().unwrap();
        assert_eq!(scale_of(&heard, key, None), None);
        assert_eq!(scale_of(&heard, key, Some(Scale::Dorian)), Some(Scale::Dorian));
    }
}
