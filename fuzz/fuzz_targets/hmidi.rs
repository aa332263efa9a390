//! HarmonicMIDI: no file panics the reader, and writing what was read leaves the music under it as it was.

#![no_main]

use harmoscope::formats::{MidiFile, strip_annotations};
use harmoscope::internals::reannotate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let stripped = strip_annotations(bytes);
    let Ok(file) = MidiFile::from_bytes(bytes.to_vec()) else { return };
    if let Ok(annotated) = reannotate(&file) {
        assert_eq!(strip_annotations(&annotated).ok(), stripped.ok());
    }
});
