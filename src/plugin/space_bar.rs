//! Hands the space bar to the host under X11, so that it still starts and stops the song.
//!
//! On macOS, baseview passes on the keys that a window ignores. Under X11 it takes the keyboard at
//! the first click and passes nothing on.

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{self, ConnectionExt, EventMask, KeyButMask, KeyPressEvent};
use x11rb::rust_connection::RustConnection;

const SPACE_KEYSYM: xproto::Keysym = 0x20;

pub(super) struct SpaceBar {
    connection: RustConnection,
    window: xproto::Window,
    keycode: xproto::Keycode,
}

impl SpaceBar {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let (connection, _) = RustConnection::connect(None).ok()?;
        let (first, last) = (connection.setup().min_keycode, connection.setup().max_keycode);
        let layout = connection.get_keyboard_mapping(first, last - first + 1).ok()?.reply().ok()?;
        let place = layout.keysyms.iter().position(|&keysym| keysym == SPACE_KEYSYM)?;
        let keycode = first + place.checked_div(layout.keysyms_per_keycode.into())? as u8;
        Some(Self { connection, window: handle.window as xproto::Window, keycode })
    }

    /// Takes the space bar's events out of a frame's input, and sends them to the host's window.
    pub fn hand_to_host(&self, events: &mut Vec<egui::Event>) {
        events.retain(|event| {
            let egui::Event::Key { key: egui::Key::Space, pressed, modifiers, .. } = *event else {
                return true;
            };
            // If the host's window is gone, so is anyone to tell.
            let _ = self.send(pressed, modifiers);
            false
        });
    }

    fn send(&self, pressed: bool, modifiers: egui::Modifiers) -> Result<(), ReplyError> {
        let tree = self.connection.query_tree(self.window)?.reply()?;
        let (response_type, mask) = match pressed {
            true => (xproto::KEY_PRESS_EVENT, EventMask::KEY_PRESS),
            false => (xproto::KEY_RELEASE_EVENT, EventMask::KEY_RELEASE),
        };
        let held = [
            (modifiers.shift, KeyButMask::SHIFT),
            (modifiers.ctrl, KeyButMask::CONTROL),
            (modifiers.alt, KeyButMask::MOD1),
        ];
        let event = KeyPressEvent {
            response_type,
            detail: self.keycode,
            root: tree.root,
            event: tree.parent,
            state: held
                .iter()
                .filter(|(down, _)| *down)
                .fold(KeyButMask::default(), |state, (_, bit)| state | *bit),
            same_screen: true,
            ..KeyPressEvent::default()
        };
        self.connection.send_event(true, tree.parent, mask, event)?.check()
    }
}
