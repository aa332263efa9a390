//! The key or the tempo among a FLAC file's Vorbis comments.

use super::splice::{Field, Plan, Tag, damaged, read, refusal};
use crate::formats::Cause;
use crate::formats::audio::slice::{Order, Slice};

const COMMENTS: u8 = 4;
const FLAG_LAST: u8 = 0x80;
/// The field that is written, and the other one that DJ software reads.
const KEY_NAMES: [&[u8]; 2] = [b"INITIALKEY", b"KEY"];
const TEMPO_NAMES: [&[u8]; 2] = [b"BPM", b"TEMPO"];

/// The stream begins at `start`.
pub(super) fn plan(file: &mut Slice, start: u64, tag: Tag) -> Result<Plan, Cause> {
    let mut offset = start + 4;
    loop {
        let header = read(file, offset..offset + 4)?;
        let end = offset + 4 + Order::Big.number(&header, 1, 3).ok_or_else(damaged)?;
        if header[0] & !FLAG_LAST == COMMENTS {
            let (old_values, block) = with_tag(&read(file, offset + 4..end)?, header[0], tag)?;
            return Ok(Plan { old_values, splices: vec![(offset..end, block)] });
        } else if header[0] & FLAG_LAST != 0 {
            // With no vendor and no comments.
            let (old_values, block) = with_tag(&[0; 8], FLAG_LAST | COMMENTS, tag)?;
            let splices = vec![(offset..offset + 1, vec![header[0] & !FLAG_LAST]), (end..end, block)];
            return Ok(Plan { old_values, splices });
        }
        offset = end;
    }
}

/// The old values in a block's body, and the whole block with the new one in their place.
fn with_tag(mut body: &[u8], kind: u8, tag: Tag) -> Result<(Vec<String>, Vec<u8>), Cause> {
    let names = if tag.field == Field::Key { KEY_NAMES } else { TEMPO_NAMES };
    let vendor = take_text(&mut body)?;
    let count = take_number(&mut body)?;
    let (mut old_values, mut comments, mut has_field) = (Vec::new(), Vec::new(), false);
    let keyed = |name: &[u8]| [name, b"=", tag.text.as_bytes()].concat();
    for _ in 0..count {
        let comment = take_text(&mut body)?;
        let (name, value) = comment.split_at(comment.iter().position(|&byte| byte == b'=').unwrap_or(0));
        let known = names.iter().position(|known| known.eq_ignore_ascii_case(name));
        old_values.extend(known.map(|_| String::from_utf8_lossy(&value[1..]).into_owned()));
        comments.push(if known.is_some() { keyed(name) } else { comment.to_vec() });
        has_field |= known == Some(0);
    }
    comments.extend((!has_field).then(|| keyed(names[0])));

    let number = |number: usize| (number as u32).to_le_bytes();
    let mut new = [&number(vendor.len()), vendor, &number(comments.len())].concat();
    comments.iter().for_each(|comment| new.extend(number(comment.len()).iter().chain(comment)));
    new.extend(body);
    let [0, size @ ..] = (new.len() as u32).to_be_bytes() else {
        return Err(refusal("its comments are full"));
    };
    Ok((old_values, [&[kind], &size[..], &new].concat()))
}

fn take_number(bytes: &mut &[u8]) -> Result<usize, Cause> {
    let number = bytes.split_off(..4).and_then(|number| Order::Little.number(number, 0, 4));
    number.map(|number| number as usize).ok_or_else(damaged)
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], Cause> {
    let length = take_number(bytes)?;
    bytes.split_off(..length).ok_or_else(damaged)
}
