//! The one error of reading and writing files: a file's name and a cause.

use std::io;
use std::path::{Path, PathBuf};

/// A file that could not be read or written. It displays as one line, `name: cause`.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: Cause,
}

impl Error {
    /// The file at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    /// The same, of a file that goes by another name.
    #[cfg(feature = "cli")]
    pub(crate) fn renamed(self, path: &Path) -> Self {
        self.cause.at(path)
    }
}

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system refused.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// The file has no bytes.
    #[error("the file is empty")]
    Empty,
    /// The content is neither audio nor MIDI.
    #[error("not an audio or MIDI file of a known kind")]
    NotMusic,
    /// The file breaks the rules of its format before any music can be read.
    #[error("damaged file: {0}")]
    Malformed(String),
    /// The file is sound, but uses something that is not implemented.
    #[error("not supported: {0}")]
    Unsupported(String),
    /// The file is larger than a stated limit.
    #[error("over the limit: {0}")]
    OverLimit(String),
    /// A MIDI file has no HarmonicMIDI events to read.
    #[error("it has no HarmonicMIDI annotations")]
    NotAnnotated,
    /// A folder has no audio or MIDI in it.
    #[error("no audio or MIDI file is in this folder")]
    NoMusicInFolder,
    /// A result would have replaced a file that is being read.
    #[error("it is an input, so it was not overwritten")]
    IsAnInput,
    /// The caller asked for the work to stop.
    #[error("cancelled")]
    Cancelled,
    /// A file's key was not written into its tags, for this reason.
    #[error("it was left as it is: {0}")]
    NotTagged(String),
}

impl Cause {
    pub(crate) fn malformed(what: impl Into<String>) -> Self {
        Self::Malformed(what.into())
    }

    pub(crate) fn unsupported(what: impl Into<String>) -> Self {
        Self::Unsupported(what.into())
    }

    /// Names the file that this is wrong with.
    pub(crate) fn at(self, path: &Path) -> Error {
        Error { path: path.to_owned(), cause: self }
    }
}
