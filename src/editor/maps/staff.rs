//! The sounding notes on a grand staff and a keyboard.

use egui::epaint::EllipseShape;
use egui::{Align2, Color32, Pos2, Rect, Role, Sense, Shape, Stroke, pos2, vec2};

use super::{Room, keyboard};
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Cut, Text};
use crate::theory::{Key, Notation, NoteName, NoteSet, Pitch, PitchClass};

/// In staff steps above C0, like all heights here.
const MIDDLE_C: i32 = 28;
/// C2 and C6, two ledger lines out. Notes beyond are drawn an octave or more inward.
const LOWEST: i32 = 14;
const HIGHEST: i32 = 42;
/// The lowest line of the bass and the treble staff.
const BOTTOM_LINES: [i32; 2] = [18, 30];
/// Steps of extra air between the staves.
const STAFF_GAP: i32 = 2;
/// The heights of the signature's sharps and flats on the treble staff.
const SHARPS: [i32; 7] = [38, 35, 39, 36, 33, 37, 34];
const FLATS: [i32; 7] = [34, 37, 33, 36, 32, 35, 31];

pub(super) fn show(canvas: &Canvas, mut room: Room, frame: &Frame) {
    let notes = sounding(frame);
    let pitches: Vec<Pitch> =
        notes.iter().map(|key| Pitch::from_midi(key, frame.spell(PitchClass::new(key.into())))).collect();
    let color = |class| if frame.is_foreign(class) { canvas.theme.foreign } else { canvas.theme.text };
    let has_octaves = !frame.shown.readout.notes.is_empty();
    let name = |pitch: &Pitch| {
        if has_octaves { pitch.text(frame.view.notation) } else { pitch.name().text(frame.view.notation) }
    };
    let names = pitches.iter().map(name).collect::<Vec<_>>().join(" ");
    canvas.sense(room.body, Sense::hover(), Role::Label, &format!("Notes {names}"));
    if !pitches.is_empty() {
        room.caption(canvas, &[(if has_octaves { "Playing" } else { "Octaves not known" }, names)]);
    }

    let keys = room.body.cut_bottom((room.body.width() / 9.0).min(room.body.height() * 0.22));
    let within_five_octaves = notes.iter().all(|key| (36..=96).contains(&key));
    for (key, rect) in keyboard::keys(keys, if within_five_octaves { 36..=96 } else { 21..=108 }) {
        let (class, lit) = (PitchClass::new(key.into()), notes.contains(key));
        let foreign = lit && frame.is_foreign(class);
        let fill = if foreign {
            canvas.theme.foreign
        } else {
            frame.shown.readout.function.map_or(canvas.theme.text, |f| canvas.theme.function(Some(f)))
        };
        keyboard::paint(canvas, key, rect, lit.then_some(fill));
        if foreign {
            diamond(
                canvas,
                rect.center_bottom() - vec2(0.0, rect.width()),
                egui::Vec2::splat(rect.width() * 0.38),
                canvas.theme.card,
            );
        }
    }

    let staff = Staff::new(room.body.shrink2(vec2(8.0, 2.0)));
    let signature = frame.shown.readout.key.map_or(0, Key::signature);
    staff.rule(canvas, signature);
    staff.notes(canvas, &pitches, signature, |pitch| {
        (color(pitch.name().pitch_class()), frame.is_foreign(pitch.name().pitch_class()))
    });
}

/// The MIDI notes, or for audio the tones in close position over the bass.
fn sounding(frame: &Frame) -> NoteSet {
    let readout = &frame.shown.readout;
    if !readout.notes.is_empty() {
        return readout.notes;
    }
    let bass = readout.chord().map(|chord| 41 + chord.bass().pitch_class().above(PitchClass::new(41)) as u8);
    let tones = readout.chord().map_or(readout.tones, |chord| chord.tones());
    bass.into_iter().chain(tones.iter().map(|class| 62 + class.above(PitchClass::new(62)) as u8)).collect()
}

fn diamond(canvas: &Canvas, center: Pos2, radius: egui::Vec2, color: Color32) {
    let corners = [vec2(0.0, -1.0), vec2(1.0, 0.0), vec2(0.0, 1.0), vec2(-1.0, 0.0)];
    canvas.add(Shape::convex_polygon(
        corners.map(|corner| center + corner * radius).into(),
        color,
        Stroke::NONE,
    ));
}

struct Staff {
    rect: Rect,
    /// From one line to the next, in points.
    space: f32,
}

impl Staff {
    fn new(room: Rect) -> Self {
        let spaces = (HIGHEST - LOWEST + STAFF_GAP + 7) as f32 / 2.0;
        let space = (room.height() / spaces).min(room.width() / 25.0);
        Self {
            rect: Rect::from_center_size(room.center(), vec2(room.width().min(space * 34.0), space * spaces)),
            space,
        }
    }

    fn y(&self, step: i32) -> f32 {
        let gap = if step >= MIDDLE_C { STAFF_GAP } else { -STAFF_GAP };
        self.rect.center().y + self.space * (0.4 - (step - MIDDLE_C) as f32 / 2.0 - gap as f32 / 4.0)
    }

    /// Draws an accidental so that it marks `step`, ending at `right`.
    fn accidental(&self, canvas: &Canvas, right: f32, step: i32, sharps: i32, color: Color32) {
        let sign = if sharps == 0 { "♮".to_owned() } else { Notation::Pop.accidentals(sharps) };
        // It is a flat's bowl, not its middle, that stands on the line.
        let lift = if sharps < 0 { self.space * 0.36 } else { 0.0 };
        canvas.write(
            pos2(right, self.y(step) - lift),
            Align2::RIGHT_CENTER,
            Text::new(sign, self.space * 2.5).color(color),
        );
    }

    /// The lines, clefs and key signature.
    fn rule(&self, canvas: &Canvas, signature: i32) {
        let (theme, space, left) = (canvas.theme, self.space, self.rect.left());
        let stroke = Stroke::new(1.0, crate::editor::kit::mix(theme.line, theme.faint, 0.45));
        canvas.vline(left, self.y(BOTTOM_LINES[1] + 8)..=self.y(BOTTOM_LINES[0]), stroke);
        for (bottom, clef, lowered) in [(BOTTOM_LINES[0], "𝄢", 14), (BOTTOM_LINES[1], "𝄞", 0)] {
            for line in 0..5 {
                canvas.hline(self.rect.x_range(), self.y(bottom + 2 * line), stroke);
            }
            // A clef's em is the height of the staff, and its baseline the lowest line.
            canvas.fit_on_baseline(
                (left + space * 0.6..=self.rect.right()).into(),
                self.y(bottom),
                Text::new(clef, space * 4.0).color(theme.dim),
            );
            let steps = if signature > 0 { SHARPS } else { FLATS };
            for (index, step) in steps.into_iter().take(signature.unsigned_abs() as usize).enumerate() {
                self.accidental(
                    canvas,
                    left + space * (5.5 + 1.2 * index as f32),
                    step - lowered,
                    signature.signum(),
                    theme.dim,
                );
            }
        }
    }

    /// Draws rising `pitches` as one chord. `look` gives a note's colour, and whether it is a diamond.
    fn notes(
        &self,
        canvas: &Canvas,
        pitches: &[Pitch],
        signature: i32,
        look: impl Fn(Pitch) -> (Color32, bool),
    ) {
        let space = self.space;
        let x = self.rect.right() - (self.rect.width() - 13.0 * space) * 0.36;
        let mut placed: Vec<(i32, Pitch)> =
            pitches.iter().map(|pitch| (folded(pitch.staff_steps()), *pitch)).collect();
        placed.sort_by_key(|(step, pitch)| (*step, pitch.name().fifths()));
        placed.dedup_by_key(|(step, pitch)| (*step, pitch.name()));

        let mut last_on_left = None;
        // The highest accidental so far in each column. Two clear each other at a seventh.
        let mut columns = [i32::MIN; 5];
        for &(step, pitch) in &placed {
            let (color, is_diamond) = look(pitch);
            let is_second = last_on_left.is_some_and(|below| step - below < 2);
            last_on_left = if is_second { last_on_left } else { Some(step) };
            let center = pos2(x + if is_second { space * 1.3 } else { 0.0 }, self.y(step));
            let is_ledger = |line: &i32| {
                *line == step && step == MIDDLE_C
                    || (step..BOTTOM_LINES[0]).contains(line)
                    || (BOTTOM_LINES[1] + 9..=step).contains(line)
            };
            for line in (LOWEST..=HIGHEST).step_by(2).filter(is_ledger) {
                canvas.hline(
                    center.x - space * 1.1..=center.x + space * 1.1,
                    self.y(line),
                    (1.0, canvas.theme.dim),
                );
            }
            if is_diamond {
                diamond(canvas, center, vec2(0.75, 0.58) * space, color);
            } else {
                canvas.add(EllipseShape::filled(center, vec2(0.68, 0.46) * space, color).with_angle(-0.35));
            }
            let shares_its_line = placed.iter().filter(|(other, _)| *other == step).count() > 1;
            if (!in_signature(pitch.name(), signature) || shares_its_line)
                && let Some(column) = columns.iter().position(|highest| *highest <= step - 6)
            {
                columns[column] = step;
                self.accidental(
                    canvas,
                    x - space * (1.2 + 1.9 * column as f32),
                    step,
                    pitch.name().sharps(),
                    color,
                );
            }
        }
        for (sign, edge, beyond) in [("8va", HIGHEST, 1), ("8vb", LOWEST, -1)] {
            if pitches.iter().any(|pitch| (pitch.staff_steps() - edge).signum() == beyond) {
                let sign = Text::new(sign, (space * 1.1).max(7.0)).color(canvas.theme.dim);
                canvas.write(pos2(self.rect.right(), self.y(edge)), Align2::RIGHT_CENTER, sign);
            }
        }
    }
}

/// `step`, moved by octaves until it can be drawn.
fn folded(step: i32) -> i32 {
    match step {
        ..LOWEST => LOWEST + (step - LOWEST).rem_euclid(7),
        LOWEST..=HIGHEST => step,
        _ => HIGHEST - (HIGHEST - step).rem_euclid(7),
    }
}

/// A signature's seven notes are neighbours on the line of fifths, from F where it has no sharps.
fn in_signature(note: NoteName, signature: i32) -> bool {
    (signature - 1..=signature + 5).contains(&note.fifths())
}
