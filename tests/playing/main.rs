//! MIDI as people really play it, heard through the public engine.

mod channels;
mod chords;
mod hindsight;
mod keys;
mod pedals;
mod phrases;
mod player;
