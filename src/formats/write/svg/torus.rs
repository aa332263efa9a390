//! The torus of the 24 keys, unrolled, as a heat map of how well each fits the whole piece.

use std::io;

use super::canvas::{Area, Colour, PANEL};
use crate::formats::write::Report;
use crate::formats::write::xml::Xml;
use crate::theory::spaces::torus::Place;
use crate::theory::{Key, profile};

const CELLS: i32 = 24;
/// How far a key's heat spreads, as a share of the map.
const SPREAD: f64 = 0.085;
const WARM: Colour = Colour([253.0, 219.0, 150.0]);
const HOT: Colour = Colour([240.0, 125.0, 70.0]);

pub(super) fn draw(xml: &mut Xml, area: Area, report: &Report) -> io::Result<()> {
    let history = &report.history;
    let strengths = profile::key_strengths(&history.profile(report.seconds()));
    let home = history.piece_key().unwrap_or(Key::C_MAJOR);
    // The map is turned so that the piece's key is in the middle.
    let place = |key: Key| {
        let (place, centre) = (Place::of_key(key), Place::of_key(home));
        let share = |degrees: f32| (0.5 + f64::from(degrees) / 360.0).rem_euclid(1.0);
        (
            share(centre.fifths_degrees - place.fifths_degrees),
            share(place.thirds_degrees - centre.thirds_degrees),
        )
    };
    let places: [_; 24] = std::array::from_fn(|index| place(Key::from_index(index)));

    xml.parent("filter", &[("id", &"smooth")], |xml| xml.empty("feGaussianBlur", &[("stdDeviation", &6)]))?;
    xml.clipped("torus", area, |xml| {
        xml.parent("g", &[("filter", &"url(#smooth)")], |xml| {
            // The cells run past the edges, so that the blur does not fade there.
            let cells = (-2..CELLS + 2).map(|cell| f64::from(cell) / f64::from(CELLS));
            for (across, down) in
                cells.clone().flat_map(|across| cells.clone().map(move |down| (across, down)))
            {
                let ((left, top), size) = (area.at(across, down), 1.0 / f64::from(CELLS));
                let cell =
                    Area { left, top, width: area.width * size + 1.0, height: area.height * size + 1.0 };
                xml.rect(
                    cell,
                    0.0,
                    colour(heat((across + size / 2.0, down + size / 2.0), &places, &strengths)),
                )?;
            }
            Ok(())
        })
    })?;

    for (index, (across, down)) in places.into_iter().enumerate() {
        let visited = history.keys().iter().map(|span| span.key).find(|key| key.index() == index);
        let spellings = Key::ALL.into_iter().filter(|key| key.index() == index);
        let nearest = spellings.min_by_key(|key| (key.signature() - home.signature()).abs());
        let key = visited.or(nearest).unwrap_or(home);
        let (x, y) = area.at(across.clamp(0.05, 0.95), down.clamp(0.05, 0.95));
        if visited.is_some() {
            xml.circle("ring", (x, y), 14.0)?;
        }
        let name = key.short_text(report.notation);
        xml.label(if visited.is_some() { "middle strong" } else { "middle" }, (x, y + 4.0), name)?;
    }
    Ok(())
}

/// The keys' strengths, averaged with more weight for the nearer, the short way round the torus.
fn heat(at: (f64, f64), places: &[(f64, f64); 24], strengths: &[f32; 24]) -> f64 {
    let apart = |a: f64, b: f64| (a - b + 0.5).rem_euclid(1.0) - 0.5;
    let weights = places
        .map(|(x, y)| (-(apart(at.0, x).powi(2) + apart(at.1, y).powi(2)) / (2.0 * SPREAD * SPREAD)).exp());
    weights.iter().zip(strengths).map(|(weight, &strength)| weight * f64::from(strength)).sum::<f64>()
        / weights.iter().sum::<f64>()
}

fn colour(correlation: f64) -> Colour {
    let level = (correlation / 0.4).clamp(0.0, 2.0);
    if level < 1.0 { PANEL.towards(WARM, level) } else { WARM.towards(HOT, level - 1.0) }
}
