//! A chord as MusicXML's `<harmony>`: a root, one of a fixed list of kinds, and changes to its degrees.

use std::io;

use super::xml::Xml;
use crate::theory::{Chord, NoteName, PitchClass};

/// MusicXML's kinds of chord, with their semitones above the root. A thirteenth need have no eleventh.
const KINDS: [(&str, &[i32]); 25] = [
    ("major", &[4, 7]),
    ("minor", &[3, 7]),
    ("dominant", &[4, 7, 10]),
    ("major-seventh", &[4, 7, 11]),
    ("minor-seventh", &[3, 7, 10]),
    ("major-minor", &[3, 7, 11]),
    ("major-sixth", &[4, 7, 9]),
    ("minor-sixth", &[3, 7, 9]),
    ("suspended-fourth", &[5, 7]),
    ("suspended-second", &[2, 7]),
    ("augmented", &[4, 8]),
    ("diminished", &[3, 6]),
    ("diminished-seventh", &[3, 6, 9]),
    ("half-diminished", &[3, 6, 10]),
    ("augmented-seventh", &[4, 8, 10]),
    ("dominant-ninth", &[4, 7, 10, 2]),
    ("major-ninth", &[4, 7, 11, 2]),
    ("minor-ninth", &[3, 7, 10, 2]),
    ("dominant-11th", &[4, 7, 10, 2, 5]),
    ("major-11th", &[4, 7, 11, 2, 5]),
    ("minor-11th", &[3, 7, 10, 2, 5]),
    ("dominant-13th", &[4, 7, 10, 2, 9]),
    ("major-13th", &[4, 7, 11, 2, 9]),
    ("minor-13th", &[3, 7, 10, 2, 9]),
    ("power", &[7]),
];
/// The degree and alteration that each semitone above the root is added as. Readers disagree on which
/// seventh an added one is, so sevenths come only from a kind, as major thirds do.
const ADDED: [Option<(u8, i8)>; 12] = [
    None,
    Some((9, -1)),
    Some((9, 0)),
    Some((9, 1)),
    None,
    Some((11, 0)),
    Some((11, 1)),
    Some((5, 0)),
    Some((13, -1)),
    Some((13, 0)),
    None,
    None,
];

/// A degree, its alteration, and whether it is added, altered or subtracted.
type Change = (u8, i8, &'static str);

pub(super) fn write(xml: &mut Xml, chord: Chord) -> io::Result<()> {
    xml.parent("harmony", &[], |xml| {
        let (kind, degrees) = kind_and_degrees(chord);
        note_name(xml, "root", chord.root())?;
        xml.text("kind", &[], kind)?;
        if chord.bass() != chord.root() {
            note_name(xml, "bass", chord.bass())?;
        }
        degrees.into_iter().try_for_each(|(value, alter, change)| {
            xml.parent("degree", &[], |xml| {
                xml.text("degree-value", &[], value)?;
                xml.text("degree-alter", &[], alter)?;
                xml.text("degree-type", &[], change)
            })
        })
    })
}

fn note_name(xml: &mut Xml, role: &str, name: NoteName) -> io::Result<()> {
    xml.parent(role, &[], |xml| {
        xml.text(&format!("{role}-step"), &[], name.letter())?;
        if name.sharps() != 0 {
            xml.text(&format!("{role}-alter"), &[], name.sharps())?;
        }
        Ok(())
    })
}

/// The kind that needs the fewest changes to have the chord's tones, and those changes.
fn kind_and_degrees(chord: Chord) -> (&'static str, Vec<Change>) {
    let readings = KINDS.iter().filter_map(|&(kind, tones)| Some((kind, changes(tones, chord)?)));
    readings.min_by_key(|(_, changes)| changes.len()).unwrap_or(("other", Vec::new()))
}

/// What turns a kind of chord into `chord`, if anything can.
fn changes(kind: &[i32], chord: Chord) -> Option<Vec<Change>> {
    let has = |semitones: i32| chord.kind().tones().contains(PitchClass::new(semitones));
    let altered_fifth = [6, 8].into_iter().find(|&fifth| has(fifth) && !has(7) && kind.contains(&7));
    let missing = kind.iter().filter(|&&tone| !has(tone)).map(|tone| match (tone, altered_fifth) {
        (7, Some(fifth)) => Some((5, fifth as i8 - 7, "alter")),
        (7, None) => Some((5, 0, "subtract")),
        (4, _) if !has(3) && !kind.contains(&2) => Some((3, 0, "subtract")),
        _ => None,
    });
    let added = (1..12).filter(|&tone| has(tone) && !kind.contains(&tone) && Some(tone) != altered_fifth);
    let added = added.map(|tone| {
        let (degree, alter) = ADDED[tone as usize]?;
        // The tone that stands in for a missing third is a suspension, in the lower octave.
        let suspended = !has(3) && !has(4) && (tone == 5 || tone == 2 && !has(5));
        let is_implied = degree == 11 && kind.ends_with(&[2, 9]);
        Some((if suspended { degree - 7 } else { degree }, alter, if is_implied { "alter" } else { "add" }))
    });
    missing.chain(added).collect()
}
