//! Keeps a plugin alive until the threads of its closed windows have ended.
//!
//! Under X11 each window has a thread, which baseview 0.4 does not always join. A host that unloaded the library or
//! quit right after closing the window would crash in that thread's last steps.

use std::cell::Cell;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

/// A host that destroys a plugin with its window open is held up no longer than this.
const PATIENCE: Duration = Duration::from_secs(2);

/// Waits, as it is dropped, for every thread that has enrolled.
#[derive(Default)]
pub(super) struct WindowThreads(Arc<()>);

#[derive(Clone)]
pub(super) struct Roll(Weak<()>);

impl WindowThreads {
    pub fn roll(&self) -> Roll {
        Roll(Arc::downgrade(&self.0))
    }
}

impl Roll {
    /// Counts the calling thread until it ends. On other systems a window runs on the host's own thread.
    pub fn enrol(&self) {
        thread_local!(static PLACE: Cell<Option<Arc<()>>> = const { Cell::new(None) });
        if cfg!(target_os = "linux") {
            PLACE.set(self.0.upgrade());
        }
    }
}

impl Drop for WindowThreads {
    fn drop(&mut self) {
        let deadline = Instant::now() + PATIENCE;
        while Arc::strong_count(&self.0) > 1 && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn dropping_waits_for_a_thread_that_nobody_joins() {
        let (threads, (sender, steps)) = (WindowThreads::default(), mpsc::channel());
        let roll = threads.roll();
        thread::spawn(move || {
            roll.enrol();
            sender.send("open").unwrap();
            thread::sleep(Duration::from_millis(50));
            sender.send("closed").unwrap();
        });
        assert_eq!(steps.recv(), Ok("open"));
        drop(threads);
        assert_eq!(steps.try_recv(), Ok("closed"));
    }
}
