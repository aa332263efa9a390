//! The bar along the top: which inputs are live, the song's key, Hold, the layouts and the way to the settings.

use egui::{Align2, Rect, Role, Sense, vec2};

use super::Layout;
use super::frame::{Frame, clock_text};
use super::kit::{Button, Canvas, Cut, Icon, Text};
use super::settings::SettingsSheet;
use super::window::switch_layout;
use crate::engine::Source;
use crate::parameters::Parameter;

/// The first four have buttons where there is room, and the rest a menu.
const LAYOUTS: [(Layout, &str); 7] = [
    (Layout::Overview, "Overview"),
    (Layout::Chart, "Chart"),
    (Layout::Mix, "Mix"),
    (Layout::Stage, "Stage"),
    (Layout::Maps, "Maps"),
    (Layout::Timeline, "Timeline"),
    (Layout::Strip, "Strip"),
];
const IN_THE_MENU: usize = 3;
/// The level at which an audio meter is empty.
const METER_FLOOR_DB: f32 = -60.0;

/// `past` is the moment picked, if one is. Returns whether the user wants the present back.
pub(super) fn show(
    canvas: &Canvas,
    rect: Rect,
    frame: &mut Frame,
    sheet: &mut SettingsSheet,
    past: Option<f64>,
) -> bool {
    let mut row = rect.band(26.0);
    let settings = Button::new("Settings").icon(Icon::Sliders).labelled(false).show_right(canvas, &mut row);
    sheet.open |= settings.on_hover_text("Settings").clicked();
    let layout = frame.view.layout;
    let offered: Vec<_> =
        LAYOUTS.into_iter().filter(|it| it.0 != Layout::Mix || frame.app.is_none()).collect();
    let picked = if rect.width() >= 940.0 {
        row.cut_right(4.0);
        let (first, rest) = offered.split_at(offered.len() - IN_THE_MENU);
        let current = rest.iter().find(|it| it.0 == layout).map(|it| it.1);
        let opener = canvas.dropdown(
            row.cut_right(82.0),
            "More layouts",
            current.unwrap_or("More"),
            current.is_some(),
        );
        let from_menu = canvas.menu(&opener, Some(&layout), rest);
        canvas.segments(row.cut_right(68.0 * first.len() as f32), layout, first).or(from_menu)
    } else {
        canvas.choose(row.cut_right(90.0), "Layout", &layout, &offered, false).1
    };
    if let Some(layout) = picked {
        switch_layout(canvas.ctx(), frame.view, layout);
    }
    row.cut_right(if rect.width() >= 940.0 { 12.0 } else { 2.0 });

    let mut comes_back = false;
    if let Some(seconds) = past {
        let name = format!("Showing {}", clock_text(seconds));
        let back = Button::new(&name).icon(Icon::Close).on(true).show_right(canvas, &mut row);
        comes_back = back
            .on_hover_text("Every view shows the moment that you picked. Click to go back to the present.")
            .clicked();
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
    if rect.width() >= 700.0 {
        wordmark(canvas, row.cut_left(136.0));
    }
    song_key(canvas, &mut row, frame, rect.width() >= 860.0);
    if frame.file().is_none() {
        inputs(canvas, row, frame);
    }
    comes_back
}

/// Takes its room from the right of `row`.
fn song_key(canvas: &Canvas, row: &mut Rect, frame: &Frame, wide: bool) {
    let Some(key) = frame.history.song_key() else { return };
    let (theme, notation) = (canvas.theme, frame.view.notation);
    let is_forced = frame.controls.values.settings.key == Some(key);
    let mut texts = vec![
        Text::new(if wide { "Song key" } else { "Song" }, 11.0).color(theme.faint),
        Text::new(if wide { key.text(notation) } else { key.short_text(notation) }, 13.0).bold(),
    ];
    texts.extend(wide.then(|| Text::new(key.camelot(), 11.0).color(theme.dim)));
    let width: f32 = texts.iter().map(|text| canvas.measure(text).x + 7.0).sum();
    row.cut_right(if wide { 12.0 } else { 2.0 });
    let mut slot = row.cut_right(width.ceil() + if is_forced { 27.0 } else { 13.0 });
    canvas.rect_filled(slot, 5.0, theme.card);
    let sentence = match is_forced {
        true => "The key that you have set. Set Key to Auto for the one that was heard.",
        false => "The key that holds longest in all that has played. The readout has the key of the moment.",
    };
    canvas.explain(slot, &format!("Song key {}", key.text(notation)), sentence);
    slot.cut_left(10.0);
    canvas.flow(&mut slot, 7.0, texts);
    if is_forced {
        canvas.icon(slot.left_center() + vec2(4.0, 0.0), Icon::Lock, theme.dim);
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

/// A lamp and a meter for each input. A silent sidechain is the first to go when room is short.
fn inputs(canvas: &Canvas, mut row: Rect, frame: &Frame) {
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
        if name == "Sidechain" && (frame.app.is_some() || !live && row.width() < 120.0) {
            continue;
        }
        let label = Text::new(name, 11.0).color(if live && counts { theme.text } else { theme.faint });
        let width = canvas.measure(&label).x + 12.0;
        if width > row.width() {
            continue;
        }
        let mut slot = row.cut_left(width);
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
