//! Reads chord symbols as people write them, and Harte labels.
//!
//! A symbol is read as instructions that build a set of tones, which is then looked up in the
//! table. So `m7b5`, `-7(♭5)` and `ø` need no list of aliases: they arrive at the same tones.

use super::chord_table::degree_fifths;
use super::{Chord, ChordType, Notation, NoteName, PitchClass, PitchClassSet};

/// Reads text with plain accidentals.
pub(super) fn read_chord(text: &str, notation: Notation) -> Option<Chord> {
    let (root, rest) = NoteName::read(text, notation)?;
    let slash = rest.rsplit_once('/').and_then(|(body, after)| {
        let bass = match NoteName::read(after.trim(), notation) {
            // In a Harte label "b7" is a degree, so it must not be taken for the note B.
            Some((bass, "")) => bass,
            // The 9 of "6/9" is part of the type.
            _ if body.starts_with(':') || body.is_empty() => match read_degree(after)? {
                (number, sharps, "") => NoteName::from_fifths(root.fifths() + degree_fifths(number, sharps)),
                _ => return None,
            },
            _ => return None,
        };
        Some((body, bass))
    });
    let (body, bass) = slash.unwrap_or((rest, root));
    let kind = match body.strip_prefix(':') {
        Some(quality) => {
            ChordType::all().find(|kind| kind.harte() == quality).or_else(|| read_type(quality))?
        }
        None => read_type(body)?,
    };
    Some(Chord::new(root, kind).over(bass))
}

/// Reads what follows the root.
pub(super) fn read_type(text: &str) -> Option<ChordType> {
    if let Some(kind) = ChordType::all().find(|kind| kind.row().symbol == text) {
        return Some(kind);
    }
    let tones = Tones::read(&tokens(text)?)?.0;
    // Failing an exact match, the symbol may name a voicing of a larger chord, as "m7add11" does of m11.
    ChordType::all().find(|kind| kind.tones() == tones).or_else(|| {
        let voiced =
            |kind: &ChordType| kind.row().required.is_subset(tones) && tones.is_subset(kind.row().allowed);
        ChordType::all().filter(voiced).min_by_key(|kind| kind.row().rarity)
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Major,
    /// Δ, which alone means a major seventh.
    Delta,
    Minor,
    Diminished,
    HalfDiminished,
    Augmented,
    Dominant,
    Altered,
    Sus,
    Add,
    Omit,
    /// A degree and its sharps.
    Degree(i32, i32),
}

/// Longer words come before their prefixes. Only "M" and "m" differ by case.
const WORDS: [(&[&str], Token); 11] = [
    (&["omit", "no", "*"], Token::Omit),
    (&["add"], Token::Add),
    (&["sus"], Token::Sus),
    (&["alt"], Token::Altered),
    (&["dominant", "dom"], Token::Dominant),
    (&["half-diminished", "halfdim", "hdim", "ø", "Ø", "∅", "%"], Token::HalfDiminished),
    (&["diminished", "dim", "°", "º", "o"], Token::Diminished),
    (&["augmented", "aug", "+"], Token::Augmented),
    (&["Δ", "∆", "△", "^"], Token::Delta),
    (&["major", "maj", "ma", "j"], Token::Major),
    (&["minor", "min", "mi", "m", "-"], Token::Minor),
];

fn tokens(text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let lower = rest.to_ascii_lowercase();
        // After a number, as in "7-9" and "7+5", these signs are a flat and a sharp.
        let after_number = matches!(tokens.last(), Some(Token::Degree(..)));
        let signed = match rest.split_at_checked(1) {
            Some(("-", after)) if after_number => {
                read_degree(after).map(|(number, _, end)| (number, -1, end))
            }
            Some(("+", after)) if after_number => read_degree(after).map(|(number, _, end)| (number, 1, end)),
            _ => read_degree(rest),
        };
        let (token, length) = if let Some((number, sharps, after)) = signed {
            (Token::Degree(number, sharps), rest.len() - after.len())
        } else {
            // The "ma" of "madd9" is a minor sign and the start of "add".
            let fits = |word: &str| lower.starts_with(word) && !(word == "ma" && lower.starts_with("madd"));
            let (word, token) = WORDS
                .iter()
                .find_map(|(words, token)| Some((*words.iter().find(|word| fits(word))?, *token)))
                .or_else(|| rest.starts_with('(').then_some(("(", Token::Add)))?;
            (if word == "m" && rest.starts_with('M') { Token::Major } else { token }, word.len())
        };
        if !rest.starts_with('(') || tokens.is_empty() || tokens == [Token::Minor] || tokens == [Token::Major]
        {
            tokens.push(token);
        }
        rest = rest[length..].trim_start_matches([' ', ')', ',', '/']);
    }
    Some(tokens)
}

/// Reads "b9" or "13" from the front of `text`: the number, its sharps, and what follows.
fn read_degree(text: &str) -> Option<(i32, i32, &str)> {
    let digits = text.trim_start_matches(['#', 'b']);
    let signs = &text[..text.len() - digits.len()];
    let sharps = signs.matches('#').count() as i32 - signs.matches('b').count() as i32;
    let length = if digits.starts_with("11") || digits.starts_with("13") { 2 } else { 1 };
    let (number, rest) = digits.split_at_checked(length)?;
    Some((number.parse().ok().filter(|&number| number > 0 && signs.len() <= 8)?, sharps, rest))
}

/// Semitones above the root.
struct Tones(PitchClassSet);

impl Tones {
    fn read(tokens: &[Token]) -> Option<Self> {
        let mut tones = Self(ChordType::MAJOR.tones());
        let mut seventh = 10;
        let mut stacked = false;
        let mut tokens = tokens.iter().copied().peekable();
        while let Some(token) = tokens.next() {
            let number_follows = matches!(tokens.peek(), Some(Token::Degree(7 | 9 | 11 | 13, 0)));
            match token {
                Token::Major => seventh = 11,
                Token::Delta if number_follows => seventh = 11,
                Token::Delta => tones.change(&[], &[11]),
                Token::Minor => tones.change(&[4], &[3]),
                Token::Diminished => {
                    tones.change(&[4, 7], &[3, 6]);
                    seventh = 9;
                }
                Token::HalfDiminished => tones.change(&[4, 7], &[3, 6, 10]),
                Token::Augmented => tones.change(&[7], &[8]),
                Token::Dominant => tones.change(&[], &[10]),
                Token::Altered => tones.change(&[7], &[10, 1, 3, 6, 8]),
                Token::Sus => match tokens.next_if(|next| matches!(next, Token::Degree(2 | 4, 0))) {
                    Some(Token::Degree(2, _)) => tones.change(&[3, 4], &[2]),
                    _ => tones.change(&[3, 4], &[5]),
                },
                // An opening bracket reads as "add", and may hold a word instead: "m(maj7)".
                Token::Add => match tokens.next_if(|next| matches!(next, Token::Degree(..))) {
                    Some(Token::Degree(5, sharps)) => tones.change(&[7], &[7 + sharps]),
                    Some(Token::Degree(7, 0)) => tones.change(&[], &[seventh]),
                    Some(Token::Degree(number, sharps)) => {
                        tones.change(&[], &[semitones(number) + sharps]);
                        stacked = true;
                    }
                    _ if tokens.peek().is_none() => return None,
                    _ => {}
                },
                Token::Omit => match tokens.next()? {
                    Token::Degree(3, _) => tones.change(&[3, 4], &[]),
                    Token::Degree(number @ 2.., sharps) => tones.change(&[semitones(number) + sharps], &[]),
                    _ => return None,
                },
                Token::Degree(5, 0) if tones.0 == ChordType::MAJOR.tones() => tones.change(&[4], &[]),
                Token::Degree(5, sharps) => tones.change(&[7], &[7 + sharps]),
                Token::Degree(4, 0) if tones.0.has(4) => tones.change(&[4], &[5]),
                Token::Degree(7, 0) => {
                    tones.change(&[], &[seventh]);
                    stacked = true;
                }
                // The first of these numbers brings the seventh and the ninth with it.
                Token::Degree(number @ (9 | 11 | 13), 0) if !stacked => {
                    let seventh = if tones.0.has(10) { 10 } else { seventh };
                    tones.change(&[], &[seventh, 2, semitones(number)]);
                    stacked = true;
                }
                Token::Degree(number @ (2 | 4 | 6 | 7 | 9 | 11 | 13), sharps) => {
                    let natural = semitones(number);
                    tones.change(&[natural], &[natural + sharps]);
                    stacked = true;
                }
                Token::Degree(..) => return None,
            }
        }
        Some(tones)
    }

    fn change(&mut self, remove: &[i32], add: &[i32]) {
        let set = |steps: &[i32]| steps.iter().map(|&step| PitchClass::new(step)).collect::<PitchClassSet>();
        self.0 = (self.0 - set(remove)) | set(add);
    }
}

fn semitones(degree: i32) -> i32 {
    7 * degree_fifths(degree, 0)
}
