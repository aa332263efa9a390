//! Reads chord symbols as people write them, and Harte labels.
//!
//! A symbol is read as instructions that build a set of tones, and the type is the one with just
//! those tones. So `m7b5`, `-7(♭5)` and `ø` need no list of aliases, and no tone is gained or lost.

use super::chord_table::degree_fifths;
use super::{Chord, ChordType, Notation, NoteName, PitchClass, PitchClassSet, solfege};

/// Reads text with plain accidentals.
pub(super) fn read_chord(text: &str, notation: Notation) -> Option<Chord> {
    // "Do" and "Do7" are diminished chords on D, unless a bass in solfège shows otherwise.
    let (upper, bass) = text.split_once('/').unwrap_or((text, ""));
    let is_on_d = matches!(upper, "Do" | "Do7") && solfege::read(bass).is_none();
    let mut readings = NoteName::readings(text, notation).skip(is_on_d.into());
    readings.find_map(|(root, rest)| read_after_root(root, rest, notation))
}

fn read_after_root(root: NoteName, rest: &str, notation: Notation) -> Option<Chord> {
    let slash = rest.rsplit_once('/').and_then(|(body, after)| {
        // In a Harte label "b7" is a degree, so it must not be taken for the note B.
        let name = NoteName::readings(after.trim(), notation).find(|(_, rest)| rest.is_empty());
        let bass = match name {
            Some((bass, _)) => bass,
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
        Some(quality) => read_harte(quality).or_else(|| read_type(quality))?,
        None => read_type(body)?,
    };
    Some(Chord::new(root, kind).over(bass))
}

/// Reads a shorthand and the degrees in brackets after it, which count along the major scale: 7 is a major
/// seventh, and `*` leaves a degree out.
fn read_harte(quality: &str) -> Option<ChordType> {
    let (shorthand, degrees) = quality.trim_end_matches(')').split_once('(').unwrap_or((quality, ""));
    let mut tones = Tones(match shorthand {
        "" if !degrees.is_empty() => PitchClassSet::from_bits(1),
        _ => ChordType::all().find(|kind| kind.row().harte == shorthand)?.tones(),
    });
    for degree in degrees.split_terminator(',').map(str::trim) {
        let (number, sharps, "") = read_degree(degree.trim_start_matches('*'))? else { return None };
        let tone = [semitones(number) + sharps];
        match number {
            _ if degree.starts_with('*') => tones.change(&tone, &[]),
            5 if !shorthand.is_empty() => tones.change(&[7], &tone),
            _ => tones.change(&[], &tone),
        }
    }
    tones.kind()
}

/// Reads what follows the root.
pub(super) fn read_type(text: &str) -> Option<ChordType> {
    ChordType::all().find(|kind| kind.row().symbol == text).or_else(|| Tones::read(&tokens(text)?)?.kind())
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
    /// An opening bracket. A number after it is one tone, and brings no lower ones with it.
    Bracket,
    /// A degree and its sharps.
    Degree(i32, i32),
}

/// Longer words come before their prefixes. Only "M" and "m" differ by case.
const WORDS: [(&[&str], Token); 12] = [
    (&["omit", "no", "*"], Token::Omit),
    (&["add"], Token::Add),
    (&["("], Token::Bracket),
    (&["sus"], Token::Sus),
    (&["alt"], Token::Altered),
    (&["dominant", "dom"], Token::Dominant),
    (&["half-diminished", "halfdim", "hdim", "ø", "Ø", "∅", "%"], Token::HalfDiminished),
    (&["diminished", "dim", "°", "º", "o"], Token::Diminished),
    (&["augmented", "aug", "+"], Token::Augmented),
    (&["Δ", "∆", "△", "^"], Token::Delta),
    (&["major", "majeur", "maggiore", "mayor", "maior", "maj", "ma", "j"], Token::Major),
    (&["minore", "minor", "mineur", "menor", "min", "mi", "m", "-"], Token::Minor),
];

fn tokens(text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let after_number = tokens.iter().any(|token| matches!(token, Token::Degree(..)));
        let is_flat_fifth = tokens == [Token::Minor] && rest.starts_with("-5");
        let (token, after) =
            read_signed_degree(rest, after_number || is_flat_fifth).or_else(|| read_word(rest))?;
        rest = after.trim_start_matches([' ', ')', ',', '/']);
        match (tokens.last(), token) {
            // "7M" and "9maj", as Brazil and France write them, are "M7" and "maj9".
            (Some(Token::Degree(7 | 9 | 11 | 13, 0)), Token::Major | Token::Delta)
                if !rest.starts_with('7') =>
            {
                tokens.insert(tokens.len() - 1, Token::Major);
            }
            (Some(Token::Sus | Token::Add | Token::Omit), Token::Bracket) => {}
            _ => tokens.push(token),
        }
    }
    Some(tokens)
}

/// Reads a degree. Beside a number, minus and plus are a flat and a sharp: "7-9", "7(+5)", "7/9-", "m7(5-)".
fn read_signed_degree(text: &str, after_number: bool) -> Option<(Token, &str)> {
    fn sign(text: &str) -> Option<(i32, &str)> {
        text.strip_prefix('-').map(|rest| (-1, rest)).or(text.strip_prefix('+').map(|rest| (1, rest)))
    }
    if let Some((sharps, rest)) = sign(text).filter(|_| after_number) {
        return read_degree(rest).map(|(number, _, rest)| (Token::Degree(number, sharps), rest));
    }
    let (number, sharps, rest) = read_degree(text)?;
    // A first "9+" is a ninth chord with a raised fifth, and the sign of "9-5" belongs to the 5.
    let takes_sign = sharps == 0 && (number == 5 || after_number && number > 7);
    let suffix = sign(rest).filter(|(_, rest)| takes_sign && read_degree(rest).is_none());
    let (sharps, rest) = suffix.unwrap_or((sharps, rest));
    Some((Token::Degree(number, sharps), rest))
}

fn read_word(text: &str) -> Option<(Token, &str)> {
    let lower = text.to_ascii_lowercase();
    // The "ma" of "madd9" is a minor sign and the start of "add".
    let fits = |word: &str| lower.starts_with(word) && !(word == "ma" && lower.starts_with("madd"));
    let (word, token) =
        WORDS.iter().find_map(|(words, token)| Some((*words.iter().find(|word| fits(word))?, *token)))?;
    Some((if word == "m" && text.starts_with('M') { Token::Major } else { token }, &text[word.len()..]))
}

/// Reads "b9" or "13" from the front of `text`: the number, its sharps, and what follows.
fn read_degree(text: &str) -> Option<(i32, i32, &str)> {
    let digits = text.trim_start_matches(['#', 'b']);
    let signs = &text[..text.len() - digits.len()];
    let sharps = signs.matches('#').count() as i32 - signs.matches('b').count() as i32;
    let length = if ["10", "11", "13"].iter().any(|number| digits.starts_with(number)) { 2 } else { 1 };
    let (number, rest) = digits.split_at_checked(length)?;
    Some((number.parse().ok().filter(|&number| number > 0 && signs.len() <= 8)?, sharps, rest))
}

/// Semitones above the root.
struct Tones(PitchClassSet);

impl Tones {
    fn read(tokens: &[Token]) -> Option<Self> {
        let mut tones = Self(ChordType::MAJOR.tones());
        let mut seventh = 10;
        // Whether a 9, 11 or 13 stands for itself alone. The first brings the seventh and the ninth with it.
        let mut stacked = false;
        // The seventh that such a number brought, which gives way to one that is written: "m9(maj7)".
        let mut implied = Vec::new();
        let mut tokens = tokens.iter().copied().peekable();
        while let Some(token) = tokens.next() {
            let number_follows = matches!(tokens.peek(), Some(Token::Degree(7 | 9 | 11 | 13, 0)));
            match token {
                Token::Major | Token::Delta if number_follows => (seventh, stacked) = (11, false),
                Token::Major => seventh = 11,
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
                // "C(4)" has its third, and "C7(4)" has not.
                Token::Bracket if !stacked && tokens.next_if_eq(&Token::Degree(4, 0)).is_some() => {
                    tones.change(&[], &[5]);
                }
                Token::Bracket => stacked |= matches!(tokens.peek()?, Token::Degree(..)),
                Token::Add => match *tokens.peek()? {
                    Token::Degree(5 | 7, _) | Token::Major | Token::Delta => {}
                    Token::Degree(number, sharps) => {
                        tones.change(&[], &[semitones(number) + sharps]);
                        stacked = true;
                        tokens.next();
                    }
                    _ => return None,
                },
                Token::Omit => match tokens.next()? {
                    Token::Degree(3, _) => tones.change(&[if tones.0.has(4) { 4 } else { 3 }], &[]),
                    Token::Degree(number @ 2.., sharps) => tones.change(&[semitones(number) + sharps], &[]),
                    _ => return None,
                },
                Token::Degree(5, 0) if tones.0 == ChordType::MAJOR.tones() => tones.change(&[4], &[]),
                Token::Degree(5, sharps) => tones.change(&[7], &[7 + sharps]),
                Token::Degree(4, 0) if tones.0.has(4) => tones.change(&[4], &[5]),
                Token::Degree(7, 0) => {
                    tones.change(&implied, &[seventh]);
                    stacked = true;
                }
                Token::Degree(number @ (9 | 11 | 13), 0) if !stacked => {
                    let seventh = if tones.0.has(10) { 10 } else { seventh };
                    tones.change(&[], &[seventh, 2, semitones(number)]);
                    implied = vec![seventh];
                    stacked = true;
                }
                Token::Degree(number @ (2 | 4 | 6 | 7 | 9 | 11 | 13), sharps) => {
                    // An altered ninth replaces the one that a higher number brought along.
                    let replaced = if number == 9 && !tones.is_suspended_second() { &[2][..] } else { &[] };
                    tones.change(replaced, &[semitones(number) + sharps]);
                    stacked = true;
                }
                Token::Degree(10, -1) => tones.change(&[], &[3]),
                Token::Degree(..) => return None,
            }
        }
        Some(tones)
    }

    fn is_suspended_second(&self) -> bool {
        self.0.has(2) && !(3..=5).any(|semitones| self.0.has(semitones))
    }

    fn kind(&self) -> Option<ChordType> {
        ChordType::with_tones(self.0).filter(|_| self.0.has(0))
    }

    fn change(&mut self, remove: &[i32], add: &[i32]) {
        let set = |steps: &[i32]| steps.iter().map(|&step| PitchClass::new(step)).collect::<PitchClassSet>();
        self.0 = (self.0 - set(remove)) | set(add);
    }
}

fn semitones(degree: i32) -> i32 {
    7 * degree_fifths(degree, 0)
}
