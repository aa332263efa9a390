//! The report's look, and the few shapes that it is drawn with.

use std::fmt::{Display, Write};
use std::io;

use crate::formats::write::rounded;
use crate::formats::write::xml::Xml;
use crate::theory::{Function, Key, Mode};

pub(super) const STYLE: &str = "\
    text{font-family:Inter,Helvetica,Arial,sans-serif;fill:#1c2128;font-size:11px} \
    .title{font-size:30px;font-weight:700} .fact{font-size:19px;font-weight:600} \
    .heading{font-size:14px;font-weight:700} .chord{font-size:12px;font-weight:600} \
    .strong{font-weight:700} .small{font-size:9.5px} .quiet{fill:#626b77} .light{fill:#fff} \
    .middle{text-anchor:middle} .end{text-anchor:end} \
    .rule{stroke:#d9dde3;fill:none} .lattice{stroke:#cfd4db;fill:none} .node{fill:#fff;stroke:#b4bbc5} \
    .ring{fill:none;stroke:#1c2128;stroke-width:1.5} .route{fill:none;stroke:#1c2128;stroke-linecap:round;opacity:.6} \
    .curve{fill:#dbe7f3;stroke:#2f6fad;stroke-linejoin:round}";
pub(super) const PANEL: Colour = Colour([243.0, 244.0, 246.0]);
pub(super) const WHITE: Colour = Colour([255.0; 3]);

/// Red, green and blue, from 0 to 255.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour(pub [f64; 3]);

impl Colour {
    /// The editor's blue, green and amber, after Okabe and Ito, which colour-blind readers can tell apart.
    pub(super) fn of_function(function: Option<Function>) -> Self {
        Self(match function {
            Some(Function::Tonic) => [0.0, 114.0, 178.0],
            Some(Function::Subdominant) => [0.0, 158.0, 115.0],
            Some(Function::Dominant) => [230.0, 130.0, 0.0],
            _ => [130.0, 138.0, 150.0],
        })
    }

    /// The piece's own key is a quiet blue. Keys a fifth apart lie five twelfths of the way round in hue,
    /// since they are the ones that meet. Minor keys are darker.
    pub(super) fn of_key(key: Key, home: Option<Key>) -> Self {
        let fifths = key.signature() - home.map_or(0, Key::signature);
        let hue = (0.6 + f64::from(fifths) * 5.0 / 12.0) * std::f64::consts::TAU;
        let (level, depth) = if key.mode() == Mode::Minor { (112.0, 42.0) } else { (192.0, 36.0) };
        Self([0.0, 1.0, 2.0].map(|third| level + depth * (hue - third * std::f64::consts::TAU / 3.0).cos()))
    }

    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + share * (other.0[index] - self.0[index])))
    }
}

impl Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0.map(|value| value.round() as u8);
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Area {
    /// The point at these shares of the width and height.
    pub(super) fn at(self, across: f64, down: f64) -> Point {
        (self.left + across * self.width, self.top + down * self.height)
    }

    /// One of `count` columns with `gap` between them.
    pub(super) fn column(self, index: usize, count: usize, gap: f64) -> Self {
        let width = (self.width + gap) / count as f64 - gap;
        Self { left: self.left + index as f64 * (width + gap), width, ..self }
    }
}

fn short(value: f64) -> f64 {
    rounded(value, 1)
}

/// A generous guess, since the reader's font is not known.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let ems = text.chars().map(|character| match character {
        'I' | 'i' | 'j' | 'l' | ' ' | '/' | '(' | ')' | '.' => 0.33,
        'm' | 'M' | 'W' | 'w' => 0.92,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.05,
        _ => 0.62,
    });
    size * ems.sum::<f64>()
}

/// `text`, cut short with an ellipsis if it is wider than `width`.
pub(super) fn elided(text: &str, size: f64, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let ends = text
        .char_indices()
        .map(|(end, _)| end)
        .take_while(|&end| text_width(&text[..end], size) + size <= width);
    format!("{}…", &text[..ends.last().unwrap_or(0)])
}

/// Path data for a line that bows to one side, so that it does not hide those that lie along it.
pub(super) fn bowed(from: Point, to: Point) -> String {
    let bow =
        (from.0.midpoint(to.0) + 0.22 * (from.1 - to.1), from.1.midpoint(to.1) + 0.22 * (to.0 - from.0));
    format!("{}Q{} {} {} {}", through([from]), short(bow.0), short(bow.1), short(to.0), short(to.1))
}

/// Path data for a line through `points`.
pub(super) fn through(points: impl IntoIterator<Item = Point>) -> String {
    let mut data = String::new();
    for (x, y) in points {
        let command = if data.is_empty() { 'M' } else { 'L' };
        let _ = write!(data, "{command}{} {}", short(x), short(y));
    }
    data
}

impl Xml {
    pub(super) fn label(&mut self, class: &str, (x, y): Point, text: impl Display) -> io::Result<()> {
        self.text("text", &[("class", &class), ("x", &short(x)), ("y", &short(y))], text)
    }

    pub(super) fn rect(&mut self, area: Area, radius: f64, fill: Colour) -> io::Result<()> {
        let [x, y, width, height] = [area.left, area.top, area.width, area.height].map(short);
        self.empty(
            "rect",
            &[("x", &x), ("y", &y), ("width", &width), ("height", &height), ("rx", &radius), ("fill", &fill)],
        )
    }

    pub(super) fn circle(&mut self, class: &str, (x, y): Point, radius: f64) -> io::Result<()> {
        self.empty("circle", &[("class", &class), ("cx", &short(x)), ("cy", &short(y)), ("r", &radius)])
    }

    pub(super) fn path(&mut self, class: &str, data: &str) -> io::Result<()> {
        self.empty("path", &[("class", &class), ("d", &data)])
    }

    /// Draws `content`, hiding whatever of it lies outside `area`.
    pub(super) fn clipped(
        &mut self,
        id: &str,
        area: Area,
        content: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.parent("clipPath", &[("id", &id)], |xml| xml.rect(area, 8.0, WHITE))?;
        self.parent("g", &[("clip-path", &format_args!("url(#{id})"))], content)
    }
}
