//! The surface that views draw on, and the cutting of rectangles that lays them out.

use std::ops::Deref;

use egui::{
    AsIdSalt, Color32, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2,
};

use super::Theme;
use crate::theory::Function;

/// A painter that also knows the theme and can sense the pointer.
#[derive(Clone)]
pub(crate) struct Canvas<'a> {
    pub ui: &'a Ui,
    pub theme: &'static Theme,
    painter: Painter,
    id: egui::Id,
}

impl Deref for Canvas<'_> {
    type Target = Painter;

    fn deref(&self) -> &Painter {
        &self.painter
    }
}

impl<'a> Canvas<'a> {
    pub fn new(ui: &'a Ui, theme: &'static Theme) -> Self {
        Self { ui, theme, painter: ui.painter().clone(), id: ui.scope_id() }
    }

    /// A canvas whose controls may have the same names as this one's.
    pub fn scope(&self, salt: impl AsIdSalt) -> Self {
        Self { id: self.id.with(salt), ..self.clone() }
    }

    pub fn clipped(&self, rect: Rect) -> Self {
        Self { painter: self.painter.with_clip_rect(rect), ..self.clone() }
    }

    pub fn faded(&self, opacity: f32) -> Self {
        let mut faded = self.clone();
        faded.painter.multiply_opacity(opacity);
        faded
    }

    /// Makes `rect` answer the pointer, and gives it the name by which screen readers and tests find it.
    pub fn sense(&self, rect: Rect, sense: Sense, role: Role, name: &str) -> Response {
        let response = self.ui.interact(rect, self.id.with(name), sense);
        response.widget_info(|| WidgetInfo::labeled(role, true, name));
        response
    }

    /// Explains `rect` in a tooltip.
    pub fn explain(&self, rect: Rect, name: &str, sentence: &str) {
        self.sense(rect, Sense::hover(), Role::Label, name).on_hover_text(sentence);
    }

    pub fn card(&self, rect: Rect) {
        self.rect_filled(rect, 8.0, self.theme.card);
    }

    /// A thin bar, filled to `share`.
    pub fn gauge(&self, rect: Rect, share: f32, color: Color32) {
        let radius = rect.height() / 2.0;
        self.rect_filled(rect, radius, self.theme.line);
        if share > 0.0 {
            let width = (rect.width() * share.min(1.0)).max(rect.height());
            self.rect_filled(rect.with_max_x(rect.left() + width), radius, color);
        }
    }

    /// A function's shape, which says what its colour does: a circle for the tonic, a square for the
    /// subdominant and a triangle for the dominant.
    pub fn function_mark(&self, center: Pos2, radius: f32, function: Function, color: Color32) {
        match function {
            Function::Tonic => self.circle_filled(center, radius, color),
            Function::Subdominant => {
                self.rect_filled(Rect::from_center_size(center, vec2(1.8, 1.8) * radius), radius * 0.2, color)
            }
            Function::Dominant => {
                let corners = [vec2(0.0, -1.05), vec2(1.15, 0.9), vec2(-1.15, 0.9)];
                let corners = corners.map(|corner| center + corner * radius);
                self.add(Shape::convex_polygon(corners.into(), color, Stroke::NONE))
            }
        };
    }

    /// A soft light that fades to nothing at `radius`.
    pub fn glow(&self, center: Pos2, radius: f32, color: Color32) {
        const SPOKES: u32 = 20;
        let mut mesh = egui::Mesh::default();
        mesh.colored_vertex(center, color);
        for spoke in 0..SPOKES {
            let direction = egui::Vec2::angled(spoke as f32 / SPOKES as f32 * std::f32::consts::TAU);
            mesh.colored_vertex(center + direction * radius, Color32::TRANSPARENT);
            mesh.add_triangle(0, 1 + spoke, 1 + (spoke + 1) % SPOKES);
        }
        self.add(mesh);
    }
}

/// Takes a slice off one side of a rectangle, which keeps the rest.
pub(crate) trait Cut {
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    /// A band of this height across the middle.
    fn band(&self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_left(&mut self, width: f32) -> Rect {
        let slice;
        (slice, *self) = self.split_left_right_at_x((self.left() + width).min(self.right()));
        slice
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let slice;
        (*self, slice) = self.split_left_right_at_x((self.right() - width).max(self.left()));
        slice
    }

    fn cut_top(&mut self, height: f32) -> Rect {
        let slice;
        (slice, *self) = self.split_top_bottom_at_y((self.top() + height).min(self.bottom()));
        slice
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let slice;
        (*self, slice) = self.split_top_bottom_at_y((self.bottom() - height).max(self.top()));
        slice
    }

    fn band(&self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}
