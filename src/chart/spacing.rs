//! Where bars and chords go across a row, so that each stands near its beat and no two names touch.

use super::Measure;

/// The width of a bar in which names of these widths all fit, with `gap` before each and after the last.
pub(crate) fn room_needed(names: &[f32], gap: f32) -> f32 {
    names.iter().map(|width| width + gap).sum::<f32>() + gap
}

/// Eight, four, two or one: the most at which every row of every part has the room that its bars need.
pub(crate) fn bars_a_row<'a>(
    parts: impl Iterator<Item = &'a [f32]> + Clone,
    width: f32,
    least: f32,
) -> usize {
    let fits = |&count: &usize| {
        let mut rows = parts.clone().flat_map(|needs| needs.chunks(count));
        count as f32 * least <= width
            && rows.all(|row| row.iter().map(|need| need.max(least / 2.0)).sum::<f32>() <= width)
    };
    [8, 4, 2].into_iter().find(fits).unwrap_or(1)
}

/// The bars of one row are equal, but for those that need more, which the others make room for.
pub(crate) fn bar_widths(needs: &[f32], bars_a_row: usize, width: f32) -> Vec<f32> {
    let usual = width / bars_a_row as f32;
    let excess = needs.iter().map(|need| need.max(usual)).sum::<f32>() - width;
    let spare: f32 = needs.iter().map(|need| (usual - need).max(0.0)).sum();
    let share = (excess / spare.max(1e-3)).clamp(0.0, 1.0);
    needs.iter().map(|need| need.max(usual) - share * (usual - need).max(0.0)).collect()
}

/// The left edge of each name, from the bar line.
pub(crate) fn chord_places(measure: &Measure, names: &[f32], gap: f32, width: f32) -> Vec<f32> {
    let mut earliest = gap;
    let place = |index: usize| {
        let on_its_beat =
            gap + (width - gap) * (measure.slots[index].start_beats / measure.length_beats) as f32;
        let left = on_its_beat.min(width + gap - room_needed(&names[index..], gap)).max(earliest);
        earliest = left + names[index] + gap;
        left
    };
    (0..names.len()).map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_bar_takes_room_from_the_others_and_the_row_keeps_its_width() {
        assert_eq!(bar_widths(&[20.0, 160.0, 20.0, 20.0], 4, 400.0), [80.0, 160.0, 80.0, 80.0]);
        assert_eq!(bar_widths(&[20.0, 160.0], 4, 400.0), [100.0, 160.0]);
        let rows = |needs: &[f32]| bars_a_row([needs].into_iter(), 400.0, 40.0);
        assert_eq!([rows(&[30.0; 8]), rows(&[90.0; 8]), rows(&[190.0; 8])], [8, 4, 2]);
    }
}
