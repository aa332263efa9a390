//! Lays sets of pitch classes out so that similar ones are neighbours, and says how well music fits each.
//!
//! This is multidimensional scaling, which Dzwonczyk's paper on the key heat map proposes, restricted to the
//! cells of a grid so that no two names can collide.

use egui::{Pos2, pos2};

use crate::editor::view_state::CustomScale;
use crate::theory::PitchClass;
use crate::theory::profile::Profile;

/// Swapping finds only a local best, so it starts from this many orders.
const STARTS: usize = 12;

/// Columns and rows, with enough spare cells for the layout to take a shape.
pub(super) fn grid(count: usize) -> (usize, usize) {
    match count {
        0..=4 => (3, 2),
        5..=8 => (4, 3),
        9..=14 => (5, 4),
        _ => (6, 5),
    }
}

/// The number of pitch classes in one and not the other. Modes of one scale differ a little.
fn difference(a: CustomScale, b: CustomScale) -> f32 {
    (a.tones.bits() ^ b.tones.bits()).count_ones() as f32 + if a.root == b.root { 0.0 } else { 0.5 }
}

/// A place in the unit square for each of at most thirty scales.
pub(super) fn lay_out(scales: &[CustomScale]) -> Vec<Pos2> {
    let (columns, rows) = grid(scales.len());
    let cells: Vec<Pos2> =
        (0..columns * rows).map(|cell| pos2((cell % columns) as f32, (cell / columns) as f32)).collect();
    let most = scales.iter().flat_map(|a| scales.iter().map(|b| difference(*a, *b))).fold(1.0, f32::max);
    let reach = (columns + rows) as f32 / 2.0 - 0.5;
    let wanted: Vec<Vec<f32>> =
        scales.iter().map(|a| scales.iter().map(|b| difference(*a, *b) / most * reach).collect()).collect();
    // Sammon's stress of one scale, which cares most about its near neighbours. `order[scale]` is its cell.
    let stress = |order: &[usize], scale: usize| -> f32 {
        let errors = wanted.get(scale).into_iter().flatten().enumerate();
        errors
            .map(|(other, wanted)| {
                (cells[order[scale]].distance(cells[order[other]]) - wanted).powi(2) / (wanted + 0.5)
            })
            .sum()
    };
    let settle = |start: usize| {
        // 7 shares no factor with any grid's number of cells.
        let mut order: Vec<usize> =
            (0..cells.len()).map(|index| (index * [1, 7][start % 2] + start) % cells.len()).collect();
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for (a, b) in (0..scales.len()).flat_map(|a| (a + 1..cells.len()).map(move |b| (a, b))) {
                let before = stress(&order, a) + stress(&order, b);
                order.swap(a, b);
                if stress(&order, a) + stress(&order, b) < before - 1e-3 {
                    improved = true;
                } else {
                    order.swap(a, b);
                }
            }
        }
        ((0..scales.len()).map(|scale| stress(&order, scale)).sum::<f32>(), order)
    };
    let (_, order) = (0..STARTS).map(settle).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let unit = |cell: Pos2| pos2((cell.x + 0.5) / columns as f32, (cell.y + 0.5) / rows as f32);
    order[..scales.len()].iter().map(|&cell| unit(cells[cell])).collect()
}

/// The correlation of `profile` with a scale, whose root counts half as much again. Silence gives 0.
pub(super) fn fit(scale: CustomScale, profile: &Profile) -> f32 {
    let template: Profile = std::array::from_fn(|index| {
        let class = PitchClass::new(index as i32);
        f32::from(scale.tones.contains(class)) + 0.5 * f32::from(class == scale.root)
    });
    crate::theory::profile::correlation(&template, profile)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::ViewState;

    #[test]
    fn major_scales_a_fifth_apart_lie_nearer_than_those_a_tritone_apart() {
        let spots = lay_out(&ViewState::default().scales);
        for root in 0..12 {
            let distance = |semitones: usize| spots[root].distance(spots[(root + semitones) % 12]);
            assert!(distance(7) > 0.1 && distance(7) < distance(6), "root {root} in {spots:?}");
        }
    }

    #[test]
    fn the_white_keys_fit_c_major_best_and_f_sharp_major_worst() {
        let white = [1.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0];
        let fits: Vec<f32> = ViewState::default().scales.iter().map(|scale| fit(*scale, &white)).collect();
        assert!(fits.iter().all(|fit| (fits[6]..=fits[0]).contains(fit)), "{fits:?}");
    }
}
