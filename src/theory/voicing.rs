//! Names a set of notes that sound together, as a working musician would.
//!
//! Every root and type that fits the notes is a reading, and the plainest wins: a common type
//! before a rare one, the root in the bass before an inversion, a full chord before a shell. A reading
//! names every note, and adds none but a fifth or a ninth that players leave out.

use super::chord_recipe::Change;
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
/// Added for a chord that is not on its root and lacks a seventh or a ninth too, and so is hard to hear as one.
const INVERTED_SHELL: u32 = 10;
const MISSING_EXTENSION: u32 = 1;
const ROOT_NOT_TONIC: u32 = 2;
const ROOT_OUTSIDE_KEY: u32 = 4;
/// A diminished seventh named from a note that leads nowhere in the key. Outweighs any inversion.
const NOT_A_LEADING_NOTE: u32 = 16;
/// A type with no name of its own, and each of its changes to the stem.
const CHANGED_TYPE: u32 = 12;
/// A tone that the stem's scale has, or any tension on a dominant seventh.
const USUAL_CHANGE: u32 = 10;
const ODD_CHANGE: u32 = 24;
/// Notes with no reading at this cost are a cluster: their name would be harder to read than they are.
const MOST_COST: u32 = 120;
/// Readings this much worse than the best are not worth offering.
const ALTERNATIVE_MARGIN: u32 = 40;
/// The same for a type with no name of its own.
const CHANGED_ALTERNATIVE_MARGIN: u32 = 20;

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
    /// Notes that no readable chord symbol accounts for.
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
                let mut is_named = false;
                for (kind, cost) in ChordType::all().filter_map(|kind| Some((kind, fit(kind, heard, bass)?)))
                {
                    is_named |= kind.tones().contains(bass);
                    voicing.offer(Reading { cost: cost + key_cost(root, kind, key), root, kind });
                }
                if !is_named && let Some((kind, cost)) = changed_type(heard, bass) {
                    voicing.offer(Reading { cost: cost + key_cost(root, kind, key), root, kind });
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
        let best = self.readings[0].map_or(0, |best| best.cost);
        let readings = self.readings.into_iter().flatten().filter(move |&Reading { cost, kind, .. }| {
            cost <= best + if kind == kind.stem() { ALTERNATIVE_MARGIN } else { CHANGED_ALTERNATIVE_MARGIN }
        });
        readings.map(move |reading| Chord::spelled(reading.root, reading.kind, bass, key))
    }

    /// The numeral of the best chord, if there is a key.
    pub fn numeral(&self) -> Option<Numeral> {
        let VoicingName::Chord(chord) = self.name() else { return None };
        Some(Numeral::of(chord, self.key?).voiced(self.notes.pitch_classes(), self.key?))
    }

    /// The pitch classes that the best chord leaves out. There are none: notes that no chord accounts for
    /// are a [cluster](VoicingName::Cluster).
    pub fn unexplained(&self) -> PitchClassSet {
        self.chords().next().map_or(PitchClassSet::EMPTY, |best| self.notes.pitch_classes() - best.tones())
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
    let is_whole_voicing = kind != ChordType::POWER || heard.len() == 2;
    // Three semitones in a row are no suspension over a foreign bass.
    let is_smear = !kind.has_third() && !row.tones.contains(bass) && has_run(heard, 3);
    let fits = !is_smear
        && row.required.is_subset(heard)
        && heard.without(bass).is_subset(row.tones)
        && is_whole_voicing;
    fits.then(|| voiced_cost(kind, heard, bass))
}

fn voiced_cost(kind: ChordType, heard: PitchClassSet, bass: PitchClass) -> u32 {
    let missing = kind.tones() - heard;
    let is_inverted_shell = missing.has(7) && (!kind.has_seventh() || missing.len() > 1) && bass.index() != 0;
    RARITY * u32::from(kind.row().rarity)
        + bass_cost(kind, bass)
        + MISSING_EXTENSION * missing.without(PitchClass::new(7)).len() as u32
        + MISSING_FIFTH * u32::from(missing.has(7))
        + INVERTED_SHELL * u32::from(is_inverted_shell)
}

/// The type that `heard` has as changes to a stem, and its cost, if a player could read it.
fn changed_type(heard: PitchClassSet, bass: PitchClass) -> Option<(ChordType, u32)> {
    let has_fifth = (6..=8).any(|semitones| heard.has(semitones));
    let has_third = (3..=5).any(|semitones| heard.has(semitones));
    // Semitones in a row sound as a smear, unless a whole chord stands around them.
    if heard.len() < 3
        || !(has_third || heard.has(7))
        || has_run(heard, if has_fifth && has_third { 4 } else { 3 })
    {
        return None;
    }
    let kind = ChordType::with_tones(if has_fifth { heard } else { heard.with(PitchClass::new(7)) })?;
    let is_dominant = kind.has_fifths(-2) && kind.has_fifths(4);
    let change_cost = |change| match change {
        Change::Altered(_) if is_dominant => USUAL_CHANGE,
        Change::Altered(tone) if tone.steps() == 4 && kind.has_third() && kind.has_seventh() => USUAL_CHANGE,
        Change::Altered(tone) | Change::Added(tone) if matches!(tone.fifths(), -1 | 2 | 3 | 6) => {
            USUAL_CHANGE
        }
        _ => ODD_CHANGE,
    };
    // A stem is no plainer for being a bare triad, which leaves more to be added.
    let stem_cost =
        voiced_cost(kind, heard, bass) + RARITY * u32::from(3u8.saturating_sub(kind.row().rarity));
    let cost = CHANGED_TYPE + stem_cost + kind.changes().map(change_cost).sum::<u32>();
    (cost <= MOST_COST).then_some((kind, cost))
}

/// Whether `length` of the tones are each a semitone from the last.
fn has_run(tones: PitchClassSet, length: i32) -> bool {
    !(0..length).fold(tones, |run, step| run & tones.transposed(step)).is_empty()
}

fn bass_cost(kind: ChordType, bass: PitchClass) -> u32 {
    let tones = kind.tones();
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
        let is_tonic = root == key.tonic().pitch_class();
        return if key.scale().contains(root) {
            ROOT_NOT_TONIC * u32::from(!is_tonic)
        } else {
            ROOT_OUTSIDE_KEY
        };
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
