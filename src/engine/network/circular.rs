//! A rectified layer in which each root reads all twelve, counted from its own.
//!
//! That is a circular convolution over the roots, so on their Fourier series it takes a quarter of the multiplications.

use std::f32::consts::TAU;

use pulp::Simd;

use super::ROOT_WIDTH;
use super::layer::{Layer, Line, WIDEST};

/// The cosines that go round the roots 0 and 6 times, which have no sines, then a cosine and a sine for 1 to 5.
const WAVES: usize = 12;

/// What each input gives to [`WIDEST`] outputs in each of a pair of waves.
type Panel = [[Line; 2]; ROOT_WIDTH];

pub(super) struct Circular {
    pub(super) outputs: usize,
    /// Each wave's height at each root.
    waves: [[f32; 12]; WAVES],
    /// For each [`WIDEST`] outputs, their biases and a panel for each pair.
    panels: Vec<(Line, [Panel; WAVES / 2])>,
}

impl Circular {
    /// `layer` reads twelve rows end to end, from the root's own upward.
    pub(super) fn new(layer: &Layer) -> Self {
        let waves: [[f32; 12]; WAVES] = std::array::from_fn(|wave| {
            let (turns, is_sine) = if wave < 2 { (6 * wave, false) } else { (wave / 2, wave % 2 == 1) };
            let angles = std::array::from_fn(|root| TAU * (turns * root % 12) as f32 / 12.0);
            angles.map(if is_sine { f32::sin } else { f32::cos })
        });
        let transformed = |lines: &[Line], wave: usize, input: usize| {
            let share = if wave < 2 { 1.0 / 12.0 } else { 2.0 / 12.0 };
            let term =
                |root: usize, output: usize| waves[wave][root] * lines[root * ROOT_WIDTH + input].0[output];
            Line(std::array::from_fn(|output| share * (0..12).map(|root| term(root, output)).sum::<f32>()))
        };
        let panels = layer.panels.iter().map(|lines| {
            let panel = |pair: usize| {
                std::array::from_fn(|input| {
                    [0, 1].map(|part| transformed(&lines[1..], 2 * pair + part, input))
                })
            };
            (lines[0], std::array::from_fn(panel))
        });
        Self { outputs: layer.outputs, panels: panels.collect(), waves }
    }

    /// Writes each root's outputs, `stride` apart.
    #[inline(always)]
    pub(super) fn apply<S: Simd>(
        &self,
        simd: S,
        roots: &[f32; 12 * ROOT_WIDTH],
        outputs: &mut [f32],
        stride: usize,
    ) {
        let (zero, lanes) = (simd.splat_f32s(0.0), size_of::<S::f32s>() / size_of::<f32>());
        let mut series = [[0.0; ROOT_WIDTH]; WAVES];
        for (terms, wave) in series.iter_mut().zip(&self.waves) {
            for (column, term) in S::as_mut_simd_f32s(terms).0.iter_mut().enumerate() {
                let mut sum = zero;
                for (row, &height) in roots.as_chunks::<ROOT_WIDTH>().0.iter().zip(wave) {
                    sum = simd.mul_add_e_f32s(simd.splat_f32s(height), S::as_simd_f32s(row).0[column], sum);
                }
                *term = sum;
            }
        }
        for (index, (biases, panels)) in self.panels.iter().enumerate() {
            let mut products = [[Line::default(); 2]; WAVES / 2];
            for (pair, [first, second]) in products.iter_mut().enumerate() {
                let places =
                    S::as_mut_simd_f32s(&mut first.0).0.iter_mut().zip(S::as_mut_simd_f32s(&mut second.0).0);
                for (column, (first, second)) in places.enumerate() {
                    let [a, b, c, d] = sums(simd, &panels[pair], column, &series.as_chunks().0[pair]);
                    // A cosine and its sine multiply as one complex number.
                    (*first, *second) =
                        if pair == 0 { (a, b) } else { (simd.add_f32s(a, b), simd.sub_f32s(c, d)) };
                }
            }
            for (column, &bias) in S::as_simd_f32s(&biases.0).0.iter().enumerate() {
                for root in 0..12 {
                    let mut sum = bias;
                    for (terms, wave) in products.as_flattened().iter().zip(&self.waves) {
                        let term = S::as_simd_f32s(&terms.0).0[column];
                        sum = simd.mul_add_e_f32s(simd.splat_f32s(wave[root]), term, sum);
                    }
                    let place = &mut outputs[root * stride + index * WIDEST + column * lanes..][..lanes];
                    S::as_mut_simd_f32s(place).0[0] = simd.max_f32s(sum, zero);
                }
            }
        }
    }
}

/// For one vector of outputs, each wave's weights times its own terms, and then times the other's.
#[inline(always)]
fn sums<S: Simd>(simd: S, panel: &Panel, column: usize, series: &[[f32; ROOT_WIDTH]; 2]) -> [S::f32s; 4] {
    // Two inputs at a time, written out, keep eight sums under way in registers.
    let mut sums = [simd.splat_f32s(0.0); 8];
    for first in 0..ROOT_WIDTH / 2 {
        macro_rules! add {
            ($([$sum:literal $input:literal $weight:literal $term:literal])*) => {$(
                let weights = S::as_simd_f32s(&panel[2 * first + $input][$weight].0).0[column];
                let term = simd.splat_f32s(series[$term][2 * first + $input]);
                sums[$sum] = simd.mul_add_e_f32s(term, weights, sums[$sum]);
            )*};
        }
        add!([0 0 0 0] [1 1 0 0] [2 0 1 1] [3 1 1 1] [4 0 0 1] [5 1 0 1] [6 0 1 0] [7 1 1 0]);
    }
    let [a, b, c, d, e, f, g, h] = sums;
    [simd.add_f32s(a, b), simd.add_f32s(c, d), simd.add_f32s(e, f), simd.add_f32s(g, h)]
}
