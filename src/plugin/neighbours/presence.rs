//! What an instance tells the others of itself, and how they judge whether it is in their project.
//!
//! Neither plugin format says which project an instance is in. But those of one project are started, stopped and
//! moved together.

use std::collections::HashSet;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::id;
use crate::history::{Basis, SharedKeys, Transport};
use crate::mix::{Mark, Sound};
use crate::plugin::hosted::Shared;

/// Two instances of one project may hear of a change this far apart: hosts work ahead, and readouts wait in a ring.
const SKEW_SECONDS: f64 = 1.5;

/// What the host says of an instance's track.
#[derive(Clone, Default)]
pub(crate) struct HostTrack {
    pub name: String,
    pub color: Option<[u8; 3]>,
}

/// What an instance has seen of its host's transport.
pub(crate) struct Clock {
    created: Instant,
    last: Option<Transport>,
    played: Option<Instant>,
    /// When it last started, stopped or jumped.
    changed: Instant,
}

impl Default for Clock {
    fn default() -> Self {
        Self { created: Instant::now(), last: None, played: None, changed: Instant::now() }
    }
}

impl Clock {
    pub fn follow(&mut self, transport: Option<Transport>) {
        let (Some(now), last) = (transport, std::mem::replace(&mut self.last, transport)) else { return };
        let most_beats = if now.playing { now.tempo_bpm / 120.0 } else { 0.0 };
        if last.is_some_and(|last| {
            last.playing != now.playing || !(0.0..=most_beats).contains(&(now.beats - last.beats))
        }) {
            self.changed = Instant::now();
        }
        if now.playing {
            self.played = Some(Instant::now());
        }
    }

    fn reading(&self) -> Reading {
        Reading {
            place: self.last.map(|last| (last.beats, last.tempo_bpm)),
            age_seconds: self.created.elapsed().as_secs_f64(),
            unplayed_seconds: self.played.map(|played| played.elapsed().as_secs_f64()),
            is_settled: self.changed.elapsed().as_secs_f64() > SKEW_SECONDS,
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Reading {
    /// The playhead in quarter notes, and the tempo.
    place: Option<(f64, f64)>,
    pub age_seconds: f64,
    unplayed_seconds: Option<f64>,
    is_settled: bool,
}

impl Reading {
    fn agrees_with(&self, other: &Self) -> bool {
        // One of them has played, and the other was there and did not.
        let missed = |a: &Self, b: &Self| {
            a.unplayed_seconds
                .is_some_and(|ago| ago + SKEW_SECONDS < b.unplayed_seconds.unwrap_or(b.age_seconds))
        };
        let is_apart = self.place.zip(other.place).is_some_and(|((a, bpm), (b, other_bpm))| {
            (bpm / other_bpm - 1.0).abs() > 0.03 || (a - b).abs() * 60.0 / bpm > SKEW_SECONDS
        });
        let played_together =
            self.unplayed_seconds.zip(other.unplayed_seconds).is_some_and(|(a, b)| a.min(b) > SKEW_SECONDS);
        !missed(self, other) && !missed(other, self) && (!is_apart || played_together)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Presence {
    pub id: u64,
    /// The user's name for the track, or else the host's, or else empty.
    pub name: String,
    pub color: Option<[u8; 3]>,
    pub clock: Reading,
    pub now: Option<Sound>,
    pub tuning_cents: Option<f32>,
    /// It changes whenever the history does.
    pub changes: u64,
    pub dismissed: Vec<Mark>,
    /// Present if it leads.
    pub keys: Option<SharedKeys>,
}

impl Presence {
    pub fn of(shared: &Shared) -> Self {
        let hosted = shared.lock();
        let (session, history) = (&hosted.session, &hosted.session.history);
        let shown = history.shown();
        let note = shown.readout.note.map(|(note, _)| Sound::Note(note.midi() as u8));
        let names = [&session.view.track_name, &hosted.track.name];
        Self {
            id: id(shared),
            name: names.into_iter().find(|name| !name.is_empty()).cloned().unwrap_or_default(),
            color: hosted.track.color,
            clock: hosted.clock.reading(),
            now: shown.readout.chord().map(Sound::Chord).or(note).filter(|_| shown.basis != Basis::Lingering),
            tuning_cents: history.tuning_cents(),
            changes: history.changes(),
            dismissed: session.view.dismissed.clone(),
            keys: session.leads().then(|| history.keys_to_share()),
        }
    }
}

/// The instances that one takes to be in another project.
#[derive(Default)]
pub(super) struct Strangers(HashSet<u64>);

impl Strangers {
    /// Whether `other` is in the project of `own`. Just after a start, a stop or a jump, the last answer stands.
    pub fn admits(&mut self, own: &Reading, other: &Presence) -> bool {
        if own.is_settled && other.clock.is_settled {
            _ = if own.agrees_with(&other.clock) {
                self.0.remove(&other.id)
            } else {
                self.0.insert(other.id)
            };
        }
        !self.0.contains(&other.id)
    }
}

pub(super) fn reading(shared: &Shared) -> Reading {
    shared.lock().clock.reading()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reading(beats: f64, bpm: f64, age_seconds: f64, unplayed_seconds: Option<f64>) -> Reading {
        Reading { place: Some((beats, bpm)), age_seconds, unplayed_seconds, is_settled: true }
    }

    #[test]
    fn those_that_play_and_stop_together_are_one_project() {
        let playing = reading(64.0, 120.0, 100.0, Some(0.05));
        assert!(playing.agrees_with(&reading(64.8, 120.0, 5.0, Some(0.0))));
        for other in [
            reading(64.0, 96.0, 50.0, Some(0.0)),
            reading(8.0, 120.0, 50.0, Some(0.0)),
            reading(64.0, 120.0, 50.0, None),
        ] {
            assert!(!playing.agrees_with(&other) && !other.agrees_with(&playing));
        }

        let stopped = reading(0.0, 120.0, 100.0, Some(20.0));
        let (added_since, asleep_since) =
            (reading(0.0, 120.0, 5.0, None), reading(64.0, 120.0, 100.0, Some(20.5)));
        assert!(stopped.agrees_with(&added_since) && stopped.agrees_with(&asleep_since));
        assert!(!stopped.agrees_with(&reading(0.0, 120.0, 100.0, Some(60.0))));
    }
}
