//! A band that plays a chord a bar, with a bass and drums.

use std::f32::consts::TAU;

use crate::music::RATE_HZ;

/// A bar's eighth notes, with how many of them make a beat. `k` is the kick, `s` the snare and `-` the hi-hat.
pub type Feel = (&'static str, usize);

pub const ROCK: Feel = ("k-s-k-s-", 2);
pub const WALTZ: Feel = ("k s s ", 2);
pub const JIG: Feel = ("k--s--", 3);

/// Am, F, C and G.
pub const CHORDS: [[u8; 4]; 4] = [[45, 57, 60, 64], [41, 57, 60, 65], [48, 55, 60, 64], [43, 55, 59, 62]];

/// The start of each of so many bars, and the end of the last, at a tempo that goes evenly from one to another.
pub fn bar_lines((pattern, eighths): Feel, bpm: [f64; 2], bars: usize, start_seconds: f64) -> Vec<f64> {
    let length = |bar: usize| {
        60.0 * (pattern.len() / eighths) as f64 / (bpm[0] + (bpm[1] - bpm[0]) * bar as f64 / bars as f64)
    };
    (0..=bars).map(|bar| start_seconds + (0..bar).map(length).sum::<f64>()).collect()
}

pub fn samples((pattern, _): Feel, bar_lines: &[f64], end_seconds: f64) -> Vec<f32> {
    let (rate_hz, mut random) = (f64::from(RATE_HZ), fastrand::Rng::with_seed(1));
    let mut samples = vec![0.0; (end_seconds * rate_hz).round() as usize];
    let mut add = |start: f64, seconds: f64, sound: &mut dyn FnMut(f32) -> f32| {
        let frames = samples.iter_mut().skip((start * rate_hz) as usize).take((seconds * rate_hz) as usize);
        frames.enumerate().for_each(|(frame, sample)| *sample += sound(frame as f32 / RATE_HZ as f32));
    };
    for (&[start, end], keys) in bar_lines.array_windows().zip(CHORDS.iter().cycle()) {
        for key in keys {
            let hz = 440.0 * ((f32::from(*key) - 69.0) / 12.0).exp2();
            let wave = |at: f32| [1.0, 2.0, 3.0].map(|n| (TAU * n * hz * at).sin() / n).iter().sum::<f32>();
            add(start, end - start, &mut |at| 0.06 * (-0.8 * at).exp() * wave(at));
        }
        for (eighth, drum) in pattern.chars().enumerate() {
            let mut noise = || random.f32() - 0.5;
            add(start + (end - start) * eighth as f64 / pattern.len() as f64, 0.2, &mut |at| match drum {
                'k' => 0.4 * (-25.0 * at).exp() * (TAU * (50.0 * at - 2.0 * (-40.0 * at).exp())).sin(),
                's' => 0.4 * (-30.0 * at).exp() * noise(),
                '-' => 0.1 * (-120.0 * at).exp() * noise(),
                _ => 0.0,
            });
        }
    }
    samples
}
