//! Finds the recordings in a file. There is one, unless files were joined end to end or a stream was ripped.

use std::io;

use super::decoder::Link;
use super::slice::{Order, Slice};
use super::{aiff, au, caf, demuxed, mpeg, wav};
use crate::formats::kind::{Container, HEAD_BYTES, id3_bytes};
use crate::formats::{Cause, limits};

/// The marker, and the header of a stream's first block, with or without the flag of its last.
const FLAC_STARTS: [&[u8]; 2] = [b"fLaC\0\0\0\x22", b"fLaC\x80\0\0\x22"];
/// A page that begins a stream, at time zero.
const OGG_START: &[u8] = b"OggS\0\x02\0\0\0\0\0\0\0\0";
const MATROSKA_START: &[u8] = b"\x1a\x45\xdf\xa3";

pub(super) fn find(mut file: Slice) -> Result<Vec<Link>, Cause> {
    // Taggers put ID3 in front of any kind of file.
    while let Some(bytes) = id3_bytes(file.at(0, HEAD_BYTES)?).filter(|&bytes| bytes < file.len()) {
        file = file.part(bytes..u64::MAX);
    }
    let container = Container::of_head(file.at(0, HEAD_BYTES)?);
    let mut starts = starts(&mut file, container)?;
    limits::check_links(starts.len())?;
    starts.push(file.len());
    let mut links = Vec::new();
    for part in starts.windows(2).map(|pair| file.part(pair[0]..pair[1])) {
        match links_of(part, container) {
            Ok(found) => links.extend(found),
            Err(cause) if links.is_empty() => return Err(cause),
            // It is counted among those that cannot be opened.
            Err(_) => links.push(Box::new(|| Err(Cause::NotMusic))),
        }
    }
    Ok(links)
}

fn links_of(file: Slice, container: Option<Container>) -> Result<Vec<Link>, Cause> {
    Ok(match container {
        Some(Container::Wav | Container::Wave64) => wav::links(file)?,
        Some(Container::Aiff) => vec![aiff::open(file)?],
        Some(Container::Au) => vec![au::open(file)?],
        Some(Container::Caf) => vec![caf::open(file)?],
        Some(Container::Flac | Container::Ogg | Container::Matroska | Container::Mp4) => {
            vec![demuxed::open(file)]
        }
        Some(Container::Foreign) => return Err(Cause::unsupported("its kind of file")),
        Some(Container::Frames) | None => match mpeg::links(file.whole(), false)? {
            links if links.is_empty() => vec![demuxed::open(file)],
            links => links,
        },
    })
}

/// Where each joined file begins, in order and from 0.
fn starts(file: &mut Slice, container: Option<Container>) -> io::Result<Vec<u64>> {
    let most = limits::MAX_LINKS + 1;
    let mut starts = vec![0];
    match container {
        Some(Container::Wav) => {
            let order = wav::order(file.at(0, 4)?);
            starts.extend(after_chunks(file, order, container)?);
        }
        Some(Container::Wave64) => starts.extend(file.find_all(wav::WAVE64_START, most)?),
        Some(Container::Caf) => starts.extend(file.find_all(caf::START, most)?),
        Some(Container::Au) => {
            let mut start = 0;
            while let Some(header) =
                au::Header::parse(file.at(start, au::HEADER_BYTES)?).filter(|_| starts.len() < most)
            {
                start += (header.offset + header.size).max(1);
                if file.at(start, 4)? != b".snd" {
                    break;
                }
                starts.push(start);
            }
        }
        Some(Container::Matroska) => {
            for start in file.find_all(MATROSKA_START, most)? {
                // Four bytes are met by chance, so the header's type of document must follow.
                let header = file.at(start, 64)?;
                let has = |name: &[u8]| memchr::memmem::find(header, name).is_some();
                starts.extend((has(b"webm") || has(b"matroska")).then_some(start));
            }
        }
        Some(Container::Aiff) => starts.extend(after_chunks(file, Order::Big, container)?),
        Some(Container::Mp4) => starts.extend(type_boxes(file)?),
        Some(Container::Flac) => {
            for signature in FLAC_STARTS {
                starts.extend(file.find_all(signature, most)?);
            }
        }
        Some(Container::Ogg) => {
            // Streams that play together, such as sound and picture, begin on pages that follow one another.
            let mut end = 0;
            for start in file.find_all(OGG_START, most)? {
                starts.extend((start != end).then_some(start));
                let count = file.at(start + 26, 1)?.first().copied().unwrap_or(0);
                let sizes = file.at(start + 27, count.into())?.iter();
                end = start + 27 + sizes.map(|&size| 1 + u64::from(size)).sum::<u64>();
            }
        }
        _ => {}
    }
    starts.sort_unstable();
    starts.dedup();
    Ok(starts)
}

/// The files that each begin where the outermost chunk of the one before ends.
fn after_chunks(file: &mut Slice, order: Order, container: Option<Container>) -> io::Result<Vec<u64>> {
    let (mut starts, mut start) = (Vec::new(), 0);
    while let Some(size) = order.number(file.at(start, 8)?, 4, 4).filter(|_| starts.len() < limits::MAX_LINKS)
    {
        start += 8 + size;
        start += u64::from(file.at(start, 1)? == [0]);
        if Container::of_head(file.at(start, HEAD_BYTES)?) != container {
            break;
        }
        starts.push(start);
    }
    Ok(starts)
}

/// The `ftyp` boxes of MP4 that have a movie of their own after them, as its fragments have not.
fn type_boxes(file: &mut Slice) -> io::Result<Vec<u64>> {
    let (mut starts, mut last_type, mut offset) = (Vec::new(), None, 0u64);
    loop {
        let header = file.at(offset, 16)?;
        let size = match Order::Big.number(header, 0, 4) {
            Some(1) => Order::Big.number(header, 8, 8),
            size => size,
        };
        let Some(size) = size.filter(|&size| size >= 8) else { return Ok(starts) };
        match header.get(4..8) {
            Some(b"ftyp") => last_type = Some(offset),
            Some(b"moov") => starts.extend(last_type.take()),
            _ => {}
        }
        offset = offset.saturating_add(size);
    }
}
