//! CLAP's two extensions for audio ports: the list of layouts, and the ports of the one chosen.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::*;
use clap_sys::id::{CLAP_INVALID_ID, clap_id};
use clap_sys::plugin::clap_plugin;
use clap_sys::string_sizes::CLAP_NAME_SIZE;

use super::instance::Instance;
use crate::plugin::guard::layout::Layout;

pub(super) fn extension(id: &CStr) -> Option<*const c_void> {
    static PORTS: clap_plugin_audio_ports =
        clap_plugin_audio_ports { count: Some(count_ports), get: Some(port) };
    static LAYOUTS: clap_plugin_audio_ports_config = clap_plugin_audio_ports_config {
        count: Some(count_layouts),
        get: Some(layout),
        select: Some(select),
    };
    if id == CLAP_EXT_AUDIO_PORTS {
        Some(ptr::from_ref(&PORTS).cast())
    } else {
        (id == CLAP_EXT_AUDIO_PORTS_CONFIG).then(|| ptr::from_ref(&LAYOUTS).cast())
    }
}

fn inputs(layout: Layout) -> u32 {
    u32::from(layout.input > 0) + u32::from(layout.sidechain > 0)
}

/// Projects refer to ports by their IDs, which count the inputs and then the output.
fn describe_port(layout: Layout, index: u32, is_input: bool) -> Option<clap_audio_port_info> {
    let output_id = inputs(layout);
    let (id, words, channel_count, partner) = match (is_input, index) {
        (true, 0) => (0, "Input", layout.input, Some(output_id)),
        (true, 1) => (1, "Sidechain", layout.sidechain, None),
        (false, 0) => (output_id, "Output", layout.output, Some(0)),
        _ => return None,
    };
    (channel_count > 0).then(|| clap_audio_port_info {
        id,
        name: name(words),
        flags: if index == 0 { CLAP_AUDIO_PORT_IS_MAIN } else { 0 },
        channel_count,
        port_type: port_type(channel_count),
        in_place_pair: partner.filter(|_| layout.input == layout.output).unwrap_or(CLAP_INVALID_ID),
    })
}

fn describe_layout(id: clap_id, (words, layout): (&str, Layout)) -> clap_audio_ports_config {
    clap_audio_ports_config {
        id,
        name: name(words),
        input_port_count: inputs(layout),
        output_port_count: 1,
        has_main_input: layout.input > 0,
        main_input_channel_count: layout.input,
        main_input_port_type: port_type(layout.input),
        has_main_output: true,
        main_output_channel_count: layout.output,
        main_output_port_type: port_type(layout.output),
    }
}

/// Wider ports have no type, since the order of their channels does not matter here.
fn port_type(channels: u32) -> *const c_char {
    [(1, CLAP_PORT_MONO), (2, CLAP_PORT_STEREO)]
        .into_iter()
        .find_map(|(count, name)| (count == channels).then_some(name.as_ptr()))
        .unwrap_or(ptr::null())
}

fn name(words: &str) -> [c_char; CLAP_NAME_SIZE] {
    std::array::from_fn(|place| words.as_bytes().get(place).map_or(0, |&byte| byte as c_char))
}

/// Writes an answer where the host asked for it, if there is both an answer and a place.
unsafe fn answer<T>(value: Option<T>, place: *mut T) -> bool {
    // SAFETY: the host's pointer is null or has room for a `T`.
    value.filter(|_| !place.is_null()).map(|value| unsafe { place.write(value) }).is_some()
}

unsafe extern "C" fn count_ports(plugin: *const clap_plugin, is_input: bool) -> u32 {
    // SAFETY: the host passes back our plugin.
    unsafe { Instance::at(plugin) }.map_or(0, |instance| if is_input { inputs(instance.layout()) } else { 1 })
}

unsafe extern "C" fn port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_audio_port_info,
) -> bool {
    // SAFETY: the host passes back our plugin, with room for the answer.
    unsafe { answer(Instance::at(plugin).and_then(|it| describe_port(it.layout(), index, is_input)), info) }
}

unsafe extern "C" fn count_layouts(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host passes back our plugin.
    unsafe { Instance::at(plugin) }.map_or(0, |instance| instance.kind.layouts().len() as u32)
}

unsafe extern "C" fn layout(
    plugin: *const clap_plugin,
    index: u32,
    info: *mut clap_audio_ports_config,
) -> bool {
    // SAFETY: the host passes back our plugin, with room for the answer.
    unsafe {
        let entry = Instance::at(plugin).and_then(|instance| instance.kind.layouts().get(index as usize));
        answer(entry.map(|&entry| describe_layout(index, entry)), info)
    }
}

unsafe extern "C" fn select(plugin: *const clap_plugin, id: clap_id) -> bool {
    // SAFETY: the host passes back our plugin.
    let instance =
        unsafe { Instance::at(plugin) }.filter(|instance| (id as usize) < instance.kind.layouts().len());
    instance.inspect(|instance| instance.chosen_layout.store(id as usize, Relaxed)).is_some()
}
