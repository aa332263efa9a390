//! The features that the networks read, computed for whole arrays, so that training sees what the engine sees.

use super::key_evidence::KeyEvidence;
pub use super::key_evidence::KeyFeatures;
use super::onsets::Onsets;
use super::recognizers::AudioRecognizer;
use crate::audio::features::{self, Conditioner};
use crate::audio::{AudioEvidence, FRAME_SECONDS, FrontEnd, profile};
use crate::midi::MidiEvent;

/// One step's input to a network.
pub type Features = features::Features;
/// One frame's long and short spectrum.
pub type Spectra = crate::audio::Spectra;

/// Fills in the spectra of a mono signal, frame by frame.
pub fn audio_spectra(samples: &[f32], rate_hz: f64, spectra: &mut [Spectra]) {
    let mut front_end = FrontEnd::new(rate_hz);
    let end_of = |frames: usize| (frames as f64 * FRAME_SECONDS * rate_hz).ceil() as usize;
    for (frame, spectra) in spectra.iter_mut().enumerate() {
        front_end.push(&[samples], &[], end_of(frame)..end_of(frame + 1));
        front_end.analyse(None);
        *spectra = front_end.evidence().spectra;
    }
}

/// Fills in the features of consecutive spectra, which training may have altered.
pub fn audio_features(spectra: &[Spectra], features: &mut [Features]) {
    let mut conditioner = Conditioner::default();
    spectra.iter().zip(features).for_each(|(spectra, features)| conditioner.condition(spectra, features));
}

/// Hears consecutive spectra with the embedded chord network, fills in the last frame and the features of each
/// step that the key network would take, and says how many there were.
pub fn key_steps(spectra: &[Spectra], last_frames: &mut [i64], features: &mut [KeyFeatures]) -> usize {
    let (mut conditioner, mut recognizer) = (Conditioner::default(), AudioRecognizer::new());
    let (mut audio, mut evidence) =
        (AudioEvidence { sounding: true, ..AudioEvidence::SILENT }, KeyEvidence::default());
    let steps = (0..).zip(spectra).filter_map(|(frame, spectra)| {
        conditioner.condition(spectra, &mut audio.features);
        (audio.treble, audio.bass) = profile::fold(&audio.features);
        Some((frame, evidence.add(&recognizer.believe(&audio, 0.0)?, &audio)?))
    });
    steps
        .zip(last_frames.iter_mut().zip(features))
        .map(|(step, (frame, features))| (*frame, *features) = step)
        .count()
}

/// Plays timed messages, fills in the time and features of each step, and says how many steps there were.
pub fn midi_steps(
    seconds: &[f64],
    messages: &[[u8; 3]],
    step_seconds: &mut [f64],
    features: &mut [Features],
) -> usize {
    let mut onsets = Onsets::default();
    let mut outputs = step_seconds.iter_mut().zip(features);
    let mut count = 0;
    let mut now = 0.0f64;
    for (&at, message) in seconds.iter().zip(messages) {
        while let Some(due) = onsets.due_seconds().filter(|&due| due <= at) {
            let Some((seconds, features)) = outputs.next() else { return count };
            let evidence = onsets.step(due.max(now));
            (*seconds, *features) = (evidence.seconds, evidence.features);
            count += 1;
        }
        now = at;
        if let Some(event) = MidiEvent::from_bytes(message) {
            onsets.apply(event, at);
        }
    }
    count
}
