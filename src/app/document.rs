//! An open file: its analysis, made on another thread, and its player.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};

use atomic_float::AtomicF32;

use super::player::{Player, Tape};
use crate::editor::FileStatus;
use crate::engine::Settings;
use crate::formats::{self, Analysis, AnalysisOptions, AudioFile, FileKind, MidiFile};
use crate::synth::Performer;

type Worker = JoinHandle<Result<Analysis, formats::Error>>;

pub(super) struct Document {
    path: PathBuf,
    pub player: Player,
    /// The moment shown until the cursor moves, so that a file opens on a chord.
    pub preview_seconds: f64,
    /// What the analysis was, or is being, made with.
    settings: Settings,
    /// Dropping the progress cancels the work.
    job: Option<(Worker, Arc<AtomicF32>)>,
}

impl Document {
    pub fn open(path: PathBuf, settings: Settings) -> Result<Self, formats::Error> {
        let tape = if FileKind::of(&path).is_ok_and(|kind| kind == FileKind::Midi) {
            Tape::Notes(Box::new(Performer::new(MidiFile::open(&path)?.score(settings.channel_10_is_drums))))
        } else {
            Tape::Audio(AudioFile::open(&path)?)
        };
        let mut document =
            Self { path, player: Player::new(tape), preview_seconds: 0.0, settings, job: None };
        document.begin();
        Ok(document)
    }

    /// The analysis, once, when it is done. A change of `settings` begins another.
    pub fn analysis(&mut self, settings: Settings) -> Option<Result<Analysis, formats::Error>> {
        if std::mem::replace(&mut self.settings, settings) != self.settings {
            self.begin();
        }
        self.job.take_if(|(thread, _)| thread.is_finished())?.0.join().ok()
    }

    /// Plays on, or from the start again if the cursor is at `end_seconds`.
    pub fn play(&mut self, end_seconds: f64) -> Result<(), formats::Error> {
        let seconds = self.player.seconds();
        self.player.go(if seconds < end_seconds { seconds } else { 0.0 }, true)
    }

    pub fn status(&self) -> FileStatus {
        let is_at_rest = self.player.seconds() == 0.0 && !self.player.is_playing();
        FileStatus {
            path: self.path.clone(),
            progress: self.job.as_ref().map(|(_, progress)| progress.load(Ordering::Relaxed)),
            playing: self.player.is_playing(),
            position_seconds: if is_at_rest { self.preview_seconds } else { self.player.seconds() },
        }
    }

    fn begin(&mut self) {
        let (path, settings, progress) = (self.path.clone(), self.settings, Arc::default());
        let watcher = Arc::downgrade(&progress);
        self.job = Some((thread::spawn(move || analyse(&path, settings, &watcher)), progress));
    }
}

fn analyse(path: &Path, settings: Settings, progress: &Weak<AtomicF32>) -> Result<Analysis, formats::Error> {
    Analysis::of(path, &AnalysisOptions { settings, ..Default::default() }, |share| {
        match progress.upgrade() {
            Some(progress) => {
                progress.store(share, Ordering::Relaxed);
                ControlFlow::Continue(())
            }
            None => ControlFlow::Break(()),
        }
    })
}
