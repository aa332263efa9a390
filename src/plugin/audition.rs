//! A chord that the user has clicked, on its way from the window to the audio thread.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::theory::NoteSet;

/// Up to eight MIDI keys, a byte each. Zero is none.
#[derive(Default)]
pub(super) struct Audition(AtomicU64);

impl Audition {
    pub fn set(&self, notes: NoteSet) {
        self.0.store(notes.iter().take(8).fold(0, |packed, key| packed << 8 | u64::from(key)), Relaxed);
    }

    pub fn take(&self) -> Option<NoteSet> {
        let packed =
            Some(self.0.load(Relaxed)).filter(|&packed| packed != 0).map(|_| self.0.swap(0, Relaxed))?;
        Some(packed.to_le_bytes().into_iter().filter(|&key| key != 0).collect())
    }
}
