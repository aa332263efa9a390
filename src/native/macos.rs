//! What only macOS needs.

use objc2::runtime::{AnyClass, AnyObject};
use objc2::{msg_send, sel};
use raw_window_handle::RawWindowHandle;

use super::Native;

/// `NSWindowCollectionBehaviorFullScreenPrimary` and `NSWindowStyleMaskFullScreen`.
const MAY_FILL_SCREEN: usize = 1 << 7;
const FILLS_SCREEN: usize = 1 << 14;

/// baseview times its frames by a method that came with macOS 14.
pub(super) fn has_display_links() -> bool {
    AnyClass::get(c"NSView").is_some_and(|view| view.responds_to(sel!(displayLinkWithTarget:selector:)))
}

#[cfg_attr(not(feature = "app"), allow(dead_code))]
pub(super) fn fill_screen(native: Native, fills: bool) -> Option<()> {
    let RawWindowHandle::AppKit(handle) = native.window else { return None };
    // SAFETY: the view is the open window's, this is the main thread, and the methods have these types.
    unsafe {
        let window: *mut AnyObject = msg_send![handle.ns_view.cast::<AnyObject>().as_ref(), window];
        let window = window.as_ref()?;
        let style: usize = msg_send![window, styleMask];
        if (style & FILLS_SCREEN != 0) != fills {
            let () = msg_send![window, setCollectionBehavior: MAY_FILL_SCREEN];
            let () = msg_send![window, toggleFullScreen: std::ptr::null::<AnyObject>()];
        }
    }
    Some(())
}
