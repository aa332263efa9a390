//! The `TKEY` or `TBPM` frame of an ID3v2 tag, in the version that the tag has.

use super::splice::{Field, Plan, Tag, damaged, read, refusal};
use crate::formats::Cause;
use crate::formats::audio::slice::{Order, Slice};
use crate::formats::kind::id3_bytes;

const HEADER_BYTES: usize = 10;
/// A tag with no frames, in version 2.3, which more programs read than any other.
const EMPTY: &[u8] = b"ID3\x03\0\0\0\0\0\0";
/// In version 2.4 it only says what each frame says of itself.
const FLAG_UNSYNCHRONISED: u8 = 0x80;

/// For an MP3, whose tag is its first `bytes`.
pub(super) fn plan_in_front(file: &mut Slice, bytes: u64, new: Tag) -> Result<Plan, Cause> {
    let (old_values, tag) = with_tag(&read(file, 0..bytes)?, new)?;
    Ok(Plan { old_values, splices: vec![(0..bytes, tag)] })
}

/// The old values in `tag`, which may be no bytes, and the tag with the new one in their place.
pub(super) fn with_tag(tag: &[u8], new: Tag) -> Result<(Vec<String>, Vec<u8>), Cause> {
    let tag = if tag.is_empty() { EMPTY } else { tag };
    let (tag, after) =
        id3_bytes(tag).and_then(|bytes| tag.split_at_checked(bytes as usize)).ok_or_else(damaged)?;
    let (version, flags) = (tag[3], tag[5]);
    if flags != 0 && (version, flags) != (4, FLAG_UNSYNCHRONISED) {
        return Err(refusal("its ID3 tag is scrambled, or has an extended header or a footer"));
    }
    let name = if new.field == Field::Key { b"TKEY" } else { b"TBPM" };
    let (name, flag_bytes) = if version == 2 { (&name[..3], 0) } else { (&name[..], 2) };
    let header_bytes = 2 * name.len() + flag_bytes;

    let (mut old_values, mut frames, mut rest, mut has_offsets) =
        (Vec::new(), Vec::new(), &tag[HEADER_BYTES..], false);
    while rest.first().is_some_and(|&byte| byte != 0) {
        let size = frame_size(rest, name.len(), version).ok_or_else(damaged)?;
        let frame = rest.split_off(..header_bytes + size).ok_or_else(damaged)?;
        let (header, body) = frame.split_at(header_bytes);
        has_offsets |= points_into_the_file(header, body);
        if header.starts_with(name) {
            // Version 2.4 may put the length of the text before it.
            let skipped = if version == 4 && header[9] & 1 == 1 { 4 } else { 0 };
            old_values.push(text(body.get(skipped..).unwrap_or_default()));
        } else {
            frames.extend(frame);
        }
    }
    if rest.iter().any(|&byte| byte != 0) {
        return Err(damaged());
    }

    // So small a size is the same in every version. The text is marked as Latin-1.
    frames.extend(name);
    frames.extend(&(1 + new.text.len() as u32).to_be_bytes()[4 - name.len()..]);
    frames.extend(vec![0; flag_bytes + 1]);
    frames.extend(new.text.as_bytes());
    if has_offsets && frames.len() > tag.len() - HEADER_BYTES {
        return Err(refusal("its ID3 tag points at bytes that would move"));
    }
    frames.resize(frames.len().max(tag.len() - HEADER_BYTES), 0);
    let size = [21, 14, 7, 0].map(|shift| (frames.len() >> shift & 0x7f) as u8);
    Ok((old_values, [&tag[..6], &size, &frames, after].concat()))
}

/// Of the body of the frame that `bytes` begin with, if they begin with one.
fn frame_size(bytes: &[u8], name_bytes: usize, version: u8) -> Option<usize> {
    let (name, size) = bytes.get(..2 * name_bytes)?.split_at(name_bytes);
    name.iter().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b' ')).then_some(())?;
    match version {
        4 => size.iter().try_fold(0, |size, &byte| (byte < 0x80).then(|| size << 7 | usize::from(byte))),
        _ => Order::Big.number(size, 0, name_bytes).map(|size| size as usize),
    }
}

/// A seek index counts from the start of the file, and a chapter may: after its name and its two times.
fn points_into_the_file(header: &[u8], body: &[u8]) -> bool {
    let offsets = body.iter().position(|&byte| byte == 0).and_then(|end| body.get(end + 9..end + 17));
    header.starts_with(b"ASPI")
        || header.starts_with(b"CHAP") && offsets.is_some_and(|offsets| offsets != [0xff; 8])
}

/// Good enough to show and to compare with a value, which is ASCII in any of the four encodings.
fn text(body: &[u8]) -> String {
    let letters = body.iter().skip(1).filter(|byte| !matches!(byte, 0 | 0xfe | 0xff));
    String::from_utf8_lossy(&letters.copied().collect::<Vec<_>>()).into_owned()
}
