//! The cheapest sequence of states when every change costs the same, whatever it is from and to (Viterbi, 1967).

/// Each step gives the cost of being in each state and the cost of having just changed. `start` is the state
/// before the first step, if that is settled.
pub(crate) fn cheapest<const STATES: usize>(
    start: Option<usize>,
    steps: impl Iterator<Item = ([f32; STATES], f32)>,
) -> Vec<usize> {
    // The cost of the cheapest way into each state, over that of the cheapest of all.
    let mut totals: [f32; STATES] =
        std::array::from_fn(|state| if start.is_none_or(|start| start == state) { 0.0 } else { f32::MAX });
    let mut befores = Vec::with_capacity(steps.size_hint().0);
    for (costs, change) in steps {
        befores.push((totals, change));
        for (total, cost) in totals.iter_mut().zip(costs) {
            *total = if *total < change { *total } else { change } + if cost > 0.0 { cost } else { 0.0 };
        }
        // The bits of positive floats sort as the floats do, and integers vectorise.
        let least =
            f32::from_bits(totals.iter().map(|total| total.to_bits() as i32).min().unwrap_or(0) as u32);
        totals.iter_mut().for_each(|total| *total -= least);
    }
    let leader = |totals: &[f32; STATES]| totals.iter().position(|&total| total == 0.0).unwrap_or(0);
    let (mut state, mut path) = (leader(&totals), vec![0; befores.len()]);
    for (step, (before, change)) in path.iter_mut().zip(&befores).rev() {
        *step = state;
        state = if before[state] > *change { leader(before) } else { state };
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(start: Option<usize>, likeliest: &[usize], change: f32) -> Vec<usize> {
        cheapest::<3>(
            start,
            likeliest.iter().map(|&at| (std::array::from_fn(|state| f32::from(state != at)), change)),
        )
    }

    #[test]
    fn a_blip_is_dropped_and_a_real_change_keeps_its_place() {
        assert_eq!(path(None, &[0, 0, 2, 0, 0, 1, 1, 1], 1.2), [0, 0, 0, 0, 0, 1, 1, 1]);
    }

    #[test]
    fn leaving_the_settled_state_costs_a_change() {
        assert_eq!(path(Some(2), &[0], 1.2), [2]);
        assert_eq!(path(Some(2), &[0, 0], 1.2), [0, 0]);
    }
}
