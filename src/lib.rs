//! Harmoscope.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "formats")]
pub mod formats;
mod audio;
pub mod engine;
pub mod midi;
pub mod theory;
