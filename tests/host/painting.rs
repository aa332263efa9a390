//! Every editor paints, whenever and beside whatever it is opened.

use std::thread;
use std::time::Duration;

use clack_extensions::gui::GuiSize;
use fastrand::Rng;

use crate::isolation;
use crate::rig::music::PROGRESSION;
use crate::rig::{EFFECT, Instance, KEYS, RATE_HZ};
use crate::x11::{Frame, Screen, wait_until};

/// As in Ardour, which maps an editor's window only after it has opened the rest of the project.
#[test]
fn an_editor_paints_however_late_it_is_shown() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let (mut plugin, frame) = (Instance::new(EFFECT), Frame::new());
            let gui = frame.embed(&mut plugin);
            gui.set_size(&plugin.handle(), GuiSize { width: 900, height: 600 }).unwrap();
            let state = plugin.save();
            assert!(plugin.load(&state));
            plugin.idle();
            thread::sleep(Duration::from_millis(500));
            gui.show(&plugin.handle()).unwrap();
            wait_until(|| frame.is_drawn());
            gui.destroy(&plugin.handle());
        },
    );
}

#[test]
fn editors_paint_in_any_order_of_opening_and_closing() {
    isolation::run(
        |test| Screen::start(test, &[]),
        || {
            let mut rng = Rng::with_seed(7);
            let mut tracks = [(EFFECT, 0), (KEYS, 400), (EFFECT, 800)].map(|(id, left)| {
                let mut plugin = Instance::new(id);
                (plugin.activate(RATE_HZ), plugin, Frame::at(left), None, PROGRESSION.iter().cycle())
            });
            for _ in 0..12 {
                let (_, plugin, frame, gui, _) = &mut tracks[rng.usize(..3)];
                match gui.take() {
                    None => *gui = Some(frame.open(plugin)),
                    Some(gui) => gui.destroy(&plugin.handle()),
                }
                for (player, _, frame, _, chords) in tracks.iter_mut().filter(|track| track.3.is_some()) {
                    wait_until(|| frame.is_drawn());
                    let before = frame.picture();
                    player.midi(0, [0xb0, 123, 0]);
                    player.press(chords.next().unwrap());
                    player.wait(0.5);
                    wait_until(|| frame.picture() != before);
                }
            }
            for (_, plugin, _, gui, _) in &mut tracks {
                gui.inspect(|gui| gui.destroy(&plugin.handle()));
            }
        },
    );
}
