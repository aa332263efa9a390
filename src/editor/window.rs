//! Keeps the window's size and scale in step with the view state, and draws the grip that resizes it.

use egui::{Context, CursorIcon, Rect, Role, Sense, Stroke, Vec2, ViewportCommand, vec2};

use super::kit::Canvas;
use super::view_state::MIN_FULL_HEIGHT;
use super::{Layout, MIN_SIZE, ViewState};

#[derive(Default)]
pub(super) struct Window {
    /// The size that the view state was given last frame. Any other has come from a loaded project.
    size: Option<[f32; 2]>,
    size_at_grab: Vec2,
    fills_screen: bool,
}

impl Window {
    pub fn follow(&mut self, ctx: &Context, view: &mut ViewState) {
        if ctx.zoom_factor() != view.zoom {
            ctx.set_zoom_factor(view.zoom);
        }
        if self.fills_screen {
            return;
        }
        let size = ctx.content_rect().size();
        if self.size.is_some_and(|last| last != view.size) && (Vec2::from(view.size) - size).length() > 2.0 {
            ctx.send_viewport_cmd(ViewportCommand::InnerSize(view.size.into()));
        } else {
            view.size = size.round().into();
        }
        self.size = Some(view.size);
    }

    pub fn fills_screen(&self) -> bool {
        self.fills_screen
    }

    pub fn fill_screen(&mut self, ctx: &Context, fills: bool) {
        if std::mem::replace(&mut self.fills_screen, fills) != fills {
            ctx.send_viewport_cmd(ViewportCommand::Fullscreen(fills));
        }
    }

    pub fn grip(&mut self, canvas: &Canvas, window: Rect, layout: Layout) {
        let rect = Rect::from_min_max(window.max - Vec2::splat(14.0), window.max);
        let response = canvas.sense(rect, Sense::DRAG, Role::Splitter, "Resize");
        if response.drag_started() {
            self.size_at_grab = window.size();
        }
        if let Some(delta) = response.total_drag_delta().filter(|_| response.drag_delta() != Vec2::ZERO) {
            let least =
                vec2(MIN_SIZE[0], if layout == Layout::Strip { MIN_SIZE[1] } else { MIN_FULL_HEIGHT });
            canvas.ctx().send_viewport_cmd(ViewportCommand::InnerSize(
                (self.size_at_grab + delta).max(least).round(),
            ));
        }
        let lit = response.hovered() || response.dragged();
        // Nothing but the names may show in a stream of the stage view.
        if lit || layout != Layout::Stage {
            let stroke = Stroke::new(1.0, if lit { canvas.theme.text } else { canvas.theme.faint });
            let corner = rect.max - Vec2::splat(2.5);
            for reach in [3.5, 7.5] {
                canvas.line_segment([corner - vec2(reach, 0.0), corner - vec2(0.0, reach)], stroke);
            }
        }
        response.on_hover_cursor(CursorIcon::ResizeNwSe);
    }
}

/// Changes the layout, and the window's height on the way into or out of the strip.
pub(super) fn switch_layout(ctx: &Context, view: &mut ViewState, layout: Layout) {
    let [width, height] = view.size;
    let is_low = height < MIN_FULL_HEIGHT;
    if layout == Layout::Strip && !is_low {
        view.full_height = height;
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(vec2(width, MIN_SIZE[1])));
    } else if layout != Layout::Strip && is_low {
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(vec2(width, view.full_height)));
    }
    view.layout = layout;
}
