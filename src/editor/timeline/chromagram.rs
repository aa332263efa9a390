//! The chromagram, and the curve that is drawn over it.

use egui::{Align2, Color32, ColorImage, Pos2, Rect, Shape, TextureFilter, TextureOptions, pos2};

use super::axis::Axis;
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Motion, Picture, Text};
use crate::history::Curve;
use crate::theory::{NoteName, PitchClass};

/// The length of the history's own columns, and so of the finest texel.
const FINEST_SECONDS: f64 = 0.25;
const MOST_TEXELS: f64 = 512.0;
/// Far out, a texel is the mean of this many of its columns, evenly spread.
const SAMPLES: usize = 4;
/// The curve has at most one value in this many points.
const CURVE_STEP: f64 = 4.0;

#[derive(Default)]
pub(super) struct Chromagram {
    picture: Picture,
    /// What the picture was made from: its first texel, their number and length, the history and the theme.
    made: Option<(i64, usize, f64, u64, bool)>,
    /// The curve's value at the top of the lane, eased.
    ceiling: f32,
}

/// A power of two, so that buckets of time keep their edges as the view scrolls and zooms.
fn bucket_seconds(least_seconds: f64) -> f64 {
    least_seconds.log2().ceil().exp2()
}

impl Chromagram {
    pub fn show(&mut self, canvas: &Canvas, rect: Rect, axis: &Axis, frame: &Frame) {
        let theme = canvas.theme;
        let texel_seconds =
            bucket_seconds((axis.seconds.end - axis.seconds.start) / MOST_TEXELS).max(FINEST_SECONDS);
        let first = (axis.seconds.start / texel_seconds).floor() as i64;
        let count = ((axis.seconds.end / texel_seconds).ceil() as i64 - first).max(1) as usize;
        let time = |texel: usize| (first + texel as i64) as f64 * texel_seconds;
        let state = (first, count, texel_seconds, frame.history.changes(), theme.dark);
        if self.made.replace(state) != Some(state) {
            let ramp: [Color32; 64] =
                std::array::from_fn(|step| theme.heat((step as f32 / 63.0).powi(2) * 0.66));
            let mut image = ColorImage::filled([count, 12], ramp[0]);
            for texel in 0..count {
                // The margin keeps out the columns that only touch this texel.
                let columns = frame.history.chromagram(time(texel) + 0.01..time(texel + 1) - 0.01);
                let samples = columns.iter().step_by(columns.len().div_ceil(SAMPLES).max(1));
                let share = 1.0 / samples.len() as f32;
                let mut mean = [0.0; 12];
                for column in samples {
                    mean.iter_mut()
                        .zip(column.profile())
                        .for_each(|(mean, strength)| *mean += strength * share);
                }
                for (class, strength) in mean.into_iter().enumerate() {
                    image[(texel, 11 - class)] = ramp[((strength * 63.0) as usize).min(63)];
                }
            }
            let options = TextureOptions { magnification: TextureFilter::Nearest, ..TextureOptions::NEAREST };
            self.picture.set(canvas.ctx(), image, options);
        }
        let area = Rect::from_x_y_ranges(axis.x(time(0))..=axis.x(time(count)), rect.y_range());
        canvas.image(self.picture.id(), area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);

        let row = rect.height() / 12.0;
        for class in PitchClass::all().filter(|_| row >= 11.0) {
            let name = frame
                .shown
                .readout
                .key
                .map_or(NoteName::common(class), |key| key.spell(class))
                .text(frame.view.notation);
            let at = pos2(rect.right() - 4.0, rect.bottom() - row * (class.index() as f32 + 0.5));
            // The top two rows would meet a cadence's flag.
            if at.y > rect.top() + 22.0 || row >= 44.0 {
                canvas.write(
                    at,
                    Align2::RIGHT_CENTER,
                    Text::new(name, (row * 0.6).clamp(9.0, 12.0)).color(theme.dim),
                );
            }
        }
        if let Some(curve) =
            Curve::all().iter().find(|curve| Some(curve.name()) == frame.view.curve.as_deref())
        {
            self.curve(canvas, rect.shrink2(egui::vec2(0.0, 4.0)), axis, frame, curve);
        }
    }

    fn curve(&mut self, canvas: &Canvas, rect: Rect, axis: &Axis, frame: &Frame, curve: &Curve) {
        let bucket = bucket_seconds(CURVE_STEP * axis.seconds_a_point());
        let margin = (axis.seconds.end - axis.seconds.start) * 0.1;
        let mut last_bucket = None;
        let steps =
            frame.history.steps(axis.seconds.start - margin..axis.seconds.end + margin).filter(|step| {
                let index = (step.to.start_seconds / bucket).floor();
                last_bucket.replace(index) != Some(index)
            });
        let values: Vec<(f64, f32)> =
            steps.filter_map(|step| Some((step.to.start_seconds, curve.measure(&step)?))).collect();
        let highest = values.iter().map(|(_, value)| *value).fold(1e-3, f32::max);
        Motion::new(canvas.ctx(), 0.3).ease(&mut self.ceiling, highest);
        let height =
            |value: f32| rect.bottom() - rect.height() * (value / self.ceiling.max(1e-3)).clamp(0.0, 1.0);
        let points: Vec<Pos2> =
            values.iter().map(|&(seconds, value)| pos2(axis.x(seconds), height(value))).collect();

        let sparse = points.len() as f32 * 14.0 < rect.width();
        let (ink, pieces) = (canvas.theme.text, if sparse { 8 } else { 1 });
        let eased = points.windows(2).flat_map(|pair| {
            (0..pieces).map(|piece| {
                let share = piece as f32 / pieces as f32;
                pos2(
                    egui::lerp(pair[0].x..=pair[1].x, share),
                    egui::lerp(pair[0].y..=pair[1].y, share * share * (3.0 - 2.0 * share)),
                )
            })
        });
        let line = eased.chain(points.last().copied()).collect();
        canvas.add(Shape::line(
            line,
            (if sparse { 1.4 } else { 1.0 }, ink.gamma_multiply(if sparse { 0.8 } else { 0.55 })),
        ));
        canvas.extend(points.iter().filter(|_| sparse).map(|point| Shape::circle_filled(*point, 2.2, ink)));
    }
}
