//! The guard for CLAP: a factory whose plugins are nice-plug's with their audio ports and processing replaced.

mod instance;
mod ports;
mod process;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::{Arc, LazyLock};

use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::{PluginDescriptor, Wrapper};

use super::layout::Kind;
use instance::Instance;

/// One of the plugins in the bundle.
pub struct Product {
    descriptor: LazyLock<PluginDescriptor>,
    create: unsafe fn(*const clap_host) -> *const clap_plugin,
}

impl Product {
    pub const fn new<P: ClapPlugin>() -> Self {
        let create = |host| {
            // SAFETY: CLAP has the host outlive its plugins. nice-plug's `destroy` takes the `Arc` back.
            let unguarded = unsafe { *(*Arc::into_raw(Wrapper::<P>::new(host))).clap_plugin.borrow() };
            let table = clap_plugin { get_extension: Some(extension), ..unguarded };
            Instance::guard(table, unguarded, Kind::of::<P>())
        };
        Self { descriptor: LazyLock::new(PluginDescriptor::for_plugin::<P>), create }
    }
}

/// Starts with CLAP's table, so that the pointer which a host passes back is one to the whole.
#[repr(C)]
pub struct Factory {
    table: clap_plugin_factory,
    products: &'static [Product],
}

impl Factory {
    pub const fn new(products: &'static [Product]) -> Self {
        let table = clap_plugin_factory {
            get_plugin_count: Some(count),
            get_plugin_descriptor: Some(describe),
            create_plugin: Some(create),
        };
        Self { table, products }
    }

    /// Answers a host's `get_factory`.
    ///
    /// # Safety
    ///
    /// `id` is null or a C string.
    pub unsafe fn named(&'static self, id: *const c_char) -> *const c_void {
        // SAFETY: as the caller promises.
        let is_wanted = unsafe { text(id) } == CLAP_PLUGIN_FACTORY_ID;
        if is_wanted { ptr::from_ref(self).cast() } else { ptr::null() }
    }
}

/// A host's string, which is empty if it is null.
unsafe fn text<'host>(pointer: *const c_char) -> &'host CStr {
    // SAFETY: CLAP's strings end in a zero.
    if pointer.is_null() { c"" } else { unsafe { CStr::from_ptr(pointer) } }
}

unsafe fn products(factory: *const clap_plugin_factory) -> &'static [Product] {
    // SAFETY: the only table with these functions is a static `Factory`'s.
    unsafe { factory.cast::<Factory>().as_ref() }.map_or(&[], |factory| factory.products)
}

unsafe extern "C" fn count(factory: *const clap_plugin_factory) -> u32 {
    // SAFETY: the host passes back our factory.
    unsafe { products(factory) }.len() as u32
}

unsafe extern "C" fn describe(
    factory: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    // SAFETY: the host passes back our factory.
    let product = unsafe { products(factory) }.get(index as usize);
    product.map_or(ptr::null(), |product| product.descriptor.clap_plugin_descriptor())
}

unsafe extern "C" fn create(
    factory: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host passes back our factory, with a string and itself.
    unsafe {
        match products(factory).iter().find(|product| product.descriptor.clap_id() == text(id)) {
            Some(product) if !host.is_null() => (product.create)(host),
            _ => ptr::null(),
        }
    }
}

unsafe extern "C" fn extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes back our plugin, with a string.
    let ask =
        || unsafe { ports::extension(text(id)).or_else(|| Instance::at(plugin)?.unguarded_extension(id)) };
    ask().unwrap_or(ptr::null())
}
