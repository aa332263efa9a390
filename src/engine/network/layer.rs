//! A dense layer applied to twelve rows at once, one a root, and the LSTM's gates.
//!
//! Twelve accumulators fit the vector registers of every processor: two vectors for each of six rows, or with
//! AVX-512 one for each of the twelve.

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
}

/// The weights from one input to [`WIDEST`] outputs, which fill one line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Line(pub(super) [f32; WIDEST]);

pub(crate) struct Layer {
    /// The number of outputs, padded.
    pub(crate) outputs: usize,
    /// For each [`WIDEST`] outputs, their biases and then a line for each input, in the order that they are read.
    pub(super) panels: Vec<Vec<Line>>,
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
        let (floor, lanes) = (simd.splat_f32s(floor), size_of::<S::f32s>() / size_of::<f32>());
        for (index, panel) in self.panels.iter().enumerate() {
            // Written out so that the sums stay in registers even in a build that does not unroll loops.
            macro_rules! tile {
                ($first_root:expr, $first_column:expr, $([$sum:literal $row:literal $column:literal])*) => {{
                    let vector = |line: &Line, column: usize| S::as_simd_f32s(&line.0).0[$first_column + column];
                    let (mut sums, mut lines) = ([$(vector(&panel[0], $column)),*], &panel[1..]);
                    for input in inputs {
                        let own;
                        (own, lines) = lines.split_at(input.width);
                        let rows = [$(&input.values[($first_root + $row) * input.stride..][..own.len()]),*];
                        for i in 0..own.len() {
                            $(let value = simd.splat_f32s(rows[$sum][i]);
                            sums[$sum] = simd.mul_add_e_f32s(value, vector(&own[i], $column), sums[$sum]);)*
                        }
                    }
                    $(let at = ($first_root + $row) * stride + index * WIDEST + ($first_column + $column) * lanes;
                    S::as_mut_simd_f32s(&mut outputs[at..][..lanes]).0[0] = simd.max_f32s(sums[$sum], floor);)*
                }};
            }
            if lanes == WIDEST {
                tile!(0, 0, [0 0 0] [1 1 0] [2 2 0] [3 3 0] [4 4 0] [5 5 0] [6 6 0] [7 7 0] [8 8 0] [9 9 0] [10 10 0] [11 11 0]);
                continue;
            }
            for tile in 0..WIDEST / lanes {
                let (root, column) = (tile % 2 * 6, tile / 2 * 2);
                tile!(root, column, [0 0 0] [1 0 1] [2 1 0] [3 1 1] [4 2 0] [5 2 1] [6 3 0] [7 3 1] [8 4 0] [9 4 1] [10 5 0] [11 5 1]);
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
