//! The likeliest next triads: what followed the last one or two in real songs, and in this one.
//!
//! `assets/progressions.counts`, which `training/harmoscope_training/progressions.py` writes, has six bytes for
//! each run of three triads that was seen: the mode, the three, and a count in two bytes, low first. A triad is
//! three times its root's semitones over the tonic, plus 0 for major, 1 for minor and 2 for diminished.

use super::Suggestion;
use crate::theory::{Chord, ChordType, Key, Mode};

const COUNTS: &[u8] = include_bytes!("../../assets/progressions.counts");
const KINDS: [ChordType; 3] = [ChordType::MAJOR, ChordType::MINOR, ChordType::DIMINISHED];
const TRIADS: usize = 12 * KINDS.len();

// How many sightings each step of the estimate is worth against the next, which knows more. Set on billboard/train.
const CORPUS_PRIOR: f32 = 12.0;
const SONG_PRIOR: f32 = 3.0;

type Chances = [f32; TRIADS];

/// The `count` likeliest after `played`, oldest first, with their chances in words. None repeats the last.
pub fn likely(played: &[Chord], key: Key, count: usize) -> Vec<Suggestion> {
    let mut triads: Vec<u8> = played.iter().map(|&chord| triad(chord, key)).collect();
    triads.dedup();
    let Some(&last) = triads.last() else { return Vec::new() };

    let mut chances = [1.0 / TRIADS as f32; TRIADS];
    let rows = COUNTS.as_chunks::<6>().0.iter().filter(|row| row[0] == u8::from(key.mode() == Mode::Minor));
    for known in 0..=triads.len().min(2) {
        let matching = rows.clone().filter(|row| row[1..3].ends_with(&triads[triads.len() - known..]));
        learn(
            &mut chances,
            matching.map(|row| (row[3], u16::from_le_bytes([row[4], row[5]]).into())),
            CORPUS_PRIOR,
        );
    }
    // Songs repeat themselves far more than they repeat one another.
    for known in 1..triads.len().min(4) {
        let matching = triads.windows(known + 1).filter(|run| triads.ends_with(&run[..known]));
        learn(&mut chances, matching.map(|run| (run[known], 1.0)), SONG_PRIOR);
    }
    chances[usize::from(last)] = 0.0;

    let total: f32 = chances.iter().sum();
    let mut order: Vec<usize> = (0..TRIADS).collect();
    order.sort_by(|&a, &b| chances[b].total_cmp(&chances[a]));
    let suggestion = |index: usize| {
        let root = key.tonic().pitch_class() + (index / KINDS.len()) as i32;
        let chord = Chord::spelled(root, KINDS[index % KINDS.len()], root, Some(key));
        Suggestion { chord, why: format!("{:.0}% of the time", (100.0 * chances[index] / total).max(1.0)) }
    };
    order.into_iter().take(count).map(suggestion).collect()
}

/// Any other triad counts as major.
fn triad(chord: Chord, key: Key) -> u8 {
    let kind = KINDS.iter().position(|&kind| kind == chord.kind().triad()).unwrap_or(0);
    (KINDS.len() * (chord.root().pitch_class() - i32::from(key.tonic().pitch_class())).index() + kind) as u8
}

/// Takes `chances` for `prior` sightings, and adds those that were made.
fn learn(chances: &mut Chances, seen: impl Iterator<Item = (u8, f32)>, prior: f32) {
    let mut counts = chances.map(|chance| chance * prior);
    seen.for_each(|(triad, count)| counts[usize::from(triad)] += count);
    let total: f32 = counts.iter().sum();
    *chances = counts.map(|count| count / total);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first(played: &str, key: &str) -> String {
        let played: Vec<Chord> = played.split(' ').map(|name| name.parse().unwrap()).collect();
        likely(&played, key.parse().unwrap(), 1)[0].chord.to_string()
    }

    #[test]
    fn a_dominant_goes_home_unless_this_song_keeps_going_elsewhere() {
        assert_eq!([first("Fm7 Bb7", "Eb major"), first("Dm E7", "A minor")], ["Eb", "Am"]);
        assert_eq!(first("C G Ab C G Ab C G Ab C G", "C major"), "Ab");
    }
}
