//! Tells audio from MIDI from everything else, by a file's first bytes.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::Cause;

/// Enough to see three packets of an MPEG transport stream.
pub(super) const HEAD_BYTES: usize = 400;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Midi,
    /// Sound, or a video that may have some.
    Audio(Container),
    /// No known signature. An MP3 behind stray bytes looks like this too.
    Unknown,
}

/// How a file's sound is wrapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    Wav,
    Wave64,
    Aiff,
    Au,
    Caf,
    Flac,
    Ogg,
    /// And WebM.
    Matroska,
    /// M4A, MP4 and MOV.
    Mp4,
    /// Not at all, as in MP3; or in a way that an ID3 tag hides.
    Frames,
    /// In a way that no reader here knows.
    Foreign,
}

/// How the files begin that are sound or video, and have no reader here.
const FOREIGN_SIGNATURES: [&[u8]; 25] = [
    // ASF, which holds WMA; an MPEG program stream; AC-3; and DTS.
    b"\x30\x26\xb2\x75\x8e\x66\xcf\x11",
    b"\0\0\x01\xba",
    b"\x0b\x77",
    b"\x7f\xfe\x80\x01",
    // MXF.
    b"\x06\x0e\x2b\x34\x02\x05\x01\x01",
    b"#!AMR",
    b".RMF",
    b".ra\xfd",
    b"ADIF",
    b"Creative Voice File",
    b"DSD \x1c\0",
    b"Extended Module: ",
    b"FLV\x01",
    b"FRM8",
    b"IMPM",
    b"MAC \x96\x0f",
    b"MP+\x07",
    b"MPCK",
    b"NIST_1A",
    b"OFR ",
    b"TTA1",
    b"ajkg",
    b"dns.",
    b"tBaK",
    b"wvpk",
];

impl FileKind {
    pub(crate) fn of(path: &Path) -> Result<Self, Cause> {
        // Opening a pipe would wait for a writer, and a device never ends.
        if !fs::metadata(path)?.is_file() {
            return Err(Cause::unsupported("it is not a regular file"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
        match words(&head) {
            _ if head.is_empty() => Err(Cause::Empty),
            [b"MThd", ..] | [b"RIFF", _, b"RMID"] => Ok(Self::Midi),
            _ => Ok(Container::of_head(&head).map_or(Self::Unknown, Self::Audio)),
        }
    }
}

impl Container {
    pub(super) fn of_head(head: &[u8]) -> Option<Self> {
        // Its packets have 188 bytes, or 192 from a camcorder, and each begins with a "G" that text would follow.
        let has_packets = |first: usize| {
            (0..3).all(|index| head.get(first + index * (188 + first)) == Some(&b'G')) && head.contains(&0)
        };
        Some(match words(head) {
            [b"RIFF" | b"RIFX" | b"RF64" | b"BW64", _, b"WAVE"] => Self::Wav,
            [b"FORM", _, b"AIFF" | b"AIFC"] => Self::Aiff,
            [b"riff", b"\x2e\x91\xcf\x11", _] => Self::Wave64,
            [b".snd", ..] => Self::Au,
            [b"caff", ..] => Self::Caf,
            [b"\x1a\x45\xdf\xa3", ..] => Self::Matroska,
            [b"fLaC", ..] => Self::Flac,
            [b"OggS", ..] if head.get(28..33) == Some(b"Speex") => Self::Foreign,
            [b"OggS", ..] => Self::Ogg,
            // Photographs share the container of M4A.
            [_, b"ftyp", b"heic" | b"heix" | b"mif1" | b"msf1" | b"avif" | b"avis" | b"crx "] => return None,
            [_, b"ftyp", _] | [[0, ..], b"moov" | b"mdat" | b"wide", _] => Self::Mp4,
            _ if id3_bytes(head).is_some() => Self::Frames,
            // The sync words of MPEG layers II and III and of AAC. That of layer I is also UTF-16's mark.
            [[0xff, second, ..], ..] if matches!(second & 0xe6, 0xe2 | 0xe4) || second & 0xf6 == 0xf0 => {
                Self::Frames
            }
            [b"RIFF", _, b"AVI " | b"XWMA" | b"CDXA"] | [b"FORM", _, b"8SVX" | b"16SV"] => Self::Foreign,
            _ if FOREIGN_SIGNATURES.iter().any(|signature| head.starts_with(signature)) => Self::Foreign,
            _ if has_packets(0) || has_packets(4) => Self::Foreign,
            _ => return None,
        })
    }
}

fn words(head: &[u8]) -> [&[u8]; 3] {
    [0, 4, 8].map(|at| head.get(at..at + 4).unwrap_or_default())
}

/// The whole length of the ID3v2 tag that `bytes` begin with.
pub(super) fn id3_bytes(bytes: &[u8]) -> Option<u64> {
    let &[b'I', b'D', b'3', version @ 2..=4, _, flags, ref size @ ..] = bytes.first_chunk::<10>()? else {
        return None;
    };
    let footer = if version == 4 && flags & 0x10 != 0 { 10 } else { 0 };
    let size = size.iter().try_fold(0, |size, &byte| (byte < 0x80).then(|| size << 7 | u64::from(byte)))?;
    Some(10 + size + footer)
}
