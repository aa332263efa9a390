//! The settings sheet: every parameter, the look of the window and, in the app, the inputs.

use egui::{Align2, Color32, Id, Modal, Rect, vec2};

use super::frame::Frame;
use super::kit::{Button, Canvas, Cut, Grid, Icon, Text};
use super::{file_bar, shortcuts};
use crate::parameters::Parameter;
use crate::theory::Notation;

/// Of each page: enough for every parameter but the bypass, in two columns.
const ROWS: usize = (Parameter::ALL.len() - 1).div_ceil(2);
const NOTATIONS: [(Notation, &str); 3] =
    [(Notation::Pop, "Pop  B♭m7"), (Notation::Jazz, "Jazz  B♭–7"), (Notation::German, "German  Bm7")];
const ZOOMS: [(f32, &str); 5] = [(1.0, "100%"), (1.25, "125%"), (1.5, "150%"), (1.75, "175%"), (2.0, "200%")];

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Listening,
    Display,
    Inputs,
    Shortcuts,
}

#[derive(Default)]
pub(super) struct SettingsSheet {
    pub open: bool,
    page: Page,
}

impl SettingsSheet {
    pub fn list_shortcuts(&mut self) {
        (self.open, self.page) = (true, Page::Shortcuts);
    }

    pub fn show(&mut self, window: &Canvas, frame: &mut Frame) {
        if !self.open {
            return;
        }
        let theme = window.theme;
        let room = window.ctx().content_rect().size();
        let size = vec2((room.x - 48.0).min(520.0), (room.y - 60.0).min(46.0 + 42.0 * ROWS as f32));
        let border =
            egui::Frame::new().fill(theme.card).stroke((1.0, theme.line)).corner_radius(10).inner_margin(14);
        let modal = Modal::new(Id::unique("settings")).frame(border.shadow(theme.shadow()));
        let shown = modal.backdrop_color(Color32::from_black_alpha(if theme.dark { 150 } else { 70 })).show(
            window.ctx(),
            |ui| {
                let (_, rect) = ui.allocate_space(size);
                self.sheet(&Canvas::new(ui, theme), rect, frame);
            },
        );
        self.open &= !shown.should_close();
    }

    fn sheet(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame) {
        let mut tabs = rect.cut_top(28.0);
        self.open &=
            !Button::new("Close").icon(Icon::Close).labelled(false).show_right(canvas, &mut tabs).clicked();
        let pages = [
            (Page::Listening, "Listening"),
            (Page::Display, "Display"),
            (Page::Inputs, "Inputs"),
            (Page::Shortcuts, "Shortcuts"),
        ];
        let pages = &pages[..if frame.app.is_some() { 4 } else { 2 }];
        self.page =
            canvas.segments(tabs.cut_left(84.0 * pages.len() as f32), self.page, pages).unwrap_or(self.page);
        let version = Text::new(concat!("Harmoscope ", env!("CARGO_PKG_VERSION"), "  "), 11.0)
            .color(canvas.theme.faint);
        canvas.fit(tabs, Align2::RIGHT_CENTER, version);
        rect.cut_top(14.0);
        let grid = Grid {
            rect: rect.expand2(vec2(8.0, 0.0)),
            columns: if self.page == Page::Listening { 2 } else { 1 },
            rows: ROWS,
        };
        // Writes a row's name, and returns the room for its control.
        let row = |index: usize, name: &str| {
            let mut cell = grid.cell(index).shrink2(vec2(10.0, 0.0)).band(28.0);
            let label = cell.cut_left(if grid.columns == 2 { 84.0 } else { 104.0 });
            canvas.fit(label, Align2::LEFT_CENTER, Text::new(name, 12.0).color(canvas.theme.dim));
            cell
        };
        match self.page {
            Page::Listening => {
                for (index, parameter) in frame.parameters().enumerate() {
                    frame.controls.show(
                        canvas,
                        row(index, parameter.name),
                        parameter,
                        frame.view.notation,
                        true,
                    );
                }
            }
            Page::Display => {
                let view = &mut *frame.view;
                switch(canvas, row(0, "Theme"), &mut view.light, &[(false, "Dark"), (true, "Light")]);
                switch(canvas, row(1, "Names"), &mut view.notation, &NOTATIONS);
                switch(
                    canvas,
                    row(2, "Degrees"),
                    &mut view.nashville,
                    &[(false, "Roman numerals"), (true, "Nashville numbers")],
                );
                switch(
                    canvas,
                    row(3, "Heat maps"),
                    &mut view.heat_map_names,
                    &[(true, "With names"), (false, "Colour alone")],
                );
                switch(canvas, row(4, "Scale"), &mut view.zoom, &ZOOMS);
            }
            Page::Shortcuts => shortcuts::list(canvas, rect),
            Page::Inputs => file_bar::pickers(
                canvas,
                [row(0, "Audio input"), row(1, "Channels"), row(2, "MIDI input")].map(Some),
                frame,
            ),
        }
    }
}

fn switch<T: Copy + PartialEq>(canvas: &Canvas, rect: Rect, value: &mut T, choices: &[(T, &str)]) {
    canvas.rect_filled(rect, 6.0, canvas.theme.raised);
    *value = canvas.segments(rect.shrink(1.0), *value, choices).unwrap_or(*value);
}
