//! Puts meta events into a MIDI file's bytes, and takes them out again to leave the very same bytes.
//!
//! Some readers drop the delta time of a meta event that they do not know, so ours always have none. A
//! *carrier*, a standard sequencer-specific event, goes before them and holds the wait. Where the event
//! after them had to be changed in a way that could not be worked out again, a carrier also notes how.

use super::annotation::TAG;
use crate::formats::Cause;
use crate::formats::midi::smf::{self, Event, Message, Smf};

const CARRIER_TYPE: u8 = 0x7f;
/// The manufacturer's number for non-commercial use, and a name. Flags and a delta time may follow.
const CARRIER: &[u8] = b"\x7dhmidi";
/// The next event relied on running status, which a meta event cancels, and was given its status byte.
const STATUS_ADDED: u8 = 1;
const LONGEST_DELTA: u64 = 0x0fff_ffff;
/// Meta types that no standard or known extension uses, in order of preference.
const FREE_TYPES: [std::ops::Range<u8>; 2] = [0x68..0x7f, 0x61..0x68];

/// What to put into one track.
#[derive(Default)]
pub(super) struct Insertions {
    /// Events with their ticks, in order.
    pub timed: Vec<(u64, Vec<u8>)>,
    /// Events that go right before the event that starts at an offset of the file, in order.
    pub attached: Vec<(usize, Vec<u8>)>,
}

/// The meta type that a file's tag announces.
pub(super) fn tagged_type(smf: &Smf) -> Option<u8> {
    let is_standard = |kind| matches!(kind, ..0x10 | 0x20 | 0x21 | 0x2f | 0x51 | 0x54 | 0x58 | 0x59 | 0x7f);
    metas(smf).find(|&(kind, data)| data == TAG && !is_standard(kind)).map(|(kind, _)| kind)
}

fn metas<'a>(smf: &Smf<'a>) -> impl Iterator<Item = (u8, &'a [u8])> {
    (0..smf.tracks.len()).flat_map(|track| smf.events(track)).filter_map(|event| match event.message {
        Message::Meta(kind, data) => Some((kind, data)),
        _ => None,
    })
}

/// The file with one list of insertions in each track.
pub(super) fn insert(smf: &Smf, insertions: &[Insertions]) -> Result<Vec<u8>, Cause> {
    let mut used = [false; 256];
    metas(smf).for_each(|(kind, _)| used[usize::from(kind)] = true);
    let kind = FREE_TYPES.into_iter().flatten().find(|&kind| !used[usize::from(kind)]);
    let kind = kind.ok_or_else(|| Cause::unsupported("it uses every free type of meta event"))?;

    let tracks = insertions.iter().enumerate().map(|(track, new)| insert_in_track(smf, track, kind, new));
    let mut tracks: Vec<_> = tracks.collect();
    if smf.riff_data.is_some() && growth(smf, &tracks) % 2 != 0 {
        // An eleven-byte carrier that says nothing leaves RIFF's padding as it was.
        let mut padding = Vec::new();
        push_meta(&mut padding, 0, CARRIER_TYPE, &[CARRIER, &[0]].concat());
        tracks[0].splice(..0, padding);
    }
    rebuild(smf, &tracks)
}

fn insert_in_track(smf: &Smf, track: usize, kind: u8, insertions: &Insertions) -> Vec<u8> {
    let mut out = Track { bytes: Vec::new(), tick: 0 };
    let (mut timed, mut attached) =
        (insertions.timed.iter().peekable(), insertions.attached.iter().peekable());
    let (mut offset, mut tick) = (smf.tracks[track].start, 0);
    for event in smf.events(track) {
        let is_last = matches!(event.message, Message::Meta(smf::META_END_OF_TRACK, _));
        let before = out.bytes.len();
        while let Some((tick, data)) = timed.next_if(|(tick, _)| *tick <= event.tick || is_last) {
            out.push(*tick, kind, data);
        }
        while let Some((_, data)) = attached.next_if(|(offset, _)| *offset <= event.delta.start) {
            out.push(event.tick, kind, data);
        }
        if out.bytes.len() == before {
            out.bytes.extend(&smf.bytes[event.delta.start..event.end]);
        } else {
            out.resume(smf.bytes, &event, event.tick - tick);
        }
        (offset, tick, out.tick) = (event.end, event.tick, event.tick);
    }
    // A track that is cut off has no end-of-track event.
    timed.for_each(|(tick, data)| out.push(*tick, kind, data));
    out.bytes.extend(&smf.bytes[offset..smf.tracks[track].end]);
    out.bytes
}

/// A track being written.
struct Track {
    bytes: Vec<u8>,
    tick: u64,
}

impl Track {
    fn push(&mut self, tick: u64, kind: u8, data: &[u8]) {
        while self.tick < tick {
            let wait = (tick - self.tick).min(LONGEST_DELTA);
            push_meta(&mut self.bytes, wait, CARRIER_TYPE, CARRIER);
            self.tick += wait;
        }
        push_meta(&mut self.bytes, 0, kind, data);
    }

    /// Writes the original event that follows an insertion. `wait` is what its delta time was.
    fn resume(&mut self, file: &[u8], event: &Event, wait: u64) {
        let (delta, message) = (&file[event.delta.clone()], &file[event.delta.end..event.end]);
        let status = match event.message {
            Message::Channel([status, ..]) if message[0] != status => Some(status),
            _ => None,
        };
        let delta_is_lost = self.tick > event.tick || delta != quantity(wait);
        if status.is_some() || delta_is_lost {
            let flags = if status.is_some() { STATUS_ADDED } else { 0 };
            push_meta(&mut self.bytes, 0, CARRIER_TYPE, &[CARRIER, &[flags], delta].concat());
        }
        self.bytes.extend(quantity(event.tick.saturating_sub(self.tick)));
        self.bytes.extend(status);
        self.bytes.extend(message);
    }
}

/// A MIDI file's bytes without its HarmonicMIDI events. For a file that Harmoscope annotated, these are
/// the bytes that it had before; a file with no annotations is returned as it is.
pub fn strip_annotations(bytes: &[u8]) -> Result<Vec<u8>, Cause> {
    let smf = Smf::parse(bytes)?;
    let Some(kind) = tagged_type(&smf) else { return Ok(bytes.to_vec()) };
    let tracks: Result<Vec<_>, _> =
        (0..smf.tracks.len()).map(|track| strip_track(&smf, track, kind)).collect();
    rebuild(&smf, &tracks?)
}

fn strip_track(smf: &Smf, track: usize, kind: u8) -> Result<Vec<u8>, Cause> {
    let mut out = Vec::new();
    let (mut offset, mut kept_tick, mut read_tick) = (smf.tracks[track].start, 0, 0);
    let mut note: &[u8] = &[];
    for event in smf.events(track) {
        offset = event.end;
        let follows_a_wait = std::mem::replace(&mut read_tick, event.tick) != kept_tick;
        match event.message {
            Message::Meta(found, _) if found == kind => continue,
            Message::Meta(CARRIER_TYPE, data) if data.starts_with(CARRIER) => {
                note = &data[CARRIER.len()..];
                continue;
            }
            _ => {}
        }
        let (flags, noted_delta) = std::mem::take(&mut note).split_first().unwrap_or((&0, &[]));
        match event.tick - kept_tick {
            _ if !noted_delta.is_empty() => out.extend(noted_delta),
            _ if !follows_a_wait => out.extend(&smf.bytes[event.delta.clone()]),
            wait @ ..=LONGEST_DELTA => out.extend(quantity(wait)),
            _ => {
                return Err(Cause::unsupported(
                    "without its annotations, a rest is too long for a MIDI file",
                ));
            }
        }
        let skipped = flags & STATUS_ADDED != 0 && matches!(event.message, Message::Channel(_));
        out.extend(&smf.bytes[event.delta.end + usize::from(skipped)..event.end]);
        kept_tick = event.tick;
    }
    out.extend(&smf.bytes[offset..smf.tracks[track].end]);
    Ok(out)
}

fn growth(smf: &Smf, tracks: &[Vec<u8>]) -> i64 {
    tracks.iter().zip(&smf.tracks).map(|(new, old)| new.len() as i64 - old.len() as i64).sum()
}

/// The file with new track bodies. Each length field changes by as much as its content does, so that one
/// that was wrong is as wrong afterwards.
fn rebuild(smf: &Smf, tracks: &[Vec<u8>]) -> Result<Vec<u8>, Cause> {
    let resize = |out: &mut [u8], end: usize, by: i64, big_endian: bool| {
        let field =
            out[..end].last_chunk_mut::<4>().ok_or_else(|| Cause::malformed("a chunk has no length"))?;
        let old = if big_endian { u32::from_be_bytes(*field) } else { u32::from_le_bytes(*field) };
        let new =
            u32::try_from(i64::from(old) + by).map_err(|_| Cause::malformed("a chunk's length is absurd"))?;
        *field = if big_endian { new.to_be_bytes() } else { new.to_le_bytes() };
        Ok::<_, Cause>(())
    };
    let (mut out, mut offset) = (Vec::new(), 0);
    for (new, old) in tracks.iter().zip(&smf.tracks) {
        out.extend(&smf.bytes[offset..old.start]);
        let end = out.len();
        resize(&mut out, end, new.len() as i64 - old.len() as i64, true)?;
        out.extend(new);
        offset = old.end;
    }
    if let Some(data) = &smf.riff_data {
        let growth = growth(smf, tracks);
        out.extend(&smf.bytes[offset..data.end]);
        offset = data.end;
        let padding = match (growth % 2 != 0, data.len() % 2 != 0) {
            (false, _) => 0,
            (true, false) => 1,
            (true, true) => -i64::from(offset < smf.bytes.len()),
        };
        out.extend((padding > 0).then_some(0));
        offset += usize::from(padding < 0);
        resize(&mut out, data.start, growth, false)?;
        resize(&mut out, 8, growth + padding, false)?;
    }
    out.extend(&smf.bytes[offset..]);
    Ok(out)
}

fn push_meta(out: &mut Vec<u8>, wait: u64, kind: u8, data: &[u8]) {
    out.extend([&quantity(wait)[..], &[0xff, kind], &quantity(data.len() as u64), data].concat());
}

/// The shortest variable-length form of a number.
fn quantity(value: u64) -> Vec<u8> {
    let groups = value.max(1).ilog2() / 7;
    (0..=groups)
        .rev()
        .map(|group| (value >> (7 * group)) as u8 & 0x7f | if group > 0 { 0x80 } else { 0 })
        .collect()
}
