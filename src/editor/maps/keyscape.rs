//! Sapp's keyscape of what has played.

use std::ops::Range;

use egui::ecolor::Hsva;
use egui::epaint::Vertex;
use egui::{Align2, Color32, ColorImage, Mesh, Pos2, Rect, Role, Sense, Shape, TextureOptions, pos2, vec2};

use super::{Room, label_size};
use crate::editor::frame::{Frame, clock_text};
use crate::editor::kit::{Canvas, Cut, Picture, Text, Theme, mix};
use crate::history::Keyscape;
use crate::theory::{Key, Mode};

const SLICES: usize = 96;
const LEAST_SECONDS: f64 = 2.0;
/// While the history changes, the keyscape is made anew no more often than this.
const REFRESH_SECONDS: f64 = 1.0;
const LEGEND_KEYS: usize = 5;

#[derive(Default)]
pub(super) struct KeyscapeMap {
    keyscape: Keyscape,
    seconds: Range<f64>,
    /// The keys that cover most of it, largest first.
    main_keys: Vec<Key>,
    picture: Picture,
    /// The history's count of changes and whether the theme was dark, and when, by egui's clock.
    made: Option<((u64, bool), f64)>,
}

/// Keys a fifth apart lie 5/12 of the way round in hue, since they are the ones that meet. Minor is darker.
fn key_color(key: Key, theme: &Theme) -> Color32 {
    let hue = ((key.signature() * 5 + 7) as f32 / 12.0).rem_euclid(1.0);
    let (saturation, value) = if key.mode() == Mode::Major { (0.66, 0.62) } else { (0.78, 0.2) };
    mix(Hsva::new(hue, saturation, value, 1.0).into(), theme.card, 0.12)
}

impl KeyscapeMap {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &Frame) {
        let theme = canvas.theme;
        self.refresh(canvas, frame);
        if self.main_keys.is_empty() {
            let words = Text::new("The keyscape grows as the music plays.", 12.0).color(theme.faint);
            canvas.fit(room.body.shrink(6.0), Align2::CENTER_CENTER, words);
            return;
        }
        let size = label_size(room.body).min(14.0) * 0.92;
        let mut rect = room.body.shrink2(vec2(8.0, 0.0));
        let axis = rect.cut_bottom(size * 1.7);
        rect = rect.with_min_y(rect.top().max(rect.bottom() - rect.width() * 0.9));
        for (seconds, align) in
            [(self.seconds.start, Align2::LEFT_CENTER), (self.seconds.end, Align2::RIGHT_CENTER)]
        {
            canvas.fit(axis, align, Text::new(clock_text(seconds), size).color(theme.faint));
        }
        // The texture's row n holds the keyscape's, so its upper left half is sheared into the triangle.
        let corners = [
            (rect.left_bottom(), pos2(0.0, 0.0)),
            (rect.right_bottom(), pos2(1.0, 0.0)),
            (rect.center_top(), pos2(0.0, 1.0)),
        ];
        let vertices = corners.map(|(pos, uv)| Vertex { pos, uv, color: Color32::WHITE }).into();
        canvas.add(Mesh { indices: vec![0, 1, 2], vertices, texture_id: self.picture.id() });
        // A mesh has jagged edges, which a line of the card's colour smooths.
        canvas.add(Shape::closed_line(corners.map(|(pos, _)| pos).into(), (1.5, theme.card)));
        let length = self.seconds.end - self.seconds.start;
        let x = rect.left()
            + rect.width() * ((frame.shown.seconds - self.seconds.start) / length).clamp(0.0, 1.0) as f32;
        canvas.vline(x, rect.bottom() - 7.0..=rect.bottom() + 1.0, (2.0, theme.text));

        let mut legend = rect.with_max_y(rect.center().y + size);
        for &key in self.main_keys.iter().take((legend.height() / (size * 1.6)) as usize) {
            let mut row = legend.cut_top(size * 1.6);
            canvas.rect_filled(row.cut_left(size * 0.9).band(size * 0.9), 2.0, key_color(key, theme));
            row.cut_left(size * 0.5);
            canvas.flow(
                &mut row,
                0.0,
                [Text::new(key.short_text(frame.view.notation), size).color(theme.dim)],
            );
        }
        let pointer = canvas.sense(rect, Sense::hover(), Role::Image, "Keyscape triangle").hover_pos();
        let (stretch, key) = pointer
            .and_then(|at| self.cell_at(rect, at))
            .map_or((None, self.key(SLICES - 1, 0)), |(words, key)| (Some(words), Some(key)));
        if let Some(key) = key {
            room.caption(canvas, &[(stretch.as_deref().unwrap_or("Whole"), key.text(frame.view.notation))]);
        }
    }

    fn key(&self, row: usize, cell: usize) -> Option<Key> {
        self.keyscape.rows().get(row)?.get(cell)?.map(|(key, _)| key)
    }

    /// The stretch under the pointer, in words, and its key.
    fn cell_at(&self, rect: Rect, at: Pos2) -> Option<(String, Key)> {
        let height = (rect.bottom() - at.y) / rect.height();
        let start = Some((at.x - rect.left()) / rect.width() - height / 2.0).filter(|start| *start >= 0.0)?;
        let [row, cell] = [height, start].map(|share| (share * SLICES as f32) as usize);
        let time = |slice: usize| {
            clock_text(
                self.seconds.start + (self.seconds.end - self.seconds.start) * slice as f64 / SLICES as f64,
            )
        };
        Some((format!("{} to {}", time(cell), time(cell + row + 1)), self.key(row, cell)?))
    }

    fn refresh(&mut self, canvas: &Canvas, frame: &Frame) {
        let (state, now) = ((frame.history.changes(), canvas.theme.dark), canvas.ctx().time());
        match self.made {
            Some((made, _)) if made == state => return,
            Some((_, at)) if now - at < REFRESH_SECONDS => {
                return canvas.ctx().request_repaint_after_secs((at + REFRESH_SECONDS - now) as f32);
            }
            _ => self.made = Some((state, now)),
        }
        self.seconds = frame.history.start_seconds()..frame.history.end_seconds();
        self.main_keys.clear();
        if self.seconds.end - self.seconds.start < LEAST_SECONDS {
            return;
        }
        self.keyscape = frame.history.keyscape(self.seconds.clone(), SLICES);
        let mut areas = [0; 24];
        self.keyscape.rows().iter().flatten().flatten().for_each(|(key, _)| areas[key.index()] += 1);
        self.main_keys.extend((0..24).filter(|index| areas[*index] > 0).map(Key::from_index));
        self.main_keys.sort_by_key(|key| -areas[key.index()]);
        self.main_keys.truncate(LEGEND_KEYS);

        let colors: [Color32; 24] =
            std::array::from_fn(|index| key_color(Key::from_index(index), canvas.theme));
        let pixels = self.keyscape.rows().iter().flat_map(|row| {
            (0..SLICES).map(|cell| match row[cell.min(row.len() - 1)] {
                Some((key, strength)) => mix(canvas.theme.card, colors[key.index()], 0.25 + strength * 0.85),
                None => canvas.theme.raised,
            })
        });
        self.picture.set(
            canvas.ctx(),
            ColorImage::new([SLICES; 2], pixels.collect()),
            TextureOptions::LINEAR,
        );
    }
}
