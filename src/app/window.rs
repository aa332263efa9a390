//! A desktop window that egui draws in.
//!
//! `egui-baseview`, which the plugin uses, discards dropped files, so this joins baseview to
//! `egui_glow` itself.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use baseview::dpi::LogicalSize;
use baseview::gl::{GlConfig, GlContext};
use baseview::{
    DropData, DropEffect, Event, EventStatus, HandlerError, MouseEvent, Window, WindowContext, WindowHandler,
    WindowSettings, WindowSize,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Context, OutputCommand, RawInput, Rect, Vec2, ViewportCommand, ViewportId};

use super::pointer::{self, Pointer};

/// What a window shows. It is dropped when the window closes.
pub(super) trait Content: 'static {
    fn show(&mut self, ui: &mut egui::Ui);
    /// Whether a file is being dragged over the window.
    fn hover(&mut self, hovers: bool);
    fn open(&mut self, file: PathBuf);
}

/// The size of a window in points, and how much it is magnified.
pub(super) struct Shape {
    pub size: Vec2,
    pub least_size: Vec2,
    pub zoom: f32,
}

/// Opens a window on what `content` makes, and returns when it has been closed.
pub(super) fn run<C: Content>(
    title: &str,
    shape: Shape,
    content: impl FnOnce(&Context) -> C + Send + 'static,
) -> Result<(), baseview::Error> {
    let settings = WindowSettings::new()
        .with_title(title)
        .with_size(logical(shape.size * shape.zoom))
        .with_min_size::<LogicalSize<f32>>(Some(logical(shape.least_size)))
        .with_resizable(true)
        .with_gl_config(Some(GlConfig::default()));
    Window::create(settings, move |window| Handler::new(window, shape.zoom, content))?.run_until_closed()
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

struct Handler<C> {
    window: WindowContext,
    gl: GlContext,
    egui: Context,
    opened: Instant,
    /// Kept apart from the rest, since a resize asked for while drawing sends events at once.
    pointer: RefCell<Pointer>,
    content: RefCell<C>,
    painter: RefCell<egui_glow::Painter>,
    /// On X11, copied text lasts only as long as this does.
    clipboard: RefCell<Option<ClipboardContext>>,
}

impl<C: Content> Handler<C> {
    fn new(
        window: WindowContext,
        zoom: f32,
        content: impl FnOnce(&Context) -> C,
    ) -> Result<Self, HandlerError> {
        let gl = window.gl_context().ok_or(std::io::Error::other("OpenGL is not available"))?;
        // SAFETY: the context belongs to this window and is used on its thread alone, and the loader
        // gives that context's own functions.
        let functions = unsafe {
            gl.make_current()?;
            egui_glow::glow::Context::from_loader_function_cstr(|name| gl.get_proc_address(name))
        };
        let painter = egui_glow::Painter::new(Arc::new(functions), "", None, true)?.into();

        let (egui, waker) = (Context::default(), window.waker());
        crate::native::attach(&egui, &window);
        #[cfg(windows)]
        crate::native::show_icon(&egui);
        egui.set_zoom_factor(zoom);
        egui.set_request_repaint_callback(move |request| waker.request_redraw_after(request.delay));
        let (content, clipboard) = (content(&egui).into(), ClipboardContext::new().ok().into());
        Ok(Self {
            window,
            gl,
            egui,
            opened: Instant::now(),
            pointer: RefCell::default(),
            content,
            painter,
            clipboard,
        })
    }

    fn pixels_per_point(&self) -> f32 {
        self.window.scale_factor() as f32 * self.egui.zoom_factor()
    }

    fn input(&self, pixels: [u32; 2]) -> RawInput {
        let size = Vec2::from(pixels.map(|pixels| pixels as f32)) / self.pixels_per_point();
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Default::default(), size)),
            time: Some(self.opened.elapsed().as_secs_f64()),
            max_texture_side: Some(self.painter.borrow().max_texture_side()),
            events: self.pointer.borrow_mut().take_events(),
            ..RawInput::default()
        };
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(self.window.scale_factor() as f32);
        viewport.inner_rect = input.screen_rect;
        input
    }
}

impl<C: Content> WindowHandler for Handler<C> {
    fn draw(&self) -> Result<(), HandlerError> {
        let size = self.window.size().physical;
        let (pixels, zoom) = ([size.width, size.height], self.egui.zoom_factor());
        let input = self.input(pixels);
        let points = input.screen_rect.map(|rect| rect.size());
        let mut output = self.egui.run_ui(input, |ui| self.content.borrow_mut().show(ui));

        let meshes = self.egui.tessellate(output.shapes, output.pixels_per_point);
        // SAFETY: as in `new`.
        unsafe { self.gl.make_current()? };
        let mut painter = self.painter.borrow_mut();
        painter.clear(pixels, [0.0, 0.0, 0.0, 1.0]);
        painter.paint_and_update_textures(
            pixels,
            output.pixels_per_point,
            &meshes,
            &mut output.textures_delta,
        );
        drop(painter);
        self.gl.swap_buffers()?;

        for command in output.platform_output.commands {
            if let (OutputCommand::CopyText(text), Some(clipboard)) =
                (command, &mut *self.clipboard.borrow_mut())
            {
                // A clipboard that refuses is no reason to close the window.
                let _ = clipboard.set_contents(text);
            }
        }
        self.window.set_mouse_cursor(pointer::cursor(output.platform_output.cursor_icon))?;
        let commands =
            output.viewport_output.get(&ViewportId::ROOT).into_iter().flat_map(|viewport| &viewport.commands);
        for command in commands.clone() {
            if let ViewportCommand::Fullscreen(fills) = *command {
                crate::native::fill_screen(&self.egui, fills);
            }
        }
        let mut asked = commands.filter_map(|command| match command {
            ViewportCommand::InnerSize(size) => Some(*size),
            _ => None,
        });
        if let Some(size) = asked.next_back().or(points.filter(|_| self.egui.zoom_factor() != zoom)) {
            self.window.resize(logical(size * self.egui.zoom_factor()))?;
        }
        Ok(())
    }

    fn resized(&self, _: WindowSize) -> Result<(), HandlerError> {
        self.window.request_redraw();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        self.window.request_redraw();
        let (files, dropped) = match &event {
            Event::Mouse(MouseEvent::DragEntered { data, .. } | MouseEvent::DragMoved { data, .. }) => {
                (data, false)
            }
            Event::Mouse(MouseEvent::DragDropped { data, .. }) => (data, true),
            Event::Mouse(MouseEvent::DragLeft) => (&DropData::None, false),
            _ => {
                self.pointer.borrow_mut().add(&event, self.pixels_per_point());
                return EventStatus::Captured;
            }
        };
        self.content.borrow_mut().hover(!dropped && *files != DropData::None);
        let DropData::Files(files) = files else { return EventStatus::Ignored };
        if let Some(file) = files.first().filter(|_| dropped) {
            self.content.borrow_mut().open(file.clone());
        }
        EventStatus::AcceptDrop(DropEffect::Copy)
    }
}

impl<C> Drop for Handler<C> {
    fn drop(&mut self) {
        self.painter.get_mut().destroy();
    }
}
