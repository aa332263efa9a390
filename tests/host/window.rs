//! The editor in a host's window, on a virtual X11 screen.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{self, ConnectionExt, CreateWindowAux, EventMask, WindowClass};
use x11rb::rust_connection::RustConnection;

use crate::lifetime::assert_threads;
use crate::rig::music::{A_MINOR, sound};
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, chord_player, usage};
use crate::{assert_plays, isolation};

const EMBEDDED: GuiConfiguration = GuiConfiguration { api_type: GuiApiType::X11, is_floating: false };
const SPACE_KEYCODE: u8 = 65;

struct Screen(Child);

impl Screen {
    fn start(test: &mut Command, options: &[&str]) -> Self {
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
struct Frame {
    x11: RustConnection,
    id: xproto::Window,
}

impl Frame {
    fn new() -> Self {
        let (x11, screen) = RustConnection::connect(None).unwrap();
        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let options = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS).background_pixel(0);
        x11.create_window(0, id, root, 0, 0, 1600, 1200, 0, WindowClass::INPUT_OUTPUT, 0, &options).unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        Self { x11, id }
    }

    fn open(&self, plugin: &mut Instance) -> PluginGui {
        let (gui, handle) = (plugin.extension::<PluginGui>(), plugin.handle());
        gui.create(&handle, EMBEDDED).unwrap();
        // SAFETY: each test closes the editor before it drops the frame.
        unsafe { gui.set_parent(&handle, Window::from_x11_handle(self.id.into())) }.unwrap();
        gui.show(&handle).unwrap();
        gui
    }

    fn editor(&self) -> xproto::Window {
        self.x11.query_tree(self.id).unwrap().reply().unwrap().children[0]
    }

    fn editor_size(&self) -> GuiSize {
        let geometry = self.x11.get_geometry(self.editor()).unwrap().reply().unwrap();
        GuiSize { width: geometry.width.into(), height: geometry.height.into() }
    }

    /// The pixels of the editor's top left corner, where the chord is.
    fn picture(&self) -> Vec<u8> {
        self.x11
            .get_image(xproto::ImageFormat::Z_PIXMAP, self.id, 0, 0, 400, 200, !0)
            .unwrap()
            .reply()
            .unwrap()
            .data
    }

    fn is_drawn(&self) -> bool {
        self.picture().chunks(4).any(|pixel| pixel[1] > 100)
    }
}

#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "waited in vain");
        thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn the_editor_opens_and_closes_a_hundred_times_while_playing() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (mut plugin, mut player) = chord_player();
            let (frame, done, chord) = (Frame::new(), AtomicBool::new(false), sound(&A_MINOR, 2.0, RATE_HZ));
            let audio_thread = || {
                for block in chord.chunks(512).cycle().take_while(|_| !done.load(Relaxed)).take(100_000) {
                    player.play(block);
                    assert_eq!(player.outputs[0][..block.len()], *block);
                    thread::sleep(Duration::from_millis(10));
                }
            };
            let mut open_and_close = |turn: usize| {
                let gui = frame.open(&mut plugin);
                // Some close before their first frame.
                wait_until(|| !turn.is_multiple_of(10) || frame.is_drawn());
                gui.destroy(&plugin.handle());
            };
            thread::scope(|scope| {
                scope.spawn(audio_thread);
                (0..10).for_each(&mut open_and_close);
                let (threads, heap_bytes) = (usage::threads(), usage::heap_bytes());
                (10..100).for_each(open_and_close);
                let (threads_after, bytes_each) =
                    (usage::threads(), (usage::heap_bytes() - heap_bytes) / 90.0);
                done.store(true, Relaxed);
                assert!(threads_after <= threads + 2, "{threads} threads became {threads_after}");
                // baseview never frees its keymap, which with Mesa's own losses makes about 75 kB.
                assert!(bytes_each < 120_000.0, "{bytes_each} bytes are lost with each window");
            });
            player.play(&chord);
            assert_plays(&player, &A_MINOR);
        },
    );
}

#[test]
fn the_window_follows_the_music_and_leaves_the_space_bar_to_the_host() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let ((mut plugin, mut player), frame) = (chord_player(), Frame::new());
            let gui = frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            let silent = frame.picture();
            player.press(&A_MINOR);
            player.wait(0.5);
            wait_until(|| frame.picture() != silent);

            let (response_type, event) = (xproto::KEY_PRESS_EVENT, frame.editor());
            let press =
                xproto::KeyPressEvent { response_type, detail: SPACE_KEYCODE, event, ..Default::default() };
            frame.x11.send_event(false, event, EventMask::KEY_PRESS, press).unwrap().check().unwrap();
            wait_until(
                || matches!(frame.x11.poll_for_event(), Ok(Some(Event::KeyPress(key))) if key.detail == SPACE_KEYCODE),
            );
            gui.destroy(&plugin.handle());
        },
    );
}

#[test]
fn the_size_is_saved_and_follows_the_screens_scale() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (mut first, mut second, frame) = (Instance::new(EFFECT), Instance::new(EFFECT), Frame::new());
            let size = GuiSize { width: 700, height: 500 };
            let gui = frame.open(&mut first);
            assert_eq!(
                gui.adjust_size(&first.handle(), GuiSize { width: 1, height: 500 }).unwrap().width,
                480
            );
            gui.set_size(&first.handle(), size).unwrap();
            assert_eq!(gui.get_size(&first.handle()), Some(size));
            gui.destroy(&first.handle());

            assert!(second.load(&first.save()));
            let gui = frame.open(&mut second);
            assert_eq!((gui.get_size(&second.handle()), frame.editor_size()), (Some(size), size));
            gui.set_scale(&second.handle(), 2.0).unwrap();
            let doubled = GuiSize { width: 1400, height: 1000 };
            wait_until(|| frame.editor_size() == doubled && gui.get_size(&second.handle()) == Some(doubled));
            gui.destroy(&second.handle());
            assert_eq!(second.save(), first.save());
        },
    );
}

fn plays_on_with_no_window((mut plugin, mut player): (Instance, Player)) {
    let (gui, threads) = (plugin.extension::<PluginGui>(), usage::threads());
    for _ in 0..3 {
        assert!(gui.create(&plugin.handle(), EMBEDDED).is_err());
    }
    assert_threads(threads);
    player.play(&sound(&A_MINOR, 1.5, RATE_HZ));
    assert_plays(&player, &A_MINOR);
}

#[test]
fn without_opengl_the_audio_runs_and_the_host_lives() {
    isolation::run(
        |test| Screen::start(test.env("__EGL_VENDOR_LIBRARY_FILENAMES", ""), &["-extension", "GLX"]),
        || plays_on_with_no_window(chord_player()),
    );
}

#[test]
fn without_a_display_the_audio_runs_and_the_host_lives() {
    isolation::run(|test| _ = test.env_remove("DISPLAY"), || plays_on_with_no_window(chord_player()));
}
