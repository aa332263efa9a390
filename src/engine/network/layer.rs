//! A dense layer applied to twelve rows at once, one a root, and the LSTM's gates.
//!
//! Twelve accumulators fit the vector registers of every processor, and each weight is loaded once for all of them.

use pulp::Simd;

/// Outputs are padded to a multiple of the widest vector, 16 floats.
pub(super) const WIDEST: usize = 16;

/// The floors of a layer's outputs.
pub(crate) const RECTIFIED: f32 = 0.0;
pub(crate) const LINEAR: f32 = f32::NEG_INFINITY;

/// Twelve rows of `width` values, each `stride` after the one before. Rows may overlap.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(super) values: &'a [f32],
    pub(super) stride: usize,
    pub(super) width: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn packed(values: &'a [f32], width: usize) -> Self {
        Self { values, stride: width, width }
    }

    /// For each root, all twelve packed rows from its own upward. `values` holds the twelve rows twice.
    pub(super) fn around(values: &'a [f32], width: usize) -> Self {
        Self { values, stride: width, width: 12 * width }
    }
}

pub(crate) struct Layer {
    /// The number of outputs, padded.
    pub(crate) outputs: usize,
    /// A row of outputs for each input.
    pub(super) weights: Vec<f32>,
    pub(super) biases: Vec<f32>,
}

impl Layer {
    /// Reads each root's rows of `inputs` end to end, and writes its outputs, none below `floor`, `stride` apart.
    #[inline(always)]
    pub(crate) fn apply<S: Simd>(
        &self,
        simd: S,
        inputs: &[Rows],
        floor: f32,
        outputs: &mut [f32],
        stride: usize,
    ) {
        let (weights, biases) = (S::as_simd_f32s(&self.weights).0, S::as_simd_f32s(&self.biases).0);
        let (floor, lanes) = (simd.splat_f32s(floor), size_of::<S::f32s>() / size_of::<f32>());
        for (column, &bias) in biases.iter().enumerate() {
            let mut sums = [bias; 12];
            let mut at = column;
            for input in inputs {
                // Written out so that the sums stay in registers even in a build that does not unroll loops.
                macro_rules! accumulate {
                    ($($root:literal)*) => {{
                        let rows = [$(&input.values[$root * input.stride..][..input.width]),*];
                        for i in 0..input.width {
                            let weight = weights[at];
                            at += biases.len();
                            $(sums[$root] = simd.mul_add_e_f32s(simd.splat_f32s(rows[$root][i]), weight, sums[$root]);)*
                        }
                    }};
                }
                accumulate!(0 1 2 3 4 5 6 7 8 9 10 11);
            }
            for (root, sum) in sums.into_iter().enumerate() {
                let place = &mut outputs[root * stride + column * lanes..][..lanes];
                S::as_mut_simd_f32s(place).0[0] = simd.max_f32s(sum, floor);
            }
        }
    }
}

/// One step of one root's LSTM. `gates` holds the input, forget, candidate and output gates, as PyTorch orders them.
#[inline(always)]
pub(super) fn remember<S: Simd>(simd: S, gates: &[f32], cells: &mut [f32], outputs: &mut [f32]) {
    let gates = S::as_simd_f32s(gates).0;
    let (cells, outputs) = (S::as_mut_simd_f32s(cells).0, S::as_mut_simd_f32s(outputs).0);
    let count = cells.len();
    for (i, (cell, output)) in cells.iter_mut().zip(outputs).enumerate() {
        let new = simd.mul_f32s(sigmoid(simd, gates[i]), tanh(simd, gates[2 * count + i]));
        *cell = simd.mul_add_e_f32s(sigmoid(simd, gates[count + i]), *cell, new);
        *output = simd.mul_f32s(sigmoid(simd, gates[3 * count + i]), tanh(simd, *cell));
    }
}

/// Lambert's continued fraction to seven terms, within 2e-4 of tanh. It stops just short of ±1, so no gate
/// shuts or opens fully, and a cell can neither fade into denormals nor grow without bound.
#[inline(always)]
fn tanh<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let x = simd.min_f32s(simd.max_f32s(x, simd.splat_f32s(-4.9)), simd.splat_f32s(4.9));
    let square = simd.mul_f32s(x, x);
    let numerator = cubic(simd, square, [1.0, 378.0, 17_325.0, 135_135.0]);
    simd.div_f32s(simd.mul_f32s(x, numerator), cubic(simd, square, [28.0, 3_150.0, 62_370.0, 135_135.0]))
}

#[inline(always)]
fn cubic<S: Simd>(simd: S, x: S::f32s, [a, b, c, d]: [f32; 4]) -> S::f32s {
    let linear = simd.mul_add_e_f32s(simd.splat_f32s(a), x, simd.splat_f32s(b));
    simd.mul_add_e_f32s(simd.mul_add_e_f32s(linear, x, simd.splat_f32s(c)), x, simd.splat_f32s(d))
}

#[inline(always)]
fn sigmoid<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let half = simd.splat_f32s(0.5);
    simd.mul_add_e_f32s(half, tanh(simd, simd.mul_f32s(half, x)), half)
}
