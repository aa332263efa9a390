//! The flags of `analyze` that say how to listen.

use clap::ValueEnum;

use super::flags::Flags;
use crate::cli::drums::Drums;
use crate::cli::failure::Failure;
use crate::engine::Recognizer;
use crate::formats::{AnalysisOptions, Labels};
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
        Ok(AnalysisOptions { settings, labels, keep_drum_tracks: self.drums.keep_drum_tracks })
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.to_owned())
}
