//! One history's keys, for another to be read in. They change what is shown, and nothing that was heard.

use serde::{Deserialize, Serialize};

use super::lane::{Lane, Timeline};
use super::span::{self, Span, Timed};
use super::{Grid, History, next_change};
use crate::theory::Key;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SharedKeys {
    /// Each key of the song, with the quarter note on which it begins.
    song: Vec<(f64, Key)>,
    /// The key on show, for what is played while the song stands still.
    now: Option<Key>,
}

impl History {
    /// The host's bars and beats, whichever timeline is shown.
    pub(crate) fn song_grid(&self) -> Option<&Grid> {
        self.lanes[Timeline::Song].grid.as_ref()
    }

    /// Where the song's playhead is, or last was.
    pub(crate) fn song_seconds(&self) -> f64 {
        self.recorder.head_seconds(Timeline::Song).unwrap_or(0.0)
    }

    /// The keys as they are shown here, with the forced key and the corrections.
    pub(crate) fn keys_to_share(&self) -> SharedKeys {
        let keys = self.lanes[Timeline::Song].keys.chunk_by(|a, b| a.key == b.key);
        let song =
            keys.filter_map(|run| Some((self.song_grid()?.beats_at(run[0].start_seconds), run[0].key)));
        SharedKeys { song: song.collect(), now: self.shown().readout.key }
    }

    /// Reads both timelines in those keys, but where the user has forced or corrected one, or again in their own.
    pub(crate) fn share_keys(&mut self, keys: Option<&SharedKeys>) {
        for timeline in [Timeline::Song, Timeline::Free] {
            let lane = &mut self.lanes[timeline];
            let spans = keys
                .map(|keys| keys.spans(lane.grid.as_ref().filter(|_| timeline == Timeline::Song)))
                .unwrap_or_default();
            if lane.shared_keys != spans {
                lane.shared_keys = spans;
                lane.relabel_all();
                self.changes = next_change();
            }
        }
    }
}

impl SharedKeys {
    /// The first key also holds before it, and the last for ever.
    fn spans(&self, grid: Option<&Grid>) -> Vec<Span<Key>> {
        let Some(grid) = grid.filter(|_| !self.song.is_empty()) else {
            return self.now.map(|key| Span::new(f64::MIN..f64::MAX, key)).into_iter().collect();
        };
        let edges = || self.song[1..].iter().map(|(beats, _)| span::rounded(grid.seconds_at(*beats)));
        let stretches = [f64::MIN].into_iter().chain(edges()).zip(edges().chain([f64::MAX]));
        stretches
            .zip(&self.song)
            .map(|((start, end), &(_, key))| Span::new(start..end, key))
            .filter(|it| it.start() < it.end())
            .collect()
    }
}

impl Lane {
    /// The key that the user or the leader gives to the moment at `seconds`, corrections aside.
    pub fn given_key(&self, seconds: f64) -> Option<Key> {
        self.forced_key.or(span::at(&self.shared_keys, seconds).map(|span| span.value))
    }
}
