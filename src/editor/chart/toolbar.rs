//! The chart's row of controls: its key and capo, its tempo and meter, undo and export.

use egui::{Align2, Rect, Response, vec2};

use super::ChartCard;
use crate::chart::{HIGHEST_CAPO, Instrument};
use crate::editor::dialogs::Dialogs;
use crate::editor::export;
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon, Text};
use crate::editor::view_state::MOST_SEMITONES;
use crate::history::{Counting, Meter};

const METERS: [(u8, u8); 7] = [(2, 4), (3, 4), (4, 4), (5, 4), (6, 8), (7, 8), (12, 8)];

pub(super) fn show(
    canvas: &Canvas,
    mut row: Rect,
    frame: &mut Frame,
    card: &mut ChartCard,
    dialogs: &mut Dialogs,
) {
    let wide = row.width() >= 720.0;
    export::buttons(canvas, &mut row, wide, frame, card.selection.as_mut(), dialogs);
    if frame.history.can_undo() {
        let undo = Button::new("Undo").icon(Icon::Undo).labelled(false).show_right(canvas, &mut row);
        if undo.on_hover_text("Undo the last correction.").clicked() {
            frame.history.undo();
        }
    }
    let numbers = Button::new(if wide { "Numbers" } else { "1 4 5" })
        .on(frame.view.chart.numbers)
        .show_right(canvas, &mut row);
    frame.view.chart.numbers ^=
        numbers.on_hover_text("Write each chord's place in the key. The settings choose how.").clicked();

    let transpose = frame.view.chart.transpose;
    let key = frame.history.piece_key().map(|key| key.transposed(transpose.into()));
    let name = key.map_or("Key".to_owned(), |key| {
        if wide { key.text(frame.view.notation) } else { key.short_text(frame.view.notation) }
    });
    let name = if transpose == 0 { name } else { format!("{name}  {transpose:+}").replace('-', "−") };
    let opener = menu(
        canvas,
        &mut row,
        "Transpose",
        &name,
        "Write the chart in another key, for a singer or an instrument.",
    );
    canvas.popup(&opener, vec2(300.0, 62.0), |canvas, rect| transposition(canvas, rect, frame));

    if frame.view.chart.instrument != Instrument::Piano && !frame.history.chords().is_empty() {
        let (capo, easiest) = (frame.view.chart.capo, card.suggested_capo(canvas, frame));
        let fret_name = |fret: u8| if fret == 0 { "No capo".to_owned() } else { format!("Capo {fret}") };
        let hint = if easiest != capo && capo == 0 && wide {
            format!("Try capo {easiest}")
        } else {
            fret_name(capo)
        };
        let opener =
            menu(canvas, &mut row, "Capo", &hint, "Write the shapes that are fingered behind a capo.");
        let choice = |fret| (fret, fret_name(fret) + if fret == easiest { ", the easiest" } else { "" });
        let picked = canvas.menu(&opener, Some(&capo), &(0..=HIGHEST_CAPO).map(choice).collect::<Vec<_>>());
        frame.view.chart.capo = picked.unwrap_or(capo);
    }

    let Some((bpm, meter)) = frame.history.tempo() else { return };
    let tempo = format!("{}{}  {meter}", (bpm * 10.0).round() / 10.0, if wide { " bpm" } else { "" });
    match frame.history.counting() {
        Some(counting) => {
            let opener = menu(
                canvas,
                &mut row,
                "Tempo and meter",
                &tempo,
                "Halve or double the tempo, move the bar lines, or set the meter.",
            );
            if let Some(Some(counting)) =
                canvas.popup(&opener, vec2(340.0, 96.0), |canvas, rect| count(canvas, rect, counting, meter))
            {
                frame.history.count(counting);
            }
        }
        None => {
            row.cut_left(8.0);
            canvas.flow(&mut row, 0.0, [Text::new(tempo, 12.0).color(canvas.theme.dim)]);
        }
    }
}

fn menu(canvas: &Canvas, row: &mut Rect, name: &str, value: &str, sentence: &str) -> Response {
    let face = row.cut_left(canvas.dropdown_width(value));
    row.cut_left(4.0);
    canvas.dropdown(face, name, value, false).on_hover_text(sentence)
}

fn transposition(canvas: &Canvas, mut rect: Rect, frame: &mut Frame) {
    let transpose = &mut frame.view.chart.transpose;
    let mut row = rect.cut_top(28.0);
    for (name, icon, by, face) in
        [("Down", Icon::Minus, -1, row.cut_left(60.0)), ("Up", Icon::Plus, 1, row.cut_right(60.0))]
    {
        if Button::new(name).icon(icon).labelled(false).filled().show(canvas, face).clicked() {
            *transpose = (*transpose + by).clamp(-MOST_SEMITONES, MOST_SEMITONES);
        }
    }
    let words = match *transpose {
        0 => "As it sounds".to_owned(),
        by => format!(
            "{} {}",
            crate::mix::semitones_text(by.unsigned_abs().into()),
            if by > 0 { "up" } else { "down" }
        ),
    };
    canvas.fit(row, Align2::CENTER_CENTER, Text::new(words, 12.0));
    let usual = [(0, "Concert"), (2, "B♭ instrument"), (-3, "E♭ instrument")];
    *transpose = canvas.segments(rect.cut_bottom(28.0), *transpose, &usual).unwrap_or(*transpose);
}

/// Returns the new counting, if anything was clicked.
fn count(canvas: &Canvas, mut rect: Rect, old: Counting, meter: Meter) -> Option<Counting> {
    let mut row = |name: &str| {
        let mut row = rect.cut_top(32.0).band(28.0);
        canvas.fit(row.cut_left(58.0), Align2::LEFT_CENTER, Text::new(name, 11.0).color(canvas.theme.faint));
        row
    };
    let steps = |mut row: Rect, names: [&str; 2]| {
        let halves = [row.cut_left(row.width() / 2.0), row];
        let clicked = [0, 1]
            .map(|side| Button::new(names[side]).filled().show(canvas, halves[side].shrink(1.0)).clicked());
        i8::from(clicked[1]) - i8::from(clicked[0])
    };
    let doublings = old.doublings + steps(row("Tempo"), ["Halve", "Double"]);
    let shift = old.shift.saturating_add(steps(row("Bar lines"), ["A beat earlier", "A beat later"]))
        % meter.pulses() as i8;
    let names = METERS
        .map(|(numerator, denominator)| Meter { numerator, denominator })
        .map(|meter| (meter, meter.to_string()));
    let choices = names.iter().map(|(meter, name)| (Some(*meter), name.as_str()));
    let picked = canvas.segments(
        row("Meter"),
        old.meter,
        &[(None, "Auto")].into_iter().chain(choices).collect::<Vec<_>>(),
    );
    let doublings = doublings.clamp(-Counting::MOST_DOUBLINGS, Counting::MOST_DOUBLINGS);
    let new = Counting {
        doublings,
        shift: if picked.is_some() { 0 } else { shift },
        meter: picked.unwrap_or(old.meter),
    };
    (new != old).then_some(new)
}
