//! The lanes of keys and chords, and the cadences under them.

use egui::{Align2, Mesh, Rect, Response, vec2};

use super::axis::Axis;
use crate::editor::frame::{Frame, capitalized, clock_text};
use crate::editor::kit::{Canvas, Cut, Text, mix};
use crate::history::{ChordSpan, History};
use crate::theory::Chord;

/// A span narrower than this, in points, is a plain stripe.
const STRIPE: f32 = 7.0;

/// The part of a span's block that its name may use, which stays in view as the block slides out.
fn label_room(block: Rect, axis: &Axis) -> Rect {
    let margin = if block.width() > 44.0 { 6.0 } else { 2.5 };
    Rect::from_x_y_ranges(
        block.left().max(axis.points.min) + margin..=block.right().min(axis.points.max) - 1.5,
        block.y_range(),
    )
}

/// Marks a span that the user has corrected with a folded corner.
fn dog_ear(canvas: &Canvas, block: Rect) {
    let (corner, size) = (block.right_top(), block.width().min(7.0));
    let points = vec![corner - vec2(size, 0.0), corner, corner + vec2(0.0, size)];
    canvas.add(egui::Shape::convex_polygon(points, canvas.theme.text, egui::Stroke::NONE));
}

pub(super) fn keys(canvas: &Canvas, rect: Rect, axis: &Axis, frame: &Frame) {
    let size = (rect.height() * 0.55).max(10.5);
    for span in frame.history.keys_in(axis.seconds.clone()) {
        let block =
            Rect::from_x_y_ranges(axis.across(&(span.start_seconds..span.end_seconds)), rect.y_range());
        let block = block.with_max_x((block.right() - 1.5).max(block.left() + 0.5));
        canvas.rect_filled(block, if block.width() < STRIPE { 0.0 } else { 3.0 }, canvas.theme.raised);
        let mut room = label_room(block, axis);
        if room.width() > size {
            let names = [span.key.text(frame.view.notation), span.key.short_text(frame.view.notation)];
            names
                .into_iter()
                .any(|name| canvas.flow(&mut room, 0.0, [Text::new(name, size).color(canvas.theme.dim)]));
        }
        if span.corrected {
            dog_ear(canvas, block);
        }
    }
}

pub(super) fn chords(canvas: &Canvas, rect: Rect, axis: &Axis, frame: &Frame) {
    let theme = canvas.theme;
    let mut stripes = Mesh::default();
    let mut painted_to = f32::MIN;
    for span in frame.history.chords_in(axis.seconds.clone()) {
        let block =
            Rect::from_x_y_ranges(axis.across(&(span.start_seconds..span.end_seconds)), rect.y_range());
        let color = theme.function(span.function);
        if block.width() >= STRIPE {
            let block = block.with_max_x(block.right() - 1.5);
            canvas.rect_filled(block, 3.0, mix(theme.card, color, 0.17));
            canvas.rect_filled(block.with_min_y(block.bottom() - 2.0), 0.0, color);
            names(canvas, label_room(block, axis), span, frame);
            if span.corrected {
                dog_ear(canvas, block);
            }
        } else if block.right() >= painted_to + 1.0 {
            // Far out, one chord stands for all those within the same point.
            let stripe = block.with_min_x(block.left().max(painted_to).min(block.right() - 1.0));
            stripes.add_colored_rect(stripe, mix(theme.card, color, 0.3));
            stripes.add_colored_rect(stripe.with_min_y(stripe.bottom() - 2.0), color);
            painted_to = block.right();
        }
    }
    canvas.add(stripes);
}

/// A chord's symbol over its numeral, each only if it can be read.
fn names(canvas: &Canvas, room: Rect, span: &ChordSpan, frame: &Frame) {
    let size = (room.height() * 0.36).clamp(12.5, 22.0);
    if room.width() < size * 0.6 {
        return;
    }
    let mut lines = room.translate(vec2(0.0, -1.0)).band(size * 2.25);
    let mut top = lines.cut_top(size * 1.2);
    let symbol = |size| Text::chord(span.chord, frame.view.notation, size);
    // Where the whole name has no room its triad may have, and is dimmed to say that there is more.
    let triad =
        || Text::chord(Chord::new(span.chord.root(), span.chord.kind().triad()), frame.view.notation, 11.0);
    if ![size, 11.0].into_iter().any(|size| canvas.flow(&mut top, 0.0, [symbol(size)]))
        && !canvas.flow(&mut top, 0.0, [triad().color(canvas.theme.faint)])
    {
        return;
    }
    if let Some((numeral, key)) = span.numeral.zip(span.key) {
        let color = canvas.theme.function(span.function);
        let drawn = canvas.flow(
            &mut lines,
            size * 0.3,
            [frame.degree_text(span.chord, numeral, key, size * 0.82).color(color)],
        );
        if let Some(function) = span.function.filter(|_| drawn && lines.width() > size * 0.6) {
            canvas.function_mark(lines.left_center() + vec2(size * 0.25, 0.0), size * 0.19, function, color);
        }
    }
}

/// A flag where each cadence's last chord begins.
pub(super) fn cadences(canvas: &Canvas, rect: Rect, axis: &Axis, history: &History) {
    // Farther out, the flags would say more about which were left out than about the music.
    if axis.seconds_a_point() > 0.4 {
        return;
    }
    let mut free_from = rect.left();
    for span in history.chords_in(axis.seconds.clone()) {
        let flag =
            Rect::from_min_size(egui::pos2(axis.x(span.start_seconds), rect.top() + 1.0), vec2(28.0, 14.0));
        if let Some(cadence) =
            span.cadence.filter(|_| flag.left() >= free_from && flag.right() <= rect.right())
        {
            canvas.rect_filled(flag, 3.0, canvas.theme.dim);
            canvas.fit(
                flag,
                Align2::CENTER_CENTER,
                Text::new(cadence.abbreviation(), 9.5).bold().color(canvas.theme.card),
            );
            free_from = flag.right() + 2.0;
        }
    }
}

/// A tooltip for the key or the chord at `seconds`, which may be too short to bear its name.
pub(super) fn describe(response: Response, seconds: f64, is_key: bool, frame: &Frame) {
    let notation = frame.view.notation;
    let mut words = Vec::new();
    let start_seconds = if is_key {
        let Some(span) = frame.history.key_at(seconds) else { return };
        words.extend([span.key.text(notation), span.key.camelot()]);
        span.start_seconds
    } else {
        let Some(span) = frame.history.chord_at(seconds) else { return };
        words.push(span.chord.text(notation));
        words.extend(span.numeral.map(|numeral| numeral.text(notation)));
        words.extend(span.function.map(|function| capitalized(function.name())));
        words.extend(span.cadence.map(|cadence| capitalized(cadence.name()) + " cadence"));
        span.start_seconds
    };
    words.push(match frame.history.grid() {
        // A chord a hair early still belongs to the bar that it opens.
        Some(grid) => format!("bar {}", grid.bar_at(grid.beats_at(start_seconds) + 0.25).number),
        None => clock_text(start_seconds),
    });
    response.on_hover_text_at_pointer(words.join("  ·  "));
}
