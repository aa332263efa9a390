//! A row for each track: its name, what it plays now, its tuning, and its lane on the song's bars.

use std::ops::Range;

use egui::{Align2, Color32, Rangef, Rect, Role, Sense, StrokeKind, pos2, vec2};

use super::MixCard;
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Cut, Icon, Text, mix as blend};
use crate::editor::timeline::{Axis, ruler};
use crate::editor::{MixStatus, MixTrack};
use crate::mix::{Sound, TUNED_APART_CENTS};
use crate::theory::{Function, Key, Notation, NoteName, Numeral, PitchClass};

/// The lanes show a second in this many points, and turn like a page at the last fifth.
const POINTS_A_SECOND: f64 = 20.0;
const PAGE_SHARE: f64 = 0.8;

impl MixCard {
    pub(super) fn rows(&mut self, canvas: &Canvas, card: Rect, mix: &MixStatus, frame: &Frame) {
        let theme = canvas.theme;
        let mut rect = card.shrink2(vec2(0.0, 6.0));
        let columns = if card.width() >= 760.0 { [168.0, 104.0, 56.0] } else { [104.0, 72.0, 44.0] };
        let across = Rangef::new(rect.left() + columns.iter().sum::<f32>(), rect.right() - 14.0);
        let (length, now) = (f64::from(across.span()) / POINTS_A_SECOND, frame.history.song_seconds());
        let start = self
            .picked_seconds
            .map_or((now / length / PAGE_SHARE).floor() * length * PAGE_SHARE, |at| at - length / 4.0);
        let axis = Axis { points: across, seconds: start.max(0.0)..start.max(0.0) + length };

        let mut head = rect.cut_top(24.0);
        let lanes = Rect::from_x_y_ranges(across, rect.y_range());
        let height = (rect.height() / mix.tracks.len().max(1) as f32).clamp(30.0, 54.0).floor();
        let filled = lanes.with_max_y(lanes.bottom().min(lanes.top() + height * mix.tracks.len() as f32));
        ruler::show(
            &canvas.clipped(lanes.with_min_y(head.top())),
            head.with_min_x(across.min).band(18.0),
            filled,
            &axis,
            mix.grid.as_ref(),
        );
        for (title, width, indent) in
            [("Track", columns[0], 24.0), ("Now", columns[1], 0.0), ("Tuning", columns[2], 0.0)]
        {
            let at = head.cut_left(width).left_center() + vec2(indent, 0.0);
            canvas.write(at, Align2::LEFT_CENTER, Text::new(title, 11.0).color(theme.faint));
        }

        let canvas = &canvas.clipped(rect);
        let origin = rect.top()
            - self.rows.offset(canvas, rect, height * mix.tracks.len() as f32, "Scroll the tracks");
        for (index, track) in mix.tracks.iter().enumerate() {
            let mut row = Rect::from_min_size(
                pos2(rect.left(), origin + height * index as f32),
                vec2(rect.width(), height),
            );
            if !row.intersects(rect) {
                continue;
            }
            self.name(&canvas.scope(track.id), row.cut_left(columns[0]).intersect(rect), track);
            if let Some(sound) = track.now {
                let name = sound_text(sound, mix.key, frame.view.notation, (height * 0.5).min(24.0))
                    .color(color(canvas, sound, mix.key));
                canvas.fit(row.with_max_x(row.left() + columns[1] - 8.0), Align2::LEFT_CENTER, name);
            }
            row.cut_left(columns[1]);
            if let Some(cents) = track.tuning_cents {
                let is_apart =
                    mix.tuning_cents.is_some_and(|usual| (cents - usual).abs() >= TUNED_APART_CENTS);
                let words = Text::new(format!("{:+}¢", cents.round() as i32).replace('-', "−"), 12.0);
                canvas.write(
                    row.left_center(),
                    Align2::LEFT_CENTER,
                    words.color(if is_apart { theme.foreign } else { theme.dim }),
                );
            }
            let lane = Rect::from_x_y_ranges(across, row.y_range().shrink(3.0));
            let canvas = &canvas.clipped(lanes);
            draw_lane(canvas, lane, &axis, &track.lane, mix.key, frame.view.notation);
            for flag in mix.flags.iter().filter(|flag| flag.track == track.id && flag.mark.is_local()) {
                let marked = Rect::from_x_y_ranges(axis.across(&flag.seconds), lane.y_range());
                canvas.rect_stroke(marked, 3.0, (2.0, theme.foreign), StrokeKind::Middle);
            }
        }
        canvas.clipped(lanes).vline(axis.x(now), filled.y_range(), (1.5, theme.text));
    }

    fn name(&mut self, canvas: &Canvas, mut rect: Rect, track: &MixTrack) {
        let theme = canvas.theme;
        let response = canvas.sense(rect, Sense::click(), Role::Button, &format!("Track {}", track.name));
        let chip = Rect::from_center_size(
            rect.cut_left(24.0).center() + vec2(2.0, 0.0),
            vec2(4.0, rect.height() - 12.0),
        );
        canvas.rect_filled(
            chip,
            2.0,
            track.color.map_or(theme.line, |[red, green, blue]| Color32::from_rgb(red, green, blue)),
        );
        rect.cut_right(8.0);
        if track.leads {
            canvas.flow(&mut rect.cut_right(28.0), 0.0, [Text::new("Lead", 10.0).color(theme.faint)]);
        } else if response.hovered() {
            canvas.icon(rect.cut_right(18.0).center(), Icon::Pencil, theme.dim);
        }
        canvas.elide(
            rect,
            Align2::LEFT_CENTER,
            Text::new(&track.name, 13.0).color(if track.is_own { theme.text } else { theme.dim }),
        );
        if response.on_hover_text("Click to rename it. With no name, it has the host's.").clicked() {
            self.renaming = Some((track.id, rect.left_bottom(), String::new()));
        }
    }
}

fn draw_lane(
    canvas: &Canvas,
    rect: Rect,
    axis: &Axis,
    lane: &[(Range<f64>, Sound)],
    key: Option<Key>,
    notation: Notation,
) {
    let first = lane.partition_point(|(seconds, _)| seconds.end <= axis.seconds.start);
    for (seconds, sound) in lane[first..].iter().take_while(|(seconds, _)| seconds.start < axis.seconds.end) {
        let (block, color) = (
            Rect::from_x_y_ranges(axis.across(seconds), rect.y_range()).shrink2(vec2(0.5, 0.0)),
            color(canvas, *sound, key),
        );
        canvas.rect_filled(block, 3.0, blend(canvas.theme.card, color, 0.24));
        let (name, room) =
            (sound_text(*sound, key, notation, 12.5), block.intersect(rect).shrink2(vec2(3.0, 0.0)));
        if canvas.measure(&name).x <= room.width() {
            canvas.write(room.left_center(), Align2::LEFT_CENTER, name);
        }
    }
}

fn sound_text(sound: Sound, key: Option<Key>, notation: Notation, size: f32) -> Text {
    match sound {
        Sound::Chord(chord) => Text::chord(chord.respelled(key), notation, size),
        Sound::Note(note) => {
            let class = PitchClass::new(note.into());
            Text::note(&key.map_or(NoteName::common(class), |key| key.spell(class)).text(notation), size)
        }
    }
}

/// A chord has the colour of its function in the key of the whole mix.
fn color(canvas: &Canvas, sound: Sound, key: Option<Key>) -> Color32 {
    match sound {
        Sound::Chord(chord) => canvas.theme.function(key.map(|key| Function::of(Numeral::of(chord, key)))),
        Sound::Note(_) => canvas.theme.dim,
    }
}
