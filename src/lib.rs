//! Harmoscope.

mod audio;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod engine;
#[cfg(feature = "formats")]
pub mod formats;
pub mod history;
pub mod midi;
pub mod score;
pub mod theory;
