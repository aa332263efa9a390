//! An open file: its analysis, made on another thread, and its player.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};

use atomic_float::AtomicF32;

use super::accompaniment;
use super::player::Player;
use super::store::{Fingerprint, Kept};
use super::tape::Tape;
use crate::editor::{FileStatus, Practice};
use crate::engine::Settings;
use crate::fault::{Fault, Part};
use crate::formats::{self, Analysis, AnalysisOptions, AudioFile, Cause, FileKind, MidiFile, SharedAnalysis};
use crate::history::History;
use crate::session::Session;
use crate::synth::Performer;

type Job = JoinHandle<Result<(Analysis, Fingerprint), formats::Error>>;

pub(super) struct Document {
    path: PathBuf,
    pub player: Player,
    /// The moment shown until the cursor moves, so that a file opens on a chord.
    preview_seconds: f64,
    analysis: Option<SharedAnalysis>,
    /// The history's count of changes when the player was last given its cues.
    cued_changes: u64,
    /// Where its corrections are kept, once it has been analysed.
    pub corrections: Option<Kept>,
    /// What the analysis was, or is being, made with.
    settings: Settings,
    /// Dropping the progress cancels the work.
    job: Option<(Job, Arc<AtomicF32>)>,
}

impl Document {
    pub fn open(path: PathBuf, settings: Settings) -> Result<Self, formats::Error> {
        let tape = if FileKind::of(&path).is_ok_and(|kind| kind == FileKind::Midi) {
            Tape::Notes(Box::new(Performer::new(MidiFile::open(&path)?.score(settings.channel_10_is_drums))))
        } else {
            Tape::Audio(AudioFile::open(&path)?)
        };
        let mut document = Self {
            path,
            player: Player::new(tape),
            preview_seconds: 0.0,
            analysis: None,
            cued_changes: 0,
            corrections: None,
            settings,
            job: None,
        };
        document.begin();
        Ok(document)
    }

    /// Puts the analysis into the session when it is done, under the corrections that the session has or else
    /// those kept in `folder`. A change of the session's settings begins another.
    pub fn follow(&mut self, session: &mut Session, folder: Option<&Path>) -> Result<(), formats::Error> {
        let settings = session.parameters.for_engine();
        if std::mem::replace(&mut self.settings, settings) != self.settings {
            self.begin();
        }
        let Some((thread, _)) = self.job.take_if(|(thread, _)| thread.is_finished()) else { return Ok(()) };
        let (analysis, fingerprint) = match thread.join() {
            Ok(done) => done?,
            Err(panic) => {
                let fault = Fault::new(Part::Analysis, &*panic);
                session.notice = Some(format!("{}: {fault}", self.path.display()));
                return Ok(());
            }
        };
        session.notice = analysis.warnings().first().cloned().or(session.notice.take());
        let mut earlier = std::mem::replace(&mut session.history, analysis.history().clone());
        if let Some(folder) = folder.filter(|_| self.analysis.is_none()) {
            let found = Kept::corrections(folder, &fingerprint);
            (self.corrections, earlier) = (found.kept, found.history);
            session.notice = found.notice.or(session.notice.take());
        }
        session.history.take_corrections(earlier);
        self.preview_seconds = session.history.chords().first().map_or(0.0, |span| span.start_seconds);
        self.analysis = Some(SharedAnalysis(analysis.into()));
        Ok(())
    }

    /// Plays in another manner, or if none is given keeps the click and the chords in step with the history.
    pub fn practise(&mut self, practice: Option<Practice>, history: &History) -> Result<(), formats::Error> {
        if std::mem::replace(&mut self.cued_changes, history.changes()) == history.changes()
            && practice.is_none()
        {
            return Ok(());
        }
        let practice = practice.unwrap_or_else(|| self.player.practice().clone());
        let cues = accompaniment::cues(history, &practice);
        self.player.practise(practice, cues)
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
            practice: self.player.practice().clone(),
            analysis: self.analysis.clone(),
        }
    }

    fn begin(&mut self) {
        let (path, settings, progress) = (self.path.clone(), self.settings, Arc::default());
        let watcher = Arc::downgrade(&progress);
        let work = move || {
            let analysis = analyse(&path, settings, &watcher)?;
            Ok((analysis, Fingerprint::of(&path).map_err(|error| Cause::Io(error).at(&path))?))
        };
        self.job = Some((thread::spawn(work), progress));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_analysis_is_told_with_the_files_name() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("song.mid");
        std::fs::write(&path, b"MThd\0\0\0\x06\0\0\0\x01\0\x18MTrk\0\0\0\x08\0\x90\x30\x50\x60\xff\x2f\0")
            .unwrap();
        let mut session = Session::default();
        let mut document = Document::open(path, session.parameters.for_engine()).unwrap();
        document.job = Some((thread::spawn(|| panic!("no such bar")), Arc::default()));
        while document.status().progress.is_some() {
            document.follow(&mut session, None).unwrap();
        }
        let notice = session.notice.unwrap();
        assert!(
            notice.contains("song.mid: The analysis stopped") && notice.ends_with("no such bar."),
            "{notice}"
        );
    }
}
