//! The 30 major and minor keys that have a signature, and how each spells the twelve pitch classes.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::notation::{plain_accidentals, written_as_text};
use super::{Notation, NoteName, ParseError, PitchClass, PitchClassSet, Scale};

/// Major or minor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Mode {
    /// With a major third.
    Major,
    /// With a minor third.
    Minor,
}

impl Mode {
    /// Fifths from the major tonic of a signature to this mode's tonic.
    const fn tonic_fifths(self) -> i32 {
        match self {
            Self::Major => 0,
            Self::Minor => 3,
        }
    }
}

/// A major or minor key of up to seven sharps or flats.
///
/// F♯ major and G♭ major are different keys with the same [`index`](Self::index).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key {
    mode: Mode,
    signature: i8,
}

impl Key {
    /// The major keys from C♭ to C♯ in fifths, then the minor keys from A♭ to A♯.
    pub const ALL: [Self; 30] = {
        let mut keys = [Self::C_MAJOR; 30];
        let mut index = 0;
        while index < 30 {
            let mode = if index < 15 { Mode::Major } else { Mode::Minor };
            keys[index] = Self::from_signature(index as i32 % 15 - 7, mode);
            index += 1;
        }
        keys
    };

    /// The key with no sharps or flats.
    pub const C_MAJOR: Self = Self { mode: Mode::Major, signature: 0 };

    /// The key on `tonic`. One without a signature becomes its equivalent: G♯ major gives A♭ major.
    pub const fn new(tonic: NoteName, mode: Mode) -> Self {
        Self::from_signature(tonic.fifths() - mode.tonic_fifths(), mode)
    }

    /// The key with this many sharps, or flats if negative. Past seven it is the equivalent key.
    pub const fn from_signature(sharps: i32, mode: Mode) -> Self {
        let signature = match sharps {
            ..-7 => (sharps % 12 + 19) % 12 - 7,
            8.. => (sharps - 8) % 12 - 4,
            _ => sharps,
        };
        Self { mode, signature: signature as i8 }
    }

    /// The usual spelling of the key with this [`index`](Self::index), which wraps at 24:
    /// the one with fewer accidentals, and F♯ major and E♭ minor where there are six.
    pub const fn from_index(index: usize) -> Self {
        let tonic = PitchClass::new((index % 12) as i32);
        if index % 24 < 12 {
            Self::new(NoteName::in_window(tonic, -5), Mode::Major)
        } else {
            Self::new(NoteName::in_window(tonic, -3), Mode::Minor)
        }
    }

    /// The key by sound alone: 0 to 11 for major on C to B, and 12 to 23 for minor.
    pub const fn index(self) -> usize {
        self.tonic().pitch_class().index() + 12 * self.mode as usize
    }

    /// The first degree.
    pub const fn tonic(self) -> NoteName {
        NoteName::from_fifths(self.signature() + self.mode.tonic_fifths())
    }

    /// Major or minor.
    pub const fn mode(self) -> Mode {
        self.mode
    }

    /// The sharps of the key signature, negative for flats.
    pub const fn signature(self) -> i32 {
        self.signature as i32
    }

    /// The key so many semitones higher, in its usual spelling.
    pub(crate) fn transposed(self, semitones: i32) -> Self {
        let index = (self.tonic().pitch_class() + semitones).index() + 12 * self.mode as usize;
        if semitones % 12 == 0 { self } else { Self::from_index(index) }
    }

    /// The key of the other mode with the same signature.
    pub const fn relative(self) -> Self {
        let mode = match self.mode {
            Mode::Major => Mode::Minor,
            Mode::Minor => Mode::Major,
        };
        Self { mode, ..self }
    }

    /// The other spelling of this key, for the twelve keys that have one.
    pub const fn enharmonic(self) -> Option<Self> {
        match self.signature {
            5.. => Some(Self { signature: self.signature - 12, ..self }),
            ..=-5 => Some(Self { signature: self.signature + 12, ..self }),
            _ => None,
        }
    }

    /// The spelling of this key that follows best on `previous`: G♭ major after D♭ major, F♯ major after B.
    /// The usual spelling wins unless the other is clearly nearer, so that spellings cannot drift.
    #[must_use]
    pub fn spelled_after(self, previous: Self) -> Self {
        /// In fifths. The parallel key is three away, and keeps its tonic's name.
        const NEAR: i32 = 3;
        let usual = Self::from_index(self.index());
        usual
            .enharmonic()
            .filter(|other| (other.signature() - previous.signature()).abs() <= NEAR)
            .unwrap_or(usual)
    }

    /// The place on the DJs' Camelot wheel: "8B" for C major, "8A" for A minor.
    pub fn camelot(self) -> String {
        let letter = if self.mode == Mode::Major { 'B' } else { 'A' };
        format!("{}{letter}", (self.signature() + 7) % 12 + 1)
    }

    /// The place on Traktor's wheel: "1d" for C major, "1m" for A minor.
    #[cfg(feature = "cli")]
    pub(crate) fn open_key(self) -> String {
        format!("{}{}", (self.signature() + 12) % 12 + 1, if self.mode == Mode::Major { 'd' } else { 'm' })
    }

    /// The seven pitch classes of the signature: the major or the natural minor scale.
    pub fn scale(self) -> PitchClassSet {
        Scale::Ionian.tones().transposed(7 * self.signature())
    }

    /// Whether `name` is a degree of the signature's scale, or the leading note in minor.
    pub(crate) fn has(self, name: NoteName) -> bool {
        let place = name.fifths() - self.signature();
        (-1..=5).contains(&place) || self.mode == Mode::Minor && place == 8
    }

    /// The name that `class` most often has in this key. In C major the black keys are
    /// C♯ E♭ F♯ G♯ B♭, and in C minor D♭ E♭ F♯ A♭ B♭.
    pub const fn spell(self, class: PitchClass) -> NoteName {
        let flattest = match self.mode {
            Mode::Major => -3,
            Mode::Minor => -5,
        };
        NoteName::in_window(class, self.tonic().fifths() + flattest)
    }

    /// The key as `notation` writes it: "F♯ minor", or "fis-Moll".
    pub fn text(self, notation: Notation) -> String {
        let tonic = self.tonic().text(notation);
        match (notation, self.mode) {
            (Notation::German, Mode::Major) => format!("{tonic}-Dur"),
            (Notation::German, Mode::Minor) => format!("{}-Moll", tonic.to_lowercase()),
            (_, Mode::Major) => format!("{tonic} major"),
            (_, Mode::Minor) => format!("{tonic} minor"),
        }
    }

    /// The key in the least room: "F♯m", or "fis".
    pub fn short_text(self, notation: Notation) -> String {
        let tonic = self.tonic().text(notation);
        match (notation, self.mode) {
            (_, Mode::Major) => tonic,
            (Notation::German, Mode::Minor) => tonic.to_lowercase(),
            (_, Mode::Minor) => tonic + "m",
        }
    }

    /// Reads Camelot's `8A` and Open Key's `1m`.
    fn read_wheel(text: &str) -> Option<Self> {
        let (number, letter) = text.split_at_checked(text.len().checked_sub(1)?)?;
        let hour = number.trim_end().parse::<i32>().ok().filter(|hour| (1..=12).contains(hour))?;
        let (hour_of_c_major, mode) = match letter {
            "b" => (8, Mode::Major),
            "a" => (8, Mode::Minor),
            "d" => (1, Mode::Major),
            "m" => (1, Mode::Minor),
            _ => return None,
        };
        Some(Self::from_index(Self::from_signature(hour - hour_of_c_major, mode).index()))
    }

    /// DJ software puts a second name, a tempo or an energy beside a code: "8A - Am", "1m (Am)", "8A - 128".
    /// Two keys must agree.
    fn read_tag(text: &str) -> Option<Self> {
        let spaced = text.replace(['/', '(', ')', '[', ']', '|', ','], " - ");
        let fields: Vec<_> = spaced.split(" - ").map(str::trim).filter(|field| !field.is_empty()).collect();
        let is_figure = |field: &str| {
            let lower = field.to_ascii_lowercase();
            lower.trim_start_matches("energy").trim_end_matches("bpm").trim().parse::<f32>().is_ok()
        };
        let fields = match fields[..] {
            [only] => only.splitn(2, [' ', '-', '_']).collect(),
            _ => fields,
        };
        let is_code = |field: &str| Self::read_wheel(&field.to_ascii_lowercase()).is_some();
        let mut fields: Vec<_> = fields.into_iter().filter(|field| !is_figure(field)).collect();
        // A name has a spelling, which a code has not.
        fields.sort_by_key(|field| is_code(field));
        let keys: Vec<_> = fields.iter().map(|field| Self::read(field)).collect::<Option<_>>()?;
        (is_code(fields.last()?) && keys.iter().all(|key| key.index() == keys[0].index())).then(|| keys[0])
    }

    fn read(text: &str) -> Option<Self> {
        let lower = text.to_lowercase();
        let german = lower.ends_with("dur") || lower.ends_with("moll");
        let mut readings =
            NoteName::readings(&lower, if german { Notation::German } else { Notation::Ascii });
        let named = readings.find_map(|(tonic, rest)| {
            let mode = match rest.trim_start_matches([' ', '-', '_', ':']).trim_end_matches('.') {
                "" if rest == "-" => Mode::Minor,
                "m" if text.ends_with('M') => Mode::Major,
                "" | "ma" | "maj" | "major" | "dur" => Mode::Major,
                "majeur" | "maggiore" | "mayor" | "maior" | "мажор" => Mode::Major,
                "m" | "mi" | "min" | "minor" | "natural minor" | "moll" => Mode::Minor,
                "mineur" | "minore" | "menor" | "минор" => Mode::Minor,
                scale => scale.parse::<Scale>().ok()?.mode(),
            };
            Some(Self::new(tonic, mode))
        });
        named.or_else(|| Self::read_wheel(&lower))
    }
}

impl FromStr for Key {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let plain = plain_accidentals(text);
        Self::read(&plain)
            .or_else(|| Self::read_tag(&plain))
            .ok_or_else(|| ParseError::new(text, "a key such as C, F#m, \"Bb minor\" or 8A"))
    }
}

written_as_text!(Key);
