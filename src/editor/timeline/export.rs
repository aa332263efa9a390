//! The menu that copies a chord chart, or saves a range in any of the formats.

use std::ops::Range;
use std::path::Path;

use egui::Response;
use rfd::FileDialog;

use crate::editor::dialogs::Dialogs;
use crate::editor::frame::Frame;
use crate::editor::kit::Canvas;
use crate::formats::{Format, Report};

/// `range` is the selection. Without one, everything is exported.
pub(super) fn menu(
    canvas: &Canvas,
    opener: &Response,
    frame: &Frame,
    range: Option<Range<f64>>,
    dialogs: &mut Dialogs,
) {
    let copy =
        format!("Copy {} as a chord chart", if range.is_some() { "the selection" } else { "everything" });
    let saves = Format::ALL
        .iter()
        .map(|&format| (Some(format), format!("Save: {} (.{})…", format.title(), format.extension())));
    let choices: Vec<_> = [(None, copy)].into_iter().chain(saves).collect();
    let Some(choice) = canvas.menu(opener, None, &choices) else { return };

    let source = frame.file().map(|file| file.path.clone());
    let title = source
        .as_deref()
        .and_then(Path::file_stem)
        .map_or("Harmoscope".into(), |stem| stem.to_string_lossy().into_owned());
    let history = range.map_or_else(|| frame.history.clone(), |range| frame.history.excerpt(range));
    let notation = frame.view.notation;
    let Some(format) = choice else {
        canvas.ctx().copy_text(Report::new(&title, &history).notation(notation).chart());
        return dialogs.tell(Ok("The chord chart is on the clipboard.".to_owned()));
    };
    let dialog = FileDialog::new().add_filter(format.title(), &[format.extension()]);
    dialogs.save(canvas.ctx(), dialog.set_file_name(format!("{title}.{}", format.suffix())), move |path| {
        if source.is_some_and(|source| is_same_file(&source, &path)) {
            return Err(format!("{}: not saved, because that is the file being analysed", path.display()));
        }
        Report::new(&title, &history)
            .notation(notation)
            .save(format, &path)
            .map_err(|error| error.to_string())?;
        Ok(format!("Saved {}", path.display()))
    });
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
