//! Plays an audio file or a score through the speakers, or only moves its cursor if there are none.

use std::time::{Duration, Instant};

use ringbuf::traits::{Observer, Producer};
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters};

use super::sound::{self, Frame, Output};
use crate::formats::{self, AudioFile};
use crate::synth::Performer;

const CHUNK_FRAMES: usize = 512;
/// How often speakers that have gone are looked for.
const RETRY: Duration = Duration::from_secs(2);

/// Something to play.
pub(super) enum Tape {
    Audio(AudioFile),
    Notes(Box<Performer>),
}

impl Tape {
    fn sample_rate_hz(&self) -> u32 {
        match self {
            Self::Audio(file) => file.sample_rate_hz(),
            Self::Notes(_) => Performer::SAMPLE_RATE_HZ,
        }
    }

    fn seek(&mut self, seconds: f64) -> Result<(), formats::Error> {
        match self {
            Self::Audio(file) => file.seek(seconds)?,
            Self::Notes(performer) => performer.seek(seconds),
        }
        Ok(())
    }

    /// Adds some frames to `frames`: silence, after the end or where the file is damaged.
    fn read(&mut self, frames: &mut Vec<Frame>) {
        let mut mono = [0.0; CHUNK_FRAMES];
        match self {
            Self::Notes(performer) => performer.render(&mut mono),
            Self::Audio(file) => {
                if let Ok(Some(channels @ [first, ..])) = file.read() {
                    frames.extend((0..first.len()).map(|index| stereo(channels, index)));
                    return;
                }
            }
        }
        frames.extend(mono.map(|sample| [sample; 2]));
    }
}

/// The first two channels are left and right, and any others are heard in the middle.
fn stereo(channels: &[Vec<f32>], index: usize) -> Frame {
    let sample =
        |channel: &Vec<f32>| channel.get(index).copied().filter(|sample| sample.is_finite()).unwrap_or(0.0);
    let middle = channels.iter().skip(2).map(sample).sum::<f32>() / 2.0;
    [0, 1].map(|side| sample(&channels[side % channels.len()]) + middle)
}

/// The speakers, and the frames on their way there.
struct Speakers {
    output: Output,
    resampler: Async<f32>,
    waiting: Vec<Frame>,
    resampled: Vec<Frame>,
    sent_frames: usize,
}

impl Speakers {
    fn open(tape_rate_hz: u32) -> Option<Self> {
        let output = sound::open_output().ok()?;
        let ratio = f64::from(output.sample_rate_hz) / f64::from(tape_rate_hz);
        let filter = SincInterpolationParameters::default();
        let resampler = Async::new_sinc(ratio, 1.0, &filter, CHUNK_FRAMES, 2, FixedAsync::Output).ok()?;
        Some(Self {
            output,
            resampler,
            waiting: Vec::new(),
            resampled: vec![Frame::default(); CHUNK_FRAMES],
            sent_frames: 0,
        })
    }

    /// Fills the ring, and returns how many seconds have been played, unless the device has gone.
    fn feed(&mut self, tape: &mut Tape) -> Option<f64> {
        // Counted once, so that a device that takes everything at once cannot hold this thread.
        for _ in 0..self.output.ring.vacant_len() / CHUNK_FRAMES {
            while self.waiting.len() < self.resampler.input_frames_next() {
                tape.read(&mut self.waiting);
            }
            let input = InterleavedSlice::new(self.waiting.as_flattened(), 2, self.waiting.len()).ok()?;
            let mut output =
                InterleavedSlice::new_mut(self.resampled.as_flattened_mut(), 2, CHUNK_FRAMES).ok()?;
            let (taken, made) = self.resampler.process_into_buffer(&input, &mut output, None).ok()?;
            self.waiting.drain(..taken);
            self.sent_frames += self.output.ring.push_slice(&self.resampled[..made]);
        }
        let played_frames = self.sent_frames - self.output.ring.occupied_len();
        self.output.failure().is_none().then(|| played_frames as f64 / f64::from(self.output.sample_rate_hz))
    }
}

/// Playing, since a place on the tape and a time on the clock.
struct Motion {
    from_seconds: f64,
    since: Instant,
    speakers: Option<Speakers>,
    /// Whether there were speakers, which may then come back.
    was_heard: bool,
}

pub(super) struct Player {
    tape: Tape,
    seconds: f64,
    motion: Option<Motion>,
}

impl Player {
    pub fn new(tape: Tape) -> Self {
        Self { tape, seconds: 0.0, motion: None }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn is_playing(&self) -> bool {
        self.motion.is_some()
    }

    /// Whether it plays with no device to be heard through.
    pub fn is_mute(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.speakers.is_none())
    }

    /// Moves to `seconds`, and plays from there or waits there.
    pub fn go(&mut self, seconds: f64, play: bool) -> Result<(), formats::Error> {
        // Closing the device drops what was queued for it, and frees it while nothing plays.
        (self.seconds, self.motion) = (seconds, None);
        if play {
            self.tape.seek(seconds)?;
            let speakers = Speakers::open(self.tape.sample_rate_hz());
            self.motion = Some(Motion {
                from_seconds: seconds,
                since: Instant::now(),
                was_heard: speakers.is_some(),
                speakers,
            });
        }
        Ok(())
    }

    /// Keeps the speakers fed and the cursor moving. Call it many times a second.
    pub fn advance(&mut self) {
        let Some(motion) = &mut self.motion else { return };
        let played = match &mut motion.speakers {
            Some(speakers) => speakers.feed(&mut self.tape),
            None => Some(motion.since.elapsed().as_secs_f64()),
        };
        self.seconds = played.map_or(self.seconds, |played| motion.from_seconds + played);
        let is_due = motion.was_heard && motion.speakers.is_none() && motion.since.elapsed() > RETRY;
        if played.is_none() || is_due {
            let speakers = (is_due && self.tape.seek(self.seconds).is_ok())
                .then(|| Speakers::open(self.tape.sample_rate_hz()))
                .flatten();
            *motion = Motion { from_seconds: self.seconds, since: Instant::now(), speakers, was_heard: true };
        }
    }
}
