//! Reads a host's note events by the rules of its plugin format, and turns them into the engine's.

use nice_plug::midi::{Channel, Key, MidiResult, VoiceID};
use nice_plug::prelude::*;

use crate::midi::MidiEvent;

pub(super) type Event = NoteEvent<SysEx>;

/// Every waiting event has room for this many bytes, so it stops short of bulk dumps.
const SYSEX_CAPACITY: usize = 110;

/// A system exclusive message.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct SysEx {
    bytes: [u8; SYSEX_CAPACITY],
    length: u8,
}

impl SysExMessage for SysEx {
    type Buffer = [u8; SYSEX_CAPACITY];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        let mut bytes = [0; SYSEX_CAPACITY];
        bytes.get_mut(..buffer.len())?.copy_from_slice(buffer);
        // nice-plug also offers clock and other system messages here, but would send them on as SysEx.
        (bytes[0] == 0xf0).then_some(Self { bytes, length: buffer.len() as u8 })
    }

    fn as_buffer(&self) -> (Self::Buffer, usize) {
        (self.bytes, self.length.into())
    }
}

/// Remembers the host's ID for each key that is down, since a note may be ended or bent by its ID alone.
pub(super) struct Input {
    /// By channel, then key.
    voices: Box<[VoiceID]>,
}

impl Input {
    pub fn new() -> Self {
        Self { voices: vec![VoiceID::Wildcard; 16 * 128].into() }
    }

    /// The event in its plain form, or `None` if it means nothing. A note-on then names a real key, a note-off
    /// has a wildcard only where it means every channel or key, and there are no chokes, which nice-plug
    /// cannot send on.
    pub fn normalize(&mut self, event: Event, api: PluginApi) -> Option<Event> {
        match event {
            Event::NoteOn { timing, voice_id, channel, key, velocity } => {
                let voice = self.voices.get_mut(slot(channel, key)?)?;
                // CLAP allows a silent note-on. VST3 hosts pass on MIDI's, which is a note-off.
                if velocity == 0.0 && api == PluginApi::Vst3 {
                    return Some(Event::NoteOff { timing, voice_id, channel, key, velocity });
                }
                *voice = voice_id;
                Some(event)
            }
            Event::NoteOff { timing, voice_id, channel, key, velocity } => {
                let (channel, key) = self.address(voice_id, channel, key)?;
                // The host is free to use the ID again.
                if let Some(voice) = slot(channel, key).and_then(|slot| self.voices.get_mut(slot)) {
                    *voice = VoiceID::Wildcard;
                }
                Some(Event::NoteOff { timing, voice_id, channel, key, velocity })
            }
            Event::PolyTuning { timing, voice_id, channel, key, tuning } => {
                let (channel, key) = self.address(voice_id, channel, key).unwrap_or((channel, key));
                Some(Event::PolyTuning { timing, voice_id, channel, key, tuning })
            }
            Event::Choke { timing, voice_id, channel, key } => {
                self.normalize(Event::NoteOff { timing, voice_id, channel, key, velocity: 0.0 }, api)
            }
            _ => Some(event),
        }
    }

    fn address(&self, voice_id: VoiceID, channel: Channel, key: Key) -> Option<(Channel, Key)> {
        if key.number().is_some_and(|key| key > 127) {
            return None;
        }
        if voice_id.is_wildcard() || slot(channel, key).is_some() {
            return Some((channel, key));
        }
        self.voices.iter().position(|&voice| voice == voice_id).map(address_of)
    }
}

/// A key's place in a table of all 16 channels.
pub(super) fn slot(channel: Channel, key: Key) -> Option<usize> {
    Some(usize::from(channel.number()?) * 128 + usize::from(key.number().filter(|&key| key < 128)?))
}

pub(super) fn address_of(slot: usize) -> (Channel, Key) {
    (Channel::Number((slot / 128) as u8), Key::Number((slot % 128) as u8))
}

/// What the engine needs to know of a normalised event.
pub(super) fn for_engine(event: &Event) -> Option<MidiEvent> {
    match *event {
        Event::NoteOn { channel, key, velocity, .. } => Some(MidiEvent::NoteOn {
            channel: channel.number()?,
            key: key.number()?,
            velocity: if velocity > 0.0 { velocity.min(1.0) } else { 0.0 },
        }),
        Event::NoteOff { channel, key, .. } => {
            Some(MidiEvent::NoteOff { channel: channel.number(), key: key.number() })
        }
        Event::PolyTuning { channel, key, tuning, .. } => {
            Some(MidiEvent::NoteBend { channel: channel.number()?, key: key.number()?, semitones: tuning })
        }
        // Through bytes, so that the engine gets exactly what it would from a MIDI file.
        _ => match event.as_midi()? {
            MidiResult::Basic(bytes) => MidiEvent::from_bytes(&bytes),
            MidiResult::SysEx(bytes, length) => MidiEvent::from_bytes(bytes.get(..length)?),
        },
    }
}
