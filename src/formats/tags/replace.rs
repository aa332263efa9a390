//! Puts a changed copy in a file's place all at once, as the same user's file with the same permissions.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::splice::refusal;
use crate::formats::Cause;

pub(super) struct Original {
    /// With links followed, so that they go on leading to the file.
    path: PathBuf,
    metadata: Metadata,
}

impl Original {
    pub fn of(path: &Path) -> Result<Self, Cause> {
        let path = path.canonicalize()?;
        Ok(Self { metadata: fs::metadata(&path)?, path })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A hidden file beside it, which is removed unless it comes to replace it.
    pub fn empty_copy(&self) -> Result<NamedTempFile, Cause> {
        if self.metadata.permissions().readonly() {
            return Err(refusal("it is read-only"));
        }
        // A folder may let its files be replaced by someone who may not write to them.
        fs::File::options().write(true).open(&self.path)?;
        let copy =
            tempfile::Builder::new().prefix(".harmoscope").tempfile_in(self.path.with_file_name(""))?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            if self.metadata.nlink() > 1 {
                return Err(refusal("it has a hard link, which a copy would part from it"));
            }
            let (own, wanted) = (copy.as_file().metadata()?, &self.metadata);
            if (own.uid(), own.gid()) != (wanted.uid(), wanted.gid()) {
                let given = fchown(copy.as_file(), Some(wanted.uid()), Some(wanted.gid()));
                given.map_err(|_| refusal("a copy could not be given its owner"))?;
            }
        }
        Ok(copy)
    }

    pub fn replace_by(self, copy: NamedTempFile) -> Result<(), Cause> {
        copy.as_file().set_permissions(self.metadata.permissions())?;
        copy.as_file().sync_all()?;
        let now = fs::metadata(&self.path)?;
        if (now.len(), now.modified().ok()) != (self.metadata.len(), self.metadata.modified().ok()) {
            return Err(refusal("another program changed it meanwhile"));
        }
        Ok(copy.persist(&self.path).map(drop).map_err(|failure| failure.error)?)
    }
}
