//! The flags of `analyze` that say how to listen.

use clap::ValueEnum;

use crate::cli::failure::Failure;
use crate::engine::{KeyMemory, Recognizer, Settings, Vocabulary};
use crate::formats::{AnalysisOptions, Labels};
use crate::score::Method;
use crate::theory::Key;

#[derive(clap::Args)]
#[command(next_help_heading = "Listening")]
pub(super) struct Listening {
    /// Start each label when the plugin would have shown it, and correct nothing afterwards
    #[arg(long)]
    live: bool,
    /// Read the music in this key, such as "F#m", "Bb major" or "8A"
    #[arg(long)]
    key: Option<Key>,
    /// How chords and keys are found
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    method: MethodName,
    /// How much detail a chord's name may have
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    vocabulary: VocabularyName,
    /// How much music the key is judged on
    #[arg(long, value_enum, default_value_t, ignore_case = true, value_name = "MEMORY")]
    key_memory: KeyMemoryName,
    /// From 0 (fast) to 1 (steady)
    #[arg(long, value_name = "0..1", default_value_t = Settings::default().response, value_parser = response)]
    response: f32,
    /// The pitch of A4, from 415 to 466, in place of the estimate
    #[arg(long, value_name = "HZ", value_parser = tuning_hz)]
    tuning: Option<f32>,
    /// Count only the MIDI keys that are down
    #[arg(long)]
    ignore_pedal: bool,
    /// Take MIDI channel 10 for notes, not drums
    #[arg(long)]
    channel_10_notes: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum MethodName {
    /// The trained networks
    #[default]
    Network,
    /// Chord templates and Krumhansl-Kessler key profiles
    Profile,
    /// Keys by Krumhansl and Schmuckler's correlation
    #[value(alias = "ks", alias = "krumhansl")]
    KrumhanslSchmuckler,
    /// Keys by the heat map's weighting of the present and the last eight inputs
    #[value(alias = "heatmap")]
    HeatMap,
    /// Keys by Chew's centre of effect in the Spiral Array
    #[value(alias = "center-of-effect", alias = "chew", alias = "spiral")]
    CentreOfEffect,
    /// Chords by HarmAn's segmentation and labelling (MIDI only)
    Harman,
    /// Chords by the three-phase method of the HarmonicMIDI thesis (MIDI only)
    ThreePhase,
    /// No analysis: the HarmonicMIDI events that the file holds (MIDI only)
    #[value(alias = "hmidi")]
    Annotations,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum VocabularyName {
    #[default]
    Extended,
    Sevenths,
    Triads,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum KeyMemoryName {
    Phrase,
    #[default]
    Section,
    Song,
}

impl Listening {
    pub(super) fn options(&self) -> Result<AnalysisOptions, Failure> {
        let labels = match self.method {
            MethodName::Network | MethodName::Profile if self.live => Labels::Live,
            MethodName::Network | MethodName::Profile => Labels::Hindsight,
            _ if self.live => return Err(usage("--live works only with --method network or profile")),
            MethodName::Harman => Labels::Method(Method::HarmAn),
            MethodName::ThreePhase => Labels::Method(Method::ThreePhase),
            _ if self.key.is_some() => {
                return Err(usage("--key cannot be used with a method that gives the key"));
            }
            MethodName::KrumhanslSchmuckler => Labels::Method(Method::KrumhanslSchmuckler),
            MethodName::HeatMap => Labels::Method(Method::HeatMap),
            MethodName::CentreOfEffect => Labels::Method(Method::CentreOfEffect),
            MethodName::Annotations => Labels::Annotations,
        };
        let settings = Settings {
            key: self.key,
            response: self.response,
            key_memory: match self.key_memory {
                KeyMemoryName::Phrase => KeyMemory::Phrase,
                KeyMemoryName::Section => KeyMemory::Section,
                KeyMemoryName::Song => KeyMemory::Song,
            },
            vocabulary: match self.vocabulary {
                VocabularyName::Extended => Vocabulary::Extended,
                VocabularyName::Sevenths => Vocabulary::Sevenths,
                VocabularyName::Triads => Vocabulary::Triads,
            },
            tuning_hz: self.tuning,
            follow_pedal: !self.ignore_pedal,
            channel_10_is_drums: !self.channel_10_notes,
            recognizer: if self.method == MethodName::Profile {
                Recognizer::Profile
            } else {
                Recognizer::Network
            },
            ..Settings::default()
        };
        Ok(AnalysisOptions { settings, labels })
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.to_owned())
}

fn response(text: &str) -> Result<f32, String> {
    number_within(text, 0.0..=1.0)
}

fn tuning_hz(text: &str) -> Result<f32, String> {
    number_within(text, Settings::TUNING_RANGE_HZ)
}

fn number_within(text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    let number = text.trim().parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}
