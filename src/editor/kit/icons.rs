//! Line icons, drawn and not set from a font so that they are sharp at any scale.

use egui::{Color32, Pos2, Shape, Stroke, vec2};

use super::Canvas;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Icon {
    Chevron,
    Check,
    Close,
    Plus,
    Minus,
    Sliders,
    Undo,
    Pencil,
    Export,
    Lock,
    Folder,
    Redo,
    Bin,
    Follow,
    Eye,
    EyeShut,
    Expand,
    Play,
    Pause,
}

/// Polylines in a box from -6 to 6 points.
type Strokes = &'static [&'static [(f32, f32)]];

impl Icon {
    #[rustfmt::skip]
    fn strokes(self) -> Strokes {
        match self {
            Self::Chevron => &[&[(-3.2, -1.4), (0.0, 1.8), (3.2, -1.4)]],
            Self::Check => &[&[(-4.0, 0.2), (-1.2, 3.0), (4.0, -3.0)]],
            Self::Close => &[&[(-3.8, -3.8), (3.8, 3.8)], &[(-3.8, 3.8), (3.8, -3.8)]],
            Self::Plus => &[&[(-4.5, 0.0), (4.5, 0.0)], &[(0.0, -4.5), (0.0, 4.5)]],
            Self::Minus => &[&[(-4.5, 0.0), (4.5, 0.0)]],
            Self::Sliders => &[
                &[(-6.0, -3.0), (6.0, -3.0)], &[(-2.5, -5.5), (-2.5, -0.5)],
                &[(-6.0, 3.0), (6.0, 3.0)], &[(2.5, 0.5), (2.5, 5.5)],
            ],
            Self::Undo | Self::Redo => &[
                &[(-2.0, -5.2), (-5.0, -2.2), (-2.0, 0.8)],
                &[(-5.0, -2.2), (1.5, -2.2), (3.9, -1.2), (4.9, 1.2), (3.9, 3.6), (1.5, 4.6), (-1.5, 4.6)],
            ],
            Self::Pencil => &[&[(-1.0, -1.8), (2.6, -5.2), (5.2, -2.6), (-2.0, 4.4), (-5.0, 5.0), (-4.4, 1.8), (-1.0, -1.8)]],
            Self::Export => &[
                &[(0.0, 2.0), (0.0, -5.0)], &[(-3.0, -2.2), (0.0, -5.2), (3.0, -2.2)],
                &[(-5.0, 1.0), (-5.0, 5.0), (5.0, 5.0), (5.0, 1.0)],
            ],
            Self::Lock => &[
                &[(0.0, -1.0), (4.0, -1.0), (4.0, 5.0), (-4.0, 5.0), (-4.0, -1.0), (0.0, -1.0)],
                &[(-2.4, -1.0), (-2.4, -3.4), (-1.2, -5.0), (1.2, -5.0), (2.4, -3.4), (2.4, -1.0)],
            ],
            Self::Folder => &[&[
                (0.0, 4.5), (-6.0, 4.5), (-6.0, -4.5), (-2.0, -4.5), (-0.5, -2.5), (6.0, -2.5), (6.0, 4.5), (0.0, 4.5),
            ]],
            Self::Expand => &[&[(0.5, -5.0), (5.0, -5.0), (5.0, -0.5)], &[(-5.0, 0.5), (-5.0, 5.0), (-0.5, 5.0)]],
            Self::Eye => &[
                &[(0.0, -3.8), (3.4, -2.8), (6.2, 0.0), (3.4, 2.8), (0.0, 3.8), (-3.4, 2.8), (-6.2, 0.0), (-3.4, -2.8), (0.0, -3.8)],
                &[(0.0, -1.2), (0.0, 1.2)],
            ],
            Self::EyeShut => &[&[(6.2, -1.0), (3.4, 1.8), (0.0, 2.8), (-3.4, 1.8), (-6.2, -1.0)]],
            Self::Bin => &[
                &[(-5.0, -3.2), (5.0, -3.2)], &[(-1.8, -5.4), (1.8, -5.4)],
                &[(-3.8, -3.2), (-3.2, 5.2), (3.2, 5.2), (3.8, -3.2)],
            ],
            Self::Follow => &[&[(-5.5, 0.0), (2.0, 0.0)], &[(-1.0, -3.2), (2.2, 0.0), (-1.0, 3.2)], &[(5.0, -5.0), (5.0, 5.0)]],
            Self::Play => &[&[(-3.5, -5.0), (5.0, 0.0), (-3.5, 5.0)]],
            Self::Pause => &[&[(-2.5, -4.5), (-2.5, 4.5)], &[(2.5, -4.5), (2.5, 4.5)]],
        }
    }
}

impl Canvas<'_> {
    pub fn icon(&self, center: Pos2, icon: Icon, color: Color32) {
        for stroke in icon.strokes() {
            let points = stroke
                .iter()
                .map(|&(x, y)| center + vec2(if icon == Icon::Redo { -x } else { x }, y))
                .collect();
            self.add(match icon {
                Icon::Play => Shape::convex_polygon(points, color, Stroke::NONE),
                Icon::Pause => Shape::line(points, Stroke::new(2.6, color)),
                _ => Shape::line(points, Stroke::new(1.4, color)),
            });
        }
    }
}
