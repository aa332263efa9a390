//! Every kind of audio but plain WAV, through Symphonia.

use std::fs::File;
use std::io;
use std::ops::RangeInclusive;
use std::path::Path;

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions, well_known};
use symphonia::core::errors::Error as Symphonia;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::FORMAT_ID_ISOMP4;
use symphonia::core::formats::{FormatOptions, FormatReader, SeekMode, SeekTo, Track, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;
use symphonia::core::units::Time;

use super::{Decoder, Fault, Layout, edit_list};
use crate::formats::Cause;

/// Encoders' padding makes a header's length differ from the truth by a few packets.
const LENGTH_TOLERANCE_SECONDS: f64 = 0.25;
/// A jump in the timestamps within this range is taken for packets that the reader had to skip.
const LOST_SECONDS: RangeInclusive<f64> = 0.05..=30.0;
/// Lossy codecs need the packets before the wanted one to decode it.
const PRE_ROLL_SECONDS: f64 = 0.25;

pub(super) struct Coded {
    reader: Box<dyn FormatReader>,
    track: Track,
    codec: Box<dyn AudioDecoder>,
    layout: Layout,
    /// The first block, decoded early because only it tells the true rate and channels.
    first_block: Option<Vec<Vec<f32>>>,
    next_frame: u64,
    /// Where the last packet ended, in the track's unit of time.
    next_tick: Option<u64>,
    damaged_packets: usize,
    stop: Option<Fault>,
}

impl Coded {
    pub(super) fn open(path: &Path) -> Result<Self, Cause> {
        // Where they can seek, the AIFF and M4A readers look past the audio, and give up if the file is cut off.
        Self::from_source(path, Box::new(File::open(path)?)).or_else(|first| {
            Self::from_source(path, Box::new(ReadOnlySource::new(File::open(path)?))).map_err(|_| first)
        })
    }

    fn from_source(path: &Path, source: Box<dyn MediaSource>) -> Result<Self, Cause> {
        let stream = MediaSourceStream::new(source, Default::default());
        let reader = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, FormatOptions::default(), MetadataOptions::default())
            .map_err(cause)?;
        let (track, codec) = audio_track(reader.as_ref())?;
        let layout = Layout { sample_rate_hz: 0, channels: 0, frames: None, priming_frames: 0 };
        let mut coded = Self {
            reader,
            track,
            codec,
            layout,
            first_block: None,
            next_frame: 0,
            next_tick: None,
            damaged_packets: 0,
            stop: None,
        };

        let mut block = Vec::new();
        if !coded.read(&mut block)? {
            return Err(Cause::malformed("no audio can be decoded from it"));
        }
        coded.first_block = Some(block);
        let ticks = coded.track.duration.map(|duration| duration.get()).or(coded.track.num_frames);
        coded.layout.frames = ticks.filter(|&ticks| ticks > 0).map(|ticks| coded.frames(ticks));
        if coded.reader.format_info().format == FORMAT_ID_ISOMP4 {
            coded.layout.priming_frames = coded.frames(edit_list::first_tick(path).unwrap_or(0));
        }
        Ok(coded)
    }

    /// Converts from the track's unit of time.
    fn frames(&self, ticks: u64) -> u64 {
        self.track.time_base.map_or(ticks, |base| {
            let seconds = ticks as f64 * f64::from(base.numer.get()) / f64::from(base.denom.get());
            (seconds * f64::from(self.layout.sample_rate_hz)).round() as u64
        })
    }

    fn ended_early(&self) -> bool {
        let missing = self.layout.frames.unwrap_or(0).saturating_sub(self.next_frame);
        missing as f64 > LENGTH_TOLERANCE_SECONDS * f64::from(self.layout.sample_rate_hz)
    }

    fn frames_lost_before(&mut self, packet: &Packet) -> usize {
        let start = u64::try_from(packet.pts.get()).ok();
        let expected =
            std::mem::replace(&mut self.next_tick, start.map(|start| start.saturating_add(packet.dur.get())));
        let frames =
            start.zip(expected).map_or(0, |(start, expected)| self.frames(start.saturating_sub(expected)));
        let is_loss = LOST_SECONDS.contains(&(frames as f64 / f64::from(self.layout.sample_rate_hz)));
        if is_loss { frames as usize } else { 0 }
    }

    fn decode_next(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        loop {
            let packet = match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track.id => packet,
                Ok(Some(_)) => continue,
                // The next link of a chained Ogg file.
                Err(Symphonia::ResetRequired) => {
                    (self.track, self.codec) = audio_track(self.reader.as_ref())?;
                    self.next_tick = None;
                    continue;
                }
                Err(Symphonia::IoError(error)) if error.kind() != io::ErrorKind::UnexpectedEof => {
                    return Err(error.into());
                }
                end => {
                    let broke_off = end.is_err() && self.layout.frames.is_none();
                    self.stop = (broke_off || self.ended_early()).then_some(Fault::CutOff);
                    return Ok(false);
                }
            };
            let lost_frames = self.frames_lost_before(&packet);
            if let Ok(audio) = self.codec.decode(&packet) {
                if self.layout.channels == 0 {
                    self.layout.sample_rate_hz = audio.spec().rate();
                    self.layout.channels = audio.num_planes();
                } else if audio.spec().rate() != self.layout.sample_rate_hz {
                    self.stop = Some(Fault::RateChange);
                    return Ok(false);
                }
                audio.copy_to_vecs_planar(block);
                block.resize_with(self.layout.channels, || vec![0.0; audio.frames()]);
                if lost_frames > 0 {
                    self.damaged_packets += 1;
                    block.iter_mut().for_each(|channel| drop(channel.splice(..0, vec![0.0; lost_frames])));
                }
                return Ok(true);
            }
            self.damaged_packets += 1;
            if self.layout.channels > 0 {
                // Silence of the same length keeps later music at its time.
                let frames = self.frames(packet.dur.get()).min(self.layout.sample_rate_hz.into());
                *block = vec![vec![0.0; frames as usize]; self.layout.channels];
                return Ok(true);
            }
        }
    }
}

impl Decoder for Coded {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        if let Some(first) = self.first_block.take() {
            *block = first;
        } else if self.stop.is_none() && self.decode_next(block)? {
            self.next_frame += block.first().map_or(0, Vec::len) as u64;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn seek(&mut self, frame: u64) -> Result<u64, Cause> {
        let seconds = (frame as f64 / f64::from(self.layout.sample_rate_hz) - PRE_ROLL_SECONDS).max(0.0);
        let time = Time::try_from_secs_f64(seconds).unwrap_or_default();
        let target = SeekTo::Time { time, track_id: Some(self.track.id) };
        let reached = self.reader.seek(SeekMode::Accurate, target).map_err(cause)?;
        self.codec.reset();
        (self.first_block, self.next_tick, self.stop) = (None, None, None);
        self.next_frame = self.frames(reached.actual_ts.get().max(0) as u64);
        Ok(self.next_frame)
    }

    fn fault(&self) -> Option<Fault> {
        self.stop.or((self.damaged_packets > 0).then_some(Fault::Packets(self.damaged_packets)))
    }
}

fn audio_track(reader: &dyn FormatReader) -> Result<(Track, Box<dyn AudioDecoder>), Cause> {
    let no_audio = || Cause::unsupported("it has no audio track of a known kind");
    let track = reader.default_track(TrackType::Audio).ok_or_else(no_audio)?;
    let parameters = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(no_audio)?;
    if parameters.codec == well_known::CODEC_ID_OPUS {
        return Err(Cause::unsupported("Opus audio; convert it to FLAC or WAV"));
    }
    let codec =
        symphonia::default::get_codecs().make_audio_decoder(parameters, &AudioDecoderOptions::default());
    Ok((
        track.clone(),
        codec.map_err(|_| Cause::unsupported("its kind of compression; convert it to FLAC or WAV"))?,
    ))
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
        Symphonia::Unsupported(what) => Cause::unsupported(what),
        Symphonia::LimitError(what) => Cause::OverLimit(what.to_owned()),
        Symphonia::DecodeError(what) => Cause::malformed(what),
        other => Cause::malformed(other.to_string()),
    }
}
