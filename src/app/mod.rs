//! The standalone app: the plugin's editor in a window of its own, on live inputs or a file.

mod accompaniment;
mod capture;
mod choice;
mod document;
mod keyboards;
mod live_beats;
mod player;
mod pointer;
mod preferences;
mod sound;
mod store;
mod systems;
mod tape;
mod window;
mod worker;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use self::keyboards::Keyboards;
use self::preferences::Preferences;
use self::worker::{Shared, Worker};
use crate::demo::Demo;
use crate::editor::{self, Action, AppRequest, Editor};

/// Why the app did not open.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no display to open the app on; see --help for the commands")]
    NoDisplay,
    #[error("the window could not be opened: {0}")]
    Window(String),
}

/// What the app does first.
pub(crate) enum Start {
    Listening,
    File(PathBuf),
    Demo(Box<Demo>),
}

/// Opens the app and returns when it is closed. A demo begins from the default settings, and leaves
/// the saved ones alone.
pub(crate) fn run(start: Start) -> Result<(), Error> {
    let (demo, file) = match start {
        Start::Listening => (None, None),
        Start::File(file) => (None, Some(file)),
        Start::Demo(demo) => (Some(*demo), None),
    };
    if !has_display() {
        return Err(Error::NoDisplay);
    }
    crate::native::check_system().map_err(|why| Error::Window(why.to_owned()))?;
    crate::fault::obey_environment();
    let path = Preferences::folder().filter(|_| demo.is_none()).map(|folder| folder.join("app.json"));
    let (preferences, notice) = match path.as_deref().map(Preferences::load).transpose() {
        Ok(preferences) => (preferences.unwrap_or_default(), None),
        Err(notice) => (Preferences::default(), Some(notice)),
    };
    let shape = window::Shape {
        size: preferences.view.size.into(),
        least_size: editor::MIN_SIZE.into(),
        zoom: preferences.view.zoom,
    };
    let (shared, keyboards) = (Shared::new(preferences, notice), Keyboards::new());
    let title = if demo.is_some() { "Harmoscope demo" } else { "Harmoscope" };
    let app = move |context: &egui::Context| {
        let app = App::new(context, shared, keyboards, demo, path);
        file.into_iter().for_each(|file| app.request(AppRequest::Open(file)));
        app
    };
    window::run(title, shape, app).map_err(|error| Error::Window(error.to_string()))
}

/// Whether a window may be opened. Windows and macOS always have a desktop to try.
fn has_display() -> bool {
    cfg!(any(windows, target_os = "macos"))
        || std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty())
}

struct App {
    editor: Editor,
    shared: Shared,
    /// The worker ends when its sender is dropped.
    worker: Option<(Sender<AppRequest>, JoinHandle<()>)>,
    /// Where the preferences are kept, and what was last put there.
    saved: Option<(PathBuf, Preferences)>,
}

impl App {
    fn new(
        context: &egui::Context,
        shared: Shared,
        keyboards: Keyboards,
        demo: Option<Demo>,
        path: Option<PathBuf>,
    ) -> Self {
        editor::install(context);
        let saved = path.map(|path| (path, shared.lock().preferences()));
        let ((sender, requests), context, state) = (mpsc::channel(), context.clone(), shared.clone());
        let thread = thread::spawn(move || {
            Worker::new(state, keyboards, demo, Preferences::folder())
                .run(&requests, || context.request_repaint())
        });
        Self { editor: Editor::new(), shared, worker: Some((sender, thread)), saved }
    }

    fn request(&self, request: AppRequest) {
        if self.worker.as_ref().is_none_or(|(sender, _)| sender.send(request).is_err()) {
            self.shared.lock().session.notice =
                Some("Harmoscope has stopped listening. Please open it again.".to_owned());
        }
    }

    /// Saves the preferences if `matters` says that they have changed enough.
    fn save(&mut self, matters: impl Fn(&Preferences, &Preferences) -> bool) {
        let Some((path, saved)) = &mut self.saved else { return };
        let preferences = self.shared.lock().preferences();
        if matters(saved, &preferences) {
            *saved = preferences;
            if let Err(error) = saved.save(path) {
                let _ = writeln!(io::stderr(), "warning: {}: {error}", path.display());
            }
        }
    }
}

impl window::Content for App {
    fn show(&mut self, ui: &mut egui::Ui) {
        let actions = {
            let state = &mut *self.shared.lock();
            state.session.show(&mut self.editor, ui, state.meters, Some(&state.status), None)
        };
        for action in actions {
            match action {
                Action::Set(parameter, number) => {
                    parameter.set(&mut self.shared.lock().session.parameters, number)
                }
                Action::DismissNotice => self.shared.lock().session.notice = None,
                Action::App(request) => self.request(request),
                Action::Sound(notes) => self.request(AppRequest::Sound(notes)),
                Action::Begin(_) | Action::End(_) | Action::Mix(_) => {}
            }
        }
        // Inputs are saved at once, so that they are remembered even if the app is killed.
        self.save(|old, new| old.devices != new.devices);
    }

    fn hover(&mut self, hovers: bool) {
        self.shared.lock().status.file_hovers = hovers;
    }

    fn open(&mut self, file: PathBuf) {
        self.request(AppRequest::Open(file));
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.save(|old, new| old != new);
        if let Some((sender, thread)) = self.worker.take() {
            drop(sender);
            // A worker that panicked has printed why.
            let _ = thread.join();
        }
    }
}
