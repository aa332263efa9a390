//! The list of what rubs.

use egui::{Align2, Rect, Role, Sense, pos2, vec2};

use super::MixCard;
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon, Text};
use crate::editor::{MixRequest, MixStatus};

const HEAD: f32 = 34.0;
const ROW: f32 = 28.0;

pub(super) fn height(mix: &MixStatus) -> f32 {
    HEAD + ROW * mix.flags.len().min(6) as f32 + if mix.flags.is_empty() { 0.0 } else { 6.0 }
}

impl MixCard {
    pub(super) fn flags(&mut self, canvas: &Canvas, mut rect: Rect, mix: &MixStatus, frame: &mut Frame) {
        let theme = canvas.theme;
        let mut head = rect.cut_top(HEAD).shrink2(vec2(6.0, 0.0)).band(24.0);
        if mix.dismissed > 0
            && Button::new(&format!("Bring back {} dismissed", mix.dismissed))
                .show_right(canvas, &mut head)
                .clicked()
        {
            frame.ask(MixRequest::Restore);
        }
        head.cut_left(8.0);
        let title = match mix.flags.len() {
            0 => "Nothing rubs in what has played".to_owned(),
            count => format!("{count} to check"),
        };
        canvas.flow(&mut head, 14.0, [Text::new(title, 12.0)]);
        if mix.elsewhere > 0 {
            let words = format!("{} more are in another project, or are not running", mix.elsewhere);
            canvas.flow(&mut head, 0.0, [Text::new(words, 11.0).color(theme.faint)]);
        }

        rect.cut_bottom(6.0);
        let canvas = &canvas.clipped(rect);
        let origin =
            rect.top() - self.flags.offset(canvas, rect, ROW * mix.flags.len() as f32, "Scroll the flags");
        for (index, flag) in mix.flags.iter().enumerate() {
            let mut row = Rect::from_min_size(
                pos2(rect.left() + 6.0, origin + ROW * index as f32),
                vec2(rect.width() - 18.0, ROW),
            );
            if !rect.contains(row.center()) {
                continue;
            }
            let canvas = &canvas.scope(index);
            let dismiss = Button::new("Dismiss")
                .icon(Icon::Close)
                .labelled(false)
                .show(canvas, row.cut_right(26.0).band(24.0));
            if dismiss.on_hover_text("Dismiss this. The project remembers it.").clicked() {
                frame.ask(MixRequest::Dismiss(flag.track, flag.mark));
            }
            let response = canvas.sense(row, Sense::click(), Role::Button, &flag.sentence);
            let is_picked = self.picked_seconds == Some(flag.seconds.start);
            if response.hovered() || is_picked {
                canvas.rect_filled(row.shrink(1.0), 5.0, theme.raised);
            }
            if response.clicked() {
                self.picked_seconds = (!is_picked).then_some(flag.seconds.start);
                canvas.ctx().request_repaint();
            }
            canvas.circle_filled(row.cut_left(24.0).center(), 3.5, theme.foreign);
            canvas.fit(
                row.cut_left(108.0),
                Align2::LEFT_CENTER,
                Text::new(&flag.place, 12.0).color(theme.dim),
            );
            canvas.elide(row, Align2::LEFT_CENTER, Text::new(&flag.sentence, 13.0));
        }
    }
}
