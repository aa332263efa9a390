//! The ways of labelling a file.

use crate::score::Method;

/// Where the chords and keys come from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Labels {
    /// The engine, revised with what came after.
    #[default]
    Hindsight,
    /// The engine, each label starting when the plugin would have shown it.
    Live,
    /// A published method, with the engine's hindsight for whatever the method does not give.
    Method(Method),
    /// The HarmonicMIDI events that a MIDI file already holds.
    Annotations,
}
