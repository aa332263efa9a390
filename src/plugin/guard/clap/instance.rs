//! One guarded CLAP plugin, from its creation to its end.

use std::ffi::{c_char, c_void};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use atomic_float::AtomicF64;
use atomic_refcell::AtomicRefCell;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status};

use super::process;
use crate::plugin::guard::audio::Stereo;
use crate::plugin::guard::layout::{Kind, Layout};
use crate::plugin::guard::slice::MAX_FRAMES;

/// Starts with CLAP's table, so that the pointer which a host passes back is one to the whole. That table keeps
/// nice-plug's `plugin_data`, so every function and extension that is not replaced works on it as it is.
#[repr(C)]
pub(super) struct Instance {
    table: clap_plugin,
    unguarded: clap_plugin,
    pub kind: Kind,
    /// A place in the kind's list.
    pub chosen_layout: AtomicUsize,
    is_active: AtomicBool,
    sample_rate_hz: AtomicF64,
    stereo: AtomicRefCell<Stereo>,
}

impl Instance {
    pub fn guard(table: clap_plugin, unguarded: clap_plugin, kind: Kind) -> *const clap_plugin {
        let instance = Self {
            table: clap_plugin {
                destroy: Some(destroy),
                activate: Some(activate),
                deactivate: Some(deactivate),
                process: Some(process),
                ..table
            },
            unguarded,
            kind,
            chosen_layout: AtomicUsize::new(0),
            is_active: AtomicBool::new(false),
            sample_rate_hz: AtomicF64::new(0.0),
            stereo: AtomicRefCell::default(),
        };
        Box::into_raw(Box::new(instance)).cast()
    }

    /// # Safety
    ///
    /// `plugin` is null, or came from [`Self::guard`] and has not been destroyed.
    pub unsafe fn at<'call>(plugin: *const clap_plugin) -> Option<&'call Self> {
        // SAFETY: as the caller promises.
        unsafe { plugin.cast::<Self>().as_ref() }
    }

    pub fn layout(&self) -> Layout {
        let layouts = self.kind.layouts();
        layouts.get(self.chosen_layout.load(Relaxed)).unwrap_or(&layouts[0]).1
    }

    /// # Safety
    ///
    /// `id` is null or a C string.
    pub unsafe fn unguarded_extension(&self, id: *const c_char) -> Option<*const c_void> {
        // SAFETY: as the caller promises.
        Some(unsafe { self.unguarded.get_extension?(&self.unguarded, id) })
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    if plugin.is_null() {
        return;
    }
    // SAFETY: the host gives our plugin back, once.
    unsafe {
        let instance = Box::from_raw(plugin.cast::<Instance>().cast_mut());
        instance.unguarded.destroy.inspect(|destroy| destroy(&instance.unguarded));
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, sample_rate_hz: f64, _: u32, _: u32) -> bool {
    // SAFETY: the host passes back our plugin.
    let Some(instance) = (unsafe { Instance::at(plugin) }) else { return false };
    let inner = &instance.unguarded;
    // SAFETY: it is nice-plug's own function, on the thread that the host chose for it.
    let is_active =
        inner.activate.is_some_and(|activate| unsafe { activate(inner, sample_rate_hz, 1, MAX_FRAMES) });
    instance.sample_rate_hz.store(sample_rate_hz, Relaxed);
    instance.is_active.store(is_active, Relaxed);
    is_active
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: the host passes back our plugin.
    let Some(instance) = (unsafe { Instance::at(plugin) }) else { return };
    instance.is_active.store(false, Relaxed);
    // SAFETY: it is nice-plug's own function, on the thread that the host chose for it.
    instance.unguarded.deactivate.inspect(|deactivate| unsafe { deactivate(&instance.unguarded) });
}

unsafe extern "C" fn process(plugin: *const clap_plugin, call: *const clap_process) -> clap_process_status {
    // SAFETY: the host passes back our plugin, with buffers and events that last for this call.
    unsafe {
        let (Some(instance), Some(call)) = (Instance::at(plugin), call.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let block = process::block(call, instance.kind);
        if let (true, Ok(mut stereo)) = (instance.is_active.load(Relaxed), instance.stereo.try_borrow_mut()) {
            process::listen(
                &instance.unguarded,
                call,
                &block,
                &mut stereo,
                instance.sample_rate_hz.load(Relaxed),
            );
        }
        block.pass(instance.layout());
        process::mark_outputs_as_varying(call);
    }
    // Never an error, for which a host would discard the sound. Nor sleep, since notes may be ours to end.
    CLAP_PROCESS_CONTINUE
}
