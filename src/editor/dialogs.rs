//! File dialogs and the writing of files, each on a thread of its own so that the host's is never held up.
//!
//! The thread owns all that it writes, so a dialog that outlives its window still saves.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use egui::Context;
use rfd::FileDialog;

use super::AppRequest;
use super::frame::Frame;
use crate::fault::{self, Part};
use crate::native;

/// rfd reports a dialog that could not open as one that was cancelled, but nobody cancels this quickly.
const TOO_QUICK: Duration = Duration::from_millis(300);
const NO_DIALOG: &str = "No file dialog could be opened. On Linux, install xdg-desktop-portal or zenity.";
/// How long good news stays. A failure stays until it is dismissed.
const MESSAGE_SECONDS: f64 = 4.0;

/// Runs a dialog to its end. Tests put a path of their own in its place.
type Ask = fn(FileDialog) -> Option<PathBuf>;

pub(super) struct Dialogs {
    pub ask_to_save: Ask,
    pending: Option<Receiver<Outcome>>,
    message: Option<Message>,
}

enum Outcome {
    Cancelled,
    Open(PathBuf),
    Finished(Result<String, String>),
}

#[derive(Clone)]
pub(super) struct Message {
    pub words: String,
    pub is_failure: bool,
    /// By egui's clock.
    first_shown_seconds: Option<f64>,
}

impl Default for Dialogs {
    fn default() -> Self {
        Self { ask_to_save: FileDialog::save_file, pending: None, message: None }
    }
}

impl Dialogs {
    pub fn is_busy(&self) -> bool {
        self.pending.is_some()
    }

    pub fn open(&mut self, ctx: &Context) {
        let dialog = FileDialog::new().set_title("Open an audio or MIDI file");
        self.spawn(ctx, dialog, FileDialog::pick_file, Outcome::Open);
    }

    /// Asks where to save, and then calls `write`, which says how it went.
    pub fn save(
        &mut self,
        ctx: &Context,
        dialog: FileDialog,
        write: impl FnOnce(PathBuf) -> Result<String, String> + Send + 'static,
    ) {
        self.spawn(ctx, dialog, self.ask_to_save, |path| Outcome::Finished(write(path)));
    }

    fn spawn(
        &mut self,
        ctx: &Context,
        dialog: FileDialog,
        ask: Ask,
        then: impl FnOnce(PathBuf) -> Outcome + Send + 'static,
    ) {
        if self.is_busy() {
            return self.tell(Err("A file dialog is already open.".to_owned()));
        }
        let (sender, receiver) = mpsc::channel();
        let (dialog, ctx) = (native::adopt(ctx, dialog), ctx.clone());
        let started = std::thread::Builder::new().name("file dialog".to_owned()).spawn(move || {
            let asked = Instant::now();
            let outcome = fault::contain(Part::Dialog, || match ask(dialog) {
                Some(path) => then(path),
                None if asked.elapsed() < TOO_QUICK => Outcome::Finished(Err(NO_DIALOG.to_owned())),
                None => Outcome::Cancelled,
            });
            let outcome = outcome.unwrap_or_else(|fault| Outcome::Finished(Err(fault.to_string())));
            if sender.send(outcome).is_ok() {
                ctx.request_repaint();
            }
        });
        match started {
            Ok(_) => self.pending = Some(receiver),
            Err(error) => self.tell(Err(format!("No file dialog could be opened: {error}"))),
        }
    }

    pub fn poll(&mut self, frame: &mut Frame) {
        match self.pending.as_ref().map(Receiver::try_recv) {
            None | Some(Err(TryRecvError::Empty)) => return,
            Some(Ok(Outcome::Open(path))) => frame.request(AppRequest::Open(path)),
            Some(Ok(Outcome::Finished(result))) => self.tell(result),
            Some(Ok(Outcome::Cancelled) | Err(TryRecvError::Disconnected)) => {}
        }
        self.pending = None;
    }

    pub fn tell(&mut self, result: Result<String, String>) {
        let is_failure = result.is_err();
        self.message = Some(Message {
            words: result.unwrap_or_else(|words| words),
            is_failure,
            first_shown_seconds: None,
        });
    }

    /// The message to show now.
    pub fn message(&mut self, ctx: &Context) -> Option<Message> {
        let message = self.message.as_mut()?;
        if !message.is_failure {
            let left_seconds =
                *message.first_shown_seconds.get_or_insert(ctx.time()) + MESSAGE_SECONDS - ctx.time();
            if left_seconds > 0.0 {
                ctx.request_repaint_after_secs(left_seconds as f32);
            } else {
                self.dismiss();
            }
        }
        self.message.clone()
    }

    pub fn dismiss(&mut self) {
        self.message = None;
    }
}
