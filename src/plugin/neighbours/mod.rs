//! How the instances in one process find and ask one another, with no set-up.
//!
//! The CLAP and the VST3 are two copies of this library, perhaps of two versions, each with its own list of
//! instances. So every question goes as JSON through one exported function, whose name has the version of this
//! exchange. Nothing here runs on an audio thread, and whoever asks must hold no session's lock.

pub(super) mod following;
mod libraries;
mod presence;
pub(super) mod watcher;

use std::ffi::c_void;
use std::sync::{Arc, Mutex, Weak};

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::libraries::Libraries;
use self::presence::Presence;
pub(super) use self::presence::{Clock, HostTrack};
use super::hosted::Shared;
use crate::fault::{self, Part};
use crate::history::History;
use crate::mix::Mark;
use crate::session::lock;

/// This library's instances that a host has activated, oldest first. Those made only to be scanned never are.
static INSTANCES: Mutex<Vec<Weak<Shared>>> = Mutex::new(Vec::new());

pub(super) fn join(shared: &Arc<Shared>) {
    let mut instances = lock(&INSTANCES);
    instances.retain(|other| other.strong_count() > 0);
    if !instances.iter().any(|other| other.as_ptr() == Arc::as_ptr(shared)) {
        instances.push(Arc::downgrade(shared));
    }
}

/// No other instance in the process has it while this one lives.
fn id(shared: &Shared) -> u64 {
    std::ptr::from_ref(shared).addr() as u64
}

#[derive(Serialize, Deserialize)]
enum Question {
    Presences,
    Leaders,
    History(u64),
    Rename(u64, String),
    Dismiss(u64, Mark),
    Restore(u64),
}

/// Each instance's answer to a question. One that is not asked, or has none, gives nothing.
fn answers(question: &Question) -> Vec<serde_json::Value> {
    let instances: Vec<Arc<Shared>> = lock(&INSTANCES).iter().filter_map(Weak::upgrade).collect();
    let answer = |shared: &Arc<Shared>| {
        match *question {
            Question::Leaders if !shared.lock().session.leads() => {}
            Question::Presences | Question::Leaders => {
                return serde_json::to_value(Presence::of(shared)).ok();
            }
            Question::History(of) if of == id(shared) => {
                // It is packed after the lock is let go.
                let history = shared.lock().session.history.clone();
                return Some(BASE64.encode(history.to_bytes_as_heard()).into());
            }
            Question::Rename(of, ref name) if of == id(shared) => {
                shared.lock().session.view.track_name.clone_from(name)
            }
            Question::Dismiss(of, mark) if of == id(shared) => {
                shared.lock().session.view.dismissed.push(mark)
            }
            Question::Restore(of) if of == id(shared) => shared.lock().session.view.dismissed.clear(),
            _ => {}
        }
        None
    };
    instances.iter().filter_map(answer).collect()
}

type Reply = unsafe extern "C" fn(listener: *mut c_void, json: *const u8, length: usize);
type Entry = unsafe extern "C" fn(json: *const u8, length: usize, reply: Reply, listener: *mut c_void);
const ENTRY_NAME: &[u8] = b"harmoscope_neighbours_1\0";

/// Calls `reply` once with a JSON array, unless the question is one that this version does not know.
///
/// # Safety
/// `json` must hold `length` bytes, and `reply` must accept `listener`.
#[unsafe(export_name = "harmoscope_neighbours_1")]
unsafe extern "C" fn entry(json: *const u8, length: usize, reply: Reply, listener: *mut c_void) {
    // SAFETY: the caller vouches for the length.
    let json = unsafe { std::slice::from_raw_parts(json, length) };
    let answer = || serde_json::to_vec(&answers(&serde_json::from_slice(json).ok()?)).ok();
    if let Ok(Some(bytes)) = fault::contain(Part::Mix, answer) {
        // SAFETY: the caller vouches for its listener, and the bytes outlive the call.
        unsafe { reply(listener, bytes.as_ptr(), bytes.len()) };
    }
}

/// Every copy of the library that is loaded.
#[derive(Default)]
struct Neighbours(Libraries);

impl Neighbours {
    fn ask<T: DeserializeOwned>(&mut self, question: &Question) -> Vec<T> {
        unsafe extern "C" fn keep(listener: *mut c_void, json: *const u8, length: usize) {
            // SAFETY: the listener is the vector below, and the bytes last for the call.
            let (all, json) = unsafe {
                (&mut *listener.cast::<Vec<serde_json::Value>>(), std::slice::from_raw_parts(json, length))
            };
            all.extend(serde_json::from_slice::<Vec<_>>(json).unwrap_or_default());
        }
        let (mut all, json) = (answers(question), serde_json::to_vec(question).unwrap_or_default());
        // SAFETY: `keep` takes that vector, and the library is held open for the call.
        self.0.each_other(|entry| unsafe { entry(json.as_ptr(), json.len(), keep, (&raw mut all).cast()) });
        all.into_iter().filter_map(|answer| serde_json::from_value(answer).ok()).collect()
    }

    fn history(&mut self, id: u64) -> Option<History> {
        History::from_bytes(&BASE64.decode(self.ask::<String>(&Question::History(id)).pop()?).ok()?).ok()
    }
}
