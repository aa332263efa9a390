//! Private parts opened to this repository's training, fuzzing and benchmarks. Not a stable interface.

#[cfg(feature = "cli")]
pub use crate::demo::Demo;
pub use crate::engine::training::{
    Features, KeyFeatures, Spectra, audio_features, audio_spectra, key_steps, midi_steps,
};
#[cfg(feature = "editor")]
pub use crate::progression::likely;
pub use crate::rhythm::evidence::{BeatFeatures, beat_features};

#[cfg(feature = "editor")]
pub mod editor {
    pub use crate::editor::*;
    pub use crate::parameters::Parameters;
}
#[cfg(feature = "decode")]
pub use crate::formats::hmidi::reannotate;
#[cfg(feature = "plugin")]
pub use crate::plugin::state::read_parts as read_state;
#[cfg(feature = "editor")]
pub mod mix {
    pub use crate::mix::{Flag, Mark, Track, compare, lane};
}
