//! A virtual X11 screen, and a host's window on it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, ConnectionExt, CreateWindowAux, EventMask, WindowClass};
use x11rb::rust_connection::RustConnection;

use crate::rig::Instance;

pub const EMBEDDED: GuiConfiguration = GuiConfiguration { api_type: GuiApiType::X11, is_floating: false };

/// An X server of a test's own.
pub struct Screen(Child);

impl Screen {
    pub fn start(test: &mut Command, options: &[&str]) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp", "-noreset"]);
        let server = server.args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut screen = Self(server.expect("Xvfb, which `cargo xtask test` installs"));
        let number = BufReader::new(screen.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        // Software rendering would otherwise start threads that outlive the window.
        test.env("DISPLAY", format!(":{number}")).env("LP_NUM_THREADS", "0");
        screen
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // SAFETY: the process is our child and has not been waited for. Unlike a kill, this lets it tidy up.
        unsafe { libc::kill(self.0.id() as i32, libc::SIGTERM) };
        self.0.wait().unwrap();
    }
}

/// The host's window that an editor sits in.
pub struct Frame {
    pub x11: RustConnection,
    pub id: xproto::Window,
}

impl Frame {
    pub fn new() -> Self {
        Self::at(0)
    }

    pub fn at(left: i16) -> Self {
        let (x11, screen) = RustConnection::connect(None).unwrap();
        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let options = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS).background_pixel(0);
        x11.create_window(0, id, root, left, 0, 1600, 1200, 0, WindowClass::INPUT_OUTPUT, 0, &options)
            .unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        Self { x11, id }
    }

    pub fn open(&self, plugin: &mut Instance) -> PluginGui {
        let gui = self.embed(plugin);
        gui.show(&plugin.handle()).unwrap();
        gui
    }

    /// Makes an editor that is not yet shown.
    pub fn embed(&self, plugin: &mut Instance) -> PluginGui {
        let (gui, handle) = (plugin.extension::<PluginGui>(), plugin.handle());
        gui.create(&handle, EMBEDDED).unwrap();
        // SAFETY: each test closes the editor before it drops the frame.
        unsafe { gui.set_parent(&handle, Window::from_x11_handle(self.id.into())) }.unwrap();
        gui
    }

    pub fn editor(&self) -> xproto::Window {
        self.x11.query_tree(self.id).unwrap().reply().unwrap().children[0]
    }

    pub fn editor_size(&self) -> GuiSize {
        let geometry = self.x11.get_geometry(self.editor()).unwrap().reply().unwrap();
        GuiSize { width: geometry.width.into(), height: geometry.height.into() }
    }

    /// The pixels of the editor's top left corner, where the chord is.
    pub fn picture(&self) -> Vec<u8> {
        self.picture_of(0, 0, 400, 200)
    }

    pub fn picture_of(&self, left: i16, top: i16, width: u16, height: u16) -> Vec<u8> {
        let asked = self.x11.get_image(xproto::ImageFormat::Z_PIXMAP, self.id, left, top, width, height, !0);
        asked.unwrap().reply().unwrap().data
    }

    pub fn click(&self, event_x: i16, event_y: i16) {
        let event = self.editor();
        for (response_type, detail) in [
            (xproto::MOTION_NOTIFY_EVENT, 0),
            (xproto::BUTTON_PRESS_EVENT, 1),
            (xproto::BUTTON_RELEASE_EVENT, 1),
        ] {
            // A motion has the same fields as a press.
            let action = xproto::ButtonPressEvent {
                response_type,
                detail,
                event,
                event_x,
                event_y,
                ..Default::default()
            };
            self.x11.send_event(false, event, EventMask::NO_EVENT, action).unwrap().check().unwrap();
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.picture().chunks(4).any(|pixel| pixel[1] > 100)
    }
}

#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain");
        thread::sleep(Duration::from_millis(10));
    }
}
