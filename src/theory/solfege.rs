//! Note names in fixed-do solfège, as Romance and Slavic languages write them: Do is C.

use super::NoteName;

/// The syllables of each natural, in the order of the line of fifths from F. Longer ones come first.
const SYLLABLES: [&[&str]; 7] = [
    &["fa", "fá", "фа"],
    &["do", "dó", "ut", "до"],
    &["sol", "so", "соль"],
    &["re", "ré", "ре"],
    &["la", "lá", "ля"],
    &["mi", "ми"],
    &["si", "ti", "си"],
];
const SHARPS: [&str; 7] = ["#", "dièse", "diese", "diesis", "sostenido", "sustenido", "диез"];
const FLATS: [&str; 5] = ["bemolle", "bemol", "bémol", "бемоль", "b"];

/// Reads a name from the front of text with plain accidentals, and returns what follows it.
pub(super) fn read(text: &str) -> Option<(NoteName, &str)> {
    let (mut fifths, mut rest) =
        (-1..).zip(SYLLABLES).find_map(|(fifths, all)| Some((fifths, after(text, all)?)))?;
    for _ in 0..2 {
        // A word may stand apart from its note, but the "b5" of "Do b5" is no flat on the Do.
        let apart = rest.strip_prefix([' ', '-']).filter(|word| word.starts_with(char::is_alphabetic));
        let sign =
            apart.filter(|word| after(word, &FLATS[..4]).or(after(word, &SHARPS)).is_some()).unwrap_or(rest);
        let sharp = after(sign, &SHARPS).map(|rest| (fifths + 7, rest));
        (fifths, rest) =
            sharp.or(after(sign, &FLATS).map(|rest| (fifths - 7, rest))).unwrap_or((fifths, rest));
    }
    Some((NoteName::from_fifths(fifths), rest))
}

/// What follows the first of `words` that `text` begins with, in either case.
fn after<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().find_map(|word| {
        let (front, rest) = text.split_at_checked(word.len())?;
        (front.to_lowercase() == *word).then_some(rest)
    })
}
