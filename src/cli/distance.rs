//! `harmoscope distance`: how far apart two chords are, by every measure.

use serde_json::{Value, json};

use super::chord;
use super::failure::{Failure, Outcome, print};
use super::table::{Format, Table, number, print_json};
use super::typed::{self, Typed};
use crate::theory::profile::Profile;
use crate::theory::spaces::{chroma, complexity, pitch_space, spiral, tonnetz};
use crate::theory::{Chord, Key, Notation, PitchClass, PitchClassSet};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  harmoscope distance C G7\n  \
    harmoscope distance \"C E G A\" \"C E G F#\" --key C\n  harmoscope distance C Em --key C --to-key Em")]
pub(super) struct Args {
    /// A chord as one argument: Am7, "C E G", 60,64,67, x32010 or, with --key, V7
    #[arg(value_name = "CHORD")]
    from: String,
    /// The chord that follows it
    #[arg(value_name = "CHORD")]
    to: String,
    /// The key that both are in [default: one that suits them]
    #[arg(long)]
    key: Option<Key>,
    /// Another key for the second chord, in Tonal Pitch Space
    #[arg(long, value_name = "KEY")]
    to_key: Option<Key>,
    /// What to print
    #[arg(long, short, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

/// A chord as it was typed. Its notes may be more or fewer than its name says, or have no name.
struct Operand {
    chord: Option<Chord>,
    tones: PitchClassSet,
    text: String,
}

impl Operand {
    fn read(text: &str, key: Option<Key>) -> Result<Self, Failure> {
        let words = typed::words(text);
        // One word is a symbol here, though G7 is also a note.
        let typed = Typed::read(text.trim(), key, words.len() == 1).map_err(Failure::Usage)?;
        let (chord, tones) = chord::chord_and_tones(&typed, key);
        if words.len() == 1 && tones.len() < 2 || tones.is_empty() {
            return Err(Failure::Usage(format!("{text:?} is not a chord, so it has no distance")));
        }
        Ok(Self { chord, tones, text: words.join(" ") })
    }

    fn name(&self, notation: Notation) -> String {
        self.chord.map_or(self.text.clone(), |chord| chord.text(notation))
    }

    fn profile(&self) -> Profile {
        std::array::from_fn(|class| f32::from(self.tones.contains(PitchClass::new(class as i32))))
    }

    /// The tones that make it a chord, as against any that were added.
    fn chord_tones(&self) -> PitchClassSet {
        self.chord.map_or(self.tones, Chord::tones)
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (from, to) =
        (Operand::read(&args.from, args.key)?, Operand::read(&args.to, args.to_key.or(args.key))?);
    let chords = from.chord.zip(to.chord);
    let key = args.key.or(chords.map(|(from, to)| pitch_space::common_key(from, to)));
    let to_key = args.to_key.or(key);
    let in_keys = chords.zip(key.zip(to_key));
    let (a, b) = (from.profile(), to.profile());

    let measures: [(&str, &str, Option<f32>); 11] = [
        (
            "tps",
            "Tonal Pitch Space",
            in_keys.map(|((a, b), (x, y))| pitch_space::distance(a, x, b, y).into()),
        ),
        (
            "tps_symmetric",
            "  symmetric",
            in_keys.map(|((a, b), (x, y))| pitch_space::symmetric_distance(a, x, b, y)),
        ),
        (
            "complexity_distance",
            "Chord complexity distance",
            complexity::distance(from.tones, to.tones, args.key).map(f32::from),
        ),
        (
            "from_complexity",
            "  complexity of the first",
            complexity::complexity(from.tones, args.key).map(f32::from),
        ),
        (
            "to_complexity",
            "  complexity of the second",
            complexity::complexity(to.tones, args.key).map(f32::from),
        ),
        ("tonnetz", "Tonnetz steps", chords.and_then(|(a, b)| tonnetz::steps(a, b)).map(f32::from)),
        (
            "spiral",
            "Spiral Array",
            chords.map(|(a, b)| spiral::Point::of_chord(a).distance(spiral::Point::of_chord(b)) as f32),
        ),
        ("euclidean", "Profiles: Euclidean", Some(chroma::euclidean(&a, &b))),
        ("weighted_sum", "  weighted sum", Some(chroma::weighted_sum(&a, &b))),
        ("simple_difference", "  simple difference", Some(chroma::simple_difference(&a, &b))),
        (
            "complexity_difference",
            "  complexity difference",
            key.map(|key| chroma::complexity_difference(&a, from.chord_tones(), &b, to.chord_tones(), key)),
        ),
    ];
    if args.format == Format::Json {
        let mut object = json!({"from": from.name(Notation::Ascii), "to": to.name(Notation::Ascii), "key": key, "to_key": to_key});
        for (name, _, value) in measures {
            object[name] = value.map_or(Value::Null, number);
        }
        return print_json(&object);
    }
    let within =
        |key: Option<Key>| key.map(|key| format!(" in {}", key.text(Notation::Pop))).unwrap_or_default();
    let (first, second) =
        (from.name(Notation::Pop) + &within(key.filter(|_| key != to_key)), to.name(Notation::Pop));
    let table = Table::new(&["measure", "value"])
        .with(measures.map(|(_, title, value)| json!([title, value.map(number)])));
    print(format!("{first} to {second}{}\n\n{}", within(to_key), table.text()))
}
