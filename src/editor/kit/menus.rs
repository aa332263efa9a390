//! Drop-downs, and the lists and grids that open under them.

use egui::{
    Align2, Id, Popup, PopupCloseBehavior, Pos2, Rect, Response, Role, Sense, Vec2, WidgetInfo, vec2,
};

use super::controls::{LABEL_SIZE, RADIUS};
use super::{Canvas, Cut, Icon, Text};

const MENU_ROW: f32 = 24.0;

/// Equal cells, numbered along the rows.
pub(crate) struct Grid {
    pub rect: Rect,
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    pub fn cell(&self, index: usize) -> Rect {
        let size = self.rect.size() / vec2(self.columns as f32, self.rows as f32);
        let place = vec2((index % self.columns) as f32, (index / self.columns) as f32);
        Rect::from_min_size(self.rect.min + place * size, size).shrink(1.0)
    }
}

impl Canvas<'_> {
    /// The width at which a drop-down shows all of `value`.
    pub fn dropdown_width(&self, value: &str) -> f32 {
        self.measure(&Text::new(value, LABEL_SIZE)).x.ceil() + 30.0
    }

    /// The closed face of a drop-down.
    pub fn dropdown(&self, rect: Rect, name: &str, value: &str, filled: bool) -> Response {
        let response = self.sense(rect, Sense::click(), Role::ComboBox, name);
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(value.to_owned()),
            ..WidgetInfo::labeled(Role::ComboBox, true, name)
        });
        let open = Popup::is_id_open(self.ctx(), Popup::default_response_id(&response));
        self.rect_filled(rect, RADIUS, self.face(filled, open || response.hovered() || response.has_focus()));
        let mut label = rect;
        // Without a face, only nearness says which value the chevron belongs to.
        if !filled {
            label = rect.with_max_x(rect.right().min(rect.left() + self.dropdown_width(value)));
        }
        self.icon(label.cut_right(21.0).center() - vec2(1.0, 0.0), Icon::Chevron, self.theme.faint);
        label.cut_left(8.0);
        self.elide(label, Align2::LEFT_CENTER, Text::new(value, LABEL_SIZE));
        response
    }

    /// A panel that a click on `opener` opens and a click elsewhere closes. Its contents may call `ui.close()`.
    pub fn popup<R>(
        &self,
        opener: &Response,
        size: Vec2,
        contents: impl FnOnce(&Canvas, Rect) -> R,
    ) -> Option<R> {
        let popup = Popup::menu(opener).close_behavior(PopupCloseBehavior::CloseOnClickOutside).gap(4.0);
        let shown = popup.style(egui::style::StyleModifier::default()).show(|ui| {
            let (_, rect) = ui.allocate_space(size);
            contents(&Canvas::new(ui, self.theme), rect)
        });
        shown.map(|shown| shown.inner)
    }

    /// A panel at a point, for as long as this is called. `None` once a click elsewhere or Escape has closed it.
    pub fn popup_at<R>(&self, at: Pos2, size: Vec2, contents: impl FnOnce(&Canvas, Rect) -> R) -> Option<R> {
        let mut is_open = true;
        let popup = Popup::new(Id::unique("panel"), self.ctx().clone(), at, self.ui.layer_id())
            .open_bool(&mut is_open);
        let shown = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).gap(4.0).show(|ui| {
            let (_, rect) = ui.allocate_space(size);
            contents(&Canvas::new(ui, self.theme), rect)
        });
        shown.map(|shown| shown.inner).filter(|_| is_open)
    }

    /// A list under `opener`, in more columns if the window is low. Returns the choice that was clicked.
    pub fn menu<T: Clone + PartialEq>(
        &self,
        opener: &Response,
        current: Option<&T>,
        choices: &[(T, impl AsRef<str>)],
    ) -> Option<T> {
        self.headed_menu(opener, current, choices, Vec2::ZERO, |_, _| {})
    }

    /// The same below a heading, which `draw_head` draws in at least `head_size`.
    pub fn headed_menu<T: Clone + PartialEq>(
        &self,
        opener: &Response,
        current: Option<&T>,
        choices: &[(T, impl AsRef<str>)],
        head_size: Vec2,
        draw_head: impl FnOnce(&Canvas, Rect),
    ) -> Option<T> {
        if !opener.clicked() && !Popup::is_id_open(self.ctx(), Popup::default_response_id(opener)) {
            return None;
        }
        let room = self.ctx().content_rect().size() - Vec2::splat(20.0);
        let columns = choices.len().div_ceil((((room.y - head_size.y) / MENU_ROW) as usize).max(1)).max(1);
        let rows = choices.len().div_ceil(columns).max(1);
        let widths =
            choices.iter().map(|(_, name)| self.measure(&Text::new(name.as_ref(), LABEL_SIZE)).x + 44.0);
        let width = widths.fold(opener.rect.width() - 14.0, f32::max) * columns as f32;
        let size = vec2(width.max(head_size.x).min(room.x), head_size.y + rows as f32 * MENU_ROW);
        self.popup(opener, size, |canvas, mut rect| {
            draw_head(canvas, rect.cut_top(head_size.y));
            let grid = Grid { rect, columns, rows };
            let mut picked = None;
            for (index, (choice, name)) in choices.iter().enumerate() {
                let cell = grid.cell(index % rows * columns + index / rows);
                if canvas.scope(index).menu_item(cell, name.as_ref(), current == Some(choice)).clicked() {
                    picked = Some(choice.clone());
                    canvas.ui.close();
                }
            }
            picked
        })?
    }

    fn menu_item(&self, mut rect: Rect, name: &str, ticked: bool) -> Response {
        let response = self.sense(rect, Sense::click(), Role::MenuItem, name);
        let lit = response.hovered() || response.has_focus();
        self.rect_filled(rect, RADIUS, self.face(false, lit));
        let tick = rect.cut_right(24.0);
        if ticked {
            self.icon(tick.center(), Icon::Check, self.theme.text);
        }
        rect.cut_left(8.0);
        let color = if ticked || lit { self.theme.text } else { self.theme.dim };
        self.elide(rect, Align2::LEFT_CENTER, Text::new(name, LABEL_SIZE).color(color));
        response
    }

    /// A drop-down over named choices. Returns its face, and the choice that was clicked.
    pub fn choose<T: Clone + PartialEq>(
        &self,
        rect: Rect,
        name: &str,
        current: &T,
        choices: &[(T, impl AsRef<str>)],
        filled: bool,
    ) -> (Response, Option<T>) {
        let value =
            choices.iter().find(|(choice, _)| choice == current).map_or("", |(_, name)| name.as_ref());
        let response = self.dropdown(rect, name, value, filled);
        let picked = self.menu(&response, Some(current), choices);
        (response, picked)
    }
}
