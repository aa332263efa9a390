//! The program as a user runs it, and the file readers and writers behind it.

#![cfg(feature = "cli")]

mod analyze;
mod audio_files;
mod beats;
mod charts;
mod chord;
mod compare;
mod drums;
mod folders;
mod groove;
mod hmidi;
mod methods;
mod midi_files;
mod music;
mod program;
mod released;
mod writers;
