//! MIDI events, and the notes that they leave sounding after pedals, bends and drum parts.

mod channel;
mod event;
mod keyboard;
#[cfg(test)]
mod tests;

pub use event::MidiEvent;
pub(crate) use keyboard::Keyboard;
