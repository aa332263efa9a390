//! The host's hold on an open window.
//!
//! Under X11, baseview passes a panic of the window's thread on to whoever closes the window, which is the host.
//! One way to cause it is to destroy the parent window first. Here it becomes a notice in the next window.

use std::sync::Arc;

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, Modifiers, SpawnedEditor, VirtualKeyCode};
use nice_plug::prelude::ParentWindowHandle;
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

use super::hosted::Shared;
use crate::fault::{self, Part};

pub(super) struct Handle(EguiEditorHandle);

pub(super) struct OpenWindow {
    /// Missing only while this is dropped.
    inner: Option<baseview::Window>,
    shared: Arc<Shared>,
}

pub(super) fn guard(editor: SpawnedEditor<EguiEditorHandle>, shared: Arc<Shared>) -> SpawnedEditor<Handle> {
    SpawnedEditor { handle: Handle(editor.handle), window: OpenWindow { inner: Some(editor.window), shared } }
}

impl OpenWindow {
    fn ask(&self, request: impl FnOnce(&baseview::Window) -> Result<(), Error>) -> Result<(), Error> {
        self.inner.as_ref().map_or(Ok(()), request)
    }
}

impl Drop for OpenWindow {
    fn drop(&mut self) {
        if let Err(fault) = fault::contain(Part::Window, || self.inner = None) {
            self.shared.lock().notify(fault.to_string());
        }
    }
}

impl EditorHandle for Handle {
    type Window = OpenWindow;
    type Error = Error;

    fn run_until_closed(mut window: OpenWindow) -> Result<(), Error> {
        window.inner.take().map_or(Ok(()), EguiEditorHandle::run_until_closed)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &OpenWindow) -> Result<(), Error> {
        window.ask(|window| self.0.set_parent(parent, window))
    }

    fn show(&self, window: &OpenWindow) -> Result<(), Error> {
        window.ask(|window| self.0.show(window))
    }

    fn hide(&self, window: &OpenWindow) -> Result<(), Error> {
        window.ask(|window| self.0.hide(window))
    }

    fn set_size(&self, size: NativeSize<u32>, window: &OpenWindow) -> Result<(), Error> {
        window.ask(|window| self.0.set_size(size, window))
    }

    fn set_fallback_scale_factor(&self, factor: f64, window: &OpenWindow) -> Result<(), Error> {
        window.ask(|window| self.0.set_fallback_scale_factor(factor, window))
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &OpenWindow) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, window.inner.as_ref()?)
    }

    fn host_main_thread_callback(&self, window: &OpenWindow) {
        window.inner.iter().for_each(|window| self.0.host_main_thread_callback(window));
    }

    fn on_virtual_key_from_host(&self, key: VirtualKeyCode, is_down: bool, modifiers: Modifiers) -> bool {
        self.0.on_virtual_key_from_host(key, is_down, modifiers)
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.0.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
