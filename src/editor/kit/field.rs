//! A line to type in. It has the keyboard for as long as it is drawn, so it belongs in a popup.

use egui::{Align2, Context, Event, Id, Key, Rect, Role, Sense};

use super::controls::RADIUS;
use super::{Canvas, Text};

const LONGEST: usize = 32;

fn last_drawn() -> Id {
    Id::unique("the pass in which a field was last drawn")
}

/// Whether a field is on screen, so that keys are neither shortcuts nor the host's.
pub(crate) fn is_typing(ctx: &Context) -> bool {
    let drawn: Option<u64> = ctx.data(|data| data.get_temp(last_drawn()));
    drawn.is_some_and(|pass| pass + 1 >= ctx.cumulative_pass_nr())
}

impl Canvas<'_> {
    /// `name` shows while it is empty. Returns whether Enter was pressed.
    pub fn field(&self, rect: Rect, name: &str, text: &mut String) -> bool {
        // The key that opened the popup is not meant for the field.
        let events =
            if is_typing(self.ctx()) { self.ctx().input(|input| input.events.clone()) } else { Vec::new() };
        let pass = self.ctx().cumulative_pass_nr();
        self.ctx().data_mut(|data| data.insert_temp(last_drawn(), pass));
        let mut entered = false;
        for event in events {
            match event {
                Event::Text(typed) | Event::Paste(typed) => {
                    let room = LONGEST.saturating_sub(text.chars().count());
                    text.extend(typed.chars().filter(|sign| !sign.is_control()).take(room));
                }
                Event::Key { key: Key::Backspace, pressed: true, .. } => _ = text.pop(),
                Event::Key { key: Key::Enter, pressed: true, .. } => entered = true,
                _ => {}
            }
        }
        self.sense(rect, Sense::hover(), Role::TextInput, name);
        self.rect(rect, RADIUS, self.theme.window, (1.0, self.theme.faint), egui::StrokeKind::Inside);
        let inner = rect.shrink2(egui::vec2(9.0, 0.0));
        let shown = if text.is_empty() {
            Text::new(name, 12.0).color(self.theme.faint)
        } else {
            Text::new(&**text, 13.0)
        };
        let written = self.elide(inner, Align2::LEFT_CENTER, shown);
        let caret = if text.is_empty() { inner.left() - 2.0 } else { written.right() + 1.0 };
        self.vline(caret, rect.y_range().shrink(6.0), (1.0, self.theme.text));
        entered
    }
}
