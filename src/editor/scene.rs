//! What the editor is given each frame, and what it asks of its caller in return.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use super::ViewState;
#[cfg(feature = "decode")]
use crate::formats::SharedAnalysis;
use crate::history::{Grid, History};
use crate::mix::{Mark, Sound};
use crate::parameters::{Parameter, Parameters};
use crate::theory::{Key, NoteSet};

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
    /// Present in a plugin while it shows the Mix layout.
    pub mix: Option<&'a MixStatus>,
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
    /// Play these notes for a moment.
    Sound(NoteSet),
    App(AppRequest),
    Mix(MixRequest),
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
    pub practice: Practice,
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
    Practise(Practice),
    Sound(NoteSet),
}

/// How a file is played.
#[derive(Clone, Debug, PartialEq)]
pub struct Practice {
    pub looped: Option<Range<f64>>,
    /// 0.5 is half as fast.
    pub speed: f64,
    pub semitones: i8,
    pub click: bool,
    pub chords: bool,
}

impl Default for Practice {
    fn default() -> Self {
        Self { looped: None, speed: 1.0, semitones: 0, click: false, chords: false }
    }
}

/// The instances of one project, and what rubs between them. Times are those of `grid`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MixStatus {
    pub tracks: Vec<MixTrack>,
    pub flags: Vec<MixFlag>,
    pub key: Option<Key>,
    pub tuning_cents: Option<f32>,
    pub grid: Option<Grid>,
    /// How many flags have been dismissed, and how many instances are taken to be in other projects.
    pub dismissed: usize,
    pub elsewhere: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MixTrack {
    pub id: u64,
    pub name: String,
    pub color: Option<[u8; 3]>,
    pub is_own: bool,
    pub leads: bool,
    pub now: Option<Sound>,
    pub tuning_cents: Option<f32>,
    pub lane: Arc<[(Range<f64>, Sound)]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MixFlag {
    pub track: u64,
    pub mark: Mark,
    pub seconds: Range<f64>,
    pub place: String,
    pub sentence: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum MixRequest {
    Rename(u64, String),
    Dismiss(u64, Mark),
    /// Bring back all that were dismissed.
    Restore,
}
