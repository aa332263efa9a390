//! HarmonicMIDI: an analysis stored as meta events inside the MIDI file that it describes.

mod annotate;
mod annotation;
#[cfg(feature = "decode")]
mod restore;
mod splice;
mod vocabulary;

pub(super) use annotate::annotate;
#[cfg(feature = "decode")]
pub(super) use restore::restore;
pub use splice::strip_annotations;

/// Reads a file's annotations and writes them into it again, without the engine, for the fuzzer.
#[cfg(all(feature = "decode", feature = "internals"))]
pub fn reannotate(file: &super::MidiFile) -> Result<Vec<u8>, super::Cause> {
    let (score, mut history) = (file.score(true), crate::history::History::new());
    let spelling = restore(file, &score, &mut history)?;
    annotate(file, &history, &score, &spelling)
}
