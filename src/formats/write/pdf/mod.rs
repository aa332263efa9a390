//! A chart to print: title, key and tempo, the chords' diagrams, and the bars by section with repeats folded.

mod fonts;
mod paper;

use self::paper::{PAGE, Paper, Point, Words};
use super::{Report, clock_time};
use crate::chart::{self, DIAGRAM_SIZE, Instrument, Mark, Measure, Passage, Sheet, Slot};
use crate::history::Meter;
use crate::theory::{Chord, Notation};

const MARGIN: f32 = 40.0;
/// The bars start this far in, after the sections' names, and end this far short, before the counts of repeats.
const LEFT: f32 = MARGIN + 52.0;
const RIGHT: f32 = PAGE[0] - MARGIN - 18.0;
const NAME_SIZE: f32 = 14.0;
const GAP: f32 = 6.0;
const NARROWEST_BAR: f32 = 52.0;
const DIAGRAMS_A_ROW: usize = 9;
const BLACK: f32 = 0.0;
const GREY: f32 = 0.42;
const WHITE: f32 = 1.0;

pub(super) fn render(report: &Report) -> Vec<u8> {
    let sheet = Sheet::of(&report.as_fingered());
    let mut printer = Printer {
        paper: Paper::new(),
        report,
        top: MARGIN,
        meter: sheet.measures.first().map(|first| first.meter),
    };
    printer.heading(&sheet);
    if let Some(instrument) = report.diagrams {
        printer.diagrams(&sheet.vocabulary(), instrument);
    }
    let needs: Vec<f32> =
        sheet.measures.iter().map(|measure| chart::room_needed(&printer.widths(measure), GAP)).collect();
    let passages = sheet.passages();
    let count = chart::bars_a_row(
        passages.iter().map(|passage| &needs[passage.bars.clone()]),
        RIGHT - LEFT,
        NARROWEST_BAR,
    );
    for passage in &passages {
        printer.passage(passage, &sheet.measures[passage.bars.clone()], &needs[passage.bars.clone()], count);
    }
    let mut paper = printer.paper;
    let pages = paper.page + 1;
    for page in (0..pages).filter(|_| pages > 1) {
        let words = Words::new(&format!("{}  ·  {} of {pages}", report.title, page + 1), 8.0, false)
            .within(RIGHT - MARGIN);
        paper.page = page;
        paper.write([PAGE[0] - MARGIN - words.width(), PAGE[1] - 24.0], &words, GREY);
    }
    paper.into_bytes(&report.title)
}

struct Printer<'a> {
    paper: Paper,
    report: &'a Report<'a>,
    /// Where the free part of the page begins.
    top: f32,
    /// That of the last bar.
    meter: Option<Meter>,
}

impl Printer<'_> {
    fn heading(&mut self, sheet: &Sheet) {
        let (report, width) = (self.report, PAGE[0] - 2.0 * MARGIN);
        self.paper.write(
            [MARGIN, self.top + 18.0],
            &Words::new(&report.title, 21.0, true).within(width),
            BLACK,
        );
        self.top += 38.0;
        let shown = ["Note", "Key", "Capo", "Tempo", "Meter", "Length"];
        let mut facts = report.facts();
        facts.retain(|(heading, _)| shown.contains(heading));
        facts.extend(sheet.estimated.then(|| ("Bars", "estimated from the chords".to_owned())));
        facts.extend(sheet.measures.is_empty().then(|| ("Chords", "none".to_owned())));
        let line = facts.iter().fold(Words::default(), |line, (heading, value)| {
            line.then(&format!("{heading}  "), 9.0, 0.0, false).then(
                &format!("{value}      "),
                11.0,
                0.0,
                true,
            )
        });
        self.paper.write([MARGIN, self.top], &line.within(width), BLACK);
        self.paper.line([MARGIN, self.top + 9.0], [PAGE[0] - MARGIN, self.top + 9.0], 0.6, BLACK);
        self.top += 20.0;
    }

    /// The commonest chords, in two rows at most.
    fn diagrams(&mut self, chords: &[Chord], instrument: Instrument) {
        let cell = (PAGE[0] - 2.0 * MARGIN) / DIAGRAMS_A_ROW as f32;
        let scale = 0.88 * cell / DIAGRAM_SIZE[0];
        for row in chords.chunks(DIAGRAMS_A_ROW).take(2) {
            for (column, &chord) in row.iter().enumerate() {
                let (middle, top) = (MARGIN + cell * (column as f32 + 0.5), self.top + 12.0);
                let name = symbol(chord, self.report.notation, 10.5).within(cell - 4.0);
                self.paper.write([middle - name.width() / 2.0, top - 2.0], &name, BLACK);
                let place = |[x, y]: Point| [middle + (x - DIAGRAM_SIZE[0] / 2.0) * scale, top + y * scale];
                chart::diagram(chord, instrument, 0).iter().for_each(|mark| self.mark(mark, place, scale));
            }
            self.top += 20.0 + DIAGRAM_SIZE[1] * scale;
        }
        self.top += 4.0;
    }

    fn mark(&mut self, mark: &Mark, place: impl Fn(Point) -> Point, scale: f32) {
        let paper = &mut self.paper;
        match *mark {
            Mark::Line(from, to) => paper.line(place(from), place(to), 0.45, BLACK),
            Mark::Block(from, to) => paper.block(place(from), place(to), BLACK),
            Mark::Finger(from, to, radius) => paper.line(place(from), place(to), 2.0 * radius * scale, BLACK),
            Mark::Ring(at, radius) => {
                paper.line(place(at), place(at), 2.0 * radius * scale + 0.5, BLACK);
                paper.line(place(at), place(at), 2.0 * radius * scale - 0.5, WHITE);
            }
            Mark::Fret(at, number) => {
                let ([x, y], words) = (place(at), Words::new(&number.to_string(), 7.0, true));
                paper.write([x - words.width() / 2.0 - 1.0, y + 2.5], &words, BLACK);
            }
        }
    }

    fn passage(&mut self, passage: &Passage, measures: &[Measure], needs: &[f32], count: usize) {
        let height = if self.report.numbers.is_some() { 32.0 } else { 24.0 };
        let rows = if passage.is_as_before { 1 } else { measures.len().div_ceil(count) };
        // A section is not split over a turn of the page, unless it is long.
        self.make_room((height + 5.0) * rows.min(4) as f32);
        let name =
            Words::new(passage.name.as_deref().unwrap_or_default(), 12.0, true).within(LEFT - MARGIN - 8.0);
        self.paper.write([MARGIN, self.top + 11.0], &name, BLACK);
        self.paper.write(
            [MARGIN, self.top + 21.5],
            &Words::new(&clock_time(measures[0].start_seconds), 7.5, false),
            GREY,
        );
        let times = Words::new(&format!("×{}", passage.times), 10.0, true);
        if passage.is_as_before {
            let words = format!("As before, {} bars", measures.len());
            self.paper.write([LEFT + GAP, self.top + 16.5], &Words::new(&words, 10.5, false), GREY);
            if passage.times > 1 {
                self.paper.write([LEFT + 110.0, self.top + 16.5], &times, BLACK);
            }
            self.top += height + 14.0;
            return;
        }
        for (row, (measures, needs)) in measures.chunks(count).zip(needs.chunks(count)).enumerate() {
            self.make_room(height);
            let (top, mut left) = (self.top, LEFT);
            self.paper.line([left, top], [left, top + height], 0.6, BLACK);
            for (measure, width) in measures.iter().zip(chart::bar_widths(needs, count, RIGHT - LEFT)) {
                self.bar(measure, left, width);
                left += width;
                self.paper.line([left, top], [left, top + height], 0.6, BLACK);
            }
            if passage.times > 1 && row == 0 {
                self.repeat_sign(LEFT, 1.0, height);
            }
            if passage.times > 1 && row + 1 == rows {
                self.repeat_sign(left, -1.0, height);
                self.paper.write([left + 6.0, top + height / 2.0 + 3.5], &times, BLACK);
            }
            self.top += height + 5.0;
        }
        self.top += 9.0;
    }

    fn make_room(&mut self, height: f32) {
        if self.top + height > PAGE[1] - MARGIN {
            self.paper.add_page();
            self.top = MARGIN;
        }
    }

    /// At the bar line `x`, with its dots to the right if `way` is 1 and to the left if it is -1.
    fn repeat_sign(&mut self, x: f32, way: f32, height: f32) {
        self.paper.block(
            [x - 2.6 * way - 1.0, self.top - 0.3],
            [x - 2.6 * way + 1.0, self.top + height + 0.3],
            BLACK,
        );
        for share in [0.36, 0.64] {
            let dot = [x + 2.6 * way, self.top + height * share];
            self.paper.line(dot, dot, 2.4, BLACK);
        }
    }

    fn bar(&mut self, measure: &Measure, left: f32, width: f32) {
        if self.meter.replace(measure.meter) != Some(measure.meter) {
            self.paper.write(
                [left + 2.5, self.top + 3.0],
                &Words::new(&measure.meter.to_string(), 7.0, true),
                BLACK,
            );
        }
        let places = chart::chord_places(measure, &self.widths(measure), GAP, width);
        for (slot, x) in measure.slots.iter().zip(places) {
            let ((name, beneath), x) = (self.names(slot), left + x);
            let ink = if slot.held || slot.chord.is_none() { GREY } else { BLACK };
            self.paper.write([x, self.top + 17.0], &name, ink);
            self.paper.write([x, self.top + 28.0], &beneath, GREY);
            if let Some(count) = measure.cue(slot) {
                self.paper.write([x, self.top + 4.0], &Words::new(&count, 6.0, false), GREY);
            }
        }
    }

    fn widths(&self, measure: &Measure) -> Vec<f32> {
        measure
            .slots
            .iter()
            .map(|slot| self.names(slot))
            .map(|(name, beneath)| name.width().max(beneath.width()))
            .collect()
    }

    /// What is read, and what stands small beneath it: the chord's name, when its number is read.
    fn names(&self, slot: &Slot) -> (Words, Words) {
        let notation = self.report.notation;
        let Some(span) = slot.chord else { return (Words::new("N.C.", 9.0, false), Words::default()) };
        match self.report.numbers.and_then(|numbers| numbers.text(&span, notation)) {
            Some(number) => (Words::new(&number, NAME_SIZE - 1.0, true), symbol(span.chord, notation, 8.0)),
            None => (symbol(span.chord, notation, NAME_SIZE), Words::default()),
        }
    }
}

/// A chord symbol as it is engraved: accidentals raised, and the type smaller than the root.
fn symbol(chord: Chord, notation: Notation, size: f32) -> Words {
    let note = |words: Words, name: &str, size: f32| {
        let (letter, signs) = name.split_at(name.find(|sign| "♯♭𝄪𝄫".contains(sign)).unwrap_or(name.len()));
        words.then(letter, size, 0.0, true).then(signs, 0.75 * size, 0.2 * size, true)
    };
    let words = note(Words::default(), &chord.root().text(notation), size);
    let words = words.then(&chord.kind().text(notation), 0.76 * size, 0.0, true);
    match chord.bass() == chord.root() {
        true => words,
        false => note(words.then("/", 0.82 * size, 0.0, true), &chord.bass().text(notation), 0.82 * size),
    }
}
