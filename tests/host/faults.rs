//! A panic in any part leaves the host alive and the sound going, and is told.

use std::process::{Command, Output};

use x11rb::protocol::xproto::ConnectionExt;

use crate::rig::music::{A_MINOR, sound};
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, chord_player, saved};
use crate::x11::{Frame, Screen, wait_until};
use crate::{assert_plays, isolation, state};

/// Every notice for the window goes to the log too.
fn provoke(test: &mut Command, subject: &str) -> Screen {
    Screen::start(test.env("HARMOSCOPE_FAULT", subject).env("NICE_LOG", "stderr"), &[])
}

#[track_caller]
fn assert_logs_once(ending: Option<Output>, words: &str) {
    let Some(output) = ending else { return };
    let log = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && log.matches(words).count() == 1, "{}\n{log}", output.status);
}

fn assert_listens(player: &mut Player) {
    for block in sound(&A_MINOR, 1.5, RATE_HZ).chunks(512) {
        player.play(block);
        assert_eq!(player.outputs[0][..block.len()], *block);
    }
    assert_plays(player, &A_MINOR);
}

#[test]
fn after_a_panic_in_the_editor_the_window_still_paints_and_the_history_fills() {
    let ending = isolation::spawn(
        |test| provoke(test, "Drawing"),
        || {
            let ((mut plugin, mut player), frame) = (chord_player(), Frame::new());
            let gui = frame.open(&mut plugin);
            let low = clack_extensions::gui::GuiSize { width: 480, height: 72 };
            gui.set_size(&plugin.handle(), low).unwrap();
            wait_until(|| frame.is_drawn());
            assert_listens(&mut player);
            gui.destroy(&plugin.handle());
            assert_eq!(saved::chords(&plugin.save())[0].1, "Am");
        },
    );
    assert_logs_once(ending, "'provoked'");
}

#[test]
fn after_a_panic_in_the_history_it_keeps_what_it_had() {
    let ending = isolation::spawn(
        |test| provoke(test, "The timeline"),
        || {
            let mut plugin = Instance::new(EFFECT);
            assert!(plugin.load(&saved::pack(&state::fixture())));
            let before = saved::chords(&plugin.save());
            for (name, value) in
                [("Source", "Auto"), ("Tuning", "Auto"), ("Hold", "Off"), ("MIDI Out", "Chords")]
            {
                plugin.set(name, value);
            }
            let mut player = plugin.activate(RATE_HZ);
            assert_listens(&mut player);
            plugin.deactivate(player);
            assert_eq!(saved::chords(&plugin.save()), before);
        },
    );
    assert_logs_once(ending, "The timeline stopped because of a fault in Harmoscope: provoked.");
}

#[test]
fn after_a_panic_in_saving_the_project_keeps_its_last_state() {
    let ending = isolation::spawn(
        |test| provoke(test, "Saving"),
        || {
            let mut plugin = Instance::new(EFFECT);
            assert!(plugin.load(&saved::pack(&state::fixture())));
            assert_eq!(saved::unpack(&plugin.save())["fields"], state::fixture()["fields"]);
        },
    );
    assert_logs_once(ending, "The project keeps what was saved before.");
}

/// The window's thread may then panic inside the libraries that paint it.
#[test]
fn a_host_may_destroy_its_window_before_it_closes_the_editor() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let ((mut plugin, mut player), frame) = (chord_player(), Frame::new());
            let gui = frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            frame.x11.grab_server().unwrap();
            frame.click(200, 100);
            frame.x11.destroy_window(frame.id).unwrap();
            frame.x11.ungrab_server().unwrap().check().unwrap();
            assert_listens(&mut player);
            gui.destroy(&plugin.handle());

            let frame = Frame::new();
            frame.open(&mut plugin);
            wait_until(|| frame.is_drawn());
            gui.destroy(&plugin.handle());
        },
    );
}
