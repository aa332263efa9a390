//! A lead sheet in MusicXML: slashes on one staff, with chord symbols above and numerals below.

use std::io;

use super::Report;
use super::sheet::{Measure, Sheet, Slot};
use super::xml::Xml;
use crate::history::Meter;
use crate::theory::{Chord, Key, Mode, Notation, NoteName, PitchClass};

const DOCTYPE: &str = r#"score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd""#;
/// Units of duration in a quarter note.
const DIVISIONS: u32 = 16;
/// The note values from a whole note down, each half the one before.
const NOTE_TYPES: [&str; 7] = ["whole", "half", "quarter", "eighth", "16th", "32nd", "64th"];
const BARS_A_LINE: usize = 4;

/// MusicXML's kinds of chord, with their semitones above the root.
const KINDS: [(&str, &[i32]); 25] = [
    ("major", &[4, 7]),
    ("minor", &[3, 7]),
    ("dominant", &[4, 7, 10]),
    ("major-seventh", &[4, 7, 11]),
    ("minor-seventh", &[3, 7, 10]),
    ("major-minor", &[3, 7, 11]),
    ("major-sixth", &[4, 7, 9]),
    ("minor-sixth", &[3, 7, 9]),
    ("suspended-fourth", &[5, 7]),
    ("suspended-second", &[2, 7]),
    ("augmented", &[4, 8]),
    ("diminished", &[3, 6]),
    ("diminished-seventh", &[3, 6, 9]),
    ("half-diminished", &[3, 6, 10]),
    ("augmented-seventh", &[4, 8, 10]),
    ("dominant-ninth", &[4, 7, 10, 2]),
    ("major-ninth", &[4, 7, 11, 2]),
    ("minor-ninth", &[3, 7, 10, 2]),
    ("dominant-11th", &[4, 7, 10, 2, 5]),
    ("major-11th", &[4, 7, 11, 2, 5]),
    ("minor-11th", &[3, 7, 10, 2, 5]),
    ("dominant-13th", &[4, 7, 10, 2, 5, 9]),
    ("major-13th", &[4, 7, 11, 2, 5, 9]),
    ("minor-13th", &[3, 7, 10, 2, 5, 9]),
    ("power", &[7]),
];
/// The degree and alteration that each semitone above the root is added as, against a dominant chord.
const ADDED: [(u8, i8); 12] =
    [(1, 0), (9, -1), (9, 0), (9, 1), (3, 0), (11, 0), (11, 1), (5, 0), (13, -1), (13, 0), (7, 0), (7, 1)];

pub(super) fn render(report: &Report) -> io::Result<Vec<u8>> {
    let mut sheet = Sheet::of(&report.history);
    if sheet.measures.is_empty() {
        let slots = vec![Slot { start_beats: 0.0, chord: None, held: true, new_key: None }];
        let meter = Meter::default();
        sheet.measures.push(Measure {
            number: 1,
            meter,
            start_seconds: 0.0,
            length_beats: meter.bar_beats(),
            slots,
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
                xml.text("part-name", &[("print-object", &"no")], "Chords")
            })
        })?;
        xml.parent("part", &[("id", &"P1")], |xml| {
            (0..sheet.measures.len()).try_for_each(|index| measure(xml, &sheet, index))
        })
    })?;
    Ok(xml.into_bytes())
}

fn measure(xml: &mut Xml, sheet: &Sheet, index: usize) -> io::Result<()> {
    let measure = &sheet.measures[index];
    let short = if measure.length_beats < measure.meter.bar_beats() - 1e-6 { "yes" } else { "no" };
    xml.parent("measure", &[("number", &measure.number), ("implicit", &short)], |xml| {
        if index > 0 && index.is_multiple_of(BARS_A_LINE) {
            xml.empty("print", &[("new-system", &"yes")])?;
        }
        attributes(xml, sheet, index)?;
        if index == 0 {
            tempo(xml, sheet)?;
        }
        let ends = measure.slots.iter().skip(1).map(|slot| slot.start_beats).chain([measure.length_beats]);
        for (slot, end_beats) in measure.slots.iter().zip(ends) {
            if !slot.held {
                harmony(xml, slot.chord.map(|span| span.chord))?;
            }
            slashes(xml, measure, slot, end_beats)?;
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

fn tempo(xml: &mut Xml, sheet: &Sheet) -> io::Result<()> {
    xml.parent("direction", &[("placement", &"above")], |xml| {
        xml.parent("direction-type", &[], |xml| {
            if sheet.estimated {
                return xml.text("words", &[], "Bars estimated");
            }
            xml.parent("metronome", &[], |xml| {
                xml.text("beat-unit", &[], "quarter")?;
                xml.text("per-minute", &[], sheet.bpm.round())
            })
        })?;
        xml.empty("sound", &[("tempo", &sheet.bpm.round())])
    })
}

fn harmony(xml: &mut Xml, chord: Option<Chord>) -> io::Result<()> {
    xml.parent("harmony", &[], |xml| {
        let Some(chord) = chord else {
            xml.parent("root", &[], |xml| xml.text("root-step", &[("text", &"")], "C"))?;
            return xml.text("kind", &[("text", &"N.C.")], "none");
        };
        let (kind, degrees) = kind_and_degrees(chord);
        note_name(xml, "root", chord.root())?;
        xml.text("kind", &[], kind)?;
        if chord.bass() != chord.root() {
            note_name(xml, "bass", chord.bass())?;
        }
        degrees.into_iter().try_for_each(|(value, alter, change)| {
            xml.parent("degree", &[], |xml| {
                xml.text("degree-value", &[], value)?;
                xml.text("degree-alter", &[], alter)?;
                xml.text("degree-type", &[], change)
            })
        })
    })
}

fn note_name(xml: &mut Xml, role: &str, name: NoteName) -> io::Result<()> {
    xml.parent(role, &[], |xml| {
        xml.text(&format!("{role}-step"), &[], name.letter())?;
        if name.sharps() != 0 {
            xml.text(&format!("{role}-alter"), &[], name.sharps())?;
        }
        Ok(())
    })
}

/// The kind that needs the fewest changes to have the chord's tones, and those changes.
fn kind_and_degrees(chord: Chord) -> (&'static str, Vec<(u8, i8, &'static str)>) {
    let has = |semitones: i32| chord.kind().tones().contains(PitchClass::new(semitones));
    let altered_fifth = [6, 8].into_iter().find(|&fifth| has(fifth) && !has(7));
    let readings = KINDS.iter().filter_map(|&(kind, tones)| {
        let altered = altered_fifth.filter(|_| tones.contains(&7));
        let mut degrees: Vec<_> = altered.map(|fifth| (5, fifth as i8 - 7, "alter")).into_iter().collect();
        for &missing in tones.iter().filter(|&&tone| !has(tone) && (tone != 7 || altered.is_none())) {
            // Only the fifth and the eleventh are ever left out of a chord without changing its kind.
            degrees.push((matches!(missing, 5 | 7).then_some(ADDED[missing as usize].0)?, 0, "subtract"));
        }
        let added = (1..12).filter(|&tone| has(tone) && !tones.contains(&tone) && Some(tone) != altered);
        degrees.extend(added.map(|tone| (ADDED[tone as usize].0, ADDED[tone as usize].1, "add")));
        Some((kind, degrees))
    });
    readings.min_by_key(|(_, degrees)| degrees.len()).unwrap_or(("other", Vec::new()))
}

/// A slash on each beat of a slot, the first with its numeral.
fn slashes(xml: &mut Xml, measure: &Measure, slot: &Slot, end_beats: f64) -> io::Result<()> {
    let units = |beats: f64| (beats * f64::from(DIVISIONS)).round() as u32;
    let (pulse, end) = (units(measure.pulse_beats()).max(1), units(end_beats));
    let mut now = units(slot.start_beats);
    let mut numeral = slot.chord.filter(|_| !slot.held).and_then(|span| span.numeral).map(|numeral| {
        let key = slot.new_key.map(|key| format!("{}: ", key.short_text(Notation::Pop))).unwrap_or_default();
        key + &numeral.text(Notation::Pop)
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
