//! The keyscape's triangle, with the keys that fill most of it as a legend.

use std::io;

use super::canvas::{Area, Colour, PANEL, through};
use crate::formats::write::Report;
use crate::formats::write::xml::Xml;
use crate::theory::Key;

const SLICES: usize = 120;
const LEGEND_COLUMNS: usize = 3;
const LEGEND_ROWS: usize = 2;
const LEGEND_ROW_HEIGHT: f64 = 17.0;

pub(super) fn draw(xml: &mut Xml, area: Area, report: &Report) -> io::Result<()> {
    let triangle = Area { height: area.height - LEGEND_ROWS as f64 * LEGEND_ROW_HEIGHT - 8.0, ..area };
    let outline = through([triangle.at(0.0, 1.0), triangle.at(0.5, 0.0), triangle.at(1.0, 1.0)]) + "Z";
    xml.empty("path", &[("d", &outline), ("fill", &PANEL)])?;
    xml.parent("clipPath", &[("id", &"keyscape")], |xml| xml.empty("path", &[("d", &outline)]))?;

    // One path for each key, made of its runs of cells.
    let mut shapes: [(usize, String); 24] = Default::default();
    let cell = 1.0 / SLICES as f64;
    for (level, row) in report.history.keyscape(report.seconds(), SLICES).rows().iter().enumerate() {
        let (mut left, bottom) = (level as f64 * cell / 2.0, 1.0 - level as f64 * cell);
        let index = |found: &Option<(Key, f32)>| found.map(|(key, _)| key.index());
        for run in row.chunk_by(|a, b| index(a) == index(b)) {
            let right = left + run.len() as f64 * cell;
            if let Some(key) = index(&run[0]) {
                // Runs overlap a little, or the page would show through their seams.
                let (top, right) = (bottom - 1.4 * cell, right + 0.3 * cell);
                let corners = [(left, bottom), (left, top), (right, top), (right, bottom)];
                shapes[key].0 += run.len();
                shapes[key].1 += &through(corners.map(|(across, down)| triangle.at(across, down)));
            }
            left = right;
        }
    }

    let home = report.history.piece_key();
    // Each key is spelled as the timeline spells it.
    let spelled = |index| report.history.keys().iter().map(|span| span.key).find(|key| key.index() == index);
    let keys = (0..24).map(|index| spelled(index).unwrap_or(Key::from_index(index)));
    let mut shapes: Vec<_> = keys.zip(shapes).filter(|(_, (cells, _))| *cells > 0).collect();
    shapes.sort_by_key(|(_, (cells, _))| std::cmp::Reverse(*cells));
    xml.parent("g", &[("clip-path", &"url(#keyscape)")], |xml| {
        shapes.iter().try_for_each(|(key, (_, data))| {
            xml.empty("path", &[("d", data), ("fill", &Colour::of_key(*key, home))])
        })
    })?;

    for (place, (key, _)) in shapes.iter().take(LEGEND_COLUMNS * LEGEND_ROWS).enumerate() {
        let left = area.column(place % LEGEND_COLUMNS, LEGEND_COLUMNS, 0.0).left;
        let top = triangle.top + triangle.height + 13.0 + (place / LEGEND_COLUMNS) as f64 * LEGEND_ROW_HEIGHT;
        xml.rect(Area { left, top, width: 10.0, height: 10.0 }, 2.0, Colour::of_key(*key, home))?;
        xml.label("quiet", (left + 15.0, top + 9.0), key.text(report.notation))?;
    }
    Ok(())
}
