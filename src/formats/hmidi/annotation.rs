//! The eight HarmonicMIDI events, and their bytes after the meta type and length.

use crate::theory::{Key, Mode, NoteName};

pub(super) const TAG: &[u8] = b"\0hmidi";
const CHORD: u8 = 0x01;
const FUNCTION: u8 = 0x02;
const ENHARMONIC: u8 = 0x03;
const KEY: u8 = 0x04;
const CHORD_TYPE: u8 = 0x54;
const SCALE_TYPE: u8 = 0x64;
const SCALE_KEY: u8 = 0x65;
const END_OF_STEPS: u8 = 0xff;
/// The places of C, D, E, F, G, A and B on the line of fifths.
#[cfg(feature = "decode")]
const NATURALS: [i32; 7] = [0, 2, 4, -1, 1, 3, 5];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Annotation {
    Tag,
    /// `None` begins a stretch with no chord, and likewise below.
    Chord(Option<ChordSection>),
    /// The root's degree in the key, from 0.
    Function(u8),
    /// Sharps, or flats if negative, on the next note.
    Enharmonic(i8),
    Key(Option<Key>),
    ChordType(Declaration),
    ScaleType(Declaration),
    /// A tonic and a declared scale.
    ScaleKey(Option<(NoteName, u8)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ChordSection {
    pub root: NoteName,
    pub kind: u8,
    pub inversion: Option<u8>,
}

/// A chord type or scale that the file defines.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Declaration {
    pub id: u8,
    /// Semitones from each note to the next.
    pub steps: Vec<u8>,
    pub name: String,
}

impl Annotation {
    pub(super) fn encode(&self) -> Vec<u8> {
        let declare = |kind, Declaration { id, steps, name }: &Declaration| {
            [&[kind, *id], &steps[..], &[END_OF_STEPS], name.as_bytes()].concat()
        };
        match *self {
            Self::Tag => TAG.to_vec(),
            Self::Chord(None) => vec![CHORD],
            Self::Chord(Some(ChordSection { root, kind, inversion })) => {
                [CHORD, note_byte(root), kind].into_iter().chain(inversion).collect()
            }
            Self::Function(degree) => vec![FUNCTION, degree],
            Self::Enharmonic(sharps) => vec![ENHARMONIC, sharps as u8],
            Self::Key(None) => vec![KEY],
            Self::Key(Some(key)) => vec![KEY, key.signature() as u8, (key.mode() == Mode::Minor).into()],
            Self::ChordType(ref declaration) => declare(CHORD_TYPE, declaration),
            Self::ScaleType(ref declaration) => declare(SCALE_TYPE, declaration),
            Self::ScaleKey(None) => vec![SCALE_KEY],
            Self::ScaleKey(Some((tonic, scale))) => vec![SCALE_KEY, note_byte(tonic), scale],
        }
    }

    /// `None` for bytes that make none of the eight events.
    #[cfg(feature = "decode")]
    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let declaration = |id, rest: &[u8]| {
            let (steps, name) = rest.split_at(rest.iter().position(|&byte| byte == END_OF_STEPS)?);
            Some(Declaration {
                id,
                steps: steps.to_vec(),
                name: String::from_utf8_lossy(&name[1..]).into_owned(),
            })
        };
        let note_name = |byte: u8| {
            let sharps = [0, 1, -1].get(usize::from(byte >> 4))?;
            Some(NoteName::from_fifths(NATURALS.get(usize::from(byte & 15))? + 7 * sharps))
        };
        Some(match *bytes {
            _ if bytes == TAG => Self::Tag,
            [CHORD] => Self::Chord(None),
            [CHORD, note, kind, ref rest @ ..] => Self::Chord(Some(ChordSection {
                root: note_name(note)?,
                kind,
                inversion: rest.first().copied(),
            })),
            [FUNCTION, degree] => Self::Function(degree),
            [ENHARMONIC, sharps] => Self::Enharmonic(sharps as i8),
            [KEY] => Self::Key(None),
            [KEY, sharps, minor] => Self::Key(Some(crate::formats::midi::signature_key(sharps, minor)?)),
            [CHORD_TYPE, id, ref rest @ ..] => Self::ChordType(declaration(id, rest)?),
            [SCALE_TYPE, id, ref rest @ ..] => Self::ScaleType(declaration(id, rest)?),
            [SCALE_KEY] => Self::ScaleKey(None),
            [SCALE_KEY, note, scale] => Self::ScaleKey(Some((note_name(note)?, scale))),
            _ => return None,
        })
    }
}

/// The byte has room for one sharp or flat, so a name with two is written as its enharmonic.
fn note_byte(name: NoteName) -> u8 {
    let name = if name.sharps().abs() > 1 { NoteName::common(name.pitch_class()) } else { name };
    name.step() as u8 | [0x20, 0x00, 0x10][(name.sharps() + 1) as usize]
}
