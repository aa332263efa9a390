//! The chords and keys against time, broken into lines as a score is.

use std::io;
use std::ops::Range;

use super::canvas::{Area, Colour, PANEL, WHITE, text_width};
use crate::formats::write::xml::Xml;
use crate::formats::write::{Report, clock_time};
use crate::theory::{Function, Mode};

const MOST_LINES: usize = 6;
const CHORDS_A_LINE: usize = 12;
const LINE_HEIGHT: f64 = 72.0;
const KEY_HEIGHT: f64 = 14.0;
const CHORD_HEIGHT: f64 = 36.0;
/// Narrower chords cannot be seen, and would only swell the file of a piece that lasts for hours.
const THINNEST_CHORD: f64 = 0.5;
const TICK_SECONDS: [f64; 12] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0];

fn lines(report: &Report) -> usize {
    report.history.chords().len().div_ceil(CHORDS_A_LINE).clamp(1, MOST_LINES)
}

pub(super) fn height(report: &Report) -> f64 {
    lines(report) as f64 * LINE_HEIGHT - 8.0
}

pub(super) fn draw(xml: &mut Xml, area: Area, report: &Report) -> io::Result<()> {
    legend(xml, area)?;
    let whole = report.seconds();
    let line_seconds = (whole.end - whole.start).max(1e-3) / lines(report) as f64;
    (0..lines(report)).try_for_each(|index| {
        let start = whole.start + index as f64 * line_seconds;
        let line = Line {
            area: Area { top: area.top + index as f64 * LINE_HEIGHT, ..area },
            seconds: start..start + line_seconds,
        };
        line.keys(xml, report)?;
        line.chords(xml, report)?;
        line.ticks(xml)
    })
}

fn legend(xml: &mut Xml, area: Area) -> io::Result<()> {
    let mut left = area.left + area.width;
    for (function, name) in
        [(Function::Dominant, "Dominant"), (Function::Subdominant, "Subdominant"), (Function::Tonic, "Tonic")]
    {
        left -= text_width(name, 11.0);
        xml.label("quiet", (left, area.top - 12.0), name)?;
        let swatch = Area { left: left - 15.0, top: area.top - 21.0, width: 10.0, height: 10.0 };
        xml.rect(swatch, 2.0, Colour::of_function(Some(function)))?;
        left -= 26.0;
    }
    Ok(())
}

struct Line {
    area: Area,
    seconds: Range<f64>,
}

impl Line {
    fn x(&self, seconds: f64) -> f64 {
        let share = (seconds - self.seconds.start) / (self.seconds.end - self.seconds.start);
        self.area.at(share.clamp(0.0, 1.0), 0.0).0
    }

    fn block(&self, seconds: Range<f64>, down: f64, height: f64) -> Area {
        let (left, right) = (self.x(seconds.start), self.x(seconds.end));
        let gap = if right - left > 4.0 { 1.0 } else { 0.0 };
        Area { left, top: self.area.top + down, width: right - left - gap, height }
    }

    fn keys(&self, xml: &mut Xml, report: &Report) -> io::Result<()> {
        let home = report.history.piece_key();
        for span in report.history.keys_in(self.seconds.clone()) {
            let block = self.block(span.start_seconds..span.end_seconds, 0.0, KEY_HEIGHT);
            xml.rect(block, 2.0, Colour::of_key(span.key, home))?;
            let name = span.key.text(report.notation);
            if text_width(&name, 9.5) + 6.0 < block.width {
                let class =
                    if span.key.mode() == Mode::Minor { "small strong light" } else { "small strong" };
                xml.label(class, (block.left + 4.0, block.top + 10.5), name)?;
            }
        }
        Ok(())
    }

    fn chords(&self, xml: &mut Xml, report: &Report) -> io::Result<()> {
        let down = KEY_HEIGHT + 2.0;
        xml.rect(self.block(self.seconds.clone(), down, CHORD_HEIGHT), 2.0, PANEL)?;
        for span in report.history.chords_in(self.seconds.clone()) {
            let block = self.block(span.start_seconds..span.end_seconds, down, CHORD_HEIGHT);
            if block.width < THINNEST_CHORD {
                continue;
            }
            let colour = Colour::of_function(span.function);
            xml.rect(block, 0.0, colour.towards(WHITE, 0.8))?;
            xml.rect(Area { top: block.top + CHORD_HEIGHT - 3.0, height: 3.0, ..block }, 0.0, colour)?;

            let middle = block.at(0.5, 0.0).0;
            let fits = |text: &str, size: f64| text_width(text, size) <= block.width;
            let name = span.chord.text(report.notation);
            if fits(&name, 12.0) {
                xml.label("chord middle", (middle, block.top + 15.0), name)?;
            } else if fits(&name, 9.5) {
                xml.label("small strong middle", (middle, block.top + 15.0), name)?;
            } else if text_width(&name, 9.5) < CHORD_HEIGHT - 2.0 && block.width > 8.0 {
                let upright = format!("translate({:.1} {:.1}) rotate(-90)", middle + 3.3, block.top + 16.5);
                xml.text("text", &[("class", &"small strong middle"), ("transform", &upright)], name)?;
                continue;
            } else {
                continue;
            }
            let numeral = report.number(span, report.notation);
            let closing =
                numeral.as_ref().zip(span.cadence).map(|(numeral, cadence)| format!("{numeral} {cadence}"));
            if let Some(text) = [closing, numeral].into_iter().flatten().find(|text| fits(text, 9.5)) {
                xml.label("small middle", (middle, block.top + 28.0), text)?;
            }
        }
        Ok(())
    }

    fn ticks(&self, xml: &mut Xml) -> io::Result<()> {
        let length = self.seconds.end - self.seconds.start;
        let step = TICK_SECONDS.into_iter().find(|step| length / step <= 9.0).unwrap_or(length);
        let times = (0..).map(|index| ((self.seconds.start / step).ceil() + f64::from(index)) * step);
        for seconds in times.take_while(|&seconds| self.x(seconds) < self.area.left + self.area.width - 30.0)
        {
            let (x, top) = (self.x(seconds), self.area.top + KEY_HEIGHT + CHORD_HEIGHT + 4.0);
            xml.path("rule", &super::canvas::through([(x, top), (x, top + 9.0)]))?;
            xml.label("small quiet", (x + 3.0, top + 9.0), clock_time(seconds))?;
        }
        Ok(())
    }
}
