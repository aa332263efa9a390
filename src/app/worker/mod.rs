//! The thread behind the window: it listens to the inputs, or plays the demo or a file.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::capture::Capture;
use super::choice::{Channels, Choice, Menu};
use super::document::Document;
use super::keyboards::Keyboards;
use super::player::Player;
use super::preferences::{Devices, Preferences};
use super::store::Kept;
use super::systems::Inputs;
use super::tape::Tape;
use crate::demo::Demo;
use crate::editor::{AppRequest, AppStatus, Layout, Meters};
use crate::fault::{self, Part};
use crate::formats;
use crate::history::{Grid, History};
use crate::score::{Note, Score};
use crate::session::{self, Session};
use crate::synth::Performer;

/// How often inputs are read and the speakers fed.
const TICK: Duration = Duration::from_millis(10);
/// How often devices are looked for.
const SCAN: Duration = Duration::from_secs(2);
/// How often the free-play timeline is saved while it grows.
const KEEP: Duration = Duration::from_secs(30);
/// A chord that was clicked is held for this many beats at 120, and the speakers are let go after this long.
const AUDITION: (f64, f64) = (2.4, 1.8);
/// What is left of a meter after a tick, and where it rests.
const METER_FALL: f32 = 0.93;
const METER_FLOOR: f32 = 0.002;

/// What the window and the worker share.
#[derive(Default)]
pub(super) struct State {
    pub session: Session,
    pub devices: Devices,
    pub status: AppStatus,
    pub meters: Meters,
}

impl State {
    pub fn preferences(&self) -> Preferences {
        let (devices, view) = (self.devices.clone(), self.session.view.clone());
        Preferences { devices, parameters: self.session.parameters, view }
    }
}

#[derive(Clone)]
pub(super) struct Shared(Arc<Mutex<State>>);

impl Shared {
    pub fn new(preferences: Preferences, notice: Option<String>) -> Self {
        let Preferences { devices, parameters, view } = preferences;
        let session = Session { parameters, view, notice, ..Session::default() };
        Self(Arc::new(Mutex::new(State { session, devices, ..State::default() })))
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        session::lock(&self.0)
    }
}

enum Activity {
    Listening(Box<Capture>),
    Demo(Box<Demo>, Box<Player>),
    /// With what was heard before the file was opened, which comes back when it is closed.
    File(Box<Document>, Box<History>),
}

pub(super) struct Worker {
    shared: Shared,
    keyboards: Keyboards,
    activity: Activity,
    /// A chord that was clicked, while it sounds.
    audition: Option<Player>,
    scanned: Option<Instant>,
    inputs: Inputs,
    /// What the window offers for the audio input, its channels and the MIDI input.
    menus: (Menu<Choice>, Menu<Channels>, Menu<Choice>),
    /// After a fault, nothing is done until the user has dismissed the notice or asks for something.
    is_halted: bool,
    /// Where the user's work is kept.
    folder: Option<PathBuf>,
    free_play: Option<Kept>,
    /// When the history was last looked at to be kept, and its count of changes then.
    kept: (Instant, u64),
}

impl Worker {
    pub fn new(shared: Shared, keyboards: Keyboards, demo: Option<Demo>, folder: Option<PathBuf>) -> Self {
        let free_play = folder.as_deref().filter(|_| demo.is_none()).map(Kept::free_play).and_then(|found| {
            let session = &mut shared.lock().session;
            (session.history, session.notice) = (found.history, session.notice.take().or(found.notice));
            found.kept
        });
        let activity = match demo {
            Some(demo) => {
                Activity::Demo(demo.into(), Player::new(Tape::Notes(Demo::performer().into())).into())
            }
            // The first scan opens the input.
            None => Activity::Listening(Capture::new().into()),
        };
        let kept = (Instant::now(), 0);
        Self {
            shared,
            keyboards,
            activity,
            audition: None,
            scanned: None,
            inputs: Inputs::default(),
            menus: Default::default(),
            is_halted: false,
            folder,
            free_play,
            kept,
        }
    }

    /// Works until the window stops sending, calling `repaint` when there is something new to draw.
    pub fn run(mut self, requests: &Receiver<AppRequest>, repaint: impl Fn()) {
        let mut drawn = None;
        loop {
            let waiting = match requests.recv_timeout(TICK) {
                Ok(request) => {
                    let mut waiting: Vec<_> = [request].into_iter().chain(requests.try_iter()).collect();
                    // A dragged cursor asks faster than a device can be opened again.
                    waiting.dedup_by(|later, earlier| {
                        let both_seek =
                            matches!((&*later, &*earlier), (AppRequest::Seek(_), AppRequest::Seek(_)));
                        both_seek.then(|| earlier.clone_from(later)).is_some()
                    });
                    waiting
                }
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Err(RecvTimeoutError::Disconnected) => return self.end(),
            };
            self.step(waiting);
            let state = self.shared.lock();
            let now = Some((
                state.session.history.changes(),
                state.meters,
                state.status.clone(),
                state.session.notice.clone(),
            ));
            drop(state);
            if drawn != now {
                drawn = now;
                repaint();
            }
        }
    }

    /// Obeys some requests, does a tick's work, and tells of whatever went wrong.
    fn step(&mut self, requests: Vec<AppRequest>) {
        if self.is_halted && requests.is_empty() && self.shared.lock().session.notice.is_some() {
            return;
        }
        let done = fault::contain(Part::Devices, || {
            requests.into_iter().try_for_each(|request| self.obey(request))?;
            self.tick()
        });
        self.is_halted = done.is_err();
        let notice = match done {
            Ok(Ok(())) => return,
            Ok(Err(error)) => error.to_string(),
            Err(fault) => format!("{fault} Dismiss this to try again."),
        };
        self.shared.lock().session.notice = Some(notice);
    }

    fn end(mut self) {
        self.leave();
        if let Some(notice) = &self.shared.lock().session.notice {
            let _ = writeln!(io::stderr(), "warning: {notice}");
        }
    }

    fn obey(&mut self, request: AppRequest) -> Result<(), formats::Error> {
        let end = self.shared.lock().session.history.end_seconds();
        match (request, &mut self.activity) {
            (AppRequest::Open(path), _) => self.open(path)?,
            (AppRequest::Close, _) => self.listen(),
            (AppRequest::PickAudioInput(index), _) => {
                self.pick(self.menus.0.choices.get(index).cloned(), |devices, choice| {
                    (devices.audio_input, devices.audio_channels) = (choice, Channels::All)
                });
            }
            (AppRequest::PickAudioChannels(index), _) => {
                self.pick(self.menus.1.choices.get(index).copied(), |devices, it| {
                    devices.audio_channels = it
                });
            }
            (AppRequest::PickMidiInput(index), _) => {
                self.pick(self.menus.2.choices.get(index).cloned(), |devices, it| devices.midi_input = it);
            }
            (AppRequest::Play, Activity::File(file, _)) => file.play(end)?,
            (AppRequest::Pause, Activity::File(file, _)) => file.player.go(file.player.seconds(), false)?,
            (AppRequest::Seek(seconds), Activity::File(file, _)) => {
                file.player.go(seconds.min(end).max(0.0), file.player.is_playing() && seconds < end)?;
            }
            (AppRequest::Practise(practice), Activity::File(file, _)) => {
                let history = self.shared.lock().session.history.clone();
                file.practise(Some(practice), &history)?;
            }
            (AppRequest::Sound(notes), _) => {
                let notes = notes.iter().map(|key| Note::new(&Grid::new(), 0.0, AUDITION.0, key)).collect();
                let tape = Tape::Notes(Performer::new(Score::new(notes, Grid::new())).into());
                self.audition.insert(Player::new(tape)).go(0.0, true)?;
            }
            (AppRequest::Play | AppRequest::Pause | AppRequest::Seek(_) | AppRequest::Practise(_), _) => {}
        }
        Ok(())
    }

    fn pick<T>(&mut self, choice: Option<T>, set: impl FnOnce(&mut Devices, T)) {
        if let Some(choice) = choice {
            set(&mut self.shared.lock().devices, choice);
            self.listen();
        }
    }

    fn open(&mut self, path: PathBuf) -> Result<(), formats::Error> {
        let settings = self.shared.lock().session.parameters.for_engine();
        let document = Document::open(path, settings)?;
        self.leave();
        let session = &mut self.shared.lock().session;
        let (heard, view) = (std::mem::take(&mut session.history), &mut session.view);
        // Another song's key and capo would be wrong for this one.
        (view.layout, view.chart.transpose, view.chart.capo) = (Layout::Chart, 0, 0);
        self.activity = Activity::File(document.into(), heard.into());
        Ok(())
    }

    fn listen(&mut self) {
        self.leave();
        self.scanned = None;
    }

    /// Keeps the user's work, closes the devices, the file or the demo, and shows what was heard before.
    fn leave(&mut self) {
        if let Activity::Listening(_) = self.activity {
            self.shared.lock().session.history.finish();
        }
        let failure = self.keep().err();
        let left = std::mem::replace(&mut self.activity, Activity::Listening(Capture::new().into()));
        let mut state = self.shared.lock();
        state.session.notice = failure.map(|error| error.to_string());
        match &left {
            Activity::Listening(_) => {}
            Activity::Demo(..) => state.session.history = History::rolling(),
            Activity::File(_, heard) => state.session.history = History::clone(heard),
        }
    }

    /// Saves the free-play timeline, or the open file's corrections.
    fn keep(&mut self) -> Result<(), formats::Error> {
        let state = self.shared.lock();
        let history = &state.session.history;
        self.kept = (Instant::now(), history.changes());
        let work = match &mut self.activity {
            Activity::Listening(_) => self.free_play.as_mut().map(|kept| (kept, history.clone())),
            Activity::File(file, _) => {
                file.corrections.as_mut().map(|kept| (kept, history.corrections_alone()))
            }
            Activity::Demo(..) => None,
        };
        drop(state);
        work.map_or(Ok(()), |(kept, history)| kept.save(&history))
    }

    fn tick(&mut self) -> Result<(), formats::Error> {
        if self.scanned.is_none_or(|scanned| scanned.elapsed() > SCAN) {
            self.scan();
        }
        let settings = self.shared.lock().session.parameters.for_engine();
        let push = |readout: &_, transport| self.shared.lock().session.hear(readout, transport);
        let events: Vec<_> = self.keyboards.events().collect();
        let peaks = match &mut self.activity {
            Activity::Listening(capture) => {
                let peaks = capture.listen(settings, events.into_iter(), |readout| push(readout, None));
                if let Some((from_seconds, beats)) = capture.new_beats.take() {
                    self.shared.lock().session.history.revise_beats(from_seconds, &beats);
                }
                peaks
            }
            Activity::Demo(demo, player) => {
                if !player.is_playing() || player.seconds() >= Demo::SECONDS {
                    player.go(0.0, true)?;
                }
                player.advance();
                let audio = demo.hear_until(player.seconds(), settings, |readout, transport| {
                    push(readout, Some(transport))
                });
                Meters { audio, ..Meters::default() }
            }
            Activity::File(..) => Meters::default(),
        };
        self.audition.iter_mut().for_each(Player::advance);
        self.audition.take_if(|player| player.seconds() > AUDITION.1);
        let followed = self.follow_file();
        self.publish(peaks);
        followed?;
        // A correction is saved at once, so that it is there even if the app is killed.
        let is_due = matches!(self.activity, Activity::File(..)) || self.kept.0.elapsed() > KEEP;
        if is_due && self.kept.1 != self.shared.lock().session.history.changes() {
            self.keep()
        } else {
            Ok(())
        }
    }

    fn follow_file(&mut self) -> Result<(), formats::Error> {
        let Activity::File(file, _) = &mut self.activity else { return Ok(()) };
        file.player.advance();
        let mut state = self.shared.lock();
        if let Err(error) = file.follow(&mut state.session, self.folder.as_deref()) {
            drop(state);
            self.listen();
            return Err(error);
        }
        let end = state.session.history.end_seconds();
        file.practise(None, &state.session.history)?;
        drop(state);
        if file.status().progress.is_none()
            && file.player.seconds() > end
            && file.player.practice().looped.is_none()
        {
            file.player.go(end, false)
        } else {
            Ok(())
        }
    }

    /// Looks for devices, and opens the chosen input when it appears.
    fn scan(&mut self) {
        let Devices { audio_input, audio_channels, midi_input } = self.shared.lock().devices.clone();
        let is_first = self.scanned.replace(Instant::now()).is_none();
        let mut channel_count = 0;
        if let Activity::Listening(capture) = &mut self.activity {
            capture.follow(&mut self.inputs, &audio_input, audio_channels);
            channel_count = capture.channel_count();
        // Listing sound devices can take longer than the speakers' ring lasts.
        } else if is_first || self.player().is_none_or(|player| !player.is_playing()) {
            self.inputs.scan();
        }
        self.menus = (
            audio_input.menu("System default", &self.inputs.devices),
            audio_channels.menu(channel_count),
            midi_input.menu("All keyboards", &self.keyboards.scan(&midi_input)),
        );
        let status = &mut self.shared.lock().status;
        status.audio_input = self.menus.0.picker.clone();
        status.audio_channels = self.menus.1.picker.clone();
        status.midi_input = self.menus.2.picker.clone();
    }

    fn player(&self) -> Option<&Player> {
        match &self.activity {
            Activity::Listening(_) => None,
            Activity::Demo(_, player) => Some(player),
            Activity::File(file, _) => Some(&file.player),
        }
    }

    fn publish(&self, peaks: Meters) {
        let state = &mut *self.shared.lock();
        let fall = |shown: f32, peak: f32| {
            Some(peak.max(shown * METER_FALL)).filter(|&level| level > METER_FLOOR).unwrap_or(0.0)
        };
        state.meters = Meters {
            audio: fall(state.meters.audio, peaks.audio),
            midi: fall(state.meters.midi, peaks.midi),
            ..peaks
        };
        state.status.file =
            if let Activity::File(file, _) = &self.activity { Some(file.status()) } else { None };
        let warning = match &self.activity {
            Activity::Listening(capture) => {
                let troubles: Vec<_> =
                    [&capture.trouble, &self.keyboards.trouble].into_iter().flatten().cloned().collect();
                (!troubles.is_empty()).then(|| troubles.join("; "))
            }
            _ => self
                .player()
                .filter(|it| it.is_mute())
                .map(|_| "No sound device: playing silently".to_owned()),
        };
        if let Some(warning) = warning.as_ref().filter(|_| warning != state.status.device_warning) {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        state.status.device_warning = warning;
    }
}

#[cfg(test)]
mod tests;
