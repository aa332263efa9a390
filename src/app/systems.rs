//! The sound systems and their devices. Linux has three: ALSA, JACK and PulseAudio. PipeWire serves all of them.

use cpal::traits::{DeviceTrait, HostTrait};
use cpal::{BufferSize, Error, ErrorKind, Host, SampleFormat, StreamConfig, SupportedStreamConfig};

use super::choice::Device;

/// PulseAudio would otherwise gather two seconds before it passes anything on.
const PULSE_BUFFER_SECONDS: f32 = 0.04;

/// The inputs of every system that is running.
#[derive(Default)]
pub(super) struct Inputs {
    /// Kept between scans, since each connection to a server shows in its user's patchbay.
    hosts: Vec<Host>,
    pub devices: Vec<Device>,
    /// One for each of `devices`.
    pub handles: Vec<cpal::Device>,
}

impl Inputs {
    /// Lists them again, and says whether the list has changed.
    pub fn scan(&mut self) -> bool {
        let mut found = Vec::new();
        let mut old_hosts = std::mem::take(&mut self.hosts);
        for id in systems().rev() {
            let kept = old_hosts.iter().position(|host| host.id() == id).map(|at| old_hosts.swap_remove(at));
            let Some(host) = kept.or_else(|| cpal::host_from_id(id).ok()) else { continue };
            let before = found.len();
            found.extend(host.input_devices().into_iter().flatten().filter_map(|handle| {
                let name = handle.description().ok()?.name().to_owned();
                Some((Device { id: handle.id().ok()?.to_string(), name }, handle))
            }));
            if found.len() > before {
                self.hosts.push(host);
            }
        }
        let devices;
        (devices, self.handles) = found.into_iter().unzip();
        std::mem::replace(&mut self.devices, devices) != self.devices
    }

    /// Makes the next scan connect afresh, as it must to a server that has been restarted.
    pub fn disconnect(&mut self) {
        self.hosts.clear();
    }
}

/// The operating system's own comes first.
fn systems() -> impl DoubleEndedIterator<Item = cpal::HostId> {
    let mut ids = cpal::available_hosts();
    ids.sort_by_key(|id| ["pulseaudio", "jack"].iter().position(|server| *server == id.to_string()));
    ids.into_iter()
}

/// Opens the default device of the first system that can, since a sound server may be holding the card.
pub(super) fn open_default<T>(
    device_of: impl Fn(&Host) -> Option<cpal::Device>,
    open: impl Fn(&cpal::Device) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut first_error = None;
    for device in systems().filter_map(|id| device_of(&cpal::host_from_id(id).ok()?)) {
        match open(&device) {
            Ok(opened) => return Ok(opened),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    Err(first_error.unwrap_or(Error::new(ErrorKind::DeviceNotAvailable)))
}

/// With all of its channels, where cpal would take two.
pub(super) fn input_config(device: &cpal::Device) -> Result<(StreamConfig, SampleFormat), Error> {
    let (id, usual) = (device.id()?.to_string(), device.default_input_config()?);
    let (mut config, format) = config(&id, &usual);
    // ALSA's other devices convert, and so claim any number of channels.
    if id.starts_with("alsa:hw:") {
        let alike = device.supported_input_configs()?.filter(|range| {
            range.sample_format() == format
                && (range.min_sample_rate()..=range.max_sample_rate()).contains(&config.sample_rate)
        });
        config.channels = alike.map(|range| range.channels()).fold(config.channels, u16::max);
    }
    #[cfg(target_os = "linux")]
    if id.starts_with("jack:")
        && let Ok((client, _)) = jack::Client::new("Harmoscope", jack::ClientOptions::NO_START_SERVER)
    {
        let sockets = client.ports(Some("system:capture_"), None, jack::PortFlags::empty());
        config.channels = sockets.len().clamp(2, 64) as u16;
    }
    Ok((config, format))
}

pub(super) fn output_config(device: &cpal::Device) -> Result<(StreamConfig, SampleFormat), Error> {
    Ok(config(&device.id()?.to_string(), &device.default_output_config()?))
}

fn config(id: &str, usual: &SupportedStreamConfig) -> (StreamConfig, SampleFormat) {
    let mut config = usual.config();
    if id.starts_with("pulseaudio:") {
        config.buffer_size = BufferSize::Fixed((config.sample_rate as f32 * PULSE_BUFFER_SECONDS) as u32);
    }
    (config, usual.sample_format())
}
