//! A small CLAP host for tests and benchmarks. [`Instance`] is its main thread's half of a plugin, and
//! [`Player`] its audio thread's.

pub mod music;
mod player;
pub mod saved;
#[cfg(target_os = "linux")]
pub mod usage;

use std::env::{self, consts};
use std::ffi::{CStr, CString};
use std::path::PathBuf;
use std::sync::{LazyLock, Mutex};

use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::ParamValueEvent;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

pub use player::{Message, Player, playing_at};

pub const EFFECT: &CStr = c"org.harmoscope.harmoscope";
pub const KEYS: &CStr = c"org.harmoscope.harmoscope-keys";
pub const RATE_HZ: f64 = 48_000.0;

/// The bundle that `cargo xtask` names, or else the library that Cargo built beside this program.
fn bundle() -> PathBuf {
    let library = format!("{}harmoscope{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    env::var_os("HARMOSCOPE_CLAP")
        .map_or_else(|| env::current_exe().unwrap().with_file_name(library), PathBuf::from)
}

/// The library in that bundle, which holds both formats.
pub fn library() -> PathBuf {
    if bundle().is_dir() { bundle().join("Contents/MacOS/Harmoscope") } else { bundle() }
}

pub static ENTRY: LazyLock<PluginEntry> = LazyLock::new(load);

/// The library is unloaded when this and its instances have been dropped.
pub fn load() -> PluginEntry {
    let path = bundle();
    // SAFETY: the file is our own plugin.
    unsafe { PluginEntry::load(&path) }.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// An effect that plays its chords, activated at 48 kHz.
pub fn chord_player() -> (Instance, Player) {
    let mut plugin = Instance::new(EFFECT);
    plugin.set("MIDI Out", "Chords");
    let player = plugin.activate(RATE_HZ);
    (plugin, player)
}

#[derive(Default)]
pub struct Host {
    requested_size: Mutex<Option<GuiSize>>,
}

impl HostHandlers for Host {
    type Shared<'a> = Host;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Host) {
        builder.register::<HostGui>();
    }
}

// Tests call `idle` themselves, and nothing else that a plugin may ask for needs an answer.
impl SharedHandler<'_> for Host {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostGuiImpl for Host {
    fn resize_hints_changed(&self) {}
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        *self.requested_size.lock().unwrap() = Some(size);
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn closed(&self, _: bool) {}
}

pub struct Parameter {
    pub id: ClapId,
    pub name: String,
    pub max_value: f64,
}

pub struct Instance(PluginInstance<Host>);

impl Instance {
    pub fn new(id: &CStr) -> Self {
        Self::of(&ENTRY, id)
    }

    pub fn of(entry: &PluginEntry, id: &CStr) -> Self {
        let info = HostInfo::new("Test rig", "Harmoscope", "", "1").unwrap();
        Self(PluginInstance::new(|_| Host::default(), |_| (), entry, id, &info).unwrap())
    }

    pub fn handle(&mut self) -> PluginMainThreadHandle<'_> {
        self.0.plugin_handle()
    }

    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        self.0.plugin_shared_handle().get_extension().unwrap()
    }

    /// Runs whatever the plugin has queued for the main thread.
    pub fn idle(&mut self) {
        self.0.call_on_main_thread_callback();
    }

    /// The last size that the plugin asked the host to give its window.
    #[cfg(target_os = "linux")]
    pub fn requested_size(&self) -> Option<GuiSize> {
        self.0.access_shared_handler(|host| *host.requested_size.lock().unwrap())
    }

    pub fn activate(&mut self, sample_rate: f64) -> Player {
        self.try_activate(sample_rate, 4096).unwrap()
    }

    pub fn try_activate(&mut self, sample_rate: f64, max_frames_count: u32) -> Option<Player> {
        let (inputs, outputs) = (self.ports(true), self.ports(false));
        let configuration = PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count };
        let processor = self.0.activate(|_, _| (), configuration).ok()?;
        Some(Player::new(processor.into(), configuration, &inputs, outputs[0]))
    }

    pub fn deactivate(&mut self, player: Player) {
        self.0.deactivate(player.processor.into_stopped());
    }

    /// Each audio port's number of channels.
    pub fn ports(&mut self, is_input: bool) -> Vec<usize> {
        let (ports, plugin) = (self.extension::<PluginAudioPorts>(), self.handle());
        let channels = |index| {
            ports.get(&plugin, index, is_input, &mut AudioPortInfoBuffer::new()).unwrap().channel_count
        };
        (0..ports.count(&plugin, is_input)).map(|index| channels(index) as usize).collect()
    }

    pub fn select_layout(&mut self, name: &str) {
        let (layouts, plugin) = (self.extension::<PluginAudioPortsConfig>(), self.handle());
        let id = (0..layouts.count(&plugin)).find_map(|index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            layouts.get(&plugin, index, &mut buffer).filter(|it| it.name == name.as_bytes()).map(|it| it.id)
        });
        layouts.select(&plugin, id.expect(name)).unwrap();
    }

    pub fn parameters(&mut self) -> Vec<Parameter> {
        let (params, plugin) = (self.extension::<PluginParams>(), self.handle());
        let describe = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            Parameter {
                id: info.id,
                name: String::from_utf8_lossy(info.name).into(),
                max_value: info.max_value,
            }
        };
        (0..params.count(&plugin)).map(describe).collect()
    }

    /// The event that sets a parameter to the value that a user would type as `text`.
    pub fn change(&mut self, frame: u32, name: &str, text: &str) -> ParamValueEvent {
        let (params, id) = (self.extension::<PluginParams>(), self.parameter_id(name));
        let value = params.text_to_value(&self.handle(), id, &CString::new(text).unwrap());
        ParamValueEvent::new(frame, id, Pckn::match_all(), value.expect(text))
    }

    /// Sets a parameter while the plugin is not active.
    pub fn set(&mut self, name: &str, text: &str) {
        let (params, events) = (self.extension::<PluginParams>(), [self.change(0, name, text)]);
        let mut plugin = self.0.inactive_plugin_handle().unwrap();
        params.flush(&mut plugin, &InputEvents::from_buffer(&events), &mut OutputEvents::void());
    }

    /// A parameter's value as the host would show it.
    pub fn get(&mut self, name: &str) -> String {
        let (params, id) = (self.extension::<PluginParams>(), self.parameter_id(name));
        let value = params.get_value(&self.handle(), id).unwrap();
        String::from_utf8_lossy(params.value_to_text(&self.handle(), id, value, &mut [0; 64]).unwrap()).into()
    }

    pub fn save(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>().save(&self.handle(), &mut bytes).unwrap();
        bytes
    }

    /// Whether the plugin took `bytes` for a state.
    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        self.extension::<PluginState>().load(&self.handle(), &mut bytes).is_ok()
    }

    fn parameter_id(&mut self, name: &str) -> ClapId {
        self.parameters().iter().find(|parameter| parameter.name == name).expect(name).id
    }
}
