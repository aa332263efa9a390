//! The cheapest sequence of states when every change costs the same, whatever it is from and to (Viterbi, 1967).

use crate::engine::harmony::best;

/// Each step gives the cost of being in each state and the cost of having just changed. `start` is the state
/// before the first step, if that is settled.
pub(super) fn cheapest<const STATES: usize>(
    start: Option<usize>,
    steps: impl Iterator<Item = ([f32; STATES], f32)>,
) -> Vec<usize> {
    // Scores are minus the costs, less the best score, which keeps them small.
    let mut scores: [f32; STATES] =
        std::array::from_fn(|state| if start.is_none_or(|start| start == state) { 0.0 } else { f32::MIN });
    let mut choices = Vec::with_capacity(steps.size_hint().0);
    for (costs, change) in steps {
        let [(leader, lead)] = best(&scores);
        let mut changed = [false; STATES];
        for ((score, changed), cost) in scores.iter_mut().zip(&mut changed).zip(&costs) {
            *changed = *score - lead < -change;
            *score = if *changed { -change } else { *score - lead } - cost;
        }
        choices.push((leader, changed));
    }
    let [(mut state, _)] = best(&scores);
    let mut path = vec![0; choices.len()];
    for (step, (leader, changed)) in path.iter_mut().zip(&choices).rev() {
        *step = state;
        state = if changed[state] { *leader } else { state };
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
