//! The twelve-bin profile: how strongly each pitch class sounds.

use egui::{Align2, CornerRadius, Rect, vec2};

use super::frame::Frame;
use super::kit::{Canvas, Cut, Motion, Text, mix};
use crate::theory::PitchClass;
use crate::theory::profile::Profile;

#[derive(Default)]
pub(super) struct ProfileBars {
    heights: Profile,
}

impl ProfileBars {
    pub fn show(&mut self, canvas: &Canvas, mut rect: Rect, frame: &Frame) {
        let (theme, readout) = (canvas.theme, &frame.shown.readout);
        let sentence = "How strongly each of the twelve pitch classes sounds. The chord's are coloured, and its bass is underlined.";
        canvas.explain(rect, "Profile", sentence);
        Motion::new(canvas.ctx(), 0.06).ease_all(&mut self.heights, &readout.profile);
        let width = rect.width() / 12.0;
        let size = (width * 0.58).clamp(9.0, 15.0);
        let mut names = rect.cut_bottom(size * 1.8);
        rect.cut_top(4.0);
        let tones = readout.chord().map_or(readout.tones, |chord| chord.tones());
        for class in PitchClass::all() {
            let track = rect.cut_left(width).shrink2(vec2(width * 0.16, 0.0));
            let lit = tones.contains(class);
            let color =
                if lit { theme.function(readout.function) } else { mix(theme.line, theme.faint, 0.4) };
            let height = (track.height() * self.heights[class.index()].clamp(0.0, 1.0)).max(2.0);
            canvas.rect_filled(track, CornerRadius::same(2), mix(theme.card, theme.raised, 0.45));
            canvas.rect_filled(track.with_min_y(track.bottom() - height), CornerRadius::same(2), color);
            let name = names.cut_left(width);
            let label =
                Text::new(frame.note_text(class), size).color(if lit { theme.text } else { theme.faint });
            canvas.fit(name.shrink2(vec2(0.5, 0.0)), Align2::CENTER_CENTER, label);
            if readout.chord().is_some_and(|chord| chord.bass().pitch_class() == class) {
                canvas.hline(track.x_range(), name.bottom() - 1.0, (1.5, color));
            }
        }
    }
}
