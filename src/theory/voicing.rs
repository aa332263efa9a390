//! Names a set of notes that sound together, as a working musician would.
//!
//! Every root and type that fits the notes is a reading, and the plainest wins: a common type
//! before a rare one, the root in the bass before an inversion, a full chord before a shell.

use super::{
    Chord, ChordType, Interval, Key, Mode, NoteName, NoteSet, Numeral, Pitch, PitchClass, PitchClassSet,
};

// What counts against a reading. One step of a type's rarity costs `RARITY`.
const RARITY: u32 = 4;
const THIRD_OR_FIFTH_IN_BASS: u32 = 12;
const SEVENTH_IN_BASS: u32 = 14;
const OTHER_TONE_IN_BASS: u32 = 20;
/// A major or minor triad over a bass that is not in it, as in F/G.
const TRIAD_OVER_BASS: u32 = 21;
/// Any other chord over such a bass.
const CHORD_OVER_BASS: u32 = 33;
/// Added when that bass is the chord's seventh or a semitone from a tone, and so heard as part of it.
const BASS_JOINS_CHORD: u32 = 10;
const MISSING_FIFTH: u32 = 4;
const MISSING_EXTENSION: u32 = 1;
const ROOT_OUTSIDE_KEY: u32 = 2;
/// A diminished seventh named from a note that leads nowhere in the key. Outweighs any inversion.
const NOT_A_LEADING_NOTE: u32 = 16;
/// A note that the name leaves out. Outweighs any reading that accounts for every note.
const UNEXPLAINED_NOTE: u32 = 100;
/// Readings this much worse than the best are not worth offering.
const ALTERNATIVE_MARGIN: u32 = 40;

const MOST_READINGS: usize = 5;

/// What a set of notes is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VoicingName {
    /// No notes.
    Silence,
    /// One pitch class, given by its lowest note.
    Note(Pitch),
    /// Two pitch classes: the lowest note of each, the lower first. A fifth is a power chord instead.
    Interval(Pitch, Pitch),
    /// A chord.
    Chord(Chord),
    /// Notes too crowded for any chord symbol.
    Cluster,
}

/// Notes that sound together, with their ranked readings as a chord. Making one does not allocate.
///
/// ```
/// use harmoscope::theory::{NoteSet, Voicing};
///
/// let notes: NoteSet = [48, 52, 55, 57].into_iter().collect();
/// let symbols: Vec<String> = Voicing::new(notes, None).chords().map(|chord| chord.to_string()).collect();
/// assert_eq!(symbols[..2], ["C6", "Am7/C"]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Voicing {
    notes: NoteSet,
    key: Option<Key>,
    /// The cheapest first.
    readings: [Option<Reading>; MOST_READINGS],
}

#[derive(Clone, Copy, Debug)]
struct Reading {
    cost: u32,
    root: PitchClass,
    kind: ChordType,
}

impl Voicing {
    /// Reads `notes`, of which the lowest is the bass. `key` settles spelling and close calls.
    pub fn new(notes: NoteSet, key: Option<Key>) -> Self {
        let mut voicing = Self { notes, key, readings: [None; MOST_READINGS] };
        let classes = notes.pitch_classes();
        if let Some(bass) = voicing.bass() {
            // From the bass upward, so that ties fall the same way in every key.
            for root in (0..12).map(|semitones| bass + semitones).filter(|&root| classes.contains(root)) {
                let (heard, bass) = (classes.relative_to(root), bass - i32::from(root));
                for kind in ChordType::all() {
                    if let Some(cost) = fit(kind, heard, bass) {
                        voicing.offer(Reading { cost: cost + key_cost(root, kind, key), root, kind });
                    }
                }
            }
        }
        voicing
    }

    /// Reads `notes` over a bass that another instrument plays, so a rootless E G B D over C is Cmaj9.
    pub fn over(bass: PitchClass, mut notes: NoteSet, key: Option<Key>) -> Self {
        let lowest = notes.lowest().unwrap_or(48);
        let below = PitchClass::new(lowest.into()).above(bass) as u8;
        if lowest < below {
            notes = NoteSet::from_bits(notes.bits() << 12);
        }
        notes.insert(lowest.checked_sub(below).unwrap_or(bass.index() as u8));
        Self::new(notes, key)
    }

    /// The best name.
    pub fn name(&self) -> VoicingName {
        let Some(low) = self.notes.lowest() else { return VoicingName::Silence };
        let high = self.notes.iter().find(|high| !(high - low).is_multiple_of(12));
        match (self.notes.pitch_classes().len(), high, self.chords().next()) {
            (_, None, _) => VoicingName::Note(Pitch::from_midi(low, spell(low, self.key))),
            (2, Some(high), _) if (high - low) % 12 != 7 => interval(low, high, self.key),
            (_, _, Some(chord)) => VoicingName::Chord(chord),
            _ => VoicingName::Cluster,
        }
    }

    /// The readings as a chord, the best first.
    pub fn chords(&self) -> impl Iterator<Item = Chord> + use<> {
        let (key, bass) = (self.key, self.bass().unwrap_or_default());
        let limit = self.readings[0].map_or(0, |best| best.cost + ALTERNATIVE_MARGIN);
        let readings = self.readings.into_iter().flatten().filter(move |reading| reading.cost <= limit);
        readings.map(move |reading| Chord::spelled(reading.root, reading.kind, bass, key))
    }

    /// The numeral of the best chord, if there is a key.
    pub fn numeral(&self) -> Option<Numeral> {
        let VoicingName::Chord(chord) = self.name() else { return None };
        Some(Numeral::of(chord, self.key?).voiced(self.notes.pitch_classes(), self.key?))
    }

    /// The pitch classes that the best chord has no place for: at most one, and only when no name fits all.
    pub fn unexplained(&self) -> PitchClassSet {
        let (Some(best), Some(bass)) = (self.readings[0], self.bass()) else { return PitchClassSet::EMPTY };
        (self.notes.pitch_classes() - best.kind.row().allowed.transposed(best.root.into())).without(bass)
    }

    fn bass(&self) -> Option<PitchClass> {
        self.notes.lowest().map(|key| PitchClass::new(key.into()))
    }

    fn offer(&mut self, reading: Reading) {
        let place = self.readings.iter().position(|held| held.is_none_or(|held| reading.cost < held.cost));
        if let Some(place) = place {
            self.readings[place..].rotate_right(1);
            self.readings[place] = Some(reading);
        }
    }
}

/// The cost of calling `heard` a chord of this kind, if it can be. Both it and `bass` count from the root.
fn fit(kind: ChordType, heard: PitchClassSet, bass: PitchClass) -> Option<u32> {
    let row = kind.row();
    let unexplained = (heard - row.allowed).without(bass).len() as u32;
    let is_whole_voicing = kind != ChordType::POWER || heard.len() == 2;
    if !row.required.is_subset(heard) || unexplained > 1 || !is_whole_voicing {
        return None;
    }
    let missing = row.tones - heard;
    let missing_cost = MISSING_EXTENSION * missing.without(PitchClass::new(7)).len() as u32
        + MISSING_FIFTH * u32::from(missing.has(7));
    Some(
        RARITY * u32::from(row.rarity)
            + bass_cost(kind, bass)
            + missing_cost
            + UNEXPLAINED_NOTE * unexplained,
    )
}

fn bass_cost(kind: ChordType, bass: PitchClass) -> u32 {
    let tones = kind.row().allowed;
    if tones.contains(bass) {
        return match Chord::new(NoteName::default(), kind).over(NoteName::common(bass)).inversion() {
            Some(0) => 0,
            Some(1 | 2) => THIRD_OR_FIFTH_IN_BASS,
            Some(_) => SEVENTH_IN_BASS,
            None => OTHER_TONE_IN_BASS,
        };
    }
    let plain = kind == ChordType::MAJOR || kind == ChordType::MINOR;
    let joins = bass.index() == 10 || tones.contains(bass + 1) || tones.contains(bass - 1);
    (if plain { TRIAD_OVER_BASS } else { CHORD_OVER_BASS }) + BASS_JOINS_CHORD * u32::from(joins)
}

fn key_cost(root: PitchClass, kind: ChordType, key: Option<Key>) -> u32 {
    let Some(key) = key else { return 0 };
    if kind != ChordType::DIMINISHED7 {
        return ROOT_OUTSIDE_KEY * u32::from(!key.scale().contains(root));
    }
    // The three diminished sevenths lead to the tonic, to the dominant, and to ii or iv.
    let third_leading_note = if key.mode() == Mode::Major { 1 } else { 4 };
    let leads = [11, 6, third_leading_note].contains(&root.above(key.tonic().pitch_class()));
    NOT_A_LEADING_NOTE * u32::from(!leads)
}

fn spell(midi: u8, key: Option<Key>) -> NoteName {
    let class = PitchClass::new(midi.into());
    key.map_or(NoteName::common(class), |key| key.spell(class))
}

/// Spells two notes as the key has them, unless that makes an odd interval of a plain one.
fn interval(low: u8, high: u8, key: Option<Key>) -> VoicingName {
    let (lower, upper) = (spell(low, key), spell(high, key));
    let harmonic_minor = |name: NoteName| {
        key.is_some_and(|key| {
            let leading_note = key.mode() == Mode::Minor && name == key.tonic() + Interval::from_fifths(5);
            leading_note || key.scale().contains(name.pitch_class())
        })
    };
    let keep =
        (upper.fifths() - lower.fifths()).abs() <= 6 || (harmonic_minor(lower) && harmonic_minor(upper));
    let near =
        |name: NoteName, anchor: NoteName| NoteName::in_window(name.pitch_class(), anchor.fifths() - 5);
    let centre = key.map_or(0, Key::signature) + 2;
    let (lower, upper) = match keep {
        true => (lower, upper),
        false if (lower.fifths() - centre).abs() <= (upper.fifths() - centre).abs() => {
            (lower, near(upper, lower))
        }
        false => (near(lower, upper), upper),
    };
    VoicingName::Interval(Pitch::from_midi(low, lower), Pitch::from_midi(high, upper))
}
