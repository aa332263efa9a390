//! Decides which numeral a chord has in a key: diatonic, applied, borrowed, or an augmented sixth.
//!
//! The rules go by sound, so chords heard in audio get the same numerals as spelled ones.

use super::numeral::{Degree, Form, Quality};
use super::{Chord, ChordType, Key, Mode, Numeral, PitchClass, PitchClassSet};

impl Numeral {
    /// The numeral of a chord whose successor is unknown.
    pub fn of(chord: Chord, key: Key) -> Self {
        Self::before(chord, None, key)
    }

    /// The numeral of a chord that goes to `next`. That tells an augmented sixth from the seventh
    /// chord that sounds like it, finds the root of a diminished seventh, and shows `VII` to be `V/III`.
    pub fn before(chord: Chord, next: Option<Chord>, key: Key) -> Self {
        let mode = key.mode();
        let sound = Sound::new(chord, key);
        let next = next.map(|next| Sound::new(next, key));
        if let Some(form) = sound.augmented_sixth(next) {
            return Self { form, target: None };
        }
        let sound = sound.with_leading_root(next, mode);
        match sound.target(next, mode) {
            Some((target, fifths_above)) => {
                Self { form: sound.stacked(fifths_above, target.third), target: Some(target) }
            }
            None => Self { form: sound.stacked(sound.fifths, mode), target: None },
        }
    }

    /// This numeral, given the pitch classes that sound. A chord symbol does not show a missing
    /// fifth, which is all that tells the Italian sixth from the German.
    pub(crate) fn voiced(self, sounding: PitchClassSet, key: Key) -> Self {
        let sounding = sounding.relative_to(key.tonic().pitch_class());
        let is_italian = self.form == Form::German && sounding.has(6) && !sounding.has(3);
        if is_italian { Self { form: Form::Italian, ..self } } else { self }
    }
}

/// A chord seen from the tonic: pitch classes are semitones above it.
#[derive(Clone, Copy)]
struct Sound {
    root: PitchClass,
    bass: PitchClass,
    /// The root's place on the line of fifths.
    fifths: i32,
    kind: ChordType,
    quality: Quality,
    seventh: bool,
    inversion: u8,
}

impl Sound {
    fn new(chord: Chord, key: Key) -> Self {
        let chord = chord.respelled(Some(key));
        let tonic = i32::from(key.tonic().pitch_class());
        let (root, kind) = (chord.root().pitch_class() - tonic, chord.kind());
        let fifths = chord.root().fifths() - key.tonic().fifths();
        let major_seventh = kind.has_fifths(5);
        // A chord without a third takes the one that the key would give it.
        let minor = match kind.has_third() {
            true => kind.triad() == ChordType::MINOR,
            false => fifths != 1 && home_triad(fifths, key.mode()) == Some(Mode::Minor),
        };
        let quality = match kind.triad() {
            ChordType::DIMINISHED if kind.has_fifths(-2) => Quality::HalfDiminished,
            ChordType::DIMINISHED => Quality::Diminished,
            ChordType::AUGMENTED if major_seventh => Quality::AugmentedMajorSeventh,
            ChordType::AUGMENTED => Quality::Augmented,
            _ if minor && major_seventh => Quality::MinorMajorSeventh,
            _ if minor => Quality::Minor,
            _ if major_seventh => Quality::MajorSeventh,
            _ => Quality::Major,
        };
        let bass = chord.bass().pitch_class() - tonic;
        // A seventh in the bass makes a seventh chord of a triad: C/B♭ is a third inversion.
        let seventh_below = !kind.has_seventh() && bass == root + 10 && quality != Quality::Diminished;
        let seventh =
            seventh_below || (kind.has_seventh() && !(major_seventh && quality == Quality::Diminished));
        let inversion = if seventh_below { 3 } else { chord.inversion().unwrap_or(0) };
        Self {
            root,
            bass,
            fifths,
            kind,
            quality,
            seventh,
            inversion: if seventh { inversion } else { inversion % 3 },
        }
    }

    fn tones(self) -> PitchClassSet {
        self.kind.seventh().tones().transposed(self.root.into()).with(self.bass)
    }

    fn stacked(self, fifths: i32, mode: Mode) -> Form {
        let Self { quality, seventh, inversion, .. } = self;
        Form::Stacked { degree: Degree::at(fifths, quality.third(), mode), quality, seventh, inversion }
    }

    /// The lowered sixth, the tonic and the raised fourth, on their way to a bass on the fifth.
    fn augmented_sixth(self, next: Option<Self>) -> Option<Form> {
        let frame: PitchClassSet = [8, 0, 6].into_iter().map(PitchClass::new).collect();
        let dominant = PitchClass::new(7);
        let resolves =
            next.is_none_or(|next| next.bass == dominant || next.root == dominant || next.root.index() == 0);
        if !frame.is_subset(self.tones()) || !resolves || self.kind != self.kind.seventh() {
            return None;
        }
        match (self.tones() - frame).bits() {
            0 => Some(Form::Italian),
            0b100 => Some(Form::French),
            0b1000 => Some(Form::German),
            _ => None,
        }
    }

    /// Any tone of a diminished seventh can be its root. It is the leading note of the next chord
    /// if it has that, and else of the tonic, the dominant, or the second or fourth degree.
    fn with_leading_root(self, next: Option<Self>, mode: Mode) -> Self {
        if self.kind != ChordType::DIMINISHED7 {
            return self;
        }
        let tones = self.kind.tones().transposed(self.root.into());
        let goal = next.filter(|next| next.quality != Quality::Diminished).map(|next| next.fifths);
        let usual = [0, 1, if mode == Mode::Major { 2 } else { -1 }];
        let goals = goal.filter(|&goal| home_triad(goal, mode).is_some()).into_iter().chain(usual);
        let Some(fifths) = goals.map(|goal| goal + 5).find(|fifths| tones.has(7 * fifths)) else {
            return self;
        };
        let root = PitchClass::new(7 * fifths);
        let inversion = if tones.contains(self.bass) { self.bass.above(root) as u8 / 3 } else { 0 };
        Self { root, fifths, inversion, ..self }
    }

    /// The degree that this chord is the dominant or leading-note chord of, and its fifths above that.
    fn target(self, next: Option<Self>, mode: Mode) -> Option<(Degree, i32)> {
        let above = match self.quality {
            Quality::Major if self.kind.has_third() => 1,
            Quality::Augmented if self.seventh => 1,
            Quality::Diminished | Quality::HalfDiminished => 5,
            _ => return None,
        };
        let goal = self.fifths - above;
        let arrival = next.filter(|next| next.root == PitchClass::new(7 * goal));
        let applied = if self.is_diatonic(mode) {
            // In minor, the dominants of the relative major and of iv are also the key's own VII and I.
            let to_relative = goal == -3 && self.seventh;
            mode == Mode::Minor && above == 1 && (to_relative || goal == -1) && arrival.is_some()
        } else {
            // IV in minor and the borrowed ♭III, ♭VI and ♭VII are plain chords unless they have a seventh.
            let borrowed = self.fifths < 0 && !self.seventh;
            let blues_seventh = self.fifths < 0 && self.quality == Quality::Major && arrival.is_none();
            goal != 0 && !borrowed && !blues_seventh
        };
        let third = match (home_triad(goal, mode), arrival) {
            (Some(_), Some(arrival)) if goal == 1 => arrival.quality.third(),
            (Some(third), _) => third,
            (None, Some(arrival)) => arrival.quality.third(),
            // B major in C: the dominant of a degree whose own triad is diminished has nowhere to go.
            (None, None) => return None,
        };
        applied.then(|| (Degree::at(goal, third, mode), above))
    }

    /// Whether the key has this chord, counting the harmonic minor and the borrowed ii° and vii°7.
    fn is_diatonic(self, mode: Mode) -> bool {
        match (self.quality, mode) {
            (Quality::Diminished | Quality::HalfDiminished, _) if matches!(self.fifths, 2 | 5) => true,
            (Quality::HalfDiminished, Mode::Minor) => self.fifths == 3,
            (Quality::Major, _) if self.fifths == 1 => true,
            (Quality::Major, Mode::Major) => !self.seventh && matches!(self.fifths, -1 | 0),
            (Quality::Major, Mode::Minor) => {
                self.fifths == -2 || (!self.seventh && matches!(self.fifths, -4..=0))
            }
            _ => false,
        }
    }
}

/// The third of the key's own major or minor triad this many fifths above the tonic.
fn home_triad(fifths: i32, mode: Mode) -> Option<Mode> {
    match (mode, fifths) {
        (Mode::Major, -1..=1) | (Mode::Minor, -4..=-2 | 1) => Some(Mode::Major),
        (Mode::Major, 2..=4) | (Mode::Minor, -1 | 0) => Some(Mode::Minor),
        _ => None,
    }
}
