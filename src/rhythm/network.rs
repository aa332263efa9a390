//! The beat network, as `training/harmoscope_training/beat_network.py` defines it.

use std::sync::LazyLock;

use pulp::{Arch, Simd, WithSimd};

use super::evidence::BeatFeatures;
use super::flux::REGISTERS;
use crate::engine::network::layer::{LINEAR, Layer, RECTIFIED, Rows};
use crate::engine::network::weights;

/// How far apart the five ticks are that each block reads.
const DILATIONS: [usize; 9] = [1, 2, 4, 8, 16, 32, 64, 128, 6];
/// Rows of zeros before and after the ticks, for the farthest tap and the last group of twelve.
const MARGIN: usize = 2 * 128 + 12;

/// Two layers that read the features, two for each block, and the one that answers.
static LAYERS: LazyLock<Vec<Layer>> = LazyLock::new(|| {
    let mut bytes = &include_bytes!("../../assets/beats.weights")[..];
    std::iter::from_fn(|| weights::layer(&mut bytes)).collect()
});

/// What is believed of one tick. The first three are log-odds.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Odds {
    pub beat: f32,
    /// That a beat here starts a bar.
    pub bar_start: f32,
    /// That a beat here is played as three equal parts.
    pub thirds: f32,
    /// The mean level of the registers, from 0 for silence to about 1.
    pub fullness: f32,
}

pub(super) fn odds(features: &[BeatFeatures]) -> Vec<Odds> {
    let answers = Arch::new().dispatch(Kernel(features));
    let odds = |(answer, features): (&[f32], &BeatFeatures)| Odds {
        beat: answer[0],
        bar_start: answer[1],
        thirds: answer[2],
        fullness: features[REGISTERS..2 * REGISTERS].iter().sum::<f32>() / REGISTERS as f32,
    };
    answers.ticks().chunks(answers.width).zip(features).map(odds).collect()
}

/// A row of values for each tick, between margins.
struct Table {
    values: Vec<f32>,
    width: usize,
}

impl Table {
    fn new(ticks: usize, width: usize) -> Self {
        Self { values: vec![0.0; (ticks + 2 * MARGIN) * width], width }
    }

    fn ticks(&self) -> &[f32] {
        &self.values[MARGIN * self.width..self.values.len() - MARGIN * self.width]
    }

    fn ticks_mut(&mut self) -> &mut [f32] {
        let end = self.values.len() - MARGIN * self.width;
        &mut self.values[MARGIN * self.width..end]
    }

    /// What `layer` makes of each tick and its neighbours, `TAPS` in all and `dilation` apart.
    #[inline(always)]
    fn through<const TAPS: usize>(
        &self,
        simd: impl Simd,
        layer: &Layer,
        dilation: usize,
        floor: f32,
    ) -> Self {
        let ticks = self.ticks().len() / self.width;
        let mut next = Self::new(ticks, layer.outputs);
        for first in (MARGIN..MARGIN + ticks).step_by(12) {
            let taps: [Rows; TAPS] = std::array::from_fn(|tap| {
                Rows::packed(
                    &self.values[(first + tap * dilation - TAPS / 2 * dilation) * self.width..],
                    self.width,
                )
            });
            layer.apply(simd, &taps, floor, &mut next.values[first * layer.outputs..], layer.outputs);
        }
        next
    }
}

struct Kernel<'a>(&'a [BeatFeatures]);

impl WithSimd for Kernel<'_> {
    type Output = Table;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Table {
        let mut input = Table::new(self.0.len(), size_of::<BeatFeatures>() / size_of::<f32>());
        input.ticks_mut().copy_from_slice(self.0.as_flattened());
        let (front, rest) = LAYERS.split_at(2);
        let (blocks, answer) = rest.as_chunks::<2>();
        let read = input.through::<3>(simd, &front[0], 1, RECTIFIED).through::<1>(simd, &front[1], 1, LINEAR);
        // Rows past the end have been written to, and must be zeros again.
        let mut ticks = Table::new(self.0.len(), read.width);
        ticks.ticks_mut().copy_from_slice(read.ticks());
        for ([look, mix], dilation) in blocks.iter().zip(DILATIONS) {
            let added =
                ticks.through::<5>(simd, look, dilation, RECTIFIED).through::<1>(simd, mix, 1, LINEAR);
            ticks.ticks_mut().iter_mut().zip(added.ticks()).for_each(|(sum, value)| *sum += value);
        }
        ticks.through::<1>(simd, &answer[0], 1, LINEAR)
    }
}
