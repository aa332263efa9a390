//! The chord types that have a name of their own. Any other is one of these with tones added or left out.

use super::PitchClassSet;

/// One chord type.
pub(super) struct Row {
    /// What follows the root in an ASCII chord symbol.
    pub symbol: &'static str,
    /// What follows the colon in a label of Harte and others (2005).
    pub harte: &'static str,
    /// The spelled tones: bit `FIFTHS_BIAS + n` stands for the tone `n` fifths above the root.
    pub fifths: u32,
    /// The tones that the symbol stands for, as semitones above the root.
    pub tones: PitchClassSet,
    /// The tones that a voicing must have.
    pub required: PitchClassSet,
    /// How unwilling a musician is to use this name when another fits, from 0 for a plain triad.
    pub rarity: u8,
    /// Whether other types may be written as changes to this one.
    pub is_stem: bool,
}

pub(super) const FIFTHS_BIAS: i32 = 12;

/// Degrees in brackets may be left out of a voicing. No two rows have the same tones.
/// The constants of `ChordType` refer to rows by position, so new rows go at the end.
#[rustfmt::skip]
pub(super) static ROWS: [Row; 86] = [
    stem("",           "maj",                   "3 5",                 0),
    stem("m",          "min",                   "b3 5",                0),
    stem("7",          "7",                     "3 (5) b7",            1),
    stem("maj7",       "maj7",                  "3 (5) 7",             2),
    stem("m7",         "min7",                  "b3 (5) b7",           2),
    row( "m7b5",       "hdim7",                 "b3 b5 b7",            3),
    stem("dim",        "dim",                   "b3 b5",               2),
    stem("dim7",       "dim7",                  "b3 b5 bb7",           3),
    stem("aug",        "aug",                   "3 #5",                4),
    stem("sus2",       "sus2",                  "2 5",                 4),
    stem("sus4",       "sus4",                  "4 5",                 3),
    stem("6",          "maj6",                  "3 5 6",               4),
    stem("m6",         "min6",                  "b3 5 6",              4),
    stem("5",          "5",                     "5",                   2),
    stem("m(maj7)",    "minmaj7",               "b3 (5) 7",            6),
    stem("7sus4",      "sus4(b7)",              "4 (5) b7",            4),
    row( "add9",       "maj(9)",                "3 (5) 9",             4),
    row( "m(add9)",    "min(9)",                "b3 (5) 9",            5),
    row( "add11",      "maj(11)",               "3 (5) 11",            7),
    row( "m(add11)",   "min(11)",               "b3 (5) 11",           7),
    row( "add#11",     "maj(#11)",              "3 5 #11",             9),
    stem("6/9",        "maj6(9)",               "3 (5) 6 9",           5),
    stem("m6/9",       "min6(9)",               "b3 (5) 6 9",          6),
    stem("9",          "9",                     "3 (5) b7 9",          3),
    stem("maj9",       "maj9",                  "3 (5) 7 9",           4),
    stem("m9",         "min9",                  "b3 (5) b7 9",         4),
    stem("m(maj9)",    "minmaj7(9)",            "b3 (5) 7 9",          8),
    stem("9sus4",      "sus4(b7,9)",            "4 (5) b7 9",          5),
    stem("13sus4",     "sus4(b7,9,13)",         "4 (5) b7 (9) 13",     7),
    row( "7sus4b9",    "sus4(b7,b9)",           "4 (5) b7 b9",         8),
    stem("11",         "11",                    "3 (5) b7 (9) 11",     8),
    stem("m11",        "min11",                 "b3 (5) b7 (9) 11",    5),
    stem("maj11",      "maj9(11)",              "3 (5) 7 (9) 11",     11),
    stem("13",         "13",                    "3 (5) b7 (9) 13",     5),
    stem("maj13",      "maj13",                 "3 (5) 7 (9) 13",      6),
    stem("m13",        "min13",                 "b3 (5) b7 (9) 13",    7),
    row( "7b5",        "7(*5,b5)",              "3 b5 b7",             6),
    row( "7#5",        "aug(b7)",               "3 #5 b7",             5),
    row( "7b9",        "7(b9)",                 "3 (5) b7 b9",         5),
    row( "7#9",        "7(#9)",                 "3 (5) b7 #9",         5),
    row( "7#11",       "7(#11)",                "3 5 b7 #11",          6),
    row( "7b13",       "7(b13)",                "3 5 b7 b13",          7),
    row( "9#11",       "9(#11)",                "3 (5) b7 9 #11",      6),
    row( "9b5",        "9(*5,b5)",              "3 b5 b7 9",           8),
    row( "9#5",        "aug(b7,9)",             "3 #5 b7 9",           7),
    row( "9b13",       "9(b13)",                "3 5 b7 9 b13",        9),
    row( "13b9",       "7(b9,13)",              "3 (5) b7 b9 13",      7),
    row( "13#9",       "7(#9,13)",              "3 (5) b7 #9 13",      8),
    row( "13#11",      "9(#11,13)",             "3 (5) b7 (9) #11 13", 7),
    row( "13b9#11",    "7(b9,#11,13)",          "3 (5) b7 b9 #11 13",  9),
    row( "7#5b9",      "aug(b7,b9)",            "3 #5 b7 b9",          7),
    row( "7#5#9",      "aug(b7,#9)",            "3 #5 b7 #9",          7),
    row( "7b5b9",      "7(*5,b5,b9)",           "3 b5 b7 b9",          8),
    row( "7b5#9",      "7(*5,b5,#9)",           "3 b5 b7 #9",          8),
    row( "7b9#11",     "7(b9,#11)",             "3 5 b7 b9 #11",       8),
    row( "7#9#11",     "7(#9,#11)",             "3 5 b7 #9 #11",       8),
    row( "7b9b13",     "7(b9,b13)",             "3 5 b7 b9 b13",       8),
    row( "7#9b13",     "7(#9,b13)",             "3 5 b7 #9 b13",       8),
    row( "7alt",       "7(*5,b9,#9,#11,b13)",   "3 b7 b9 #9 #11 b13",  9),
    row( "maj7#5",     "aug(7)",                "3 #5 7",              7),
    row( "maj7b5",     "maj7(*5,b5)",           "3 b5 7",              9),
    row( "maj7#11",    "maj7(#11)",             "3 (5) 7 #11",         6),
    row( "maj9#11",    "maj9(#11)",             "3 (5) 7 9 #11",       6),
    row( "maj13#11",   "maj9(#11,13)",          "3 (5) 7 (9) #11 13",  7),
    row( "6/9#11",     "maj6(9,#11)",           "3 (5) 6 9 #11",       9),
    row( "m9b5",       "hdim7(9)",              "b3 b5 b7 9",          7),
    row( "m11b5",      "hdim7(9,11)",           "b3 b5 b7 (9) 11",     8),
    stem("dim(maj7)",  "dim(7)",                "b3 b5 7",             9),
    stem("7sus2",      "sus2(b7)",              "2 5 b7",              9),
    stem("maj7sus2",   "sus2(7)",               "2 (5) 7",             9),
    stem("maj7sus4",   "sus4(7)",               "4 5 7",              10),
    row( "7(no3)",     "5(b7)",                 "5 b7",                6),
    row( "maj7(no3)",  "5(7)",                  "5 7",                 8),
    row( "(b5)",       "maj(*5,b5)",            "3 b5",               10),
    row( "7b9#9",      "7(b9,#9)",              "3 (5) b7 b9 #9",      9),
    stem("6sus4",      "sus4(6)",               "4 5 6",              11),
    row( "6sus2",      "sus2(6)",               "2 5 6",              11),
    row( "m7b9",       "min7(b9)",              "b3 (5) b7 b9",       11),
    row( "m(b6)",      "min(b6)",               "b3 5 b6",            12),
    row( "m7b13",      "min7(b13)",             "b3 5 b7 b13",        12),
    row( "m7#5",       "min7(*5,#5)",           "b3 #5 b7",           14),
    row( "addb9",      "maj(b9)",               "3 5 b9",             11),
    row( "add#9",      "maj(#9)",               "3 5 #9",             11),
    row( "add9add11",  "maj(9,11)",             "3 5 9 11",            9),
    row( "sus4(add9)", "sus4(9)",               "4 5 9",               7),
    stem("dim7(maj7)", "dim7(7)",               "b3 b5 bb7 7",        10),
];

/// Fifths above the root of a degree of the major scale (1, 3, 9 and so on) raised by `sharps`.
pub(super) const fn degree_fifths(number: i32, sharps: i32) -> i32 {
    (2 * number - 1).rem_euclid(7) - 1 + 7 * sharps
}

const fn stem(symbol: &'static str, harte: &'static str, degrees: &str, rarity: u8) -> Row {
    Row { is_stem: true, ..row(symbol, harte, degrees, rarity) }
}

const fn row(symbol: &'static str, harte: &'static str, degrees: &str, rarity: u8) -> Row {
    let text = degrees.as_bytes();
    let (mut fifths, mut tones, mut required) = (1 << FIFTHS_BIAS, 1, 1);
    let mut at = 0;
    while at < text.len() {
        let (bracket, mut number, mut sharps) = (text[at], 0, 0);
        while at < text.len() && text[at] != b' ' {
            match text[at] {
                b'#' => sharps += 1,
                b'b' => sharps -= 1,
                digit @ b'0'..=b'9' => number = 10 * number + (digit - b'0') as i32,
                _ => {}
            }
            at += 1;
        }
        at += 1;
        let place = degree_fifths(number, sharps);
        let tone = 1 << (7 * place).rem_euclid(12);
        fifths |= 1 << (FIFTHS_BIAS + place);
        tones |= tone;
        if bracket != b'(' {
            required |= tone;
        }
    }
    Row {
        symbol,
        harte,
        fifths,
        tones: PitchClassSet::from_bits(tones),
        required: PitchClassSet::from_bits(required),
        rarity,
        is_stem: false,
    }
}
