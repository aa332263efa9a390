//! From the recognised harmony, the notes and the key to the names that are shown.

use super::chord_tracker::Choice;
use super::harmony::Harmony;
use super::{Heard, Readout, Vocabulary};
use crate::theory::{Chord, Function, Key, NoteName, NoteSet, Numeral, PitchClass};

/// What there is to name at one moment.
pub(super) struct Moment<'a> {
    pub(super) choice: &'a Choice,
    /// The MIDI keys that are down. Empty when MIDI does not count.
    pub(super) held: NoteSet,
    /// A bass that comes from the audio while the other notes come from MIDI.
    pub(super) outside_bass: Option<PitchClass>,
    pub(super) vocabulary: Vocabulary,
}

#[derive(Default)]
pub(super) struct Namer {}

impl Namer {
    /// Fills in `heard`, `confidence`, `runners_up`, `numeral`, `function` and `scale`. The rest is already there.
    pub(super) fn name(&mut self, moment: &Moment, readout: &mut Readout) {
        let (choice, key) = (moment.choice, readout.key);
        readout.heard = match (chord(choice.harmony, Some(choice.bass), key), choice.harmony.root()) {
            (Some(chord), _) => Heard::Chord(chord),
            (None, Some(note)) => Heard::Note(key.map_or(NoteName::common(note), |key| key.spell(note))),
            (None, None) => Heard::Nothing,
        };
        readout.confidence = choice.confidence;
        readout.runners_up =
            choice.runners_up.map(|(harmony, chance)| Some((chord(harmony, None, key)?, chance)));
        readout.numeral = readout.chord().zip(key).map(|(chord, key)| Numeral::of(chord, key));
        readout.function = readout.numeral.map(Function::of);
    }
}

fn chord(harmony: Harmony, bass: Option<PitchClass>, key: Option<Key>) -> Option<Chord> {
    let root = harmony.root()?;
    Some(Chord::spelled(root, harmony.kind()?, bass.unwrap_or(root), key))
}
