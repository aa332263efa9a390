//! `harmoscope chord`: names the notes given, or spells out a chord symbol.

use std::fmt::Write;

use serde::Serialize;

use super::failure::{Failure, Outcome, print, report};
use super::table::{Format, print_json};
use super::typed::{FIRST_OCTAVE, Typed, TypedNote};
use crate::theory::speller::harmony_names;
use crate::theory::{
    Chord, Function, Interval, Key, Notation, NoteName, NoteSet, Numeral, Pitch, PitchClass, PitchClassSet,
    Voicing, VoicingName,
};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  harmoscope chord E3 G3 C4\n  harmoscope chord 50 54 57 60 --key C\n  \
    harmoscope chord G B D F --key \"C minor\" --format json\n  harmoscope chord F#m7b5\n  \
    harmoscope chord --symbol G7\n  harmoscope chord V7/V --key 8A\n  harmoscope chord x32010")]
pub(super) struct Args {
    /// Pitches (Bb3), MIDI numbers (58) or bare names, which stack upward. The lowest is the bass.
    /// Or a chord symbol, guitar frets or, with --key, a numeral
    #[arg(value_name = "NOTE", required = true)]
    notes: Vec<String>,
    /// Read G7, E5 or C as a chord, where it would be one note
    #[arg(long)]
    symbol: bool,
    /// The key, for the numeral, the function and the spelling: C, F#m, "Bb minor", 8A
    #[arg(long)]
    key: Option<Key>,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

pub(super) fn run(args: Args) -> Outcome {
    let text = args.notes.join(" ");
    let typed = Typed::read(text.trim(), args.key, args.symbol).map_err(Failure::Usage)?;
    if let Some(advice) = typed.second_reading(text.trim()) {
        report("note", advice);
    }
    let named = Named::of(&typed, args.key);
    match args.format {
        Format::Text => print(named.answer(args.key, Notation::Pop).text()),
        Format::Json => print_json(&named.answer(args.key, Notation::Ascii)),
    }
}

/// The chord that was typed, if it is one, and its pitch classes.
pub(super) fn chord_and_tones(typed: &Typed, key: Option<Key>) -> (Option<Chord>, PitchClassSet) {
    let Named { name, notes, .. } = Named::of(typed, key);
    let chord = if let VoicingName::Chord(chord) = name { Some(chord) } else { None };
    (chord, notes.iter().map(|pitch| pitch.name().pitch_class()).collect())
}

struct Named {
    name: VoicingName,
    /// From the bass upward.
    notes: Vec<Pitch>,
    alternatives: Vec<Chord>,
    /// The one that was typed.
    numeral: Option<Numeral>,
}

impl Named {
    fn of(typed: &Typed, key: Option<Key>) -> Self {
        match *typed {
            Typed::Notes(ref notes) => Self::from_notes(notes, key),
            Typed::Symbol(chord) => Self::from_symbol(chord, key),
            Typed::Numeral(numeral, key) => Self::from_numeral(numeral, key),
            Typed::NoChord => Self::from_notes(&[], key),
        }
    }

    fn from_notes(typed: &[TypedNote], key: Option<Key>) -> Self {
        let keys: NoteSet = typed.iter().map(|&(midi, _)| midi).collect();
        let voicing = Voicing::new(keys, key);
        let typed_name = |class: PitchClass| {
            typed.iter().filter_map(|&(_, name)| name).filter(|name| name.pitch_class() == class).min()
        };
        // G♭ B♭ D♭ keeps its flats, but A♯ D F is someone's way of typing B♭.
        let as_typed = |chord: Chord| {
            let Some(root) = typed_name(chord.root().pitch_class()) else { return chord };
            let (spelled, bass) = (Chord::new(root, chord.kind()), chord.bass().pitch_class());
            let is_typed = |name: NoteName| {
                let plain = spelled.spell(name.pitch_class(), key);
                typed_name(name.pitch_class()).is_none_or(|typed| typed == name || typed == plain)
            };
            let agrees = spelled.notes().all(is_typed);
            let bass = match typed_name(bass) {
                Some(name) if spelled.spell(bass, key) == name => spelled.over(name),
                _ => spelled.over_class(bass, key),
            };
            if agrees { bass } else { chord }
        };
        let retyped = |pitch: Pitch| match typed_name(pitch.name().pitch_class()) {
            Some(name) => Pitch::from_midi(pitch.midi() as u8, name),
            None => pitch,
        };
        let name = match voicing.name() {
            VoicingName::Note(pitch) => VoicingName::Note(retyped(pitch)),
            VoicingName::Interval(low, high) => VoicingName::Interval(retyped(low), retyped(high)),
            VoicingName::Chord(chord) => VoicingName::Chord(as_typed(chord)),
            other => other,
        };
        let sixth = key.zip(voicing.numeral()).filter(|(_, numeral)| numeral.is_augmented_sixth());
        let spell = |class: PitchClass| match name {
            // It is named as the seventh chord that it sounds like, but its notes are not written so.
            VoicingName::Chord(chord) if let Some((key, numeral)) = sixth => {
                harmony_names(chord, numeral, key)[class.index()].unwrap_or(key.spell(class))
            }
            VoicingName::Chord(chord) if class == chord.bass().pitch_class() => chord.bass(),
            VoicingName::Chord(chord) => chord.spell(class, key),
            VoicingName::Note(pitch) | VoicingName::Interval(pitch, _) | VoicingName::Interval(_, pitch)
                if pitch.name().pitch_class() == class =>
            {
                pitch.name()
            }
            _ => typed_name(class).or(key.map(|key| key.spell(class))).unwrap_or(NoteName::common(class)),
        };
        Self {
            name,
            notes: keys
                .iter()
                .map(|midi| Pitch::from_midi(midi, spell(PitchClass::new(midi.into()))))
                .collect(),
            alternatives: voicing
                .chords()
                .map(as_typed)
                .filter(|&chord| name != VoicingName::Chord(chord))
                .collect(),
            numeral: None,
        }
    }

    fn from_symbol(chord: Chord, key: Option<Key>) -> Self {
        let root = Pitch::new(chord.root(), FIRST_OCTAVE + 1);
        let bass = (chord.bass() != chord.root()).then(|| Pitch::new(chord.bass(), FIRST_OCTAVE));
        let plain =
            |pitch: Pitch| Pitch::from_midi(pitch.midi() as u8, chord.spell(pitch.name().pitch_class(), key));
        let notes: Vec<Pitch> =
            bass.into_iter().chain(chord.kind().intervals().map(|tone| plain(root + tone))).collect();
        let voicing = Voicing::new(notes.iter().map(|pitch| pitch.midi() as u8).collect(), None);
        let alternatives = voicing.chords().filter(|&other| other != chord.respelled(None)).collect();
        Self { name: VoicingName::Chord(chord), notes, alternatives, numeral: None }
    }

    fn from_numeral(numeral: Numeral, key: Key) -> Self {
        let strict = numeral.chord(key);
        let chord = strict.over_class(strict.bass().pitch_class(), Some(key));
        let mut named = Self { numeral: Some(numeral), ..Self::from_symbol(chord, Some(key)) };
        if numeral.is_augmented_sixth() {
            let sixth = Pitch::new(chord.root(), FIRST_OCTAVE + 1) + Interval::new(5, 10);
            named
                .notes
                .iter_mut()
                .filter(|pitch| pitch.midi() == sixth.midi())
                .for_each(|pitch| *pitch = sixth);
            named.notes.retain(|pitch| !numeral.is_italian() || sixth.midi() - pitch.midi() != 3);
        }
        named
    }

    fn answer(&self, key: Option<Key>, notation: Notation) -> Answer {
        let text = |pitch: Pitch| pitch.name().text(notation);
        let (kind, symbol, harte) = match self.name {
            VoicingName::Chord(chord) => ("chord", chord.text(notation), chord.harte()),
            VoicingName::Note(pitch) => {
                ("note", format!("{} (note)", text(pitch)), format!("{}:1", pitch.name()))
            }
            VoicingName::Interval(low, high) => {
                let interval = Interval::between(low, high);
                let symbol = format!("{} {} ({})", text(low), text(high), interval.name());
                (
                    "interval",
                    symbol,
                    format!("{}:(1,{})", low.name(), high.name().degree_above(low.name(), Notation::Ascii)),
                )
            }
            VoicingName::Silence => ("none", "N.C.".to_owned(), "N".to_owned()),
            _ => {
                let mut names: Vec<String> = Vec::new();
                for name in self.notes.iter().map(|&pitch| text(pitch)) {
                    names.extend((!names.contains(&name)).then_some(name));
                }
                ("cluster", format!("{} (cluster)", names.join(" ")), "X".to_owned())
            }
        };
        let in_key = match self.name {
            VoicingName::Chord(chord) => key.map(|key| (chord, key)),
            _ => None,
        };
        let sounding = self.notes.iter().map(|pitch| pitch.name().pitch_class()).collect();
        let numeral =
            self.numeral.or(in_key.map(|(chord, key)| Numeral::of(chord, key).voiced(sounding, key)));
        Answer {
            symbol,
            harte,
            numeral: numeral.map(|numeral| numeral.text(notation)),
            function: numeral.map(Function::of),
            notes: self.notes.iter().map(|pitch| pitch.text(notation)).collect(),
            alternatives: self.alternatives.iter().map(|chord| chord.text(notation)).collect(),
            kind,
            key: key.map(|key| key.text(notation)),
            nashville: in_key.map(|(chord, key)| chord.nashville(key, notation)),
            unexplained: [],
        }
    }
}

/// The JSON object.
#[derive(Serialize)]
struct Answer {
    symbol: String,
    harte: String,
    numeral: Option<String>,
    function: Option<Function>,
    notes: Vec<String>,
    alternatives: Vec<String>,
    kind: &'static str,
    key: Option<String>,
    nashville: Option<String>,
    /// A released field, which is empty since a name accounts for every note.
    unexplained: [String; 0],
}

impl Answer {
    fn text(&self) -> String {
        let numeral =
            self.numeral.as_ref().zip(self.key.as_ref()).map(|(numeral, key)| format!("{numeral} in {key}"));
        let rows = [
            ("notes", self.notes.join(" ")),
            ("numeral", numeral.unwrap_or_default()),
            ("function", self.function.map_or("", Function::name).to_owned()),
            ("Nashville", self.nashville.clone().unwrap_or_default()),
            ("or", self.alternatives.join(", ")),
        ];
        let mut text = format!("{}\n", self.symbol);
        for (label, value) in rows.iter().filter(|(_, value)| !value.is_empty()) {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "  {label:<10} {value}");
        }
        text
    }
}
