//! Every registered distance curve, each in a small strip of its own.

use std::io;

use super::canvas::{Area, elided, through};
use crate::formats::write::xml::Xml;
use crate::formats::write::{Report, rounded};
use crate::history::Curve;

const COLUMNS: usize = 2;
const ROW_HEIGHT: f64 = 58.0;
const STRIP_HEIGHT: f64 = 34.0;
/// A strip shows the mean of each of this many equal parts of the piece.
const PARTS: usize = 220;

pub(super) fn height(curves: usize) -> f64 {
    curves.div_ceil(COLUMNS) as f64 * ROW_HEIGHT - 8.0
}

pub(super) fn draw(xml: &mut Xml, area: Area, report: &Report, curves: &[Curve]) -> io::Result<()> {
    for (index, curve) in curves.iter().enumerate() {
        let top = area.top + (index / COLUMNS) as f64 * ROW_HEIGHT + 16.0;
        let strip = Area { top, height: STRIP_HEIGHT, ..area.column(index % COLUMNS, COLUMNS, super::GAP) };
        let values = sampled(report, curve);
        let highest = values.iter().copied().fold(0.0, f64::max);
        xml.label("small strong", (strip.left, top - 5.0), elided(curve.title(), 9.5, strip.width - 70.0))?;
        xml.label(
            "small quiet end",
            (strip.left + strip.width, top - 5.0),
            format_args!("0 to {}", rounded(highest, 1)),
        )?;

        let steps = values.iter().enumerate().flat_map(|(part, value)| {
            [part, part + 1]
                .map(|edge| strip.at(edge as f64 / PARTS as f64, 1.0 - value.max(0.0) / highest.max(1e-9)))
        });
        let mut points: Vec<_> =
            [strip.at(0.0, 1.0)].into_iter().chain(steps).chain([strip.at(1.0, 1.0)]).collect();
        points.dedup();
        xml.path("rule", &through([strip.at(0.0, 1.0), strip.at(1.0, 1.0)]))?;
        xml.path("curve", &through(points))?;
    }
    Ok(())
}

fn sampled(report: &Report, curve: &Curve) -> [f64; PARTS] {
    let whole = report.seconds();
    let part_at =
        |seconds: f64| ((seconds - whole.start) / (whole.end - whole.start) * PARTS as f64).round() as usize;
    let mut sums = [(0.0, 0.0); PARTS];
    for step in report.history.steps(whole.clone()) {
        let Some(value) = curve.measure(&step) else { continue };
        let first = part_at(step.to.start_seconds).min(PARTS - 1);
        for (sum, count) in &mut sums[first..part_at(step.to.end_seconds).clamp(first + 1, PARTS)] {
            (*sum, *count) = (*sum + f64::from(value), *count + 1.0);
        }
    }
    sums.map(|(sum, count)| sum / f64::max(count, 1.0))
}
