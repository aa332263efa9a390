//! The MIDI output. It knows every note and pedal that it has put down, so that it can lift them all, and tries
//! again in the next block whatever the host had no room for.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::*;

use super::midi_in::{Event, SysEx, address_of, slot};
use crate::parameters::MidiOut;
use crate::theory::{Chord, NoteSet};

/// The bass lies in the octave from C2, and a chord's tones in the octave from middle C.
const BASS_C: u8 = 36;
const CHORD_C: u8 = 60;
const VELOCITY: f32 = 90.0 / 127.0;
const AUDITION_SECONDS: f32 = 1.2;
/// Sustain and sostenuto.
const PEDALS: [u8; 2] = [64, 66];
const ALL_SOUND_OFF: u8 = 120;
const ALL_NOTES_OFF: u8 = 123;

/// The part of a host that takes events.
pub(super) trait Port<P> {
    /// Whether the host took the event.
    fn send(&mut self, event: Event) -> bool;
}

impl<P: Plugin<SysExMessage = SysEx>, C: ProcessContext<P>> Port<P> for C {
    fn send(&mut self, event: Event) -> bool {
        // nice-plug would leave a VST3 host with a pointer to bytes that are gone by the time it reads them.
        let dangles = matches!(event, Event::MidiSysEx { .. }) && self.plugin_api() == PluginApi::Vst3;
        !dangles && self.try_send_event(event).is_ok()
    }
}

/// Something that we hold down for whatever plays our output.
#[derive(Clone, Copy, Default)]
struct Hold {
    /// A key may be struck again before its release, and some synths then want a release for each.
    count: u8,
    /// How many of those are due to be lifted.
    owed: u8,
}

impl Hold {
    /// Lifts what is owed, and says whether the host took it all.
    fn settle(&mut self, mut lift: impl FnMut() -> bool) -> bool {
        while self.owed > 0 && lift() {
            self.owed -= 1;
            self.count = self.count.saturating_sub(1);
        }
        self.owed == 0
    }
}

pub(super) struct Output {
    mode: MidiOut,
    /// By channel, then key.
    notes: Box<[Hold]>,
    /// By channel, then place in `PEDALS`.
    pedals: [[Hold; 2]; 16],
    owes_releases: bool,
    /// The keys of the recognised chord, as bits.
    voicing: u128,
    /// Those of them that the host has not yet taken.
    unstruck: u128,
    was_playing: bool,
    /// The keys of a chord that the user has clicked, and how much longer they sound.
    tried: (NoteSet, f32),
}

impl Default for Output {
    fn default() -> Self {
        Self {
            mode: MidiOut::default(),
            notes: vec![Hold::default(); 16 * 128].into(),
            pedals: Default::default(),
            owes_releases: false,
            voicing: 0,
            unstruck: 0,
            was_playing: false,
            tried: Default::default(),
        }
    }
}

impl Output {
    /// Lifts everything at the start of the next block, since a reset has no way to send events.
    pub fn release_all(&mut self) {
        self.owe_everything();
        self.voicing = 0;
    }

    pub fn begin_block<P: Plugin<SysExMessage = SysEx>>(
        &mut self,
        mode: MidiOut,
        host: &mut impl ProcessContext<P>,
    ) {
        let playing = host.transport().playing;
        if mode != self.mode {
            self.mode = mode;
            self.release_all();
        } else if mode != MidiOut::Through && self.was_playing && !playing {
            // `voicing` stays, so that a chord that is held or dying away is not struck again.
            self.owe_everything();
        } else if playing && !self.was_playing && self.notes.iter().all(|note| note.count == 0) {
            self.voicing = 0;
        }
        self.was_playing = playing;
        self.settle(0, host);
    }

    /// Sounds a `new` chord in place of the last that was clicked, which otherwise ends by itself.
    pub fn audition<P>(&mut self, new: Option<NoteSet>, block_seconds: f32, port: &mut impl Port<P>) {
        self.tried.1 -= block_seconds;
        if new.is_none() && (self.tried.0.is_empty() || self.tried.1 > 0.0) {
            return;
        }
        let new = new.filter(|_| self.mode != MidiOut::Off).unwrap_or_default();
        let (old, _) = std::mem::replace(&mut self.tried, (new, AUDITION_SECONDS));
        for (key, note) in (0..128).zip(self.notes.iter_mut()).filter(|(key, _)| old.contains(*key)) {
            note.owed = note.owed.saturating_add(u8::from(self.unstruck >> key & 1 == 0)).min(note.count);
        }
        (self.owes_releases, self.unstruck) = (true, self.unstruck & !old.bits() | new.bits());
        self.settle(0, port);
    }

    /// Passes a normalised event on, if that is the mode.
    pub fn forward<P>(&mut self, event: Event, port: &mut impl Port<P>) {
        if self.mode != MidiOut::Through {
            return;
        }
        let sent = port.send(event.clone());
        // What did not get through is still down, and owed.
        let lift = |hold: &mut Hold, count: u8| match sent {
            true => {
                *hold =
                    Hold { count: hold.count.saturating_sub(count), owed: hold.owed.saturating_sub(count) }
            }
            false => hold.owed = hold.owed.saturating_add(count).min(hold.count),
        };
        match event {
            Event::NoteOn { channel, key, .. } if sent => self.count_strike(channel, key),
            Event::NoteOff { channel, key, .. } => match slot(channel, key) {
                Some(slot) => self.notes.get_mut(slot).into_iter().for_each(|note| lift(note, 1)),
                None => self.matching(channel, key).for_each(|note| lift(note, u8::MAX)),
            },
            // Not every synth obeys these, so their notes stay on the books when they get through.
            Event::MidiCC { channel, cc: ALL_SOUND_OFF | ALL_NOTES_OFF, .. } if !sent => {
                self.matching(Channel::Number(channel), Key::Wildcard).for_each(|note| lift(note, u8::MAX));
            }
            Event::MidiCC { channel, cc, value, .. } => {
                let pedals = self.pedals.get_mut(usize::from(channel)).into_iter().flatten();
                match pedals.zip(PEDALS).find(|&(_, number)| number == cc) {
                    Some((pedal, _)) if value < 0.5 => lift(pedal, 1),
                    Some((pedal, _)) if sent => *pedal = Hold { count: 1, owed: 0 },
                    _ => {}
                }
            }
            _ => {}
        }
        self.owes_releases |= !sent;
    }

    /// Plays the chord shown from the frame `timing` on, or its bass, if that is the mode.
    pub fn show<P>(&mut self, chord: Option<Chord>, timing: u32, port: &mut impl Port<P>) {
        let voicing = match (self.mode, chord) {
            (MidiOut::Chords, Some(chord)) => chord
                .tones()
                .iter()
                .fold(bass(chord), |keys, tone| keys | 1 << (CHORD_C + tone.index() as u8)),
            (MidiOut::Bass, Some(chord)) => bass(chord),
            _ => 0,
        };
        if voicing != self.voicing {
            self.owe_everything();
            (self.voicing, self.unstruck) = (voicing, voicing);
            self.settle(timing, port);
        }
    }

    fn owe_everything(&mut self) {
        self.notes.iter_mut().chain(self.pedals.as_flattened_mut()).for_each(|hold| hold.owed = hold.count);
        self.owes_releases = true;
        self.unstruck = 0;
    }

    /// Sends the releases that are owed and then the notes that are due, until the host has no more room.
    fn settle<P>(&mut self, timing: u32, port: &mut impl Port<P>) {
        let voice_id = VoiceID::Wildcard;
        if self.owes_releases {
            let notes_are_up = self.notes.iter_mut().enumerate().all(|(slot, note)| {
                let (channel, key) = address_of(slot);
                note.settle(|| port.send(Event::NoteOff { timing, voice_id, channel, key, velocity: 0.0 }))
            });
            let pedals_are_up = (0..).zip(&mut self.pedals).all(|(channel, pedals)| {
                (pedals.iter_mut().zip(PEDALS)).all(|(pedal, cc)| {
                    pedal.settle(|| port.send(Event::MidiCC { timing, channel, cc, value: 0.0 }))
                })
            });
            self.owes_releases = !(notes_are_up && pedals_are_up);
        }
        while self.unstruck != 0 && !self.owes_releases {
            let (channel, key) = address_of(self.unstruck.trailing_zeros() as usize);
            if !port.send(Event::NoteOn { timing, voice_id, channel, key, velocity: VELOCITY }) {
                return;
            }
            self.count_strike(channel, key);
            self.unstruck &= self.unstruck - 1;
        }
    }

    fn count_strike(&mut self, channel: Channel, key: Key) {
        if let Some(note) = slot(channel, key).and_then(|slot| self.notes.get_mut(slot)) {
            note.count = note.count.saturating_add(1);
        }
    }

    fn matching(&mut self, channel: Channel, key: Key) -> impl Iterator<Item = &mut Hold> {
        self.notes.iter_mut().enumerate().filter_map(move |(slot, note)| {
            let address = address_of(slot);
            ((channel.is_wildcard() || channel == address.0) && (key.is_wildcard() || key == address.1))
                .then_some(note)
        })
    }
}

fn bass(chord: Chord) -> u128 {
    1 << (BASS_C + chord.bass().pitch_class().index() as u8)
}
