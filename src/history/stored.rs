//! A history as bytes, for a plugin's saved state.
//!
//! The form is `HSH`, a version byte, and a zlib stream, whose checksum catches damage. In it,
//! integers are LEB128, times are milliseconds after the span before, and each label is an index
//! into a list of texts, so that it outlives any change to the tables behind chords and keys.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use super::beats::{Beat, Counting};
use super::chromagram::ChromaColumn;
use super::corrections::{Corrections, Edit};
use super::grid::{Bar, Grid, Meter, Tempo};
use super::labels::HeardChord;
use super::landing::Landing;
use super::lane::{CAPACITY, Lane};
use super::span::{self, Span, Timed};
use super::voicings::Played;
use super::wire::{Reader, Writer};
use super::{History, Timeline};
use crate::migration::Migrations;
use crate::theory::{Chord, Key, Scale};

const MAGIC: &[u8] = b"HSH";
/// Of the bytes inside the zlib stream. A new list is best written after both timelines: its migration then
/// only adds a count of zero.
const MIGRATIONS: Migrations<Vec<u8>> = Migrations(&[add_no_landings, add_no_form]);
const VERSION: u8 = MIGRATIONS.version() as u8;
const TIMELINES: [Timeline; 2] = [Timeline::Song, Timeline::Free];
/// Twice what two full timelines take.
const MOST_BYTES: usize = 16 << 20;
/// The most entries stored of any list.
const MOST_ENTRIES: usize = CAPACITY + CAPACITY / 8;
const MOST_EDITS: usize = 10_000;
/// Set in a chord's percentage if its top note is not that of its voicing, and so follows it.
const HAS_OWN_TOP: u8 = 0x80;

/// Why bytes are not a history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RestoreError {
    /// They are cut off, changed, or something else altogether.
    #[error("the saved history is damaged")]
    Damaged,
    /// A later release wrote them.
    #[error("the saved history is from a newer version of Harmoscope")]
    Newer,
}

impl History {
    /// Both timelines with their bars and corrections. A [rolling](Self::rolling) history comes back
    /// exactly; of a longer one, the last five hours do.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.bytes(Lane::forced_span)
    }

    /// The same with the keys that were heard, for a session, which saves its forced key as a parameter.
    #[cfg(any(feature = "app", feature = "plugin"))]
    pub(crate) fn to_bytes_as_heard(&self) -> Vec<u8> {
        self.bytes(|_| None)
    }

    fn bytes(&self, only_key: fn(&Lane) -> Option<Span<Key>>) -> Vec<u8> {
        let mut out = Writer::default();
        out.flag(self.lanes.shown == Timeline::Song);
        for timeline in TIMELINES {
            let lane = &self.lanes[timeline];
            write_lane(
                &mut out,
                lane,
                only_key(lane).as_ref().map_or(&lane.heard_keys, std::slice::from_ref),
            );
        }
        TIMELINES.iter().for_each(|&timeline| write_landings(&mut out, &self.lanes[timeline]));
        TIMELINES.iter().for_each(|&timeline| write_form(&mut out, &self.lanes[timeline]));
        [MAGIC, &[VERSION], &miniz_oxide::deflate::compress_to_vec_zlib(&out.into_bytes(), 4)].concat()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote, in this release or an earlier one, as a rolling history.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, RestoreError> {
        let Some(&[version, ref body @ ..]) = bytes.strip_prefix(MAGIC) else {
            return Err(RestoreError::Damaged);
        };
        if version > VERSION {
            return Err(RestoreError::Newer);
        }
        let plain = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(body, MOST_BYTES).ok();
        let plain = plain.and_then(|plain| MIGRATIONS.apply(version.into(), plain));
        plain.and_then(|plain| read_history(&plain)).ok_or(RestoreError::Damaged)
    }
}

/// Reads the bytes inside the zlib stream.
pub(crate) fn read_history(plain: &[u8]) -> Option<History> {
    let mut input = Reader::new(plain);
    let mut history = History::rolling();
    history.lanes.shown = if input.flag()? { Timeline::Song } else { Timeline::Free };
    for timeline in TIMELINES {
        history.lanes[timeline] = read_lane(&mut input)?;
    }
    for timeline in TIMELINES {
        read_landings(&mut input, &mut history.lanes[timeline])?;
    }
    for timeline in TIMELINES {
        read_form(&mut input, &mut history.lanes[timeline])?;
        history.lanes[timeline].relabel_all();
    }
    input.is_empty().then_some(history)
}

fn write_landings(out: &mut Writer, lane: &Lane) {
    let landing =
        |span: &Span<HeardChord>| Some(Span::new(span.start()..span.end(), span.value.played.landing?));
    let landings: Vec<_> = lane.heard_chords.iter().filter_map(landing).collect();
    out.spans(&landings, MOST_ENTRIES, |out, span| out.bytes(&span.value.to_bytes()));
}

fn read_landings(input: &mut Reader, lane: &mut Lane) -> Option<()> {
    let landings = input
        .spans(MOST_ENTRIES, |input, range| Some(Span::new(range, Landing::from_bytes(input.array()?)?)))?;
    for chord in &mut lane.heard_chords {
        chord.value.played.landing = span::at(&landings, chord.start()).map(|landing| landing.value);
    }
    Some(())
}

fn add_no_landings(version_1: Vec<u8>) -> Option<Vec<u8>> {
    Some([version_1, vec![0; TIMELINES.len()]].concat())
}

/// The beats, their counting, the sections' names and the lone notes. Log-odds are kept in quarters of a nat.
fn write_form(out: &mut Writer, lane: &Lane) {
    let ticks: Vec<_> =
        lane.beats.iter().map(|beat| Span::new(beat.seconds..beat.seconds + 0.001, *beat)).collect();
    out.spans(&ticks, MOST_ENTRIES, |out, Span { value: beat, .. }| {
        let odds = [beat.bar_start, beat.thirds].map(|odds| (4.0 * odds).round() as i8 as u8);
        out.bytes(&[odds[0], odds[1], (100.0 * beat.fullness).round() as u8]);
    });
    let Counting { doublings, shift, meter } = lane.counting;
    let meter = meter.map_or([0, 0], |meter| [meter.numerator, meter.denominator]);
    out.bytes(&[doublings as u8, shift as u8, meter[0], meter[1]]);
    out.list(&lane.section_names, MOST_EDITS, |out, (seconds, name)| {
        out.float(*seconds);
        out.text(name);
    });
    out.spans(&lane.heard_notes, MOST_ENTRIES, |out, span| out.bytes(&[span.value]));
}

fn read_form(input: &mut Reader, lane: &mut Lane) -> Option<()> {
    let ticks = input.spans(MOST_ENTRIES, |input, range| {
        let [bar_start, thirds, fullness] = input.array()?;
        let [bar_start, thirds] = [bar_start, thirds].map(|odds| f32::from(odds as i8) / 4.0);
        let beat = Beat { seconds: range.start, bar_start, thirds, fullness: f32::from(fullness) / 100.0 };
        Some(Span::new(range, beat))
    })?;
    lane.beats = ticks.into_iter().map(|span| span.value).collect();
    let [doublings, shift, numerator, denominator] = input.array()?;
    let meter = Some(Meter { numerator, denominator }).filter(|meter| meter.is_valid());
    let doublings = (doublings as i8).clamp(-Counting::MOST_DOUBLINGS, Counting::MOST_DOUBLINGS);
    lane.counting = Counting { doublings, shift: shift as i8, meter };
    lane.section_names =
        input.list(MOST_EDITS, |input| Some((input.float(-1e9..1e9)?, input.text()?.to_owned())))?;
    lane.heard_notes = input.spans(MOST_ENTRIES, |input, range| {
        let [key @ ..=127] = input.array()? else { return None };
        Some(Span::new(range, key))
    })?;
    Some(())
}

/// For each timeline: no beats, four bytes of counting, no names and no notes.
fn add_no_form(version_2: Vec<u8>) -> Option<Vec<u8>> {
    Some([version_2, vec![0; 7 * TIMELINES.len()]].concat())
}

fn write_lane(out: &mut Writer, lane: &Lane, heard_keys: &[Span<Key>]) {
    let (mut chords, mut keys, mut scales) = (Texts::new(), Texts::new(), Texts::new());
    out.spans(&lane.heard_chords, MOST_ENTRIES, |out, span| {
        let HeardChord { chord, played, .. } = span.value;
        chords.write(out, chord);
        let own_top = played.top.filter(|_| played.top != Played::at_once(played.notes, chord).top);
        let flag = if own_top.is_some() { HAS_OWN_TOP } else { 0 };
        out.bytes(&[span.value.percent() | flag, played.notes.len() as u8]);
        played.notes.iter().chain(own_top).for_each(|key| out.bytes(&[key]));
    });
    out.spans(heard_keys, MOST_ENTRIES, |out, span| keys.write(out, span.value));
    out.spans(&lane.scales, MOST_ENTRIES, |out, span| {
        keys.write(out, span.value.0);
        scales.write(out, span.value.1);
    });
    out.spans(&lane.columns, MOST_ENTRIES, |out, column| out.bytes(&column.levels));
    out.list(&lane.corrections.edits, MOST_EDITS, |out, edit| {
        out.stretch(0.0, edit);
        match edit.value {
            Edit::Revert => out.bytes(&[0]),
            Edit::Chord(None) => out.bytes(&[1]),
            Edit::Key(None) => out.bytes(&[2]),
            Edit::Chord(Some(chord)) => {
                out.bytes(&[3]);
                chords.write(out, chord);
            }
            Edit::Key(Some(key)) => {
                out.bytes(&[4]);
                keys.write(out, key);
            }
        }
    });
    out.list(lane.tuning_cents.as_slice(), 1, |out, &cents| out.float(cents.into()));
    out.list(lane.grid.as_slice(), 1, write_grid);
}

fn read_lane(input: &mut Reader) -> Option<Lane> {
    let (mut chords, mut keys, mut scales) = (Vec::<Chord>::new(), Vec::<Key>::new(), Vec::<Scale>::new());
    let heard_chords = input.spans(MOST_ENTRIES, |input, range| {
        let chord = read_text(input, &mut chords)?;
        let [flagged, count] = input.array()?;
        let percent @ ..=100 = flagged & !HAS_OWN_TOP else { return None };
        let mut played = Played::at_once(input.bytes(count.into())?.iter().copied().collect(), chord);
        if flagged & HAS_OWN_TOP != 0 {
            let [top @ ..=127] = input.array()? else { return None };
            played.top = Some(top);
        }
        Some(Span::new(
            range,
            HeardChord { chord, confidence: f32::from(percent) / 100.0, played, shown: None },
        ))
    })?;
    let heard_keys =
        input.spans(MOST_ENTRIES, |input, range| Some(Span::new(range, read_text(input, &mut keys)?)))?;
    let scales = input.spans(MOST_ENTRIES, |input, range| {
        Some(Span::new(range, (read_text(input, &mut keys)?, read_text(input, &mut scales)?)))
    })?;
    let columns = input.spans(MOST_ENTRIES, |input, range| {
        Some(ChromaColumn { start_seconds: range.start, end_seconds: range.end, levels: input.array()? })
    })?;
    let edits = input.list(MOST_EDITS, |input| {
        let range = input.stretch(0.0)?;
        let edit = match input.array()? {
            [0] => Edit::Revert,
            [1] => Edit::Chord(None),
            [2] => Edit::Key(None),
            [3] => Edit::Chord(Some(read_text(input, &mut chords)?)),
            [4] => Edit::Key(Some(read_text(input, &mut keys)?)),
            _ => return None,
        };
        Some(Span::new(range, edit))
    })?;
    let tuning_cents = input.list(1, |input| Some(input.float(-1200.0..1200.0)? as f32))?.pop();
    let grid = input.list(1, read_grid)?.pop();
    let corrections = Corrections::new(edits);
    Some(Lane {
        heard_chords,
        heard_keys,
        scales,
        columns,
        corrections,
        grid,
        tuning_cents,
        ..Lane::default()
    })
}

fn write_grid(out: &mut Writer, grid: &Grid) {
    out.float(grid.tempos[grid.tempos.len().saturating_sub(MOST_ENTRIES)].seconds);
    out.list(&grid.tempos, MOST_ENTRIES, |out, tempo| {
        out.float(tempo.beats);
        out.float(tempo.bpm);
    });
    out.list(&grid.meters, MOST_ENTRIES, |out, bar| {
        out.float(bar.start_beats);
        out.signed(bar.number.into());
        out.bytes(&[bar.meter.numerator, bar.meter.denominator]);
    });
}

fn read_grid(input: &mut Reader) -> Option<Grid> {
    let first_seconds = input.float(-1e9..1e9)?;
    let mut last: Option<Tempo> = None;
    let tempos = input.list(MOST_ENTRIES, |input| {
        let (beats, bpm) = (input.float(-1e8..1e8)?, input.float(1e-3..1e8)?);
        last = Some(Tempo { beats, bpm, seconds: last.map_or(first_seconds, |last| last.seconds_at(beats)) });
        last
    })?;
    let meters = input.list(MOST_ENTRIES, |input| {
        let (start_beats, number) = (input.float(-1e8..1e8)?, input.signed()?.try_into().ok()?);
        let [numerator, denominator] = input.array()?;
        Some(Bar { number, start_beats, meter: Meter { numerator, denominator } })
            .filter(|bar| bar.meter.is_valid())
    })?;
    let in_order = tempos.is_sorted_by(|a, b| a.beats < b.beats)
        && meters.is_sorted_by(|a, b| a.start_beats < b.start_beats);
    (in_order && !tempos.is_empty() && !meters.is_empty()).then_some(Grid { tempos, meters })
}

/// The labels written so far. A label's index is followed by its text the first time only.
struct Texts<T>(HashMap<T, u64>);

impl<T: Display + Eq + Hash + Copy> Texts<T> {
    fn new() -> Self {
        Self(HashMap::new())
    }

    fn write(&mut self, out: &mut Writer, label: T) {
        let next = self.0.len() as u64;
        let index = *self.0.entry(label).or_insert(next);
        out.unsigned(index);
        if index == next {
            out.text(&label.to_string());
        }
    }
}

fn read_text<T: FromStr + Copy>(input: &mut Reader, known: &mut Vec<T>) -> Option<T> {
    let index = usize::try_from(input.unsigned()?).ok()?;
    if index == known.len() {
        known.push(input.text()?.parse().ok()?);
    }
    known.get(index).copied()
}
