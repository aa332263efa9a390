//! What the plugin and the app each keep away from the audio thread, and what their window is drawn from.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::editor::{Action, AppStatus, Editor, Meters, MixStatus, Scene, ViewState};
use crate::engine::Readout;
use crate::history::{History, SharedKeys, Transport};
use crate::parameters::{KeySource, Parameters};

/// A history, the settings that it is heard and shown with, and any message for the user.
pub(crate) struct Session {
    pub history: History,
    /// In the plugin these follow the host's.
    pub parameters: Parameters,
    pub view: ViewState,
    pub notice: Option<String>,
}

impl Default for Session {
    fn default() -> Self {
        let (parameters, view) = Default::default();
        Self { history: History::rolling(), parameters, view, notice: None }
    }
}

impl Session {
    /// Records a readout of an engine that was given [`Parameters::for_engine`].
    pub fn hear(&mut self, readout: &Readout, transport: Option<Transport>) {
        self.history.choose(&self.parameters.settings);
        self.stop_following();
        self.history.push(readout, transport);
    }

    #[cfg(feature = "plugin")]
    pub fn leads(&self) -> bool {
        self.parameters.key_source == KeySource::Lead
    }

    pub fn follows(&self) -> bool {
        self.parameters.key_source == KeySource::Follow
    }

    /// Shows the music in a leader's keys, if there is one and the parameter says so.
    pub fn follow(&mut self, keys: Option<&SharedKeys>) {
        self.history.share_keys(keys.filter(|_| self.follows()));
    }

    fn stop_following(&mut self) {
        if !self.follows() {
            self.follow(None);
        }
    }

    /// Draws a frame, and returns what the user did.
    pub fn show(
        &mut self,
        editor: &mut Editor,
        ui: &mut egui::Ui,
        meters: Meters,
        app: Option<&AppStatus>,
        mix: Option<&MixStatus>,
    ) -> Vec<Action> {
        self.stop_following();
        let Self { history, parameters, view, notice } = self;
        editor.show(
            ui,
            Scene { history, view, parameters: *parameters, meters, notice: notice.as_deref(), app, mix },
        )
    }
}

/// A panic on one thread must not cost the user a history, so a poisoned lock is taken all the same.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
