//! A chord: a spelled root, a type and a bass.

use std::str::FromStr;

use super::notation::{plain_accidentals, written_as_text};
use super::{ChordType, Key, Mode, Notation, NoteName, ParseError, PitchClass, PitchClassSet, chord_parse};

/// A chord symbol, such as `G7/B`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chord {
    root: NoteName,
    kind: ChordType,
    bass: NoteName,
}

impl Chord {
    /// The chord in root position.
    pub const fn new(root: NoteName, kind: ChordType) -> Self {
        Self { root, kind, bass: root }
    }

    /// This chord over `bass`, which need not be one of its tones.
    #[must_use]
    pub const fn over(self, bass: NoteName) -> Self {
        Self { bass, ..self }
    }

    /// A chord of another type on the same root and bass.
    #[must_use]
    pub const fn with_kind(self, kind: ChordType) -> Self {
        Self { kind, ..self }
    }

    /// The chord with these sounds, spelled as `key` suggests, or in the usual way if there is none.
    ///
    /// The type matters: in C major the same black key is the root of D♭ and of C♯dim.
    pub fn spelled(root: PitchClass, kind: ChordType, bass: PitchClass, key: Option<Key>) -> Self {
        // The flattest root of each triad, in fifths from the tonic. A major chord's tones lie
        // sharp of its root and a diminished chord's flat of it, so their roots lean the other way.
        let flattest = match (kind.triad(), key.map(Key::mode)) {
            (ChordType::DIMINISHED, Some(Mode::Minor)) => -2,
            (ChordType::DIMINISHED, _) => -1,
            (ChordType::MINOR, Some(Mode::Minor)) => -5,
            (ChordType::MINOR, _) => -3,
            (_, Some(Mode::Minor)) => -6,
            _ => -5,
        };
        let tonic = key.map_or(0, |key| key.tonic().fifths());
        let chord = Self::new(NoteName::in_window(root, tonic + flattest), kind);
        chord.over_class(bass, key)
    }

    /// This chord over a bass that is read at a glance: one with no double accidental, and E♯, B♯, C♭ or F♭
    /// only in a key that has it.
    pub(crate) fn over_class(self, bass: PitchClass, key: Option<Key>) -> Self {
        let name = self.spell(bass, key);
        let is_the_keys = name.sharps().abs() < 2 && key.is_some_and(|key| key.has(name));
        self.over(match bass == self.root.pitch_class() {
            true => self.root,
            false if is_the_keys => name,
            false => name.plain(),
        })
    }

    /// The same sounds, spelled in `key`.
    #[must_use]
    pub fn respelled(self, key: Option<Key>) -> Self {
        Self::spelled(self.root.pitch_class(), self.kind, self.bass.pitch_class(), key)
    }

    /// The chord so many semitones higher, spelled for `key`, which is the key after the move.
    pub(crate) fn transposed(self, semitones: i32, key: Option<Key>) -> Self {
        let [root, bass] = [self.root, self.bass].map(|name| name.pitch_class() + semitones);
        if semitones % 12 == 0 { self } else { Self::spelled(root, self.kind, bass, key) }
    }

    /// The root.
    pub const fn root(self) -> NoteName {
        self.root
    }

    /// The type.
    pub const fn kind(self) -> ChordType {
        self.kind
    }

    /// The lowest note, which is the root unless the symbol has a slash.
    pub const fn bass(self) -> NoteName {
        self.bass
    }

    /// The pitch classes, with the bass.
    pub fn tones(self) -> PitchClassSet {
        self.kind.tones().transposed(self.root.pitch_class().into()).with(self.bass.pitch_class())
    }

    /// The spelled tones from the root upward, without a bass that is foreign to the chord.
    pub fn notes(self) -> impl Iterator<Item = NoteName> + Clone {
        self.kind.intervals().map(move |interval| self.root + interval)
    }

    /// The name of `class` if it is a tone of the chord or its bass.
    pub(crate) fn name_of(self, class: PitchClass) -> Option<NoteName> {
        let names = self.kind.fifths().map(|fifths| NoteName::from_fifths(self.root.fifths() + fifths));
        names.chain([self.bass]).find(|name| name.pitch_class() == class)
    }

    /// The name of `class` while this chord sounds: as the chord has it, else as `key` has it, else by its
    /// distance from the root.
    ///
    /// Unless the key has the strict name, a player gets the plain one: the ♯9 of B7 is D, and that of A7 is
    /// C. Only a third, a perfect fifth or a seventh may be E♯, B♯, C♭ or F♭, and none has a double accidental.
    pub fn spell(self, class: PitchClass, key: Option<Key>) -> NoteName {
        let in_key = key.filter(|key| key.scale().contains(class)).map(|key| key.spell(class));
        let name = self.name_of(class).or(in_key).unwrap_or_else(|| {
            let centre = (key.map_or(0, Key::signature) + self.root.fifths()) / 2;
            NoteName::in_window(class, centre - 4)
        });
        let is_stacked = matches!(name.fifths() - self.root.fifths(), -3 | -2 | 1 | 4 | 5)
            && self.kind.has_fifths(name.fifths() - self.root.fifths());
        let is_kept = name == self.root || key.is_some_and(|key| key.has(name));
        if is_kept || is_stacked && name.sharps().abs() < 2 { name } else { name.plain() }
    }

    /// The bass as the chord has it, however it is written, for counting degrees.
    fn strict_bass(self) -> NoteName {
        self.name_of(self.bass.pitch_class()).unwrap_or(self.bass)
    }

    /// 0 to 3 with the root, third, fifth or seventh in the bass; `None` with any other bass.
    pub fn inversion(self) -> Option<u8> {
        let semitones = self.bass.pitch_class().above(self.root.pitch_class()) as i32;
        let tone = self.kind.intervals().find(|tone| tone.semitones() == semitones)?;
        (tone.steps() % 2 == 0).then_some(tone.steps() as u8 / 2)
    }

    /// The label of Harte and others (2005), which `mir_eval` reads: `G:7/3`.
    pub fn harte(self) -> String {
        let label = format!("{}:{}", self.root, self.kind.harte());
        if self.bass == self.root {
            return label;
        }
        format!("{label}/{}", self.strict_bass().degree_above(self.root, Notation::Ascii))
    }

    /// The chord in Nashville numbers, which count from the tonic along its major scale: `2m7`, `5/7`, `♭6`.
    pub fn nashville(self, key: Key, notation: Notation) -> String {
        let chord = self.respelled(Some(key));
        let number = |name: NoteName| name.degree_above(key.tonic(), notation);
        let kind = self.kind.text(notation);
        // Without brackets, a seventh chord on 5 would read as 57.
        let kind = if kind.starts_with(|c: char| c.is_ascii_digit()) { format!("({kind})") } else { kind };
        let slash = if chord.bass == chord.root {
            String::new()
        } else {
            format!("/{}", number(chord.strict_bass()))
        };
        format!("{}{kind}{slash}", number(chord.root))
    }

    /// The symbol as `notation` writes it.
    pub fn text(self, notation: Notation) -> String {
        let symbol = self.root.text(notation) + &self.kind.text(notation);
        if self.bass == self.root { symbol } else { format!("{symbol}/{}", self.bass.text(notation)) }
    }

    /// Reads a symbol or a Harte label. It differs from `FromStr` only in that German B is B♭.
    pub fn parse(text: &str, notation: Notation) -> Result<Self, ParseError> {
        chord_parse::read_chord(&plain_accidentals(text), notation)
            .ok_or_else(|| ParseError::new(text, "a known chord such as C, F#m, Bbmaj7 or G7/B"))
    }
}

impl FromStr for Chord {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text, Notation::Ascii)
    }
}

written_as_text!(Chord);
