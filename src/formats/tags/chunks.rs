//! The ID3 chunk of a WAV or AIFF file.

use super::id3;
use super::splice::{Plan, Tag, damaged, read, refusal};
use crate::formats::Cause;
use crate::formats::audio::slice::{Order, Slice};

pub(super) fn plan(file: &mut Slice, new: Tag) -> Result<Plan, Cause> {
    let (order, usual_name) = match file.at(0, 4)? {
        b"RIFF" => (Order::Little, b"id3 "),
        b"FORM" => (Order::Big, b"ID3 "),
        _ => return Err(refusal("DJ software reads no tags in this kind of WAV file")),
    };
    let length = file.len();
    // The last chunk's padding may be missing, and may or may not be counted.
    let end: u64 = 8 + order.number(file.at(4, 4)?, 0, 4).ok_or_else(damaged)?;
    let (mut offset, mut found) = (12u64, None);
    while offset < length {
        let header = file.at(offset, 8)?;
        let body = offset + 8..offset + 8 + order.number(header, 4, 4).ok_or_else(damaged)?;
        offset = body.end.next_multiple_of(2);
        if body.end > length {
            return Err(damaged());
        } else if header[..4].eq_ignore_ascii_case(usual_name)
            && found.replace((header[..4].to_vec(), body)).is_some()
        {
            return Err(refusal("it has two ID3 tags"));
        }
    }
    if end.next_multiple_of(2) != offset {
        return Err(damaged());
    }

    let (mut chunk, place, tag) = match found {
        Some((name, body)) => {
            (name, body.start - 8..body.end.next_multiple_of(2).min(length), read(file, body)?)
        }
        None => ([&[0][..length as usize % 2], usual_name].concat(), length..length, Vec::new()),
    };
    let (old_values, tag) = id3::with_tag(&tag, new)?;
    let size = |bytes: u64| {
        let size = u32::try_from(bytes).map_err(|_| refusal("it would grow past 4 GB"))?;
        Ok::<_, Cause>(if order == Order::Big { size.to_be_bytes() } else { size.to_le_bytes() })
    };
    chunk.extend([&size(tag.len() as u64)?, &tag[..], &[0][..tag.len() % 2]].concat());
    let whole = size(length - 8 - (place.end - place.start) + chunk.len() as u64)?;
    Ok(Plan { old_values, splices: vec![(4..8, whole.to_vec()), (place, chunk)] })
}
