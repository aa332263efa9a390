//! The panel that corrects the chord or the key of the selection. Each click is one correction.

use egui::{Align2, Rect, Response, vec2};

use super::selection::Selection;
use crate::editor::frame::Frame;
use crate::editor::key_grid;
use crate::editor::kit::{Button, Canvas, Cut, Grid, Text};
use crate::theory::{Chord, ChordType, NoteName, PitchClass};

/// The types that can be chosen: the commonest, which open the table, and the ninths.
fn kinds() -> impl Iterator<Item = ChordType> {
    let ninths = ["9", "maj9", "m9", "13", "7b9", "7#9"].into_iter().filter_map(|name| name.parse().ok());
    ChordType::all().take(18).chain(ninths)
}

pub(super) fn panel(canvas: &Canvas, opener: &Response, frame: &mut Frame, selection: &mut Selection) {
    canvas.popup(opener, vec2(key_grid::SIZE.x, 176.0), |canvas, mut rect| {
        selection.is_for_export = false;
        let seconds = selection.seconds.clone();
        let at = selection.picked_seconds.unwrap_or((seconds.start + seconds.end) / 2.0);
        let mut row = rect.cut_top(26.0);
        let tabs = [(false, "Chord"), (true, "Key")];
        selection.is_key = canvas
            .scope("tabs")
            .segments(row.cut_left(128.0), selection.is_key, &tabs)
            .unwrap_or(selection.is_key);
        let revert = Button::new("As heard").show_right(canvas, &mut row);
        if revert.on_hover_text("Take the corrections off this stretch.").clicked() {
            frame.history.revert(seconds.clone());
        }
        let none = Button::new(if selection.is_key { "No key" } else { "No chord" })
            .show_right(canvas, &mut row)
            .clicked();
        rect.cut_top(8.0);
        if selection.is_key {
            let current = frame.history.key_at(at).map(|span| span.key);
            let picked = key_grid::show(canvas, rect, current, frame.view.notation);
            if none || picked.is_some() {
                frame.history.correct_key(seconds, picked);
            }
        } else {
            let picked = chord_grid(canvas, rect, frame, at);
            if none || picked.is_some() {
                frame.history.correct_chord(seconds, picked);
            }
        }
    });
}

/// Rows of roots, types and basses. Returns the chord at `seconds` with the part that was clicked changed.
fn chord_grid(canvas: &Canvas, mut rect: Rect, frame: &Frame, seconds: f64) -> Option<Chord> {
    let notation = frame.view.notation;
    let key = frame.history.key_at(seconds).map(|span| span.key);
    let current = frame.history.chord_at(seconds).map(|span| span.chord);
    let base = current
        .unwrap_or(Chord::new(key.map_or(NoteName::from_fifths(0), |key| key.tonic()), ChordType::MAJOR));
    let (root, bass) = (base.root().pitch_class(), base.bass().pitch_class());
    let mut picked = None;
    let mut choices = |name: &str, mut area: Rect, rows: usize, choices: Vec<(String, bool, Chord)>| {
        let label = area.cut_left(36.0).cut_top(26.0);
        canvas.fit(label, Align2::LEFT_CENTER, Text::new(name, 11.0).color(canvas.theme.faint));
        let grid = Grid { rect: area, columns: choices.len().div_ceil(rows), rows };
        for (index, (label, on, chord)) in choices.into_iter().enumerate() {
            let button = Button::new(&label).filled().on(on && current.is_some());
            if button.show(&canvas.scope(name), grid.cell(index)).clicked() {
                picked = Some(chord);
            }
        }
    };
    let roots = PitchClass::all().map(|class| {
        let chord = Chord::spelled(class, base.kind(), class, key);
        (chord.root().text(notation), class == root, chord)
    });
    choices("Root", rect.cut_top(26.0), 1, roots.collect());
    let basses = PitchClass::all().map(|class| {
        let chord = Chord::spelled(root, base.kind(), class, key);
        (format!("/{}", chord.bass().text(notation)), class == bass, chord)
    });
    choices("Bass", rect.cut_bottom(26.0), 1, basses.collect());
    let kinds = kinds().map(|kind| {
        let name = if kind == ChordType::MAJOR { "maj".to_owned() } else { kind.text(notation) };
        (name, kind == base.kind(), Chord::spelled(root, kind, bass, key))
    });
    choices("Type", rect.shrink2(vec2(0.0, 6.0)), 3, kinds.collect());
    picked
}
