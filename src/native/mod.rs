//! The system's window that an editor is drawn in.

mod drag;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;
#[cfg(target_os = "linux")]
mod xdnd;

use egui::{Context, Id};
use raw_window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
    WindowHandle,
};
use rfd::FileDialog;

pub(crate) use self::drag::drag_file;

#[derive(Clone, Copy)]
struct Native {
    window: RawWindowHandle,
    display: RawDisplayHandle,
}

impl Native {
    fn of(ctx: &Context) -> Option<Self> {
        ctx.data(|data| data.get_temp(Id::NULL))
    }
}

// SAFETY: only rfd takes the handles to another thread, and it is made to.
unsafe impl Send for Native {}
// SAFETY: as above.
unsafe impl Sync for Native {}

/// Why no window can be opened on this system, if it is too old. Opening one all the same would end the process.
#[cfg(any(feature = "app", feature = "plugin"))]
pub(crate) fn check_system() -> Result<(), &'static str> {
    #[cfg(target_os = "macos")]
    if !macos::has_display_links() {
        return Err("Harmoscope's window needs macOS 14.2 or later");
    }
    Ok(())
}

/// Tells a context which window it is drawn in. Call it once, before the first frame.
#[cfg_attr(not(any(feature = "app", feature = "plugin")), allow(dead_code))]
pub(crate) fn attach(ctx: &Context, window: &(impl HasWindowHandle + HasDisplayHandle)) {
    let (Ok(window), Ok(display)) = (window.window_handle(), window.display_handle()) else { return };
    #[cfg(target_os = "linux")]
    if let RawWindowHandle::Xlib(handle) = window.as_raw() {
        x11::start_frame_clock(handle.window as _);
    }
    let native = Native { window: window.as_raw(), display: display.as_raw() };
    ctx.data_mut(|data| data.insert_temp(Id::NULL, native));
}

/// Lets a plugin's window take a new size, which is how baseview comes to ask the host for it.
#[cfg(all(feature = "plugin", target_os = "linux"))]
pub(crate) fn allow_resizing(window: &impl HasWindowHandle) {
    if let Ok(RawWindowHandle::Xlib(handle)) = window.window_handle().map(|handle| handle.as_raw()) {
        x11::escape_redirection(handle.window as _);
    }
}

/// Leaves the keyboard to a plugin's host, unless the user is typing.
#[cfg(all(feature = "plugin", windows))]
pub(crate) fn share_keyboard(ctx: &Context, is_typing: bool) {
    Native::of(ctx).into_iter().for_each(|native| windows::share_keyboard(native, is_typing));
}

#[cfg(all(feature = "app", windows))]
pub(crate) fn show_icon(ctx: &Context) {
    Native::of(ctx).into_iter().for_each(windows::show_icon);
}

/// Makes the app's window fill its screen, or stop doing so. A system that cannot leaves it as it is.
#[cfg(feature = "app")]
pub(crate) fn fill_screen(ctx: &Context, fills: bool) {
    let Some(native) = Native::of(ctx) else { return };
    #[cfg(target_os = "linux")]
    x11::fill_screen(native, fills);
    #[cfg(target_os = "macos")]
    macos::fill_screen(native, fills);
    #[cfg(windows)]
    windows::fill_screen(native, fills);
}

/// Makes a dialog belong to the window in which a frame is being drawn.
pub(crate) fn adopt(ctx: &Context, dialog: FileDialog) -> FileDialog {
    let Some(native) = Native::of(ctx) else { return dialog };
    #[cfg(target_os = "linux")]
    if let RawWindowHandle::Xlib(mut handle) = native.window
        && let Some(managed) = x11::managed_ancestor(handle.window as _)
    {
        handle.window = managed.into();
        return dialog.set_parent(&Native { window: handle.into(), ..native });
    }
    dialog.set_parent(&native)
}

impl HasWindowHandle for Native {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: it is asked only while the window draws a frame.
        Ok(unsafe { WindowHandle::borrow_raw(self.window) })
    }
}

impl HasDisplayHandle for Native {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: it is asked only while the window draws a frame.
        Ok(unsafe { DisplayHandle::borrow_raw(self.display) })
    }
}
