//! Tonal spaces: where keys, chords and profiles lie, and how far apart they are.
//!
//! `docs/methods.md` gives each model's source, and says where we depart from it.

pub mod chroma;
pub mod complexity;
pub mod pitch_space;
pub mod spiral;
pub mod tonnetz;
pub mod torus;
