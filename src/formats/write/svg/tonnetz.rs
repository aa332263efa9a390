//! The Tonnetz around the piece's tonic, with the triads that it used and its path among them.

use std::collections::BTreeMap;
use std::io;

use super::canvas::{Area, Colour, PANEL, Point, bowed, through};
use crate::formats::write::Report;
use crate::formats::write::xml::Xml;
use crate::theory::{Chord, Key, Mode, NoteName, PitchClass};

const EDGE: f64 = 58.0;
const NODE_RADIUS: f64 = 11.0;
const REACH: i32 = 5;
/// Rarer moves would only tangle the picture.
const MOST_MOVES: usize = 12;
const SHADE: Colour = Colour([86.0, 156.0, 214.0]);

/// Fifths and major thirds from the tonic.
type Node = (i32, i32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Triangle {
    root: Node,
    minor: bool,
}

impl Triangle {
    fn corners(self) -> [Point; 3] {
        let (x, y) = self.root;
        [(x, y), (x + 1, y), if self.minor { (x + 1, y - 1) } else { (x, y + 1) }].map(position)
    }

    fn centre(self) -> Point {
        self.corners().into_iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x / 3.0, sum.1 + y / 3.0))
    }

    /// Of the many triangles of a chord's triad, the one nearest to the tonic's.
    fn of(chord: Chord, key: Key) -> Option<Self> {
        let has = |semitones| chord.kind().tones().contains(PitchClass::new(semitones));
        let minor = (has(3) || has(4)).then(|| !has(4))?;
        let home = Self::tonic(key).centre();
        let distance = |triangle: &Self| {
            (triangle.centre().0 - home.0).hypot(triangle.centre().1 - home.1).round() as i32
        };
        let roots = nodes().filter(|&node| name(node, key).pitch_class() == chord.root().pitch_class());
        roots
            .map(|root| Self { root, minor })
            .min_by_key(|triangle| (distance(triangle), name(triangle.root, key) != chord.root()))
    }

    fn tonic(key: Key) -> Self {
        Self { root: (0, 0), minor: key.mode() == Mode::Minor }
    }
}

fn nodes() -> impl Iterator<Item = Node> {
    (-REACH..=REACH).flat_map(|x| (-3..=3).map(move |y| (x, y)))
}

fn position((x, y): Node) -> Point {
    (EDGE * (f64::from(x) + f64::from(y) / 2.0), -EDGE * f64::from(y) * 0.75f64.sqrt())
}

fn name((x, y): Node, key: Key) -> NoteName {
    NoteName::from_fifths(key.tonic().fifths() + x + 4 * y)
}

pub(super) fn draw(xml: &mut Xml, area: Area, report: &Report) -> io::Result<()> {
    let key = report.history.piece_key().unwrap_or(Key::C_MAJOR);
    let (middle, home) = (area.at(0.5, 0.5), Triangle::tonic(key).centre());
    let on_page = |(x, y): Point| (middle.0 + x - home.0, middle.1 + y - home.1);

    let mut seconds: BTreeMap<Triangle, f64> = BTreeMap::new();
    let mut moves: BTreeMap<[Triangle; 2], usize> = BTreeMap::new();
    let mut last = None;
    for span in report.history.chords() {
        let Some(triangle) = Triangle::of(span.chord, key) else { continue };
        *seconds.entry(triangle).or_default() += span.end_seconds - span.start_seconds;
        if let Some(from) = last.replace(triangle).filter(|&from| from != triangle) {
            *moves.entry([from.min(triangle), from.max(triangle)]).or_default() += 1;
        }
    }
    let longest = seconds.values().copied().fold(0.0, f64::max);
    let mut moves: Vec<_> = moves.into_iter().collect();
    moves.sort_by_key(|(_, count)| std::cmp::Reverse(*count));

    xml.rect(area, 8.0, PANEL)?;
    xml.clipped("tonnetz", area, |xml| {
        for (triangle, seconds) in &seconds {
            let fill = PANEL.towards(SHADE, (seconds / longest).sqrt());
            xml.empty("path", &[("d", &through(triangle.corners().map(on_page))), ("fill", &fill)])?;
        }
        let outlines =
            nodes().map(|root| through(Triangle { root, minor: false }.corners().map(on_page)) + "Z");
        xml.path("lattice", &outlines.collect::<String>())?;
        for (ends, count) in moves.iter().take(MOST_MOVES) {
            let width = format!("{:.1}", 0.5 + 2.5 * *count as f64 / moves[0].1 as f64);
            let data = bowed(on_page(ends[0].centre()), on_page(ends[1].centre()));
            xml.empty("path", &[("class", &"route"), ("d", &data), ("stroke-width", &width)])?;
        }
        let mut stops = moves.iter().take(MOST_MOVES).flat_map(|(ends, _)| ends);
        stops.try_for_each(|triangle| xml.circle("stop", on_page(triangle.centre()), 3.0))
    })?;

    for node in nodes() {
        let (x, y) = on_page(position(node));
        if (x - middle.0).abs() + NODE_RADIUS < area.width / 2.0
            && (y - middle.1).abs() + NODE_RADIUS < area.height / 2.0
        {
            // Far from the tonic, the simpler of a note's names is easier to find.
            let exact = name(node, key);
            let shown = if exact.sharps().abs() > 1 { key.spell(exact.pitch_class()) } else { exact };
            xml.circle("node", (x, y), NODE_RADIUS)?;
            xml.label(
                if node == (0, 0) { "small middle strong" } else { "small middle" },
                (x, y + 3.4),
                shown.text(report.notation),
            )?;
        }
    }
    Ok(())
}
