//! A chart in ChordPro, which songbook apps open. It keeps to plain lines of chords, since few of them draw grids.

use std::fmt::Write;

use super::Report;
use crate::chart::{Instrument, Measure, Sheet, shapes};
use crate::theory::Notation;

const BARS_A_LINE: usize = 4;

pub(super) fn render(report: &Report) -> String {
    let (history, summary) = (report.as_fingered(), report.summary());
    let (sheet, mut text) = (Sheet::of(&history), String::new());
    directive(&mut text, "title", Some(&report.title));
    directive(&mut text, "subtitle", report.subtitle());
    directive(&mut text, "key", history.piece_key().map(|key| key.short_text(Notation::Ascii)));
    directive(&mut text, "capo", Some(report.capo).filter(|&fret| fret > 0));
    directive(&mut text, "tempo", summary.tempo.map(|(bpm, _)| bpm.round()));
    directive(&mut text, "time", summary.tempo.map(|(_, meter)| meter));
    let instrument =
        report.diagrams.filter(|&instrument| instrument != Instrument::Piano && report.numbers.is_none());
    for (chord, instrument) in sheet.vocabulary().into_iter().filter_map(|chord| Some((chord, instrument?))) {
        let Some(shape) = shapes(chord, instrument).into_iter().next() else { continue };
        let base = shape.span().filter(|span| span.1 > 4).map_or(1, |span| span.0);
        let fret =
            |fret: &Option<u8>| fret.map_or("x".to_owned(), |fret| fret.saturating_sub(base - 1).to_string());
        let frets: Vec<String> = shape.frets.iter().map(fret).collect();
        directive(&mut text, "define", Some(format!("{chord} base-fret {base} frets {}", frets.join(" "))));
    }

    let mut meter = summary.tempo.map(|(_, meter)| meter);
    for passage in sheet.passages() {
        text.push('\n');
        let times = if passage.times > 1 { format!(" ({} times)", passage.times) } else { String::new() };
        let heading = passage.name.clone().unwrap_or_default() + &times;
        directive(&mut text, "comment", Some(heading.trim()).filter(|heading| !heading.is_empty()));
        for line in sheet.measures[passage.bars].chunks(BARS_A_LINE) {
            for measure in line {
                let is_new = meter.replace(measure.meter).is_some_and(|last| last != measure.meter);
                let _ = write!(
                    text,
                    "| {}{}",
                    if is_new { format!("({}) ", measure.meter) } else { String::new() },
                    bar(measure, report)
                );
            }
            text += "|\n";
        }
    }
    text
}

/// A slash for each beat, with each chord over the one that it comes on or just after.
fn bar(measure: &Measure, report: &Report) -> String {
    let mut text = String::new();
    for beat in 0..(measure.length_beats / measure.meter.pulse_beats()).ceil() as usize {
        let on_it = measure
            .slots
            .iter()
            .filter(|slot| (slot.start_beats / measure.meter.pulse_beats()) as usize == beat);
        let mut sign = "/ ";
        for slot in on_it {
            let number = report
                .numbers
                .zip(slot.chord)
                .and_then(|(numbers, span)| numbers.text(&span, Notation::Ascii));
            let name = number.or(slot.chord.map(|span| span.chord.to_string())).unwrap_or("N.C.".to_owned());
            if slot.start_beats % measure.meter.pulse_beats() > 1e-6 {
                text += std::mem::take(&mut sign);
                let _ = write!(text, "[{name}]& ");
            } else {
                let _ = write!(text, "[{name}]{}", std::mem::take(&mut sign));
            }
        }
        text += sign;
    }
    text
}

fn directive(text: &mut String, name: &str, value: Option<impl ToString>) {
    if let Some(value) = value {
        let _ = writeln!(text, "{{{name}: {}}}", value.to_string().replace('{', "(").replace('}', ")"));
    }
}
