//! Harmoscope.

mod audio;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "editor")]
#[doc(hidden)]
mod editor;
pub mod engine;
#[cfg(feature = "formats")]
pub mod formats;
pub mod history;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod midi;
#[cfg(feature = "plugin")]
mod plugin;
pub mod score;
pub mod theory;
