//! The bars in rows, section by section, and what the pointer does to them.

use std::ops::Range;

use egui::{Align2, CursorIcon, Pos2, Rangef, Rect, Response, Role, Sense, pos2, vec2};

use super::{ChartCard, Panel, slots};
use crate::chart::{self, Measure, Sheet, Slot};
use crate::editor::AppRequest;
use crate::editor::frame::{Frame, clock_text};
use crate::editor::kit::{Button, Canvas, Text, mix};
use crate::editor::selection::Selection;
use crate::history::Section;

/// The room for the sections' names, and between one section and the next.
const GUTTER: f32 = 74.0;
const SECTION_GAP: f32 = 10.0;
/// A chord less sure than this is underlined with dots.
const DOUBTFUL: f32 = 0.45;

/// Sizes, which grow with the window.
#[derive(Clone, Copy)]
struct Scale {
    name: f32,
    gap: f32,
    row: f32,
}

struct Row<'a> {
    /// From the top of the chart.
    top: f32,
    bars: Range<usize>,
    /// The section that begins with it.
    section: Option<&'a Section>,
}

impl ChartCard {
    pub(super) fn bars(&mut self, canvas: &Canvas, view: Rect, sheet: &Sheet, frame: &mut Frame) {
        let name = (view.width() / 40.0).clamp(17.0, 34.0).round();
        let scale = Scale {
            name,
            gap: (name * 0.42).round(),
            row: (name * if frame.view.chart.numbers { 2.7 } else { 2.15 }).round(),
        };
        let across = Rangef::new(view.left() + GUTTER, view.right() - 14.0);
        let widths = |measure: &Measure| -> Vec<f32> {
            let width = |slot| {
                names(slot, frame, scale).iter().map(|text| canvas.measure(text).x).fold(0.0, f32::max)
            };
            measure.slots.iter().map(width).collect()
        };
        let widths: Vec<Vec<f32>> = sheet.measures.iter().map(widths).collect();
        let needs: Vec<f32> = widths.iter().map(|names| chart::room_needed(names, scale.gap)).collect();
        let count = chart::bars_a_row(sheet.parts().map(|(_, bars)| &needs[bars]), across.span(), 4.0 * name);
        let (mut rows, mut height) = (Vec::new(), 0.0);
        for (section, bars) in sheet.parts() {
            height += SECTION_GAP;
            for first in bars.clone().step_by(count) {
                let section = section.filter(|_| first == bars.start);
                rows.push(Row { top: height, bars: first..bars.end.min(first + count), section });
                height += scale.row;
            }
        }

        let seconds = frame.shown.seconds + 1e-3;
        let playing = rows.iter().rposition(|row| sheet.measures[row.bars.start].start_seconds <= seconds);
        if let Some(row) = playing.filter(|_| self.followed_row != playing) {
            // The next row is kept in sight too.
            self.scroller.reveal(
                (rows[row].top - SECTION_GAP..=rows[row].top + 2.0 * scale.row + 2.0 * SECTION_GAP).into(),
                view.height(),
            );
        }
        self.followed_row = playing;
        let response = canvas.sense(
            Rect::from_x_y_ranges(across, view.y_range()),
            Sense::CLICK | Sense::DRAG,
            Role::Image,
            "Bars",
        );
        let origin =
            view.top() - self.scroller.offset(canvas, view, height + SECTION_GAP, "Scroll the chart");

        let mut cells = Vec::new();
        let is_in_view = |row: &&Row| (view.top() - scale.row..view.bottom()).contains(&(origin + row.top));
        for row in rows.iter().filter(is_in_view) {
            let (top, mut left) = (origin + row.top, across.min);
            if let Some(section) = row.section {
                self.heading(
                    canvas,
                    Rect::from_min_size(pos2(view.left() + 8.0, top), vec2(GUTTER - 14.0, scale.row)),
                    view,
                    section,
                    frame,
                );
            }
            for (index, width) in
                row.bars.clone().zip(chart::bar_widths(&needs[row.bars.clone()], count, across.span()))
            {
                let (measure, rect) =
                    (&sheet.measures[index], Rect::from_min_size(pos2(left, top), vec2(width, scale.row)));
                let places = chart::chord_places(measure, &widths[index], scale.gap, width);
                self.bar(canvas, rect.shrink2(vec2(1.0, 1.5)), measure, frame);
                if index > 0 && sheet.measures[index - 1].meter != measure.meter {
                    let meter = Text::new(measure.meter.to_string(), 9.5).color(canvas.theme.dim);
                    canvas.write(rect.right_top() + vec2(-5.0, 3.0), Align2::RIGHT_TOP, meter);
                }
                for (number, (slot, time)) in slots(measure).enumerate() {
                    let edge = |number: usize| {
                        places.get(number).map_or(rect.right(), |x| left + x - scale.gap / 2.0)
                    };
                    let cell = rect
                        .with_min_x(if number == 0 { left } else { edge(number) })
                        .with_max_x(edge(number + 1));
                    if time.contains(&seconds) {
                        self.lit_at = cell.left_bottom();
                    }
                    name_slot(
                        canvas,
                        rect.with_min_x(left + places[number]),
                        measure,
                        slot,
                        time.contains(&seconds),
                        frame,
                        scale,
                    );
                    cells.push((cell, time, measure.start_seconds..measure.end_seconds));
                }
                left += width;
            }
        }
        self.point(response, &cells, frame);
    }

    /// The section's name, which selects it and offers to rename it.
    fn heading(&mut self, canvas: &Canvas, rect: Rect, view: Rect, section: &Section, frame: &mut Frame) {
        let name = canvas.drawable(&section.name);
        let face = Rect::from_min_size(rect.min + vec2(0.0, 2.0), vec2(rect.width(), 22.0));
        canvas.write(
            face.center_bottom(),
            Align2::CENTER_TOP,
            Text::new(clock_text(section.seconds.start), 10.0).color(canvas.theme.faint),
        );
        if !view.contains(face.center()) {
            return;
        }
        let is_selected = self.selection.as_ref().is_some_and(|it| it.seconds == section.seconds);
        let response =
            Button::new(&name).on(is_selected).show(&canvas.scope(section.beats.start.to_bits()), face);
        if response.secondary_clicked() || response.clicked() && is_selected {
            self.typed.clear();
            self.panel = Some((Panel::Section(section.seconds.clone()), face.left_bottom()));
        } else if response.clicked() {
            self.select(section.seconds.clone());
            frame.request(AppRequest::Seek(section.seconds.start));
        }
        response.on_hover_text("Click to select this section, and again to rename it.");
    }

    /// A bar's ground: lit while it plays, and marked if it is selected or loops.
    fn bar(&self, canvas: &Canvas, rect: Rect, measure: &Measure, frame: &Frame) {
        let (theme, seconds) = (canvas.theme, frame.shown.seconds + 1e-3);
        let holds = |range: &Range<f64>| range.contains(&measure.start_seconds.midpoint(measure.end_seconds));
        let share =
            ((seconds - measure.start_seconds) / (measure.end_seconds - measure.start_seconds)) as f32;
        let is_selected =
            self.selection.as_ref().is_some_and(|it| it.picked_seconds.is_none() && holds(&it.seconds));
        let ground = if is_selected { theme.line } else { mix(theme.card, theme.raised, 0.7) };
        let is_lit = (0.0..1.0).contains(&share);
        let now = slots(measure).find(|(_, time)| time.contains(&seconds));
        let color = theme.function(now.and_then(|(slot, _)| slot.chord?.function));
        canvas.rect_filled(rect, 4.0, if is_lit { mix(ground, color, 0.24) } else { ground });
        if is_lit {
            canvas.hline(
                rect.left() + 2.0..=rect.left() + 2.0 + share * (rect.width() - 4.0),
                rect.bottom() - 1.5,
                (2.0, color),
            );
        }
        if self.rehearsal.looped.as_ref().is_some_and(holds) {
            canvas.hline(rect.x_range().expand(1.0), rect.top(), (2.0, theme.dim));
        }
    }

    /// `cells` are the slots on screen, each with its time and its bar's.
    fn point(&mut self, response: Response, cells: &[(Rect, Range<f64>, Range<f64>)], frame: &mut Frame) {
        let nearest = |at: Pos2| {
            cells.iter().min_by(|a, b| a.0.distance_sq_to_pos(at).total_cmp(&b.0.distance_sq_to_pos(at)))
        };
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        let Some((pointer, (cell, time, bar))) =
            response.interact_pointer_pos().and_then(|at| Some((at, nearest(at)?)))
        else {
            return;
        };
        let middle = time.start.midpoint(time.end);
        if response.secondary_clicked() || response.double_clicked() {
            self.selection.take_if(|it| it.picked_seconds.is_some());
            self.correct(frame, middle, cell.left_bottom());
        } else if response.clicked() {
            let is_again = self.selection.take().is_some_and(|old| old.picked_seconds == Some(middle));
            if cell.contains(pointer) && frame.file().is_some() {
                frame.request(AppRequest::Seek(time.start));
                self.rehearsal.looped.take_if(|looped| !looped.contains(&middle));
            } else if cell.contains(pointer) && !is_again {
                let seconds = frame
                    .history
                    .chord_at(middle)
                    .map_or(time.clone(), |it| it.start_seconds..it.end_seconds);
                self.selection = Some(Selection {
                    seconds,
                    picked_seconds: Some(middle),
                    is_key: false,
                    is_for_export: false,
                });
            }
        } else if response.dragged_by(egui::PointerButton::Primary)
            && let Some((_, _, first)) =
                response.ctx.input(|input| input.pointer.press_origin()).and_then(nearest)
        {
            self.select(first.start.min(bar.start)..first.end.max(bar.end));
        } else {
            return;
        }
        response.ctx.request_repaint();
    }

    /// A loop that is on moves to the new range.
    fn select(&mut self, seconds: Range<f64>) {
        self.rehearsal.looped = self.rehearsal.looped.as_ref().map(|_| seconds.clone());
        self.selection =
            Some(Selection { seconds, picked_seconds: None, is_key: false, is_for_export: true });
    }
}

/// What is read, and what stands small beneath it: the chord's name, when its number is read.
fn names(slot: &Slot, frame: &Frame, scale: Scale) -> Vec<Text> {
    let Some(span) = slot.chord else { return vec![Text::new("N.C.", scale.name * 0.6)] };
    let name = |size: f32| Text::chord(span.chord, frame.view.notation, size);
    match span.numeral.zip(span.key).filter(|_| frame.view.chart.numbers) {
        Some((numeral, key)) => {
            vec![frame.degree_text(span.chord, numeral, key, scale.name), name(scale.name * 0.6)]
        }
        None => vec![name(scale.name)],
    }
}

fn name_slot(
    canvas: &Canvas,
    rect: Rect,
    measure: &Measure,
    slot: &Slot,
    is_now: bool,
    frame: &Frame,
    scale: Scale,
) {
    let theme = canvas.theme;
    let color = match slot.chord {
        Some(span) if is_now => theme.function(span.function),
        Some(_) if !slot.held => theme.text,
        _ => theme.faint,
    };
    let baseline = rect.top() + scale.name * 1.48;
    for (text, drop) in names(slot, frame, scale).into_iter().zip([0.0, scale.name * 0.8]) {
        let text = text.color(if drop > 0.0 { theme.dim } else { color });
        let written = canvas.fit_on_baseline(rect.x_range(), baseline + drop, text);
        if drop == 0.0 && !slot.held && slot.chord.is_some_and(|span| span.confidence < DOUBTFUL) {
            let ends = [written.left(), written.right()].map(|x| pos2(x + 1.0, baseline + 3.5));
            canvas.extend(egui::Shape::dotted_line(&ends, theme.faint, 3.5, 0.7));
        }
    }
    if let Some(count) = measure.cue(slot) {
        canvas.write(
            rect.left_top() + vec2(0.0, 2.5),
            Align2::LEFT_TOP,
            Text::new(count, 9.5).color(theme.faint),
        );
    }
}
