//! The Tonnetz: an endless lattice of fifths and thirds that glides to follow the chords.

use egui::{Align2, Color32, Mesh, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use super::Room;
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Motion, Text, mix};
use crate::theory::{Chord, PitchClass};

/// The height of a triangle of side 1.
const ROW: f32 = 0.866_025_4;
const PATH_CHORDS: usize = 6;
/// From a node to three of its six neighbours: a fifth, a major third and a minor third up.
const EDGES: [Node; 3] = [Node(1, 0), Node(0, 1), Node(1, -1)];

/// Fifths to the right and major thirds up, from C.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Node(i32, i32);

impl Node {
    fn class(self) -> PitchClass {
        PitchClass::new(7 * self.0 + 4 * self.1)
    }

    fn place(self) -> Vec2 {
        vec2(self.0 as f32 + self.1 as f32 / 2.0, -self.1 as f32 * ROW)
    }

    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    /// The nodes within `reach` of a place, across and up.
    fn around(place: Vec2, reach: Vec2) -> impl Iterator<Item = Self> + Clone {
        let span = |middle: f32, reach: f32| (middle - reach).ceil() as i32..=(middle + reach).floor() as i32;
        span(-place.y / ROW, reach.y / ROW)
            .flat_map(move |row| span(place.x - row as f32 / 2.0, reach.x).map(move |x| Self(x, row)))
    }

    /// The node of `class` nearest to a place. Of two as near, it takes the one along the fifths.
    fn nearest(class: PitchClass, place: Vec2) -> Self {
        let distance = |node: &Self| ((node.place() - place) * vec2(1.0, 1.05)).length_sq();
        let nodes = Self::around(place, Vec2::splat(2.6)).filter(|node| node.class() == class);
        nodes.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default()
    }
}

/// The middle of the first three nodes: of the triangle, if they are a triad's.
fn middle(nodes: &[Node]) -> Vec2 {
    let nodes = &nodes[..nodes.len().min(3)];
    nodes.iter().fold(Vec2::ZERO, |sum, node| sum + node.place()) / nodes.len().max(1) as f32
}

/// The tones of `chord` as one compact shape, as near to `place` as it can lie.
fn shape(chord: Chord, place: Vec2) -> Vec<Node> {
    let root = chord.root().pitch_class();
    let mut offsets = vec![Node::default()];
    // The fifth goes first, so that a suspended note joins the edge that it makes.
    let (fifth, rest): (Vec<_>, Vec<_>) =
        chord.notes().skip(1).partition(|note| note.pitch_class() == root + 7);
    for note in fifth.into_iter().chain(rest) {
        offsets.push(Node::nearest(note.pitch_class() - i32::from(root), middle(&offsets)));
    }
    let anchor = Node::nearest(root, place - middle(&offsets));
    offsets.into_iter().map(|offset| anchor.plus(offset)).collect()
}

#[derive(Default)]
pub(super) struct Tonnetz {
    /// The middle of the last chord shown.
    focus: Vec2,
    /// The place in the middle of the card, and where it is gliding to.
    camera: Vec2,
    goal: Vec2,
    /// How brightly each pitch class is lit.
    lights: [f32; 12],
}

impl Tonnetz {
    pub fn show(&mut self, canvas: &Canvas, mut room: Room, frame: &Frame) {
        let chord = frame.shown.readout.chord().map(|chord| shape(chord, self.focus)).unwrap_or_default();
        if !chord.is_empty() {
            self.focus = middle(&chord);
        }
        let unit = (room.body.width() / 7.4).min(room.body.height() / 4.3).clamp(36.0, 170.0);
        self.glide(canvas, room.body.size() / unit);
        let tones =
            frame.shown.readout.tones | frame.shown.readout.chord().map(Chord::tones).unwrap_or_default();
        let lit: [f32; 12] =
            std::array::from_fn(|class| f32::from(tones.contains(PitchClass::new(class as i32))));
        Motion::new(canvas.ctx(), 0.07).ease_all(&mut self.lights, &lit);

        let lattice =
            Lattice { canvas: &canvas.clipped(room.body), rect: room.body, unit, camera: self.camera };
        let color = canvas.theme.function(frame.shown.readout.function);
        lattice.ground(frame);
        lattice.chord(&chord, color);
        let earlier: Vec<Chord> = frame.earlier_chords().take(PATH_CHORDS).collect();
        if !chord.is_empty() {
            lattice.path(self.focus, &earlier);
        }
        lattice.nodes(frame, &chord, color, &self.lights);
        let names = earlier
            .iter()
            .take(3)
            .rev()
            .copied()
            .chain(frame.shown.readout.chord())
            .map(|chord| chord.text(frame.view.notation));
        if !earlier.is_empty() {
            room.caption(canvas, &[("Path", names.collect::<Vec<_>>().join(" → "))]);
        }
        self.recentre();
    }

    /// Lets the chords wander about the middle of a card of `extent`, and follows only when they leave it.
    fn glide(&mut self, canvas: &Canvas, extent: Vec2) {
        let slack = (extent / 2.0 - vec2(2.4, 1.7)).clamp(Vec2::ZERO, vec2(1.1, 0.6));
        self.goal = self.goal.clamp(self.focus - slack, self.focus + slack);
        let motion = Motion::new(canvas.ctx(), 0.35);
        motion.ease(&mut self.camera.x, self.goal.x);
        motion.ease(&mut self.camera.y, self.goal.y);
    }

    /// Some progressions drift for ever. The lattice repeats, so an unseen jump keeps the numbers small.
    fn recentre(&mut self) {
        let period = vec2(12.0, 12.0 * ROW);
        let jump = (self.focus / period / 2.0).round() * period * 2.0;
        for place in [&mut self.focus, &mut self.camera, &mut self.goal] {
            *place -= jump;
        }
    }
}

struct Lattice<'a> {
    canvas: &'a Canvas<'a>,
    rect: Rect,
    /// The length of an edge in points.
    unit: f32,
    camera: Vec2,
}

impl Lattice<'_> {
    fn at(&self, place: Vec2) -> Pos2 {
        self.rect.center() + (place - self.camera) * self.unit
    }

    fn radius(&self) -> f32 {
        (self.unit * 0.235).max(10.0)
    }

    /// From 1 in the middle to 0 where a node would touch the card's edge.
    fn clarity(&self, at: Pos2) -> f32 {
        let room = self.rect.size() / 2.0 - (at - self.rect.center()).abs();
        ((room.min_elem() - self.radius()) / (self.unit * 0.45)).clamp(0.0, 1.0)
    }

    fn visible(&self, margin: f32) -> impl Iterator<Item = Node> + Clone {
        Node::around(self.camera, self.rect.size() / self.unit / 2.0 + Vec2::splat(margin))
    }

    /// The major triangle above the fifth that starts at `node`, and the minor one below it.
    fn triangles(node: Node) -> [[Node; 3]; 2] {
        [EDGES[1], EDGES[2]].map(|third| [node, node.plus(EDGES[0]), node.plus(third)])
    }

    /// The edges, and a tint on the triads of the key.
    fn ground(&self, frame: &Frame) {
        let theme = self.canvas.theme;
        let mut tint = Mesh::default();
        let in_key = |node: &Node| frame.shown.readout.key.is_some() && !frame.is_foreign(node.class());
        for corners in
            self.visible(1.0).flat_map(Self::triangles).filter(|corners| corners.iter().all(in_key))
        {
            let first = tint.vertices.len() as u32;
            for at in corners.map(|node| self.at(node.place())) {
                tint.colored_vertex(at, mix(theme.card, theme.raised, 0.8 * self.clarity(at)));
            }
            tint.add_triangle(first, first + 1, first + 2);
        }
        self.canvas.add(tint);
        for node in self.visible(1.0) {
            for edge in EDGES {
                let ends = [node, node.plus(edge)].map(|end| self.at(end.place()));
                let clarity = (self.clarity(ends[0]) + self.clarity(ends[1])) / 2.0;
                if clarity > 0.0 {
                    self.canvas.line_segment(
                        ends,
                        (1.0, mix(theme.line, theme.faint, 0.15).gamma_multiply(clarity * clarity)),
                    );
                }
            }
        }
    }

    fn chord(&self, nodes: &[Node], color: Color32) {
        let triangles = nodes.iter().copied().flat_map(Self::triangles);
        for corners in triangles.filter(|corners| corners.iter().all(|corner| nodes.contains(corner))) {
            let corners = corners.map(|node| self.at(node.place()));
            self.canvas.add(Shape::convex_polygon(corners.into(), color.gamma_multiply(0.3), Stroke::NONE));
        }
        for (node, edge) in nodes.iter().flat_map(|node| EDGES.map(|edge| (*node, edge))) {
            if nodes.contains(&node.plus(edge)) {
                self.canvas
                    .line_segment([node, node.plus(edge)].map(|end| self.at(end.place())), (2.0, color));
            }
        }
    }

    /// A line back from `place` through the middles of the `earlier` chords.
    fn path(&self, mut place: Vec2, earlier: &[Chord]) {
        let ink = self.canvas.theme.text;
        self.canvas.circle_filled(self.at(place), self.unit * 0.05, ink);
        for (age, &chord) in earlier.iter().enumerate() {
            let before = middle(&shape(chord, place));
            let youth =
                (1.0 - age as f32 / PATH_CHORDS as f32).powi(2) * self.clarity(self.at(before)).max(0.2);
            self.canvas
                .line_segment([self.at(place), self.at(before)], (1.6, ink.gamma_multiply(0.6 * youth)));
            self.canvas.circle_filled(self.at(before), self.unit * 0.036, ink.gamma_multiply(0.8 * youth));
            place = before;
        }
    }

    fn nodes(&self, frame: &Frame, chord: &[Node], color: Color32, lights: &[f32; 12]) {
        let (canvas, theme, radius) = (self.canvas, self.canvas.theme, self.radius());
        let names: Vec<String> = PitchClass::all().map(|class| frame.note_text(class)).collect();
        for node in self.visible(0.0) {
            let (at, class) = (self.at(node.place()), node.class());
            let clarity = self.clarity(at);
            if clarity == 0.0 {
                continue;
            }
            let light = lights[class.index()];
            let rest = if frame.is_foreign(class) { mix(theme.faint, theme.card, 0.25) } else { theme.dim };
            let (fill, outline, ink) = if chord.contains(&node) {
                canvas.glow(at, radius * 2.2, color.gamma_multiply(0.35 * clarity));
                (color, color, theme.card)
            } else {
                // Every copy of a sounding tone is lit, and with no chord to show they are lit fully.
                let glow = if chord.is_empty() { light } else { light * 0.55 };
                (
                    mix(theme.card, color, glow * 0.22),
                    mix(theme.line, color, glow),
                    mix(rest, theme.text, light),
                )
            };
            canvas.circle(
                at,
                radius,
                mix(theme.card, fill, clarity),
                (1.2, mix(theme.card, outline, clarity)),
            );
            let name = Text::new(&names[class.index()], radius * 0.92).color(mix(theme.card, ink, clarity));
            let room = Rect::from_center_size(at, Vec2::splat(radius * 1.8));
            canvas.fit(room, Align2::CENTER_CENTER, if chord.contains(&node) { name.bold() } else { name });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn nodes(symbol: &str, place: Vec2) -> Vec<Node> {
        shape(symbol.parse().unwrap(), place)
    }

    #[test]
    fn a_triad_is_a_triangle_that_shares_an_edge_with_its_relative() {
        let c_major = nodes("C", Vec2::ZERO);
        assert_eq!(c_major, [Node(0, 0), Node(1, 0), Node(0, 1)]);
        assert_eq!(nodes("Am", middle(&c_major)), [Node(-1, 1), Node(0, 1), Node(0, 0)]);
        assert_eq!(nodes("Csus2", Vec2::X), [Node(0, 0), Node(1, 0), Node(2, 0)]);
    }
}
