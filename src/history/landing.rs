//! How the hands arrive on a chord and rest there, which tells the end of a phrase from its middle.

use crate::theory::NoteSet;

/// Keys struck within this time of a chord's start arrive with it.
const TOGETHER_SECONDS: f64 = 0.085;
/// The tune's pace is taken over this long before the chord.
pub(super) const PACE_SECONDS: f64 = 2.0;
/// Keys down to a fourth under the top note go on with the tune, and keys up to an octave over the bass with the bass.
const TUNE_REACH: u8 = 5;
const BASS_REACH: u8 = 12;
const PAUSE_STEPS_PER_DOUBLING: f64 = 16.0;
const REST_STEP_SECONDS: f64 = 0.02;

/// The keys at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Hands {
    pub seconds: f64,
    pub struck: NoteSet,
    /// Held by fingers. The pedal hides rests, so it does not count.
    pub held: NoteSet,
}

/// Its numbers are bytes, so that a stored one comes back exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Landing {
    /// The highest and lowest key that the chord arrived with, chord tones or not, and how many keys there were.
    pub(super) high: u8,
    pub(super) low: u8,
    pub(super) keys: u8,
    tune_pause: i8,
    bass_rest: u8,
}

impl Landing {
    /// Of a chord from `start` to `end`. `hands` are in order, and begin before it.
    pub(super) fn of(hands: impl Iterator<Item = Hands> + Clone, start: f64, end: f64) -> Option<Self> {
        let settled = start + TOGETHER_SECONDS;
        let before = hands.clone().take_while(|hands| hands.seconds <= settled);
        let struck = before.clone().filter(|hands| hands.seconds > start).map(|hands| hands.struck);
        let arrival = struck.fold(before.clone().last()?.held, |all, struck| all | struck);
        let (high, low) = (arrival.highest()?, arrival.lowest()?);

        let is_tune = |hands: &Hands| hands.struck.highest().is_some_and(|key| key + TUNE_REACH >= high);
        let notes_before =
            before.filter(|hands| hands.seconds > start - PACE_SECONDS).filter(is_tune).count();
        let pace_seconds = PACE_SECONDS / notes_before.max(1) as f64;

        let (mut tune_seconds, mut pause_seconds, mut rest_seconds) = (start, 0.0f64, 0.0);
        let mut last = Hands { seconds: settled, struck: arrival, held: arrival };
        let during =
            hands.skip_while(|hands| hands.seconds <= settled).take_while(|hands| hands.seconds < end);
        for now in during.chain([Hands { seconds: end.max(settled), ..last }]) {
            if last.held.lowest().is_none_or(|key| key > low + BASS_REACH) {
                rest_seconds += now.seconds - last.seconds;
            }
            if is_tune(&now) {
                pause_seconds = pause_seconds.max(now.seconds - tune_seconds);
                tune_seconds = now.seconds;
            }
            last = now;
        }
        Some(Self {
            high,
            low,
            keys: arrival.len() as u8,
            tune_pause: (PAUSE_STEPS_PER_DOUBLING * (pause_seconds / pace_seconds).log2()).round() as i8,
            bass_rest: (rest_seconds / REST_STEP_SECONDS).round() as u8,
        })
    }

    /// The tune's longest note or rest, in doublings of the length of its notes before.
    pub(super) fn tune_pause(self) -> f64 {
        f64::from(self.tune_pause) / PAUSE_STEPS_PER_DOUBLING
    }

    /// How long the bass was silent.
    pub(super) fn bass_rest_seconds(self) -> f64 {
        f64::from(self.bass_rest) * REST_STEP_SECONDS
    }

    pub(super) fn to_bytes(self) -> [u8; 5] {
        [self.high, self.low, self.keys, self.tune_pause as u8, self.bass_rest]
    }

    pub(super) fn from_bytes([high, low, keys, tune_pause, bass_rest]: [u8; 5]) -> Option<Self> {
        (low <= high && high < 128).then_some(Self {
            high,
            low,
            keys,
            tune_pause: tune_pause as i8,
            bass_rest,
        })
    }
}
