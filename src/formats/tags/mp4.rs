//! The key or the tempo among an M4A file's iTunes items. Where the audio lies after them, its index is moved with it.

use std::ops::Range;

use super::splice::{Field, Plan, Tag, damaged, read, refusal};
use crate::formats::Cause;
use crate::formats::audio::slice::{Order, Slice};

/// The item that is written, and the other one that DJ software reads.
const NAMES: [&[u8]; 2] = [b"initialkey", b"KEY"];
const OWNER: &[u8] = b"com.apple.iTunes";
/// The handler of a `meta` box that holds such items.
const HANDLER: &[u8] = b"\0\0\0\0\0\0\0\0mdirappl\0\0\0\0\0\0\0\0\0";
/// A version and flags, with which many boxes begin.
const VERSION: &[u8] = &[0; 4];
/// What stands before an item's value: its type, which is UTF-8, and its locale.
const AS_TEXT: &[u8] = b"\0\0\0\x01\0\0\0\0";
const AS_NUMBER: &[u8] = b"\0\0\0\x15\0\0\0\0";

pub(super) fn plan(file: &mut Slice, tag: Tag) -> Result<Plan, Cause> {
    let (mut offset, mut movies) = (0, Vec::new());
    while offset < file.len() {
        let left = file.len() - offset;
        let Child { name, body, .. } = Child::at(file.at(offset, 16)?, 0, left).ok_or_else(damaged)?;
        match &name {
            b"moov" => movies.push((offset..offset + body.end as u64, offset + body.start as u64)),
            b"moof" | b"meta" => return Err(refusal("it has fragments or items whose places would move")),
            _ => {}
        }
        offset += body.end as u64;
    }
    let [(place, body_start)] = &movies[..] else { return Err(damaged()) };

    let mut old_values = Vec::new();
    let mut movie = change(&read(file, *body_start..place.end)?, b"udta", |user_data| {
        change(user_data, b"meta", |meta| {
            let empty = [VERSION, &boxed(b"hdlr", HANDLER)].concat();
            let meta = if meta.is_empty() { &empty } else { meta };
            let boxes = meta.strip_prefix(VERSION).filter(|boxes| body_of(boxes, b"keys").is_none());
            let boxes = boxes.ok_or_else(|| refusal("its tags are QuickTime's, and not iTunes's"))?;
            Ok([
                VERSION,
                &change(boxes, b"ilst", |items| match tag.field {
                    Field::Key => with_key(items, tag, &mut old_values),
                    Field::Tempo => with_tempo(items, tag, &mut old_values),
                })?,
            ]
            .concat())
        })
    })?;
    let growth = (8 + movie.len()) as i64 - (place.end - place.start) as i64;
    move_chunks(&mut movie, &[b"trak", b"mdia", b"minf", b"stbl"], place.end, growth)?;
    Ok(Plan { old_values, splices: vec![(place.clone(), boxed(b"moov", &movie))] })
}

fn with_tempo(items: &[u8], tag: Tag, old_values: &mut Vec<String>) -> Result<Vec<u8>, Cause> {
    let old = body_of(items, b"tmpo").and_then(|item| body_of(item, b"data")?.get(AS_NUMBER.len()..));
    let old = old.and_then(|bytes| Order::Big.number(bytes, 0, bytes.len().min(8))).filter(|&bpm| bpm > 0);
    old_values.extend(old.map(|bpm| bpm.to_string()));
    let bpm: u16 = tag.text.parse().map_err(|_| refusal("its tempo is not a whole number"))?;
    change(items, b"tmpo", |_| Ok(boxed(b"data", &[AS_NUMBER, &bpm.to_be_bytes()].concat())))
}

fn with_key(items: &[u8], tag: Tag, old_values: &mut Vec<String>) -> Result<Vec<u8>, Cause> {
    let keyed = |name: &[u8]| {
        let parts =
            [(b"mean", VERSION, OWNER), (b"name", VERSION, name), (b"data", AS_TEXT, tag.text.as_bytes())];
        boxed(b"----", &parts.map(|(name, before, text)| boxed(name, &[before, text].concat())).concat())
    };
    let (mut new, mut has_item) = (Vec::new(), false);
    for item in children(items)? {
        let text = |name, skipped: usize| body_of(&items[item.body.clone()], name)?.get(skipped..);
        let is_apples = item.name == *b"----" && text(b"mean", VERSION.len()) == Some(OWNER);
        let name = text(b"name", VERSION.len()).filter(|_| is_apples).unwrap_or_default();
        if NAMES.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            old_values
                .push(String::from_utf8_lossy(text(b"data", AS_TEXT.len()).unwrap_or_default()).into_owned());
            has_item |= name == NAMES[0];
            new.extend(keyed(name));
        } else {
            new.extend(&items[item.start..item.body.end]);
        }
    }
    if !has_item {
        new.extend(keyed(NAMES[0]));
    }
    Ok(new)
}

/// Adds `growth` to each offset from `from` on, in the tables that `path` leads to.
fn move_chunks(boxes: &mut [u8], path: &[&[u8; 4]], from: u64, growth: i64) -> Result<(), Cause> {
    for Child { name, body, .. } in children(boxes)? {
        let body = &mut boxes[body];
        let entry_bytes = match (path, &name) {
            ([first, rest @ ..], name) if name == *first => {
                move_chunks(body, rest, from, growth)?;
                continue;
            }
            ([], b"stco") => 4,
            ([], b"co64") => 8,
            (_, b"saio" | b"cmov") => return Err(refusal("it is encrypted, or its index is compressed")),
            _ => continue,
        };
        // A version and a count come first.
        for entry in body.get_mut(8..).ok_or_else(damaged)?.chunks_exact_mut(entry_bytes) {
            let Some(offset) = Order::Big.number(entry, 0, entry_bytes).filter(|&offset| offset >= from)
            else {
                continue;
            };
            let moved =
                offset.checked_add_signed(growth).filter(|&moved| entry_bytes == 8 || moved >> 32 == 0);
            entry.copy_from_slice(&moved.ok_or_else(damaged)?.to_be_bytes()[8 - entry_bytes..]);
        }
    }
    Ok(())
}

/// `boxes` with the body of the one called `name` changed. One that is missing is added, from an empty body.
fn change(
    boxes: &[u8],
    name: &[u8; 4],
    change: impl FnOnce(&[u8]) -> Result<Vec<u8>, Cause>,
) -> Result<Vec<u8>, Cause> {
    let all = children(boxes)?;
    let end = all.last().map_or(0, |last| last.body.end);
    let found = all.into_iter().find(|child| child.name == *name);
    let (start, body) = found.map_or((end, end..end), |child| (child.start, child.body));
    Ok([&boxes[..start], &boxed(name, &change(&boxes[body.clone()])?), &boxes[body.end..]].concat())
}

struct Child {
    name: [u8; 4],
    start: usize,
    body: Range<usize>,
}

impl Child {
    /// The box at `start`, which may take `left` bytes. Only its header need be in `bytes`.
    fn at(bytes: &[u8], start: usize, left: u64) -> Option<Self> {
        let (header_bytes, size) = match Order::Big.number(bytes, start, 4)? {
            0 => (8, left),
            1 => (16, Order::Big.number(bytes, start + 8, 8)?),
            size => (8, size),
        };
        let end = start + usize::try_from(size).ok().filter(|_| (header_bytes..=left).contains(&size))?;
        Some(Self {
            name: *bytes.get(start + 4..)?.first_chunk()?,
            start,
            body: start + header_bytes as usize..end,
        })
    }
}

fn children(bytes: &[u8]) -> Result<Vec<Child>, Cause> {
    let (mut all, mut start) = (Vec::new(), 0);
    // QuickTime may close a list with four zeros.
    while start < bytes.len() && bytes[start..] != [0; 4] {
        let child = Child::at(bytes, start, (bytes.len() - start) as u64).ok_or_else(damaged)?;
        start = child.body.end;
        all.push(child);
    }
    Ok(all)
}

fn body_of<'a>(boxes: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    Some(&boxes[children(boxes).ok()?.into_iter().find(|child| child.name == *name)?.body])
}

fn boxed(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&(8 + body.len() as u32).to_be_bytes(), name, body].concat()
}
