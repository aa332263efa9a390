//! Finds the drums that are not on a drum channel, as DAWs export them: by a track's name, and by its playing.

use std::collections::BTreeMap;

use super::performance::FileNote;
use crate::theory::{ChordType, NoteSet};

/// Words that are drums, in the languages that DAWs and their users name tracks in, without their accents.
const DRUM_WORDS: &str = "drum drums drumkit drumset drummer drumloop drumline drumrack drm drms \
    perc percs percussion percussions kick kicks bassdrum snare snares hihat hihats hh cymbal cymbals \
    toms clap claps rimshot shaker shakers tambourine cowbell conga congas bongo bongos cajon \
    batterie bateria batteria percusion percussao percussioni percussie perkussion perkusja perkusyon \
    schlagzeug schlagwerk slagwerk drumstel trommel trommeln trommer trummor rummut bici bubny bubnjevi dobok \
    davul tambor tambores tambour tambours барабан барабаны барабани ударные ударні перкуссия τυμπανα \
    ντραμς תופים طبول درامز";
/// Words that are drums, but also names, titles or other words.
const DOUBTFUL_WORDS: &str = "kit beat beats tom hat hats rim crash ride dob tobe trong";
/// Drums in scripts that put no space between words.
const DRUM_SIGNS: [&str; 10] =
    ["ドラム", "パーカッション", "打楽器", "鼓", "打击乐", "打擊樂", "드럼", "타악기", "퍼커션", "กลอง"];
/// Parts of a name that make it a tuned instrument, whatever else it says.
const TUNED: [&str; 24] = [
    "steel",
    "stahl",
    "acier",
    "acero",
    "acciaio",
    "стальн",
    "スチール",
    "スティール",
    "钢",
    "鋼",
    "스틸",
    "handpan",
    "tongue",
    "melod",
    "pitched",
    "tuned",
    "chromatic",
    "mallet",
    "kettle",
    "timpan",
    "organ",
    "piano",
    "guitar",
    "marimba",
];
/// Words that say nothing against drums, so that "Drums 2 (MIDI)" is as sure a name as "Drums".
const PLAIN_WORDS: &str = "track midi set rack machine main loop open closed acoustic electronic standard gm";

/// General MIDI's keys, which nearly every kit follows.
const KICKS: [u8; 2] = [35, 36];
const SNARES: [u8; 4] = [37, 38, 39, 40];
const TIMEKEEPERS: [u8; 5] = [42, 44, 46, 51, 59];
const TOMS_AND_CYMBALS: [u8; 14] = [41, 43, 45, 47, 48, 49, 50, 52, 53, 54, 55, 56, 57, 70];

/// Strokes closer than this are one.
const TOGETHER_SECONDS: f64 = 0.03;
/// Fewer notes say too little of how a part plays.
const LEAST_NOTES: usize = 12;

/// The notes of one channel in one track.
pub(super) type Part = (u16, u8);

/// The parts that play drums though nothing in the file says so. `names` gives a track's.
pub(super) fn find(notes: &[FileNote], names: impl Fn(u16) -> Vec<String>) -> Vec<Part> {
    let mut parts: BTreeMap<Part, Vec<&FileNote>> = BTreeMap::new();
    notes.iter().for_each(|note| parts.entry((note.track, note.channel)).or_default().push(note));
    let is_drums = |&(&(track, channel), notes): &(&Part, &Vec<&FileNote>)| {
        // The name of a track with many channels is the song's.
        let is_alone = parts.range((track, 0)..=(track, u8::MAX)).count() == 1;
        let names = if is_alone { names(track) } else { Vec::new() };
        let said: Vec<_> = names.iter().map(|name| Said::by(name)).collect();
        let playing = Playing::of(notes);
        match said.into_iter().max() {
            // Channel 10 has a setting of its own.
            _ if channel == 9 || notes.iter().any(|note| note.drums) => false,
            Some(Said::Tuned) => false,
            Some(Said::Drums) => !playing.is_harmony(),
            Some(Said::PerhapsDrums) => playing.is_a_kit() || playing.may_be_drums(),
            _ => playing.is_a_kit(),
        }
    };
    parts.iter().filter(is_drums).map(|(&part, _)| part).collect()
}

/// What a name says of its track, the weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Said {
    Nothing,
    /// "Rock Drums", but also "Distant Drums", which is a song.
    PerhapsDrums,
    Drums,
    Tuned,
}

impl Said {
    fn by(name: &str) -> Self {
        let name: String = name.to_lowercase().chars().map(without_accent).collect();
        let name = name.replace("bass drum", "kick").replace("hi-hat", "hihat").replace("hi hat", "hihat");
        let name = name.replace("unpitched", "").replace("untuned", "");
        let words = || name.split(|sign: char| !sign.is_alphabetic()).filter(|word| !word.is_empty());
        let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
        let is_drum =
            |word: &str| is_in(DRUM_WORDS, word) || DRUM_SIGNS.iter().any(|sign| word.contains(sign));
        let may_be_drum = |word: &str| is_drum(word) || is_in(DOUBTFUL_WORDS, word);
        if TUNED.iter().any(|part| name.contains(part)) {
            Self::Tuned
        } else if words().any(|word| word == "bass") || !(words().any(may_be_drum) || name.contains("drum")) {
            Self::Nothing
        } else if words().any(is_drum) && words().all(|word| may_be_drum(word) || is_in(PLAIN_WORDS, word)) {
            Self::Drums
        } else {
            Self::PerhapsDrums
        }
    }
}

fn without_accent(letter: char) -> char {
    match letter {
        'á' | 'ã' => 'a',
        'í' => 'i',
        'ó' | 'ố' => 'o',
        'ύ' => 'υ',
        other => other,
    }
}

/// How a part plays.
struct Playing {
    /// How often each key is struck.
    counts: [usize; 128],
    notes: usize,
    /// The shares of its strokes in which a kick or a snare clashes with another key, and that hold a triad.
    clashes: f64,
    triads: f64,
}

impl Playing {
    fn of(notes: &[&FileNote]) -> Self {
        let mut counts = [0; 128];
        notes.iter().for_each(|note| counts[usize::from(note.key)] += 1);
        let strokes = notes.chunk_by(|a, b| b.start.seconds - a.start.seconds < TOGETHER_SECONDS);
        let strokes: Vec<NoteSet> =
            strokes.map(|stroke| stroke.iter().map(|note| note.key).collect()).collect();
        let share = |is: fn(NoteSet) -> bool| {
            strokes.iter().filter(|&&stroke| is(stroke)).count() as f64 / strokes.len() as f64
        };
        Self { counts, notes: notes.len(), clashes: share(clashes), triads: share(has_triad) }
    }

    fn share(&self, keys: &[u8]) -> f64 {
        keys.iter().map(|&key| self.counts[usize::from(key)]).sum::<usize>() as f64 / self.notes as f64
    }

    fn core_share(&self) -> f64 {
        self.share(&KICKS) + self.share(&SNARES) + self.share(&TIMEKEEPERS)
    }

    /// The share of the notes that the `count` busiest keys have.
    fn busiest_share(&self, count: usize) -> f64 {
        let mut counts = self.counts;
        counts.sort_unstable();
        counts.iter().rev().take(count).sum::<usize>() as f64 / self.notes as f64
    }

    /// A beat on the kick, snare and cymbal keys. A bass has those keys too, but plays one at a time or in
    /// fifths and octaves, and does not hammer F♯ over C.
    fn is_a_kit(&self) -> bool {
        let roles = [&KICKS[..], &SNARES, &TIMEKEEPERS].map(|keys| self.share(keys));
        let roles = roles.into_iter().filter(|&share| share >= 0.04).count();
        let is_layered = roles >= 2 && self.core_share() >= 0.6 && self.clashes >= 0.05;
        let is_linear = roles == 3
            && self.core_share() >= 0.85
            && self.share(&[36]) >= 0.08
            && self.share(&[42]).max(self.share(&[51])) >= 0.35;
        self.notes >= LEAST_NOTES
            && self.busiest_share(5) >= 0.7
            && self.triads < 0.5
            && (is_layered || is_linear)
    }

    /// Nothing in it speaks against a name that suggests drums.
    fn may_be_drums(&self) -> bool {
        let is_on_a_kit =
            self.core_share() >= 0.5 && self.core_share() + self.share(&TOMS_AND_CYMBALS) >= 0.8;
        is_on_a_kit || self.busiest_share(3) >= 0.95 && !self.is_harmony()
    }

    fn is_harmony(&self) -> bool {
        self.triads >= 0.5 && self.core_share() < 0.5
    }
}

/// Whether a kick or a snare is struck with a key that no player would put so close above so low a note.
fn clashes(stroke: NoteSet) -> bool {
    let mut low = KICKS.into_iter().chain(SNARES).filter(|&key| stroke.contains(key));
    low.any(|low| stroke.iter().any(|high| matches!(high.saturating_sub(low), 1..=4 | 6 | 8 | 11 | 13)))
}

fn has_triad(stroke: NoteSet) -> bool {
    let triads = [ChordType::MAJOR, ChordType::MINOR].map(ChordType::tones);
    (0..12).any(|root| triads.iter().any(|triad| triad.transposed(root).is_subset(stroke.pitch_classes())))
}
