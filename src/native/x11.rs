//! What only X11 needs.

use x11rb::connection::RequestConnection;
use x11rb::protocol::xproto::{self, AtomEnum, ConnectionExt, EventMask, MapNotifyEvent, Window};
use x11rb::rust_connection::RustConnection;

/// baseview 0.4 listens for the server's frame clock only once its window is mapped. If it asks for a frame
/// before that, it misses the answer and never asks again. A busy host or window manager maps a window that
/// late, so this tells baseview that it has been mapped already.
pub(super) fn start_frame_clock(window: Window) -> Option<()> {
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
pub(super) fn escape_redirection(window: Window) -> Option<()> {
    let (server, _) = RustConnection::connect(None).ok()?;
    let attributes = xproto::ChangeWindowAttributesAux::new().override_redirect(1);
    server.change_window_attributes(window, &attributes).ok()?.check().ok()
}

/// The window that the window manager knows, which for a plugin is its host's.
pub(super) fn managed_ancestor(mut window: Window) -> Option<Window> {
    let (server, _) = RustConnection::connect(None).ok()?;
    let state = server.intern_atom(false, b"WM_STATE").ok()?.reply().ok()?.atom;
    // Above the root, the server answers with an error.
    while server.get_property(false, window, state, AtomEnum::ANY, 0, 0).ok()?.reply().ok()?.type_ == 0 {
        window = server.query_tree(window).ok()?.reply().ok()?.parent;
    }
    Some(window)
}

/// Asks the window manager, as the EWMH specification says.
#[cfg(feature = "app")]
pub(super) fn fill_screen(native: super::Native, fills: bool) -> Option<()> {
    const FROM_A_PROGRAM: u32 = 1;
    let raw_window_handle::RawWindowHandle::Xlib(handle) = native.window else { return None };
    let (server, screen) = RustConnection::connect(None).ok()?;
    let atom = |name: &[u8]| Some(server.intern_atom(false, name).ok()?.reply().ok()?.atom);
    let wish = [fills.into(), atom(b"_NET_WM_STATE_FULLSCREEN")?, 0, FROM_A_PROGRAM, 0];
    let message = xproto::ClientMessageEvent::new(32, handle.window as Window, atom(b"_NET_WM_STATE")?, wish);
    let root = x11rb::connection::Connection::setup(&server).roots[screen].root;
    server
        .send_event(false, root, EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY, message)
        .ok()?
        .check()
        .ok()
}
