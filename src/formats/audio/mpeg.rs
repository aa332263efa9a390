//! MP3 and the other bare streams of frames, whose length is found by counting them.
//!
//! Symphonia's reader ends where a header or the bit rate says that it should, and takes for a frame
//! whatever looks like one in the tags between two joined files.

use std::io;
use std::ops::Range;

use symphonia::core::codecs::audio::{AudioCodecParameters, well_known as codecs};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

use super::coded::{Coded, Packets, Stream, packet};
use super::decoder::{Link, link};
use super::mpeg_header::{Codec, FrameFormat, HEADER_BYTES, Header, Preface};
use super::slice::{Order, Slice};
use crate::formats::kind::id3_bytes;
use crate::formats::{Cause, limits};

/// After anything but a frame, this many must follow on one another before they are believed.
const FRAMES_IN_A_ROW: usize = 3;
/// How far into a file its first frame is looked for, after any tag.
const MOST_LEADING_BYTES: u64 = 1 << 20;

/// Each recording in `file`: a new one begins at an encoder's preface, or where the format changes.
/// `is_cut_off` is what a container knows.
pub(super) fn links(file: Slice, is_cut_off: bool) -> Result<Vec<Link>, Cause> {
    let mut frames = Frames { file, offset: 0, format: None };
    let mut recordings: Vec<Recording> = Vec::new();
    while let Some((offset, header)) = frames.next(recordings.is_empty())? {
        let preface = Preface::parse(frames.file.at(offset, header.bytes)?, header.format);
        if preface.is_some() || recordings.last().is_none_or(|last| last.format != header.format) {
            limits::check_links(recordings.len() + 1)?;
            let start = if preface.is_some() { frames.offset } else { offset };
            let (format, preface) = (header.format, preface.unwrap_or_default());
            recordings.push(Recording { bytes: start..start, format, preface, frames: 0, frame_bytes: 0 });
        }
        if let (Some(recording), None) = (recordings.last_mut(), preface) {
            recording.bytes.end = frames.offset;
            recording.frames += 1;
            recording.frame_bytes += header.bytes as u64;
        }
    }
    recordings.retain(|recording| recording.frames > 0);
    Ok(recordings.into_iter().map(|recording| recording.link(&frames.file, is_cut_off)).collect())
}

/// A walk through the frames, past whatever lies between them.
struct Frames {
    file: Slice,
    offset: u64,
    /// That of the frame that ended at `offset`.
    format: Option<FrameFormat>,
}

impl Frames {
    fn next(&mut self, is_first: bool) -> io::Result<Option<(u64, Header)>> {
        let mut skipped = 0;
        while self.offset < self.file.len() && !(is_first && skipped > MOST_LEADING_BYTES) {
            let (start, before) = (self.offset, self.format.take());
            if let Some(header) = self.whole_frame(start)?
                && (before == Some(header.format) || self.is_followed(start, header, is_first)?)
            {
                (self.offset, self.format) = (start + header.bytes as u64, Some(header.format));
                return Ok(Some((start, header)));
            }
            self.offset += self.tag_bytes(start)?.unwrap_or(1);
            skipped += 1;
        }
        Ok(None)
    }

    fn whole_frame(&mut self, offset: u64) -> io::Result<Option<Header>> {
        let header = Header::parse(self.file.at(offset, HEADER_BYTES)?);
        Ok(header.filter(|header| offset + header.bytes as u64 <= self.file.len()))
    }

    fn is_followed(&mut self, start: u64, first: Header, is_first: bool) -> io::Result<bool> {
        let mut offset = start + first.bytes as u64;
        for _ in 1..FRAMES_IN_A_ROW {
            match Header::parse(self.file.at(offset, HEADER_BYTES)?) {
                Some(next) if next.format == first.format => offset += next.bytes as u64,
                // A few frames that end with the file are believed, unless only stray bytes came before.
                _ => return Ok(offset == self.file.len() && (start == 0 || !is_first)),
            }
        }
        Ok(true)
    }

    /// The length of the ID3 or APE tag at `offset`.
    fn tag_bytes(&mut self, offset: u64) -> io::Result<Option<u64>> {
        let bytes = self.file.at(offset, 24)?;
        // An APE tag ends with the same bytes as it begins with, but for one flag.
        let is_ape = bytes.starts_with(b"APETAGEX") && bytes.get(23).is_some_and(|flags| flags & 0x20 != 0);
        Ok(if is_ape { Order::Little.number(bytes, 12, 4).map(|size| size + 32) } else { id3_bytes(bytes) })
    }
}

#[derive(Clone)]
struct Recording {
    bytes: Range<u64>,
    format: FrameFormat,
    preface: Preface,
    /// How many frames were found, and their bytes.
    frames: u64,
    frame_bytes: u64,
}

impl Recording {
    fn link(self, file: &Slice, is_cut_off: bool) -> Link {
        let file = file.part(self.bytes.clone());
        link(move || {
            let mut parameters = AudioCodecParameters::new();
            parameters.with_sample_rate(self.format.sample_rate_hz);
            match self.format.codec {
                Codec::Layer(1) => parameters.for_codec(codecs::CODEC_ID_MP1),
                Codec::Layer(2) => parameters.for_codec(codecs::CODEC_ID_MP2),
                Codec::Layer(_) => parameters.for_codec(codecs::CODEC_ID_MP3),
                Codec::Aac(config) => {
                    parameters.for_codec(codecs::CODEC_ID_AAC).with_extra_data(config.into())
                }
            };
            let frames = Frames { file: file.whole(), offset: 0, format: Some(self.format) };
            let reader = Reader { frames, recording: self.clone(), next_frame: 0, lost_frames: 0 };
            Coded::new(reader, Stream { is_cut_off, ..Stream::in_frames(parameters, self.samples()) })
        })
    }

    /// The length without the encoder's gaps. The preface is believed only if it claims no less than there is.
    fn samples(&self) -> u64 {
        let Preface { frames, delay, padding } = self.preface;
        let padding = if frames >= self.frames { padding } else { 0 };
        (frames.max(self.frames) * self.format.samples).saturating_sub(delay + padding)
    }
}

struct Reader {
    frames: Frames,
    recording: Recording,
    next_frame: u64,
    lost_frames: u64,
}

impl Reader {
    /// The next frame, and its first sample.
    fn step(&mut self) -> io::Result<Option<(u64, Header, i64)>> {
        let Recording { format, preface, frames, frame_bytes, .. } = self.recording;
        let expected = self.frames.offset;
        let Some((offset, header)) = self.frames.next(false)? else { return Ok(None) };
        // Stray bytes stand for lost frames as far as the preface counts more than were found.
        let room = preface.frames.saturating_sub(frames + self.lost_frames);
        let lost = (offset - expected).div_ceil(frame_bytes / frames).min(room);
        self.lost_frames += lost;
        self.next_frame += lost + 1;
        Ok(Some((offset, header, ((self.next_frame - 1) * format.samples) as i64 - preface.delay as i64)))
    }
}

impl Packets for Reader {
    fn next(&mut self) -> Result<Option<Packet>, Cause> {
        let Some((offset, header, start)) = self.step()? else { return Ok(None) };
        let samples = header.format.samples;
        let within_frame = |count: i64| Duration::new(count.clamp(0, samples as i64) as u64);
        let frame = self.frames.file.at(offset, header.bytes)?;
        let mut packet = packet(start, samples, &frame[header.skipped_bytes..]);
        packet.trim_start = within_frame(-start);
        packet.trim_end = within_frame(start + samples as i64 - self.recording.samples() as i64);
        Ok(Some(packet))
    }

    fn seek(&mut self, seconds: f64) -> Result<i64, Cause> {
        let Recording { format, preface, .. } = self.recording;
        let wanted_frame = (seconds * f64::from(format.sample_rate_hz)) as u64 / format.samples;
        (self.frames.offset, self.frames.format, self.next_frame, self.lost_frames) = (0, Some(format), 0, 0);
        while self.next_frame < wanted_frame && self.step()?.is_some() {}
        Ok((self.next_frame * format.samples) as i64 - preface.delay as i64)
    }
}
