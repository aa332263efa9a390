//! The one-page report: its layout and heading. Each picture on it has its own file.

mod canvas;
mod curves;
mod keyscape;
mod timeline;
mod tonnetz;
mod torus;

use std::io;

use self::canvas::{Area, STYLE, WHITE, elided, text_width, through};
use super::Report;
use super::xml::Xml;
use crate::history::Curve;

/// The page has the proportions of A4, unless it must grow for more curves than are built in.
const PAGE_WIDTH: f64 = 1000.0;
const PAGE_HEIGHT: f64 = 1414.0;
const MARGIN: f64 = 48.0;
const GAP: f64 = 24.0;
const HEADER_HEIGHT: f64 = 118.0;
/// From a section's top to its picture.
const HEADING_HEIGHT: f64 = 42.0;
const MAP_HEIGHT: f64 = 270.0;

type Picture = fn(&mut Xml, Area, &Report) -> io::Result<()>;

const MAPS: [(&str, &str, Picture); 3] = [
    ("Keyscape", "The key of every stretch; the whole piece at the tip", keyscape::draw),
    ("Key torus", "How well each key fits; rings mark the keys visited", torus::draw),
    ("Tonnetz", "Time on each triad, and the moves between them", tonnetz::draw),
];

pub(super) fn render(report: &Report) -> io::Result<Vec<u8>> {
    let curves = Curve::all();
    let header = Area { left: MARGIN, top: MARGIN, width: PAGE_WIDTH - 2.0 * MARGIN, height: HEADER_HEIGHT };
    let below =
        |above: Area, height| Area { top: above.top + above.height + GAP + HEADING_HEIGHT, height, ..above };
    let timeline = below(header, timeline::height(report));
    let maps = below(timeline, MAP_HEIGHT);
    let distances = below(maps, curves::height(curves.len()));
    let height = (distances.top + distances.height + MARGIN).max(PAGE_HEIGHT);

    let mut xml = Xml::new(None)?;
    let view = format!("0 0 {PAGE_WIDTH} {height}");
    let namespace = "http://www.w3.org/2000/svg";
    xml.parent(
        "svg",
        &[("xmlns", &namespace), ("viewBox", &view), ("width", &PAGE_WIDTH), ("height", &height)],
        |xml| {
            xml.text("title", &[], &report.title)?;
            xml.text("style", &[], STYLE)?;
            xml.rect(Area { left: 0.0, top: 0.0, width: PAGE_WIDTH, height }, 0.0, WHITE)?;
            draw_header(xml, header, report)?;
            heading(
                xml,
                timeline,
                "Chords and keys",
                "Each chord with its numeral, under its key; cadences in capitals",
            )?;
            timeline::draw(xml, timeline, report)?;
            for (index, (title, caption, draw)) in MAPS.into_iter().enumerate() {
                let area = maps.column(index, MAPS.len(), GAP);
                heading(xml, area, title, caption)?;
                draw(xml, area, report)?;
            }
            heading(
                xml,
                distances,
                "Distances",
                "The step into each chord from the one before, over the whole piece",
            )?;
            curves::draw(xml, distances, report, &curves)
        },
    )?;
    Ok(xml.into_bytes())
}

fn heading(xml: &mut Xml, picture: Area, title: &str, caption: &str) -> io::Result<()> {
    xml.label("heading", (picture.left, picture.top - 28.0), title)?;
    xml.label("quiet", (picture.left, picture.top - 12.0), caption)
}

fn draw_header(xml: &mut Xml, area: Area, report: &Report) -> io::Result<()> {
    let right = area.left + area.width;
    xml.label("title", (area.left, area.top + 22.0), elided(&report.title, 30.0, area.width - 90.0))?;
    xml.label("quiet end", (right, area.top + 22.0), "Harmoscope")?;
    if let Some(subtitle) = report.subtitle() {
        xml.label("quiet", (area.left, area.top + 42.0), elided(&subtitle, 11.0, area.width))?;
    }

    let summary = report.summary();
    let mut facts = summary.facts(report.notation);
    let chords: Vec<_> = summary.main_chords.iter().map(|chord| chord.text(report.notation)).collect();
    facts.extend((!chords.is_empty()).then(|| ("Main chords", chords.join(", "))));
    let mut left = area.left;
    for (name, value) in facts {
        xml.label("quiet", (left, area.top + 72.0), name)?;
        xml.label("fact", (left, area.top + 96.0), elided(&value, 19.0, right - left))?;
        left += text_width(&value, 19.0).max(text_width(name, 11.0)) + 30.0;
    }
    xml.path("rule", &through([area.at(0.0, 1.0), area.at(1.0, 1.0)]))
}
