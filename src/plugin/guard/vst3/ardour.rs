//! Lets the window shrink in Ardour under X11.
//!
//! Ardour takes the size at which a view opens for the least that it can have, and revises that only when a view
//! that cannot be resized asks for another. So once the window is up, the view poses as one and asks for its
//! smallest size. The window stays as it is, and from then on follows both the user and the plugin.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::ptr;

use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::Vst::{IHostApplication, IHostApplicationTrait, String128};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

const TICK_MS: u64 = 150;
/// After a long load the first tick comes before Ardour has laid the window out, which would then open at its
/// smallest.
const TICKS_TO_WAIT: u32 = 2;

/// # Safety
///
/// `context` is null or the object that a host passed to `initialize`.
pub(super) unsafe fn is_host(context: *mut FUnknown) -> bool {
    let mut name: String128 = [0; _];
    // SAFETY: as the caller promises.
    unsafe {
        ComRef::from_raw(context).and_then(|host| Some(host.cast::<IHostApplication>()?.getName(&mut name)))
    };
    cfg!(target_os = "linux") && name.into_iter().take_while(|&unit| unit != 0).eq("Ardour".encode_utf16())
}

/// Wraps nice-plug's view.
pub(super) fn shrinkable(inner: ComPtr<IPlugView>) -> Option<ComPtr<IPlugView>> {
    let view = ComWrapper::new(View {
        inner,
        this: Cell::new((ptr::null_mut(), ptr::null_mut())),
        frame: RefCell::new(None),
        ticks: Cell::new(None),
        is_posing: Cell::new(false),
    });
    view.this.set((view.as_com_ref()?.as_ptr(), view.as_com_ref()?.as_ptr()));
    view.to_com_ptr()
}

struct View {
    inner: ComPtr<IPlugView>,
    /// This object as the host knows it. The pointers hold no reference, or it would never be freed.
    this: Cell<(*mut IPlugView, *mut ITimerHandler)>,
    frame: RefCell<Option<ComPtr<IPlugFrame>>>,
    /// Present while the timer runs.
    ticks: Cell<Option<u32>>,
    is_posing: Cell<bool>,
}

impl View {
    fn set_timer(&self, running: bool) {
        let Some(run_loop) = self.frame.borrow().as_ref().and_then(ComPtr::cast::<IRunLoop>) else { return };
        let (_, handler) = self.this.get();
        // SAFETY: the timer is ended before the view is freed.
        unsafe {
            if self.ticks.take().is_some() {
                run_loop.unregisterTimer(handler);
            }
            if running && run_loop.registerTimer(handler, TICK_MS) == kResultOk {
                self.ticks.set(Some(0));
            }
        }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.set_timer(false);
    }
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport, ITimerHandler);
}

impl IPlugViewTrait for View {
    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        self.set_timer(false);
        // SAFETY: the pointer is null or to the host's frame.
        unsafe {
            self.frame.replace(ComRef::from_raw(frame).map(|frame| frame.to_com_ptr()));
            self.inner.setFrame(frame)
        }
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        // SAFETY: the host's arguments go to the same method unchanged.
        let result = unsafe { self.inner.attached(parent, kind) };
        self.set_timer(result == kResultOk);
        result
    }

    unsafe fn removed(&self) -> tresult {
        self.set_timer(false);
        // SAFETY: it takes no pointer.
        unsafe { self.inner.removed() }
    }

    unsafe fn canResize(&self) -> tresult {
        // SAFETY: it takes no pointer.
        if self.is_posing.get() { kResultFalse } else { unsafe { self.inner.canResize() } }
    }

    /// Ardour passes a request for a size straight back.
    unsafe fn onSize(&self, size: *mut ViewRect) -> tresult {
        // SAFETY: the host's argument goes to the same method unchanged.
        if self.is_posing.get() { kResultOk } else { unsafe { self.inner.onSize(size) } }
    }

    forward! { IPlugViewTrait:
        isPlatformTypeSupported(kind: FIDString) -> tresult;
        onWheel(distance: f32) -> tresult;
        onKeyDown(key: char16, code: i16, modifiers: i16) -> tresult;
        onKeyUp(key: char16, code: i16, modifiers: i16) -> tresult;
        getSize(size: *mut ViewRect) -> tresult;
        onFocus(state: TBool) -> tresult;
        checkSizeConstraint(size: *mut ViewRect) -> tresult;
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, factor: f32) -> tresult {
        let inner = self.inner.cast::<IPlugViewContentScaleSupport>();
        // SAFETY: it takes no pointer.
        inner.map_or(kResultFalse, |inner| unsafe { inner.setContentScaleFactor(factor) })
    }
}

impl ITimerHandlerTrait for View {
    unsafe fn onTimer(&self) {
        self.ticks.set(self.ticks.get().map(|ticks| ticks + 1));
        let (Some(TICKS_TO_WAIT), Some(frame)) = (self.ticks.get(), self.frame.borrow().clone()) else {
            return;
        };
        self.set_timer(false);
        let mut smallest = ViewRect { left: 0, top: 0, right: 1, bottom: 1 };
        // SAFETY: both views and the frame are alive, and the size is ours.
        unsafe {
            if self.inner.checkSizeConstraint(&mut smallest) == kResultOk {
                self.is_posing.set(true);
                frame.resizeView(self.this.get().0, &mut smallest);
                self.is_posing.set(false);
            }
        }
    }
}
