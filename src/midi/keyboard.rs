//! All sixteen channels together: which pitches are held, which ring under a pedal, and which are new.

use std::ops::Range;

use super::MidiEvent;
use super::channel::{Channel, NO_PARAMETER};
use crate::theory::NoteSet;

const CHANNELS: usize = 16;
const DRUM_CHANNEL: usize = 9;
const EVERY_KEY: NoteSet = NoteSet::from_bits(u128::MAX);

/// MIDI's line between up and down. On a piano too, a pedal lifted past half way lets the dampers touch.
const PEDAL_DOWN: u8 = 64;
/// The velocity given to a pitch that a bend arrives at, which has no attack of its own.
const BENT_VELOCITY: f32 = 0.5;
/// A note-on is heard however soft it is.
const SOFTEST_VELOCITY: f32 = 1.0 / 127.0;
/// The bend range that an MPE configuration message gives to member channels.
const MPE_BEND_RANGE_SEMITONES: f32 = 48.0;

/// The state of a MIDI input. It has a fixed size, so any polyphony is safe on the audio thread.
#[derive(Clone)]
pub(crate) struct Keyboard {
    channels: [Channel; CHANNELS],
    /// The member channels of MPE's lower zone, managed from channel 1, and its upper, from channel 16.
    zone_sizes: [usize; 2],
    xg: bool,
    follow_pedal: bool,
    channel_10_is_drums: bool,
    held: NoteSet,
    pedalled: NoteSet,
    struck: [f32; 128],
    has_struck: bool,
}

impl Keyboard {
    pub(crate) const fn new() -> Self {
        Self {
            channels: [const { Channel::new() }; CHANNELS],
            zone_sizes: [0; 2],
            xg: false,
            follow_pedal: true,
            channel_10_is_drums: true,
            held: NoteSet::EMPTY,
            pedalled: NoteSet::EMPTY,
            struck: [0.0; 128],
            has_struck: false,
        }
    }

    /// Forgets everything but the options.
    pub(crate) fn reset(&mut self) {
        *self = Self {
            follow_pedal: self.follow_pedal,
            channel_10_is_drums: self.channel_10_is_drums,
            ..Self::new()
        };
    }

    /// Takes effect at once, on notes that already sound too.
    pub(crate) fn set_options(&mut self, follow_pedal: bool, channel_10_is_drums: bool) {
        (self.follow_pedal, self.channel_10_is_drums) = (follow_pedal, channel_10_is_drums);
        self.gather();
    }

    /// The pitches whose keys are down.
    pub(crate) fn held(&self) -> NoteSet {
        self.held
    }

    /// The pitches that only a pedal keeps ringing.
    pub(crate) fn pedalled(&self) -> NoteSet {
        self.pedalled
    }

    /// Whether [`take_struck`](Self::take_struck) has anything to give.
    pub(crate) fn has_struck(&self) -> bool {
        self.has_struck
    }

    /// The velocity of each pitch struck or bent to since the last call, and 0 for the others.
    pub(crate) fn take_struck(&mut self) -> [f32; 128] {
        self.has_struck = false;
        std::mem::replace(&mut self.struck, [0.0; 128])
    }

    /// Whether the notes of `channel` are drums, and so have no pitch.
    pub(crate) fn is_drums(&self, channel: u8) -> bool {
        let channel = usize::from(channel);
        let told = self.channels.get(channel).and_then(|channel| channel.drums);
        self.manager_of(channel).is_none()
            && if channel == DRUM_CHANNEL {
                self.channel_10_is_drums && told != Some(false)
            } else {
                told == Some(true)
            }
    }

    pub(crate) fn apply(&mut self, event: MidiEvent) {
        match event {
            MidiEvent::NoteOn { channel: channel @ ..16, key, velocity } => {
                self.channels[usize::from(channel)].press(key);
                self.strike(channel, key, SOFTEST_VELOCITY.max(velocity).min(1.0));
            }
            MidiEvent::NoteOff { channel, key } => {
                let keys = key.map_or(EVERY_KEY, |key| [key].into_iter().collect());
                for (number, state) in (0..).zip(&mut self.channels) {
                    if channel.is_none_or(|channel| channel == number) {
                        state.release(keys);
                    }
                }
            }
            MidiEvent::Control { channel: channel @ ..16, number, value } => {
                self.control(usize::from(channel), number, value.min(127));
            }
            MidiEvent::PitchBend { channel: channel @ ..16, value } if value.is_finite() => {
                self.channels[usize::from(channel)].bend = value.clamp(-1.0, 1.0);
                self.retune();
            }
            MidiEvent::NoteBend { channel: channel @ ..16, key, semitones } if semitones.is_finite() => {
                let state = &mut self.channels[usize::from(channel)];
                if state.down.contains(key) && state.shift_note_to(key, semitones.clamp(-127.0, 127.0)) {
                    self.strike(channel, key, BENT_VELOCITY);
                }
            }
            MidiEvent::DrumPart { channel: channel @ ..16, drums } => {
                self.channels[usize::from(channel)].drums = Some(drums);
            }
            MidiEvent::Reset { xg } => {
                self.reset();
                self.xg = xg;
            }
            _ => return,
        }
        self.gather();
    }

    fn control(&mut self, channel: usize, number: u8, value: u8) {
        let state = &mut self.channels[channel];
        match (number, value) {
            // Bank select: General MIDI 2's rhythm and melody banks, and XG's kits.
            (0, 120) => state.drums = Some(true),
            (0, 121) => state.drums = Some(false),
            (0, 126..) if self.xg => state.drums = Some(true),
            (0, _) if self.xg && channel != DRUM_CHANNEL => state.drums = Some(false),
            (101, _) => state.parameter[0] = value,
            (100, _) => state.parameter[1] = value,
            // Data entry now belongs to a maker's own parameter.
            (98 | 99, _) => state.parameter = NO_PARAMETER,
            (6 | 38, _) => self.enter_data(channel, number == 6, value),
            _ => self.switch(channel, number, value >= PEDAL_DOWN),
        }
    }

    /// Pedals and channel mode messages. On an MPE manager channel they act on its whole zone.
    fn switch(&mut self, channel: usize, number: u8, on: bool) {
        for target in self.members_of(channel).chain([channel]) {
            let state = &mut self.channels[target];
            match number {
                64 => state.set_sustain(on),
                66 => state.set_sostenuto(on),
                120 => state.silence(),
                121 => {
                    state.set_sustain(false);
                    state.set_sostenuto(false);
                    (state.bend, state.parameter) = (0.0, NO_PARAMETER);
                }
                // All-notes-off, and the changes of mode that imply it. A pedal still holds the notes.
                123..=127 => state.release(EVERY_KEY),
                _ => return,
            }
        }
        self.retune();
    }

    /// Sets the high (`coarse`) or low byte of the selected registered parameter.
    fn enter_data(&mut self, channel: usize, coarse: bool, value: u8) {
        let manager = self.manager_of(channel);
        let state = &mut self.channels[channel];
        let amount = f32::from(value);
        match (state.parameter, coarse) {
            ([0, 0], _) => {
                let range = if coarse {
                    amount
                } else {
                    state.bend_range_semitones.floor() + amount.min(99.0) / 100.0
                };
                // The members of a zone share one bend range.
                for target in manager.map_or(channel..channel + 1, |manager| self.members_of(manager)) {
                    self.channels[target].bend_range_semitones = range;
                }
            }
            ([0, 1], true) => state.fine_tuning_semitones = amount / 64.0 - 1.0,
            ([0, 2], true) => state.coarse_tuning_semitones = amount - 64.0,
            ([0, 6], true) if channel == 0 || channel == CHANNELS - 1 => self.configure_zone(channel, value),
            _ => return,
        }
        self.retune();
    }

    fn configure_zone(&mut self, manager: usize, members: u8) {
        let zone = usize::from(manager != 0);
        let size = usize::from(members).min(CHANNELS - 1);
        self.zone_sizes[zone] = size;
        self.zone_sizes[1 - zone] = self.zone_sizes[1 - zone].min((CHANNELS - 2).saturating_sub(size));
        let usual = Channel::new().bend_range_semitones;
        for channel in 0..CHANNELS {
            if self.members_of(manager).contains(&channel) {
                self.channels[channel].bend_range_semitones = MPE_BEND_RANGE_SEMITONES;
            } else if self.manager_of(channel).is_none() {
                self.channels[channel].bend_range_semitones = usual;
            }
        }
    }

    /// The member channels of the zone that `channel` manages, if it manages one.
    fn members_of(&self, channel: usize) -> Range<usize> {
        match channel {
            0 => 1..1 + self.zone_sizes[0],
            15 => 15 - self.zone_sizes[1]..15,
            _ => 0..0,
        }
    }

    fn manager_of(&self, channel: usize) -> Option<usize> {
        [0, CHANNELS - 1].into_iter().find(|&manager| self.members_of(manager).contains(&channel))
    }

    fn retune(&mut self) {
        for channel in 0..CHANNELS {
            let zone =
                self.manager_of(channel).map_or(0.0, |manager| self.channels[manager].offset_semitones());
            let state = &mut self.channels[channel];
            if state.shift_to((state.offset_semitones() + zone).clamp(-127.0, 127.0)) {
                state.down.iter().for_each(|key| self.strike(channel as u8, key, BENT_VELOCITY));
            }
        }
    }

    fn strike(&mut self, channel: u8, key: u8, velocity: f32) {
        if let Some(pitch) =
            self.channels[usize::from(channel)].pitch(key).filter(|_| !self.is_drums(channel))
        {
            let struck = &mut self.struck[usize::from(pitch)];
            *struck = struck.max(velocity);
            self.has_struck = true;
        }
    }

    fn gather(&mut self) {
        let (mut held, mut ringing) = (NoteSet::EMPTY, NoteSet::EMPTY);
        for (number, channel) in (0..).zip(&self.channels) {
            if !(channel.down | channel.ringing).is_empty() && !self.is_drums(number) {
                held |= channel.pitches(channel.down);
                ringing |= channel.pitches(channel.ringing);
            }
        }
        self.held = held;
        self.pedalled = if self.follow_pedal { ringing - held } else { NoteSet::EMPTY };
    }
}
