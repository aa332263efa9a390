//! Writes a file's key or tempo into its tags, where DJ software looks for it.
//!
//! A tag library reads a whole tag and writes it anew, in its own version and without what it does not know. Here
//! the one field is spliced into a copy, so every other byte stays. `lofty` and the decoders then check that copy.

mod check;
mod chunks;
mod flac;
mod id3;
mod mp4;
mod replace;
mod splice;

use std::path::Path;

use self::replace::Original;
pub(crate) use self::splice::Field;
use self::splice::{Plan, Tag, refusal};
use super::audio::slice::Slice;
use super::kind::{Container, HEAD_BYTES, id3_bytes};
use super::{Cause, Error};

/// What became of a field.
pub(crate) enum Tagged {
    /// It has the value now, or had it already.
    Written,
    /// It has this other value, and was not changed.
    Kept(String),
}

/// `text` is in ASCII. Whatever goes wrong, the file is as it was.
pub(crate) fn write_tag(path: &Path, field: Field, text: &str, replaces: bool) -> Result<Tagged, Error> {
    write(path, Tag { field, text }, replaces).map_err(|cause| Cause::NotTagged(cause.to_string()).at(path))
}

fn write(path: &Path, tag: Tag, replaces: bool) -> Result<Tagged, Cause> {
    let original = Original::of(path)?;
    let mut file = Slice::open(original.path())?;
    let Plan { old_values, splices } = plan(&mut file, tag)?;
    let mut old_values =
        old_values.iter().map(|old| old.trim_matches([' ', '\0'])).filter(|old| !old.is_empty()).peekable();
    let has_value = old_values.peek().is_some();
    match old_values.find(|old| {
        *old != tag.text && old.parse().map(f64::round).ok().is_none_or(|bpm| Ok(bpm) != tag.text.parse())
    }) {
        Some(old) if !replaces => return Ok(Tagged::Kept(old.to_owned())),
        None if has_value => return Ok(Tagged::Written),
        _ => {}
    }
    let mut copy = original.empty_copy()?;
    splice::apply(file, &splices, copy.as_file_mut())?;
    check::only_the_tag_differs(original.path(), copy.path(), tag)?;
    original.replace_by(copy).map(|()| Tagged::Written)
}

fn plan(file: &mut Slice, tag: Tag) -> Result<Plan, Cause> {
    let start = id3_bytes(file.at(0, HEAD_BYTES)?).unwrap_or(0);
    let head = file.at(start, HEAD_BYTES)?.to_vec();
    match Container::of_head(&head) {
        _ if id3_bytes(&head).is_some() => Err(refusal("it has two ID3 tags")),
        Some(Container::Flac) => flac::plan(file, start, tag),
        Some(Container::Frames) => id3::plan_in_front(file, start, tag),
        // Stray bytes often lie between an MP3's tag and its first frame.
        None if start > 0 => id3::plan_in_front(file, start, tag),
        Some(Container::Wav | Container::Aiff) if start == 0 => chunks::plan(file, tag),
        Some(Container::Mp4) if start == 0 => mp4::plan(file, tag),
        _ => Err(refusal("only MP3, FLAC, M4A, AIFF and WAV files are tagged")),
    }
}
