//! The chord, key and harmonic function of audio or MIDI, as it plays.
//!
//! An [`Engine`](engine::Engine) hears samples and events, and gives a [`Readout`](engine::Readout) about 22
//! times a second. It is safe to run on an audio thread. A [`History`](history::History) keeps readouts on a
//! timeline, and revises them once it knows what followed.
//!
//! ```
//! use harmoscope::engine::Engine;
//! use harmoscope::history::History;
//! use harmoscope::midi::MidiEvent;
//!
//! let (mut engine, mut history) = (Engine::new(48_000.0)?, History::new());
//! for key in [52, 55, 60] {
//!     engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.8 });
//! }
//! // One second passes. Audio would go in the first argument, as a slice for each channel.
//! engine.process(&[], &[], 48_000, |_, readout| history.push(readout, None));
//! history.finish();
//! assert_eq!(history.chords()[0].chord.to_string(), "C/E");
//! # Ok::<(), harmoscope::engine::UnsupportedRate>(())
//! ```
//!
//! | Module | For |
//! |---|---|
//! | [`theory`] | Pitches, chords, keys and numerals, which print and parse; naming a voicing; distances |
//! | [`engine`], [`midi`] | Live recognition |
//! | [`history`] | Chords, keys, cadences and curves over time |
//! | [`score`] | Published methods on the notes of a whole piece |
//! | `formats` | Analysing a file and writing the result, with the `decode` feature |
//!
//! The default features add the plugin and the app. Without them no window system is needed.

#[cfg(feature = "app")]
mod app;
mod audio;
#[cfg(feature = "formats")]
#[cfg_attr(not(all(feature = "cli", feature = "editor")), allow(dead_code, unused_imports))]
mod chart;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod demo;
#[cfg(feature = "editor")]
#[doc(hidden)]
mod editor;
pub mod engine;
#[cfg(feature = "editor")]
mod fault;
#[cfg(feature = "formats")]
pub mod formats;
pub mod history;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
pub mod midi;
mod migration;
#[cfg(any(feature = "cli", feature = "editor"))]
#[cfg_attr(not(all(feature = "cli", feature = "plugin")), allow(dead_code))]
mod mix;
#[cfg(feature = "editor")]
mod native;
#[cfg(any(feature = "cli", feature = "editor"))]
#[doc(hidden)]
mod parameters;
#[cfg(feature = "plugin")]
mod plugin;
#[cfg(feature = "editor")]
mod progression;
#[cfg(any(feature = "decode", feature = "internals"))]
#[cfg_attr(not(feature = "decode"), allow(dead_code))]
mod rhythm;
pub mod score;
#[cfg(any(feature = "app", feature = "plugin"))]
mod session;
#[cfg(feature = "decode")]
#[cfg_attr(not(feature = "app"), allow(dead_code))]
mod synth;
pub mod theory;
#[cfg(feature = "formats")]
mod typeface;
