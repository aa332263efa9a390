//! What only Windows needs.

use std::cell::{Cell, RefCell};

use raw_window_handle::RawWindowHandle;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::WindowsAndMessaging::{self as user, KillTimer, SetTimer};

use super::Native;

thread_local! {
    static WAITING: RefCell<Vec<Box<dyn FnOnce()>>> = const { RefCell::new(Vec::new()) };
    /// The style of the window before it filled the screen.
    static WINDOWED_STYLE: Cell<Option<i32>> = const { Cell::new(None) };
}

/// Does `work` from this thread's loop of messages. Done within a frame, it would call the window back into itself.
pub(super) fn soon(work: impl FnOnce() + 'static) {
    unsafe extern "system" fn run(window: HWND, _: u32, timer: usize, _: u32) {
        // SAFETY: it is the timer that has just gone off.
        unsafe { KillTimer(window, timer) };
        WAITING.take().into_iter().for_each(|work| work());
    }
    WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(work)));
    // SAFETY: a timer needs no window, and a plugin's library stays loaded once it has opened one.
    unsafe { SetTimer(std::ptr::null_mut(), 0, 0, Some(run)) };
}

fn handle(native: Native) -> Option<HWND> {
    let RawWindowHandle::Win32(handle) = native.window else { return None };
    Some(handle.hwnd.get() as HWND)
}

/// baseview swallows every key that reaches a window. So a plugin's has the keyboard only while the user types.
#[cfg(feature = "plugin")]
pub(super) fn share_keyboard(native: Native, is_typing: bool) {
    use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus};
    let Some(window) = handle(native) else { return };
    // SAFETY: these calls check their handles, and fail on one that is gone.
    unsafe {
        if (GetFocus() == window) != is_typing {
            soon(move || _ = SetFocus(if is_typing { window } else { user::GetParent(window) }));
        }
    }
}

/// A maximised window with no frame covers the task bar too.
#[cfg(feature = "app")]
pub(super) fn fill_screen(native: Native, fills: bool) -> Option<()> {
    let window = handle(native)?;
    // SAFETY: as above.
    soon(move || unsafe {
        let style = WINDOWED_STYLE.take().unwrap_or_else(|| user::GetWindowLongW(window, user::GWL_STYLE));
        WINDOWED_STYLE.set(fills.then_some(style));
        user::ShowWindow(window, user::SW_RESTORE);
        user::SetWindowLongW(
            window,
            user::GWL_STYLE,
            if fills { style & !(user::WS_OVERLAPPEDWINDOW as i32) } else { style },
        );
        let only_the_frame =
            user::SWP_FRAMECHANGED | user::SWP_NOMOVE | user::SWP_NOSIZE | user::SWP_NOZORDER;
        user::SetWindowPos(window, std::ptr::null_mut(), 0, 0, 0, 0, only_the_frame);
        user::ShowWindow(window, if fills { user::SW_MAXIMIZE } else { user::SW_SHOW });
    });
    Some(())
}

/// Gives the title bar the program's icon, which is its first resource.
#[cfg(feature = "app")]
pub(super) fn show_icon(native: Native) {
    let Some(window) = handle(native) else { return };
    // SAFETY: a number stands for a resource's name, and a missing icon is a null one, which is allowed.
    unsafe {
        let program = windows_sys::Win32::System::LibraryLoader::GetModuleHandleW(std::ptr::null());
        let icon = user::LoadIconW(program, std::ptr::without_provenance(1));
        user::PostMessageW(window, user::WM_SETICON, user::ICON_BIG as usize, icon as isize);
    }
}
