//! Compares a tagged copy with its original, through readers that had no part in writing it.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use lofty::config::{ParseOptions, ParsingMode};
use lofty::file::{TaggedFile, TaggedFileExt};
use lofty::picture::Picture;
use lofty::probe::Probe;
use lofty::tag::{ItemKey, TagItem};

use super::splice::{Field, Tag, refusal};
use crate::formats::{AudioFile, Cause, Error};

pub(super) fn only_the_tag_differs(original: &Path, copy: &Path, tag: Tag) -> Result<(), Cause> {
    let (before, after) = (tags(original)?, tags(copy)?);
    let keys: &[ItemKey] = match tag.field {
        Field::Key => &[ItemKey::InitialKey],
        Field::Tempo => &[ItemKey::IntegerBpm, ItemKey::Bpm],
    };
    let has_it = |key: &ItemKey| after.primary_tag().and_then(|tags| tags.get_string(*key)) == Some(tag.text);
    if !keys.iter().any(has_it) || others(&before, keys) != others(&after, keys) {
        return Err(refusal("its tags would not read back as they should"));
    }
    let unreadable = |error: Error| refusal(&error.cause().to_string());
    let (mut before, mut after) =
        (AudioFile::open(original).map_err(unreadable)?, AudioFile::open(copy).map_err(unreadable)?);
    loop {
        match (before.read().map_err(unreadable)?, after.read().map_err(unreadable)?) {
            (None, None) => return before.warning().map_or(Ok(()), |warning| Err(refusal(&warning))),
            (Some(old), Some(new)) if bits(old).eq(bits(new)) => {}
            _ => return Err(refusal("its audio would not read back the same")),
        }
    }
}

fn bits(block: &[Vec<f32>]) -> impl Iterator<Item = u32> {
    block.iter().flatten().map(|sample| sample.to_bits())
}

fn tags(path: &Path) -> Result<TaggedFile, Cause> {
    let options = ParseOptions::new().read_properties(false).parsing_mode(ParsingMode::Relaxed);
    let probe = Probe::new(BufReader::new(File::open(path)?)).options(options).guess_file_type()?;
    probe.read().map_err(|error| refusal(&format!("its tags cannot be checked: {error}")))
}

/// Every item but those with these keys, and every picture.
fn others<'a>(file: &'a TaggedFile, keys: &[ItemKey]) -> (Vec<&'a TagItem>, Vec<&'a Picture>) {
    let items = file.tags().iter().flat_map(|tag| tag.items()).filter(|item| !keys.contains(&item.key()));
    (items.collect(), file.tags().iter().flat_map(|tag| tag.pictures()).collect())
}
