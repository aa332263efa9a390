//! The two layouts that show the names alone: the stage, read from afar, and the strip.

use egui::{Align2, Color32, Rect, vec2};

use super::frame::{Frame, capitalized};
use super::header::routing_hint;
use super::kit::{Button, Canvas, Cut, Icon, Text, Theme};
use super::window::{Window, switch_layout};
use super::{Backdrop, Layout, keyboard};
use crate::theory::PitchClass;

const BACKDROPS: [(Backdrop, &str); 5] = [
    (Backdrop::Theme, "Theme background"),
    (Backdrop::Black, "Black"),
    (Backdrop::White, "White"),
    (Backdrop::Green, "Green screen"),
    (Backdrop::Blue, "Blue screen"),
];
/// The stage's controls show for this long after the pointer last moved.
const CONTROLS_SECONDS: f32 = 2.5;

pub(super) fn stage(window: &Canvas, rect: Rect, frame: &mut Frame, shell: &mut Window) {
    let (background, theme) = match frame.view.backdrop {
        Backdrop::Theme => (window.theme.window, window.theme),
        Backdrop::Black => (Color32::BLACK, &Theme::DARK),
        Backdrop::White => (Color32::WHITE, &Theme::LIGHT),
        Backdrop::Green => (Color32::from_rgb(0, 177, 64), &Theme::DARK),
        Backdrop::Blue => (Color32::from_rgb(0, 71, 187), &Theme::DARK),
    };
    let canvas = Canvas::new(window.ui, theme);
    canvas.rect_filled(rect, 0.0, background);
    // A chroma key would take the green or blue of a function with it.
    let keyed = matches!(frame.view.backdrop, Backdrop::Green | Backdrop::Blue);
    let color = if keyed { theme.text } else { theme.function(frame.shown.readout.function) };

    let mut area = rect.shrink2(rect.size() * vec2(0.05, 0.07));
    if frame.view.stage.keyboard {
        keys(&canvas, area.cut_bottom((area.height() * 0.17).min(area.width() / 9.0)), frame, color);
        // The key's caption goes here.
        area.cut_bottom((rect.height() * 0.04).max(12.0));
    }
    let mut foot = area.cut_bottom(area.height() * 0.27);
    area.cut_top(14.0);
    let names = frame.chord_canvas(&canvas);
    if frame.view.stage.earlier_chords || frame.view.stage.next_chord {
        neighbours(
            &canvas,
            area.cut_top(area.height() * 0.22),
            frame,
            if keyed { theme.text } else { theme.dim },
        );
    }
    // The root letter is where the eye rests, so it neither moves nor shrinks as the rest of the name changes.
    let size = (area.height() * 0.98).min(area.width() * 0.42);
    if let Some(text) = frame.heard_text(size) {
        let across = area.left() + (area.width() - 2.2 * size).max(0.0) / 2.0..=area.right();
        names.fit_after_its_letter(across.into(), area.center().y + size * 0.38, text);
    }
    let size = (foot.height() * 0.8).min(foot.width() * 0.13);
    let baseline = foot.center().y + size * 0.36;
    let mut left = foot.cut_left(foot.width() * 0.46);
    if let Some((function, numeral)) = frame.shown.readout.function.zip(frame.numeral_text(size)) {
        names.function_mark(
            left.cut_left(size * 0.75).left_center() + vec2(size * 0.25, 0.0),
            size * 0.22,
            function,
            color,
        );
        names.fit_on_baseline(left.x_range(), baseline, numeral.color(color));
    }
    if let Some(key) = frame.key_text(size) {
        let left = (foot.right() - canvas.measure(&key).x - 1.0).max(foot.left() + size * 0.3);
        let color = if keyed { theme.text } else { theme.dim };
        canvas.fit_on_baseline((left..=foot.right()).into(), baseline, key.color(color));
        if let Some(caption) = frame.key_caption() {
            let below = foot.with_min_y(baseline + size * 0.18).with_max_y(rect.bottom());
            canvas.fit(below, Align2::RIGHT_TOP, Text::new(caption, (size * 0.24).max(11.0)).color(color));
        }
    }

    let (inside, still_seconds) =
        canvas.ctx().input(|input| (input.pointer.has_pointer(), input.pointer.time_since_last_movement()));
    if inside && still_seconds < CONTROLS_SECONDS || canvas.ctx().any_popup_open() {
        canvas.ctx().request_repaint_after_secs((CONTROLS_SECONDS - still_seconds).max(0.5));
        let mut row = rect.shrink(8.0).cut_top(26.0);
        if Button::new("Leave stage").icon(Icon::Close).filled().show_right(window, &mut row).clicked() {
            switch_layout(canvas.ctx(), frame.view, Layout::Overview);
        }
        let picked =
            window.choose(row.cut_right(146.0), "Background", &frame.view.backdrop, &BACKDROPS, true).1;
        frame.view.backdrop = picked.unwrap_or(frame.view.backdrop);
        row.cut_right(2.0);
        let full =
            Button::new("Full screen").icon(Icon::Expand).labelled(false).filled().on(shell.fills_screen());
        if frame.app.is_some() && full.show_right(window, &mut row).on_hover_text("Full screen").clicked() {
            shell.fill_screen(canvas.ctx(), !shell.fills_screen());
        }
        let opener = window.dropdown(row.cut_right(66.0), "Show", "Show", true);
        window.popup(&opener, vec2(170.0, 84.0), |canvas, mut rect| {
            let stage = &mut frame.view.stage;
            for (name, on) in [
                ("Keyboard", &mut stage.keyboard),
                ("Chords just played", &mut stage.earlier_chords),
                ("Next chord", &mut stage.next_chord),
            ] {
                *on ^= Button::new(name).on(*on).show(canvas, rect.cut_top(28.0).shrink(1.0)).clicked();
            }
        });
    }
}

/// The chords just played on the left, oldest first, and on the right the one coming, where the history has it.
fn neighbours(canvas: &Canvas, mut row: Rect, frame: &Frame, color: Color32) {
    let (size, notation) = ((row.height() * 0.8).min(row.width() * 0.065), frame.view.notation);
    let next_room = row.cut_right(row.width() * 0.38);
    let earlier: Vec<_> =
        frame.earlier_chords().take(3).filter(|_| frame.view.stage.earlier_chords).collect();
    let width = row.width() / 3.0;
    for chord in earlier.into_iter().rev() {
        let cell = row.cut_left(width);
        canvas.faded(0.7).fit(
            cell.with_max_x(cell.right() - size * 0.3),
            Align2::LEFT_CENTER,
            Text::chord(chord, notation, size).color(color),
        );
    }
    if let Some(chord) = frame.next_chord().filter(|_| frame.view.stage.next_chord) {
        let name = canvas.fit(
            next_room.with_min_x(next_room.left() + size),
            Align2::RIGHT_CENTER,
            Text::chord(chord, notation, size * 1.2),
        );
        canvas.explain(
            name,
            &format!("Next: {chord}"),
            "The next chord, from the last time that this was played.",
        );
        canvas.write(
            name.left_center() - vec2(size * 0.25, 0.0),
            Align2::RIGHT_CENTER,
            Text::new("→", size * 0.7).color(color),
        );
    }
}

/// The notes played, or for audio the chord's tones from middle C up.
fn keys(canvas: &Canvas, rect: Rect, frame: &Frame, color: Color32) {
    let readout = &frame.shown.readout;
    let tones =
        readout.chord().filter(|_| readout.notes.is_empty()).map(|chord| chord.tones()).unwrap_or_default();
    let note = readout.note.map(|(note, _)| note.midi());
    let fits = readout.notes.iter().all(|key| (36..=96).contains(&key));
    for (key, rect) in keyboard::keys(rect, if fits { 36..=96 } else { 21..=108 }) {
        let is_tone = (60..72).contains(&key) && tones.contains(PitchClass::new(key.into()));
        keyboard::paint(
            canvas,
            key,
            rect,
            (readout.notes.contains(key) || is_tone || note == Some(key.into())).then_some(color),
        );
    }
}

pub(super) fn strip(canvas: &Canvas, rect: Rect, frame: &mut Frame) {
    let theme = canvas.theme;
    canvas.rect_filled(rect, 0.0, theme.card);
    let color = theme.function(frame.shown.readout.function);
    let mut row = rect.shrink2(vec2(14.0, 0.0)).with_max_x(rect.right() - 6.0);
    let expand = Button::new("Full view")
        .icon(Icon::Expand)
        .labelled(false)
        .show(canvas, row.cut_right(26.0).band(26.0));
    if expand.on_hover_text("Full view").clicked() {
        switch_layout(canvas.ctx(), frame.view, Layout::Overview);
    }
    let size = (rect.height() * 0.6).min(row.width() * 0.11);
    let width = row.width();
    let [chord, function, key] = [0.42, 0.26, 0.32].map(|share| {
        let column = row.cut_left(width * share);
        column.with_max_x(column.right() - 12.0).band(size * 1.25)
    });
    let small = (size * 0.25).max(10.5);
    let names = frame.chord_canvas(canvas);
    let stack = |canvas: &Canvas, mut column: Rect, name: Text, detail: Text| {
        let foot = column.cut_bottom(small * 1.3);
        canvas.fit_on_baseline(column.x_range(), column.bottom() - size * 0.17, name);
        canvas.fit(foot, Align2::LEFT_CENTER, detail);
    };
    if let Some((title, advice)) = routing_hint(frame) {
        canvas.explain(chord, title, advice);
        canvas.fit(chord, Align2::LEFT_CENTER, Text::new(title, size * 0.45).bold().color(theme.faint));
    } else if let Some(text) = frame.heard_text(size) {
        names.fit(chord, Align2::LEFT_CENTER, text);
    }
    if let Some((role, numeral)) = frame.shown.readout.function.zip(frame.numeral_text(size * 0.64)) {
        stack(
            &names,
            function,
            numeral.color(color),
            Text::new(capitalized(role.name()), small).color(color),
        );
    }
    if let Some((heard, name)) = frame.shown.readout.key.zip(frame.key_text(size * 0.64)) {
        let detail = [heard.camelot()].into_iter().chain(frame.key_caption()).collect::<Vec<_>>().join("   ");
        stack(canvas, key, name, Text::new(detail, small).color(theme.faint));
    }
}
