//! A piano keyboard.

use std::ops::RangeInclusive;

use egui::{Color32, CornerRadius, Rect, vec2};

use crate::editor::kit::{Canvas, mix};

/// The middle of each key of an octave, in white keys from its left edge.
const CENTRES: [f32; 12] = [0.5, 0.92, 1.5, 2.08, 2.5, 3.5, 3.88, 4.5, 5.0, 5.5, 6.12, 6.5];

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

/// The rectangle of each MIDI key in a range that starts and ends on white ones. The black keys come last.
pub(super) fn keys(rect: Rect, range: RangeInclusive<u8>) -> impl Iterator<Item = (u8, Rect)> {
    let centre = |key: u8| f32::from(key / 12) * 7.0 + CENTRES[usize::from(key % 12)];
    let left = centre(*range.start()) - 0.5;
    let white = rect.width() / (centre(*range.end()) + 0.5 - left);
    let in_order = range.clone().filter(|key| !is_black(*key)).chain(range.filter(|key| is_black(*key)));
    in_order.map(move |key| {
        let size = if is_black(key) {
            vec2(white * 0.62, rect.height() * 0.6)
        } else {
            vec2(white - 1.0, rect.height())
        };
        (key, Rect::from_min_size(rect.min + vec2((centre(key) - left) * white - size.x / 2.0, 0.0), size))
    })
}

/// Paints one key, and returns its colour.
pub(super) fn paint(canvas: &Canvas, key: u8, rect: Rect, lit: Option<Color32>) -> Color32 {
    let theme = canvas.theme;
    let (white, black) = if theme.dark {
        (mix(theme.line, theme.faint, 0.35), theme.window)
    } else {
        (theme.window, theme.dim)
    };
    let fill = lit.unwrap_or(if is_black(key) { black } else { white });
    let outline = (f32::from(is_black(key)), theme.card);
    canvas.rect(
        rect,
        CornerRadius { sw: 2, se: 2, ..CornerRadius::ZERO },
        fill,
        outline,
        egui::StrokeKind::Outside,
    );
    fill
}
