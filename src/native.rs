//! The system's window that an editor is drawn in.

use egui::{Context, Id};
use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
    WindowHandle,
};
use rfd::FileDialog;

#[derive(Clone, Copy)]
struct Native {
    window: RawWindowHandle,
    display: RawDisplayHandle,
}

// SAFETY: the handles are only passed to rfd, which is made to take them to another thread.
unsafe impl Send for Native {}
// SAFETY: as above.
unsafe impl Sync for Native {}

/// Tells a context which window it is drawn in. Call it once, before the first frame.
#[cfg_attr(not(any(feature = "app", feature = "plugin")), allow(dead_code))]
pub(crate) fn attach(ctx: &Context, window: &(impl HasWindowHandle + HasDisplayHandle)) {
    let (Ok(window), Ok(display)) = (window.window_handle(), window.display_handle()) else { return };
    #[cfg(target_os = "linux")]
    if let RawWindowHandle::Xlib(handle) = window.as_raw() {
        x11::start_frame_clock(handle.window as _);
    }
    let native = Native { window: window.as_raw(), display: display.as_raw() };
    ctx.data_mut(|data| data.insert_temp(Id::NULL, native));
}

/// Lets a plugin's window take a new size, which is how baseview comes to ask the host for it.
#[cfg(all(feature = "plugin", target_os = "linux"))]
pub(crate) fn allow_resizing(window: &impl HasWindowHandle) {
    if let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|handle| handle.as_raw()) {
        x11::escape_redirection(handle.window as _);
    }
}

/// Makes a dialog belong to the window in which a frame is being drawn.
pub(crate) fn adopt(ctx: &Context, dialog: FileDialog) -> FileDialog {
    let Some(native) = ctx.data(|data| data.get_temp::<Native>(Id::NULL)) else { return dialog };
    #[cfg(target_os = "linux")]
    if let RawWindowHandle::Xlib(mut handle) = native.window
        && let Some(managed) = x11::managed_ancestor(handle.window as _)
    {
        handle.window = managed.into();
        return dialog.set_parent(&Native { window: handle.into(), ..native });
    }
    dialog.set_parent(&native)
}

impl HasWindowHandle for Native {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: it is asked only while the window draws a frame.
        Ok(unsafe { WindowHandle::borrow_raw(self.window) })
    }
}

impl HasDisplayHandle for Native {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: it is asked only while the window draws a frame.
        Ok(unsafe { DisplayHandle::borrow_raw(self.display) })
    }
}

#[cfg(target_os = "linux")]
mod x11 {
    use x11rb::connection::RequestConnection;
    use x11rb::protocol::xproto::{self, AtomEnum, ConnectionExt, EventMask, MapNotifyEvent, Window};
    use x11rb::rust_connection::RustConnection;

    /// baseview 0.4 listens for the server's frame clock only once its window is mapped. If it asks for a frame
    /// before that, it misses the answer and never asks again. A busy host or window manager maps a window that
    /// late, so this tells baseview that it has been mapped already.
    pub fn start_frame_clock(window: Window) -> Option<()> {
        let (server, _) = RustConnection::connect(None).ok()?;
        server.extension_information("Present").ok()??;
        let mapped = MapNotifyEvent {
            response_type: xproto::MAP_NOTIFY_EVENT,
            event: window,
            window,
            ..Default::default()
        };
        server.send_event(false, window, EventMask::NO_EVENT, mapped).ok()?.check().ok()
    }

    /// A GTK host such as Ardour intercepts an embedded window's changes of size, and drops them.
    #[cfg(feature = "plugin")]
    pub fn escape_redirection(window: Window) -> Option<()> {
        let (server, _) = RustConnection::connect(None).ok()?;
        let attributes = xproto::ChangeWindowAttributesAux::new().override_redirect(1);
        server.change_window_attributes(window, &attributes).ok()?.check().ok()
    }

    /// The window that the window manager knows, which for a plugin is its host's.
    pub fn managed_ancestor(mut window: Window) -> Option<Window> {
        let (server, _) = RustConnection::connect(None).ok()?;
        let state = server.intern_atom(false, b"WM_STATE").ok()?.reply().ok()?.atom;
        // Above the root, the server answers with an error.
        while server.get_property(false, window, state, AtomEnum::ANY, 0, 0).ok()?.reply().ok()?.type_ == 0 {
            window = server.query_tree(window).ok()?.reply().ok()?.parent;
        }
        Some(window)
    }
}
