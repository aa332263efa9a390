//! The triads that a piece has used so far. Songs repeat themselves, so these are the ones to expect.
//!
//! The network remembers a few seconds. This remembers a minute or so, and tips the cases that the sound leaves open.

use super::harmony::{Belief, HARMONIES, Harmony, SLOTS, normalise};
use crate::tune;

/// Each frame takes this share from what was counted before it: a memory of a minute and a half.
const FADE: f32 = 1.0 / 2000.0;

pub(super) struct Repertoire {
    /// The frames that each triad has been heard for, by its index.
    frames: [f32; HARMONIES],
}

impl Default for Repertoire {
    fn default() -> Self {
        Self { frames: [0.0; HARMONIES] }
    }
}

impl Repertoire {
    /// Counts a frame by the network's review of it, which is surer than its first answer.
    pub(super) fn count(&mut self, review: &Belief) {
        self.frames.iter_mut().for_each(|frames| *frames *= 1.0 - FADE);
        for (harmony, chance) in Harmony::all().zip(&review.harmonies) {
            self.frames[harmony.triad().index()] += chance;
        }
    }

    /// Weighs a belief toward the triads that are in use. The chance of there being a chord at all stays.
    pub(super) fn weigh(&self, belief: &mut Belief, strength: f32) {
        // Until this many frames are counted the piece says little, and a new chord is never ruled out.
        let unheard = tune("rp_u", 20.0) + tune("rp_f", 0.01) * self.frames.iter().sum::<f32>();
        let chords = &mut belief.harmonies[..12 * SLOTS];
        let before: f32 = chords.iter().sum();
        let mut weights = [0.0; HARMONIES];
        for (harmony, chance) in Harmony::all().zip(chords.iter_mut()) {
            let triad = harmony.triad().index();
            if triad == harmony.index() {
                let lean = if triad % SLOTS == 0 { tune("maj", 1.0) } else { 1.0 };
                weights[triad] = lean * (1.0 + self.frames[triad] / unheard).powf(strength);
            }
            *chance *= weights[triad];
        }
        normalise(chords);
        chords.iter_mut().for_each(|chance| *chance *= before);
        belief.harmonies[HARMONIES - 1] *= tune("none", 1.0);
        normalise(&mut belief.harmonies);
    }
}
