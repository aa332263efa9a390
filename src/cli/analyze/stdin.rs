//! Standard input as a file, since the readers seek.

use std::io::{self, Read};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::formats::Cause;

/// What stands for it in results and messages.
pub(super) const NAME: &str = "stdin";
/// So that an endless pipe cannot fill the disk. It is twelve hours of CD audio.
const MOST_GIGABYTES: u64 = 8;

pub(super) fn is_meant_by(path: &Path) -> bool {
    path.as_os_str() == "-" || path == Path::new("/dev/stdin")
}

/// All of it, in a file that is removed when this is dropped.
pub(super) fn to_file() -> Result<NamedTempFile, Cause> {
    let (mut file, most_bytes) = (NamedTempFile::new()?, MOST_GIGABYTES * 1_000_000_000);
    if io::copy(&mut io::stdin().lock().take(most_bytes + 1), file.as_file_mut())? > most_bytes {
        return Err(Cause::OverLimit(format!("it is more than {MOST_GIGABYTES} GB")));
    }
    Ok(file)
}
