//! What floats over the window: a message, and the target for a dragged file.

use egui::{Align2, Area, Id, Order, Rect, StrokeKind, vec2};

use super::Action;
use super::dialogs::Dialogs;
use super::frame::Frame;
use super::kit::{Button, Canvas, Cut, Icon, Text};

pub(super) fn show(
    canvas: &Canvas,
    window: Rect,
    frame: &mut Frame,
    notice: Option<&str>,
    dialogs: &mut Dialogs,
) {
    let theme = canvas.theme;
    if frame.app.is_some_and(|app| app.file_hovers) {
        let target = window.shrink(10.0);
        canvas.add(theme.shadow().as_shape(target, 12));
        canvas.rect(target, 12.0, theme.window.gamma_multiply(0.94), (1.5, theme.dim), StrokeKind::Inside);
        canvas.fit(
            target,
            Align2::CENTER_CENTER,
            Text::new("Drop an audio or MIDI file to analyse it", 20.0).bold(),
        );
    } else if let Some(notice) = notice {
        if banner(canvas, window, notice, Tone::Warning) {
            frame.controls.actions.push(Action::DismissNotice);
        }
    } else if let Some(message) = dialogs.message(canvas.ctx()) {
        if banner(canvas, window, &message.words, if message.is_failure { Tone::Warning } else { Tone::News })
        {
            dialogs.dismiss();
        }
    } else if frame.controls.values.bypass && frame.app.is_none() {
        banner(canvas, window, "Bypassed by the host", Tone::State);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Warning,
    News,
    /// It lasts as long as it is true, and cannot be dismissed.
    State,
}

/// Returns whether it was dismissed.
fn banner(window: &Canvas, within: Rect, words: &str, tone: Tone) -> bool {
    let theme = window.theme;
    let text = Text::new(window.drawable(words), 12.0);
    let length = window.measure(&text).x;
    let width = (length + 60.0).min(within.width() - 24.0).min(620.0);
    // Lines break between words, so they are seldom full.
    let lines = if length + 60.0 <= width { 1.0 } else { (length * 1.15 / (width - 52.0)).ceil() };
    let size = vec2(width, (lines * 15.0 + 20.0).min(within.height() - 8.0));
    let lift = ((within.height() - size.y) / 2.0).min(48.0);
    let area = Area::new(Id::unique("banner")).order(Order::Foreground);
    let shown =
        area.fixed_pos(within.center_bottom() - vec2(size.x / 2.0, size.y + lift)).show(window.ctx(), |ui| {
            let (_, mut rect) = ui.allocate_space(size);
            let canvas = Canvas::new(ui, theme);
            canvas.add(theme.shadow().as_shape(rect, 8));
            canvas.rect(
                rect,
                8.0,
                theme.raised,
                (1.0, if tone == Tone::Warning { theme.foreign } else { theme.line }),
                StrokeKind::Inside,
            );
            if tone == Tone::State {
                canvas.sense(rect, egui::Sense::hover(), egui::Role::Label, words);
                canvas.fit(rect, Align2::CENTER_CENTER, text);
                return false;
            }
            let close = rect.cut_right(34.0).shrink2(vec2(4.0, 0.0)).band(26.0);
            rect.cut_left(14.0);
            canvas.sense(rect, egui::Sense::hover(), egui::Role::Label, words);
            canvas.paragraph(rect.shrink2(vec2(0.0, 4.0)), Align2::LEFT_CENTER, text);
            Button::new("Dismiss").icon(Icon::Close).labelled(false).show(&canvas, close).clicked()
        });
    shown.inner
}
