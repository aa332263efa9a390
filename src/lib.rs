//! Harmoscope.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "formats")]
pub mod formats;
pub mod midi;
pub mod theory;
