//! Finds the other copies of this library that the host has loaded.

use std::ffi::OsString;
use std::time::{Duration, Instant};

use findshlibs::{SharedLibrary, TargetSharedLibrary};
use libloading::Library;

use super::{ENTRY_NAME, Entry, entry};

const RESCAN: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Libraries {
    paths: Vec<OsString>,
    scanned: Option<Instant>,
}

impl Libraries {
    /// Each is held open for its call alone, so the host can still unload it.
    pub fn each_other(&mut self, mut call: impl FnMut(Entry)) {
        if self.scanned.is_none_or(|scanned| scanned.elapsed() > RESCAN) {
            self.paths.clear();
            TargetSharedLibrary::each(|library| {
                let path = std::path::Path::new(library.name());
                if path
                    .file_name()
                    .is_some_and(|name| name.to_string_lossy().to_lowercase().contains("harmoscope"))
                {
                    self.paths.push(path.into());
                }
            });
            self.scanned = Some(Instant::now());
        }
        for library in self.paths.iter().filter_map(already_loaded) {
            // SAFETY: the name of the function says what its type is.
            let other = unsafe { library.get::<Entry>(ENTRY_NAME) }.ok();
            other
                .filter(|other| !std::ptr::fn_addr_eq(**other, entry as Entry))
                .into_iter()
                .for_each(|other| call(*other));
        }
    }
}

#[cfg(unix)]
fn already_loaded(path: &OsString) -> Option<Library> {
    // SAFETY: no code runs, since a library that is not loaded yet is left so.
    unsafe { libloading::os::unix::Library::open(Some(path), libc::RTLD_LAZY | libc::RTLD_NOLOAD) }
        .ok()
        .map(Library::from)
}

#[cfg(windows)]
fn already_loaded(path: &OsString) -> Option<Library> {
    libloading::os::windows::Library::open_already_loaded(path).ok().map(Library::from)
}
