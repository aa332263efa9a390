//! Writes a file so that it is either whole or as it was.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::{Cause, Error};

/// Writes beside `path` and renames over it, making any missing folders.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_and_rename(path, bytes).map_err(|error| Cause::Io(error).at(path))
}

fn write_and_rename(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by hand so that the file has the user's usual permissions, and not a temporary file's.
    let mut partial =
        tempfile::Builder::new().prefix(".harmoscope").make_in(folder, |name| fs::File::create_new(name))?;
    partial.as_file_mut().write_all(bytes)?;
    partial.as_file().sync_data()?;
    partial.persist(path).map(drop).map_err(|failure| failure.error)
}
