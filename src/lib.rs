//! Harmoscope.
