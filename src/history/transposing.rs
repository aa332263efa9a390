//! The same music in another key.

use super::History;
use crate::theory::{Key, NoteName, NoteSet, Pitch};

impl History {
    /// A copy of the timeline shown, with every chord, key and note so many semitones higher. It is for reading:
    /// corrections belong in the original.
    pub(crate) fn transposed(&self, semitones: i32) -> Self {
        let mut copy = Self::new();
        copy.lanes.shown = self.lanes.shown;
        let lane = &mut copy.lanes[self.lanes.shown];
        lane.clone_from(self.lane());
        if semitones % 12 == 0 && lane.note.is_none() {
            return copy;
        }
        let key = |key: &mut Key| *key = key.transposed(semitones);
        lane.keys.iter_mut().for_each(|span| key(&mut span.key));
        lane.heard_keys.iter_mut().for_each(|span| key(&mut span.value));
        lane.scales.iter_mut().for_each(|span| key(&mut span.value.0));
        lane.forced_key.iter_mut().for_each(key);
        for span in &mut lane.chords {
            span.key.iter_mut().for_each(key);
            span.chord = span.chord.transposed(semitones, span.key);
            span.notes = span.notes.iter().filter_map(|note| moved(note, semitones)).collect::<NoteSet>();
            span.top = span.top.and_then(|note| moved(note, semitones));
        }
        lane.columns.iter_mut().for_each(|column| *column = column.transposed(semitones));
        lane.note = lane.note.and_then(|note| {
            let name = NoteName::common(note.name().pitch_class() + semitones);
            Some(Pitch::from_midi(moved(note.midi() as u8, semitones)?, name))
        });
        copy
    }
}

fn moved(key: u8, semitones: i32) -> Option<u8> {
    u8::try_from(i32::from(key) + semitones).ok().filter(|&key| key < 128)
}
