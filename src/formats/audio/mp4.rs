//! What Symphonia passes over in an M4A, MP4 or MOV file.

use std::ops::Range;

use symphonia::core::codecs::audio::{AudioCodecId, well_known as codecs};

use super::slice::Slice;

/// Far more than a real file has side by side.
const MOST_BOXES: usize = 64;
const MOST_ENTRY_BYTES: u64 = 1024;

/// Where the music begins, in the sound track's unit of time. An AAC encoder puts 20 to 50 ms before it, and
/// says so in an edit list.
pub(super) fn first_tick(mut file: Slice) -> Option<u64> {
    let track = sound_track(&mut file)?;
    // A version and flags, a count, the edit's duration and then its start: in 64 bits for version 1.
    let list = descend(&mut file, track, &[b"edts", b"elst"])?.start;
    let start = match read(&mut file, list)? {
        [1] => i64::from_be_bytes(read(&mut file, list + 16)?),
        _ => i32::from_be_bytes(read(&mut file, list + 12)?).into(),
    };
    start.try_into().ok()
}

/// The codec of wide PCM samples if they are big-endian, as they are unless an `enda` box says otherwise.
pub(super) fn big_endian_codec(mut file: Slice) -> Option<AudioCodecId> {
    let track = sound_track(&mut file)?;
    let list = descend(&mut file, track, &[b"mdia", b"minf", b"stbl", b"stsd"])?;
    let entry =
        file.at(list.start, (list.end.checked_sub(list.start)?).min(MOST_ENTRY_BYTES) as usize).ok()?;
    let codec = match entry.get(12..16)? {
        b"in24" => codecs::CODEC_ID_PCM_S24BE,
        b"in32" => codecs::CODEC_ID_PCM_S32BE,
        b"fl32" => codecs::CODEC_ID_PCM_F32BE,
        b"fl64" => codecs::CODEC_ID_PCM_F64BE,
        _ => return None,
    };
    memchr::memmem::find(entry, b"enda\0\x01").is_none().then_some(codec)
}

fn sound_track(file: &mut Slice) -> Option<Range<u64>> {
    let whole = 0..file.len();
    let movie = descend(file, whole, &[b"moov"])?;
    children(file, movie, b"trak").into_iter().find(|track| {
        let handler = descend(file, track.clone(), &[b"mdia", b"hdlr"]);
        handler.and_then(|handler| read(file, handler.start + 8)) == Some(*b"soun")
    })
}

fn descend(file: &mut Slice, within: Range<u64>, names: &[&[u8; 4]]) -> Option<Range<u64>> {
    names.iter().try_fold(within, |within, name| children(file, within, name).into_iter().next())
}

/// The bodies of the boxes called `name` that lie directly in `within`.
fn children(file: &mut Slice, mut within: Range<u64>, name: &[u8; 4]) -> Vec<Range<u64>> {
    let boxes = std::iter::from_fn(|| {
        let start = within.clone().next()?;
        let found: [u8; 4] = read(file, start + 4)?;
        let (header_bytes, size) = match u32::from_be_bytes(read(file, start)?) {
            1 => (16, u64::from_be_bytes(read(file, start + 8)?)),
            size => (8, size.into()),
        };
        within.start = start.checked_add(size).filter(|_| size >= header_bytes)?;
        Some((found, start + header_bytes..within.start.min(within.end)))
    });
    boxes.take(MOST_BOXES).filter(|(found, _)| found == name).map(|(_, body)| body).collect()
}

fn read<const N: usize>(file: &mut Slice, offset: u64) -> Option<[u8; N]> {
    file.at(offset, N).ok()?.try_into().ok()
}
