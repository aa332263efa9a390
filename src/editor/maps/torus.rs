//! Krumhansl and Kessler's torus of keys, unrolled, as a heat map with the music's place and trail.

use egui::{Align2, CursorIcon, Pos2, Rect, Role, Sense, Shape, Stroke, StrokeKind, Vec2, pos2, vec2};

use super::heat::{HeatMap, shortest};
use super::{Room, label_size};
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Icon, Motion, Text};
use crate::parameters::{Parameter, key_number};
use crate::theory::spaces::torus::Place;
use crate::theory::{Key, Notation};

/// The angles at the left and top edges. They lie between keys, and put C major near the middle.
const EDGE_DEGREES: Vec2 = vec2(148.35, 320.9);
/// How many keys are marked as near, and as far.
const MARKED: usize = 3;

pub(super) struct Torus {
    heat: Option<HeatMap>,
    marker: Pos2,
}

impl Default for Torus {
    fn default() -> Self {
        Self { heat: None, marker: pos2(0.5, 0.5) }
    }
}

/// A place in the unit square, with sharper keys to the right.
fn spot(place: Place) -> Pos2 {
    wrapped(((EDGE_DEGREES - vec2(place.fifths_degrees, place.thirds_degrees)) / 360.0).to_pos2())
}

fn wrapped(at: Pos2) -> Pos2 {
    at - at.floor().to_vec2()
}

impl Torus {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &mut Frame) {
        let spots: [Pos2; 24] = std::array::from_fn(|index| spot(Place::of_key(Key::from_index(index))));
        let strengths = frame.shown.readout.key_strengths;
        self.heat.get_or_insert_with(|| HeatMap::new(&spots, true)).show(canvas, room.body, &strengths);
        self.trail(&canvas.clipped(room.body), room.body, frame);
        names_button(canvas, &mut room, frame);
        let Some(heat) = self.heat.as_ref().filter(|_| frame.view.heat_map_names) else { return };

        let (notation, heard) = (frame.view.notation, frame.shown.readout.key);
        let key_at =
            |index: usize| heard.filter(|key| key.index() == index).unwrap_or(Key::from_index(index));
        let mut ranked: Vec<usize> = (0..24).filter(|&index| Some(index) != heard.map(Key::index)).collect();
        ranked.sort_by(|a, b| strengths[*b].total_cmp(&strengths[*a]));
        let marked = if strengths.iter().any(|strength| *strength != 0.0) { MARKED } else { 0 };
        let (near, far) = (&ranked[..marked], &ranked[ranked.len() - marked..]);

        let size = label_size(room.body);
        let mut pointed = None;
        for (index, &spot) in spots.iter().enumerate() {
            let (key, ink) = (key_at(index), heat.ink(canvas, spot));
            let name = Text::new(key.short_text(notation), size).color(ink);
            let name = if Some(key) == heard { name.bold() } else { name };
            let extent = vec2(canvas.measure(&name).x.max(size * 0.9) + size * 0.9, size * 1.6);
            let center = room
                .body
                .shrink2(extent / 2.0 + Vec2::splat(1.0))
                .clamp(room.body.lerp_inside(spot.to_vec2()));
            let pill = Rect::from_center_size(center, extent);
            let response = canvas.sense(pill, Sense::CLICK, Role::Button, &key.text(notation));
            if Some(key) == heard || response.hovered() {
                canvas.rect_stroke(pill, size, (1.6, ink), StrokeKind::Inside);
            } else if near.contains(&index) {
                canvas.rect_stroke(pill, size, (1.0, ink.gamma_multiply(0.45)), StrokeKind::Inside);
            } else if far.contains(&index) {
                let under = [pill.left_bottom() + vec2(4.0, -1.0), pill.right_bottom() + vec2(-3.0, -1.0)];
                canvas.extend(Shape::dotted_line(&under, ink, 3.5, 0.8));
            }
            canvas.write(center, Align2::CENTER_CENTER, name);
            let is_set = frame.controls.values.settings.key.is_some_and(|set| set.index() == index);
            if response.clicked() {
                frame.controls.set(Parameter::KEY, key_number((!is_set).then_some(key)));
            }
            if response.hovered() {
                pointed = Some(key);
                let click = if is_set {
                    "Click to let the key follow the music again."
                } else {
                    "Click to set the key."
                };
                let words = format!("{}:  {}\n{click}", key.text(notation), scale_text(key, notation));
                response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(words);
            }
        }

        let list = |indices: &[usize]| {
            indices.iter().map(|&index| key_at(index).short_text(notation)).collect::<Vec<_>>().join("  ")
        };
        if let Some(key) = pointed {
            room.caption(canvas, &[(&key.text(notation), scale_text(key, notation))]);
        } else if marked > 0 {
            room.caption(canvas, &[("Near", list(near)), ("Far", list(far))]);
        }
    }

    /// The marker, and behind it the way that it came, which may cross the edges.
    fn trail(&mut self, canvas: &Canvas, rect: Rect, frame: &Frame) {
        let places: Vec<Pos2> =
            frame.contexts().filter_map(|context| Place::of_profile(&context)).map(spot).collect();
        let Some((&now, earlier)) = places.split_last() else { return };
        // Eased as an offset, which takes the short way round.
        let mut lag = shortest(self.marker - now);
        let motion = Motion::new(canvas.ctx(), 0.25);
        motion.ease(&mut lag.x, 0.0);
        motion.ease(&mut lag.y, 0.0);
        self.marker = wrapped(now + lag);

        let mut path = vec![self.marker];
        for &place in earlier.iter().rev().skip(1) {
            let last = path[path.len() - 1];
            path.push(last + shortest(place - last) * 0.6);
        }
        let (color, size) = (canvas.theme.function(frame.shown.readout.function), label_size(rect));
        for (index, pair) in path.windows(2).enumerate() {
            let youth = 1.0 - index as f32 / path.len() as f32;
            let stroke = Stroke::new(
                size * (0.06 + 0.14 * youth),
                canvas.theme.text.gamma_multiply(0.9 * youth * youth),
            );
            let (from, to) = (pair[0].floor().to_vec2(), pair[1].floor().to_vec2());
            for tile in [Some(from), (to != from).then_some(to)].into_iter().flatten() {
                let ends = [pair[0], pair[1]].map(|at| rect.lerp_inside(at.to_vec2() - tile));
                // The edging keeps it visible where the heat is as pale as the line.
                canvas.line_segment(
                    ends,
                    (stroke.width + 2.0, canvas.theme.card.gamma_multiply(0.4 * youth * youth)),
                );
                canvas.line_segment(ends, stroke);
            }
        }
        let center = rect.lerp_inside(self.marker.to_vec2());
        canvas.glow(center, size * 1.5, color.gamma_multiply(0.6));
        canvas.circle(center, size * 0.4, color, (1.5, canvas.theme.card));
    }
}

/// The switch that makes a heat map a visualiser.
pub(super) fn names_button(canvas: &Canvas, room: &mut Room, frame: &mut Frame) {
    let (name, icon) =
        if frame.view.heat_map_names { ("Hide names", Icon::Eye) } else { ("Show names", Icon::EyeShut) };
    let button = Button::new(name).icon(icon).labelled(false).show_right(canvas, &mut room.toolbar);
    frame.view.heat_map_names ^= button.on_hover_text(name).clicked();
}

fn scale_text(key: Key, notation: Notation) -> String {
    let tonic = key.tonic().pitch_class();
    let classes = (0..12).map(|step| tonic + step).filter(|class| key.scale().contains(*class));
    classes.map(|class| key.spell(class).text(notation)).collect::<Vec<_>>().join(" ")
}
