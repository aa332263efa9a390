//! From the recognised harmony, the notes and the key to the names that are shown.
//!
//! The recognizer knows the harmony but only the common chord types; the voicing knows the exact name
//! of the keys that are down but nothing of passing notes. So the voicing may add extensions to the
//! harmony when a chord is struck or dwelt on, and may overrule it when the player plays only chords.

use super::chord_tracker::Choice;
use super::fading::FadingProfile;
use super::harmony::{COMMON_KINDS, Harmony};
use super::modes::scale_of;
use super::touch::{Occasion, Touch};
use super::{Heard, Readout, Vocabulary};
use crate::theory::{
    Chord, Function, Key, NoteName, NoteSet, Numeral, Pitch, PitchClass, Scale, Voicing, VoicingName,
};

/// The least confidence in a name that the keys spell out exactly.
const EXACT_CONFIDENCE: f32 = 0.9;
/// The mode is judged from about a phrase.
const MODE_MEMORY_SECONDS: f32 = 10.0;

/// What there is to name at one moment.
pub(super) struct Moment<'a> {
    pub(super) choice: &'a Choice,
    /// The MIDI keys that are down. Empty when MIDI does not count.
    pub(super) held: NoteSet,
    /// The MIDI keys struck since the last moment.
    pub(super) struck: NoteSet,
    /// A bass that comes from the audio while the other notes come from MIDI.
    pub(super) outside_bass: Option<PitchClass>,
    /// The key and cents of a lone note in the audio.
    pub(super) note: Option<(u8, f32)>,
    pub(super) vocabulary: Vocabulary,
}

/// The name of some keys, shown in place of the recognizer's while it lasts.
#[derive(Clone, Copy)]
struct Exact {
    name: VoicingName,
    notes: NoteSet,
    outside_bass: Option<PitchClass>,
    /// The recognizer's triad when the name was given.
    triad: Harmony,
    /// Whether the keys were struck as one chord among other chords.
    is_block: bool,
}

#[derive(Default)]
pub(super) struct Namer {
    touch: Touch,
    exact: Option<Exact>,
    phrase: FadingProfile,
    scale: Option<Scale>,
    seconds: f64,
}

impl Namer {
    /// Fills in `heard`, `note`, `confidence`, `runners_up`, `numeral`, `function` and `scale`. The rest is already there.
    pub(super) fn name(&mut self, moment: &Moment, readout: &mut Readout) {
        self.follow_keys(moment, readout);
        let (choice, key) = (moment.choice, readout.key);
        let note = moment.note.map(|(key, _)| class(key)).or(choice.harmony.note());
        let recognised = match (chord(choice.harmony, Some(choice.bass), key), note) {
            (Some(chord), _) => Heard::Chord(chord),
            (None, Some(note)) => Heard::Note(spell(note, key)),
            (None, None) => Heard::Nothing,
        };
        readout.heard =
            self.exact.and_then(|exact| exact.heard(key, moment.vocabulary)).unwrap_or(recognised);
        if let Heard::Note(name) = readout.heard {
            let played = readout.notes.lowest().map(|key| (key, 0.0));
            let note = played.or(moment.note).filter(|&(key, _)| class(key) == name.pitch_class());
            readout.note = note.map(|(key, cents)| (Pitch::from_midi(key, name), cents));
        }
        rank(choice, self.exact.is_some(), readout);
        readout.trace.is_block_chord = self.exact.is_some_and(|exact| exact.is_block);

        readout.numeral = readout.chord().zip(key).map(|(chord, key)| {
            let numeral = Numeral::of(chord, key);
            self.exact.map_or(numeral, |exact| numeral.voiced(exact.notes.pitch_classes(), key))
        });
        readout.function = readout.numeral.map(Function::of);

        let elapsed = (readout.seconds - std::mem::replace(&mut self.seconds, readout.seconds)) as f32;
        self.phrase.hear(&readout.profile, elapsed, MODE_MEMORY_SECONDS);
        self.scale = key.and_then(|key| scale_of(self.phrase.get(), key, self.scale));
        readout.scale = self.scale;
    }

    /// Keeps, drops or replaces the exact name.
    fn follow_keys(&mut self, moment: &Moment, readout: &Readout) {
        let (seconds, sounding) = (readout.seconds, readout.notes);
        let occasion = self.touch.follow(seconds, moment.struck, moment.held, sounding);
        let bass_moved = self.exact.is_some_and(|exact| exact.outside_bass != moment.outside_bass);
        let inflected = self.exact.and_then(|exact| exact.inflected(moment, readout.key));
        self.exact = inflected.or(self.exact.filter(|exact| exact.lasts(moment, sounding)));

        let named = |notes: NoteSet, may_overrule: bool| Exact::of(notes, may_overrule, moment, readout.key);
        let few = sounding.pitch_classes().len() < 3 && moment.outside_bass.is_none();
        let is_pedalled = sounding.pitch_classes() != moment.held.pitch_classes();
        let is_named = self.exact.is_some_and(|exact| exact.is_block && exact.notes == sounding);
        match occasion {
            _ if few && !moment.struck.is_empty() && self.touch.stand_alone(sounding, seconds) => {
                self.exact = named(sounding, true);
            }
            Some(Occasion::Block) => {
                let is_block = self.touch.is_chordal(seconds);
                self.exact = named(moment.held, is_block).map(|exact| Exact { is_block, ..exact });
            }
            // Lifting some fingers off a chord that the pedal holds does not make another chord.
            Some(Occasion::Dwell) if !few && !is_pedalled && !is_named => self.exact = named(sounding, true),
            _ if bass_moved => self.exact = named(moment.held, false),
            _ => {}
        }
    }
}

impl Exact {
    /// The name of `notes`, if it agrees with the recognizer's root and triad or `may_overrule` them.
    fn of(notes: NoteSet, may_overrule: bool, moment: &Moment, key: Option<Key>) -> Option<Self> {
        let outside_bass = moment.outside_bass;
        let voicing =
            outside_bass.map_or_else(|| Voicing::new(notes, key), |bass| Voicing::over(bass, notes, key));
        let triad = moment.choice.harmony.triad();
        let agrees = |chord: &Chord| {
            Some(chord.root().pitch_class()) == triad.root()
                && Some(chord.kind().triad()) == triad.kind()
                && chord
                    .kind()
                    .tones()
                    .transposed(chord.root().pitch_class().into())
                    .contains(chord.bass().pitch_class())
        };
        let name = match voicing.name() {
            VoicingName::Silence | VoicingName::Cluster => return None,
            _ if !voicing.unexplained().is_empty() => return None,
            name if may_overrule => name,
            _ => {
                let chord = voicing.chords().find(agrees)?;
                // The recognizer may know of a seventh or a bass that the hands have already left.
                let adds = !COMMON_KINDS.contains(&chord.kind());
                let bass = chord.spell(moment.choice.bass, key);
                VoicingName::Chord(adds.then_some(chord.over(bass))?)
            }
        };
        Some(Self { name, notes, outside_bass, triad, is_block: false })
    }

    /// The block chord on the same root that moving or bending one of its keys by a semitone has made.
    fn inflected(&self, moment: &Moment, key: Option<Key>) -> Option<Self> {
        let left = self.notes - moment.held;
        let is_one_move =
            left.len() == 1 && moment.struck.len() == 1 && moment.held.len() == self.notes.len();
        if !self.is_block || !is_one_move || left.lowest()?.abs_diff(moment.struck.lowest()?) != 1 {
            return None;
        }
        let new = Self::of(moment.held, true, moment, key)?;
        let (VoicingName::Chord(from), VoicingName::Chord(to)) = (self.name, new.name) else { return None };
        (from.root().pitch_class() == to.root().pitch_class()).then_some(Self { is_block: true, ..new })
    }

    /// A name outlasts its keys' release, and notes played over it, but not a change of harmony.
    fn lasts(&self, moment: &Moment, sounding: NoteSet) -> bool {
        if moment.outside_bass != self.outside_bass {
            return false;
        }
        let triad = moment.choice.harmony.triad();
        if moment.struck.is_empty() {
            return !sounding.is_empty() || triad == self.triad && triad != Harmony::NONE;
        }
        let is_whole = self.notes.pitch_classes().is_subset(sounding.pitch_classes());
        let keeps_bass = moment.struck.lowest() >= self.notes.lowest();
        self.notes.pitch_classes().len() >= 3 && triad == self.triad && is_whole && keeps_bass
    }

    fn heard(&self, key: Option<Key>, vocabulary: Vocabulary) -> Option<Heard> {
        match self.name {
            VoicingName::Note(note) => Some(Heard::Note(spell(note.name().pitch_class(), key))),
            VoicingName::Interval(low, high) => Some(Heard::Interval(low.name(), high.name())),
            VoicingName::Chord(chord) => Some(Heard::Chord(within(chord, vocabulary).respelled(key))),
            _ => None,
        }
    }
}

fn within(chord: Chord, vocabulary: Vocabulary) -> Chord {
    let kind = chord.kind();
    chord.with_kind(match vocabulary {
        Vocabulary::Extended => kind,
        Vocabulary::Sevenths if kind.has_seventh() => kind.seventh(),
        Vocabulary::Sevenths | Vocabulary::Triads => kind.triad(),
    })
}

/// Sets the confidence and the runners-up. An exact name takes its chance from the others in proportion.
fn rank(choice: &Choice, is_exact: bool, readout: &mut Readout) {
    let key = readout.key;
    let shown = readout.chord().map(|chord| {
        let kind = if is_exact { chord.kind().seventh() } else { chord.kind() };
        (chord.root().pitch_class(), kind)
    });
    let is_shown = |harmony: Harmony| shown.is_some() && harmony.root().zip(harmony.kind()) == shown;
    let [second, third, fourth] = choice.runners_up;
    let candidates = [(choice.harmony, choice.confidence), second, third, fourth];
    let own = match is_exact {
        true => candidates.iter().find(|(harmony, _)| is_shown(*harmony)).map_or(0.0, |(_, chance)| *chance),
        false => choice.confidence,
    };
    readout.confidence = if is_exact { own.max(EXACT_CONFIDENCE) } else { own };
    let share = if readout.confidence > own { (1.0 - readout.confidence) / (1.0 - own) } else { 1.0 };
    // A rival may lead for a step or two before the tracker takes it. Until then it is no more than an equal.
    let most = readout.confidence;
    let mut others = candidates
        .into_iter()
        .filter(|&(harmony, _)| !is_shown(harmony))
        .filter_map(|(harmony, chance)| Some((chord(harmony, None, key)?, (chance * share).min(most))));
    readout.runners_up = std::array::from_fn(|_| others.next());
}

fn class(key: u8) -> PitchClass {
    PitchClass::new(key.into())
}

fn spell(class: PitchClass, key: Option<Key>) -> NoteName {
    key.map_or(NoteName::common(class), |key| key.spell(class))
}

fn chord(harmony: Harmony, bass: Option<PitchClass>, key: Option<Key>) -> Option<Chord> {
    let root = harmony.root()?;
    Some(Chord::spelled(root, harmony.kind()?, bass.unwrap_or(root), key))
}
