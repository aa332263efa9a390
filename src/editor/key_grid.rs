//! The thirty keys as buttons, in the order of their signatures.

use egui::{Rect, Vec2, vec2};

use super::kit::{Button, Canvas, Cut, Grid};
use crate::theory::{Key, Notation};

pub(super) const SIZE: Vec2 = vec2(432.0, 78.0);

/// Returns the key that was clicked. Major keys are on the left and minor keys on the right.
pub(super) fn show(canvas: &Canvas, mut rect: Rect, current: Option<Key>, notation: Notation) -> Option<Key> {
    let width = rect.width() / 2.0 - 5.0;
    let mut picked = None;
    for (keys, rect) in Key::ALL.chunks(15).zip([rect.cut_left(width), rect.cut_right(width)]) {
        let grid = Grid { rect, columns: 5, rows: 3 };
        for (index, &key) in keys.iter().enumerate() {
            let name = key.short_text(notation);
            if Button::new(&name).filled().on(current == Some(key)).show(canvas, grid.cell(index)).clicked() {
                picked = Some(key);
            }
        }
    }
    picked
}
