//! What the window says after a panic, and the dialogs that it owns.

use std::num::NonZeroIsize;

use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, Win32WindowHandle, WindowHandle,
};
use rfd::FileDialog;

use super::*;
use crate::fault::PROVOKED;

fn says(window: &Window, words: &str) -> bool {
    legibility::texts(window).iter().any(|text| text.contains(words))
}

#[test]
fn a_panic_is_shown_ends_the_held_gesture_and_can_be_left_behind() {
    let mut window = Host::after(&SONG).open();
    window.host().editor.held = Some(Parameter::HOLD);
    PROVOKED.set(Some(Part::Editor));
    window.0.run();
    PROVOKED.set(None);
    assert!(says(&window, "Drawing stopped because of a fault in Harmoscope: provoked."));
    assert_eq!(window.take_actions(), [Action::End(Parameter::HOLD)]);
    window.click("Try again");
    assert!(window.shows("Chord C") && window.shows("Export"));
}

struct Parent;

impl HasWindowHandle for Parent {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: no dialog is really opened on it.
        Ok(unsafe {
            WindowHandle::borrow_raw(Win32WindowHandle::new(NonZeroIsize::new(4711).unwrap()).into())
        })
    }
}

impl HasDisplayHandle for Parent {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        Ok(DisplayHandle::windows())
    }
}

#[test]
fn a_dialog_belongs_to_its_window_and_a_panic_in_it_is_told() {
    let mut window = Host::new().open();
    let ctx = window.0.ctx.clone();
    crate::native::attach(&ctx, &Parent);
    let dialogs = &mut window.host().editor.dialogs;
    dialogs.ask_to_save = |dialog| panic!("has a parent: {}", format!("{dialog:?}").contains("4711"));
    dialogs.save(&ctx, FileDialog::new(), |_| Ok(String::new()));
    while window.host().editor.dialogs.is_busy() {
        window.0.step();
    }
    window.0.run();
    assert!(says(&window, "The file dialog stopped because of a fault in Harmoscope: has a parent: true."));
}
