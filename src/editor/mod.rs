//! The window that the plugin and the app share.
//!
//! It is a function of a [`Scene`] and knows no host, so it can be drawn in a test. [`Editor`] keeps only
//! what need not be saved: animations, textures and the selection. It asks for a frame only while something
//! is moving, so its caller repaints it when the history, a meter or a parameter changes.

mod breakdown;
mod controls;
mod dialogs;
mod file_bar;
mod frame;
mod header;
mod key_grid;
mod kit;
mod maps;
mod notices;
mod parameter_bar;
mod profile;
mod scene;
mod settings;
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
use self::kit::{Canvas, Cut, Theme};
pub use self::scene::{Action, AppRequest, AppStatus, FileStatus, Meters, Picker, Scene};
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
        let Scene { history, view, parameters, meters, notice, app } = scene;
        view.sanitize();
        history.choose(&parameters.settings);
        // The space bar is the transport's, and never presses a button.
        let space = ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
        let theme = if view.light { &Theme::LIGHT } else { &Theme::DARK };
        theme.apply(ui.ctx());
        let canvas = Canvas::new(ui, theme);
        let rect = ui.max_rect();
        self.window.follow(ui.ctx(), view);

        let controls = Controls::new(parameters, self.held);
        let mut frame = Frame { history, view, controls, meters, app, shown: Shown::default() };
        if let Some(playing) = frame.file().map(|file| file.playing).filter(|_| space) {
            frame.request(if playing { AppRequest::Pause } else { AppRequest::Play });
        }
        self.dialogs.poll(&mut frame);

        // Half a point allows for a window whose size in pixels was rounded.
        let layout = if rect.height() < MIN_FULL_HEIGHT - 0.5 { Layout::Strip } else { frame.view.layout };
        if matches!(layout, Layout::Stage | Layout::Strip) {
            self.timeline.deselect();
        }
        self.timeline.follow_file(&frame);
        frame.look_at(self.timeline.picked_seconds());
        match layout {
            Layout::Stage => stage::stage(&canvas, rect, &mut frame),
            Layout::Strip => stage::strip(&canvas, rect, &mut frame),
            _ => self.cards(&canvas, rect, &mut frame),
        }
        notices::show(&canvas, rect, &mut frame, notice, &mut self.dialogs);
        self.window.grip(&canvas, rect, layout);

        let (actions, held) = frame.controls.finish();
        self.held = held;
        if !actions.is_empty() {
            ui.ctx().request_repaint();
        }
        actions
    }

    fn cards(&mut self, canvas: &Canvas, mut rect: Rect, frame: &mut Frame) {
        canvas.rect_filled(rect, 0.0, canvas.theme.window);
        let height = rect.height();
        let roomy = height >= ROOMY_HEIGHT;
        rect = rect.shrink2(Vec2::X * GAP);
        let bar = rect.cut_top(if roomy { 40.0 } else { 34.0 });
        top_bar::show(canvas, bar, frame, &mut self.settings, &mut self.timeline);
        if roomy {
            parameter_bar::show(canvas, rect.cut_bottom(38.0), frame);
        } else {
            rect.cut_bottom(GAP);
        }
        let mut body = rect;
        let header = body.cut_top((height * 0.2).clamp(82.0, 260.0).round());
        self.header.show(canvas, header, frame);
        body.cut_top(GAP);
        if frame.app.is_some() && (roomy || frame.file().is_some()) {
            file_bar::show(
                canvas,
                body.cut_bottom(if roomy { 36.0 } else { 28.0 }),
                frame,
                &mut self.dialogs,
            );
            body.cut_bottom(if roomy { GAP } else { GAP / 2.0 });
        }

        if frame.view.layout == Layout::Timeline {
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
