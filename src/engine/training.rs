//! The features that the networks read, computed for whole arrays, so that training sees what the engine sees.

use super::onsets::Onsets;
use crate::audio::features::{self, Conditioner};
use crate::audio::{FRAME_SECONDS, FrontEnd, profile};
use crate::midi::MidiEvent;

/// One step's input to a network.
pub type Features = features::Features;
/// One frame's long and short spectrum.
pub type Spectra = crate::audio::Spectra;
/// One frame's treble and bass profile.
pub type Profiles = [[f32; 12]; 2];

/// Fills in the spectra of a mono signal, frame by frame.
pub fn audio_spectra(samples: &[f32], rate_hz: f64, spectra: &mut [Spectra]) {
    let Some(mut front_end) = FrontEnd::new(rate_hz) else { return };
    let end_of = |frames: usize| (frames as f64 * FRAME_SECONDS * rate_hz).ceil() as usize;
    for (frame, spectra) in spectra.iter_mut().enumerate() {
        front_end.push(&[samples], &[], end_of(frame)..end_of(frame + 1));
        front_end.analyse(None);
        *spectra = front_end.evidence().spectra;
    }
}

/// Fills in the features and profiles of consecutive spectra, which training may have altered.
pub fn audio_features(spectra: &[Spectra], features: &mut [Features], profiles: &mut [Profiles]) {
    let mut conditioner = Conditioner::default();
    for ((spectra, features), profiles) in spectra.iter().zip(features).zip(profiles) {
        conditioner.condition(spectra, features);
        *profiles = profile::fold(features).into();
    }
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
