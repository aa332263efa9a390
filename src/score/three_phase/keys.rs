//! The second phase: holds a key until a foreign tone sounds, and then looks for another.

use super::Row;
use crate::theory::{ChordType, Key, Mode, PitchClass, PitchClassSet};

/// How many sections ahead a key's tonic chord, or its seven tones, are looked for.
const LOOK_AHEAD: usize = 16;

/// Gives each row a key where one is found.
pub(super) fn assign(rows: &mut [Row], signatures: &[(f64, Key)]) {
    let mut held: Option<Key> = None;
    for index in 0..rows.len() {
        let ahead = &rows[index..rows.len().min(index + LOOK_AHEAD)];
        if !held.is_some_and(|key| fits(&ahead[0], key)) {
            let written =
                signatures[..signatures.partition_point(|&(beats, _)| beats < ahead[0].beats.end)].last();
            let pair = written.into_iter().flat_map(|&(_, key)| [key, key.relative()]);
            held = confirmed(ahead, pair)
                .or_else(|| confirmed(ahead, named_by_chord(&ahead[0])))
                .or_else(|| by_scale(ahead));
        }
        rows[index].key = held;
    }
}

/// The tones of a key. A minor key has both forms of its sixth and seventh.
pub(super) fn tones(key: Key) -> PitchClassSet {
    let raised: &[usize] = if key.mode() == Mode::Minor { &[9, 11] } else { &[] };
    key.scale() | above(key.tonic().pitch_class(), raised)
}

fn above(tonic: PitchClass, semitones: &[usize]) -> PitchClassSet {
    semitones.iter().map(|step| PitchClass::new((tonic.index() + step) as i32)).collect()
}

fn fits(row: &Row, key: Key) -> bool {
    row.tones.is_subset(tones(key))
}

/// Of `candidates`, the key whose tonic chord comes first, with no foreign tone before it.
fn confirmed(ahead: &[Row], candidates: impl Iterator<Item = Key>) -> Option<Key> {
    let wait = |key: Key| {
        let triad = if key.mode() == Mode::Major { ChordType::MAJOR } else { ChordType::MINOR };
        let is_tonic =
            |row: &Row| row.found.is_some_and(|c| (c.root, c.kind()) == (key.tonic().pitch_class(), triad));
        ahead.iter().take_while(|row| fits(row, key)).position(is_tonic)
    };
    candidates.filter_map(|key| Some((wait(key)?, key))).min_by_key(|&(wait, _)| wait).map(|(_, key)| key)
}

/// The keys that have the row's chord as their dominant seventh or on their leading tone.
fn named_by_chord(row: &Row) -> impl Iterator<Item = Key> {
    let rises: &[usize] = match row.found.map(|found| found.kind()) {
        Some(ChordType::DOMINANT7) => &[5],
        Some(ChordType::DIMINISHED | ChordType::HALF_DIMINISHED7) => &[1],
        Some(ChordType::DIMINISHED7) => &[1, 4, 7, 10],
        _ => &[],
    };
    let root = row.found.map_or(0, |found| found.root.index());
    rises.iter().flat_map(move |rise| [0, 12].map(|mode| Key::from_index(mode + (root + rise) % 12)))
}

/// The key whose major or harmonic minor scale is the first seven tones to sound.
fn by_scale(ahead: &[Row]) -> Option<Key> {
    let mut heard = PitchClassSet::default();
    let seven = ahead.iter().find_map(|row| {
        heard |= row.tones;
        (heard.len() >= 7).then_some(heard)
    })?;
    (0..24).map(Key::from_index).find(|key| {
        let steps = if key.mode() == Mode::Major { [0, 2, 4, 5, 7, 9, 11] } else { [0, 2, 3, 5, 7, 8, 11] };
        above(key.tonic().pitch_class(), &steps) == seven
    })
}
