//! Audio files as a stream of small blocks, so that memory does not grow with their length.

mod aiff;
mod au;
mod blocks;
mod caf;
mod chain;
mod codec;
mod coded;
mod decoder;
mod demuxed;
mod ffmpeg;
mod links;
mod mp4;
mod mpeg;
mod mpeg_header;
mod pcm;
mod samples;
pub(super) mod slice;
mod wav;

use std::path::{Path, PathBuf};

use self::decoder::{Decoder, Fault};
use self::ffmpeg::Ffmpeg;
use self::slice::Slice;
use super::{Cause, Error, FileKind, limits};

/// An open audio file, or the sound of a video, known by its content. Recordings that were joined end to end are
/// read as one, at the rate and with the channels of the first.
///
/// For a kind of file or of compression that has no reader here, `ffmpeg` is started if it is on the path.
pub struct AudioFile {
    path: PathBuf,
    decoder: Box<dyn Decoder>,
    block: Vec<Vec<f32>>,
    position_frames: u64,
    /// Frames before this one are dropped, which makes a seek exact.
    wanted_frame: u64,
}

impl AudioFile {
    /// Reads the file's header.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let decoder = open_decoder(path).map_err(|cause| cause.at(path))?;
        let wanted_frame = decoder.layout().priming_frames;
        let file =
            Self { path: path.to_owned(), decoder, block: Vec::new(), position_frames: 0, wanted_frame };
        limits::check_length(file.duration_seconds().unwrap_or(0.0)).map_err(|cause| cause.at(path))?;
        Ok(file)
    }

    /// Frames a second.
    pub fn sample_rate_hz(&self) -> u32 {
        self.decoder.layout().sample_rate_hz
    }

    /// How many channels each block has.
    pub fn channels(&self) -> usize {
        self.decoder.layout().channels
    }

    /// The length that the header gives, if it gives one.
    pub fn duration_seconds(&self) -> Option<f64> {
        self.decoder.layout().frames.map(|frames| self.seconds(frames))
    }

    /// The time at which the next block starts.
    pub fn position_seconds(&self) -> f64 {
        self.seconds(self.position_frames.max(self.wanted_frame))
    }

    /// The next few thousand frames, one vector a channel, with full scale at 1. `None` at the end.
    pub fn read(&mut self) -> Result<Option<&[Vec<f32>]>, Error> {
        while self.decoder.read(&mut self.block).map_err(|cause| cause.at(&self.path))? {
            let frames = self.block.first().map_or(0, Vec::len) as u64;
            let unwanted = self.wanted_frame.saturating_sub(self.position_frames).min(frames);
            self.position_frames += frames;
            limits::check_length(self.position_seconds()).map_err(|cause| cause.at(&self.path))?;
            if unwanted < frames {
                for channel in &mut self.block {
                    channel.drain(..unwanted as usize);
                }
                return Ok(Some(&self.block));
            }
        }
        Ok(None)
    }

    /// Makes the next block start at `seconds`.
    pub fn seek(&mut self, seconds: f64) -> Result<(), Error> {
        let layout = self.decoder.layout();
        let last = layout.frames.map_or(u64::MAX, |frames| frames.saturating_sub(1));
        let frame = ((seconds * f64::from(layout.sample_rate_hz)).round() as u64)
            .saturating_add(layout.priming_frames);
        self.position_frames = self.decoder.seek(frame.min(last)).map_err(|cause| cause.at(&self.path))?;
        self.wanted_frame = frame;
        Ok(())
    }

    /// What was wrong with the file, if anything, once it has been read to its end.
    pub fn warning(&self) -> Option<String> {
        let seconds = self.position_seconds();
        Some(match self.decoder.fault()? {
            Fault::CutOff => format!("the file is cut off after {seconds:.1} s"),
            Fault::Packets(count) => {
                format!("damaged audio was replaced by silence in {count} of its packets")
            }
            Fault::Links(count) => format!("{count} of the recordings joined in it could not be read"),
            Fault::Ffmpeg => "ffmpeg found it damaged, and decoded what it could".to_owned(),
            Fault::RateChange => {
                format!("the sample rate changes after {seconds:.1} s, where reading stopped")
            }
        })
    }

    fn seconds(&self, frames: u64) -> f64 {
        frames.saturating_sub(self.decoder.layout().priming_frames) as f64 / f64::from(self.sample_rate_hz())
    }
}

fn open_decoder(path: &Path) -> Result<Box<dyn Decoder>, Cause> {
    let kind = FileKind::of(path)?;
    if kind == FileKind::Midi {
        return Err(Cause::unsupported("it is MIDI, where audio is needed"));
    }
    let cause = match Slice::open(path).map_err(Cause::Io).and_then(links::find).and_then(chain::open) {
        Err(cause @ (Cause::NotMusic | Cause::Malformed(_) | Cause::Unsupported(_))) => cause,
        opened => return opened,
    };
    match (Ffmpeg::open(path), cause) {
        (Some(Ok(ffmpeg)), _) => Ok(Box::new(ffmpeg)),
        _ if kind == FileKind::Unknown => Err(Cause::NotMusic),
        (None, Cause::Unsupported(what)) => {
            Err(Cause::unsupported(format!("{what}; installing ffmpeg would help")))
        }
        (_, Cause::Unsupported(what)) => {
            Err(Cause::unsupported(format!("{what}; nor did ffmpeg find sound in it")))
        }
        (_, cause) => Err(cause),
    }
}
