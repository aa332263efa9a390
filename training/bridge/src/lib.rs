//! The product's own feature extraction behind a C interface, for `harmoscope_training.bridge`.

use harmoscope::internals::{self, BeatFeatures, Features, KeyFeatures, Spectra};
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// Fills `spectra` with one frame for each `FRAME_SECONDS` of the samples.
///
/// # Safety
/// `samples` must hold `count` values, and `spectra` must have room for `frames`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spectra(
    samples: *const f32,
    count: usize,
    rate_hz: f64,
    spectra: *mut Spectra,
    frames: usize,
) {
    // SAFETY: the caller vouches for both lengths.
    let (samples, spectra) = unsafe { (from_raw_parts(samples, count), from_raw_parts_mut(spectra, frames)) };
    internals::audio_spectra(samples, rate_hz, spectra);
}

/// Fills `features` from consecutive spectra.
///
/// # Safety
/// Both arrays must be `frames` long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn features(spectra: *const Spectra, features: *mut Features, frames: usize) {
    // SAFETY: the caller vouches for the length.
    let (spectra, features) =
        unsafe { (from_raw_parts(spectra, frames), from_raw_parts_mut(features, frames)) };
    internals::audio_features(spectra, features);
}

/// Fills in the key network's steps for consecutive spectra, and says how many there are.
///
/// # Safety
/// `spectra` must be `frames` long, and the two outputs must have room for `room`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn key_steps(
    spectra: *const Spectra,
    frames: usize,
    last_frames: *mut i64,
    features: *mut KeyFeatures,
    room: usize,
) -> usize {
    // SAFETY: the caller vouches for both lengths.
    let (spectra, last_frames, features) = unsafe {
        (
            from_raw_parts(spectra, frames),
            from_raw_parts_mut(last_frames, room),
            from_raw_parts_mut(features, room),
        )
    };
    internals::key_steps(spectra, last_frames, features)
}

/// Plays MIDI messages until `room` steps are taken or none is left, and says how many were.
///
/// # Safety
/// `seconds` and `messages` must be `count` long, and the two outputs must have room for `room`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn midi_steps(
    seconds: *const f64,
    messages: *const [u8; 3],
    count: usize,
    step_seconds: *mut f64,
    features: *mut Features,
    room: usize,
) -> usize {
    // SAFETY: the caller vouches for both lengths.
    let (seconds, messages, step_seconds, features) = unsafe {
        let inputs = (from_raw_parts(seconds, count), from_raw_parts(messages, count));
        (inputs.0, inputs.1, from_raw_parts_mut(step_seconds, room), from_raw_parts_mut(features, room))
    };
    internals::midi_steps(seconds, messages, step_seconds, features)
}

/// Fills `features` with the beat network's input for each tick of the samples.
///
/// # Safety
/// `samples` must hold `count` values, and `features` must have room for `ticks`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn beat_features(
    samples: *const f32,
    count: usize,
    rate_hz: f64,
    features: *mut BeatFeatures,
    ticks: usize,
) {
    // SAFETY: the caller vouches for both lengths.
    let (samples, features) =
        unsafe { (from_raw_parts(samples, count), from_raw_parts_mut(features, ticks)) };
    internals::beat_features(samples, rate_hz, features);
}
