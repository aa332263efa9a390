//! Where the samples of a WAV, AIFF, CAF or AU file lie, whatever its header claims.

use std::io;
use std::ops::RangeInclusive;

use super::slice::{Order, Slice};

/// What programs that write to a pipe put for a size that they cannot know.
const UNKNOWN_SIZES: [RangeInclusive<u64>; 3] =
    [0x7eff_ff00..=0x8000_0100, 0xffff_ff00..=0xffff_ffff, 1 << 62..=u64::MAX];
/// Fewer bytes than this after the samples are padding or debris, and not more music.
const LEAST_MUSIC_BYTES: u64 = 4096;

pub(super) struct Samples {
    pub bytes: Slice,
    /// How many more bytes the header promises.
    pub missing_bytes: u64,
}

impl Samples {
    /// The samples from `start`. A recorder that was interrupted leaves their size at zero or at its last
    /// update, and past 4 GB it wraps, so they run on to the end unless a chunk or a tag follows `size`.
    pub fn find(file: &mut Slice, start: u64, size: u64, order: Order) -> io::Result<Self> {
        let present = file.len().saturating_sub(start);
        let Some(left) = present.checked_sub(size) else {
            let is_unknown = UNKNOWN_SIZES.iter().any(|sizes| sizes.contains(&size));
            let missing_bytes = if is_unknown { 0 } else { size - present };
            return Ok(Self { bytes: file.part(start..u64::MAX), missing_bytes });
        };
        let after = &file.at(start + size, 9)?.to_vec()[..];
        // A chunk of odd size should be padded, and is not always.
        let mut starts = after.get(size as usize % 2..).into_iter().chain([after]);
        let ends =
            size > 0 && left < LEAST_MUSIC_BYTES || starts.any(|next| is_chunk_or_tag(next, left, order));
        Ok(Self { bytes: file.part(start..if ends { start + size } else { u64::MAX }), missing_bytes: 0 })
    }
}

fn is_chunk_or_tag(bytes: &[u8], left: u64, order: Order) -> bool {
    let is_name = |name: &[u8]| name.iter().all(|byte| (b' '..=b'~').contains(byte));
    let is_chunk = order.number(bytes, 4, 4).is_some_and(|size| size <= left && is_name(&bytes[..4]));
    is_chunk || [&b"LIST"[..], b"id3 ", b"ID3", b"APETAGEX"].iter().any(|name| bytes.starts_with(name))
}
