//! Measures the Next map on a folder of `.chords.lab` and `.keys.lab` files, such as the Billboard songs.
//!
//!     cargo run --example next_chords --features internals -- FOLDER

use std::collections::HashMap;
use std::error::Error;
use std::path::Path;
use std::{env, fs};

use harmoscope::internals::likely;
use harmoscope::theory::{Chord, ChordType, Key, Mode};

const OFFERED: usize = 3;

/// A chord's root over the tonic, and its third and fifth, in a mode.
type Degree = (Mode, usize, ChordType);

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args().nth(1).ok_or("give a folder of labels")?;
    let mut songs = Vec::new();
    for entry in fs::read_dir(&folder).map_err(|error| format!("{folder}: {error}"))? {
        if let Some(stem) = entry?.path().to_string_lossy().strip_suffix(".chords.lab") {
            songs.push(song(stem)?);
        }
    }
    let mut counts: HashMap<Degree, usize> = HashMap::new();
    songs.iter().flatten().for_each(|&(chord, key)| *counts.entry(degree(chord, key)).or_default() += 1);
    let mut commonest: Vec<Degree> = counts.keys().copied().collect();
    commonest.sort_by_key(|degree| std::cmp::Reverse(counts[degree]));

    let (mut right, mut total) = ([0; 3], 0);
    for song in &songs {
        let chords: Vec<Chord> = song.iter().map(|each| each.0).collect();
        for next in 1..song.len() {
            let key = song[next - 1].1;
            let (last, truth) = (degree(chords[next - 1], key), degree(chords[next], key));
            let is_offered =
                |played| likely(played, key, OFFERED).iter().any(|it| degree(it.chord, key) == truth);
            let mut usual =
                commonest.iter().filter(|other| other.0 == key.mode() && **other != last).take(OFFERED);
            let marks = [
                is_offered(&chords[..next]),
                is_offered(&chords[next.saturating_sub(2)..next]),
                usual.any(|it| *it == truth),
            ];
            right.iter_mut().zip(marks).for_each(|(count, mark)| *count += usize::from(mark));
            total += 1;
        }
    }
    println!(
        "The true next chord is among the first {OFFERED}, of {total} changes in {} songs:",
        songs.len()
    );
    for (name, count) in ["the Next map", "with only the last two chords", "the key's commonest other chords"]
        .iter()
        .zip(right)
    {
        println!("{:5.1}%  {name}", 100.0 * count as f64 / f64::from(total));
    }
    Ok(())
}

fn degree(chord: Chord, key: Key) -> Degree {
    let triad =
        Some(chord.kind().triad()).filter(|kind| [ChordType::MINOR, ChordType::DIMINISHED].contains(kind));
    let root = chord.root().pitch_class() - i32::from(key.tonic().pitch_class());
    (key.mode(), root.index(), triad.unwrap_or(ChordType::MAJOR))
}

/// Each chord that differs from the one before, with its key.
fn song(stem: &str) -> Result<Vec<(Chord, Key)>, Box<dyn Error>> {
    let keys: Vec<(f64, Key)> = rows(format!("{stem}.keys.lab"))?;
    let keyed =
        |(seconds, chord): (f64, Chord)| Some((chord, keys.iter().rfind(|key| key.0 <= seconds + 0.1)?.1));
    let mut chords: Vec<_> = rows(format!("{stem}.chords.lab"))?.into_iter().filter_map(keyed).collect();
    chords.dedup_by(|next, last| degree(next.0, last.1) == degree(last.0, last.1));
    Ok(chords)
}

/// The start and label of each row that has one.
fn rows<T: std::str::FromStr>(path: impl AsRef<Path>) -> Result<Vec<(f64, T)>, Box<dyn Error>> {
    let text = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.as_ref().display()))?;
    let row =
        |line: &str| Some((line.split('\t').next()?.parse().ok()?, line.rsplit('\t').next()?.parse().ok()?));
    Ok(text.lines().filter_map(row).collect())
}
