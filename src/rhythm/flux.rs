//! How the spectrum rises from one instant to the next, in twenty registers, whatever the level and sample rate.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};

use super::TICKS_A_SECOND;

pub(super) const REGISTERS: usize = 20;
/// A register is this many narrow bands, so that a change of note counts as a rise even at a steady level.
const BANDS_A_REGISTER: usize = 4;
const BANDS: usize = REGISTERS * BANDS_A_REGISTER;
/// The window lasts 46 ms. Bands are one bin wide up to 650 Hz and then grow by this share, to 7.4 kHz.
const BIN_HZ: f64 = 21.5;
const BAND_GROWTH: f32 = 0.05;
/// Amplitudes are compressed from this share of the recent loudest mean on, which fades over ten seconds.
const KNEE: f32 = 0.05;
const PEAK_FADE: f32 = 1.0 - (0.1 / TICKS_A_SECOND) as f32;
/// A mean under this, about -100 dBFS, is silence.
const FAINTEST: f32 = 1e-5;

/// Each register's rise, and then each one's level.
pub(super) type Registers = [f32; 2 * REGISTERS];

pub(super) struct Flux {
    sample_rate_hz: f64,
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    windowed: Vec<f32>,
    bins: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
    edges: [usize; BANDS + 1],
    /// Mono samples from the start of the next tick's window, and how many came before them.
    waiting: Vec<f32>,
    dropped: u64,
    ticks: u64,
    last: [f32; BANDS],
    peak: f32,
}

impl Flux {
    pub fn new(sample_rate_hz: f64) -> Self {
        let length = 32 * (sample_rate_hz / BIN_HZ / 32.0).round().max(1.0) as usize;
        let fft = RealFftPlanner::new().plan_fft_forward(length);
        let mut edges = [1; BANDS + 1];
        for band in 1..=BANDS {
            let last = edges[band - 1];
            edges[band] = last + ((last as f32 * BAND_GROWTH).round() as usize).max(1);
        }
        let hann = |i: usize| (PI * (i as f32 + 0.5) / length as f32).sin().powi(2) * 4.0 / length as f32;
        Self {
            sample_rate_hz,
            window: (0..length).map(hann).collect(),
            windowed: fft.make_input_vec(),
            bins: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            edges: edges.map(|edge| edge.min(fft.complex_len())),
            // A window is centred on its tick.
            waiting: vec![0.0; length / 2],
            dropped: 0,
            ticks: 0,
            last: [0.0; BANDS],
            peak: FAINTEST,
            fft,
        }
    }

    /// Takes in a block, and adds the ticks that it completes.
    pub fn push(&mut self, channels: &[&[f32]], ticks: &mut Vec<Registers>) {
        let from = self.waiting.len();
        self.waiting.resize(from + channels.first().map_or(0, |first| first.len()), 0.0);
        for channel in channels {
            let sum = &mut self.waiting[from..];
            let samples = channel.iter().map(|&sample| if sample.abs() < 1e4 { sample } else { 0.0 });
            // A channel in opposite phase would cancel the others.
            let (product, power) = (sum.iter().zip(samples.clone()))
                .fold((0.0, 0.0), |(product, power), (a, b)| (product + a * b, power + a * a + b * b));
            let sign = if 4.0 * product < -power { -1.0 } else { 1.0 };
            sum.iter_mut().zip(samples).for_each(|(sum, sample)| *sum += sign * sample);
        }
        while self.next_start() + self.window.len() <= self.waiting.len() {
            ticks.push(self.tick());
        }
        let used = self.next_start().min(self.waiting.len());
        self.waiting.drain(..used);
        self.dropped += used as u64;
    }

    /// Adds the ticks whose windows reach past the end.
    pub fn finish(&mut self, ticks: &mut Vec<Registers>) {
        self.push(&[&vec![0.0; self.window.len() / 2]], ticks);
    }

    fn next_start(&self) -> usize {
        ((self.ticks as f64 * self.sample_rate_hz / TICKS_A_SECOND) as u64 - self.dropped) as usize
    }

    fn tick(&mut self) -> Registers {
        let samples = &self.waiting[self.next_start()..];
        for ((windowed, sample), weight) in self.windowed.iter_mut().zip(samples).zip(&self.window) {
            *windowed = sample * weight;
        }
        self.ticks += 1;
        // This fails only on buffers of the wrong length, and the plan made these.
        let _ = self.fft.process_with_scratch(&mut self.windowed, &mut self.bins, &mut self.scratch);
        let bands: [f32; BANDS] = std::array::from_fn(|band| {
            self.bins[self.edges[band]..self.edges[band + 1]]
                .iter()
                .map(Complex::norm_sqr)
                .sum::<f32>()
                .sqrt()
        });
        self.peak = (self.peak * PEAK_FADE).max(bands.iter().sum::<f32>() / BANDS as f32).max(FAINTEST);
        let gain = 1.0 / (KNEE * self.peak);
        let mut registers = [0.0; 2 * REGISTERS];
        for (band, (now, last)) in bands.iter().zip(std::mem::replace(&mut self.last, bands)).enumerate() {
            let [now, last] = [*now, last].map(|amplitude| (1.0 + gain * amplitude).ln());
            registers[band / BANDS_A_REGISTER] += (now - last).max(0.0) / 2.0;
            registers[REGISTERS + band / BANDS_A_REGISTER] += now / 12.0;
        }
        registers
    }
}
