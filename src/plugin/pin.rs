//! Keeps this library in memory until the process ends.
//!
//! A file dialog cannot be closed from our side, so its thread may outlive the window, the plugin and the host's
//! hold on the library. What the user then chooses is still saved.

use std::ffi::c_void;
use std::sync::Once;

pub(super) fn library() {
    static PINNED: Once = Once::new();
    PINNED.call_once(|| pin(std::ptr::from_ref(&PINNED).cast()));
}

#[cfg(unix)]
fn pin(address: *const c_void) {
    // SAFETY: zeros are a valid description, and its path is that of a library which is loaded already.
    unsafe {
        let mut found: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(address, &mut found) != 0 {
            libc::dlopen(found.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(windows)]
fn pin(address: *const c_void) {
    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
    }
    // SAFETY: the address is inside this library, and there is room for the answer.
    unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, address, &mut std::ptr::null_mut()) };
}
