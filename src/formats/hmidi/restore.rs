//! Reads a file's HarmonicMIDI events back into a history and a spelling.

use std::collections::HashMap;
use std::ops::Range;

use super::annotation::{Annotation, ChordSection};
use super::splice;
use super::vocabulary::{self, BUILT_IN};
use crate::formats::midi::smf::{Message, Smf};
use crate::formats::{Cause, MidiFile};
use crate::history::History;
use crate::score::Score;
use crate::theory::{Chord, Key, NoteName, NoteSet, PitchClass, Scale};

/// Replaces the chords, keys and scales of `history` with the file's own, and spells the notes of `score`.
/// Function events are not needed: a chord's degree follows from its root and key.
pub(crate) fn restore(file: &MidiFile, score: &Score, history: &mut History) -> Result<Vec<NoteName>, Cause> {
    let Found { events, accidentals } = Found::in_file(file)?;
    let (mut chord_types, mut scale_types) = (HashMap::new(), HashMap::new());
    let (mut chords, mut keys, mut scales) = (Vec::new(), Vec::new(), Vec::new());
    for (tick, event) in events {
        match event {
            Annotation::ChordType(declared) => {
                drop(chord_types.insert(declared.id, vocabulary::stack_of_steps(&declared.steps)))
            }
            Annotation::ScaleType(declared) => {
                drop(scale_types.insert(declared.id, vocabulary::stack_of_steps(&declared.steps)))
            }
            Annotation::Chord(section) => {
                chords.push((tick, section.and_then(|section| chord(section, &chord_types))))
            }
            Annotation::Key(key) => keys.push((tick, key)),
            Annotation::ScaleKey(named) => {
                scales.push((tick, named.and_then(|(tonic, id)| scale(tonic, scale_types.get(&id)?))))
            }
            Annotation::Tag | Annotation::Function(_) | Annotation::Enharmonic(_) => {}
        }
    }

    // A scale stands for its key where no key signature is given.
    let implied = sections(file, &scales).map(|(seconds, (key, _))| (seconds, key));
    history.set_keys(implied.chain(sections(file, &keys)));
    history.set_scales(sections(file, &scales).map(|(seconds, (key, scale))| (seconds, key, scale)));
    history.set_chords(sections(file, &chords).map(|(seconds, chord)| (seconds, chord, NoteSet::EMPTY)));

    let spelling = score.notes().iter().map(|note| {
        let (tick, class) = (file.tick(note.onset_seconds), PitchClass::new(note.key.into()));
        let key = keys[..keys.partition_point(|(start, _)| *start <= tick)].last().and_then(|(_, key)| *key);
        let sharps = accidentals.get(&(usize::from(note.track), tick, note.channel, note.key));
        // An accidental that no letter can have for this note is ignored, as the thesis asks.
        let names = sharps
            .into_iter()
            .flat_map(|&sharps| (-1..=5).map(move |natural| natural + 7 * i32::from(sharps)));
        let written = names.map(NoteName::from_fifths).find(|name| name.pitch_class() == class);
        written.unwrap_or(key.unwrap_or(Key::C_MAJOR).spell(class))
    });
    Ok(spelling.collect())
}

struct Found {
    /// In order of time.
    events: Vec<(u64, Annotation)>,
    /// By track, tick, channel and key.
    accidentals: HashMap<(usize, u64, u8, u8), i8>,
}

impl Found {
    fn in_file(file: &MidiFile) -> Result<Self, Cause> {
        let smf = Smf::parse(file.bytes())?;
        let kind = splice::tagged_type(&smf).ok_or(Cause::NotAnnotated)?;
        let mut found = Self { events: Vec::new(), accidentals: HashMap::new() };
        for track in 0..smf.tracks.len() {
            let mut pending = None;
            for event in smf.events(track) {
                let tick = file.track_start(track) + event.tick;
                match event.message {
                    Message::Meta(meta, data) if meta == kind => match Annotation::decode(data) {
                        Some(Annotation::Enharmonic(sharps)) => pending = Some(sharps),
                        other => found.events.extend(other.map(|annotation| (tick, annotation))),
                    },
                    Message::Channel([status @ 0x90..0xa0, key, 1..=127]) => {
                        found
                            .accidentals
                            .extend(pending.take().map(|sharps| ((track, tick, status & 15, key), sharps)));
                    }
                    _ => {}
                }
            }
        }
        found.events.sort_by_key(|(tick, _)| *tick);
        Ok(found)
    }
}

fn chord(section: ChordSection, declared: &HashMap<u8, Vec<u8>>) -> Option<Chord> {
    let (stack, complete) = match BUILT_IN.get(usize::from(section.kind)) {
        Some(&(stack, whole)) => (stack, BUILT_IN[whole].0),
        None => declared.get(&section.kind).map(|stack| (&stack[..], &stack[..]))?,
    };
    let chord = Chord::new(section.root, vocabulary::nearest_type(complete));
    let bass =
        section.inversion.and_then(|inversion| stack.get(usize::from(inversion))).copied().unwrap_or(0);
    Some(chord.over_class(section.root.pitch_class() + i32::from(bass), None))
}

/// Nothing for a scale that has no name here.
fn scale(tonic: NoteName, stack: &[u8]) -> Option<(Key, Scale)> {
    let scale = Scale::all().find(|scale| scale.tones() == vocabulary::tones(stack))?;
    Some((Key::new(tonic, scale.mode()), scale))
}

/// Each value with the seconds until the next change, or the file's end.
fn sections<T: Copy>(file: &MidiFile, changes: &[(u64, Option<T>)]) -> impl Iterator<Item = (Range<f64>, T)> {
    let ends = changes.iter().skip(1).map(|(tick, _)| file.seconds(*tick)).chain([file.duration_seconds()]);
    changes.iter().zip(ends).filter_map(|(&(tick, value), end)| Some((file.seconds(tick)..end, value?)))
}
