//! What one instance keeps away from the audio thread: its history, its views and any message for the user.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use nice_plug::nice_warn;
use nice_plug_egui::RepaintNotifier;

use super::meters::SharedMeters;
use super::queue::Reader;
use super::state::{self, Fields, Refusal, Saved, Values};
use crate::editor::ViewState;
use crate::history::History;

/// What an instance's threads have in common. The audio thread touches only the atomics.
#[derive(Default)]
pub(super) struct Shared {
    session: Mutex<Session>,
    pub meters: SharedMeters,
    /// A count, because a window's thread may still be ending when the next window opens.
    pub windows: AtomicUsize,
    pub repaint: RepaintNotifier,
}

impl Shared {
    pub fn is_watched(&self) -> bool {
        self.windows.load(Relaxed) > 0
    }

    /// A panic in the window must not cost the project its history, so a poisoned lock is taken all the same.
    pub fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn try_session(&self) -> Option<MutexGuard<'_, Session>> {
        match self.session.try_lock() {
            Ok(session) => Some(session),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}

pub(super) struct Session {
    pub history: History,
    pub view: ViewState,
    pub notice: Option<String>,
    /// A newer version's state. It is saved back as it came until the user dismisses the notice, so that
    /// opening a project with an old plugin loses nothing.
    unread: Option<Fields>,
    /// Present while the plugin is active.
    readouts: Option<Reader>,
    was_restored: bool,
}

impl Default for Session {
    fn default() -> Self {
        let (history, view) = (History::rolling(), ViewState::default());
        Self { history, view, notice: None, unread: None, readouts: None, was_restored: false }
    }
}

impl Session {
    pub fn connect(&mut self, readouts: Reader) {
        self.readouts = Some(readouts);
    }

    pub fn disconnect(&mut self) {
        self.catch_up();
        self.history.finish();
        self.readouts = None;
    }

    /// Moves the waiting readouts into the history, and counts them.
    pub fn catch_up(&mut self) -> usize {
        let Some(readouts) = &mut self.readouts else { return 0 };
        readouts.drain(|readout, transport| self.history.push(readout, transport))
    }

    pub fn notify(&mut self, notice: String) {
        nice_warn!("{notice}");
        self.notice = Some(notice);
    }

    pub fn dismiss_notice(&mut self) {
        self.notice = None;
        self.unread = None;
    }

    pub fn save(&mut self, parameters: &Values) -> Fields {
        self.catch_up();
        self.unread.clone().unwrap_or_else(|| state::write(parameters, &self.view, &self.history))
    }

    /// Takes on a state that was read from `fields`, or keeps the present one and says why.
    pub fn restore(&mut self, saved: Result<Saved, Refusal>, fields: &Fields) {
        // What was heard before the load belongs to the old history.
        self.catch_up();
        match saved {
            Ok(saved) => {
                self.dismiss_notice();
                (self.history, self.view, self.was_restored) = (saved.history, saved.view, true);
            }
            Err(refusal @ Refusal::Newer) if !self.was_restored && self.history.chords().is_empty() => {
                self.notify(format!(
                    "The saved state was not loaded: {refusal}. The project keeps it until you dismiss this."
                ));
                self.unread = Some(fields.clone());
            }
            Err(refusal) => self.notify(format!("The saved state was not loaded: {refusal}.")),
        }
    }
}
