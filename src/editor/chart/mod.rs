//! The chart: chords in bars and sections, to play from.
//!
//! Transposition, the capo and practice apply to this layout alone. The others show what sounds.

mod bars;
mod correcting;
mod now;
mod practice;
mod toolbar;

use std::ops::Range;
use std::path::PathBuf;

use egui::{Align2, Pos2, Rect, vec2};

pub(super) use self::practice::Rehearsal;
use super::dialogs::Dialogs;
use super::frame::Frame;
use super::kit::{Canvas, Cut, Scroller, Text};
use super::selection::Selection;
use super::shortcuts::Command;
use super::view_state::MOST_SEMITONES;
use super::{AppRequest, GAP};
use crate::chart::{Instrument, Measure, Sheet, Slot, easiest_capo};

/// While the music is being heard, the chart is laid out no oftener than this, and a capo suggested no oftener
/// than that.
const LAYOUT_SECONDS: f64 = 0.25;
const CAPO_SECONDS: f64 = 10.0;
/// Of a longer history, the chart has this much on either side of the present.
const REACH_SECONDS: f64 = 900.0;

/// A value, what it was made from, and when by egui's clock.
struct Cached<K, V>(Option<(K, u64, f64, V)>);

impl<K, V> Default for Cached<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cached<K, V> {
    /// Makes it anew at once for another `key`, and after `seconds` for another count of the history's changes.
    fn get(&mut self, canvas: &Canvas, key: K, changes: u64, seconds: f64, make: impl FnOnce() -> V) -> &V {
        let now = canvas.ctx().input(|input| input.time);
        self.0.take_if(|kept| kept.0 != key || kept.1 != changes && now - kept.2 >= seconds);
        let kept = self.0.get_or_insert_with(|| (key, changes, now, make()));
        if kept.1 != changes {
            canvas.ctx().request_repaint_after_secs((seconds - (now - kept.2)) as f32);
        }
        &kept.3
    }
}

/// The panel that is open over the bars, and what has been typed into it.
enum Panel {
    Chord(Range<f64>),
    Section(Range<f64>),
}

#[derive(Default)]
pub(super) struct ChartCard {
    sheet: Cached<(i32, i64), std::sync::Arc<Sheet>>,
    capo: Cached<(i8, Instrument), u8>,
    scroller: Scroller,
    /// The row that was last scrolled to.
    followed_row: Option<usize>,
    selection: Option<Selection>,
    panel: Option<(Panel, Pos2)>,
    typed: String,
    /// Where the chord of the moment was last drawn.
    lit_at: Pos2,
    diagrams: now::Diagrams,
    pub rehearsal: Rehearsal,
    file: Option<PathBuf>,
}

impl ChartCard {
    /// The chord that was clicked in a plugin, which cannot move its host's playhead.
    pub fn picked_seconds(&self) -> Option<f64> {
        self.selection.as_ref()?.picked_seconds
    }

    pub fn deselect(&mut self) {
        self.selection = None;
    }

    /// Starts afresh with another file.
    pub fn follow_file(&mut self, frame: &Frame) {
        let file = frame.file().map(|file| &file.path);
        if file != self.file.as_ref() {
            *self = Self { file: file.cloned(), ..Self::default() };
        }
    }

    pub fn show(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame, dialogs: &mut Dialogs) {
        let canvas = &canvas.scope("chart");
        let (shift, seconds) = (frame.view.chart.written_shift(), frame.shown.seconds);
        let is_long = frame.history.end_seconds() - frame.history.start_seconds() > 2.0 * REACH_SECONDS;
        let stage = if is_long { (2.0 * seconds / REACH_SECONDS).round() } else { -1.0 };
        let patience = if frame.file().is_some() { 0.0 } else { LAYOUT_SECONDS };
        let sheet = self.sheet.get(canvas, (shift, stage as i64), frame.history.changes(), patience, || {
            let middle = stage * REACH_SECONDS / 2.0;
            let excerpt =
                is_long.then(|| frame.history.excerpt(middle - REACH_SECONDS..middle + REACH_SECONDS));
            Sheet::of(&excerpt.as_ref().unwrap_or(frame.history).transposed(shift)).into()
        });
        let sheet = &*std::sync::Arc::clone(sheet);
        for command in frame.commands.clone() {
            self.obey(command, sheet, frame);
        }

        if rect.width() >= 760.0 && rect.height() >= 300.0 {
            let side = rect.cut_right((rect.width() * 0.19).clamp(168.0, 300.0).round());
            rect.cut_right(GAP);
            if let Some(at) = now::show(canvas, side, sheet, frame, &mut self.diagrams) {
                self.correct(frame, seconds, at);
            }
        }
        canvas.card(rect);
        toolbar::show(canvas, rect.cut_top(38.0).shrink2(vec2(8.0, 0.0)).band(24.0), frame, self, dialogs);
        canvas.hline(rect.x_range().shrink(12.0), rect.top(), (1.0, canvas.theme.raised));
        if sheet.measures.is_empty() {
            let words = match frame.file().map(|file| file.progress) {
                Some(Some(_)) => "Finding the chords and the beat…",
                Some(None) => "No chords were found in this file.",
                None => "The chart is written here as the music plays.",
            };
            canvas.fit(rect, Align2::CENTER_CENTER, Text::new(words, 13.0).color(canvas.theme.faint));
        } else {
            self.bars(&canvas.clipped(rect.shrink(1.0)), rect.shrink2(vec2(0.0, 4.0)), sheet, frame);
        }
        self.panel(canvas, frame);
    }

    fn suggested_capo(&mut self, canvas: &Canvas, frame: &Frame) -> u8 {
        let (view, patience) = (frame.view.chart, if frame.file().is_some() { 0.0 } else { CAPO_SECONDS });
        let suggest = || easiest_capo(frame.history, view.transpose.into(), view.instrument);
        *self.capo.get(canvas, (view.transpose, view.instrument), frame.history.changes(), patience, suggest)
    }

    /// Opens the panel that corrects the chord at `seconds`, or the bar there if it has none.
    fn correct(&mut self, frame: &Frame, seconds: f64, at: Pos2) {
        let heard = frame.history.chord_at(seconds).map(|span| span.start_seconds..span.end_seconds);
        let range =
            self.selection.as_ref().map(|it| it.seconds.clone()).filter(|range| range.contains(&seconds));
        let bar = || {
            let grid = frame.history.grid_or_estimate();
            let bar = grid.bar_at(grid.beats_at(seconds));
            grid.seconds_at(bar.start_beats)..grid.seconds_at(grid.bar_end_beats(bar))
        };
        self.typed.clear();
        self.panel = Some((Panel::Chord(range.or(heard).unwrap_or_else(bar)), at));
    }

    fn obey(&mut self, command: Command, sheet: &Sheet, frame: &mut Frame) {
        let seconds = frame.shown.seconds;
        let mut step = |starts: Vec<f64>, forward: bool| {
            // Going back from just after a start means the one before it.
            let to = match forward {
                true => starts.into_iter().find(|&start| start > seconds + 0.01),
                false => starts.into_iter().rfind(|&start| start < seconds - 0.5).or(Some(0.0)),
            };
            to.into_iter().for_each(|to| frame.request(AppRequest::Seek(to)));
        };
        match command {
            Command::Bar(forward) => {
                step(sheet.measures.iter().map(|it| it.start_seconds).collect(), forward)
            }
            Command::Section(forward) => {
                step(sheet.sections.iter().map(|it| it.seconds.start).collect(), forward)
            }
            Command::Transpose(by) => {
                frame.view.chart.transpose =
                    (frame.view.chart.transpose + by).clamp(-MOST_SEMITONES, MOST_SEMITONES);
            }
            Command::Correct => self.correct(frame, middle_of_slot(sheet, seconds), self.lit_at),
            Command::Loop => self.toggle_loop(sheet, frame),
            _ => self.rehearsal.obey(command),
        }
    }

    /// Loops the selection, or else the section that is playing.
    fn toggle_loop(&mut self, sheet: &Sheet, frame: &mut Frame) {
        let section = sheet
            .sections
            .iter()
            .rfind(|it| it.seconds.start <= frame.shown.seconds)
            .or(sheet.sections.first());
        let whole = frame.history.start_seconds()..frame.history.end_seconds();
        let chosen =
            self.selection.as_ref().map(|it| it.seconds.clone()).or(section.map(|it| it.seconds.clone()));
        self.rehearsal.looped = self.rehearsal.looped.is_none().then(|| chosen.unwrap_or(whole));
    }
}

/// Each slot of a bar with its time.
fn slots(measure: &Measure) -> impl Iterator<Item = (&Slot, Range<f64>)> {
    let ends = measure.slots.iter().skip(1).map(|slot| slot.start_seconds).chain([measure.end_seconds]);
    measure.slots.iter().zip(ends).map(|(slot, end)| (slot, slot.start_seconds..end))
}

/// The slots from the one at `seconds` on. A seek lands exactly on a start, so that is given a hair's grace.
fn slots_from(sheet: &Sheet, seconds: f64) -> impl Iterator<Item = (&Slot, Range<f64>)> {
    let first = sheet.measures.partition_point(|measure| measure.end_seconds <= seconds + 1e-3);
    sheet.measures[first..].iter().flat_map(slots).filter(move |(_, time)| time.end > seconds + 1e-3)
}

fn middle_of_slot(sheet: &Sheet, seconds: f64) -> f64 {
    slots_from(sheet, seconds).next().map_or(seconds, |(_, time)| time.start.midpoint(time.end))
}
