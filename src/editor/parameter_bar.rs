//! The bar of the commonest parameters.

use egui::{Align2, Rect, vec2};

use super::frame::Frame;
use super::kit::{Canvas, Cut, Text};
use crate::parameters::Place;

/// As many parameters as fit along the foot of the window. The settings sheet has them all.
pub(super) fn show(canvas: &Canvas, rect: Rect, frame: &mut Frame) {
    let mut row = rect.shrink2(vec2(8.0, 0.0)).band(24.0);
    let mut shown = Vec::new();
    let mut spare = row.width();
    for parameter in frame.parameters() {
        let (Place::Bar(width) | Place::PluginBar(width)) = parameter.place else { continue };
        let label = Text::new(parameter.name, 11.0).color(canvas.theme.faint);
        let whole = canvas.measure(&label).x + 4.0 + width;
        if whole + 6.0 <= spare {
            spare -= whole + 6.0;
            shown.push((parameter, label, whole, width));
        }
    }
    let gap = (6.0 + spare / shown.len().saturating_sub(1).max(1) as f32).min(44.0);
    row.cut_left((spare - (gap - 6.0) * shown.len().saturating_sub(1) as f32) / 2.0);
    for (parameter, label, whole, width) in shown {
        let mut slot = row.cut_left(whole);
        canvas.write(slot.left_center(), Align2::LEFT_CENTER, label);
        frame.controls.show(canvas, slot.cut_right(width), parameter, frame.view.notation, false);
        row.cut_left(gap);
    }
}
