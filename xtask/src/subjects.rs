//! Counts how many notes of a fugue's subject the live key needs, as Chew (2000) does.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// The key is read this long before the next note, so that a note counts only once it has been heard.
const MARGIN_SECONDS: f64 = 0.002;

/// For each subject, the first note from the second on after which the key shown is right. A subject whose
/// key never is counts as all its notes and one more.
pub fn count(references: &Path, estimates: &Path) -> Result<String> {
    let entries =
        fs::read_dir(references).with_context(|| format!("cannot read {}", references.display()))?;
    let names = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
    let mut stems: Vec<_> =
        names.filter_map(|name| Some(name.strip_suffix(".keys.lab")?.to_owned())).collect();
    stems.sort();
    ensure!(!stems.is_empty(), "{} has no subjects", references.display());

    let (mut steps, mut right_at_end) = (Vec::new(), 0);
    for stem in &stems {
        let right = right_after_each_note(references, estimates, stem)?;
        steps.push(right.iter().skip(1).position(|&right| right).map_or(right.len() + 1, |index| index + 2));
        right_at_end += usize::from(right.last() == Some(&true));
    }
    let mean = steps.iter().sum::<usize>() as f64 / steps.len() as f64;
    let list: Vec<_> = steps.iter().map(usize::to_string).collect();
    Ok(format!(
        "fugue-subjects, notes until the live key is right: {}\nmean {mean:.2}; right at the subject's end in {right_at_end} of {}",
        list.join(" "),
        steps.len()
    ))
}

fn right_after_each_note(references: &Path, estimates: &Path, stem: &str) -> Result<Vec<bool>> {
    let truth = rows(&references.join(format!("{stem}.keys.lab")))?;
    let (_, end_seconds, key) = truth.last().with_context(|| format!("{stem} has no key"))?;
    let notes = rows(&references.join(format!("{stem}.spelling.tsv")))?;
    let shown = rows(&estimates.join(format!("{stem}.keys.lab")))?;
    let note_ends = notes.iter().skip(1).map(|(onset_seconds, ..)| onset_seconds).chain([end_seconds]);
    let shown_before = |seconds: f64| shown.iter().rfind(|(start, ..)| *start <= seconds - MARGIN_SECONDS);
    Ok(note_ends
        .map(|&end| shown_before(end).is_some_and(|(.., label)| sound(label) == sound(key)))
        .collect())
}

/// The rows of a file of two numbers and a label.
fn rows(path: &Path) -> Result<Vec<(f64, f64, String)>> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    let row = |line: &str| {
        let mut cells = line.split('\t');
        Some((cells.next()?.parse().ok()?, cells.next()?.parse().ok()?, cells.next()?.to_owned()))
    };
    text.lines().map(row).collect::<Option<_>>().with_context(|| format!("{} has a bad row", path.display()))
}

/// A key's tonic as a pitch class, and its mode: C sharp major sounds as D flat major does.
fn sound(key: &str) -> Option<(usize, &str)> {
    let (tonic, mode) = key.split_once(' ')?;
    let natural = "C D EF G A B".find(tonic.get(..1)?)?;
    Some(((natural + tonic.matches('#').count() + 11 * tonic.matches('b').count()) % 12, mode))
}
