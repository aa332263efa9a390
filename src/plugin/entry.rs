//! The symbols that hosts look for in the library. Both formats' lead to the [`guard`](super::guard).

use std::ffi::{c_char, c_void};

use clap_sys::entry::clap_plugin_entry;
use clap_sys::version::CLAP_VERSION;

use super::Harmoscope;
use super::guard::{clap, vst3};

type Effect = Harmoscope<false>;
type Keys = Harmoscope<true>;

fn load() -> bool {
    nice_plug::wrapper::setup_logger::<Effect>();
    crate::fault::obey_environment();
    true
}

#[unsafe(export_name = "clap_entry")]
static CLAP_ENTRY: clap_plugin_entry = {
    static PRODUCTS: [clap::Product; 2] = [clap::Product::new::<Effect>(), clap::Product::new::<Keys>()];
    static FACTORY: clap::Factory = clap::Factory::new(&PRODUCTS);

    extern "C" fn init(_path: *const c_char) -> bool {
        load()
    }
    extern "C" fn deinit() {}
    unsafe extern "C" fn factory(id: *const c_char) -> *const c_void {
        // SAFETY: the host names the factory that it wants.
        unsafe { FACTORY.named(id) }
    }
    clap_plugin_entry {
        clap_version: CLAP_VERSION,
        init: Some(init),
        deinit: Some(deinit),
        get_factory: Some(factory),
    }
};

// Its entry points lead to the CLAP's.
#[cfg(all(feature = "audio-unit", target_os = "macos"))]
clap_wrapper::export_auv2!();

#[unsafe(export_name = "GetPluginFactory")]
extern "system" fn vst3_factory() -> *mut c_void {
    vst3::factory(vec![vst3::Product::new::<Effect>(), vst3::Product::new::<Keys>()])
}

#[cfg_attr(windows, unsafe(export_name = "InitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
extern "system" fn vst3_load(#[cfg(not(windows))] _library: *mut c_void) -> bool {
    load()
}

#[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
#[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
#[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
extern "system" fn vst3_unload() -> bool {
    true
}
