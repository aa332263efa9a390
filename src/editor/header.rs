//! What is always in view: the chord, what it does, the key and the twelve-bin profile.

use egui::{Align2, Rect, Role, Sense, vec2};

use super::frame::{Frame, capitalized};
use super::kit::{Canvas, Cut, Icon, Text};
use super::profile::ProfileBars;
use crate::engine::{Heard, Inputs, Source};
use crate::history::{Basis, Curve};
use crate::theory::Interval;

/// The curves whose values are written out for a picked chord, with short names. A tooltip has the rest.
const MAIN_DISTANCES: [(&str, &str); 3] =
    [("tps", "Pitch space"), ("tonnetz", "Tonnetz"), ("spiral", "Spiral")];

#[derive(Default)]
pub(super) struct Header {
    profile: ProfileBars,
}

/// The rows of one column, and the sizes of their text.
struct Column {
    whole: Rect,
    name: Rect,
    first: Rect,
    second: Rect,
    large: f32,
    small: f32,
}

impl Column {
    fn new(whole: Rect) -> Self {
        let small = (whole.height() * 0.105).clamp(10.5, 19.0);
        let mut name = whole;
        let second = name.cut_bottom(small * 1.3);
        let first = name.cut_bottom(small * 1.8);
        Self { whole, name, first, second, large: name.height() * 0.9, small }
    }

    /// Draws the large name, or a dash. Smaller names stand on the baseline of the largest.
    fn headline(&self, canvas: &Canvas, text: Option<Text>) {
        let text = text.unwrap_or_else(|| Text::new("–", self.large * 0.7).color(canvas.theme.line));
        canvas.fit_on_baseline(self.name.x_range(), self.name.center().y + self.large * 0.36, text);
    }
}

impl Header {
    pub fn show(&mut self, canvas: &Canvas, rect: Rect, frame: &Frame) {
        canvas.card(rect);
        let pad = (rect.width() * 0.02).clamp(10.0, 28.0).round();
        let mut row = rect.shrink2(vec2(0.0, (rect.height() * 0.085).round()));
        let shares: &[f32] =
            if rect.width() >= 780.0 { &[0.35, 0.17, 0.23, 0.25] } else { &[0.42, 0.24, 0.34] };
        let columns: Vec<Rect> =
            shares.iter().map(|share| row.cut_left((rect.width() * share).round())).collect();
        let inner = |index: usize| columns[index].shrink2(vec2(pad, 0.0));

        let hint = routing_hint(frame);
        for column in &columns[if hint.is_some() { 2 } else { 1 }..] {
            canvas.vline(
                canvas.round_to_pixel_center(column.left()),
                column.y_range().shrink(4.0),
                (1.0, canvas.theme.raised),
            );
        }
        if let Some((title, advice)) = hint {
            no_signal(canvas, Column::new(inner(0).union(inner(1))), title, advice);
        } else {
            let canvas = &frame.chord_canvas(canvas);
            chord(canvas, Column::new(inner(0)), frame);
            function(canvas, Column::new(inner(1)), frame);
        }
        key(canvas, Column::new(inner(2)), frame);
        if columns.len() > 3 {
            self.profile.show(canvas, inner(3), frame);
        }
    }
}

/// Why nothing can be heard, and what to do about it.
pub(super) fn routing_hint(frame: &Frame) -> Option<(&'static str, &'static str)> {
    let latest = frame.history.latest().copied().unwrap_or_default();
    let Inputs { audio, sidechain, midi } = latest.inputs;
    let settings = frame.controls.values.settings;
    if frame.shown.basis == Basis::Picked || settings.hold || latest.heard != Heard::Nothing {
        return None;
    }
    match (audio || sidechain, midi, settings.source) {
        (true, false, Source::Midi) => Some((
            "No MIDI",
            "Audio is arriving, but Source is set to MIDI. Set it to Auto to hear the audio.",
        )),
        (false, true, Source::Audio) => Some((
            "No audio",
            "MIDI is arriving, but Source is set to Audio. Set it to Auto to hear the notes.",
        )),
        _ if frame.shown.basis != Basis::Live || frame.shown.readout.heard != Heard::Nothing => None,
        (false, false, _) if frame.app.is_some() => Some((
            "No signal",
            "Play into an audio or MIDI input, or drop an audio or MIDI file on this window.",
        )),
        (false, false, _) => Some((
            "No signal",
            "Play audio on this track or its sidechain, or route MIDI here. If your host gives MIDI only to \
             instruments, load Harmoscope Keys.",
        )),
        _ => None,
    }
}

fn no_signal(canvas: &Canvas, column: Column, title: &str, advice: &str) {
    let mut rect = column.whole;
    let heading = Text::new(title, (column.large * 0.5).max(17.0)).bold().color(canvas.theme.dim);
    canvas.fit(
        rect.cut_top(rect.height() * if rect.height() > 90.0 { 0.55 } else { 0.38 }),
        Align2::LEFT_CENTER,
        heading,
    );
    canvas.paragraph(rect, Align2::LEFT_TOP, Text::new(advice, column.small).color(canvas.theme.faint));
}

fn chord(canvas: &Canvas, mut column: Column, frame: &Frame) {
    let (theme, readout, notation, small) =
        (canvas.theme, &frame.shown.readout, frame.view.notation, column.small);
    let name = match (readout.chord(), readout.note) {
        (Some(chord), _) => format!("Chord {}", chord.text(notation)),
        (None, Some((note, cents))) => format!("Note {} {}", note.text(notation), signed_cents(cents)),
        (None, None) => "No chord".to_owned(),
    };
    canvas.explain(
        column.whole,
        &name,
        "The chord, its notes, how sure Harmoscope is of it, and what else it may be.",
    );
    column.headline(canvas, frame.heard_text(column.large));
    let chord = match readout.heard {
        Heard::Chord(chord) => chord,
        Heard::Interval(low, high) => {
            let name = capitalized(&Interval::from_fifths(high.fifths() - low.fifths()).name());
            canvas.fit(column.first, Align2::LEFT_CENTER, Text::new(name, small * 1.1).color(theme.dim));
            return;
        }
        Heard::Note(_) => {
            // Keys have no cents.
            if let Some((_, cents)) = readout.note.filter(|_| readout.notes.is_empty()) {
                let cents = Text::new(signed_cents(cents), small * 1.1).color(theme.dim);
                canvas.fit(column.first, Align2::LEFT_CENTER, cents);
            }
            return;
        }
        Heard::Nothing => return,
    };

    if frame.shown.chord_is_corrected {
        let label = Text::new("Corrected", small * 0.92).color(theme.dim);
        canvas.fit(column.first.cut_right(small * 5.2), Align2::RIGHT_CENTER, label);
    } else {
        let percent = Text::new(format!("{:.0}%", readout.confidence * 100.0), small * 0.92).color(theme.dim);
        canvas.fit(column.first.cut_right(small * 2.9), Align2::RIGHT_CENTER, percent);
        if column.whole.width() > small * 20.0 {
            canvas.gauge(column.first.cut_right(small * 4.5).band(4.0), readout.confidence, theme.dim);
        }
    }
    let foreign_bass = Some(chord.bass()).filter(|bass| chord.notes().all(|note| note != *bass));
    let notes: Vec<_> =
        foreign_bass.into_iter().chain(chord.notes()).map(|note| note.text(notation)).collect();
    canvas.fit(
        column.first,
        Align2::LEFT_CENTER,
        Text::new(notes.join(if notes.len() > 5 { " " } else { "  " }), small * 1.1),
    );

    if frame.shown.basis == Basis::Live {
        for (index, (chord, chance)) in readout.runners_up.iter().flatten().enumerate() {
            let name = Text::new(chord.text(notation), small * 0.92).color(theme.dim);
            let is_slight = *chance < 0.005;
            let chance = if is_slight { "<1%".to_owned() } else { format!("{:.0}%  ", chance * 100.0) };
            let chance = Text::new(chance, small * 0.92).color(theme.faint);
            let lead = (index == 0).then(|| Text::new("or", small * 0.92).color(theme.faint));
            if is_slight && index > 0
                || !canvas.flow(&mut column.second, small * 0.35, lead.into_iter().chain([name, chance]))
            {
                break;
            }
        }
    } else if frame.shown.basis == Basis::Picked {
        distances(canvas, column.second, small * 0.92, frame);
    }
}

/// How far a past chord lies from the one before it.
fn distances(canvas: &Canvas, mut row: Rect, size: f32, frame: &Frame) {
    let Some(step) = frame.history.steps(frame.shown.seconds..frame.shown.seconds + 1e-6).next() else {
        return;
    };
    let value =
        |curve: &Curve| curve.measure(&step).map(|value| ((value * 100.0).round() / 100.0).to_string());
    let from = format!("From {}", step.from.chord.text(frame.view.notation));
    let curves = Curve::all();
    canvas.sense(row, Sense::hover(), Role::Label, &from).on_hover_ui(|ui| {
        let lines = curves.iter().filter_map(|curve| Some(format!("{}: {}", curve.title(), value(curve)?)));
        ui.label(lines.collect::<Vec<_>>().join("\n"));
    });
    canvas.flow(&mut row, size * 0.9, [Text::new(from, size).color(canvas.theme.dim)]);
    for (name, title) in MAIN_DISTANCES {
        if let Some(value) = curves.iter().find(|curve| curve.name() == name).and_then(value) {
            let title = Text::new(title, size).color(canvas.theme.faint);
            canvas.flow(&mut row, size * 0.3, [title, Text::new(value + "  ", size).color(canvas.theme.dim)]);
        }
    }
}

fn function(canvas: &Canvas, mut column: Column, frame: &Frame) {
    let (readout, small) = (&frame.shown.readout, column.small);
    let color = canvas.theme.function(readout.function);
    let name =
        readout.numeral.map_or_else(|| "No numeral".to_owned(), |numeral| format!("Numeral {numeral}"));
    let sentence = "The chord's degree in the key, and its function: a tonic is at rest, a subdominant moves away, \
                    and a dominant pulls home.";
    canvas.explain(column.whole, &name, sentence);
    column.headline(canvas, frame.numeral_text(column.large * 0.78).map(|text| text.color(color)));
    if let Some(function) = readout.function {
        let mark = column.first.cut_left(small * 1.25).left_center() + vec2(small * 0.4, 0.0);
        canvas.function_mark(mark, small * 0.38, function, color);
        canvas.fit(
            column.first,
            Align2::LEFT_CENTER,
            Text::new(capitalized(function.name()), small * 1.1).color(color),
        );
    }
    // The timeline is written a little behind what is sounding.
    let behind_seconds = if frame.shown.basis == Basis::Live { 0.1 } else { 0.0 };
    let span = frame.history.chord_at(frame.shown.seconds - behind_seconds);
    if let Some(cadence) =
        span.filter(|span| Some(span.chord) == readout.chord()).and_then(|span| span.cadence)
    {
        let words = capitalized(cadence.name());
        for name in [format!("{words} cadence"), words, cadence.abbreviation().to_owned()] {
            if canvas.flow(&mut column.second, 0.0, [Text::new(name, small * 0.92).color(canvas.theme.dim)]) {
                break;
            }
        }
    }
}

fn key(canvas: &Canvas, mut column: Column, frame: &Frame) {
    let (theme, readout, notation, small) =
        (canvas.theme, &frame.shown.readout, frame.view.notation, column.small);
    let name = readout.key.map_or_else(|| "No key".to_owned(), |key| format!("Key {}", key.text(notation)));
    canvas.explain(
        column.whole,
        &name,
        "The key at this moment, its mode, the next likeliest key, the Camelot code and the tuning.",
    );
    column.headline(canvas, frame.key_text(column.large * 0.78));

    if let Some(key) = readout.key {
        if let Some(origin) = frame.key_origin() {
            canvas.icon(column.first.cut_left(16.0).left_center() + vec2(5.0, 0.0), Icon::Lock, theme.dim);
            canvas.flow(&mut column.first, small * 0.9, [Text::new(origin, small).color(theme.dim)]);
        }
        let scale = readout.scale.map(|scale| Text::new(capitalized(scale.name()), small * 1.1));
        canvas.flow(&mut column.first, small * 0.7, scale);
        if let Some(other) = readout.key_runner_up {
            let says =
                |name| [Text::new("or", small).color(theme.faint), Text::new(name, small).color(theme.dim)];
            let _ = canvas.flow(&mut column.first, small * 0.3, says(other.text(notation)))
                || canvas.flow(&mut column.first, small * 0.3, says(other.short_text(notation)));
        }
        let code = column.second.cut_left(small * 2.7);
        canvas.rect_filled(code, 4.0, theme.raised);
        canvas.fit(
            code,
            Align2::CENTER_CENTER,
            Text::new(key.camelot(), small * 0.88).bold().color(theme.dim),
        );
        column.second.cut_left(small * 0.6);
    }
    if let Some((hz, cents)) = readout.tuning_hz().zip(readout.tuning_cents) {
        let tuning = format!("A {hz:.1} Hz  {}", signed_cents(cents));
        canvas.fit(column.second, Align2::LEFT_CENTER, Text::new(tuning, small * 0.92).color(theme.faint));
    }
}

fn signed_cents(cents: f32) -> String {
    format!("{}{:.0}¢", if cents <= -0.5 { "−" } else { "+" }, cents.abs())
}
