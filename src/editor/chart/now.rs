//! The card beside the chart: the chord of the moment and the next, each with its diagram.

use egui::{Align2, CursorIcon, Pos2, Rect, Role, Sense, Vec2, pos2, vec2};

use super::slots_from;
use crate::chart::{self, DIAGRAM_SIZE, Instrument, Mark, Sheet};
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon, Text};
use crate::theory::Chord;

const INSTRUMENTS: [(Instrument, &str); 3] =
    [(Instrument::Guitar, "Guitar"), (Instrument::Ukulele, "Ukulele"), (Instrument::Piano, "Piano")];

/// The diagram of each chord that has been shown, with how many shapes the user has passed over.
#[derive(Default)]
pub(super) struct Diagrams(Vec<((Chord, Instrument), usize, Vec<Mark>)>);

impl Diagrams {
    fn get(&mut self, chord: Chord, instrument: Instrument, goes_on: bool) -> &[Mark] {
        let place = self.0.iter().position(|known| known.0 == (chord, instrument)).unwrap_or_else(|| {
            self.0.push(((chord, instrument), 0, chart::diagram(chord, instrument, 0)));
            self.0.len() - 1
        });
        let (_, skipped, marks) = &mut self.0[place];
        if goes_on {
            *skipped += 1;
            *marks = chart::diagram(chord, instrument, *skipped);
        }
        marks
    }
}

/// Returns where to open the panel, if the user wants to correct the chord.
pub(super) fn show(
    canvas: &Canvas,
    rect: Rect,
    sheet: &Sheet,
    frame: &mut Frame,
    diagrams: &mut Diagrams,
) -> Option<Pos2> {
    canvas.card(rect);
    let (theme, seconds) = (canvas.theme, frame.shown.seconds);
    let mut area = rect.shrink2(vec2(14.0, 7.0));
    let instrument = &mut frame.view.chart.instrument;
    let foot = area.cut_bottom(26.0).expand2(vec2(8.0, 0.0));
    *instrument = canvas.segments(foot, *instrument, &INSTRUMENTS).unwrap_or(*instrument);

    let mut coming = slots_from(sheet, seconds).peekable();
    let written = coming.next_if(|(_, time)| time.start <= seconds + 1e-3).and_then(|(slot, _)| slot.chord);
    // What is being heard is ahead of the chart, which is laid out only now and then.
    let (shift, readout) = (frame.view.chart.written_shift(), &frame.shown.readout);
    let heard = readout.chord().map(|chord| {
        (chord.transposed(shift, readout.key.map(|key| key.transposed(shift))), readout.function)
    });
    let now = if frame.file().is_some() { written.map(|span| (span.chord, span.function)) } else { heard };
    let next =
        coming.filter_map(|(slot, _)| slot.chord).find(|span| Some(span.chord) != now.map(|now| now.0));

    let mut head = area.with_max_y(area.top() + 24.0).expand2(vec2(8.0, 0.0));
    let correct = Button::new("Correct")
        .icon(Icon::Pencil)
        .labelled(false)
        .enabled(written.is_some())
        .show_right(canvas, &mut head);
    let upper = area.cut_top(area.height() * 0.56);
    let panes =
        [("Now", upper, now, 1.0), ("Next", area, next.map(|span| (span.chord, span.function)), 0.72)];
    for (title, mut pane, chord, size) in panes {
        canvas.write(
            pane.cut_top(24.0).left_center(),
            Align2::LEFT_CENTER,
            Text::new(title, 11.0).color(theme.faint),
        );
        let Some((chord, function)) = chord else { continue };
        let size = size * (rect.width() * 0.27).min(rect.height() * 0.11);
        let name = pane.cut_top(size * 1.3);
        let color = if title == "Now" { theme.function(function) } else { theme.text };
        canvas.fit_on_baseline(
            name.x_range(),
            name.top() + size,
            Text::chord(chord, frame.view.notation, size).color(color),
        );
        let side = pane.width().min(pane.height() - 8.0).min(size * 3.2);
        let place = Rect::from_min_size(pos2(pane.center().x - side / 2.0, pane.top()), Vec2::splat(side));
        let mut response = canvas.sense(place, Sense::CLICK, Role::Image, &format!("{title}: {chord}"));
        if frame.view.chart.instrument != Instrument::Piano {
            response =
                response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text("Click for another shape.");
        }
        draw(canvas, place, diagrams.get(chord, frame.view.chart.instrument, response.clicked()));
    }
    correct
        .on_hover_text("Correct this chord. A right click corrects any other.")
        .clicked()
        .then(|| head.left_bottom())
}

fn draw(canvas: &Canvas, rect: Rect, marks: &[Mark]) {
    let (theme, scale) = (canvas.theme, rect.width() / DIAGRAM_SIZE[0]);
    let place = |point: [f32; 2]| rect.min + Vec2::from(point) * scale;
    for mark in marks {
        match *mark {
            Mark::Line(from, to) => _ = canvas.line_segment([place(from), place(to)], (1.0, theme.faint)),
            Mark::Block(from, to) => {
                _ = canvas.rect_filled(Rect::from_min_max(place(from), place(to)), 1.0, theme.faint)
            }
            Mark::Finger(from, to, radius) => {
                canvas.rect_filled(
                    Rect::from_min_max(place(from), place(to)).expand(radius * scale),
                    radius * scale,
                    theme.text,
                );
            }
            Mark::Ring(at, radius) => {
                _ = canvas.circle(place(at), radius * scale, theme.card, (1.5, theme.text))
            }
            Mark::Fret(at, number) => {
                canvas.write(
                    place(at),
                    Align2::CENTER_CENTER,
                    Text::new(number.to_string(), (10.0 * scale).max(10.0)).color(theme.dim),
                );
            }
        }
    }
}
