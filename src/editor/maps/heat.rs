//! A smooth heat map through a few spots, which the key torus and the map of scales share.

use egui::epaint::RectShape;
use egui::{Color32, ColorImage, Pos2, Rect, TextureOptions, Vec2, vec2};

use crate::editor::kit::{Canvas, Motion, Picture};

/// The texture is this coarse, and the graphics card smooths it.
const TEXELS: [usize; 2] = [84, 56];
const ASPECT: f32 = TEXELS[0] as f32 / TEXELS[1] as f32;
/// The width of a spot's bell, as a share of the usual distance between spots.
const SPREAD: f32 = 0.56;

#[derive(Default)]
pub(super) struct HeatMap {
    /// For each texel, the share of each spot in it.
    weights: Vec<f32>,
    /// Of each spot, from 0 to 1, eased.
    levels: Vec<f32>,
    /// What the texture was last made from: whether the theme was dark.
    painted_dark: Option<bool>,
    picture: Picture,
}

impl HeatMap {
    /// A map through `spots` in the unit square. One that `wraps` joins its opposite edges.
    pub fn new(spots: &[Pos2], wraps: bool) -> Self {
        let sigma = SPREAD * (ASPECT / spots.len().max(12) as f32).sqrt();
        let mut weights = Vec::with_capacity(TEXELS[0] * TEXELS[1] * spots.len());
        for texel in 0..TEXELS[0] * TEXELS[1] {
            let at = vec2((texel % TEXELS[0]) as f32 + 0.5, (texel / TEXELS[0]) as f32 + 0.5);
            let at = at / vec2(TEXELS[0] as f32, TEXELS[1] as f32);
            let first = weights.len();
            weights.extend(spots.iter().map(|spot| {
                let offset = if wraps { shortest(spot.to_vec2() - at) } else { spot.to_vec2() - at };
                (-(offset * vec2(ASPECT, 1.0)).length_sq() / (2.0 * sigma * sigma)).exp()
            }));
            // The constant lets the heat die away where there is no spot near.
            let total = weights[first..].iter().sum::<f32>() + if wraps { 0.0 } else { 0.15 };
            weights[first..].iter_mut().for_each(|weight| *weight /= total);
        }
        Self { weights, levels: vec![0.0; spots.len()], ..Self::default() }
    }

    /// Draws the map, given each spot's correlation with the music.
    pub fn show(&mut self, canvas: &Canvas, rect: Rect, correlations: &[f32]) {
        let silent = correlations.iter().all(|value| *value == 0.0);
        let level =
            |value: &f32| if silent { 0.1 } else { ((value + 0.7) / 1.55).clamp(0.0, 1.1).powi(2) * 1.05 };
        let targets: Vec<f32> = correlations.iter().map(level).collect();
        let moved = Motion::new(canvas.ctx(), 0.15).ease_all(&mut self.levels, &targets);
        if self.painted_dark.replace(canvas.theme.dark) != Some(canvas.theme.dark) || moved {
            let ramp: [Color32; 256] = std::array::from_fn(|step| canvas.theme.heat(step as f32 / 255.0));
            let pixels =
                (0..TEXELS[0] * TEXELS[1]).map(|texel| ramp[usize::from((self.level(texel) * 255.0) as u8)]);
            self.picture.set(canvas.ctx(), ColorImage::new(TEXELS, pixels.collect()), TextureOptions::LINEAR);
        }
        let whole = Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0));
        canvas.add(RectShape::filled(rect, 5.0, Color32::WHITE).with_texture(self.picture.id(), whole));
    }

    fn level(&self, texel: usize) -> f32 {
        let weights = &self.weights[texel * self.levels.len()..];
        weights.iter().zip(&self.levels).map(|(weight, level)| weight * level).sum()
    }

    /// A colour for writing at `spot`: legible on the heat, and weaker where it is cold.
    pub fn ink(&self, canvas: &Canvas, spot: Pos2) -> Color32 {
        let [x, y] = [0, 1].map(|axis| ((spot[axis] * TEXELS[axis] as f32) as usize).min(TEXELS[axis] - 1));
        match self.level(y * TEXELS[0] + x) {
            level if level > 0.78 => canvas.theme.card,
            level => crate::editor::kit::mix(canvas.theme.faint, canvas.theme.text, level * 2.2),
        }
    }
}

/// The shortest way to go `offset` on a unit square whose opposite edges are joined.
pub(super) fn shortest(offset: Vec2) -> Vec2 {
    offset - offset.round()
}
