//! The chord chart: four bars a line, by section, with the numerals under the chords and cadences in words.

use std::fmt::Write;

use super::text::width;
use super::{Report, clock_time, columns};
use crate::chart::{Measure, Sheet, Slot};
use crate::formats::Labels;
use crate::theory::Cadence;

const BARS_A_LINE: usize = 4;
/// In characters, without the margin.
const WIDEST_LINE: usize = 90;

pub(super) fn render(report: &Report) -> String {
    let mut text = report.title.clone();
    text.extend(report.subtitle().map(|subtitle| format!(": {subtitle}")));
    let facts = report.facts();
    let facts: Vec<_> = facts.iter().map(|(heading, value)| format!("{heading}: {value}")).collect();
    let _ = writeln!(text, "\n{}", facts.join("   "));

    let labels = report.source.map(|source| source.labels);
    text += &if labels == Some(Labels::Live) { timed_list(report) } else { bars(report) };
    if let Some(Labels::Method(method)) = labels {
        let file_name = report.source.and_then(|source| source.path.file_name()).unwrap_or_default();
        let score = report.midi().map(|(_, score, _)| score);
        let table = method.report(&report.history, score, &file_name.to_string_lossy());
        text.extend(table.map(|table| format!("\n{table}")));
    }
    text
}

/// One line for each label, at the moment it showed: bars would hide when that was.
fn timed_list(report: &Report) -> String {
    let heading = ["Time", "Chord", "Numeral", "Function", "Key"].map(String::from);
    let history = report.as_fingered();
    let rows = history.chords().iter().map(|span| {
        [
            format!("{}.{:02}", clock_time(span.start_seconds), (span.start_seconds.fract() * 100.0) as u8),
            span.chord.text(report.notation),
            report.number(span, report.notation).unwrap_or_default(),
            span.function.map(|function| function.to_string()).unwrap_or_default(),
            span.key.map(|key| key.text(report.notation)).unwrap_or_default(),
        ]
    });
    format!("\n{}", columns(&std::iter::once(heading).chain(rows).collect::<Vec<_>>()))
}

fn bars(report: &Report) -> String {
    let sheet = Sheet::of(&report.as_fingered());
    let Some(first) = sheet.measures.first() else { return "\nNo chords.\n".to_owned() };
    let mut text = if sheet.estimated {
        "Bars are estimated from the lengths of the chords.\n".to_owned()
    } else {
        let slowest = sheet.marked_bpms().fold(f64::INFINITY, f64::min);
        let fastest = sheet.marked_bpms().fold(slowest, f64::max);
        if fastest > slowest {
            format!("The tempo ranges from {slowest} to {fastest}.\n")
        } else {
            String::new()
        }
    };

    let mut meter = report.history.tempo().map_or(first.meter, |(_, meter)| meter);
    let cells = sheet.measures.iter().map(|measure| {
        let new_meter = std::mem::replace(&mut meter, measure.meter) != measure.meter;
        Cell::new(measure, new_meter, report)
    });
    let cells: Vec<_> = cells.collect();
    let widths = column_widths(&cells);
    let places: Vec<_> = sheet.measures.iter().map(|measure| place(measure, sheet.estimated)).collect();
    let margin = places.iter().map(|place| width(place)).max().unwrap_or(0);
    for (section, bars) in sheet.parts() {
        text.extend(
            section.filter(|_| sheet.sections.len() > 1).map(|section| format!("\nSection {}", section.name)),
        );
        for (line, place) in
            cells[bars.clone()].chunks(widths.len()).zip(places[bars].iter().step_by(widths.len()))
        {
            let (mut chords, mut numerals) = (format!("{place:>margin$} "), " ".repeat(margin + 1));
            let mut cadences = String::new();
            for (cell, &room) in line.iter().zip(&widths) {
                for (column, cadence) in &cell.cadences {
                    let indent =
                        (width(&chords) + " | ".len() + column).saturating_sub(width(&cadences)).max(2);
                    let _ = write!(cadences, "{:indent$}({} cadence)", "", cadence.name());
                }
                let _ = write!(chords, " | {:room$}", cell.chords);
                let _ = write!(numerals, "   {:room$}", cell.numerals);
            }
            let _ = writeln!(text, "\n{chords} |");
            for beneath in
                [numerals, cadences].iter().map(|line| line.trim_end()).filter(|line| !line.is_empty())
            {
                let _ = writeln!(text, "{beneath}");
            }
        }
    }
    text
}

/// A width for each bar of a line, so that bar lines stand under one another. Where the busiest bars would
/// make every line too long, they stick out instead; failing that, a line has half as many bars.
fn column_widths(cells: &[Cell]) -> Vec<usize> {
    let widths = |columns: usize, percentile: usize| -> Vec<usize> {
        let column = |first: usize| {
            let mut widths: Vec<_> =
                cells.iter().skip(first).step_by(columns).map(|cell| width(&cell.chords)).collect();
            widths.sort_unstable();
            widths.get(widths.len().saturating_sub(1) * percentile / 100).copied().unwrap_or(0)
        };
        (0..columns).map(column).collect()
    };
    let mut choices = [100, 90, 75].into_iter().map(|percentile| widths(BARS_A_LINE, percentile));
    let fitting =
        choices.find(|widths| widths.iter().map(|width| width + " | ".len()).sum::<usize>() <= WIDEST_LINE);
    fitting.unwrap_or_else(|| widths(BARS_A_LINE / 2, 90))
}

/// What stands in the margin: the time, after the bar's number if it is the song's own.
fn place(measure: &Measure, estimated: bool) -> String {
    let time = clock_time(measure.start_seconds);
    if estimated { time } else { format!("{}  {time}", measure.number) }
}

/// One bar's two lines, of the same width.
#[derive(Default)]
struct Cell {
    chords: String,
    numerals: String,
    /// Each with the column of its last chord.
    cadences: Vec<(usize, Cadence)>,
}

impl Cell {
    fn new(measure: &Measure, new_meter: bool, report: &Report) -> Self {
        let mut cell = Self::default();
        if new_meter {
            cell.push(&format!("({})", measure.meter), "");
        }
        let pulses = |beats: f64| beats / measure.meter.pulse_beats();
        let is_off_beat = |slot: &Slot| pulses(slot.start_beats).fract() > 1e-6;
        // Chords that share a bar equally need no slashes to say how long they last.
        let share = measure.length_beats / measure.slots.len() as f64;
        let mut places = measure.slots.iter().zip(0..);
        let even = places
            .all(|(slot, n)| (slot.start_beats - share * f64::from(n)).abs() < 1e-6 && !is_off_beat(slot));
        let ends = measure.slots.iter().skip(1).map(|slot| slot.start_beats).chain([measure.length_beats]);
        for (slot, end_beats) in measure.slots.iter().zip(ends) {
            cell.push_slot(slot, if is_off_beat(slot) { "&" } else { "" }, report);
            let later_pulses = (pulses(end_beats) - 1e-6).floor() - pulses(slot.start_beats).floor();
            for _ in 0..if even { 0 } else { later_pulses as usize } {
                cell.push("/", "");
            }
        }
        cell
    }

    fn push_slot(&mut self, slot: &Slot, mark: &str, report: &Report) {
        let notation = report.notation;
        let Some(span) = slot.chord else { return self.push(&format!("{mark}N.C."), "") };
        if let Some(key) = slot.new_key {
            self.push("", &format!("{}:", key.short_text(notation)));
        }
        let numeral = report.number(&span, notation).unwrap_or_default();
        let column = width(&self.chords) + usize::from(!self.chords.is_empty());
        self.cadences.extend(span.cadence.filter(|_| !slot.held).map(|cadence| (column, cadence)));
        let indent = " ".repeat(mark.len());
        self.push(&format!("{mark}{}", span.chord.text(notation)), &(indent + &numeral));
    }

    fn push(&mut self, above: &str, below: &str) {
        let (gap, width) = (if self.chords.is_empty() { "" } else { " " }, width(above).max(width(below)));
        let _ = write!(self.chords, "{gap}{above:width$}");
        let _ = write!(self.numerals, "{gap}{below:width$}");
    }
}
