//! The timeline: keys, chords and cadences over a chromagram, with a curve of tension.

mod axis;
mod chromagram;
mod lanes;
pub(super) mod ruler;
mod toolbar;

use std::path::PathBuf;

use egui::{Align2, CursorIcon, Rect, Role, Sense, StrokeKind, vec2};

pub(super) use self::axis::Axis;
use self::axis::Scroll;
use super::AppRequest;
use super::dialogs::Dialogs;
use super::frame::Frame;
use super::kit::{Canvas, Cut, Text};
use super::selection::Selection;
use crate::history::History;

/// A dragged range's end jumps to a chord change this near, in points.
const SNAP: f32 = 8.0;

#[derive(Default)]
pub(super) struct TimelineCard {
    scroll: Scroll,
    chromagram: chromagram::Chromagram,
    selection: Option<Selection>,
    /// The file that the selection is in.
    file: Option<PathBuf>,
}

impl TimelineCard {
    pub fn picked_seconds(&self) -> Option<f64> {
        self.selection.as_ref()?.picked_seconds
    }

    pub fn deselect(&mut self) {
        self.selection = None;
    }

    /// Drops a selection that was made in another file.
    pub fn follow_file(&mut self, frame: &Frame) {
        let file = frame.file().map(|file| &file.path);
        if file != self.file.as_ref() {
            (self.file, self.selection) = (file.cloned(), None);
        }
    }

    pub fn show(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame, dialogs: &mut Dialogs) {
        let (canvas, theme) = (&canvas.scope("timeline"), canvas.theme);
        canvas.card(rect);
        let low = rect.height() < 170.0;
        let tools = rect.cut_top(if low { 28.0 } else { 34.0 }).shrink2(vec2(5.0, 0.0)).band(24.0);
        toolbar::show(canvas, tools, frame, self, dialogs);
        rect = rect.shrink2(vec2(8.0, 0.0));
        let scrollbar = rect.cut_bottom(10.0);
        if self
            .selection
            .as_ref()
            .is_some_and(|selection| selection.seconds.start >= frame.history.end_seconds())
        {
            self.deselect();
        }

        let whole = rect;
        let ruler = rect.cut_top(if low { 15.0 } else { 18.0 });
        let body = rect;
        let keys = rect.cut_top((body.height() * 0.1).clamp(16.0, 26.0).round());
        rect.cut_top(2.0);
        let chords = rect.cut_top((body.height() * 0.3).clamp(32.0, 72.0).round());
        rect.cut_top(2.0);

        let on_ruler = canvas.sense(ruler, Sense::CLICK | Sense::DRAG, Role::Image, "Ruler");
        let on_body = canvas.sense(body, Sense::CLICK | Sense::DRAG, Role::Image, "Lanes");
        self.scroll.steer(
            canvas,
            whole,
            frame,
            on_ruler.drag_delta().x
                + if on_body.dragged_by(egui::PointerButton::Middle) { on_body.drag_delta().x } else { 0.0 },
        );
        self.scroll.bar(canvas, scrollbar, frame);
        let axis = self.scroll.axis(whole.x_range(), frame);
        if let Some(at) =
            on_ruler.interact_pointer_pos().filter(|_| on_ruler.clicked() && frame.file().is_some())
        {
            frame.request(AppRequest::Seek(axis.seconds_at(at.x).max(0.0)));
        }
        on_ruler.on_hover_and_drag_cursor(CursorIcon::Grab);
        self.select(&on_body, keys, &axis, frame.history);

        let canvas = &canvas.clipped(whole);
        self.chromagram.show(canvas, rect, &axis, frame);
        ruler::show(canvas, ruler, rect, &axis, frame.history.grid());
        lanes::keys(canvas, keys, &axis, frame);
        lanes::chords(canvas, chords, &axis, frame);
        lanes::cadences(canvas, rect, &axis, frame.history);
        if frame.history.chords().is_empty() {
            let words =
                Text::new("Chords and keys are written here as the music plays.", 12.0).color(theme.faint);
            canvas.fit(chords, Align2::CENTER_CENTER, words);
        }
        if let Some(selection) = &self.selection {
            let top = if selection.is_key || selection.picked_seconds.is_none() {
                keys.top()
            } else {
                chords.top()
            };
            let area = Rect::from_x_y_ranges(axis.across(&selection.seconds), top..=body.bottom());
            canvas.rect(area, 3.0, theme.text.gamma_multiply(0.06), (1.2, theme.text), StrokeKind::Inside);
        }
        if !frame.history.chords().is_empty() {
            canvas.vline(axis.x(frame.now_seconds()), whole.y_range(), (1.5, theme.text));
        }
        if let Some(at) = on_body.hover_pos().filter(|at| at.y < chords.bottom()) {
            lanes::describe(on_body, axis.seconds_at(at.x), at.y < keys.bottom(), frame);
        }
    }

    /// A click picks a chord or a key, and a drag takes a range.
    fn select(&mut self, response: &egui::Response, keys: Rect, axis: &Axis, history: &History) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let seconds = axis.seconds_at(pointer.x);
        if response.clicked() {
            let is_key = pointer.y < keys.bottom();
            let span = match is_key {
                true => history.key_at(seconds).map(|span| span.start_seconds..span.end_seconds),
                false => history.chord_at(seconds).map(|span| span.start_seconds..span.end_seconds),
            };
            let again = self
                .selection
                .as_ref()
                .is_some_and(|old| Some(&old.seconds) == span.as_ref() && old.is_key == is_key);
            self.selection = span.filter(|_| !again).map(|span| Selection {
                seconds: span,
                picked_seconds: Some(seconds),
                is_key,
                is_for_export: false,
            });
        } else if response.dragged_by(egui::PointerButton::Primary)
            && let Some(origin) = response.ctx.input(|input| input.pointer.press_origin())
        {
            let [from, to] =
                [origin.x.min(pointer.x), origin.x.max(pointer.x)].map(|x| snapped(x, axis, history));
            self.selection = (from < to).then_some(Selection {
                seconds: from..to,
                picked_seconds: None,
                is_key: origin.y < keys.bottom(),
                is_for_export: true,
            });
        } else {
            return;
        }
        // What was picked must not slide away, and the views above have already been drawn.
        self.scroll.follows &= self.selection.is_none();
        response.ctx.request_repaint();
    }
}

/// The time at `x`, or that of a chord change near it.
fn snapped(x: f32, axis: &Axis, history: &History) -> f64 {
    let seconds = axis.seconds_at(x);
    let near = axis.seconds_at(x - SNAP)..axis.seconds_at(x + SNAP);
    let changes =
        history.chords_in(near.clone()).iter().flat_map(|span| [span.start_seconds, span.end_seconds]);
    let nearest = changes
        .filter(|change| near.contains(change))
        .min_by(|a, b| (a - seconds).abs().total_cmp(&(b - seconds).abs()));
    nearest.unwrap_or(seconds).max(history.start_seconds().min(0.0)).min(history.end_seconds())
}
