//! Which stretch of time is in view: zooming, scrolling and following the music.

use std::ops::Range;
use std::path::PathBuf;

use egui::{Rangef, Rect, Role, Sense, vec2};

use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Cut};
use crate::editor::view_state::TIMELINE_SECONDS;

/// While following, the play cursor goes no farther across than this.
const CURSOR_SHARE: f64 = 0.88;

/// The mapping between seconds and points in one frame.
pub(crate) struct Axis {
    pub seconds: Range<f64>,
    pub points: Rangef,
}

impl Axis {
    pub fn seconds_a_point(&self) -> f64 {
        (self.seconds.end - self.seconds.start) / f64::from(self.points.span().max(1.0))
    }

    pub fn x(&self, seconds: f64) -> f32 {
        self.points.min + ((seconds - self.seconds.start) / self.seconds_a_point()) as f32
    }

    pub fn seconds_at(&self, x: f32) -> f64 {
        self.seconds.start + f64::from(x - self.points.min) * self.seconds_a_point()
    }

    /// The points that a stretch covers, up to a little beyond the edges.
    pub fn across(&self, seconds: &Range<f64>) -> Rangef {
        let near = self.points.expand(6.0);
        Rangef::new(near.clamp(self.x(seconds.start)), near.clamp(self.x(seconds.end)))
    }
}

pub(super) struct Scroll {
    start_seconds: f64,
    pub follows: bool,
    /// The file whose analysis has been brought wholly into view.
    fitted: Option<PathBuf>,
}

impl Default for Scroll {
    fn default() -> Self {
        Self { start_seconds: 0.0, follows: true, fitted: None }
    }
}

/// From the song's start, or a count-in or the oldest that is kept, to the end of what was heard.
fn extent(frame: &Frame) -> Range<f64> {
    let start = frame.history.start_seconds();
    start.min(frame.now_seconds())..frame.history.end_seconds().max(frame.now_seconds()).max(start)
}

impl Scroll {
    pub fn axis(&mut self, points: Rangef, frame: &mut Frame) -> Axis {
        let analysed = frame.file().filter(|file| file.progress.is_none()).map(|file| &file.path);
        if analysed != self.fitted.as_ref() {
            self.fitted = analysed.cloned();
            if self.fitted.is_some() {
                self.fit(frame);
            }
        }
        let (length, now, extent) = (frame.view.timeline_seconds, frame.now_seconds(), extent(frame));
        let mut latest_start = extent.end - length * CURSOR_SHARE;
        if frame.file().is_some() {
            latest_start = extent.end - length;
        }
        if self.follows {
            // A loop that fits in the view leaves it still.
            let start = if now < self.start_seconds {
                now - length * (1.0 - CURSOR_SHARE)
            } else {
                self.start_seconds
            };
            self.start_seconds = start.max(now - length * CURSOR_SHARE);
        }
        self.start_seconds = self.start_seconds.min(latest_start).max(extent.start);
        Axis { seconds: self.start_seconds..self.start_seconds + length, points }
    }

    /// Shows `factor` times as much. What lies at `share` of the width stays there, or else the play cursor does.
    pub fn zoom(&mut self, frame: &mut Frame, factor: f64, share: Option<f64>) {
        let before = frame.view.timeline_seconds;
        let after = (before * factor).clamp(*TIMELINE_SECONDS.start(), *TIMELINE_SECONDS.end());
        let cursor = Some((frame.shown.seconds - self.start_seconds) / before)
            .filter(|share| (0.0..=1.0).contains(share));
        self.start_seconds += (before - after) * share.or(cursor).unwrap_or(0.5);
        frame.view.timeline_seconds = after;
    }

    /// Brings everything into view.
    pub fn fit(&mut self, frame: &mut Frame) {
        let extent = extent(frame);
        let share = if frame.file().is_some() { 1.0 } else { CURSOR_SHARE };
        frame.view.timeline_seconds =
            ((extent.end - extent.start) / share).clamp(*TIMELINE_SECONDS.start(), *TIMELINE_SECONDS.end());
        self.start_seconds = extent.start;
    }

    /// The wheel zooms, and a sideways wheel or a drag of `dragged` points scrolls.
    pub fn steer(&mut self, canvas: &Canvas, rect: Rect, frame: &mut Frame, mut dragged: f32) {
        if let Some(pointer) =
            canvas.ctx().pointer_hover_pos().filter(|_| canvas.ui.rect_contains_pointer(rect))
        {
            let (wheel, pinch) =
                canvas.ctx().input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            let sideways = wheel.x.abs() > wheel.y.abs();
            let factor = if sideways { 1.0 } else { (-wheel.y * 0.005).exp() } / pinch;
            if factor != 1.0 {
                let share = f64::from((pointer.x - rect.left()) / rect.width());
                self.zoom(frame, factor.into(), (!self.follows).then_some(share));
            }
            dragged += if sideways { wheel.x } else { 0.0 };
        }
        self.shift(-f64::from(dragged / rect.width()) * frame.view.timeline_seconds);
    }

    fn shift(&mut self, seconds: f64) {
        self.start_seconds += seconds;
        self.follows &= seconds == 0.0;
    }

    /// The scroll bar, if there is more than is in view.
    pub fn bar(&mut self, canvas: &Canvas, rect: Rect, frame: &Frame) {
        let (extent, length) = (extent(frame), frame.view.timeline_seconds);
        let total = (extent.end - extent.start).max(self.start_seconds + length - extent.start);
        if total <= length * 1.001 {
            return;
        }
        let response = canvas.sense(rect, Sense::DRAG, Role::ScrollBar, "Scroll");
        let width = (rect.width() * (length / total) as f32).max(24.0);
        let travel = (rect.width() - width).max(1.0);
        self.shift(f64::from(response.drag_delta().x / travel) * (total - length));
        let share = ((self.start_seconds - extent.start) / (total - length)).clamp(0.0, 1.0) as f32;
        let thumb = rect.with_max_x(rect.left() + width).translate(vec2(travel * share, 0.0)).band(3.0);
        canvas.rect_filled(
            thumb,
            1.5,
            if response.hovered() || response.dragged() { canvas.theme.dim } else { canvas.theme.line },
        );
    }
}
