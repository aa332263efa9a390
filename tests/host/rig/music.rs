//! A progression to play, as keys or as sound.

use std::f64::consts::TAU;

pub const C_MAJOR: [u8; 4] = [48, 60, 64, 67];
pub const A_MINOR: [u8; 4] = [45, 57, 60, 64];
pub const F_MAJOR: [u8; 4] = [41, 57, 60, 65];
pub const G_MAJOR: [u8; 4] = [43, 55, 59, 62];
pub const PROGRESSION: [[u8; 4]; 4] = [C_MAJOR, A_MINOR, F_MAJOR, G_MAJOR];

/// Keys struck together on an instrument with five partials and a slow decay.
pub fn sound(keys: &[u8], seconds: f64, rate_hz: f64) -> Vec<f32> {
    let mut samples = vec![0.0; (seconds * rate_hz) as usize];
    for (&key, partial) in keys.iter().flat_map(|key| (1..=5).map(move |partial| (key, f64::from(partial)))) {
        let step = TAU * partial * 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2() / rate_hz;
        // A damped resonator, since a sine for every sample would be most of a test's time.
        let decay = (-0.4 / rate_hz).exp();
        let (feedback, damping) = (2.0 * decay * step.cos(), decay * decay);
        let (mut previous, mut present) = (0.0, 0.1 / partial.powf(1.5) * step.sin());
        for sample in &mut samples {
            *sample += present as f32;
            (previous, present) = (present, feedback * present - damping * previous);
        }
    }
    samples
}

/// The progression at two seconds a chord, which is a bar of the rig's transport.
pub fn song(rate_hz: f64) -> Vec<f32> {
    PROGRESSION.iter().flat_map(|keys| sound(keys, 2.0, rate_hz)).collect()
}

/// What two voicings of one chord share: the pitch class of the lowest key, and those of all the keys as bits.
pub fn harmony(keys: &[u8]) -> Option<(u8, u16)> {
    Some((keys.iter().min()? % 12, keys.iter().fold(0, |set, key| set | 1 << (key % 12))))
}
