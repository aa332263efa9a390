//! The source's side of a drag under X11, by version 5 of the XDND protocol.
//!
//! The editor's own connection holds the pointer while its button is down, so this one asks where it is.

use std::error::Error;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{self, Atom, AtomEnum, ConnectionExt, EventMask, KeyButMask, PropMode, Window};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

const VERSION: u32 = 5;
const POLL: Duration = Duration::from_millis(12);
/// How long a target has to answer at the drop, and then to fetch the file's name.
const ANSWER: Duration = Duration::from_millis(500);
const FETCH: Duration = Duration::from_secs(10);

x11rb::atom_manager! {
    Atoms: AtomsCookie {
        XdndAware, XdndProxy, XdndEnter, XdndPosition, XdndStatus, XdndLeave, XdndDrop, XdndFinished,
        XdndSelection, XdndActionCopy, TARGETS,
        uri_list: b"text/uri-list",
    }
}

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq)]
struct Target {
    window: Window,
    /// Where its messages go.
    proxy: Window,
    version: u32,
}

struct Source {
    server: RustConnection,
    atoms: Atoms,
    window: Window,
    uri: Vec<u8>,
    /// Whether the target would take the drop, or `None` while its answer is awaited.
    accepts: Option<bool>,
    is_finished: bool,
}

/// Returns once the button is up and the target has what it wants.
pub(super) fn drag(path: &Path) -> Outcome {
    let (server, screen) = RustConnection::connect(None)?;
    let (root, window, atoms) =
        (server.setup().roots[screen].root, server.generate_id()?, Atoms::new(&server)?.reply()?);
    server.create_window(
        0,
        window,
        root,
        0,
        0,
        1,
        1,
        0,
        xproto::WindowClass::INPUT_ONLY,
        0,
        &Default::default(),
    )?;
    server.set_selection_owner(window, atoms.XdndSelection, CURRENT_TIME)?;
    let mut source =
        Source { server, atoms, window, uri: uri(path), accepts: Some(false), is_finished: false };

    let (mut target, mut told) = (None, None);
    loop {
        let pointer = source.server.query_pointer(root)?.reply()?;
        let under = source.target_under(root);
        if under != target {
            target.map_or(Ok(()), |old| source.send(old, atoms.XdndLeave, [0; 4]))?;
            under.map_or(Ok(()), |new| {
                source.send(new, atoms.XdndEnter, [new.version << 24, atoms.uri_list, 0, 0])
            })?;
            (target, told, source.accepts) = (under, None, Some(false));
        }
        let place = u32::from(pointer.root_x as u16) << 16 | u32::from(pointer.root_y as u16);
        // Some targets accept only once they have read the name, and say so when they are next asked.
        if let Some(target) =
            target.filter(|_| source.accepts.is_some_and(|accepts| !accepts || told != Some(place)))
        {
            source.send(target, atoms.XdndPosition, [0, place, CURRENT_TIME, atoms.XdndActionCopy])?;
            (told, source.accepts) = (Some(place), None);
        }
        if !pointer.mask.contains(KeyButMask::BUTTON1) {
            break;
        }
        source.serve(POLL, |_| false)?;
    }
    let Some(target) = target else { return Ok(()) };
    source.serve(ANSWER, |source| source.accepts.is_some())?;
    if source.accepts == Some(true) {
        source.send(target, atoms.XdndDrop, [0, CURRENT_TIME, 0, 0])?;
        source.serve(FETCH, |source| source.is_finished)
    } else {
        source.send(target, atoms.XdndLeave, [0; 4])
    }
}

impl Source {
    /// The outermost window under the pointer that takes drops.
    fn target_under(&self, mut window: Window) -> Option<Target> {
        let number = |window: Window, property: Atom| {
            self.server
                .get_property(false, window, property, AtomEnum::ANY, 0, 1)
                .ok()?
                .reply()
                .ok()?
                .value32()?
                .next()
        };
        loop {
            window = Some(self.server.query_pointer(window).ok()?.reply().ok()?.child)
                .filter(|&child| child != NONE)?;
            let proxy = number(window, self.atoms.XdndProxy).unwrap_or(window);
            if let Some(version) = number(proxy, self.atoms.XdndAware) {
                return Some(Target { window, proxy, version: version.min(VERSION) });
            }
        }
    }

    fn send(&self, target: Target, kind: Atom, [a, b, c, d]: [u32; 4]) -> Outcome {
        let message = xproto::ClientMessageEvent::new(32, target.window, kind, [self.window, a, b, c, d]);
        self.server.send_event(false, target.proxy, EventMask::NO_EVENT, message)?;
        Ok(self.server.flush()?)
    }

    /// Answers the target for that long, or until `is_done`.
    fn serve(&mut self, patience: Duration, is_done: impl Fn(&Self) -> bool) -> Outcome {
        let started = Instant::now();
        while !is_done(self) && started.elapsed() < patience {
            match self.server.poll_for_event()? {
                Some(Event::ClientMessage(it)) if it.type_ == self.atoms.XdndStatus => {
                    self.accepts = Some(it.data.as_data32()[1] & 1 == 1)
                }
                Some(Event::ClientMessage(it)) => self.is_finished |= it.type_ == self.atoms.XdndFinished,
                Some(Event::SelectionRequest(request)) => self.give(request)?,
                Some(_) => {}
                None => std::thread::sleep(POLL / 4),
            }
        }
        Ok(())
    }

    fn give(&self, request: xproto::SelectionRequestEvent) -> Outcome {
        let xproto::SelectionRequestEvent { requestor, selection, target, mut property, time, .. } = request;
        if target == self.atoms.uri_list {
            self.server.change_property8(PropMode::REPLACE, requestor, property, target, &self.uri)?;
        } else if target == self.atoms.TARGETS {
            self.server.change_property32(
                PropMode::REPLACE,
                requestor,
                property,
                AtomEnum::ATOM,
                &[self.atoms.uri_list],
            )?;
        } else {
            property = NONE;
        }
        let response_type = xproto::SELECTION_NOTIFY_EVENT;
        let answer = xproto::SelectionNotifyEvent {
            response_type,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        self.server.send_event(false, requestor, EventMask::NO_EVENT, answer)?;
        Ok(self.server.flush()?)
    }
}

fn uri(path: &Path) -> Vec<u8> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    let escaped =
        |&byte: &u8| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
    format!("file://{}\r\n", path.as_os_str().as_bytes().iter().map(escaped).collect::<String>()).into_bytes()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_escaped_byte_by_byte() {
        assert_eq!(super::uri("/tmp/F#m é.mid".as_ref()), b"file:///tmp/F%23m%20%C3%A9.mid\r\n");
    }
}
