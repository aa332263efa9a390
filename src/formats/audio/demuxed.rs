//! The packets of the containers that Symphonia takes apart.

use std::io;

use symphonia::core::errors::Error as Symphonia;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::FORMAT_ID_ISOMP4;
use symphonia::core::formats::{FormatOptions, FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;
use symphonia::core::units::Time;

use super::coded::{Coded, Packets, Stream};
use super::decoder::{Link, link};
use super::edit_list;
use super::slice::Slice;
use crate::formats::Cause;

pub(super) fn open(file: Slice) -> Link {
    // Where it can seek, the M4A reader looks past the audio, and gives up if the file is cut off.
    link(move || {
        decoder(&file, Box::new(file.whole()))
            .or_else(|first| decoder(&file, Box::new(ReadOnlySource::new(file.whole()))).map_err(|_| first))
    })
}

fn decoder(file: &Slice, source: Box<dyn MediaSource>) -> Result<Coded, Cause> {
    let source = MediaSourceStream::new(source, Default::default());
    let reader = symphonia::default::get_probe()
        .probe(&Hint::new(), source, FormatOptions::default(), MetadataOptions::default())
        .map_err(cause)?;
    let no_audio = || Cause::unsupported("it has no audio track of a known kind");
    let track = reader.default_track(TrackType::Audio).ok_or_else(no_audio)?;
    let is_mp4 = reader.format_info().format == FORMAT_ID_ISOMP4;
    let stream = Stream {
        parameters: track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(no_audio)?.clone(),
        tick_seconds: track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get())),
        ticks: track.duration.map(|duration| duration.get()).or(track.num_frames),
        priming_ticks: is_mp4.then(|| edit_list::first_tick(file.whole())).flatten().unwrap_or(0),
    };
    Coded::new(Demuxed { track_id: track.id, reader, broke_off: false }, stream)
}

struct Demuxed {
    reader: Box<dyn FormatReader>,
    track_id: u32,
    broke_off: bool,
}

impl Packets for Demuxed {
    fn next(&mut self) -> Result<Option<Packet>, Cause> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track_id => {}
                Err(Symphonia::IoError(error)) if error.kind() != io::ErrorKind::UnexpectedEof => {
                    return Err(error.into());
                }
                next => {
                    self.broke_off = next.is_err();
                    return Ok(next.unwrap_or(None));
                }
            }
        }
    }

    fn seek(&mut self, seconds: f64) -> Result<i64, Cause> {
        let time = Time::try_from_secs_f64(seconds).unwrap_or_default();
        let target = SeekTo::Time { time, track_id: Some(self.track_id) };
        Ok(self.reader.seek(SeekMode::Accurate, target).map_err(cause)?.actual_ts.get())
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
