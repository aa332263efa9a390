//! Makes sounds from note names, and sounds that have no notes.

use std::f64::consts::TAU;

use harmoscope::theory::Pitch;

pub const RATE_HZ: f64 = 16_000.0;
/// I, vi, IV and V in C major.
pub const LOOP: [&str; 4] = ["C3 C4 E4 G4", "A2 A3 C4 E4", "F2 A3 C4 F4", "G2 G3 B3 D4"];
pub const LOOP_NAMES: [&str; 4] = ["C", "Am", "F", "G"];

/// A plucked sound with six partials.
#[derive(Clone, Copy)]
pub struct Instrument {
    pub rate_hz: f64,
    pub cents: f64,
}

pub const IN_TUNE: Instrument = Instrument { rate_hz: RATE_HZ, cents: 0.0 };

impl Instrument {
    /// Strikes each group of notes in turn.
    pub fn play(self, groups: &[&str], seconds_each: f64) -> Vec<f32> {
        groups.iter().flat_map(|notes| self.strike(notes, seconds_each)).collect()
    }

    fn strike(self, notes: &str, seconds: f64) -> Vec<f32> {
        let mut samples = vec![0.0; (seconds * self.rate_hz) as usize];
        for note in notes.split(' ') {
            let semitones = f64::from(note.parse::<Pitch>().unwrap().midi()) - 69.0 + self.cents / 100.0;
            for partial in (1..=6).map(f64::from) {
                let hz = partial * 440.0 * (semitones / 12.0).exp2();
                ring(&mut samples, hz / self.rate_hz, 0.1 / partial.powf(1.3), 2.0 * self.rate_hz);
            }
        }
        samples
    }
}

/// Adds a decaying sine by recurrence, since a sine for every sample would be most of a test's time.
fn ring(samples: &mut [f32], cycles_a_sample: f64, amplitude: f64, decay_samples: f64) {
    if cycles_a_sample < 0.5 {
        let (step, decay) = (TAU * cycles_a_sample, (-1.0 / decay_samples).exp());
        let (feedback, mut previous, mut present) = (2.0 * decay * step.cos(), 0.0, amplitude * step.sin());
        for sample in samples {
            *sample += present as f32;
            (previous, present) = (present, feedback * present - decay * decay * previous);
        }
    }
}

/// A drum machine's tuned kick: a sine that falls onto its note, and dies away.
pub fn kick_bass(note: &str, seconds: f64) -> Vec<f32> {
    let hz = 440.0 * ((f64::from(note.parse::<Pitch>().unwrap().midi()) - 69.0) / 12.0).exp2();
    let times = (0..silence(seconds).len()).map(|index| index as f64 / RATE_HZ);
    let cycles = |time: f64| hz * (time + 0.02 * (1.0 - (-time / 0.02).exp()));
    times.map(|time| (0.8 * (TAU * cycles(time)).sin() * (-time / 0.6).exp()) as f32).collect()
}

pub fn silence(seconds: f64) -> Vec<f32> {
    vec![0.0; (seconds * RATE_HZ) as usize]
}

pub fn white_noise(seconds: f64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    silence(seconds).iter().map(|_| 0.4 * (random.f32() - 0.5)).collect()
}

/// Eight held random values, each renewed half as often as the last (Voss and Clarke, 1978).
pub fn pink_noise(seconds: f64) -> Vec<f32> {
    let mut held = [0.0; 8];
    let renewed = |(index, value): (usize, f32)| {
        held[(index.trailing_zeros() as usize).min(7)] = value;
        held.iter().sum::<f32>() / 2.0
    };
    white_noise(seconds).into_iter().enumerate().map(renewed).collect()
}

/// Mains and its harmonics at about -50 dBFS, over a little hiss.
pub fn hum(mains_hz: f64, seconds: f64) -> Vec<f32> {
    let mut samples = scaled(&white_noise(seconds), -60.0);
    for harmonic in (1..=9).map(f64::from) {
        ring(&mut samples, harmonic * mains_hz / RATE_HZ, 0.003 / harmonic, f64::INFINITY);
    }
    samples
}

/// A rock beat at 120: a kick whose pitch falls, a snare with a ringing head, and a hi-hat.
pub fn drums(seconds: f64) -> Vec<f32> {
    let hit = |(index, noise): (usize, f32)| {
        let since = |period: f64, first: f64| (index as f64 / RATE_HZ - first).rem_euclid(period);
        let (kick, snare, hat, noise) =
            (since(1.0, 0.0), since(1.0, 0.5), since(0.25, 0.0), f64::from(noise));
        let kick =
            0.6 * (TAU * (52.0 * kick + 3.0 * (1.0 - (-kick / 0.03).exp()))).sin() * (-kick / 0.1).exp();
        let snare = (0.25 * (TAU * 187.0 * snare).sin() + 1.5 * noise) * (-snare / 0.07).exp();
        (kick + snare + 0.5 * noise * (-hat / 0.02).exp()) as f32
    };
    white_noise(seconds).into_iter().enumerate().map(hit).collect()
}

pub fn scaled(samples: &[f32], gain_db: f32) -> Vec<f32> {
    samples.iter().map(|sample| sample * 10f32.powf(gain_db / 20.0)).collect()
}

pub fn mixed(first: &[f32], second: &[f32]) -> Vec<f32> {
    first.iter().zip(second).map(|(a, b)| a + b).collect()
}
