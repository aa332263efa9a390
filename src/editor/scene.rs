//! What the editor is given each frame, and what it asks of its caller in return.

use std::path::PathBuf;

use super::ViewState;
#[cfg(feature = "decode")]
use crate::formats::SharedAnalysis;
use crate::history::History;
use crate::parameters::{Parameter, Parameters};

/// Everything that one frame is drawn from.
pub struct Scene<'a> {
    /// Mutable, since the user can correct it.
    pub history: &'a mut History,
    pub view: &'a mut ViewState,
    pub parameters: Parameters,
    pub meters: Meters,
    /// A message that stays until [`Action::DismissNotice`].
    pub notice: Option<&'a str>,
    /// Present in the standalone app alone.
    pub app: Option<&'a AppStatus>,
}

/// The recent peak of each input, from 0 to 1: an amplitude for audio, a velocity for MIDI.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Meters {
    pub audio: f32,
    pub sidechain: f32,
    pub midi: f32,
}

/// What the user did. Every `Set` lies between a `Begin` and an `End`, as hosts need to record automation.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Begin(Parameter),
    Set(Parameter, f32),
    End(Parameter),
    DismissNotice,
    App(AppRequest),
}

/// The standalone app's devices and file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AppStatus {
    pub audio_input: Picker,
    pub audio_channels: Picker,
    pub midi_input: Picker,
    /// Shown for as long as it is set, such as that there is no sound device.
    pub device_warning: Option<String>,
    pub file: Option<FileStatus>,
    /// Whether a file is being dragged over the window.
    pub file_hovers: bool,
}

/// A list to choose from, with any entries such as "None" or "All keyboards".
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Picker {
    pub names: Vec<String>,
    pub chosen: usize,
}

/// An open file. The scene's history is its analysis, and the views show the moment at `position_seconds`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileStatus {
    pub path: PathBuf,
    /// From 0 to 1 until the analysis is done.
    pub progress: Option<f32>,
    pub playing: bool,
    pub position_seconds: f64,
    #[cfg(feature = "decode")]
    pub analysis: Option<SharedAnalysis>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AppRequest {
    /// An index into the picker's names.
    PickAudioInput(usize),
    PickAudioChannels(usize),
    PickMidiInput(usize),
    /// The user has chosen this file in the editor's dialog.
    Open(PathBuf),
    /// Close the file and listen to the inputs again.
    Close,
    Play,
    Pause,
    Seek(f64),
}
