//! MIDI inputs, connected as they are plugged in.

use std::collections::HashMap;
use std::sync::mpsc::{self, Receiver, SyncSender};

use midir::{Ignore, MidiInput, MidiInputConnection};

use super::preferences::Choice;
use crate::midi::MidiEvent;

const CLIENT: &str = "Harmoscope";
/// Several seconds of the fastest MIDI.
const QUEUED_EVENTS: usize = 16_384;

pub(super) struct Keyboards {
    /// Lists the ports. Missing if the system has no MIDI service.
    system: Option<MidiInput>,
    /// By the port's identifier.
    connections: HashMap<String, MidiInputConnection<()>>,
    sender: SyncSender<MidiEvent>,
    receiver: Receiver<MidiEvent>,
}

impl Keyboards {
    /// Call this on the main thread: macOS reports new devices to the thread that first asked.
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::sync_channel(QUEUED_EVENTS);
        Self { system: MidiInput::new(CLIENT).ok(), connections: HashMap::new(), sender, receiver }
    }

    pub fn is_available(&self) -> bool {
        self.system.is_some()
    }

    /// Connects to each port that `choice` wants and leaves the others. Returns all their names.
    pub fn scan(&mut self, choice: &Choice) -> Vec<String> {
        let Some(system) = &self.system else { return Vec::new() };
        let named = system
            .ports()
            .into_iter()
            .filter_map(|port| Some((plain_name(system.port_name(&port).ok()?), port)));
        let ports: Vec<_> = named.collect();
        let wanted = || {
            ports.iter().filter(|(name, _)| {
                matches!(choice, Choice::Automatic) || *choice == Choice::Named(name.clone())
            })
        };

        let connected = self.connections.len();
        self.connections.retain(|id, _| wanted().any(|(_, port)| port.id() == *id));
        if self.connections.len() < connected {
            // A keyboard that has gone will never release its keys or its pedal.
            let _ = self.sender.try_send(MidiEvent::Reset { xg: false });
        }
        for (_, port) in wanted() {
            if !self.connections.contains_key(&port.id())
                && let Ok(mut client) = MidiInput::new(CLIENT)
            {
                client.ignore(Ignore::TimeAndActiveSense);
                let sender = self.sender.clone();
                let receive = move |_, bytes: &[u8], (): &mut ()| {
                    _ = MidiEvent::from_bytes(bytes).map(|event| sender.try_send(event))
                };
                self.connections.extend(
                    client.connect(port, "Input", receive, ()).ok().map(|connection| (port.id(), connection)),
                );
            }
        }
        ports.into_iter().map(|(name, _)| name).collect()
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
