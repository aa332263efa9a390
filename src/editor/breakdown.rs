//! What the window shows after the editor has panicked. It reads nothing of the scene, which may be the cause.

use egui::{Align2, Rect, Role, Sense, Ui, vec2};

use super::kit::{Button, Canvas, Cut, Text, Theme};
use super::{Layout, ViewState};
use crate::fault::Fault;

/// Returns whether the user wants to try again.
pub(super) fn show(ui: &Ui, fault: &Fault) -> bool {
    let canvas = Canvas::new(ui, &Theme::DARK);
    let window = ui.max_rect();
    canvas.rect_filled(window, 0.0, canvas.theme.window);
    // One row, so that it fits the strip.
    let mut row =
        Rect::from_center_size(window.center(), (window.size() - vec2(32.0, 8.0)).min(vec2(640.0, 120.0)));
    let button = row.cut_right(96.0).band(26.0);
    row.cut_right(16.0);
    let words = format!("{fault} The sound and the timeline are not affected.");
    canvas.sense(row, Sense::hover(), Role::Label, &words);
    canvas.paragraph(row, Align2::LEFT_CENTER, Text::new(canvas.drawable(&words), 13.0));
    Button::new("Try again").filled().show(&canvas, button).clicked()
}

/// Leaves the views that failed, since they are saved and would fail again. The timeline has the export.
pub(super) fn look_elsewhere(view: &mut ViewState) {
    view.layout = if view.layout == Layout::Timeline { Layout::Maps } else { Layout::Timeline };
    ViewState { maps: view.maps, curve: view.curve, .. } = ViewState::default();
}
