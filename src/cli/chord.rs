//! `harmoscope chord`: names the notes given, or spells out a chord symbol.

use std::fmt::Write;

use serde::Serialize;

use super::failure::{Failure, Outcome, print};
use crate::theory::speller::harmony_names;
use crate::theory::{
    Chord, Function, Interval, Key, Notation, NoteName, NoteSet, Numeral, Pitch, PitchClass, PitchClassSet,
    Voicing, VoicingName,
};

/// Where a first note without an octave goes.
const FIRST_OCTAVE: i8 = 3;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  harmoscope chord E3 G3 C4\n  harmoscope chord 50 54 57 60 --key C\n  \
    harmoscope chord G B D F --key \"C minor\" --format json\n  harmoscope chord F#m7b5")]
pub(super) struct Args {
    /// Pitches (Bb3), MIDI numbers (58) or bare names, which stack upward. The lowest is the bass.
    /// Or one chord symbol, to see its notes (G7 is a pitch: write G:7)
    #[arg(value_name = "NOTE", required = true)]
    notes: Vec<String>,
    /// The key, for the numeral, the function and the spelling: C, F#m, "Bb minor", 8A
    #[arg(long)]
    key: Option<Key>,
    /// What to print
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(args: Args) -> Outcome {
    let words: Vec<&str> = args
        .notes
        .iter()
        .flat_map(|text| text.split([' ', ',', '\t']))
        .filter(|word| !word.is_empty())
        .collect();
    let named = match (read_notes(&words), args.notes.join(" ").parse::<Chord>()) {
        (Ok(notes), _) => Named::from_notes(&notes, args.key),
        (Err(_), Ok(chord)) => Named::from_symbol(chord),
        (Err(message), Err(_)) => return Err(Failure::Usage(message)),
    };
    match args.format {
        Format::Text => print(named.answer(args.key, Notation::Pop).text()),
        Format::Json => {
            let json = serde_json::to_string(&named.answer(args.key, Notation::Ascii));
            print(json.map_err(|error| Failure::Failed(error.to_string()))? + "\n")
        }
    }
}

/// The chord that typed notes make, if they make one, and their pitch classes.
pub(super) fn read_chord(words: &[&str], key: Option<Key>) -> Result<(Option<Chord>, PitchClassSet), String> {
    let notes = read_notes(words)?;
    let chord =
        if let VoicingName::Chord(chord) = Named::from_notes(&notes, key).name { Some(chord) } else { None };
    Ok((chord, notes.iter().map(|&(midi, _)| PitchClass::new(midi.into())).collect()))
}

/// A MIDI number, and its name if it was typed as one.
type TypedNote = (u8, Option<NoteName>);

fn read_notes(words: &[&str]) -> Result<Vec<TypedNote>, String> {
    let mut notes: Vec<TypedNote> = Vec::new();
    for word in words {
        let (midi, name) = if let Ok(number) = word.parse::<i32>() {
            (number, None)
        } else if let Ok(pitch) = word.parse::<Pitch>() {
            (pitch.midi(), Some(pitch.name()))
        } else if let Ok(name) = word.parse::<NoteName>() {
            let above = |&(below, _): &TypedNote| {
                let floor = i32::from(below) + 1;
                floor + name.pitch_class().above(PitchClass::new(floor)) as i32
            };
            (notes.last().map_or(Pitch::new(name, FIRST_OCTAVE).midi(), above), Some(name))
        } else {
            return Err(format!("{word:?} is not a note such as C4, F#, Bb3 or 60"));
        };
        let midi = u8::try_from(midi).ok().filter(|&midi| midi < 128);
        notes.push((
            midi.ok_or_else(|| format!("{word:?} is outside the MIDI range, 0 (C-1) to 127 (G9)"))?,
            name,
        ));
    }
    if notes.is_empty() { Err("no notes were given".to_owned()) } else { Ok(notes) }
}

struct Named {
    name: VoicingName,
    /// From the bass upward.
    notes: Vec<Pitch>,
    unexplained: Vec<NoteName>,
    alternatives: Vec<Chord>,
}

impl Named {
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
            let agrees =
                spelled.notes().all(|name| typed_name(name.pitch_class()).is_none_or(|typed| typed == name));
            let bass = spelled.name_of(bass).or(typed_name(bass)).unwrap_or(chord.bass());
            if agrees { spelled.over(bass) } else { chord }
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
            VoicingName::Chord(chord) => {
                chord.name_of(class).or(typed_name(class)).unwrap_or(chord.spell(class, key))
            }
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
            unexplained: voicing.unexplained().iter().map(spell).collect(),
            alternatives: voicing
                .chords()
                .map(as_typed)
                .filter(|&chord| name != VoicingName::Chord(chord))
                .collect(),
        }
    }

    fn from_symbol(chord: Chord) -> Self {
        let root = Pitch::new(chord.root(), FIRST_OCTAVE + 1);
        let bass = (chord.bass() != chord.root()).then(|| Pitch::new(chord.bass(), FIRST_OCTAVE));
        let notes: Vec<Pitch> =
            bass.into_iter().chain(chord.kind().intervals().map(|tone| root + tone)).collect();
        let voicing = Voicing::new(notes.iter().map(|pitch| pitch.midi() as u8).collect(), None);
        let alternatives = voicing.chords().filter(|&other| other != chord.respelled(None)).collect();
        Self { name: VoicingName::Chord(chord), notes, unexplained: Vec::new(), alternatives }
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
            _ => ("cluster", "cluster".to_owned(), "X".to_owned()),
        };
        let in_key = match self.name {
            VoicingName::Chord(chord) => key.map(|key| (chord, key)),
            _ => None,
        };
        let sounding = self.notes.iter().map(|pitch| pitch.name().pitch_class()).collect();
        let numeral = in_key.map(|(chord, key)| Numeral::of(chord, key).voiced(sounding, key));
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
            unexplained: self.unexplained.iter().map(|name| name.text(notation)).collect(),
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
    unexplained: Vec<String>,
}

impl Answer {
    fn text(&self) -> String {
        let numeral =
            self.numeral.as_ref().zip(self.key.as_ref()).map(|(numeral, key)| format!("{numeral} in {key}"));
        let rows = [
            ("notes", self.notes.join(" ")),
            ("plus", self.unexplained.join(" ")),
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
