//! A small causal network that treats the twelve roots alike, as `training/harmoscope_training/network.py` defines it.
//!
//! It gives two answers a step: one about the present, and a review of an earlier step in the light of what followed.

mod circular;
pub(crate) mod layer;
#[cfg(test)]
mod tests;
pub(crate) mod weights;

use crate::audio::SEMITONES;
use crate::audio::features::FEATURES_PER_SEMITONE;
use circular::Circular;
use layer::{LINEAR, Layer, RECTIFIED, Rows, WIDEST};
use pulp::{Arch, Simd, WithSimd};
use weights::{Front, Weights};

/// The semitones that a pitch is read with: its neighbours, its harmonics, and those it could be a harmonic of.
const HARMONIC_TAPS: [isize; 13] = [-28, -24, -19, -12, -2, -1, 0, 1, 2, 12, 19, 24, 28];
const TAP_REACH: usize = 28;
const OCTAVES: usize = 6;
/// How many features a semitone has after the first layer, and a root between the later ones.
const SEMITONE_WIDTH: usize = 8;
const ROOT_WIDTH: usize = 32;
/// How many steps are kept for reviews, and how many of them one review can read.
const KEPT_STEPS: usize = 32;
const MOST_TAPS: usize = 8;
/// The most that a root has of an LSTM's gates, and of any other layer's outputs.
const MOST_GATES: usize = 256;
const MOST_OUTPUTS: usize = 96;

/// Each root's outputs. A network that has fewer leaves the rest zero.
pub(super) type Answer = [[f32; 32]; 12];
/// Each root's features.
type Roots = [f32; 12 * ROOT_WIDTH];

pub(super) struct Network {
    weights: &'static Weights,
    arch: Arch,
    steps: usize,
    /// The LSTM's cells and outputs, a row for each root.
    cells: Vec<f32>,
    remembered: Vec<f32>,
    /// The last [`KEPT_STEPS`] steps' summaries and times, each at its step's number modulo that.
    summaries: Vec<Roots>,
    step_seconds: [f64; KEPT_STEPS],
    live: Box<Answer>,
}

impl Network {
    pub(super) fn new(weights: &'static Weights) -> Self {
        let memory = vec![0.0; 12 * weights.memory.outputs / 4];
        Self {
            weights,
            arch: Arch::new(),
            steps: 0,
            cells: memory.clone(),
            remembered: memory,
            summaries: vec![[0.0; 12 * ROOT_WIDTH]; KEPT_STEPS],
            step_seconds: [0.0; KEPT_STEPS],
            live: Box::default(),
        }
    }

    pub(super) fn reset(&mut self) {
        if std::mem::take(&mut self.steps) > 0 {
            self.cells.fill(0.0);
            self.remembered.fill(0.0);
            self.summaries.as_flattened_mut().fill(0.0);
        }
    }

    /// Takes a step that began at `seconds`. `input` has a row for each semitone or each root, as the weights expect.
    pub(super) fn step(&mut self, input: &[f32], seconds: f64) {
        self.step_seconds[self.steps % KEPT_STEPS] = seconds;
        self.arch.dispatch(Stepping { network: self, input });
        self.steps += 1;
    }

    /// The answer about the last step.
    pub(super) fn live(&self) -> &Answer {
        &self.live
    }

    /// The time of an earlier step and the answer about it, once enough steps have followed one.
    pub(super) fn review(&self) -> Option<(f64, Answer)> {
        let step = self.steps.checked_sub(1 + self.lookahead())?;
        Some((self.step_seconds[step % KEPT_STEPS], self.arch.dispatch(Reviewing { network: self, step })))
    }

    /// How many steps a review waits for.
    pub(super) fn lookahead(&self) -> usize {
        self.weights.review_taps.last().map_or(0, |tap| tap.unsigned_abs().into())
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, input: &[f32]) {
        let (weights, mut roots) = (self.weights, [0.0; _]);
        // What is needed only until the next layer is on the stack, which stays in the cache between instances.
        let (gathered, gates) = (&mut [0.0; 12 * MOST_OUTPUTS], &mut [0.0; 12 * MOST_GATES]);
        self.read(simd, input, gathered, &mut roots);

        let (width, memory) = (weights.gather.outputs, weights.memory.outputs / 4);
        weights.gather.apply(simd, &roots, gathered, width);
        let gathered = Rows::packed(gathered, width);
        weights.memory.apply(
            simd,
            &[gathered, Rows::packed(&self.remembered, memory)],
            LINEAR,
            gates,
            4 * memory,
        );
        let states = self.cells.chunks_exact_mut(memory).zip(self.remembered.chunks_exact_mut(memory));
        for (gates, (cells, outputs)) in gates.chunks_exact(4 * memory).zip(states) {
            layer::remember(simd, gates, cells, outputs);
        }
        let inputs = [gathered, Rows::packed(&self.remembered, memory)];
        weights.summary.apply(simd, &inputs, RECTIFIED, &mut roots, ROOT_WIDTH);
        self.summaries[self.steps % KEPT_STEPS] = roots;
        answer(simd, &roots, &weights.compare, &weights.live, &mut self.live);
    }

    #[inline(always)]
    fn look_back<S: Simd>(&self, simd: S, step: usize) -> Answer {
        let (weights, mut roots, mut review) = (self.weights, [0.0; _], Answer::default());
        let mut taps = [Rows::packed(&[], 0); MOST_TAPS];
        for (rows, &tap) in taps.iter_mut().zip(&weights.review_taps) {
            let step = (step + KEPT_STEPS).wrapping_add_signed(tap.into());
            *rows = Rows::packed(&self.summaries[step % KEPT_STEPS], ROOT_WIDTH);
        }
        weights.review_read.apply(simd, &taps, RECTIFIED, &mut roots, ROOT_WIDTH);
        answer(simd, &roots, &weights.review_compare, &weights.review, &mut review);
        review
    }

    /// Turns the input into each root's features.
    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, input: &[f32], pitches: &mut [f32], roots: &mut Roots) {
        match &self.weights.front {
            Front::Roots(layer) => {
                layer.apply(simd, &[Rows::packed(input, input.len() / 12)], RECTIFIED, roots, ROOT_WIDTH);
            }
            Front::Pitches { semitone, harmonics, octaves } => {
                // With silent rows below and above, for the taps that reach past the ends.
                let mut semitones = [0.0; (SEMITONES + 2 * TAP_REACH) * WIDEST];
                let outputs = semitones[TAP_REACH * WIDEST..].chunks_exact_mut(12 * WIDEST);
                for (input, output) in input.chunks_exact(12 * FEATURES_PER_SEMITONE).zip(outputs) {
                    semitone.apply(
                        simd,
                        &[Rows::packed(input, FEATURES_PER_SEMITONE)],
                        RECTIFIED,
                        output,
                        WIDEST,
                    );
                }
                let width = OCTAVES * harmonics.outputs;
                for octave in 0..OCTAVES {
                    let taps = HARMONIC_TAPS.map(|tap| {
                        let first = (TAP_REACH + 12 * octave).wrapping_add_signed(tap);
                        Rows { values: &semitones[first * WIDEST..], stride: WIDEST, width: SEMITONE_WIDTH }
                    });
                    harmonics.apply(
                        simd,
                        &taps,
                        RECTIFIED,
                        &mut pitches[octave * harmonics.outputs..],
                        width,
                    );
                }
                octaves.apply(simd, &[Rows::packed(pitches, width)], RECTIFIED, roots, ROOT_WIDTH);
            }
        }
    }
}

/// Compares each root with the others, and answers from both.
#[inline(always)]
fn answer<S: Simd>(simd: S, roots: &Roots, compare: &Circular, output: &Layer, answer: &mut Answer) {
    let scratch = &mut [0.0; 12 * ROOT_WIDTH];
    compare.apply(simd, roots, scratch, ROOT_WIDTH);
    let (inputs, stride) =
        ([Rows::packed(roots, ROOT_WIDTH), Rows::packed(scratch, ROOT_WIDTH)], answer[0].len());
    output.apply(simd, &inputs, LINEAR, answer.as_flattened_mut(), stride);
}

/// One step, compiled for each instruction set and run with the best that the processor has.
struct Stepping<'a> {
    network: &'a mut Network,
    input: &'a [f32],
}

impl WithSimd for Stepping<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.network.run(simd, self.input);
    }
}

struct Reviewing<'a> {
    network: &'a Network,
    step: usize,
}

impl WithSimd for Reviewing<'_> {
    type Output = Answer;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Answer {
        self.network.look_back(simd, self.step)
    }
}
