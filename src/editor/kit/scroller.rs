//! Scrolling a card's contents up and down.

use egui::{Rangef, Rect, Role, Sense, pos2};

use super::{Canvas, Motion};

#[derive(Default)]
pub(crate) struct Scroller {
    /// In hundreds of points, the unit that [`Motion`] eases.
    offset: f32,
    target: f32,
}

impl Scroller {
    /// Obeys the wheel and the bar along the right of `view`, and returns how far up the contents lie.
    pub fn offset(&mut self, canvas: &Canvas, view: Rect, height: f32, name: &str) -> f32 {
        let mut pushed = 0.0;
        if canvas.ui.rect_contains_pointer(view) {
            pushed -= canvas.ctx().input(|input| input.smooth_scroll_delta().y);
        }
        if height > view.height() {
            let response =
                canvas.sense(view.with_min_x(view.right() - 10.0), Sense::DRAG, Role::ScrollBar, name);
            pushed += response.drag_delta().y * height / view.height();
            let y = |points: f32| view.top() + view.height() * points / height;
            let (top, x) = (100.0 * self.offset, view.right() - 4.0);
            let color =
                if response.hovered() || response.dragged() { canvas.theme.dim } else { canvas.theme.line };
            canvas.rect_filled(
                Rect::from_min_max(pos2(x - 2.0, y(top)), pos2(x + 2.0, y(top + view.height()))),
                2.0,
                color,
            );
        }
        let most = (height - view.height()).max(0.0) / 100.0;
        self.target = (self.target + pushed / 100.0).clamp(0.0, most);
        self.offset = (self.offset + pushed / 100.0).clamp(0.0, most);
        Motion::new(canvas.ctx(), 0.12).ease(&mut self.offset, self.target);
        (100.0 * self.offset).round()
    }

    /// Brings a stretch of the contents to the upper part of a view of that height, unless it is all in sight.
    pub fn reveal(&mut self, stretch: Rangef, height: f32) {
        let top = 100.0 * self.target;
        if stretch.min < top || stretch.max > top + height {
            self.target = (stretch.min - ((height - stretch.span()) * 0.25).max(0.0)) / 100.0;
        }
    }
}
