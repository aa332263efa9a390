//! Puts the editor in a host's window, and reports the user's gestures to the host.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, SpawnedEditor};
use nice_plug::prelude::*;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, KeyCapture, NiceEguiApp};

use super::neighbours::HostTrack;
use super::neighbours::watcher::Watcher;
use super::params::{Control, HostParams};
use super::window_threads::Roll;
use super::{pin, window_handle};
use crate::editor::{self, Action, Layout};
use crate::native;
use crate::parameters::Parameter;

/// A phase of the user's change of a parameter, on its way to the main thread. VST3 hosts expect it there, but on
/// Linux the window has a thread of its own.
pub(super) struct Gesture {
    host: GuiContext,
    parameter: Parameter,
    phase: Phase,
}

#[derive(Clone, Copy)]
enum Phase {
    Begin,
    Set { number: f32 },
    End,
}

impl Gesture {
    pub fn report(self, params: &HostParams) {
        let Some(control) = params.control(self.parameter) else { return };
        match control {
            Control::Stepped(param) => self.report_on(control, param),
            Control::Smooth(param) => self.report_on(control, param),
            Control::Bypass(param) => self.report_on(control, param),
        }
    }

    fn report_on(&self, control: &Control, param: &impl Param) {
        let setter = self.host.param_setter();
        match self.phase {
            Phase::Begin => setter.begin_set_parameter(param),
            Phase::Set { number } => setter.set_parameter_normalized(param, control.normalized(number)),
            Phase::End => setter.end_set_parameter(param),
        }
    }
}

/// Makes a new editor each time the host opens one. nice-plug-egui's own would keep the size that it had at the
/// plugin's creation, before any state was loaded.
#[derive(Clone)]
pub(super) struct Window {
    params: Arc<HostParams>,
    threads: Roll,
    to_main_thread: Arc<dyn Fn(Gesture) + Send + Sync>,
    /// The screen's pixels a point, when last seen.
    scale_factor: Arc<AtomicF64>,
}

impl Window {
    pub fn new(
        params: Arc<HostParams>,
        threads: Roll,
        to_main_thread: impl Fn(Gesture) + Send + Sync + 'static,
    ) -> Self {
        Self {
            params,
            threads,
            to_main_thread: Arc::new(to_main_thread),
            scale_factor: Arc::new(AtomicF64::new(1.0)),
        }
    }

    fn size_and_zoom(&self) -> (LogicalSize<f32>, f32) {
        let view = &self.params.shared.lock().session.view;
        (view.size.into(), view.zoom)
    }
}

impl Editor for Window {
    type Handle = window_handle::Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        native::check_system()?;
        pin::library();
        let (size, zoom) = self.size_and_zoom();
        self.params.shared.windows.fetch_add(1, Relaxed);
        let app = App {
            window: self.clone(),
            host: host.clone(),
            editor: editor::Editor::new(),
            open_gestures: Vec::new(),
            watcher: None,
            #[cfg(target_os = "linux")]
            space_bar: None,
        };
        let settings = EguiNiceSettings::new().with_tile("Harmoscope").with_resize_hint(self.resize_hint());
        let repaint = self.params.shared.repaint.clone();
        nice_plug_egui::create_egui_editor(EguiEditorState::from_size(size, zoom), repaint, settings, app)
            .ok_or("no editor was made")?
            .spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)
            .map(|editor| window_handle::guard(editor, self.params.shared.clone()))
    }

    fn size(&self) -> NativeSize<u32> {
        let (size, zoom) = self.size_and_zoom();
        let zoomed = LogicalSize::new(size.width * zoom, size.height * zoom);
        NativeSize::from_size(zoomed.into(), self.scale_factor.load(Relaxed))
    }

    fn track_info_updated(&self, info: TrackInfo) {
        let color = info.color().map(|color| color.rgba()).map(|(red, green, blue, _)| [red, green, blue]);
        self.params.shared.lock().track = HostTrack { name: info.name().to_owned(), color };
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable()
            .with_min_logical_size(LogicalSize::new(editor::MIN_SIZE[0], editor::MIN_SIZE[1]))
    }
}

/// One open window.
struct App {
    window: Window,
    host: GuiContext,
    editor: editor::Editor,
    open_gestures: Vec<Parameter>,
    /// Present while the Mix layout is shown.
    watcher: Option<Watcher>,
    #[cfg(target_os = "linux")]
    space_bar: Option<super::space_bar::SpaceBar>,
}

impl App {
    fn act(&mut self, action: Action) {
        let (parameter, phase) = match action {
            Action::Begin(parameter) => {
                self.open_gestures.push(parameter);
                (parameter, Phase::Begin)
            }
            Action::Set(parameter, number) => (parameter, Phase::Set { number }),
            Action::End(parameter) => {
                self.open_gestures.retain(|&open| open != parameter);
                (parameter, Phase::End)
            }
            Action::DismissNotice => return self.window.params.shared.lock().dismiss_notice(),
            Action::Sound(notes) => return self.window.params.shared.audition.set(notes),
            Action::Mix(request) => {
                return self.watcher.iter().for_each(|watcher| watcher.ask(request.clone()));
            }
            Action::App(_) => return,
        };
        (self.window.to_main_thread)(Gesture { host: self.host.clone(), parameter, phase });
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        self.window.threads.enrol();
        editor::install(&context);
        native::attach(&context, frame.baseview_window());
        frame.set_key_capture(KeyCapture::IgnoreAll);
        #[cfg(target_os = "linux")]
        {
            native::allow_resizing(frame.baseview_window());
            self.space_bar = super::space_bar::SpaceBar::new(frame.baseview_window());
        }
        self.window.scale_factor.store(frame.baseview_window().scale_factor(), Relaxed);
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        let is_typing = editor::is_typing(ui.ctx());
        frame.set_key_capture(if is_typing { KeyCapture::CaptureAll } else { KeyCapture::IgnoreAll });
        #[cfg(windows)]
        native::share_keyboard(ui.ctx(), is_typing);
        #[cfg(target_os = "linux")]
        if let Some(space_bar) = self.space_bar.as_ref().filter(|_| !is_typing) {
            ui.input_mut(|input| space_bar.hand_to_host(&mut input.events));
        }
        let (params, mix) = (&self.window.params, self.watcher.as_ref().map(Watcher::status));
        let (actions, layout) = {
            let mut hosted = params.shared.lock();
            hosted.catch_up();
            let session = &mut hosted.session;
            session.parameters = params.parameters();
            (
                session.show(&mut self.editor, ui, params.shared.meters.read(), None, mix.as_deref()),
                session.view.layout,
            )
        };
        if self.watcher.is_some() != (layout == Layout::Mix) {
            self.watcher = (layout == Layout::Mix).then(|| Watcher::start(&params.shared));
        }
        // The session is free by now: a host may answer a gesture by saving the state, for its undo.
        actions.into_iter().for_each(|action| self.act(action));
    }

    /// A host may ask for the size again before the next frame is drawn.
    fn resized(&mut self, size: WindowSize) {
        let view = &mut self.window.params.shared.lock().session.view;
        view.size = size.logical.cast::<f32>().into();
        self.window.scale_factor.store(size.scale_factor / f64::from(view.zoom), Relaxed);
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.window.params.shared.windows.fetch_sub(1, Relaxed);
        // A host would go on overwriting the automation of a control that was held as the window closed.
        while let Some(&parameter) = self.open_gestures.last() {
            self.act(Action::End(parameter));
        }
    }
}
