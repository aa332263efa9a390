//! The two cards of tonal maps, one file a map.

mod circle;
mod heat;
mod keyscape;
mod likeness;
mod next;
mod scale_picker;
mod scales;
mod spiral;
mod staff;
mod tonnetz;
mod torus;

use egui::{Rect, vec2};

use super::frame::Frame;
use super::kit::{Canvas, Cut, Text};
use super::{Map, keyboard};

/// Each map's name, and what it shows in a sentence.
const MAPS: [(Map, &str, &str); 8] = [
    (
        Map::Torus,
        "Key torus",
        "The 24 keys on a map that wraps at its edges, brightest where the music fits best. Click a key to set it.",
    ),
    (
        Map::Scales,
        "Scales",
        "Scales of your choice, with similar ones side by side, brightest where the music fits best.",
    ),
    (
        Map::Tonnetz,
        "Tonnetz",
        "Notes a fifth apart run across and thirds run aslant, so every triad is a triangle.",
    ),
    (
        Map::Spiral,
        "Spiral Array",
        "Notes on a helix of fifths, with the music's centre of effect and the keys nearest to it. Drag to turn it.",
    ),
    (
        Map::Circle,
        "Circle of fifths",
        "Major chords outside and their relative minors inside, with those of the key coloured by function.",
    ),
    (
        Map::Keyscape,
        "Keyscape",
        "The key of every stretch of what has played, from moments at the base to the whole at the tip.",
    ),
    (
        Map::Staff,
        "Staff and keyboard",
        "The sounding notes, with those outside the key in pink and marked with a diamond.",
    ),
    (
        Map::Next,
        "Next",
        "The chords likeliest to follow those just played, and some bolder ones. Click one to hear it.",
    ),
];

/// The room that a card gives its map.
struct Room {
    body: Rect,
    /// What is left of the title row, for a caption on the left and buttons on the right.
    toolbar: Rect,
}

impl Room {
    /// Writes pairs of a faint name and its value beside the title, as many as fit.
    fn caption(&mut self, canvas: &Canvas, pairs: &[(&str, String)]) {
        for (name, value) in pairs {
            let value = Text::new(format!("{value}   "), 11.5).color(canvas.theme.dim);
            canvas.flow(&mut self.toolbar, 5.0, [Text::new(*name, 11.5).color(canvas.theme.faint), value]);
        }
    }
}

/// One card, with the animation and textures of each map that it can show.
#[derive(Default)]
pub(super) struct MapCard {
    torus: torus::Torus,
    scales: scales::Scales,
    tonnetz: tonnetz::Tonnetz,
    spiral: spiral::Spiral,
    keyscape: keyscape::KeyscapeMap,
    next: next::Next,
}

impl MapCard {
    pub fn show(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame, side: usize) {
        canvas.card(rect);
        let mut toolbar =
            rect.cut_top(if rect.height() < 220.0 { 28.0 } else { 34.0 }).shrink2(vec2(5.0, 0.0)).band(24.0);
        let map = frame.view.maps[side];
        let (_, title, sentence) = MAPS.into_iter().find(|(known, ..)| *known == map).unwrap_or(MAPS[0]);
        let face = toolbar.cut_left(canvas.dropdown_width(title));
        let choices = MAPS.map(|(map, title, _)| (map, title));
        let (response, picked) = canvas.choose(face, ["Left map", "Right map"][side], &map, &choices, false);
        response.on_hover_text(sentence);
        frame.view.maps[side] = picked.unwrap_or(map);
        toolbar.cut_left(8.0);

        let room = Room { body: rect.shrink2(vec2(6.0, 0.0)).with_max_y(rect.bottom() - 6.0), toolbar };
        match map {
            Map::Torus => self.torus.show(canvas, room, frame),
            Map::Scales => self.scales.show(canvas, room, frame),
            Map::Tonnetz => self.tonnetz.show(canvas, room, frame),
            Map::Spiral => self.spiral.show(canvas, room, frame),
            Map::Circle => circle::show(canvas, room, frame),
            Map::Keyscape => self.keyscape.show(canvas, room, frame),
            Map::Next => self.next.show(canvas, room, frame),
            Map::Staff => staff::show(canvas, room, frame),
        }
    }
}

/// The size of names on a map, which grows with it.
fn label_size(body: Rect) -> f32 {
    (body.width() / 38.0).min(body.height() / 19.0).clamp(9.0, 22.0)
}
