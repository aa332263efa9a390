//! The MIDI messages that bear on which pitches sound.

/// A MIDI message. Channels count from 0; one with a channel or key out of range is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MidiEvent {
    /// A key goes down.
    NoteOn {
        /// 0 to 15.
        channel: u8,
        /// 0 to 127, with middle C at 60.
        key: u8,
        /// 0 to 1. As in CLAP, 0 does not mean a note-off.
        velocity: f32,
    },
    /// A key comes up. `None` is CLAP's wildcard: every channel, or every key.
    NoteOff {
        /// 0 to 15.
        channel: Option<u8>,
        /// 0 to 127.
        key: Option<u8>,
    },
    /// A controller moves: a pedal, a registered parameter, all-notes-off.
    Control {
        /// 0 to 15.
        channel: u8,
        /// 0 to 127.
        number: u8,
        /// 0 to 127.
        value: u8,
    },
    /// The pitch wheel moves.
    PitchBend {
        /// 0 to 15.
        channel: u8,
        /// -1 to 1, as a share of the channel's bend range.
        value: f32,
    },
    /// One held note is bent, as by a CLAP or VST3 note expression.
    NoteBend {
        /// 0 to 15.
        channel: u8,
        /// The key that was struck.
        key: u8,
        /// The distance from that key.
        semitones: f32,
    },
    /// A GS or XG message gives a channel to drums, or takes it back.
    DrumPart {
        /// 0 to 15.
        channel: u8,
        /// Whether the channel now plays drums.
        drums: bool,
    },
    /// A system, GM, GS or XG reset.
    Reset {
        /// Whether it starts XG mode, where banks 126 and 127 hold drum kits.
        xg: bool,
    },
}

impl MidiEvent {
    /// Reads one whole message, with its status byte. `None` if it is malformed or has no bearing on pitch.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        match *bytes {
            [0xff] => Some(Self::Reset { xg: false }),
            [0xf0, ref body @ ..] => Self::from_system_exclusive(body),
            [status, first @ ..0x80, second @ ..0x80, ..] => {
                Self::from_channel_message(status, first, second)
            }
            _ => None,
        }
    }

    fn from_channel_message(status: u8, first: u8, second: u8) -> Option<Self> {
        let channel = status & 0x0f;
        Some(match status & 0xf0 {
            0x90 if second > 0 => Self::NoteOn { channel, key: first, velocity: f32::from(second) / 127.0 },
            0x80 | 0x90 => Self::NoteOff { channel: Some(channel), key: Some(first) },
            0xb0 => Self::Control { channel, number: first, value: second },
            0xe0 => {
                let position = u16::from(second) << 7 | u16::from(first);
                Self::PitchBend { channel, value: f32::from(position) / 8192.0 - 1.0 }
            }
            _ => return None,
        })
    }

    fn from_system_exclusive(body: &[u8]) -> Option<Self> {
        const ROLAND: u8 = 0x41;
        const YAMAHA: u8 = 0x43;
        Some(match *body {
            [0x7e, _, 0x09, 1 | 3, ..] | [ROLAND, _, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, ..] => {
                Self::Reset { xg: false }
            }
            [YAMAHA, 0x10..=0x1f, 0x4c, 0x00, 0x00, 0x7e, ..] => Self::Reset { xg: true },
            [ROLAND, _, 0x42, 0x12, 0x40, block @ 0x10..=0x1f, 0x15, map, ..] => {
                // GS numbers its parts with the rhythm part, channel 10, first.
                let channel = match block & 0x0f {
                    0 => 9,
                    part @ 1..=9 => part - 1,
                    part => part,
                };
                Self::DrumPart { channel, drums: map != 0 }
            }
            [YAMAHA, 0x10..=0x1f, 0x4c, 0x08, channel @ ..16, 0x07, mode, ..] => {
                Self::DrumPart { channel, drums: mode != 0 }
            }
            _ => return None,
        })
    }
}
