//! The flags of `analyze` that say how to listen.

use clap::ValueEnum;

use super::flags::Flags;
use crate::cli::drums::Drums;
use crate::cli::failure::Failure;
use crate::engine::Recognizer;
use crate::formats::{AnalysisOptions, Labels};
use crate::history::Meter;
use crate::score::Method;

#[derive(clap::Args)]
#[command(next_help_heading = "Listening")]
pub(super) struct Listening {
    /// Start each label when the plugin would have shown it, and correct nothing afterwards
    #[arg(long)]
    live: bool,
    /// How chords and keys are found
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    method: MethodName,
    /// Count at this tempo, from 30 to 300, in place of the one that is found
    #[arg(long, value_name = "BPM", value_parser = tempo)]
    tempo: Option<f64>,
    /// Count in this meter, such as 3/4 or 6/8, in place of the one that is found
    #[arg(long, value_parser = meter)]
    meter: Option<Meter>,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    drums: Drums,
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

impl Listening {
    pub(super) fn options(&self) -> Result<AnalysisOptions, Failure> {
        let mut settings = self.flags.0.settings;
        let labels = match self.method {
            MethodName::Network | MethodName::Profile if self.live => Labels::Live,
            MethodName::Network | MethodName::Profile => Labels::Hindsight,
            _ if self.live => return Err(usage("--live works only with --method network or profile")),
            MethodName::Harman => Labels::Method(Method::HarmAn),
            MethodName::ThreePhase => Labels::Method(Method::ThreePhase),
            _ if settings.key.is_some() => {
                return Err(usage("--key cannot be used with a method that gives the key"));
            }
            MethodName::KrumhanslSchmuckler => Labels::Method(Method::KrumhanslSchmuckler),
            MethodName::HeatMap => Labels::Method(Method::HeatMap),
            MethodName::CentreOfEffect => Labels::Method(Method::CentreOfEffect),
            MethodName::Annotations => Labels::Annotations,
        };
        if self.method == MethodName::Profile {
            settings.recognizer = Recognizer::Profile;
        }
        Ok(AnalysisOptions {
            settings,
            labels,
            keep_drum_tracks: self.drums.keep_drum_tracks,
            tempo_bpm: self.tempo,
            meter: self.meter,
        })
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.to_owned())
}

fn tempo(text: &str) -> Result<f64, String> {
    let range = AnalysisOptions::TEMPOS_BPM;
    let bpm = text.trim().parse().ok().filter(|bpm| range.contains(bpm));
    bpm.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}

fn meter(text: &str) -> Result<Meter, &'static str> {
    let parts = text.split_once('/').map(|(above, below)| (above.trim().parse(), below.trim().parse()));
    match parts {
        Some((Ok(numerator @ 1..=24), Ok(denominator @ (2 | 4 | 8 | 16)))) => {
            Ok(Meter { numerator, denominator })
        }
        _ => Err("it must be a time signature such as 3/4 or 6/8, with 2, 4, 8 or 16 below"),
    }
}
