//! Plays a file's merged tracks into events, pairing note-ons with note-offs into notes.

use std::collections::{HashMap, VecDeque};

use super::clock::{Clock, Moment};
use super::smf::Message;
use crate::midi::{Keyboard, MidiEvent};

/// An event of any track, timed from the start of the file.
pub(super) struct Merged<'a> {
    pub tick: u64,
    pub track: u16,
    pub message: Message<'a>,
}

/// A note as the file has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FileNote {
    pub start: Moment,
    pub end: Moment,
    pub key: u8,
    pub velocity: f32,
    pub channel: u8,
    pub track: u16,
    /// Its channel plays drums, by the file's word or by being channel 10.
    pub drums: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Performance {
    pub events: Vec<(f64, MidiEvent)>,
    /// In order of onset.
    pub notes: Vec<FileNote>,
}

/// A key of a channel in a track.
type Voice = (u16, u8, u8);

struct Player {
    performance: Performance,
    /// Indices of sounding notes, oldest first, by channel and key.
    sounding: Vec<VecDeque<usize>>,
    /// Note-ons less note-offs, over the whole file.
    unreleased: HashMap<Voice, i64>,
}

pub(super) fn perform(merged: &[Merged], clock: &Clock, end: Moment) -> Performance {
    let mut unreleased = HashMap::new();
    for event in merged {
        if let Message::Channel([status @ ..0xa0, key, velocity]) = event.message {
            let step = if status >= 0x90 && velocity > 0 { 1 } else { -1 };
            *unreleased.entry((event.track, status & 15, key)).or_default() += step;
        }
    }
    let sounding = vec![VecDeque::new(); 16 * 128];
    let mut player = Player { performance: Performance::default(), sounding, unreleased };
    // Hears all but the notes, to say which channels play drums.
    let mut keyboard = Keyboard::new();

    for &Merged { tick, track, message } in merged {
        let event = match message {
            Message::Channel(bytes) => MidiEvent::from_bytes(&bytes),
            Message::SysEx(body) => MidiEvent::from_bytes(&[&[0xf0], body].concat()),
            Message::Meta(..) | Message::System => None,
        };
        let (Some(event), now) = (event, clock.moment(tick)) else { continue };
        match event {
            MidiEvent::NoteOn { channel, key, velocity } => {
                let drums = keyboard.is_drums(channel);
                player.strike(FileNote { start: now, end, key, velocity, channel, track, drums });
            }
            MidiEvent::NoteOff { channel: Some(channel), key: Some(key) } => {
                if !player.release((track, channel, key), now) {
                    continue;
                }
            }
            // All sound off, all notes off, and the mode changes that imply it.
            MidiEvent::Control { channel, number: 120 | 123.., .. } => {
                (0..128).for_each(|key| player.end_notes(slot(channel, key), now));
            }
            _ => keyboard.apply(event),
        }
        player.performance.events.push((now.seconds, event));
    }
    if player.sounding.iter().any(|notes| !notes.is_empty()) {
        player.performance.events.push((end.seconds, MidiEvent::NoteOff { channel: None, key: None }));
    }
    player.performance
}

fn slot(channel: u8, key: u8) -> usize {
    usize::from(channel) * 128 + usize::from(key)
}

impl Player {
    /// Bounds the search for a note-off's own note.
    const MOST_UNISONS: usize = 32;

    fn strike(&mut self, note: FileNote) {
        let sounding = &mut self.sounding[slot(note.channel, note.key)];
        if sounding.len() == Self::MOST_UNISONS
            && let Some(oldest) = sounding.pop_front()
        {
            self.performance.notes[oldest].end = note.start;
        }
        sounding.push_back(self.performance.notes.len());
        self.performance.notes.push(note);
    }

    /// Ends the track's oldest note on that key, or another track's if it has none. Returns whether the key
    /// is now up: two voices in unison hold it down until both let go.
    fn release(&mut self, voice @ (track, channel, key): Voice, now: Moment) -> bool {
        let (sounding, notes) = (&mut self.sounding[slot(channel, key)], &mut self.performance.notes);
        let own = sounding.iter().position(|&note| notes[note].track == track);
        let Some(released) = sounding.remove(own.unwrap_or(0)) else { return false };
        notes[released].end = now;
        // Where note-offs are too few to go round, each ends every earlier note, as on a synthesiser.
        if !sounding.is_empty() && self.unreleased.get(&voice).is_some_and(|&count| count > 0) {
            sounding.retain(|&index| {
                let note = &mut notes[index];
                let ends = note.track == track && note.start.tick < now.tick;
                if ends {
                    note.end = now;
                }
                !ends
            });
        }
        sounding.is_empty()
    }

    fn end_notes(&mut self, slot: usize, now: Moment) {
        for note in self.sounding[slot].drain(..) {
            self.performance.notes[note].end = now;
        }
    }
}
