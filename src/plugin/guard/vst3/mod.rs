//! The guard for VST3: a factory whose components wrap nice-plug's.

// The methods' names are VST3's, and the type of its constants differs between systems.
#![allow(non_snake_case, clippy::unnecessary_cast)]

#[macro_use]
mod forward;
mod ardour;
mod component;
mod process;

use std::ffi::c_void;

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper};

use component::Component;

/// One of the plugins in the bundle.
pub struct Product {
    info: PluginInfo,
    create: fn() -> Option<ComPtr<FUnknown>>,
}

impl Product {
    pub fn new<P: Vst3Plugin>() -> Self {
        Self {
            info: PluginInfo::for_plugin::<P>(),
            create: || ComWrapper::new(Component::<P>::new()).to_com_ptr(),
        }
    }
}

/// Answers a host's `GetPluginFactory`.
pub fn factory(products: Vec<Product>) -> *mut c_void {
    let factory = ComWrapper::new(Factory(products)).to_com_ptr::<IPluginFactory>();
    factory.map_or(std::ptr::null_mut(), |factory| factory.into_raw().cast())
}

struct Factory(Vec<Product>);

impl Factory {
    /// Writes what `describe` says of a product where the host asked for it.
    unsafe fn answer<T>(&self, index: i32, place: *mut T, describe: fn(&PluginInfo) -> T) -> tresult {
        match usize::try_from(index).ok().and_then(|index| self.0.get(index)) {
            Some(product) if !place.is_null() => {
                // SAFETY: the host has made room for a `T`.
                unsafe { place.write(describe(&product.info)) };
                kResultOk
            }
            _ => kInvalidArgument,
        }
    }
}

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        // SAFETY: the pointer is the host's.
        unsafe { self.answer(0, place, PluginInfo::create_factory_info) }
    }

    unsafe fn countClasses(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getClassInfo(&self, index: i32, place: *mut PClassInfo) -> tresult {
        // SAFETY: the pointer is the host's.
        unsafe { self.answer(index, place, PluginInfo::create_class_info) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        place: *mut *mut c_void,
    ) -> tresult {
        // SAFETY: both IDs are null or 16 bytes long.
        let class = unsafe { class.cast::<[u8; 16]>().as_ref() };
        let product = self.0.iter().find(|product| Some(product.info.cid) == class);
        match product
            .filter(|_| !interface.is_null() && !place.is_null())
            .and_then(|product| (product.create)())
        {
            // SAFETY: the object is alive, and the host's reference is counted before ours is dropped.
            Some(object) => unsafe {
                ((*(*object.as_ptr()).vtbl).queryInterface)(object.as_ptr(), interface.cast(), place)
            },
            None => kInvalidArgument,
        }
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: i32, place: *mut PClassInfo2) -> tresult {
        // SAFETY: the pointer is the host's.
        unsafe { self.answer(index, place, PluginInfo::create_class_info_2) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: i32, place: *mut PClassInfoW) -> tresult {
        // SAFETY: the pointer is the host's.
        unsafe { self.answer(index, place, PluginInfo::create_class_info_unicode) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}
