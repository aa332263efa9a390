//! A lead sheet in MusicXML: slashes on one staff, with chord symbols above and numerals below.

use std::io;

use super::text::rounded;
use super::xml::Xml;
use super::{Report, harmony};
use crate::chart::{Measure, Sheet, Slot, TempoChange};
use crate::history::Meter;
use crate::theory::{Key, Mode, Notation};

const DOCTYPE: &str = r#"score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd""#;
/// Units of duration in a quarter note.
const DIVISIONS: u32 = 16;
/// The note values from a whole note down, each half the one before.
const NOTE_TYPES: [&str; 7] = ["whole", "half", "quarter", "eighth", "16th", "32nd", "64th"];
const BARS_A_LINE: usize = 4;

pub(super) fn render(report: &Report) -> io::Result<Vec<u8>> {
    let mut sheet = Sheet::in_time_with(&report.as_fingered());
    if sheet.measures.is_empty() {
        let slots =
            vec![Slot { start_beats: 0.0, start_seconds: 0.0, chord: None, held: true, new_key: None }];
        let meter = Meter::default();
        sheet.measures.push(Measure {
            number: 1,
            meter,
            start_seconds: 0.0,
            end_seconds: 0.0,
            length_beats: meter.bar_beats(),
            slots,
            tempos: Vec::new(),
        });
    }
    let mut xml = Xml::new(Some(DOCTYPE))?;
    xml.parent("score-partwise", &[("version", &"3.1")], |xml| {
        xml.parent("work", &[], |xml| xml.text("work-title", &[], &report.title))?;
        if let Some(subtitle) = report.subtitle() {
            xml.text("movement-title", &[], subtitle)?;
        }
        xml.parent("identification", &[], |xml| {
            xml.parent("encoding", &[], |xml| xml.text("software", &[], "Harmoscope"))
        })?;
        xml.parent("part-list", &[], |xml| {
            xml.parent("score-part", &[("id", &"P1")], |xml| {
                xml.text("part-name", &[("print-object", &"no")], "Chords")?;
                xml.parent("score-instrument", &[("id", &"I1")], |xml| {
                    xml.text("instrument-name", &[], "Piano")
                })
            })
        })?;
        xml.parent("part", &[("id", &"P1")], |xml| {
            for (section, bars) in sheet.parts() {
                for index in bars.clone() {
                    let mark = section.filter(|_| index == bars.start && sheet.sections.len() > 1);
                    let begins_a_line = index > 0 && (index - bars.start).is_multiple_of(BARS_A_LINE);
                    measure(xml, report, &sheet, index, (begins_a_line, mark.map(|section| &*section.name)))?;
                }
            }
            Ok(())
        })
    })?;
    Ok(xml.into_bytes())
}

fn measure(
    xml: &mut Xml,
    report: &Report,
    sheet: &Sheet,
    index: usize,
    (begins_a_line, section): (bool, Option<&str>),
) -> io::Result<()> {
    let measure = &sheet.measures[index];
    let short = if measure.length_beats < measure.meter.bar_beats() - 1e-6 { "yes" } else { "no" };
    xml.parent("measure", &[("number", &measure.number), ("implicit", &short)], |xml| {
        if begins_a_line {
            xml.empty("print", &[("new-system", &"yes")])?;
        }
        attributes(xml, sheet, index)?;
        if index == 0 && sheet.estimated {
            direction(xml, |xml| xml.text("words", &[], "Bars and tempo estimated"))?;
        }
        if index == 0 && report.capo > 0 {
            direction(xml, |xml| xml.text("words", &[], format!("Capo {}", report.capo)))?;
        }
        if let Some(name) = section {
            direction(xml, |xml| xml.text("rehearsal", &[], name))?;
        }
        measure.tempos.iter().try_for_each(|change| tempo(xml, change))?;
        let ends = measure.slots.iter().skip(1).map(|slot| slot.start_beats).chain([measure.length_beats]);
        for (slot, end_beats) in measure.slots.iter().zip(ends) {
            match slot.chord {
                _ if slot.held => {}
                Some(span) => harmony::write(xml, span.chord)?,
                // MuseScore 3 draws a harmony of the kind "none" with its root, as "CN.C.".
                None => direction(xml, |xml| xml.text("words", &[], "N.C."))?,
            }
            slashes(xml, report, measure, slot, end_beats)?;
        }
        if index + 1 == sheet.measures.len() {
            xml.parent("barline", &[("location", &"right")], |xml| {
                xml.text("bar-style", &[], "light-heavy")
            })?;
        }
        Ok(())
    })
}

/// The clef, and the key and time signatures where they change. A key that changes within a bar has its
/// signature at that bar's start.
fn attributes(xml: &mut Xml, sheet: &Sheet, index: usize) -> io::Result<()> {
    let measure = &sheet.measures[index];
    let new_key = |measure: &Measure| measure.slots.iter().rev().find_map(|slot| slot.new_key);
    let key: Option<Key> =
        if index == 0 { sheet.measures.iter().find_map(new_key) } else { new_key(measure) };
    let new_meter = index == 0 || sheet.measures[index - 1].meter != measure.meter;
    if key.is_none() && !new_meter {
        return Ok(());
    }
    xml.parent("attributes", &[], |xml| {
        if index == 0 {
            xml.text("divisions", &[], DIVISIONS)?;
        }
        if let Some(key) = key {
            xml.parent("key", &[], |xml| {
                xml.text("fifths", &[], key.signature())?;
                xml.text("mode", &[], if key.mode() == Mode::Minor { "minor" } else { "major" })
            })?;
        }
        if new_meter {
            xml.parent("time", &[], |xml| {
                xml.text("beats", &[], measure.meter.numerator)?;
                xml.text("beat-type", &[], measure.meter.denominator)
            })?;
        }
        if index == 0 {
            xml.parent("clef", &[], |xml| {
                xml.text("sign", &[], "G").and_then(|()| xml.text("line", &[], 2))
            })?;
        }
        Ok(())
    })
}

/// Written at the bar line, with an offset to its place. A tempo with no mark has empty words, since some
/// readers hear a `<sound>` only within a direction.
fn tempo(xml: &mut Xml, change: &TempoChange) -> io::Result<()> {
    xml.parent("direction", &[("placement", &"above")], |xml| {
        xml.parent("direction-type", &[], |xml| match change.mark {
            Some(bpm) => xml.parent("metronome", &[], |xml| {
                xml.text("beat-unit", &[], "quarter")?;
                xml.text("per-minute", &[], bpm)
            }),
            None => xml.empty("words", &[]),
        })?;
        if units(change.start_beats) > 0 {
            xml.text("offset", &[("sound", &"yes")], units(change.start_beats))?;
        }
        xml.empty("sound", &[("tempo", &rounded(change.bpm, 3))])
    })
}

fn units(beats: f64) -> u32 {
    (beats * f64::from(DIVISIONS)).round() as u32
}

fn direction(xml: &mut Xml, content: impl FnOnce(&mut Xml) -> io::Result<()>) -> io::Result<()> {
    xml.parent("direction", &[("placement", &"above")], |xml| xml.parent("direction-type", &[], content))
}

/// A slash on each beat of a slot, the first with its numeral.
fn slashes(xml: &mut Xml, report: &Report, measure: &Measure, slot: &Slot, end_beats: f64) -> io::Result<()> {
    let (pulse, end) = (units(measure.meter.pulse_beats()).max(1), units(end_beats));
    let mut now = units(slot.start_beats);
    let mut numeral = slot
        .chord
        .filter(|_| !slot.held)
        .and_then(|span| report.number(&span, Notation::Pop))
        .map(|numeral| {
            let key =
                slot.new_key.map(|key| format!("{}: ", key.short_text(Notation::Pop))).unwrap_or_default();
            key + &numeral
        });
    while now < end {
        let room = (pulse - now % pulse).min(end - now);
        let halvings = (4 * DIVISIONS).ilog2().saturating_sub(room.ilog2());
        let plain = (4 * DIVISIONS) >> halvings;
        let dotted = 2 * room >= 3 * plain;
        let duration = if dotted { plain * 3 / 2 } else { plain };
        // A slash stands on the middle line, and is not to be heard.
        xml.parent("note", &[("dynamics", &0)], |xml| {
            xml.parent("unpitched", &[], |xml| {
                xml.text("display-step", &[], "B").and_then(|()| xml.text("display-octave", &[], 4))
            })?;
            xml.text("duration", &[], duration)?;
            xml.empty("instrument", &[("id", &"I1")])?;
            xml.text("type", &[], NOTE_TYPES[halvings as usize])?;
            if dotted {
                xml.empty("dot", &[])?;
            }
            xml.text("stem", &[], if duration == pulse { "none" } else { "down" })?;
            xml.text("notehead", &[], "slash")?;
            numeral.take().map_or(Ok(()), |text| xml.parent("lyric", &[], |xml| xml.text("text", &[], text)))
        })?;
        now += duration;
    }
    Ok(())
}
