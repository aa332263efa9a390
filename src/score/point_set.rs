//! Sets of points with whole coordinates, as in MAIA Util: projection, sorting, counting and
//! Meredith's maximal translatable patterns.

/// The points with only the given dimensions, in that order. Equal results are all kept.
///
/// # Panics
/// If a dimension is not below `N`.
pub fn project<const N: usize, const M: usize>(points: &[[i64; N]], dimensions: [usize; M]) -> Vec<[i64; M]> {
    points.iter().map(|point| dimensions.map(|dimension| point[dimension])).collect()
}

/// The points in lexicographic order, each with its index in the input.
pub fn sorted<const N: usize>(points: &[[i64; N]]) -> Vec<([i64; N], usize)> {
    let mut rows: Vec<_> = points.iter().copied().zip(0..).collect();
    rows.sort_unstable();
    rows
}

/// The distinct points in lexicographic order, each with every index at which the input has it.
/// The number of indices is the point's count.
pub fn unique<const N: usize>(points: &[[i64; N]]) -> Vec<([i64; N], Vec<usize>)> {
    let rows = sorted(points);
    rows.chunk_by(|a, b| a.0 == b.0)
        .map(|equal| (equal[0].0, equal.iter().map(|row| row.1).collect()))
        .collect()
}

/// `point` moved by `vector`.
pub fn translated<const N: usize>(point: [i64; N], vector: [i64; N]) -> [i64; N] {
    std::array::from_fn(|dimension| point[dimension].saturating_add(vector[dimension]))
}

/// The points of a sorted set that `vector` takes to another point of it.
pub fn maximal_translatable_pattern<const N: usize>(vector: [i64; N], set: &[[i64; N]]) -> Vec<[i64; N]> {
    set.iter().copied().filter(|&point| translates(point, vector, set)).collect()
}

/// The points of a sorted set at which the first point of `pattern` can be put so that all of the
/// pattern lies in the set: those in the maximal translatable pattern of each of its vectors.
pub fn occurrences<const N: usize>(pattern: &[[i64; N]], set: &[[i64; N]]) -> Vec<[i64; N]> {
    let Some((first, rest)) = pattern.split_first() else { return Vec::new() };
    let back = first.map(i64::saturating_neg);
    let fits = |start: &[i64; N]| rest.iter().all(|&point| translates(*start, translated(point, back), set));
    set.iter().copied().filter(fits).collect()
}

fn translates<const N: usize>(point: [i64; N], vector: [i64; N], set: &[[i64; N]]) -> bool {
    set.binary_search(&translated(point, vector)).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn projecting_sorting_and_merging_keep_track_of_the_input() {
        let pitches = project(&[[0, 67, 64], [1, 60, 60], [2, 67, 64]], [1, 2]);
        assert_eq!(sorted(&pitches), [([60, 60], 1), ([67, 64], 0), ([67, 64], 2)]);
        assert_eq!(unique(&pitches), [([60, 60], vec![1]), ([67, 64], vec![0, 2])]);
    }

    #[test]
    fn a_diminished_fifth_is_not_an_augmented_fourth() {
        let c_e_f_sharp = [[60, 60], [64, 62], [66, 63]];
        assert_eq!(maximal_translatable_pattern([6, 3], &c_e_f_sharp), [[60, 60]]);
        assert!(maximal_translatable_pattern([6, 4], &c_e_f_sharp).is_empty());
    }

    #[test]
    fn a_pattern_occurs_wherever_all_of_it_translates() {
        let set = [[0, 1], [1, 3], [2, 2], [4, 5], [5, 7], [6, 6], [8, 1], [9, 3]];
        assert_eq!(occurrences(&[[10, 0], [11, 2], [12, 1]], &set), [[0, 1], [4, 5]]);
    }
}
