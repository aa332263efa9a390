//! A file or a score as stereo frames at the speakers' rate: in a loop, slower or higher if that is wished.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters};
use timestretch::{
    Parameters, PitchRatio, PreparedSession, ProcessStatus, SessionConfig, StreamSession, TempoRate,
};

use super::sound::Frame;
use crate::editor::Practice;
use crate::formats::{self, AudioFile};
use crate::synth::Performer;

pub(super) const CHUNK_FRAMES: usize = 512;
/// The rate at which sound is stretched, since the stretcher does not take every rate that a file may have.
const STRETCHED_RATE_HZ: u32 = 48_000;
/// Each end of a loop fades over this long, so that the join makes no click.
const FADE_SECONDS: f64 = 0.004;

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

    pub fn seek(&mut self, seconds: f64) -> Result<(), formats::Error> {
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

/// From one sample rate to another, a chunk at a time.
struct Converter {
    resampler: Async<f32>,
    waiting: Vec<Frame>,
}

impl Converter {
    fn new(from_hz: u32, to_hz: u32) -> Option<Self> {
        let (ratio, filter) = (f64::from(to_hz) / f64::from(from_hz), SincInterpolationParameters::default());
        let resampler = Async::new_sinc(ratio, 1.0, &filter, CHUNK_FRAMES, 2, FixedAsync::Output).ok()?;
        Some(Self { resampler, waiting: Vec::new() })
    }

    /// Adds a chunk to `frames`, from what `fill` adds to the frames that are waiting.
    fn convert(
        &mut self,
        frames: &mut Vec<Frame>,
        mut fill: impl FnMut(&mut Vec<Frame>) -> Option<()>,
    ) -> Option<()> {
        while self.waiting.len() < self.resampler.input_frames_next() {
            fill(&mut self.waiting)?;
        }
        let mut chunk = [Frame::default(); CHUNK_FRAMES];
        let input = InterleavedSlice::new(self.waiting.as_flattened(), 2, self.waiting.len()).ok()?;
        let mut output = InterleavedSlice::new_mut(chunk.as_flattened_mut(), 2, CHUNK_FRAMES).ok()?;
        let (taken, made) = self.resampler.process_into_buffer(&input, &mut output, None).ok()?;
        self.waiting.drain(..taken);
        frames.extend(&chunk[..made]);
        Some(())
    }
}

struct Stretcher {
    converter: Converter,
    waiting: Vec<Frame>,
    session: StreamSession,
}

impl Stretcher {
    fn new(tape_rate_hz: u32, practice: &Practice) -> Option<Self> {
        let tempo = TempoRate::new(practice.speed).ok()?;
        let pitch = PitchRatio::from_semitones(practice.semitones.into()).ok()?;
        let config = SessionConfig {
            source_sample_rate: STRETCHED_RATE_HZ,
            output_sample_rate: STRETCHED_RATE_HZ,
            parameters: Parameters { tempo, pitch, ..Parameters::default() },
            ..SessionConfig::default()
        };
        let session = PreparedSession::new(config).ok()?.activate();
        Some(Self {
            converter: Converter::new(tape_rate_hz, STRETCHED_RATE_HZ)?,
            waiting: Vec::new(),
            session,
        })
    }

    /// Adds any frames that are ready to `frames`, and works towards more.
    fn stretch(
        &mut self,
        frames: &mut Vec<Frame>,
        mut fill: impl FnMut(&mut Vec<Frame>) -> Option<()>,
    ) -> Option<()> {
        match self.session.advance(4).status {
            ProcessStatus::NeedSource => {
                let request = self.session.source_request()?;
                while self.waiting.len() < request.frames {
                    self.converter.convert(&mut self.waiting, &mut fill)?;
                }
                let taken =
                    self.session.supply(request, self.waiting[..request.frames].as_flattened()).ok()?;
                self.waiting.drain(..taken);
            }
            ProcessStatus::NeedAcknowledgement => _ = self.session.next_applied(),
            ProcessStatus::Fault => return None,
            _ => {}
        }
        let mut chunk = [Frame::default(); CHUNK_FRAMES];
        let stamp = self.session.read_output(chunk.as_flattened_mut()).ok()?;
        frames.extend(&chunk[..stamp.frames]);
        self.session.acknowledge(stamp.consumed(stamp.frames).ok()?).ok().map(drop)
    }
}

/// A tape as it is being played.
pub(super) struct Reel {
    /// The tape's next frame, and the frames of its loop.
    frame: u64,
    looped: Option<[u64; 2]>,
    stretcher: Option<Stretcher>,
    converter: Converter,
}

impl Reel {
    /// For a tape that stands at `seconds`.
    pub fn new(tape: &Tape, seconds: f64, practice: &Practice, to_hz: u32) -> Option<Self> {
        let rate_hz = tape.sample_rate_hz();
        let frame = |seconds: f64| (seconds * f64::from(rate_hz)).round() as u64;
        let stretcher = if practice.speed == 1.0 && practice.semitones == 0 {
            None
        } else {
            Some(Stretcher::new(rate_hz, practice)?)
        };
        Some(Self {
            frame: frame(seconds),
            looped: practice
                .looped
                .as_ref()
                .map(|looped| [frame(looped.start), frame(looped.end)])
                .filter(|[start, end]| start < end),
            converter: Converter::new(if stretcher.is_some() { STRETCHED_RATE_HZ } else { rate_hz }, to_hz)?,
            stretcher,
        })
    }

    /// The speed that the stretcher has really taken, which it rounds.
    pub fn speed(&self) -> f64 {
        self.stretcher.as_ref().map_or(1.0, |stretcher| stretcher.session.applied_parameters().tempo())
    }

    /// Adds a chunk to `frames`.
    pub fn read(&mut self, tape: &mut Tape, frames: &mut Vec<Frame>) -> Option<()> {
        let Self { frame, looped, stretcher, converter } = self;
        let mut fill = |frames: &mut Vec<Frame>| {
            let (from, rate_hz) = (frames.len(), f64::from(tape.sample_rate_hz()));
            tape.read(frames);
            let Some([start, end]) = *looped else { return Some(()) };
            frames.truncate(from + end.saturating_sub(*frame) as usize);
            for sides in &mut frames[from..] {
                let gain = (frame.abs_diff(start).min(end - *frame) as f64 / (FADE_SECONDS * rate_hz))
                    .min(1.0) as f32;
                (*sides, *frame) = (sides.map(|sample| sample * gain), *frame + 1);
            }
            if *frame >= end {
                *frame = start;
                tape.seek(start as f64 / rate_hz).ok()?;
            }
            Some(())
        };
        match stretcher {
            Some(stretcher) => converter.convert(frames, |frames| stretcher.stretch(frames, &mut fill)),
            None => converter.convert(frames, fill),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::history::Grid;
    use crate::score::{Note, Score};

    const RATE_HZ: usize = 44_100;

    /// The left channel of A3 for a second and then A4, played from the start for four seconds.
    fn played(practice: &Practice) -> Vec<f32> {
        let notes = [(0.0, 57), (2.0, 69)].map(|(beats, key)| Note::new(&Grid::new(), beats, 1.9, key));
        let mut tape = Tape::Notes(Performer::new(Score::new(notes.into(), Grid::new())).into());
        let (mut reel, mut frames) = (Reel::new(&tape, 0.0, practice, RATE_HZ as u32).unwrap(), Vec::new());
        while frames.len() < 4 * RATE_HZ {
            reel.read(&mut tape, &mut frames).unwrap();
        }
        assert!((reel.speed() / practice.speed - 1.0).abs() < 0.01);
        frames.iter().map(|frame| frame[0]).collect()
    }

    /// The MIDI key that is strongest in a tenth of a second.
    fn key_at(samples: &[f32], seconds: f64) -> u8 {
        let samples = &samples[(seconds * RATE_HZ as f64) as usize..][..RATE_HZ / 10];
        let strength = |key: &u8| {
            let step =
                std::f32::consts::TAU * 440.0 * ((f32::from(*key) - 69.0) / 12.0).exp2() / RATE_HZ as f32;
            let part = |wave: fn(f32) -> f32| {
                samples.iter().zip(0..).map(|(x, n)| x * wave(step * n as f32)).sum::<f32>()
            };
            part(f32::sin).hypot(part(f32::cos)) as u32
        };
        (45..81).max_by_key(strength).unwrap()
    }

    #[test]
    fn half_speed_keeps_the_pitch_and_a_shift_keeps_the_time() {
        let slow = played(&Practice { speed: 0.5, ..Practice::default() });
        assert_eq!([0.2, 1.7, 2.15, 3.5].map(|seconds| key_at(&slow, seconds)), [57, 57, 69, 69]);
        let lower = played(&Practice { semitones: -3, ..Practice::default() });
        assert_eq!([0.8, 1.1].map(|seconds| key_at(&lower, seconds)), [54, 66]);
    }

    #[test]
    fn a_loop_comes_round_on_time() {
        let looped = played(&Practice { looped: Some(0.5..1.5), ..Practice::default() });
        assert_eq!(
            [1.3, 1.55, 2.05, 3.38, 3.52].map(|seconds| key_at(&looped, seconds)),
            [69, 57, 69, 69, 57]
        );
    }
}
