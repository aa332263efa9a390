//! The ways out for everything or a range: to the clipboard, to a file in any format, or dragged onto a track.

use std::ops::Range;
use std::path::{Path, PathBuf};

use egui::{CursorIcon, Rect, Response, Vec2, vec2};
use rfd::FileDialog;

use super::selection::Selection;
use super::view_state::ChartView;
use super::{FileStatus, Layout};
use crate::chart::Numbers;
use crate::editor::dialogs::Dialogs;
use crate::editor::frame::{Frame, clock_text};
use crate::editor::kit::{Button, Canvas, Cut, Icon};
use crate::formats::{Format, Report};
use crate::history::History;
use crate::native;
use crate::theory::Notation;

const HEAD_SIZE: Vec2 = vec2(300.0, 32.0);

/// Takes its room from the right of `row`.
pub(super) fn buttons(
    canvas: &Canvas,
    row: &mut Rect,
    labelled: bool,
    frame: &Frame,
    selection: Option<&mut Selection>,
    dialogs: &mut Dialogs,
) {
    let mut button =
        |button: Button| button.enabled(!frame.history.chords().is_empty()).show_right(canvas, row);
    let opener = button(Button::new("Export").icon(Icon::Export).labelled(labelled));
    let handle = button(Button::new("Drag MIDI").icon(Icon::Grip).labelled(false).draggable());
    if handle.drag_started() {
        let export = Export::of(frame, selection.as_ref().map(|it| it.seconds.clone()));
        if let Err(why) = export.clip().and_then(|path| native::drag_file(canvas.ctx(), path)) {
            dialogs
                .tell(Err(format!("The chords could not be dragged: {why}. Export can save them as MIDI.")));
        }
    } else if handle.clicked() {
        dialogs.tell(Ok("Drag that button onto a track, and the chords go there as MIDI.".to_owned()));
    }
    handle
        .on_hover_and_drag_cursor(CursorIcon::Grab)
        .on_hover_text("Drag the selection, or every chord, onto a track as MIDI.");
    menu(
        canvas,
        &opener.on_hover_text("Copy or save everything, or a range that you have dragged."),
        frame,
        selection,
        dialogs,
    );
}

/// The menu's heading says what it will export, and switches between everything and the selection.
fn menu(
    canvas: &Canvas,
    opener: &Response,
    frame: &Frame,
    selection: Option<&mut Selection>,
    dialogs: &mut Dialogs,
) {
    let range = selection.as_ref().filter(|it| it.is_for_export).map(|it| it.seconds.clone());
    let copy =
        format!("Copy {} as a chord chart", if range.is_some() { "the selection" } else { "everything" });
    let saves = Format::ALL
        .iter()
        .map(|&format| (Some(format), format!("Save: {} (.{})…", format.title(), format.extension())));
    let choices: Vec<_> = [(None, copy)].into_iter().chain(saves).collect();
    let Some(choice) = canvas.headed_menu(opener, None, &choices, HEAD_SIZE, |canvas, mut head| {
        let row = head.cut_top(26.0);
        let Some(selection) = selection else {
            let whole = frame.history.start_seconds()..frame.history.end_seconds();
            canvas.segments(row, (), &[((), &format!("Everything, {}", stretch_text(&whole)))]);
            return;
        };
        let only = format!("Only {}", stretch_text(&selection.seconds));
        let picked = canvas.segments(row, selection.is_for_export, &[(false, "Everything"), (true, &only)]);
        selection.is_for_export = picked.unwrap_or(selection.is_for_export);
    }) else {
        return;
    };

    let export = Export::of(frame, range);
    let Some(format) = choice else {
        canvas.ctx().copy_text(export.write(|report| report.chart()));
        return dialogs.tell(Ok(format!("The chord chart of {} is on the clipboard.", export.scope())));
    };
    let dialog = FileDialog::new().add_filter(format.title(), &[format.extension()]);
    let dialog = dialog.set_file_name(format!("{}.{}", export.title(), format.suffix()));
    dialogs.save(canvas.ctx(), dialog, move |path| export.save(format, &path));
}

/// What was on show when the user chose to export it.
struct Export {
    history: History,
    file: Option<FileStatus>,
    range: Option<Range<f64>>,
    notation: Notation,
    chart: ChartView,
    numbers: Option<Numbers>,
}

impl Export {
    fn of(frame: &Frame, range: Option<Range<f64>>) -> Self {
        let (view, is_chart) = (&*frame.view, frame.view.layout == Layout::Chart);
        let chart = if is_chart {
            view.chart
        } else {
            ChartView { instrument: view.chart.instrument, ..ChartView::default() }
        };
        let numbers = if view.nashville { Numbers::Nashville } else { Numbers::Roman };
        let numbers = Some(numbers).filter(|_| if is_chart { chart.numbers } else { view.nashville });
        Self {
            history: frame.history.clone(),
            file: frame.file().cloned(),
            range,
            notation: view.notation,
            chart,
            numbers,
        }
    }

    /// Writes the chords as MIDI into a new temporary folder. It is left there, since a DAW may read it later.
    fn clip(&self) -> Result<PathBuf, String> {
        let bytes = self.write(|report| report.clip()).map_err(|cause| cause.to_string())?;
        let folder =
            tempfile::Builder::new().prefix("harmoscope-").tempdir().map_err(|error| error.to_string())?;
        let path = folder.keep().join(format!("{} chords.mid", self.title()));
        std::fs::write(&path, bytes).map(|()| path).map_err(|error| error.to_string())
    }

    fn title(&self) -> String {
        let stem = self.file.as_ref().and_then(|file| file.path.file_stem());
        stem.map_or("Harmoscope".into(), |stem| stem.to_string_lossy().into_owned())
    }

    fn scope(&self) -> String {
        self.range.as_ref().map_or("everything".to_owned(), stretch_text)
    }

    /// A file's report is the command line's, with the file's own notes and tempos.
    fn write<T>(&self, write: impl FnOnce(Report) -> T) -> T {
        let write = |report: Report| {
            let report = match self.range.clone() {
                Some(range) => report.range(range),
                None => report,
            };
            let report = report
                .notation(self.notation)
                .transposed(self.chart.transpose.into())
                .capo(self.chart.capo());
            write(report.numbers(self.numbers).diagrams(Some(self.chart.instrument)))
        };
        #[cfg(feature = "decode")]
        if let Some(analysis) = self.file.as_ref().and_then(|file| file.analysis.as_ref()) {
            return analysis.0.report_of(&self.history, write);
        }
        write(Report::new(&self.title(), &self.history))
    }

    fn save(&self, format: Format, path: &Path) -> Result<String, String> {
        if self.file.as_ref().is_some_and(|file| is_same_file(&file.path, path)) {
            return Err(format!("{}: not saved, because that is the file being analysed", path.display()));
        }
        self.write(|report| report.save(format, path)).map_err(|error| error.to_string())?;
        Ok(format!("Saved {} as {}", self.scope(), path.display()))
    }
}

fn stretch_text(seconds: &Range<f64>) -> String {
    format!("{} to {}", clock_text(seconds.start.round()), clock_text(seconds.end.round()))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
