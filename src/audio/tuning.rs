//! The tuning: the circular mean of how far partials lie from the semitones of A440 (Dressler and Streich, 2007).

use super::FRAME_SECONDS;
use super::peaks::Peaks;
use realfft::num_complex::Complex;
use std::f32::consts::TAU;

const FADE_WHILE_PLAYING: f32 = 1.0 - (FRAME_SECONDS / 20.0) as f32;
/// What follows a silence may be another song.
const FADE_IN_SILENCE: f32 = 1.0 - (FRAME_SECONDS / 1.5) as f32;
/// Below this a bin is so wide in cents that a peak says little.
const LOWEST_HZ: f32 = 100.0;
/// A sum this long, a few frames of clear partials in agreement, is worth following.
const ENOUGH_AGREEMENT: f32 = 2.0;
/// Noise's peaks point every way, so their sum stays a small share of their weight.
const LEAST_COHERENCE: f32 = 0.15;
/// A tuning is kept past the quarter tone, so that music there does not flip between two sets of names: a little way
/// at first, when the estimate may only be wrong, and farther once it has stood for this many frames.
const FARTHEST_CENTS: (f32, f32) = (57.0, 80.0);
const SETTLED_FRAMES: u32 = (6.0 / FRAME_SECONDS) as u32;
/// After a silence this long, the tuning before it no longer says which side of the quarter tone is meant.
const NEW_PIECE_FRAMES: u32 = (3.0 / FRAME_SECONDS) as u32;

#[derive(Default)]
pub(super) struct Tuning {
    /// Each partial adds an arrow that turns once a semitone.
    sum: Complex<f32>,
    weight: f32,
    cents: Option<f32>,
    estimated_frames: u32,
    silent_frames: u32,
}

impl Tuning {
    pub(super) fn hear(&mut self, peaks: &Peaks) {
        self.fade(FADE_WHILE_PLAYING);
        self.silent_frames = 0;
        // Squares favour fundamentals over the fifth and seventh harmonics, which are 14 and 31 cents flat.
        let (mut sum, mut weight) = (Complex::<f32>::ZERO, 0.0);
        for peak in peaks.iter().filter(|peak| peak.hz > LOWEST_HZ) {
            let strength = (peak.amplitude / peaks.amplitude()).powi(2) * peak.hz.min(500.0) / 100.0;
            sum += Complex::from_polar(strength, TAU * (12.0 * (peak.hz / 440.0).log2()).fract());
            weight += strength;
        }
        // A frame has one vote at most, however many partials it has.
        let share = 1.0 / (weight + 0.1);
        self.sum += sum * share;
        self.weight += weight * share;

        if self.sum.norm() > ENOUGH_AGREEMENT + LEAST_COHERENCE * self.weight {
            let nearest = 100.0 * self.sum.arg() / TAU;
            let last = self.cents.unwrap_or(0.0);
            let continued = nearest + 100.0 * ((last - nearest) / 100.0).round();
            let (first, settled) = FARTHEST_CENTS;
            let farthest = first + (settled - first) * self.estimated_frames as f32 / SETTLED_FRAMES as f32;
            self.cents = Some(if continued.abs() < farthest { continued } else { nearest });
            self.estimated_frames = (self.estimated_frames + 1).min(SETTLED_FRAMES);
        }
    }

    pub(super) fn rest(&mut self) {
        self.silent_frames = self.silent_frames.saturating_add(1);
        if self.silent_frames > NEW_PIECE_FRAMES {
            self.estimated_frames = 0;
        }
        self.fade(if self.weight > 1e-3 { FADE_IN_SILENCE } else { 0.0 });
    }

    fn fade(&mut self, factor: f32) {
        let factor = if self.weight > 1e-12 { factor } else { 0.0 };
        self.sum *= factor;
        self.weight *= factor;
    }

    /// The last estimate that had enough behind it.
    pub(super) fn cents(&self) -> Option<f32> {
        self.cents
    }

    /// The tuning to analyse with.
    pub(super) fn compensation_cents(&self) -> f32 {
        self.cents.unwrap_or(0.0)
    }
}
