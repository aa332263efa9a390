//! What else a chord could be, for the user who corrects it.

use std::ops::Range;

use super::History;
use super::span::{self, Timed};
use crate::engine::harmony::COMMON_KINDS;
use crate::theory::{Chord, PitchClass};

impl History {
    /// The chords most like what sounded in `seconds`, best first, but for the one shown there.
    ///
    /// The engine's own runners-up are not kept, so these are judged on the chromagram, with a lean towards
    /// chords that the piece has elsewhere and those of its key.
    pub(crate) fn rivals(&self, seconds: Range<f64>) -> Vec<Chord> {
        let middle = seconds.start.midpoint(seconds.end);
        let (profile, key) = (self.profile(seconds), self.key_at(middle).map(|span| span.key));
        let shown = self.chord_at(middle).map(|span| span.chord.respelled(key));
        let near = span::within(self.chords(), &(middle - 300.0..middle + 300.0));
        let usual = COMMON_KINDS
            .iter()
            .flat_map(|&kind| PitchClass::all().map(move |root| Chord::spelled(root, kind, root, key)));
        let mut rivals: Vec<Chord> = usual.collect();
        for chord in near.iter().map(|span| span.chord.respelled(key)) {
            rivals.extend(Some(chord).filter(|chord| !rivals.contains(chord)));
        }
        rivals.retain(|&chord| Some(chord) != shown);
        let norm = profile.iter().map(|strength| strength * strength).sum::<f32>().sqrt().max(1e-6);
        rivals.sort_by_cached_key(|&chord| {
            let tones = chord.tones();
            let fit = tones.iter().map(|tone| profile[tone.index()]).sum::<f32>()
                / norm
                / (tones.len() as f32).sqrt();
            let used: f64 =
                near.iter().filter(|span| span.chord.respelled(key) == chord).map(Timed::length).sum();
            let is_at_home = key.is_some_and(|key| tones.is_subset(key.scale()));
            let lean = 0.04 * (used as f32).ln_1p().min(3.0) + 0.04 * f32::from(is_at_home)
                - 0.04 * tones.len() as f32;
            (-1000.0 * (fit + lean)) as i32
        });
        rivals
    }
}
