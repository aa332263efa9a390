//! Tells audio from MIDI from everything else, by a file's first bytes.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::Cause;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Midi,
    Wav,
    /// Any other audio container.
    Audio,
    /// No known signature. An MP3 behind stray bytes looks like this too.
    Unknown,
}

impl FileKind {
    pub(crate) fn of(path: &Path) -> Result<Self, Cause> {
        // Opening a pipe would wait for a writer, and a device never ends.
        if !fs::metadata(path)?.is_file() {
            return Err(Cause::unsupported("it is not a regular file"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(12).read_to_end(&mut head)?;
        if head.is_empty() {
            return Err(Cause::Empty);
        }
        Ok(Self::of_head(&head))
    }

    fn of_head(head: &[u8]) -> Self {
        let word = |index: usize| head.get(4 * index..4 * index + 4).unwrap_or_default();
        match (word(0), word(1), word(2)) {
            (b"MThd", ..) | (b"RIFF", _, b"RMID") => Self::Midi,
            (b"RIFF" | b"RF64" | b"BW64", _, b"WAVE") => Self::Wav,
            // Photographs share the container of M4A.
            (_, b"ftyp", b"heic" | b"heix" | b"mif1" | b"avif" | b"crx ") => Self::Unknown,
            (b"FORM", _, b"AIFF" | b"AIFC") | (b"fLaC" | b"OggS", ..) | (_, b"ftyp", _) => Self::Audio,
            ([b'I', b'D', b'3', _], ..) => Self::Audio,
            // The sync words of MPEG layer III and of AAC in ADTS.
            ([0xff, second, ..], ..) if second & 0xe6 == 0xe2 || second & 0xf6 == 0xf0 => Self::Audio,
            _ => Self::Unknown,
        }
    }
}
