//! Samples to evidence: a tuned log-frequency spectrum and pitch-class profiles, in fixed buffers.
//!
//! Every input is mixed to mono and resampled to one rate, so that nothing after [`intake`] depends on
//! the host's rate or block size.

mod bands;
mod downmix;
pub(crate) mod features;
mod intake;
mod peaks;
mod pitch;
pub(crate) mod profile;
mod resampler;
mod spectrum;
#[cfg(test)]
mod tests;
mod tuning;

use crate::theory::profile::Profile;
use features::{Conditioner, Features};
use intake::Intake;
use peaks::Peaks;
use spectrum::{Spectrum, Workspace};
use tuning::Tuning;

/// The rate at which all audio is analysed.
pub(crate) const RATE_HZ: f64 = 11_025.0;
/// The time from one frame to the next.
pub(crate) const FRAME_SECONDS: f64 = 512.0 / RATE_HZ;
/// The MIDI number of the lowest semitone analysed, C1.
const LOWEST_KEY: usize = 24;
/// Seven octaves end at 3,951 Hz, so audio at 8 kHz holds all of them.
pub(crate) const SEMITONES: usize = 84;
/// Each semitone has a band on its pitch and one a third of a semitone to either side.
const BANDS_PER_SEMITONE: usize = 3;
const BANDS: usize = SEMITONES * BANDS_PER_SEMITONE;

/// Bands whose joint amplitude is under -90 dBFS hold no more than a converter's noise.
const SILENCE: f32 = 3e-5;

/// Amplitudes on the log-frequency axis.
pub(crate) type Bands = [f32; BANDS];
/// The bands through a long window, which resolves the bass, and a short one, which is prompt.
pub(crate) type Spectra = [Bands; 2];

/// Whatever is inlined into `work` is compiled for each instruction set, and runs with the best that the processor has.
///
/// Given straight to `pulp`, a closure would be called through a shim that is compiled for the oldest.
pub(crate) fn vectorised(work: impl FnOnce()) {
    pulp::Arch::new().dispatch(work);
}

/// What one frame of audio says.
#[derive(Clone)]
pub(crate) struct AudioEvidence {
    /// False for silence and for mains hum; the spectra and profiles are then zero.
    pub(crate) sounding: bool,
    pub(crate) spectra: Spectra,
    /// The spectra as the network reads them.
    pub(crate) features: Features,
    /// The strength of each pitch class above the bass, whatever the level.
    pub(crate) treble: Profile,
    /// The same for the bass.
    pub(crate) bass: Profile,
    pub(crate) tuning_cents: Option<f32>,
    pub(crate) peaks: Peaks,
}

impl AudioEvidence {
    pub(crate) const SILENT: Self = Self {
        sounding: false,
        spectra: [[0.0; BANDS]; 2],
        features: features::SILENT,
        treble: [0.0; 12],
        bass: [0.0; 12],
        tuning_cents: None,
        peaks: Peaks::NONE,
    };

    /// The pitch as a MIDI number with a fraction, at A440, if the partials are those of one note.
    pub(crate) fn pitch(&self) -> Option<f32> {
        pitch::of(&self.peaks)
    }
}

/// The whole audio path, from the host's channels to [`AudioEvidence`].
pub(crate) struct FrontEnd {
    intake: Intake,
    long: Spectrum,
    short: Spectrum,
    tuning: Tuning,
    conditioner: Conditioner,
    evidence: Box<AudioEvidence>,
}

impl FrontEnd {
    pub(crate) fn new(sample_rate_hz: f64) -> Self {
        Self {
            intake: Intake::new(sample_rate_hz),
            long: Spectrum::new(&spectrum::LONG),
            short: Spectrum::new(&spectrum::SHORT),
            tuning: Tuning::default(),
            conditioner: Conditioner::default(),
            evidence: Box::new(AudioEvidence::SILENT),
        }
    }

    pub(crate) fn reset(&mut self) {
        self.intake.reset();
        self.long.retune(0.0);
        self.short.retune(0.0);
        self.tuning = Tuning::default();
        self.conditioner = Conditioner::default();
        *self.evidence = AudioEvidence::SILENT;
    }

    /// Takes in `range` of each channel. A channel that is missing or too short counts as silence.
    pub(crate) fn push(&mut self, main: &[&[f32]], sidechain: &[&[f32]], range: std::ops::Range<usize>) {
        vectorised(
            #[inline(always)]
            || self.intake.push(main, sidechain, range),
        );
    }

    /// Whether the main input and the sidechain have carried a signal lately.
    pub(crate) fn live_inputs(&self) -> [bool; 2] {
        self.intake.live_inputs()
    }

    /// Analyses the latest samples, as tuned to `fixed_cents` or else to the estimate. Call it once a frame.
    pub(crate) fn analyse(&mut self, fixed_cents: Option<f32>) {
        self.intake.finish_chunk();
        vectorised(
            #[inline(always)]
            || self.hear(fixed_cents),
        );
    }

    #[inline(always)]
    fn hear(&mut self, fixed_cents: Option<f32>) {
        let Some(samples) = self.intake.recent() else { return self.rest() };
        let mut workspace = Workspace::EMPTY;
        self.long.transform(samples, &mut workspace);
        let peaks = Peaks::find(&workspace.amplitudes, self.long.bin_hz());
        if peaks.amplitude() <= SILENCE || peaks.are_faint_hum() {
            return self.rest();
        }
        self.tuning.hear(&peaks);

        let (evidence, cents) =
            (&mut *self.evidence, fixed_cents.unwrap_or(self.tuning.compensation_cents()));
        self.long.bands(&workspace.amplitudes, cents, &mut evidence.spectra[0]);
        self.short.transform(samples, &mut workspace);
        self.short.bands(&workspace.amplitudes, cents, &mut evidence.spectra[1]);
        self.conditioner.condition(&evidence.spectra, &mut evidence.features);
        (evidence.treble, evidence.bass) = profile::fold(&evidence.features);
        evidence.tuning_cents = fixed_cents.or(self.tuning.cents());
        evidence.peaks = peaks;
        evidence.sounding = true;
    }

    /// Passes a frame without listening, as silence does.
    pub(crate) fn rest(&mut self) {
        self.tuning.rest();
        if self.evidence.sounding {
            self.conditioner = Conditioner::default();
            *self.evidence =
                AudioEvidence { tuning_cents: self.evidence.tuning_cents, ..AudioEvidence::SILENT };
        }
    }

    /// What the last frame said.
    pub(crate) fn evidence(&self) -> &AudioEvidence {
        &self.evidence
    }
}
