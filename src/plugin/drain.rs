//! The one thread that fills the history of every active instance, whether or not its window is open.
//!
//! It polls, because waking it would be a system call on the audio thread. It ends with the last instance, so a
//! host can unload the library.

use std::io;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::hosted::Shared;
use super::neighbours::following::Following;
use crate::editor::Meters;
use crate::fault::{self, Part};
use crate::session::lock;

/// The pause between rounds while a window is open or a host is rendering faster than real time.
const BRISK: Duration = Duration::from_millis(8);
const RELAXED: Duration = Duration::from_millis(100);
/// More readouts in one round than real time makes between relaxed rounds.
const BOUNCE_READOUTS: usize = 16;
const BOUNCE_MEMORY: Duration = Duration::from_secs(1);

/// Held while the thread starts or ends, so that there is never a second one.
static THREAD: Mutex<Option<JoinHandle<()>>> = Mutex::new(None);
static INSTANCES: Mutex<Vec<Instance>> = Mutex::new(Vec::new());

struct Instance {
    shared: Arc<Shared>,
    /// The history's change count, the meters and whether there was a notice, when the window was last asked to repaint.
    painted: (u64, Meters, bool),
    follows: bool,
}

/// An instance's place on the thread's list, which it leaves when this is dropped.
pub(super) struct Subscription(Arc<Shared>);

impl Subscription {
    pub fn new(shared: &Arc<Shared>) -> io::Result<Self> {
        let mut thread = lock(&THREAD);
        let mut instances = lock(&INSTANCES);
        if thread.is_none() {
            *thread = Some(thread::Builder::new().name("harmoscope".to_owned()).spawn(run)?);
        }
        instances.push(Instance { shared: shared.clone(), painted: Default::default(), follows: false });
        Ok(Self(shared.clone()))
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let mut thread = lock(&THREAD);
        let mut instances = lock(&INSTANCES);
        instances.retain(|instance| !Arc::ptr_eq(&instance.shared, &self.0));
        if let Some(thread) = thread.take_if(|_| instances.is_empty()) {
            drop(instances);
            thread.thread().unpark();
            // A panic there has been logged already, and must not be passed on to the host.
            let _ = thread.join();
        }
    }
}

impl Instance {
    /// Counts the readouts that it moved.
    fn catch_up(&mut self) -> usize {
        // Whoever holds the session catches up by itself, and must not hold up the other instances.
        let Some(mut hosted) = self.shared.try_lock() else { return 0 };
        let readouts = hosted.catch_up();
        let session = &hosted.session;
        let present = (session.history.changes(), self.shared.meters.read(), session.notice.is_some());
        self.shared.repaint.request_repaint_with(present != self.painted);
        (self.painted, self.follows) = (present, session.follows());
        readouts
    }
}

fn run() {
    let (mut brisk_until, mut following) = (Instant::now(), Following::default());
    loop {
        let mut instances = lock(&INSTANCES);
        if instances.is_empty() {
            return;
        }
        for instance in instances.iter_mut() {
            if instance.catch_up() > BOUNCE_READOUTS || instance.shared.is_watched() {
                brisk_until = Instant::now() + BOUNCE_MEMORY;
            }
        }
        let followers: Vec<_> =
            instances.iter().filter(|it| it.follows).map(|it| it.shared.clone()).collect();
        drop(instances);
        // After a fault they keep the keys that they have, and it is tried again.
        let _ = fault::contain(Part::Mix, || following.update(&followers));
        drop(followers);
        thread::park_timeout(if Instant::now() < brisk_until { BRISK } else { RELAXED });
    }
}
