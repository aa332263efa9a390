//! Buttons, segmented choices and sliders.

use egui::{Align2, Color32, CursorIcon, Rect, Response, Role, Sense, WidgetInfo, pos2, vec2};

use super::{Canvas, Cut, Icon, Text, mix};

pub(super) const LABEL_SIZE: f32 = 12.0;
pub(super) const RADIUS: f32 = 5.0;

/// A button. Its name is its label, unless it shows only an icon.
#[derive(Clone, Copy)]
pub(crate) struct Button<'a> {
    name: &'a str,
    labelled: bool,
    icon: Option<Icon>,
    on: Option<bool>,
    enabled: bool,
    filled: bool,
    sense: Sense,
}

impl<'a> Button<'a> {
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            labelled: true,
            icon: None,
            on: None,
            enabled: true,
            filled: false,
            sense: Sense::click(),
        }
    }

    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    pub fn labelled(self, labelled: bool) -> Self {
        Self { labelled, ..self }
    }

    /// Makes it a switch.
    pub fn on(self, on: bool) -> Self {
        Self { on: Some(on), ..self }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    /// Gives it a face even when the pointer is elsewhere.
    pub fn filled(self) -> Self {
        Self { filled: true, ..self }
    }

    /// Makes it a handle, which can be dragged too.
    pub fn draggable(self) -> Self {
        Self { sense: Sense::click_and_drag(), ..self }
    }

    pub fn width(&self, canvas: &Canvas) -> f32 {
        if !self.labelled {
            return 26.0;
        }
        let label = canvas.measure(&Text::new(self.name, LABEL_SIZE)).x.ceil();
        label + if self.icon.is_some() { 36.0 } else { 20.0 }
    }

    /// Takes its room from the right of a toolbar.
    pub fn show_right(self, canvas: &Canvas, row: &mut Rect) -> Response {
        let rect = row.cut_right(self.width(canvas));
        row.cut_right(2.0);
        self.show(canvas, rect)
    }

    pub fn show(self, canvas: &Canvas, rect: Rect) -> Response {
        let theme = canvas.theme;
        let sense = if self.enabled { self.sense } else { Sense::hover() };
        let response = canvas.sense(rect, sense, Role::Button, self.name);
        if let Some(on) = self.on {
            response.widget_info(|| WidgetInfo::selected(Role::Button, self.enabled, on, self.name));
        }
        let lit = self.enabled && (response.hovered() || response.has_focus());
        let (fill, ink) = match (self.on == Some(true), lit) {
            _ if !self.enabled => (canvas.face(self.filled, false), mix(theme.faint, theme.card, 0.45)),
            (true, true) => (mix(theme.line, theme.dim, 0.25), theme.text),
            (true, false) => (mix(theme.line, theme.dim, 0.12), theme.text),
            (false, _) => (canvas.face(self.filled, lit), if lit { theme.text } else { theme.dim }),
        };
        canvas.rect_filled(rect, RADIUS, fill);
        let mut label = rect;
        if let Some(icon) = self.icon {
            let center = if self.labelled {
                label.cut_left(16.0).right_center() - vec2(1.0, 0.0)
            } else {
                rect.center()
            };
            canvas.icon(center, icon, ink);
        }
        if self.labelled {
            canvas.fit(
                label.shrink2(vec2(2.0, 0.0)),
                Align2::CENTER_CENTER,
                Text::new(self.name, LABEL_SIZE).color(ink),
            );
        }
        response
    }
}

impl Canvas<'_> {
    /// The background of a control.
    pub(super) fn face(&self, filled: bool, lit: bool) -> Color32 {
        match (filled, lit) {
            (false, false) => Color32::TRANSPARENT,
            (true, false) => self.theme.raised,
            (_, true) => mix(self.theme.raised, self.theme.line, 0.7),
        }
    }

    /// A row of choices, one of them on. Returns the one that was clicked.
    pub fn segments<T: Copy + PartialEq>(
        &self,
        mut rect: Rect,
        current: T,
        choices: &[(T, &str)],
    ) -> Option<T> {
        let width = rect.width() / choices.len() as f32;
        let mut picked = None;
        for &(choice, name) in choices {
            if Button::new(name).on(choice == current).show(self, rect.cut_left(width).shrink(1.0)).clicked()
            {
                picked = Some(choice);
            }
        }
        picked
    }

    /// A slider over `share`, from 0 to 1. Also returns where the pointer holds it.
    pub fn slider(&self, rect: Rect, name: &str, share: f32) -> (Response, Option<f32>) {
        let response = self.sense(rect, Sense::click_and_drag(), Role::Slider, name);
        response.widget_info(|| WidgetInfo::slider(true, share.into(), name));
        let track = rect.shrink2(vec2(6.0, 0.0)).band(3.0);
        let held =
            response.interact_pointer_pos().map(|at| ((at.x - track.left()) / track.width()).clamp(0.0, 1.0));
        let share = held.unwrap_or(share).clamp(0.0, 1.0);
        let lit = response.hovered() || held.is_some();
        self.gauge(track, share, self.theme.faint);
        let thumb = pos2(track.left() + track.width() * share, track.center().y);
        self.circle_filled(
            thumb,
            if lit { 6.0 } else { 5.0 },
            if lit { self.theme.text } else { self.theme.dim },
        );
        (response.on_hover_cursor(CursorIcon::ResizeHorizontal), held)
    }
}
