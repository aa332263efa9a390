//! Audio files as a stream of small blocks, so that memory does not grow with their length.

mod coded;
mod edit_list;
mod wav;

use std::path::{Path, PathBuf};

use super::{Cause, Error, FileKind, limits};

/// What a file's header promises.
#[derive(Clone, Copy)]
struct Layout {
    sample_rate_hz: u32,
    channels: usize,
    frames: Option<u64>,
    /// How many of the first frames are the encoder's own, and not music.
    priming_frames: u64,
}

/// One way of getting samples out of a file.
trait Decoder: Send {
    fn layout(&self) -> Layout;
    /// Replaces `block` with the next frames, one vector a channel. False at the end.
    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause>;
    /// Moves to `frame` or a little before it, and returns where.
    fn seek(&mut self, frame: u64) -> Result<u64, Cause>;
    /// What was wrong with the part read so far.
    fn fault(&self) -> Option<Fault>;
}

/// Damage that leaves the rest of a file readable.
#[derive(Clone, Copy)]
enum Fault {
    CutOff,
    /// This many packets could not be decoded.
    Packets(usize),
    /// A chained stream went on at another sample rate.
    RateChange,
}

/// An open WAV, AIFF, FLAC, MP3, Ogg Vorbis or M4A file, known by its content.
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
    let decoder: Box<dyn Decoder> = match kind {
        FileKind::Midi => return Err(Cause::unsupported("it is MIDI, where audio is needed")),
        FileKind::Wav => match wav::Wav::open(path)? {
            Some(wav) => Box::new(wav),
            None => Box::new(coded::Coded::open(path)?),
        },
        FileKind::Audio => Box::new(coded::Coded::open(path)?),
        FileKind::Unknown => Box::new(coded::Coded::open(path).map_err(|_| Cause::NotMusic)?),
    };
    let layout = decoder.layout();
    if layout.sample_rate_hz == 0 || layout.channels == 0 {
        return Err(Cause::malformed("its sample rate or channel count is zero"));
    }
    Ok(decoder)
}
