//! MIDI inputs, connected as they are plugged in.

use std::collections::HashMap;
use std::sync::mpsc::{self, Receiver, SyncSender};

use midir::{Ignore, MidiInput, MidiInputConnection, MidiInputPort};

use super::choice::{Choice, Device};
use crate::midi::MidiEvent;

const CLIENT: &str = "Harmoscope";
/// Several seconds of the fastest MIDI.
const QUEUED_EVENTS: usize = 16_384;

pub(super) struct Keyboards {
    /// Lists the ports. Missing if the system has no MIDI service.
    system: Option<MidiInput>,
    /// By the port's identifier.
    connections: HashMap<String, MidiInputConnection<()>>,
    /// What is wrong with the chosen inputs, for the user.
    pub trouble: Option<String>,
    sender: SyncSender<MidiEvent>,
    receiver: Receiver<MidiEvent>,
}

impl Keyboards {
    /// Call this on the main thread: macOS reports new devices to the thread that first asked.
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::sync_channel(QUEUED_EVENTS);
        Self {
            system: MidiInput::new(CLIENT).ok(),
            connections: HashMap::new(),
            trouble: None,
            sender,
            receiver,
        }
    }

    /// Connects to each port that `choice` wants and leaves the others. Returns them all.
    pub fn scan(&mut self, choice: &Choice) -> Vec<Device> {
        let listed = self.system.iter().flat_map(|system| {
            system.ports().into_iter().filter_map(|port| {
                Some((Device { id: port.id(), name: plain_name(system.port_name(&port).ok()?) }, port))
            })
        });
        let (devices, ports): (Vec<_>, Vec<_>) = listed.unzip();
        let wanted: Vec<usize> = match choice {
            Choice::Automatic => (0..devices.len()).collect(),
            _ => choice.find(&devices).into_iter().collect(),
        };
        self.trouble = choice.name().filter(|_| wanted.is_empty()).map(|name| format!("{name} is unplugged"));

        let connected = self.connections.len();
        self.connections.retain(|id, _| wanted.iter().any(|&place| devices[place].id == *id));
        if self.connections.len() < connected {
            // A keyboard that has gone will never release its keys or its pedal.
            let _ = self.sender.try_send(MidiEvent::Reset { xg: false });
        }
        for place in wanted {
            let Device { id, name } = &devices[place];
            if !self.connections.contains_key(id) {
                match self.connect(&ports[place]) {
                    Ok(connection) => _ = self.connections.insert(id.clone(), connection),
                    Err(error) => self.trouble = Some(format!("{name}: {error}")),
                }
            }
        }
        devices
    }

    fn connect(&self, port: &MidiInputPort) -> Result<MidiInputConnection<()>, String> {
        let mut client = MidiInput::new(CLIENT).map_err(|error| error.to_string())?;
        client.ignore(Ignore::TimeAndActiveSense);
        let sender = self.sender.clone();
        let receive = move |_, bytes: &[u8], (): &mut ()| {
            _ = MidiEvent::from_bytes(bytes).map(|event| sender.try_send(event))
        };
        client.connect(port, "Input", receive, ()).map_err(|error| error.to_string())
    }

    /// What has been played since the last call.
    pub fn events(&self) -> impl Iterator<Item = MidiEvent> {
        self.receiver.try_iter().take(QUEUED_EVENTS)
    }
}

/// Drops the `24:0` that ALSA appends, which changes each time that a device is plugged in.
fn plain_name(name: String) -> String {
    let is_address = |word: &str| {
        word.split_once(':').is_some_and(|(a, b)| a.parse::<u8>().is_ok() && b.parse::<u8>().is_ok())
    };
    name.rsplit_once(' ')
        .filter(|(_, last)| is_address(last))
        .map_or(name.clone(), |(plain, _)| plain.to_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ports_name_does_not_depend_on_where_it_is_plugged_in() {
        let names = ["Piano:Piano MIDI 1 24:0", "Piano MIDI 1"].map(|name| super::plain_name(name.into()));
        assert_eq!(names, ["Piano:Piano MIDI 1", "Piano MIDI 1"]);
    }
}
