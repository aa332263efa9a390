//! A change to a file as a few ranges of bytes to replace. All else is copied.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use crate::formats::Cause;
use crate::formats::audio::slice::Slice;

/// A tag is changed in memory. This leaves room for many pictures.
const MOST_TAG_BYTES: u64 = 1 << 27;

/// What a tag can be given.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Field {
    Key,
    /// A whole number of beats a minute.
    Tempo,
}

/// A field and its new value, in ASCII.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub field: Field,
    pub text: &'a str,
}

pub(super) struct Plan {
    /// Each value of the field that the file has.
    pub old_values: Vec<String>,
    /// What puts the new one in them, or in a new field. In order, and apart.
    pub splices: Vec<(Range<u64>, Vec<u8>)>,
}

pub(super) fn apply(file: Slice, splices: &[(Range<u64>, Vec<u8>)], copy: &mut File) -> io::Result<()> {
    let (mut copy, mut done) = (BufWriter::with_capacity(1 << 16, copy), 0);
    for (range, bytes) in splices {
        io::copy(&mut file.part(done..range.start), &mut copy)?;
        copy.write_all(bytes)?;
        done = range.end;
    }
    io::copy(&mut file.part(done..file.len()), &mut copy)?;
    copy.flush()
}

/// All of `range`.
pub(super) fn read(file: &mut Slice, range: Range<u64>) -> Result<Vec<u8>, Cause> {
    if range.end > file.len() {
        return Err(damaged());
    } else if range.end - range.start > MOST_TAG_BYTES {
        return Err(refusal("its tags are too large"));
    }
    Ok(file.at(range.start, (range.end - range.start) as usize)?.to_vec())
}

pub(super) fn refusal(why: &str) -> Cause {
    io::Error::other(why).into()
}

pub(super) fn damaged() -> Cause {
    refusal("the sizes in its tags or headers do not add up")
}
