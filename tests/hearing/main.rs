//! Audio as tracks really carry it, heard through the public engine.

mod keys;
mod listener;
mod music;
mod settings;
mod signals;
mod sound;
mod sources;
