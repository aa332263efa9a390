//! The editor in a host's window.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use clack_extensions::gui::{GuiSize, PluginGui};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{self, ConnectionExt, EventMask};

use crate::lifetime::assert_threads;
use crate::rig::Message::{GestureBegin, GestureEnd, Midi, Value};
use crate::rig::music::{A_MINOR, sound};
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, chord_player, usage};
use crate::x11::{EMBEDDED, Frame, Screen, wait_until};
use crate::{assert_plays, isolation};

const SPACE_KEYCODE: u8 = 65;
/// In a window of the default size.
const HOLD_BUTTON: (i16, i16) = (602, 20);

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
                done.store(true, Relaxed);
                // A closed window's thread may take a moment to end. A leaked one never does.
                wait_until(|| usage::threads() <= threads);
                let bytes_each = (usage::heap_bytes() - heap_bytes) / 90.0;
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

#[test]
fn a_state_loaded_while_the_window_is_open_asks_the_host_for_its_size() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (mut plugin, frame) = (Instance::new(EFFECT), Frame::new());
            let gui = frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            assert!(plugin.load(&crate::rig::saved::pack(&crate::state::fixture())));
            // The fixture has 800 by 500 points at 125%.
            wait_until(|| {
                plugin.idle();
                plugin.requested_size() == Some(GuiSize { width: 1000, height: 625 })
            });
            gui.destroy(&plugin.handle());
        },
    );
}

#[test]
fn a_click_reaches_the_host_as_one_whole_gesture_in_order_of_time() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (mut plugin, frame) = (Instance::new(EFFECT), Frame::new());
            let mut player = plugin.activate(RATE_HZ);
            let gui = frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            frame.click(HOLD_BUTTON.0, HOLD_BUTTON.1);
            wait_until(|| {
                plugin.idle();
                // The gesture joins a block in which something later has been sent already.
                player.midi(40, [0xb0, 1, 64]);
                player.process(64);
                player.sent.retain(|(_, message)| !matches!(message, Midi(_)));
                player.sent.len() >= 3
            });
            let sent: Vec<_> = player.sent.iter().map(|(_, message)| message.clone()).collect();
            assert_eq!((sent, plugin.get("Hold")), (vec![GestureBegin, Value(1.0), GestureEnd], "On".into()));
            gui.destroy(&plugin.handle());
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
