//! What someone means by the text that they type for a chord: notes, frets, a symbol or a numeral.

use crate::theory::{Chord, Key, NoteName, Numeral, Pitch, PitchClass};

/// Where a first note without an octave goes.
pub(super) const FIRST_OCTAVE: i8 = 3;
/// A guitar's open strings, from the lowest.
const STRINGS: [u8; 6] = [40, 45, 50, 55, 59, 64];
const HIGHEST_FRET: u8 = 24;

/// A MIDI number, and its name if it was typed as one.
pub(super) type TypedNote = (u8, Option<NoteName>);

pub(super) enum Typed {
    Notes(Vec<TypedNote>),
    Symbol(Chord),
    /// One that the chord alone would not give back, such as `It` or `V7/III`.
    Numeral(Numeral, Key),
    NoChord,
}

impl Typed {
    /// Text such as `G7` is both a pitch and a symbol, and `prefers_symbol` says which it is taken for.
    pub(super) fn read(text: &str, key: Option<Key>, prefers_symbol: bool) -> Result<Self, String> {
        let words = words(text);
        let letters: String = text.chars().filter(|sign| sign.is_alphanumeric()).collect();
        let is_no_chord =
            ["nc", "nochord"].contains(&&*letters.to_lowercase()) || text == "N" && key.is_none();
        if is_no_chord {
            return Ok(Self::NoChord);
        }
        let (notes, symbol) = (read_notes(&words), text.parse::<Chord>());
        // Only letters and numbers are released as a lone note. "Sol7" is what a songbook means by it.
        let is_solfege = words.len() == 1 && NoteName::starts_as_solfege(text);
        let is_frets = words.len() == 1 || prefers_symbol || notes.is_err();
        if let Some(notes) = read_frets(text).filter(|_| is_frets) {
            return Ok(Self::Notes(notes));
        }
        let complaint = match (notes, symbol) {
            // The "-Mi" of "Do-Mi" is a note, and not a minor sign twice over.
            _ if is_solfege && let Some(list) = read_list(text) => return Ok(list),
            (Ok(notes), Err(_)) => return Ok(Self::Notes(notes)),
            (Ok(notes), _) if !prefers_symbol && !is_solfege => return Ok(Self::Notes(notes)),
            (_, Ok(chord)) => return Ok(Self::Symbol(chord)),
            (Err(complaint), _) => complaint,
        };
        let in_key = |key| match text.parse() {
            Ok(numeral) => Some(Self::Numeral(numeral, key)),
            Err(_) => Chord::on_degree(text, key).map(Self::Symbol),
        };
        if let Some(typed) = read_list(text).or_else(|| in_key(key?)) {
            return Ok(typed);
        }
        Err(match words[..] {
            _ if in_key(Key::C_MAJOR).is_some() => format!("{text:?} is a numeral, which needs --key"),
            [word] if word.parse::<i32>().is_err() && word.parse::<Pitch>().is_err() => {
                format!("{word:?} is not a note, a chord or frets such as Bb3, F#m7, G7/B or x32010")
            }
            _ => complaint,
        })
    }

    /// How to ask for what `text` could also mean, if it could.
    pub(super) fn second_reading(&self, text: &str) -> Option<String> {
        match self {
            Self::Notes(notes) if notes.len() == words(text).len() && !NoteName::starts_as_solfege(text) => {
                let other = match text.parse::<Chord>() {
                    Ok(chord) => format!("the chord {chord}"),
                    Err(_) if notes.iter().all(|&(midi, _)| midi <= HIGHEST_FRET) => {
                        read_frets(text).filter(|frets| frets != notes).map(|_| "guitar frets".to_owned())?
                    }
                    Err(_) => return None,
                };
                let taken = if notes.len() == 1 { "one note" } else { "notes" };
                Some(format!("{text:?} was read as {taken}; --symbol reads it as {other}"))
            }
            Self::Symbol(chord) => {
                let capitals = text.strip_prefix("Do").map(|rest| format!("DO{rest}"))?;
                let other = capitals.parse::<Chord>().ok().filter(|other| other != chord)?;
                Some(format!("{text:?} was read as {chord}; in solfège, write {capitals} for {other}"))
            }
            _ => None,
        }
    }
}

pub(super) fn words(text: &str) -> Vec<&str> {
    text.split(|sign: char| sign == ',' || sign.is_whitespace()).filter(|word| !word.is_empty()).collect()
}

fn read_notes(words: &[&str]) -> Result<Vec<TypedNote>, String> {
    let mut notes: Vec<TypedNote> = Vec::new();
    for word in words {
        let (midi, name) = if let Ok(number) = word.parse::<i32>() {
            (number, None)
        } else if let Ok(pitch) = word.parse::<Pitch>() {
            (pitch.midi(), Some(pitch.name()))
        } else if let Ok(name) = word.parse::<NoteName>() {
            let above = |&(below, _): &TypedNote| {
                let floor = i32::from(below) + 1;
                floor + name.pitch_class().above(PitchClass::new(floor)) as i32
            };
            (notes.last().map_or(Pitch::new(name, FIRST_OCTAVE).midi(), above), Some(name))
        } else {
            return Err(format!("{word:?} is not a note such as C4, F#, Bb3 or 60"));
        };
        let midi = u8::try_from(midi).ok().filter(|&midi| midi < 128);
        notes.push((
            midi.ok_or_else(|| format!("{word:?} is outside the MIDI range, 0 (C-1) to 127 (G9)"))?,
            name,
        ));
    }
    if notes.is_empty() { Err("no notes were given".to_owned()) } else { Ok(notes) }
}

/// Notes with other signs between them, or none: `C-E-G`, `[60; 64; 67]`, `C/E/G`, `CEbG`.
fn read_list(text: &str) -> Option<Typed> {
    let mut spaced = String::new();
    for sign in text.chars() {
        match sign {
            '-' | '–' | '—' | '+' | ';' | '/' | '|' | '[' | ']' | '{' | '}' | '(' | ')' | '\'' | '"' => {
                spaced.push(' ')
            }
            'A'..='H' if !spaced.ends_with([' ', ',']) && !NoteName::starts_as_solfege(text) => {
                spaced.extend([' ', sign])
            }
            _ => spaced.push(sign),
        }
    }
    let notes = read_notes(&words(&spaced)).ok()?;
    // "C-7", "C/E" and "CE" are not lists.
    let is_one_kind = notes.iter().all(|note| note.1.is_some() == notes[0].1.is_some());
    let is_enough = notes.len() > 2 || notes.len() == 2 && text.contains(['-', '–']) && !text.contains('/');
    (is_one_kind && is_enough).then_some(Typed::Notes(notes))
}

/// A fret for each string of a guitar, or `x`: `x32010`, `x-10-12-12-11-10`, `x(10)(12)(12)(11)(10)`.
fn read_frets(text: &str) -> Option<Vec<TypedNote>> {
    let mut places: Vec<&str> =
        text.split([' ', ',', '-', '.', '(', ')']).filter(|place| !place.is_empty()).collect();
    if places.len() != STRINGS.len() || text.contains('(') {
        // Only what stands in brackets has two digits.
        let parts = text.split(['(', ')']).zip([false, true].into_iter().cycle());
        places = parts.flat_map(|(part, is_one)| part.split_inclusive(move |_| !is_one)).collect();
    }
    let mut notes = Vec::new();
    for (&place, string) in places.iter().zip(STRINGS) {
        match place {
            "x" | "X" | "×" => {}
            "o" | "O" => notes.push((string, None)),
            _ => notes.push((string + place.parse::<u8>().ok().filter(|&fret| fret <= HIGHEST_FRET)?, None)),
        }
    }
    (places.len() == STRINGS.len() && !notes.is_empty()).then_some(notes)
}
