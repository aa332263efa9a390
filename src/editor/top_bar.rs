//! The bar along the top: which inputs are live, Hold, the layouts and the way to the settings.

use egui::{Align2, Rect, Role, Sense, vec2};

use super::frame::{Frame, clock_text};
use super::kit::{Button, Canvas, Cut, Icon, Text};
use super::window::switch_layout;
use super::{Editor, Layout};
use crate::engine::Source;
use crate::parameters::Parameter;

const LAYOUTS: [(Layout, &str); 5] = [
    (Layout::Overview, "Overview"),
    (Layout::Maps, "Maps"),
    (Layout::Timeline, "Timeline"),
    (Layout::Stage, "Stage"),
    (Layout::Strip, "Strip"),
];
/// The level at which an audio meter is empty.
const METER_FLOOR_DB: f32 = -60.0;

pub(super) fn show(canvas: &Canvas, rect: Rect, frame: &mut Frame, editor: &mut Editor) {
    let mut row = rect.band(26.0);
    let settings = Button::new("Settings").icon(Icon::Sliders).labelled(false).show_right(canvas, &mut row);
    editor.settings.open |= settings.on_hover_text("Settings").clicked();
    let picked = if rect.width() >= 940.0 {
        row.cut_right(10.0);
        canvas.segments(row.cut_right(350.0), frame.view.layout, &LAYOUTS)
    } else {
        canvas.choose(row.cut_right(90.0), "Layout", &frame.view.layout, &LAYOUTS, false).1
    };
    if let Some(layout) = picked {
        switch_layout(canvas.ctx(), frame.view, layout);
    }
    row.cut_right(if rect.width() >= 940.0 { 12.0 } else { 2.0 });

    let past = editor.timeline.picked_seconds();
    if let Some(seconds) = past {
        let name = format!("Showing {}", clock_text(seconds));
        let back = Button::new(&name).icon(Icon::Close).on(true).show_right(canvas, &mut row);
        if back
            .on_hover_text(
                "Every view shows the moment picked in the timeline. Click to go back to the present.",
            )
            .clicked()
        {
            editor.timeline.deselect();
        }
    } else if frame.file().is_none() {
        let hold = frame.controls.values.settings.hold;
        if Button::new(Parameter::HOLD.name)
            .icon(Icon::Pause)
            .on(hold)
            .show_right(canvas, &mut row)
            .on_hover_text(Parameter::HOLD.about)
            .clicked()
        {
            frame.controls.set(Parameter::HOLD, f32::from(!hold));
        }
    }

    row.cut_left(8.0);
    if rect.width() >= 620.0 {
        wordmark(canvas, row.cut_left(136.0));
    }
    if frame.file().is_none() {
        inputs(canvas, row, frame);
    }
}

fn wordmark(canvas: &Canvas, mut rect: Rect) {
    use crate::theory::Function::{Dominant, Subdominant, Tonic};
    let center = rect.cut_left(24.0).left_center() + vec2(8.0, 0.0);
    for (function, offset) in
        [(Dominant, vec2(0.0, -4.2)), (Subdominant, vec2(-4.6, 4.0)), (Tonic, vec2(4.6, 4.0))]
    {
        canvas.function_mark(center + offset, 3.5, function, canvas.theme.function(Some(function)));
    }
    canvas.write(rect.left_center(), Align2::LEFT_CENTER, Text::new("Harmoscope", 14.0).bold());
}

/// A lamp and a meter for each input.
pub(super) fn inputs(canvas: &Canvas, mut row: Rect, frame: &Frame) {
    let theme = canvas.theme;
    let live = frame.history.latest().map(|readout| readout.inputs).unwrap_or_default();
    let source = frame.controls.values.settings.source;
    let level = |peak: f32| 1.0 - 20.0 * peak.max(1e-6).log10() / METER_FLOOR_DB;
    let inputs = [
        ("Audio", live.audio, source != Source::Midi, level(frame.meters.audio)),
        ("Sidechain", live.sidechain, source != Source::Midi, level(frame.meters.sidechain)),
        ("MIDI", live.midi, source != Source::Audio, frame.meters.midi),
    ];
    for (name, live, counts, level) in inputs {
        if name == "Sidechain" && frame.app.is_some() {
            continue;
        }
        let label = Text::new(name, 11.0).color(if live && counts { theme.text } else { theme.faint });
        let mut slot = row.cut_left(canvas.measure(&label).x + 12.0);
        row.cut_left(12.0);
        let state = match (live, counts) {
            (true, true) => "live",
            (true, false) => "left out by Source",
            (false, _) => "silent",
        };
        let sentence = format!("{name} is {state}.");
        canvas.sense(slot, Sense::hover(), Role::Label, &sentence).on_hover_text(sentence);
        let lamp = slot.cut_left(12.0).left_center() + vec2(3.5, 0.0);
        if live {
            canvas.circle_filled(lamp, 3.5, if counts { theme.text } else { theme.faint });
        } else {
            canvas.circle_stroke(lamp, 3.0, (1.0, theme.faint));
        }
        canvas.write(slot.left_center(), Align2::LEFT_CENTER, label);
        if live {
            canvas.gauge(slot.band(2.0).translate(vec2(0.0, 10.0)), level, theme.dim);
        }
    }
}
