//! What the plugin and the app each keep away from the audio thread, and what their window is drawn from.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::editor::{Action, AppStatus, Editor, Meters, Scene, ViewState};
use crate::engine::Readout;
use crate::history::{History, Transport};
use crate::parameters::Parameters;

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
        self.history.push(readout, transport);
    }

    /// Draws a frame, and returns what the user did.
    pub fn show(
        &mut self,
        editor: &mut Editor,
        ui: &mut egui::Ui,
        meters: Meters,
        app: Option<&AppStatus>,
    ) -> Vec<Action> {
        let Self { history, parameters, view, notice } = self;
        editor.show(
            ui,
            Scene { history, view, parameters: *parameters, meters, notice: notice.as_deref(), app },
        )
    }
}

/// A panic on one thread must not cost the user a history, so a poisoned lock is taken all the same.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
