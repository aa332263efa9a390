//! The notes of the last half minute, from which each chord takes the voicing that shows it best.

use std::collections::VecDeque;
use std::ops::Range;

use super::landing::{Hands, Landing, PACE_SECONDS};
use crate::engine::Readout;
use crate::theory::{Chord, NoteSet, PitchClass};

/// Enough for half a minute of fast playing, far longer than hindsight revises chords.
const CAPACITY: usize = 1024;
/// A chord's voicing is looked for this long after it begins.
pub(super) const ARRIVAL_SECONDS: f64 = 2.0;
/// Notes that change again within this time are on their way to a chord, or left over from one.
const SETTLE_SECONDS: f64 = 0.06;

/// How a chord was played. Audio has no notes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Played {
    pub notes: NoteSet,
    /// The highest chord tone as the chord arrived, which is where the tune landed.
    pub top: Option<u8>,
    pub landing: Option<Landing>,
}

impl Played {
    /// Notes that were struck together.
    pub fn at_once(notes: NoteSet, chord: Chord) -> Self {
        let top = notes.iter().filter(|&key| chord.tones().contains(PitchClass::new(key.into()))).last();
        Self { notes, top, landing: None }
    }
}

/// Each change of the keys, in the engine's time, with the notes that then sound.
#[derive(Clone, Debug, Default)]
pub(super) struct Voicings(VecDeque<(Hands, NoteSet)>);

impl Voicings {
    pub fn push(&mut self, readout: &Readout) {
        let hands =
            Hands { seconds: readout.seconds, struck: readout.trace.struck, held: readout.trace.held };
        let (last, sounding) = self.0.back().copied().unwrap_or_default();
        if !hands.struck.is_empty() || (last.held, sounding) != (hands.held, readout.notes) {
            if self.0.len() == CAPACITY {
                self.0.pop_front();
            }
            self.0.push_back((hands, readout.notes));
        }
    }

    /// The first voicing in `seconds` with the most of the chord's tones and the fewest others. Where
    /// the chord was broken, the notes that it lacks are added from the rest.
    pub fn of(&self, chord: Chord, seconds: Range<f64>) -> Played {
        let end = seconds.end.min(seconds.start + ARRIVAL_SECONDS);
        let settled = (seconds.start + SETTLE_SECONDS).min(seconds.start.midpoint(end));
        let since = |seconds: f64| {
            self.0.range(self.0.partition_point(|(hands, _)| hands.seconds <= seconds).saturating_sub(1)..)
        };
        let heard = since(settled).take_while(|(hands, _)| hands.seconds < end).map(|&(_, notes)| notes);
        let hands = since(seconds.start - PACE_SECONDS).map(|&(hands, _)| hands);

        let tones = chord.tones();
        let merit = |notes: NoteSet| {
            let own = (notes.pitch_classes() & tones).len();
            (own, std::cmp::Reverse(notes.pitch_classes().len() - own))
        };
        let best = heard.clone().reduce(|best, notes| if merit(notes) > merit(best) { notes } else { best });
        let mut voicing = best.unwrap_or_default();
        let top = heard.clone().find_map(|notes| Played::at_once(notes, chord).top);
        for notes in heard {
            let lacking = tones - voicing.pitch_classes();
            for key in notes.iter().filter(|&key| lacking.contains(PitchClass::new(key.into()))) {
                voicing.insert(key);
            }
        }
        Played { notes: voicing, top, landing: Landing::of(hands, seconds.start, end) }
    }
}
