//! Audio as tracks really carry it, heard through the public engine.

mod keys;
mod lone;
mod music;
mod rig;
mod settings;
mod signals;
mod sound;
mod sources;
