//! The ruler: the song's bars and beats, or minutes and seconds.

use egui::{Rect, pos2};

use super::axis::Axis;
use crate::editor::frame::clock_text;
use crate::editor::kit::{Canvas, Text};
use crate::history::Grid;

/// The least room for a label, and for a beat's tick, in points.
const LABEL_ROOM: f64 = 52.0;
const BEAT_ROOM: f64 = 9.0;
const SECOND_STEPS: [f64; 12] = [1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0];

/// Draws the ruler in `rect`, and carries its lines on through `ruled`.
pub(crate) fn show(canvas: &Canvas, rect: Rect, ruled: Rect, axis: &Axis, grid: Option<&Grid>) {
    let theme = canvas.theme;
    let mut free_from = rect.left();
    let mut mark = |seconds: f64, label: String| {
        let x = canvas.round_to_pixel_center(axis.x(seconds));
        if x >= free_from {
            canvas.vline(x, rect.top() + 2.0..=rect.bottom() - 2.0, (1.0, theme.line));
            canvas.vline(x, ruled.y_range(), (1.0, theme.text.gamma_multiply(0.07)));
            let mut room =
                Rect::from_min_max(pos2(x + 4.0, rect.top()), pos2(rect.right(), rect.bottom() - 2.0));
            canvas.flow(&mut room, 6.0, [Text::new(label, 10.0).color(theme.faint)]);
            free_from = room.left();
        }
    };
    let least_seconds = LABEL_ROOM * axis.seconds_a_point();
    let Some(grid) = grid else {
        let step = SECOND_STEPS.into_iter().find(|step| *step >= least_seconds).unwrap_or(7200.0);
        for index in (axis.seconds.start / step).ceil() as i64..=(axis.seconds.end / step).floor() as i64 {
            mark(index as f64 * step, clock_text(index as f64 * step));
        }
        return;
    };

    let beats = grid.beats_at(axis.seconds.start)..grid.beats_at(axis.seconds.end);
    let [first, last] = [beats.start, beats.end].map(|beats| grid.bar_at(beats).number);
    let bar_seconds = (axis.seconds.end - axis.seconds.start) * grid.bar_at(beats.start).meter.bar_beats()
        / (beats.end - beats.start);
    let every =
        ((least_seconds * 0.7 / bar_seconds).ceil().clamp(1.0, 65_536.0) as u32).next_power_of_two() as i32;
    // A hostile tempo could put millions of bars in view.
    let count = last.saturating_sub(first).clamp(0, 20_000) as usize + 1;
    for bar in grid.bars(beats).take(count) {
        if (bar.number - 1) % every == 0 {
            mark(grid.seconds_at(bar.start_beats), bar.number.to_string());
        }
        if bar_seconds / f64::from(bar.meter.numerator) >= BEAT_ROOM * axis.seconds_a_point() {
            let beats = (1..bar.meter.numerator)
                .map(|beat| bar.start_beats + f64::from(beat) * bar.meter.note_beats());
            for beat in beats.take_while(|beat| *beat < grid.bar_end_beats(bar)) {
                let x = canvas.round_to_pixel_center(axis.x(grid.seconds_at(beat)));
                canvas.vline(x, rect.bottom() - 4.5..=rect.bottom() - 2.0, (1.0, theme.line));
            }
        }
    }
}
