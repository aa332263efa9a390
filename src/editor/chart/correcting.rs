//! The panels that open over the chart: to correct a chord, and to name a section.

use std::ops::Range;

use egui::{Align2, Rect, vec2};

use super::{ChartCard, Panel};
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Grid, Text};
use crate::theory::Chord;

const RIVALS: usize = 8;
const SECTIONS: [&str; 8] = ["Intro", "Verse", "Pre-chorus", "Chorus", "Bridge", "Solo", "Break", "Outro"];

impl ChartCard {
    pub(super) fn panel(&mut self, canvas: &Canvas, frame: &mut Frame) {
        let Some((panel, at)) = &self.panel else { return };
        let is_done = canvas.popup_at(*at, vec2(320.0, 126.0), |canvas, rect| match panel {
            Panel::Chord(seconds) => chord(canvas, rect, seconds.clone(), &mut self.typed, frame),
            Panel::Section(seconds) => section(canvas, rect, seconds.clone(), &mut self.typed, frame),
        });
        if is_done.unwrap_or(true) {
            self.panel = None;
            canvas.ctx().request_repaint();
        }
    }
}

/// Names here are the chart's, which may be transposed. Returns whether a correction was made.
fn chord(
    canvas: &Canvas,
    mut rect: Rect,
    seconds: Range<f64>,
    typed: &mut String,
    frame: &mut Frame,
) -> bool {
    let (notation, shift) = (frame.view.notation, frame.view.chart.written_shift());
    let key = frame.history.key_at(seconds.start.midpoint(seconds.end)).map(|span| span.key);
    let is_entered = canvas.field(rect.cut_top(28.0), "Type a chord, or choose one", typed);
    let parsed = Chord::parse(typed.trim(), notation).map(|chord| chord.transposed(-shift, key));
    let mut picked = parsed.as_ref().ok().filter(|_| is_entered).map(|chord| Some(*chord));

    let mut foot = rect.cut_bottom(26.0);
    let grid = Grid { rect: rect.shrink2(vec2(0.0, 6.0)), columns: RIVALS / 2, rows: 2 };
    for (index, rival) in frame.history.rivals(seconds.clone()).into_iter().take(RIVALS).enumerate() {
        let name = rival.transposed(shift, key.map(|key| key.transposed(shift))).text(notation);
        if Button::new(&name).filled().show(canvas, grid.cell(index)).clicked() {
            picked = Some(Some(rival));
        }
    }
    let reverts = Button::new("As heard").show_right(canvas, &mut foot).clicked();
    if Button::new("No chord").show_right(canvas, &mut foot).clicked() {
        picked = Some(None);
    }
    if !typed.trim().is_empty() {
        let (words, color) = if parsed.is_ok() {
            ("Enter sets it", canvas.theme.dim)
        } else {
            ("Not a chord yet", canvas.theme.foreign)
        };
        canvas.fit(foot.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, Text::new(words, 11.0).color(color));
    }
    match picked {
        Some(chord) => frame.history.correct_chord(seconds, chord),
        None if reverts => frame.history.revert(seconds),
        None => return false,
    }
    true
}

fn section(
    canvas: &Canvas,
    mut rect: Rect,
    seconds: Range<f64>,
    typed: &mut String,
    frame: &mut Frame,
) -> bool {
    let mut picked =
        canvas.field(rect.cut_top(28.0), "Type a name, or choose one", typed).then_some(typed.as_str());
    let mut foot = rect.cut_bottom(26.0);
    let grid = Grid { rect: rect.shrink2(vec2(0.0, 6.0)), columns: SECTIONS.len() / 2, rows: 2 };
    for (index, name) in SECTIONS.into_iter().enumerate() {
        picked =
            Button::new(name).filled().show(canvas, grid.cell(index)).clicked().then_some(name).or(picked);
    }
    picked = Button::new("Its letter").show_right(canvas, &mut foot).clicked().then_some("").or(picked);
    let words = Text::new("Its repeats get the name too.", 11.0).color(canvas.theme.faint);
    canvas.fit(foot.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, words);
    picked.inspect(|name| frame.history.name_section(seconds, name)).is_some()
}
