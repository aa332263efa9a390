//! Which channels hold drums, as far as a file's GS, XG, General MIDI 2 and MPE messages say.

use super::smf::Message;

pub(super) const CHANNEL_10: u8 = 9;

#[derive(Default)]
pub(super) struct DrumChannels {
    /// `None` where the file has not said.
    declared: [Option<bool>; 16],
    xg: bool,
    /// The registered parameter that each channel has selected: high byte, low byte.
    parameter: [[Option<u8>; 2]; 16],
}

impl DrumChannels {
    pub(super) fn declared(&self, channel: u8) -> Option<bool> {
        self.declared[usize::from(channel & 15)]
    }

    pub(super) fn apply(&mut self, message: Message) {
        match message {
            // General MIDI on, and GS reset.
            Message::SysEx([0x7e, _, 0x09, ..] | [0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7f, ..]) => {
                self.declared = Default::default();
            }
            // GS "use for rhythm part". Its parts are numbered 10, 1 to 9, 11 to 16.
            Message::SysEx(&[0x41, _, 0x42, 0x12, 0x40, block @ 0x10..=0x1f, 0x15, map, ..]) => {
                let channel = match block & 15 {
                    0 => CHANNEL_10,
                    part @ ..=9 => part - 1,
                    part => part,
                };
                self.declared[usize::from(channel)] = Some(map != 0);
            }
            // XG on, and XG "part mode".
            Message::SysEx([0x43, _, 0x4c, 0x00, 0x00, 0x7e, ..]) => self.xg = true,
            Message::SysEx(&[0x43, _, 0x4c, 0x08, part @ ..16, 0x07, mode, ..]) => {
                self.declared[usize::from(part)] = Some(mode != 0);
            }
            Message::Channel([status @ 0xb0..0xc0, number, value]) => {
                self.control(status & 15, number, value)
            }
            _ => {}
        }
    }

    fn control(&mut self, channel: u8, number: u8, value: u8) {
        let index = usize::from(channel);
        match (number, value) {
            // Bank select: General MIDI 2's drum and melody banks, then XG's kits.
            (0, 120 | 121) => self.declared[index] = Some(value == 120),
            (0, 126 | 127) if self.xg => self.declared[index] = Some(true),
            (0, _) if self.xg && channel != CHANNEL_10 => self.declared[index] = None,
            (98 | 99, _) => self.parameter[index] = [None; 2],
            (100 | 101, _) => self.parameter[index][usize::from(101 - number)] = Some(value),
            // An MPE zone, from either end, that reaches channel 10.
            (6, members) if self.parameter[index] == [Some(0), Some(6)] => {
                if matches!(channel, 0 | 15) && members >= channel.abs_diff(CHANNEL_10) {
                    self.declared[usize::from(CHANNEL_10)] = Some(false);
                }
            }
            _ => {}
        }
    }
}
