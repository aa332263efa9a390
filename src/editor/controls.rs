//! A control for each parameter, made from its declaration, and the gestures that they report.

use egui::{Rect, Response, vec2};

use super::kit::{Button, Canvas, Cut};
use super::{Action, key_grid};
use crate::engine::Settings;
use crate::parameters::{AUTO_TUNING_HZ, Parameter, Parameters, Scale, key_at, key_number, tuning_at};
use crate::theory::Notation;

/// The parameters during one frame, and the actions so far.
pub(super) struct Controls {
    pub values: Parameters,
    pub actions: Vec<Action>,
    /// The parameter whose gesture is open, and whether its slider is still held in this frame.
    held: Option<(Parameter, bool)>,
}

impl Controls {
    pub fn new(values: Parameters, held: Option<Parameter>) -> Self {
        Self { values, actions: Vec::new(), held: held.map(|parameter| (parameter, false)) }
    }

    /// Ends the gesture of a slider that was let go or has gone from view. Also returns the one still held.
    pub fn finish(mut self) -> (Vec<Action>, Option<Parameter>) {
        if let Some((parameter, false)) = self.held {
            self.actions.push(Action::End(parameter));
        }
        (self.actions, self.held.filter(|(_, still)| *still).map(|(parameter, _)| parameter))
    }

    /// Makes a change that is a whole gesture.
    pub fn set(&mut self, parameter: Parameter, number: f32) {
        self.drag(parameter, number);
        self.held = None;
        self.actions.push(Action::End(parameter));
    }

    /// Makes a change within a gesture, which lasts until a frame passes without one.
    fn drag(&mut self, parameter: Parameter, number: f32) {
        let open = self.held.replace((parameter, true)).map(|(open, _)| open);
        if open != Some(parameter) {
            self.actions.extend(open.map(Action::End));
            self.actions.push(Action::Begin(parameter));
        }
        if parameter.get(&self.values) != number {
            parameter.set(&mut self.values, number);
            self.actions.push(Action::Set(parameter, number));
        }
    }

    /// Draws the control of `parameter`. `filled` gives it a face.
    pub fn show(
        &mut self,
        canvas: &Canvas,
        rect: Rect,
        parameter: Parameter,
        notation: Notation,
        filled: bool,
    ) {
        let control = Control { canvas, rect, parameter, number: parameter.get(&self.values), filled };
        let response = match parameter.field.scale {
            Scale::Options(options) => control.options(self, options),
            Scale::Key => control.key(self, notation),
            Scale::Share { .. } => control.share(self),
            Scale::Tuning => control.tuning(self),
        };
        response.on_hover_text(parameter.about);
    }
}

struct Control<'a> {
    canvas: &'a Canvas<'a>,
    rect: Rect,
    parameter: Parameter,
    number: f32,
    filled: bool,
}

impl Control<'_> {
    fn options(&self, controls: &mut Controls, options: &[(u8, &str)]) -> Response {
        let (response, picked) =
            self.canvas.choose(self.rect, self.parameter.name, &(self.number as u8), options, self.filled);
        if let Some(number) = picked {
            controls.set(self.parameter, number.into());
        }
        response
    }

    fn face(&self, value: &str) -> Response {
        self.canvas.dropdown(self.rect, self.parameter.name, value, self.filled)
    }

    fn key(&self, controls: &mut Controls, notation: Notation) -> Response {
        let current = key_at(self.number);
        let response = self.face(&current.map_or_else(|| "Auto".to_owned(), |key| key.text(notation)));
        self.canvas.popup(&response, key_grid::SIZE + vec2(0.0, 30.0), |canvas, mut rect| {
            let auto =
                Button::new("Auto").filled().on(current.is_none()).show(canvas, rect.cut_top(24.0)).clicked();
            let picked = key_grid::show(canvas, rect.cut_bottom(key_grid::SIZE.y), current, notation);
            if auto || picked.is_some() {
                controls.set(self.parameter, key_number(picked));
                canvas.ui.close();
            }
        });
        response
    }

    fn share(&self, controls: &mut Controls) -> Response {
        let (response, held) = self.canvas.slider(self.rect, self.parameter.name, self.number);
        let reset = response.double_clicked().then(|| self.parameter.default_number());
        if let Some(share) = reset.or(held) {
            controls.drag(self.parameter, share);
        }
        response
    }

    fn tuning(&self, controls: &mut Controls) -> Response {
        let response = self.face(&Scale::Tuning.text(self.number));
        self.canvas.popup(&response, vec2(300.0, 56.0), |canvas, mut rect| {
            let usual =
                [(AUTO_TUNING_HZ, "Auto"), (415.0, "415"), (432.0, "432"), (440.0, "440"), (442.0, "442")];
            if let Some(hz) = canvas.segments(rect.cut_top(26.0), self.number, &usual) {
                controls.set(self.parameter, hz);
            }
            let (lowest, highest) = Settings::TUNING_RANGE_HZ.into_inner();
            let share = (tuning_at(self.number).unwrap_or(440.0) - lowest) / (highest - lowest);
            if let (_, Some(share)) = canvas.slider(rect.cut_bottom(24.0), "Pitch of A4", share) {
                controls.drag(self.parameter, ((lowest + share * (highest - lowest)) * 2.0).round() / 2.0);
            }
        });
        response
    }
}
