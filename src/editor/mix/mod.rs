//! The Mix layout: every instance of the project on one timeline, and what rubs between them.

mod flags;
mod rows;

use egui::{Align2, Pos2, Rect, vec2};

use super::frame::Frame;
use super::kit::{Canvas, Cut, Scroller, Text};
use super::{GAP, MixRequest};

const ALONE: &str = "No other Harmoscope is in sight. Put one on each track that has notes or chords, and play the song.\n\
    If there are others, this host runs each plugin in a process of its own, where they cannot see one another. \
    Look for a sandbox or hosting mode in its settings, and have it keep Harmoscopes together.";

#[derive(Default)]
pub(super) struct MixCard {
    rows: Scroller,
    flags: Scroller,
    /// The time that the lanes show in place of the present, after a flag was clicked.
    picked_seconds: Option<f64>,
    /// The track that is being renamed, where its panel is, and what has been typed.
    renaming: Option<(u64, Pos2, String)>,
}

impl MixCard {
    pub fn show(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame) {
        let (canvas, Some(mix)) = (&canvas.scope("mix"), frame.mix) else { return };
        let is_alone = mix.tracks.len() < 2;
        let wanted = if is_alone { 96.0 } else { flags::height(mix) };
        let lower = rect.cut_bottom(wanted.min(rect.height() * 0.42).round());
        rect.cut_bottom(GAP);
        canvas.card(rect);
        canvas.card(lower);
        self.rows(canvas, rect, mix, frame);
        if is_alone {
            canvas.paragraph(
                lower.shrink2(vec2(16.0, 6.0)),
                Align2::LEFT_CENTER,
                Text::new(ALONE, 12.0).color(canvas.theme.dim),
            );
        } else {
            self.flags(canvas, lower, mix, frame);
        }

        let Some((id, at, typed)) = &mut self.renaming else { return };
        let entered = canvas.popup_at(*at, vec2(240.0, 28.0), |canvas, rect| {
            canvas.field(rect, "A name for this track", typed)
        });
        if entered == Some(true) {
            frame.ask(MixRequest::Rename(*id, typed.trim().to_owned()));
        }
        if entered != Some(false) {
            self.renaming = None;
            canvas.ctx().request_repaint();
        }
    }
}
