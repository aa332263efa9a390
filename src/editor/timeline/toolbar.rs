//! The timeline's row of controls.

use egui::Rect;

use super::TimelineCard;
use crate::editor::dialogs::Dialogs;
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon, Text};
use crate::editor::{correction, export};
use crate::history::{Curve, Timeline};

const ZOOM_STEP: f64 = 1.6;
const ABOUT: &str = "What has played. Click a chord to see that moment in every view, drag to take a range, \
                     and use the wheel to zoom.";

pub(super) fn show(
    canvas: &Canvas,
    mut row: Rect,
    frame: &mut Frame,
    card: &mut TimelineCard,
    dialogs: &mut Dialogs,
) {
    let wide = row.width() >= 860.0;
    let filled = !frame.history.chords().is_empty();
    let button = |row: &mut Rect, button: Button, sentence: &str| {
        button.show_right(canvas, row).on_hover_text(sentence)
    };
    let icon = |name, icon| Button::new(name).icon(icon).labelled(false);

    export::buttons(canvas, &mut row, wide, frame, card.selection.as_mut(), dialogs);
    if frame.file().is_none() {
        let opener = button(&mut row, icon("Clear", Icon::Bin).enabled(filled), "Clear the history.");
        if canvas.menu(&opener, None, &[((), "Erase the history and its corrections")]).is_some() {
            frame.history.clear();
            card.deselect();
        }
    }
    row.cut_right(if wide { 12.0 } else { 2.0 });
    if button(
        &mut row,
        icon("Redo", Icon::Redo).enabled(frame.history.can_redo()),
        "Make the correction again.",
    )
    .clicked()
    {
        frame.history.redo();
    }
    if button(
        &mut row,
        icon("Undo", Icon::Undo).enabled(frame.history.can_undo()),
        "Undo the last correction.",
    )
    .clicked()
    {
        frame.history.undo();
    }
    let correct = icon("Correct", Icon::Pencil).labelled(wide).enabled(card.selection.is_some());
    let opener = button(&mut row, correct, "Pick a chord, a key or a range, and then correct it here.");
    if let Some(selection) = &mut card.selection {
        correction::panel(canvas, &opener, frame, selection);
    }
    row.cut_right(if wide { 12.0 } else { 2.0 });

    let follow = icon("Follow", Icon::Follow).labelled(wide).on(card.scroll.follows);
    if button(&mut row, follow, "Keep the play cursor in view.").clicked() {
        card.scroll.follows ^= true;
        if card.scroll.follows {
            card.deselect();
        }
    }
    if button(&mut row, icon("Show all", Icon::Expand), "Show everything.").clicked() {
        card.scroll.fit(frame);
    }
    for (name, sign, factor) in
        [("Zoom in", Icon::Plus, 1.0 / ZOOM_STEP), ("Zoom out", Icon::Minus, ZOOM_STEP)]
    {
        if button(&mut row, icon(name, sign), name).clicked() {
            card.scroll.zoom(frame, factor, None);
        }
    }

    title(canvas, &mut row, frame, card);
    curve_menu(canvas, row, frame);
}

/// The card's name, or a choice of timelines once there are two.
fn title(canvas: &Canvas, row: &mut Rect, frame: &mut Frame, card: &mut TimelineCard) {
    if frame.history.has(Timeline::Song) && frame.history.has(Timeline::Free) {
        let timelines = [(Timeline::Song, "Song"), (Timeline::Free, "Free play")];
        let (response, picked) =
            canvas.choose(row.cut_left(86.0), "Timeline shown", &frame.history.timeline(), &timelines, false);
        response.on_hover_text(
            "What was heard while the host played, on its bars, or what was played while it stood still.",
        );
        if let Some(timeline) = picked {
            frame.history.show(timeline);
            card.deselect();
        }
    } else {
        let mut slot = row.cut_left(68.0);
        canvas.explain(slot, "About the timeline", ABOUT);
        slot.cut_left(8.0);
        canvas.flow(&mut slot, 0.0, [Text::new("Timeline", 12.0)]);
    }
}

fn curve_menu(canvas: &Canvas, mut row: Rect, frame: &mut Frame) {
    let curves = Curve::all().into_iter().map(|curve| (Some(curve.name()), curve.title()));
    let choices: Vec<_> = curves.chain([(None, "No curve")]).collect();
    let (current, title) =
        *choices.iter().find(|(name, _)| *name == frame.view.curve.as_deref()).unwrap_or(&(None, "No curve"));
    let roomy = row.width() >= canvas.dropdown_width(title) + 64.0;
    if roomy {
        row.cut_left(10.0);
        canvas.flow(&mut row, 2.0, [Text::new("Tension", 11.5).color(canvas.theme.faint)]);
    }
    let value = if roomy { title } else { "Tension" };
    let opener = canvas.dropdown(row.cut_left(canvas.dropdown_width(value)), "Curve", value, false);
    if let Some(name) = canvas.menu(&opener, Some(&current), &choices) {
        frame.view.curve = name.map(str::to_owned);
    }
    opener.on_hover_text("The line shows how far each chord lies from the one before it, by this measure.");
}
