//! Plays a file's merged tracks, pairing note-ons with note-offs and leaving out declared drums.

use std::collections::{HashMap, VecDeque};

use super::clock::{Clock, Moment};
use super::drums::{CHANNEL_10, DrumChannels};
use super::smf::Message;
use crate::midi::MidiEvent;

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
    pub velocity: u8,
    pub channel: u8,
    pub track: u16,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Performance {
    pub events: Vec<(f64, MidiEvent)>,
    /// In order of onset.
    pub notes: Vec<FileNote>,
    /// The file has notes on channel 10 that it declares not to be drums.
    pub channel_10_has_notes: bool,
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
    let mut drums = DrumChannels::default();

    for &Merged { tick, track, message } in merged {
        drums.apply(message);
        let Message::Channel(bytes @ [status, key, value]) = message else { continue };
        let (channel, now) = (status & 15, clock.moment(tick));
        let heard = match (status >> 4, key, value) {
            (0x9, _, 1..) if drums.declared(channel) == Some(true) => false,
            (0x9, _, 1..) => {
                player.performance.channel_10_has_notes |=
                    channel == CHANNEL_10 && drums.declared(channel) == Some(false);
                player.strike(FileNote { start: now, end, key, velocity: value, channel, track });
                true
            }
            (0x8 | 0x9, ..) => player.release((track, channel, key), now),
            // All sound off, all notes off, and the mode changes that imply it.
            (0xb, 120 | 123.., _) => {
                (0..128).for_each(|key| player.end_notes(slot(channel, key), now));
                true
            }
            _ => true,
        };
        if heard {
            player.performance.events.extend(MidiEvent::from_bytes(&bytes).map(|event| (now.seconds, event)));
        }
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
