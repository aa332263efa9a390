//! Chords to go to next: the likeliest, and a few bolder ones. A click sounds one.

use egui::{Align2, CursorIcon, Rect, Role, Sense, vec2};

use super::Room;
use crate::editor::Action;
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Cut, Grid, Text, mix};
use crate::progression::{self, Suggestion};
use crate::theory::{Function, Key, NoteSet, Numeral};

const EACH: usize = 4;
/// What the song has done before counts for as far back as this.
const MEMORY_SECONDS: f64 = 600.0;

#[derive(Default)]
pub(super) struct Next {
    /// The notes last sounded from here.
    sounded: NoteSet,
}

impl Next {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &mut Frame) {
        let Some((chord, key)) = frame.shown.readout.chord().zip(frame.shown.readout.key) else {
            let words = Text::new("Play a few chords, and what could follow them shows here.", 12.0);
            canvas.fit(room.body, Align2::CENTER_CENTER, words.color(canvas.theme.faint));
            return;
        };
        let earlier = frame.history.chords_in(frame.shown.seconds - MEMORY_SECONDS..frame.shown.seconds);
        let played: Vec<_> = earlier.iter().map(|span| span.chord).chain([chord]).collect();
        let likely = progression::likely(&played, key, EACH);
        let bolder = progression::bolder(chord, key, &likely, EACH, frame.view.notation);
        room.caption(canvas, &[("After", chord.text(frame.view.notation))]);

        let mut body = room.body.shrink2(vec2(4.0, 0.0));
        let upper = body.cut_top(body.height() / 2.0);
        for (title, mut rect, suggestions) in [("Likely", upper, likely), ("Bolder", body, bolder)] {
            if rect.height() > 64.0 {
                let head = rect.cut_top(20.0).left_center() + vec2(3.0, 0.0);
                canvas.write(head, Align2::LEFT_CENTER, Text::new(title, 11.0).color(canvas.theme.faint));
            }
            let grid = Grid { rect, columns: EACH, rows: 1 };
            for (index, suggestion) in suggestions.iter().enumerate() {
                if tile(canvas, grid.cell(index).shrink(1.5), suggestion, key, frame) {
                    let played = frame.shown.readout.notes;
                    self.sounded = progression::voiced_near(
                        suggestion.chord,
                        if played.is_empty() { self.sounded } else { played },
                    );
                    frame.controls.actions.push(Action::Sound(self.sounded));
                }
            }
        }
    }
}

/// Returns whether it was clicked.
fn tile(canvas: &Canvas, rect: Rect, suggestion: &Suggestion, key: Key, frame: &Frame) -> bool {
    let (theme, chord) = (canvas.theme, suggestion.chord);
    let numeral = Numeral::of(chord, key);
    let color = theme.function(Some(Function::of(numeral)));
    let response = canvas.sense(rect, Sense::click(), Role::Button, &format!("Play {chord}"));
    canvas.rect_filled(rect, 6.0, mix(theme.card, color, if response.hovered() { 0.28 } else { 0.13 }));
    let mut inner = rect.shrink2(vec2(8.0, 4.0));
    let size = (rect.height() * 0.3).min(rect.width() * 0.28).clamp(15.0, 44.0);
    let name = inner.cut_top(size * 1.3);
    canvas.fit_on_baseline(name.x_range(), name.top() + size, Text::chord(chord, frame.view.notation, size));
    if inner.height() > 30.0 {
        let degree = frame.degree_text(chord, numeral, key, (size * 0.5).max(12.0)).color(color);
        canvas.fit(inner.cut_top((size * 0.66).max(16.0)), Align2::LEFT_CENTER, degree);
    }
    let why = Text::new(&suggestion.why, 10.5).color(theme.dim);
    if canvas.has_room(inner, &why) {
        canvas.paragraph(inner, Align2::LEFT_BOTTOM, why);
    }
    response
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_text(format!("{}. Click to hear it.", suggestion.why))
        .clicked()
}
