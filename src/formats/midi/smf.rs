//! The bytes of a Standard MIDI File: its chunks, and each event with its place in the file.
//!
//! `midly` stops at running status after a meta event, which real files use, and does not say where an
//! event's bytes are, which annotating a file reversibly needs.

use std::ops::Range;

use crate::formats::Cause;

pub(crate) const META_TRACK_NAME: u8 = 0x03;
pub(crate) const META_INSTRUMENT_NAME: u8 = 0x04;
pub(crate) const META_END_OF_TRACK: u8 = 0x2f;
pub(crate) const META_TEMPO: u8 = 0x51;
pub(crate) const META_TIME_SIGNATURE: u8 = 0x58;
pub(crate) const META_KEY_SIGNATURE: u8 = 0x59;
/// How far past its stated length a track's end is looked for.
const MOST_UNCOUNTED_BYTES: usize = 256;

/// What a tick measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Division {
    TicksPerQuarter(f64),
    /// SMPTE time.
    TicksPerSecond(f64),
}

/// The chunks of a file.
pub(crate) struct Smf<'a> {
    pub bytes: &'a [u8],
    /// Type 2: the tracks play one after another.
    pub sequential: bool,
    pub division: Division,
    /// The body of each track, which its four length bytes precede.
    pub tracks: Vec<Range<usize>>,
    /// In RIFF MIDI, the body of the `data` chunk.
    pub riff_data: Option<Range<usize>>,
    pub cut_off: bool,
}

impl<'a> Smf<'a> {
    pub(crate) fn parse(bytes: &'a [u8]) -> Result<Self, Cause> {
        let riff_data = bytes.starts_with(b"RIFF").then(|| riff_data(bytes)).transpose()?;
        let within = riff_data.clone().unwrap_or(0..bytes.len());
        let Some(Chunk { name: b"MThd", body, .. }) =
            chunks(bytes, within.clone(), u32::from_be_bytes, 1).next()
        else {
            return Err(Cause::malformed("the MIDI header is missing or cut off"));
        };
        let &[_, format, count_high, count_low, high, low, ..] = &bytes[body.clone()] else {
            return Err(Cause::malformed("the MIDI header is cut off"));
        };
        if format > 2 {
            return Err(Cause::unsupported(format!("MIDI file type {format}")));
        }
        let division = match (high as i8, low) {
            (..=0, 0) => return Err(Cause::malformed("its time division is zero")),
            (-29, ticks) => Division::TicksPerSecond(30_000.0 / 1001.0 * f64::from(ticks)),
            (frames @ ..0, ticks) => Division::TicksPerSecond(-f64::from(frames) * f64::from(ticks)),
            _ => Division::TicksPerQuarter(u16::from_be_bytes([high, low]).into()),
        };

        let (tracks, is_whole) = tracks(&bytes[..within.end], body.end);
        if tracks.is_empty() {
            return Err(Cause::malformed("it has no MIDI track"));
        }
        let cut_off = !is_whole || tracks.len() < u16::from_be_bytes([count_high, count_low]).into();
        Ok(Self { bytes, sequential: format == 2, division, tracks, riff_data, cut_off })
    }

    pub(crate) fn events(&self, track: usize) -> Events<'a> {
        let Range { start, end } = self.tracks[track];
        Events::new(&self.bytes[..end], start)
    }
}

/// The body of each track from `offset` on, and whether the last is whole. Writers get a track's length wrong
/// by a few bytes, so where it leads neither to a track nor to the end, the end-of-track event is believed.
fn tracks(bytes: &[u8], mut offset: usize) -> (Vec<Range<usize>>, bool) {
    let (mut tracks, mut is_whole) = (Vec::new(), true);
    let is_boundary = |offset: usize| offset == bytes.len() || bytes[offset..].starts_with(b"MTrk");
    while let Some(Chunk { name, mut body, whole }) =
        chunks(bytes, offset..bytes.len(), u32::from_be_bytes, 1).next()
        && tracks.len() < u16::MAX.into()
    {
        if name == b"MTrk" {
            is_whole = whole;
            if !(whole && is_boundary(body.end)) {
                let reach = bytes.len().min(body.end + MOST_UNCOUNTED_BYTES);
                let last = Events::new(&bytes[..reach], body.start).last();
                let end = last.filter(|last| matches!(last.message, Message::Meta(META_END_OF_TRACK, _)));
                is_whole |= end.is_some();
                body.end = end.map(|event| event.end).filter(|&end| is_boundary(end)).unwrap_or(body.end);
            }
            tracks.push(body.clone());
        }
        offset = body.end;
    }
    (tracks, is_whole)
}

struct Chunk<'a> {
    name: &'a [u8],
    body: Range<usize>,
    whole: bool,
}

fn chunks(
    bytes: &[u8],
    mut within: Range<usize>,
    length: fn([u8; 4]) -> u32,
    alignment: usize,
) -> impl Iterator<Item = Chunk<'_>> {
    std::iter::from_fn(move || {
        let (name, rest) = bytes.get(within.clone())?.split_at_checked(4)?;
        let start = within.start + 8;
        let end = start.saturating_add(length(*rest.first_chunk()?) as usize);
        within.start = end.saturating_add(end % alignment);
        Some(Chunk { name, body: start..end.min(within.end), whole: end <= within.end })
    })
}

fn riff_data(bytes: &[u8]) -> Result<Range<usize>, Cause> {
    let data = chunks(bytes, 12..bytes.len(), u32::from_le_bytes, 2).find(|chunk| chunk.name == b"data");
    data.map(|chunk| chunk.body).ok_or_else(|| Cause::malformed("the RIFF file has no MIDI data"))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Message<'a> {
    /// A status and two data bytes, of which the second is 0 where the message has only one.
    Channel([u8; 3]),
    /// What follows 0xF0 or 0xF7 and the length.
    SysEx(&'a [u8]),
    Meta(u8, &'a [u8]),
    /// A clock or the like, which has no place in a file but is found in recordings.
    System,
}

#[derive(Clone, Debug)]
pub(crate) struct Event<'a> {
    /// From the start of its track.
    pub tick: u64,
    pub message: Message<'a>,
    /// Where the delta time is. The message runs from there to `end`.
    pub delta: Range<usize>,
    pub end: usize,
}

/// The events of a track, up to its end or the first one that cannot be read.
pub(crate) struct Events<'a> {
    bytes: &'a [u8],
    offset: usize,
    tick: u64,
    running_status: Option<u8>,
    /// Whether the events stopped at bytes that make no event.
    pub damaged: bool,
}

impl<'a> Events<'a> {
    fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, offset, tick: 0, running_status: None, damaged: false }
    }

    fn byte(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.offset)?;
        self.offset += 1;
        Some(byte)
    }

    /// A variable-length quantity: up to four bytes of seven bits.
    fn quantity(&mut self) -> Option<u32> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    fn counted_bytes(&mut self) -> Option<&'a [u8]> {
        let count = self.quantity()? as usize;
        let bytes = self.bytes.get(self.offset..self.offset + count)?;
        self.offset += count;
        Some(bytes)
    }

    fn message(&mut self) -> Option<Message<'a>> {
        let running = *self.bytes.get(self.offset)? < 0x80;
        let status = if running { self.running_status? } else { self.byte()? };
        Some(match status {
            0xff => Message::Meta(self.byte()?, self.counted_bytes()?),
            0xf0 | 0xf7 => Message::SysEx(self.counted_bytes()?),
            0xf1.. => {
                self.offset += usize::from(status <= 0xf3) + usize::from(status == 0xf2);
                (self.offset <= self.bytes.len()).then_some(Message::System)?
            }
            _ => {
                self.running_status = Some(status);
                let first = self.byte()?;
                let second = if matches!(status, 0xc0..0xe0) { 0 } else { self.byte()? };
                // Some sequencers write velocities above 127.
                Message::Channel([status, first.min(0x7f), second.min(0x7f)])
            }
        })
    }

    fn event(&mut self) -> Option<Event<'a>> {
        let start = self.offset;
        self.tick += u64::from(self.quantity()?);
        let delta = start..self.offset;
        Some(Event { tick: self.tick, message: self.message()?, delta, end: self.offset })
    }
}

impl<'a> Iterator for Events<'a> {
    type Item = Event<'a>;

    fn next(&mut self) -> Option<Event<'a>> {
        if self.offset >= self.bytes.len() {
            return None;
        }
        let event = self.event();
        self.damaged = event.is_none();
        if event.as_ref().is_none_or(|event| matches!(event.message, Message::Meta(META_END_OF_TRACK, _))) {
            self.offset = self.bytes.len();
        }
        event
    }
}
