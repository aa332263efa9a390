//! What every way of getting samples out of a file has in common.

use crate::formats::Cause;

/// What a file's header promises.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub sample_rate_hz: u32,
    pub channels: usize,
    pub frames: Option<u64>,
    /// How many of the first frames are the encoder's own, and not music.
    pub priming_frames: u64,
}

pub(super) trait Decoder: Send {
    fn layout(&self) -> Layout;
    /// Replaces `block` with the next frames, one vector a channel. False at the end.
    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause>;
    /// Moves to `frame` or a little before it, and returns where.
    fn seek(&mut self, frame: u64) -> Result<u64, Cause>;
    /// What was wrong with the part read so far.
    fn fault(&self) -> Option<Fault>;
}

/// One of the recordings that a file holds end to end. Calling it opens that recording.
pub(super) type Link = Box<dyn Fn() -> Result<Box<dyn Decoder>, Cause> + Send>;

pub(super) fn link<D: Decoder + 'static>(open: impl Fn() -> Result<D, Cause> + Send + 'static) -> Link {
    Box::new(move || {
        let decoder = open()?;
        if decoder.layout().sample_rate_hz == 0 || decoder.layout().channels == 0 {
            return Err(Cause::malformed("its sample rate or channel count is zero"));
        }
        Ok(Box::new(decoder))
    })
}

/// Damage that leaves the rest of a file readable.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    CutOff,
    /// This many packets could not be decoded.
    Packets(usize),
    /// The sample rate changed within one recording.
    RateChange,
    /// This many of the recordings that were joined could not be opened.
    Links(usize),
    /// ffmpeg reported an error, and gave what it could.
    Ffmpeg,
}
