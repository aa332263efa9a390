//! The window that the plugin and the app share.
//!
//! It is a function of a [`Scene`] and knows no host, so it can be drawn in a test. [`Editor`] keeps only
//! what need not be saved: animations, textures and the selection. It asks for a frame only while something
//! is moving, so its caller repaints it when the history, a meter or a parameter changes.

mod breakdown;
mod chart;
mod controls;
mod correction;
mod dialogs;
mod export;
mod file_bar;
mod frame;
mod header;
mod key_grid;
mod keyboard;
mod kit;
mod maps;
mod mix;
mod notices;
mod parameter_bar;
mod profile;
mod scene;
mod selection;
mod settings;
mod shortcuts;
mod stage;
#[cfg(test)]
mod tests;
mod timeline;
mod top_bar;
mod view_state;
mod window;

use egui::{Context, Key, Modifiers, Rect, Ui, Vec2};

use self::controls::Controls;
use self::dialogs::Dialogs;
use self::frame::Frame;
#[cfg(feature = "plugin")]
pub(crate) use self::kit::is_typing;
use self::kit::{Canvas, Cut, Theme};
pub use self::scene::{
    Action, AppRequest, AppStatus, FileStatus, Meters, MixFlag, MixRequest, MixStatus, MixTrack, Picker,
    Practice, Scene,
};
use self::shortcuts::Command;
use self::view_state::MIN_FULL_HEIGHT;
pub use self::view_state::{Backdrop, Layout, MIN_SIZE, Map, ViewState};
use crate::fault::{self, Fault, Part};
use crate::history::Shown;
use crate::parameters::Parameter;

/// Between cards, and around them.
const GAP: f32 = 8.0;
/// Below this height a window has no parameter bar, and its overview no timeline.
const ROOMY_HEIGHT: f32 = 540.0;

/// Prepares a window's context. Call it once, before the first frame.
pub fn install(ctx: &Context) {
    kit::install_fonts(ctx);
    // The host has its own uses for Ctrl and plus.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
}

/// One window's editor.
#[derive(Default)]
pub struct Editor {
    header: header::Header,
    maps: [maps::MapCard; 2],
    timeline: timeline::TimelineCard,
    chart: chart::ChartCard,
    mix: mix::MixCard,
    settings: settings::SettingsSheet,
    window: window::Window,
    dialogs: Dialogs,
    /// The parameter whose slider is held.
    held: Option<Parameter>,
    /// Shown in place of everything else until the user tries again.
    fault: Option<Fault>,
}

impl Editor {
    pub fn new() -> Self {
        Self::default()
    }

    /// Draws a frame over the whole of `ui`, and returns what the user did.
    pub fn show(&mut self, ui: &mut Ui, scene: Scene) -> Vec<Action> {
        if let Some(fault) = &self.fault {
            if breakdown::show(ui, fault) {
                breakdown::look_elsewhere(scene.view);
                self.fault = None;
                ui.ctx().request_repaint();
            }
            return Vec::new();
        }
        fault::contain(Part::Editor, || self.draw(ui, scene)).unwrap_or_else(|fault| {
            ui.ctx().request_repaint();
            let fresh =
                Self { fault: Some(fault), dialogs: std::mem::take(&mut self.dialogs), ..Self::default() };
            std::mem::replace(self, fresh).held.map(Action::End).into_iter().collect()
        })
    }

    fn draw(&mut self, ui: &mut Ui, scene: Scene) -> Vec<Action> {
        let Scene { history, view, parameters, meters, notice, app, mix } = scene;
        view.sanitize();
        history.choose(&parameters.settings);
        let is_busy = ui.ctx().any_popup_open() || kit::is_typing(ui.ctx()) || self.settings.open;
        let commands = if app.is_some() && !is_busy { shortcuts::take(ui.ctx()) } else { Vec::new() };
        // The space bar is the transport's, and never presses a button.
        ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
        if app.is_some() && view.layout == Layout::Mix {
            view.layout = Layout::Overview;
        }
        let theme = if view.light { &Theme::LIGHT } else { &Theme::DARK };
        theme.apply(ui.ctx());
        let canvas = Canvas::new(ui, theme);
        let rect = ui.max_rect();
        self.window.follow(ui.ctx(), view);

        let controls = Controls::new(parameters, self.held);
        let mut frame =
            Frame { history, view, controls, meters, app, mix, commands, shown: Shown::default() };
        frame.commands.clone().into_iter().for_each(|command| self.obey(command, ui.ctx(), &mut frame));
        self.dialogs.poll(&mut frame);

        // Half a point allows for a window whose size in pixels was rounded.
        let layout = if rect.height() < MIN_FULL_HEIGHT - 0.5 { Layout::Strip } else { frame.view.layout };
        if !matches!(layout, Layout::Overview | Layout::Maps | Layout::Timeline) {
            self.timeline.deselect();
        }
        if layout != Layout::Chart {
            self.chart.deselect();
        }
        if layout != Layout::Stage {
            self.window.fill_screen(ui.ctx(), false);
        }
        self.timeline.follow_file(&frame);
        self.chart.follow_file(&frame);
        frame.look_at(self.timeline.picked_seconds().or(self.chart.picked_seconds()));
        match layout {
            Layout::Stage => stage::stage(&canvas, rect, &mut frame, &mut self.window),
            Layout::Strip => stage::strip(&canvas, rect, &mut frame),
            _ => self.cards(&canvas, rect, &mut frame),
        }
        let practice =
            if layout == Layout::Chart { self.chart.rehearsal.practice(&frame) } else { Practice::default() };
        if frame.file().is_some_and(|file| file.practice != practice) {
            frame.request(AppRequest::Practise(practice));
        }
        notices::show(&canvas, rect, &mut frame, notice, &mut self.dialogs);
        self.window.grip(&canvas, rect, layout);

        let (actions, held) = frame.controls.finish();
        self.held = held;
        // The app repaints by itself once it has taken up a practice.
        if !actions.iter().all(|action| matches!(action, Action::App(AppRequest::Practise(_)))) {
            ui.ctx().request_repaint();
        }
        actions
    }

    /// Those that only the chart knows are left to it.
    fn obey(&mut self, command: Command, ctx: &Context, frame: &mut Frame) {
        match command {
            Command::PlayOrPause => match frame.file().map(|file| file.playing) {
                Some(playing) => frame.request(if playing { AppRequest::Pause } else { AppRequest::Play }),
                None => return,
            },
            Command::Undo => frame.history.undo(),
            Command::Redo => frame.history.redo(),
            Command::Open => self.dialogs.open(ctx),
            Command::Show(layout) => window::switch_layout(ctx, frame.view, layout),
            Command::FullScreen => {
                window::switch_layout(ctx, frame.view, Layout::Stage);
                self.window.fill_screen(ctx, !self.window.fills_screen());
            }
            Command::Leave if frame.view.layout == Layout::Stage => frame.view.layout = Layout::Overview,
            Command::Leave => self.chart.deselect(),
            Command::Help => self.settings.list_shortcuts(),
            _ => {}
        }
        ctx.request_repaint();
    }

    fn cards(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame) {
        canvas.rect_filled(rect, 0.0, canvas.theme.window);
        let height = rect.height();
        let roomy = height >= ROOMY_HEIGHT;
        rect = rect.shrink2(Vec2::X * GAP);
        let bar = rect.cut_top(if roomy { 40.0 } else { 34.0 });
        if top_bar::show(
            canvas,
            bar,
            frame,
            &mut self.settings,
            self.timeline.picked_seconds().or(self.chart.picked_seconds()),
        ) {
            self.timeline.deselect();
            self.chart.deselect();
        }
        // The chart and the mix have the whole window.
        let layout = frame.view.layout;
        let has_readout = !matches!(layout, Layout::Chart | Layout::Mix);
        if roomy && has_readout {
            parameter_bar::show(canvas, rect.cut_bottom(38.0), frame);
        } else {
            rect.cut_bottom(GAP);
        }
        let mut body = rect;
        if has_readout {
            self.header.show(canvas, body.cut_top((height * 0.2).clamp(82.0, 260.0).round()), frame);
            body.cut_top(GAP);
        }
        if frame.app.is_some() && (roomy || frame.file().is_some()) {
            file_bar::show(
                canvas,
                body.cut_bottom(if roomy { 36.0 } else { 28.0 }),
                frame,
                &mut self.dialogs,
                (layout == Layout::Chart).then_some(&mut self.chart.rehearsal),
            );
            body.cut_bottom(if roomy { GAP } else { GAP / 2.0 });
        }

        if layout == Layout::Chart {
            self.chart.show(canvas, body, frame, &mut self.dialogs);
        } else if layout == Layout::Mix {
            self.mix.show(canvas, body, frame);
        } else if layout == Layout::Timeline {
            self.timeline.show(canvas, body, frame, &mut self.dialogs);
        } else {
            if frame.view.layout == Layout::Overview && roomy {
                let timeline = body.cut_bottom((body.height() * 0.38).clamp(140.0, 380.0).round());
                self.timeline.show(canvas, timeline, frame, &mut self.dialogs);
                body.cut_bottom(GAP);
            }
            let width = ((body.width() - GAP) / 2.0).round();
            for (side, card) in [body.cut_left(width), body.cut_right(width)].into_iter().enumerate() {
                self.maps[side].show(&canvas.scope(side), card, frame, side);
            }
        }
        self.settings.show(canvas, frame);
    }
}
