//! One instance's session, with what a host adds to it: readouts from the audio thread, and a state to save.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, TryLockError};

use nice_plug::nice_warn;
use nice_plug_egui::RepaintNotifier;

use super::audition::Audition;
use super::meters::SharedMeters;
use super::neighbours::{Clock, HostTrack};
use super::queue::Reader;
use super::state::{self, Fields, Refusal, Saved, Values};
use crate::fault::{self, Part};
use crate::session::{self, Session};

/// What an instance's threads have in common. The audio thread touches only the atomics.
#[derive(Default)]
pub(super) struct Shared {
    hosted: Mutex<Hosted>,
    pub meters: SharedMeters,
    pub audition: Audition,
    /// A count, because a window's thread may still be ending when the next window opens.
    pub windows: AtomicUsize,
    pub repaint: RepaintNotifier,
}

impl Shared {
    pub fn is_watched(&self) -> bool {
        self.windows.load(Relaxed) > 0
    }

    pub fn lock(&self) -> MutexGuard<'_, Hosted> {
        session::lock(&self.hosted)
    }

    pub fn try_lock(&self) -> Option<MutexGuard<'_, Hosted>> {
        match self.hosted.try_lock() {
            Ok(hosted) => Some(hosted),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Hosted {
    pub session: Session,
    pub track: HostTrack,
    pub clock: Clock,
    /// A newer version's state. It is saved back as it came until the user dismisses the notice, so that
    /// opening a project with an old plugin loses nothing.
    unread: Option<Fields>,
    /// Present while the plugin is active.
    readouts: Option<Reader>,
    was_restored: bool,
    /// After a fault in the history, readouts are dropped until the user dismisses the notice.
    is_halted: bool,
    /// What was last saved or loaded. The project keeps it if saving fails.
    last_fields: Fields,
}

impl Hosted {
    pub fn connect(&mut self, readouts: Reader) {
        self.readouts = Some(readouts);
    }

    pub fn disconnect(&mut self) {
        self.catch_up();
        self.record(|session| session.history.finish());
        self.readouts = None;
    }

    /// Moves the waiting readouts into the history, and counts them.
    pub fn catch_up(&mut self) -> usize {
        let Some(mut readouts) = self.readouts.take() else { return 0 };
        let count = readouts.drain(|entry| {
            self.session.parameters = entry.parameters;
            self.clock.follow(entry.transport);
            self.record(|session| session.hear(&entry.readout, entry.transport));
        });
        self.readouts = Some(readouts);
        count
    }

    fn record(&mut self, change: impl FnOnce(&mut Session)) {
        if !self.is_halted
            && let Err(fault) = fault::contain(Part::History, || change(&mut self.session))
        {
            self.is_halted = true;
            self.notify(format!("{fault} The sound is not affected. Dismiss this to try again."));
        }
    }

    pub fn notify(&mut self, notice: String) {
        nice_warn!("{notice}");
        self.session.notice = Some(notice);
    }

    pub fn dismiss_notice(&mut self) {
        self.session.notice = None;
        self.unread = None;
        self.is_halted = false;
    }

    pub fn save(&mut self, parameters: &Values) -> Fields {
        self.catch_up();
        if let Some(unread) = &self.unread {
            return unread.clone();
        }
        let Session { view, history, .. } = &self.session;
        match fault::contain(Part::Saving, || state::write(parameters, view, history)) {
            Ok(fields) => self.last_fields = fields,
            Err(fault) => self.notify(format!("{fault} The project keeps what was saved before.")),
        }
        self.last_fields.clone()
    }

    /// Takes on a state that was read from `fields`, or keeps the present one and says why.
    pub fn restore(&mut self, saved: Result<Saved, Refusal>, fields: &Fields) {
        // What was heard before the load belongs to the old history.
        self.catch_up();
        match saved {
            Ok(saved) => {
                self.dismiss_notice();
                self.last_fields = fields.clone();
                (self.session.history, self.session.view, self.was_restored) =
                    (saved.history, saved.view, true);
            }
            Err(refusal @ Refusal::Newer)
                if !self.was_restored && self.session.history.chords().is_empty() =>
            {
                self.notify(format!(
                    "The saved state was not loaded: {refusal}. The project keeps it until you dismiss this."
                ));
                self.unread = Some(fields.clone());
            }
            Err(refusal) => self.notify(format!("The saved state was not loaded: {refusal}.")),
        }
    }
}
