//! The thread that keeps a Mix layout up to date. It lives only while one is on screen.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::presence::{self, Presence, Strangers};
use super::{Neighbours, Question, id};
use crate::editor::{MixFlag, MixRequest, MixStatus, MixTrack};
use crate::fault::{self, Part};
use crate::history::{History, Timeline};
use crate::mix::{self, Mark, Sound, Track};
use crate::plugin::hosted::Shared;
use crate::session::lock;

/// How often each track's present is asked for, and at the most how often all are compared.
const GLANCE: Duration = Duration::from_millis(60);
const COMPARISON: Duration = Duration::from_millis(500);
/// However large the project, the thread rests this many times as long as it works.
const REST: u32 = 8;

pub(crate) struct Watcher {
    status: Arc<Mutex<Arc<MixStatus>>>,
    /// The thread ends when its sender is dropped.
    thread: Option<(Sender<MixRequest>, JoinHandle<()>)>,
}

impl Watcher {
    pub fn start(own: &Arc<Shared>) -> Self {
        let (status, (sender, requests)) = (Arc::default(), mpsc::channel());
        let (shared, published) = (own.clone(), Arc::clone(&status));
        let work = move || {
            if let Err(fault) =
                fault::contain(Part::Mix, || Watch::default().run(&shared, &requests, &published))
            {
                shared.lock().notify(fault.to_string());
            }
        };
        let thread = thread::Builder::new().name("harmoscope mix".to_owned()).spawn(work);
        Self { status, thread: thread.ok().map(|thread| (sender, thread)) }
    }

    pub fn status(&self) -> Arc<MixStatus> {
        lock(&self.status).clone()
    }

    pub fn ask(&self, request: MixRequest) {
        // A thread that has gone has said why.
        self.thread.iter().for_each(|(sender, _)| _ = sender.send(request.clone()));
    }
}

impl Drop for Watcher {
    /// No session's lock may be held, since the thread may be waiting for it.
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.thread.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

/// A track's history as it was last fetched, with its count of changes then.
struct Known {
    changes: u64,
    history: History,
    lane: Arc<[(Range<f64>, Sound)]>,
}

#[derive(Default)]
struct Watch {
    neighbours: Neighbours,
    strangers: Strangers,
    known: HashMap<u64, Known>,
    /// The last comparison, with the dismissed flags too, and who was in it.
    compared: MixStatus,
    company: Vec<(u64, String, bool)>,
    next_comparison: Option<Instant>,
}

impl Watch {
    fn run(&mut self, own: &Shared, requests: &Receiver<MixRequest>, published: &Mutex<Arc<MixStatus>>) {
        loop {
            let started = Instant::now();
            let status = self.look(own, started);
            let is_new = **lock(published) != status;
            *lock(published) = status.into();
            own.repaint.request_repaint_with(is_new);
            let questions = match requests.recv_timeout(GLANCE.max(started.elapsed())) {
                Ok(MixRequest::Rename(track, name)) => vec![Question::Rename(track, name)],
                Ok(MixRequest::Dismiss(track, mark)) => vec![Question::Dismiss(track, mark)],
                Ok(MixRequest::Restore) => {
                    self.company.iter().map(|track| Question::Restore(track.0)).collect()
                }
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            questions.iter().for_each(|question| _ = self.neighbours.ask::<()>(question));
        }
    }

    fn look(&mut self, own: &Shared, now: Instant) -> MixStatus {
        let (mut all, reading) =
            (self.neighbours.ask::<Presence>(&Question::Presences), presence::reading(own));
        let everyone = all.len();
        all.retain(|other| other.id == id(own) || self.strangers.admits(&reading, other));
        // In the order that they were made, which the time taken to ask them must not upset.
        let place = |track: &Presence| {
            self.company.iter().position(|known| known.0 == track.id).unwrap_or(usize::MAX)
        };
        all.sort_by(|a, b| place(a).cmp(&place(b)).then(b.clock.age_seconds.total_cmp(&a.clock.age_seconds)));
        for (track, number) in all.iter_mut().zip(1..).filter(|(track, _)| track.name.is_empty()) {
            track.name = format!("Track {number}");
        }

        let company: Vec<_> =
            all.iter().map(|track| (track.id, track.name.clone(), track.keys.is_some())).collect();
        let has_changed =
            |track: &Presence| self.known.get(&track.id).is_none_or(|known| known.changes != track.changes);
        if company != self.company
            || self.next_comparison.is_none_or(|due| now >= due) && all.iter().any(has_changed)
        {
            self.company = company;
            self.compare(&all, own);
            self.next_comparison = Some(now + COMPARISON.max(now.elapsed() * REST));
        }

        let is_dismissed = |flag: &MixFlag| {
            all.iter().any(|track| {
                track.id == flag.track && track.dismissed.iter().any(|mark| mark.covers(&flag.mark))
            })
        };
        let flags: Vec<MixFlag> =
            self.compared.flags.iter().filter(|flag| !is_dismissed(flag)).cloned().collect();
        let row = |track: &Presence| MixTrack {
            id: track.id,
            name: track.name.clone(),
            color: track.color,
            is_own: track.id == id(own),
            leads: track.keys.is_some(),
            now: track.now,
            tuning_cents: track.tuning_cents,
            lane: self.known.get(&track.id).map(|known| known.lane.clone()).unwrap_or_default(),
        };
        let (dismissed, elsewhere) = (self.compared.flags.len() - flags.len(), everyone - all.len());
        MixStatus {
            tracks: all.iter().map(row).collect(),
            flags,
            dismissed,
            elsewhere,
            grid: self.compared.grid.clone(),
            ..self.compared
        }
    }

    /// Free play has no time that the tracks share, so only the song is compared.
    fn compare(&mut self, all: &[Presence], own: &Shared) {
        let (grid, notation) = {
            let session = &own.lock().session;
            (session.history.song_grid().cloned(), session.view.notation)
        };
        self.known.retain(|&id, _| all.iter().any(|track| track.id == id));
        for track in all {
            if self.known.get(&track.id).is_none_or(|known| known.changes != track.changes) {
                let mut history = self.neighbours.history(track.id).unwrap_or_default();
                history.show(Timeline::Song);
                let lane = mix::lane(&history, grid.as_ref()).into();
                self.known.insert(track.id, Known { changes: track.changes, history, lane });
            }
        }
        let known = |track: &Presence| &self.known[&track.id];
        let tracks: Vec<Track> = all
            .iter()
            .map(|it| Track { name: &it.name, history: &known(it).history, lane: &known(it).lane })
            .collect();
        let comparison = mix::compare(&tracks, all.iter().position(|track| track.keys.is_some()), notation);
        let flag = |flag: mix::Flag| {
            let beats = [flag.seconds.start, flag.seconds.end]
                .map(|seconds| grid.as_ref().map_or(seconds, |grid| grid.beats_at(seconds)));
            let (track, place) = (all[flag.track].id, flag.place(grid.as_ref()));
            MixFlag {
                track,
                mark: Mark { fault: flag.fault, beats },
                place,
                seconds: flag.seconds,
                sentence: flag.sentence,
            }
        };
        let (key, tuning_cents, flags) =
            (comparison.key, comparison.tuning_cents, comparison.flags.into_iter().map(flag).collect());
        self.compared = MixStatus { key, tuning_cents, flags, grid, ..MixStatus::default() };
    }
}
