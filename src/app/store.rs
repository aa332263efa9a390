//! The user's work that outlives a run of the app: the free-play timeline, and each file's corrections.

use std::fmt::Display;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use crate::formats;
use crate::history::History;

/// Names a file by its content: the 64-bit FNV-1a hash of its bytes. Kept corrections go by it, so it never changes.
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut bytes = BufReader::new(File::open(path)?).bytes();
        let add = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        bytes.try_fold(0xcbf2_9ce4_8422_2325, |hash, byte| Ok(add(hash, byte?))).map(Self)
    }
}

/// The file that one history is kept in.
pub(super) struct Kept {
    path: PathBuf,
    /// The history as it is there.
    bytes: Vec<u8>,
    _lock: Option<File>,
}

/// What was found: where to keep a history from now on, if anywhere, what was kept, and what to tell the user.
pub(super) struct Found {
    pub kept: Option<Kept>,
    pub history: History,
    pub notice: Option<String>,
}

impl Kept {
    /// Of two apps that are open at once, the first keeps its timeline, so that neither writes over the other's.
    pub fn free_play(folder: &Path) -> Found {
        let lock = fs::create_dir_all(folder).and_then(|()| File::create(folder.join("free-play.lock"))).ok();
        if lock.as_ref().is_some_and(stays_locked) {
            let notice =
                "Harmoscope is already open. What you play into this window is not kept when it closes.";
            return Found { kept: None, history: History::rolling(), notice: Some(notice.to_owned()) };
        }
        Self::find(folder.join("free-play.history"), lock)
    }

    pub fn corrections(folder: &Path, Fingerprint(hash): &Fingerprint) -> Found {
        Self::find(folder.join("corrections").join(format!("{hash:016x}.history")), None)
    }

    fn find(path: PathBuf, lock: Option<File>) -> Found {
        let read = fs::read(&path).and_then(|bytes| History::from_bytes(&bytes).map_err(io::Error::other));
        let (history, notice) = match read {
            Ok(history) => (history, None),
            Err(error) if error.kind() == io::ErrorKind::NotFound => (History::rolling(), None),
            Err(error) => (History::rolling(), Some(set_aside(&path, error))),
        };
        let is_in_the_way = notice.is_some() && path.exists();
        let kept = (!is_in_the_way).then(|| Self { path, bytes: history.to_bytes_as_heard(), _lock: lock });
        Found { kept, history, notice }
    }

    /// Writes `history`, whole or not at all, if it has changed.
    pub fn save(&mut self, history: &History) -> Result<(), formats::Error> {
        let bytes = history.to_bytes_as_heard();
        if bytes != self.bytes {
            formats::save(&self.path, &bytes)?;
            self.bytes = bytes;
        }
        Ok(())
    }
}

/// Takes the lock if it can. It waits a second, since the app that holds it may be closing.
fn stays_locked(lock: &File) -> bool {
    (0..20).all(|_| {
        let is_locked = matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        if is_locked {
            thread::sleep(Duration::from_millis(50));
        }
        is_locked
    })
}

/// Renames a file that cannot be read, so that it is never written over, and says so.
pub(super) fn set_aside(path: &Path, error: impl Display) -> String {
    let extension = path.extension().unwrap_or_default().display();
    let mut spares = (1..).map(|number| path.with_extension(format!("unread-{number}.{extension}")));
    let kept = spares.find(|spare| !spare.exists()).filter(|spare| fs::rename(path, spare).is_ok());
    let kept = kept.map(|spare| format!(" It is kept as {}.", spare.display())).unwrap_or_default();
    format!("{} could not be read: {error}.{kept}", path.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fingerprint_is_the_published_hash() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "foobar").unwrap();
        assert_eq!(Fingerprint::of(file.path()).unwrap().0, 0x8594_4171_f739_67e8);
    }
}
