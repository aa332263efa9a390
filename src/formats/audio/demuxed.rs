//! The packets of the containers that Symphonia takes apart.

use std::collections::VecDeque;
use std::io;

use symphonia::core::errors::Error as Symphonia;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::{FORMAT_ID_ISOMP4, FORMAT_ID_MKV};
use symphonia::core::formats::{FormatOptions, FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Time, Timestamp};

use super::codec::{OPUS_RATE_HZ, OpusHead};
use super::coded::{Coded, Packets, Stream};
use super::decoder::{Link, link};
use super::mp4;
use super::slice::Slice;
use crate::formats::Cause;

pub(super) fn open(file: Slice) -> Link {
    // Where it can seek, the M4A reader looks past the audio, and gives up if the file is cut off.
    link(move || decoder(&file, true).or_else(|first| decoder(&file, false).map_err(|_| first)))
}

fn reader(file: &Slice, may_seek: bool) -> Result<Box<dyn FormatReader>, Cause> {
    let source: Box<dyn MediaSource> =
        if may_seek { Box::new(file.whole()) } else { Box::new(ReadOnlySource::new(file.whole())) };
    let source = MediaSourceStream::new(source, Default::default());
    let probe = symphonia::default::get_probe();
    probe.probe(&Hint::new(), source, FormatOptions::default(), MetadataOptions::default()).map_err(cause)
}

fn decoder(file: &Slice, may_seek: bool) -> Result<Coded, Cause> {
    let reader = reader(file, may_seek)?;
    let no_audio = || Cause::unsupported("it has no audio track of a known kind");
    let track = reader.default_track(TrackType::Audio).ok_or_else(no_audio)?;
    let mut parameters =
        track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(no_audio)?.clone();
    let tick_seconds = track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get()));
    let seconds = |ticks: u64| ticks as f64 * tick_seconds.unwrap_or(0.0);
    // Matroska gives only the length of its longest track.
    let whole = reader.media_info().duration.filter(|_| reader.tracks().len() == 1);
    let ticks =
        track.duration.map(|duration| duration.get()).or(track.num_frames).or(whole.map(|all| all.get()));
    let format = reader.format_info().format;
    let mut edit = None;
    if format == FORMAT_ID_ISOMP4 {
        edit = mp4::first_tick(file.whole()).filter(|&tick| tick > 0);
        parameters.codec = mp4::big_endian_codec(file.whole()).unwrap_or(parameters.codec);
    }

    let mut packets = Demuxed {
        file: file.whole(),
        may_seek,
        track_id: track.id,
        is_open_ended: format == FORMAT_ID_MKV && reader.media_info().duration.is_none(),
        reader,
        broke_off: false,
        waiting: VecDeque::new(),
        origin_tick: 0,
        tick_seconds: tick_seconds.unwrap_or(0.0),
    };
    let first = packets.read()?;
    let (first_tick, trimmed) =
        first.as_ref().map_or((0, 0), |first| (first.pts.get(), first.trim_start.get()));
    packets.waiting.extend(first);
    let opus = OpusHead::of(&parameters).map(|head| head.priming_frames as f64 / f64::from(OPUS_RATE_HZ));
    packets.origin_tick = match opus {
        None if trimmed > 0 => first_tick.saturating_add_unsigned(trimmed).max(0),
        _ => first_tick,
    };
    let before_zero = seconds(packets.origin_tick.min(0).unsigned_abs());
    let priming_seconds = edit.map(seconds).or(opus).unwrap_or(before_zero);
    Coded::new(packets, Stream { parameters, tick_seconds, ticks, priming_seconds, is_cut_off: false })
}

struct Demuxed {
    file: Slice,
    may_seek: bool,
    reader: Box<dyn FormatReader>,
    track_id: u32,
    /// It was written as a stream, as browsers record, so its end is unmarked.
    is_open_ended: bool,
    broke_off: bool,
    /// Read early, for their stamps.
    waiting: VecDeque<Packet>,
    /// The stamp of the first frame that is decoded. A ripped stream begins anywhere, and Matroska below zero.
    origin_tick: i64,
    tick_seconds: f64,
}

impl Demuxed {
    fn read(&mut self) -> Result<Option<Packet>, Cause> {
        while !self.broke_off {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track_id => {}
                Ok(packet) => return Ok(packet),
                Err(Symphonia::IoError(error)) if error.kind() != io::ErrorKind::UnexpectedEof => {
                    return Err(error.into());
                }
                Err(Symphonia::IoError(_)) if self.is_open_ended => break,
                Err(_) => self.broke_off = true,
            }
        }
        Ok(None)
    }

    fn has_more(&mut self) -> Result<bool, Cause> {
        if self.waiting.is_empty() {
            let next = self.read()?;
            self.waiting.extend(next);
        }
        Ok(!self.waiting.is_empty())
    }
}

impl Packets for Demuxed {
    fn next(&mut self) -> Result<Option<Packet>, Cause> {
        let mut packet = self.waiting.pop_front().map_or_else(|| self.read(), |packet| Ok(Some(packet)))?;
        if let Some(packet) = &mut packet {
            packet.pts = Timestamp::new(packet.pts.get().saturating_sub(self.origin_tick));
            // ffmpeg stamps some Ogg pages early, and the reader would cut what sticks out. Only the end is padding.
            if packet.trim_end.get() > 0 && self.has_more()? {
                packet.trim_end = Default::default();
            }
        }
        Ok(packet)
    }

    /// Most readers cannot go back once they have met the end, and some cannot seek at all.
    fn seek(&mut self, seconds: f64) -> Result<i64, Cause> {
        let seconds = self.origin_tick as f64 * self.tick_seconds + seconds;
        let time = Time::try_from_secs_f64(seconds).unwrap_or_default();
        let target = SeekTo::Time { time, track_id: Some(self.track_id) };
        (self.reader, self.broke_off) = (reader(&self.file, self.may_seek)?, false);
        self.waiting.clear();
        // After a seek by its cues, the Matroska reader stamps packets seconds away from their time.
        let is_trusted = self.reader.format_info().format != FORMAT_ID_MKV;
        if seconds > 0.0 && is_trusted && self.reader.seek(SeekMode::Accurate, target).is_err() {
            self.reader = reader(&self.file, self.may_seek)?;
        }
        while let Some(packet) = self.read()? {
            let is_later = packet.pts.get() as f64 * self.tick_seconds > seconds;
            if !is_later && self.waiting.back().is_some_and(|last| last.pts != packet.pts) {
                self.waiting.clear();
            }
            self.waiting.push_back(packet);
            if is_later || seconds <= 0.0 {
                break;
            }
        }
        let first = self.waiting.front().ok_or_else(|| Cause::malformed("it has no audio at that time"))?;
        Ok(first.pts.get().saturating_sub(self.origin_tick))
    }

    fn broke_off(&self) -> bool {
        self.broke_off
    }
}

fn cause(error: Symphonia) -> Cause {
    match error {
        Symphonia::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Cause::malformed("it ends before its audio begins")
        }
        Symphonia::IoError(error) => Cause::Io(error),
        Symphonia::Unsupported(what) if what.contains("missing moov") => {
            Cause::malformed("its index is missing, as when an M4A file is cut off")
        }
        Symphonia::Unsupported(what) if what.contains("no suitable format") => Cause::NotMusic,
        Symphonia::Unsupported(what) => Cause::unsupported(what),
        Symphonia::LimitError(what) => Cause::OverLimit(what.to_owned()),
        Symphonia::DecodeError(what) => Cause::malformed(what),
        other => Cause::malformed(other.to_string()),
    }
}
