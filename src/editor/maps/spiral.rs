//! Chew's Spiral Array in perspective, lying on its side, with the centre of effect and the nearest keys.

use std::f32::consts::TAU;

use egui::{Align2, CursorIcon, Pos2, Rect, Role, Sense, Shape, Stroke, Vec2, vec2};

use super::{Room, label_size};
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Motion, Text, mix};
use crate::editor::view_state::MOST_SWING_RADIANS;
use crate::theory::spaces::spiral::Point;
use crate::theory::{NoteName, PitchClass};

/// How many fifths are shown either side of the middle.
const REACH: f32 = 7.0;
/// From the eye to the middle, in radii of the helix.
const EYE: f32 = 11.0;
const NEAREST_KEYS: usize = 3;

#[derive(Default)]
pub(super) struct Spiral {
    /// The place on the line of fifths that is in the middle, eased.
    middle: f32,
    /// The centre of effect, eased.
    centre: [f32; 3],
}

struct Camera {
    rect: Rect,
    /// Points to a radius.
    scale: f32,
    angles: [f32; 2],
    middle_z: f32,
}

impl Camera {
    /// Where a point is drawn, and its nearness from about -1 to 1.
    fn project(&self, [x, y, z]: [f32; 3]) -> (Pos2, f32) {
        let ((turn_sin, turn_cos), (swing_sin, swing_cos)) =
            (self.angles[0].sin_cos(), self.angles[1].sin_cos());
        let (up, out, along) = (y * turn_cos - x * turn_sin, y * turn_sin + x * turn_cos, z - self.middle_z);
        let (across, out) = (along * swing_cos + out * swing_sin, out * swing_cos - along * swing_sin);
        (
            self.rect.center() + vec2(across, -up) * self.scale * EYE / (EYE - out),
            (out / 1.4).clamp(-1.0, 1.0),
        )
    }
}

fn coordinates(point: Point) -> [f32; 3] {
    [point.x, point.y, point.z].map(|value| value as f32)
}

/// The helix between the notes too.
fn helix(fifths: f32) -> [f32; 3] {
    let (sin, cos) = (fifths * TAU / 4.0).sin_cos();
    [sin, cos, fifths * Point::of_note(NoteName::from_fifths(1)).z as f32]
}

impl Spiral {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &mut Frame) {
        let response = canvas.sense(room.body, Sense::DRAG, Role::Image, "Spiral Array model");
        let [turn, swing] = frame.view.spiral_angles;
        let drag = response.drag_delta() * 0.01;
        frame.view.spiral_angles = [
            (turn + drag.y).rem_euclid(TAU),
            (swing + drag.x).clamp(-MOST_SWING_RADIANS, MOST_SWING_RADIANS),
        ];
        response.on_hover_and_drag_cursor(CursorIcon::Grab);

        let motion = Motion::new(canvas.ctx(), 0.25);
        motion.ease(&mut self.middle, frame.shown.readout.key.map_or(0, |key| key.signature()) as f32 + 2.0);
        let rect = room.body;
        let scale = (rect.width() / 5.6).min(rect.height() / 2.55);
        let camera =
            Camera { rect, scale, angles: frame.view.spiral_angles, middle_z: helix(self.middle)[2] };
        let (canvas_in, size) = (canvas.clipped(rect), label_size(rect));
        self.wire(&canvas_in, &camera);
        chord(&canvas_in, &camera, frame);

        // Squared, so that the overtones in an audio profile weigh little.
        let context = frame.contexts().last().unwrap_or_default();
        let weights =
            PitchClass::all().map(|class| (frame.spell(class), f64::from(context[class.index()]).powi(2)));
        let centre = Point::centre_of_effect(weights);
        let mut taken = self.notes(&canvas_in, &camera, frame, size);
        let Some(centre) = centre else { return };
        motion.ease_all(&mut self.centre, &coordinates(centre));
        let (at, theme) = (camera.project(self.centre).0, canvas.theme);
        let nearest = &centre.ranked_keys()[..NEAREST_KEYS];
        let dots =
            nearest.iter().map(|(key, _)| camera.project(coordinates(Point::of_key(*key))).0).chain([at]);
        taken.extend(dots.map(|dot| Rect::from_center_size(dot, Vec2::splat(size * 0.7))));
        for (rank, (key, _)) in nearest.iter().enumerate() {
            let (spot, color) = (
                camera.project(coordinates(Point::of_key(*key))).0,
                theme.heat(if rank == 0 { 1.0 } else { 0.8 }),
            );
            canvas_in.line_segment([at, spot], (1.2, color.gamma_multiply(0.7)));
            canvas_in.rect_filled(Rect::from_center_size(spot, Vec2::splat(size * 0.5)), 1.0, color);
            let name = Text::new(key.short_text(frame.view.notation), size).bold().color(color);
            let extent = canvas.measure(&name);
            // The keys lie close together among the notes, so a name may have to stand some way off.
            let offsets = (1..=4).flat_map(|ring| {
                [6, 2, 0, 4, 5, 7, 1, 3].map(|eighth| Vec2::angled(eighth as f32 * TAU / 8.0) * ring as f32)
            });
            let mut boxes = offsets.map(|offset| {
                Rect::from_center_size(spot + offset * (extent / 2.0 + Vec2::splat(size * 0.4)), extent)
            });
            if let Some(free) = boxes.find(|label| {
                rect.contains_rect(*label) && taken.iter().all(|other| !other.intersects(*label))
            }) {
                canvas.line_segment([spot, free.clamp(spot)], (1.0, color.gamma_multiply(0.35)));
                taken.push(canvas.write(free.center(), Align2::CENTER_CENTER, name));
            }
        }
        canvas_in.glow(at, size * 1.4, theme.text.gamma_multiply(0.45));
        canvas_in.circle(at, size * 0.36, theme.text, (1.5, theme.card));
        let names: Vec<_> = nearest.iter().map(|(key, _)| key.short_text(frame.view.notation)).collect();
        room.caption(canvas, &[("Nearest keys", names.join("  "))]);
    }

    /// From 1 in the middle of the helix to 0 at its ends.
    fn clarity(&self, fifths: f32) -> f32 {
        ((REACH - (fifths - self.middle).abs()) / 1.5).clamp(0.0, 1.0)
    }

    fn wire(&self, canvas: &Canvas, camera: &Camera) {
        const STEPS_A_FIFTH: f32 = 10.0;
        let fifths = |step: i32| self.middle + step as f32 / STEPS_A_FIFTH;
        let reach = (REACH * STEPS_A_FIFTH) as i32;
        for step in -reach..reach {
            let [(from, nearness), (to, _)] =
                [step, step + 1].map(|step| camera.project(helix(fifths(step))));
            let color = mix(canvas.theme.line, canvas.theme.faint, 0.4 + 0.5 * nearness)
                .gamma_multiply(self.clarity(fifths(step)));
            canvas.line_segment([from, to], (1.5 + 0.6 * nearness, color));
        }
    }

    /// Draws the notes from back to front, and returns the room that their names take.
    fn notes(&self, canvas: &Canvas, camera: &Camera, frame: &Frame, size: f32) -> Vec<Rect> {
        let (theme, color) = (canvas.theme, canvas.theme.function(frame.shown.readout.function));
        let tones = frame.shown.readout.chord().map_or(frame.shown.readout.tones, |chord| chord.tones());
        let range = (self.middle - REACH).ceil() as i32..=(self.middle + REACH).floor() as i32;
        let mut beads: Vec<_> = range
            .map(NoteName::from_fifths)
            .map(|note| {
                let (at, nearness) = camera.project(coordinates(Point::of_note(note)));
                let sounds = tones.contains(note.pitch_class()) && frame.spell(note.pitch_class()) == note;
                (
                    note,
                    Rect::from_center_size(at, Vec2::splat(size * (1.95 + 0.25 * nearness))),
                    nearness,
                    sounds,
                )
            })
            .collect();
        beads.sort_by(|a, b| a.3.cmp(&b.3).then(a.2.total_cmp(&b.2)));
        for (index, &(note, bead, nearness, sounds)) in beads.iter().enumerate() {
            let clarity =
                if sounds { 1.0 } else { self.clarity(note.fifths() as f32) * (0.8 + 0.2 * nearness) };
            let (fill, ink) = if sounds { (color, theme.card) } else { (theme.raised, theme.dim) };
            canvas.circle(
                bead.center(),
                bead.width() / 2.0,
                mix(theme.card, fill, clarity),
                (1.0, mix(theme.card, theme.line, clarity)),
            );
            let is_hidden = beads[index + 1..]
                .iter()
                .any(|(_, nearer, ..)| nearer.shrink(size * 0.1).intersects(bead.shrink(size * 0.1)));
            if !is_hidden && camera.rect.contains_rect(bead) {
                let name = Text::new(note.text(frame.view.notation), size * 0.95)
                    .color(mix(theme.card, ink, clarity));
                canvas.fit(bead.shrink(size * 0.12), Align2::CENTER_CENTER, name);
            }
        }
        beads.into_iter().map(|(_, bead, ..)| bead).collect()
    }
}

/// The chord as a fan of faces from its root.
fn chord(canvas: &Canvas, camera: &Camera, frame: &Frame) {
    let color = canvas.theme.function(frame.shown.readout.function);
    let notes = frame.shown.readout.chord().into_iter().flat_map(|chord| chord.notes());
    let corners: Vec<Pos2> = notes.map(|note| camera.project(coordinates(Point::of_note(note))).0).collect();
    let mut faces = egui::Mesh::default();
    for (index, corner) in (0..).zip(&corners) {
        faces.colored_vertex(*corner, color.gamma_multiply(0.16));
        if index >= 2 {
            faces.add_triangle(0, index - 1, index);
        }
    }
    canvas.add(faces);
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    canvas
        .extend(edges.map(|(from, to)| {
            Shape::line_segment([*from, *to], Stroke::new(1.4, color.gamma_multiply(0.8)))
        }));
}
