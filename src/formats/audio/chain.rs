//! Plays the recordings of a file one after another, at the rate and with the channels of the first.

use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters};

use super::decoder::{Decoder, Fault, Layout, Link};
use crate::formats::Cause;

/// How many frames the resampler makes at a time.
const CHUNK_FRAMES: usize = 1024;
/// Further apart than this, two sample rates are not both those of music.
const MOST_RATE_RATIO: u32 = 100;

/// Fails only if the first recording cannot be opened.
pub(super) fn open(links: Vec<Link>) -> Result<Box<dyn Decoder>, Cause> {
    let first = links.first().ok_or_else(|| Cause::malformed("no audio can be decoded from it"))?()?;
    if links.len() == 1 {
        return Ok(first);
    }
    let (mut layout, count) = (first.layout(), links.len());
    let (mut starts, mut end) = (Vec::new(), Some(0u64));
    for link in links {
        let Some(own) = link().ok().map(|decoder| decoder.layout()) else { continue };
        let [slow, fast] = [u32::min, u32::max].map(|pick| pick(own.sample_rate_hz, layout.sample_rate_hz));
        if fast / slow < MOST_RATE_RATIO {
            starts.push((link, end));
            end = end.zip(own.frames).map(|(end, frames)| end.saturating_add(rescale(frames, own, layout)));
        }
    }
    layout.frames = end;
    let fault = (starts.len() < count).then_some(Fault::Links(count - starts.len()));
    Ok(Box::new(Chain { links: starts, layout, index: 0, current: first, converter: None, fault }))
}

fn rescale(frames: u64, from: Layout, to: Layout) -> u64 {
    (frames as f64 * f64::from(to.sample_rate_hz) / f64::from(from.sample_rate_hz)).round() as u64
}

struct Chain {
    /// Each with the frame at which it begins, if the lengths of those before it are known.
    links: Vec<(Link, Option<u64>)>,
    layout: Layout,
    index: usize,
    current: Box<dyn Decoder>,
    /// For a recording at another rate.
    converter: Option<Converter>,
    /// The first that an earlier recording had.
    fault: Option<Fault>,
}

impl Chain {
    fn turn_to(&mut self, index: usize) -> Result<(), Cause> {
        // A recording that another follows is no cut in the file.
        self.fault = self.fault.or(self.current.fault().filter(|fault| !matches!(fault, Fault::CutOff)));
        (self.index, self.current) = (index, self.links[index].0()?);
        let own = self.current.layout();
        let is_same_rate = own.sample_rate_hz == self.layout.sample_rate_hz;
        self.converter = if is_same_rate { None } else { Some(Converter::new(own, self.layout)?) };
        Ok(())
    }
}

impl Decoder for Chain {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        loop {
            let has_more = match &mut self.converter {
                Some(converter) => converter.read(self.current.as_mut(), block)?,
                None => self.current.read(block)?,
            };
            if has_more {
                match_channels(block, self.layout.channels);
                return Ok(true);
            } else if self.index + 1 == self.links.len() {
                return Ok(false);
            }
            self.turn_to(self.index + 1)?;
        }
    }

    fn seek(&mut self, frame: u64) -> Result<u64, Cause> {
        let index =
            self.links.iter().rposition(|(_, start)| start.is_some_and(|start| start <= frame)).unwrap_or(0);
        self.turn_to(index)?;
        let (start, own) = (self.links[index].1.unwrap_or(0), self.current.layout());
        let reached = self.current.seek(rescale(frame - start, self.layout, own))?;
        Ok(start + rescale(reached, own, self.layout))
    }

    fn fault(&self) -> Option<Fault> {
        self.current.fault().or(self.fault)
    }
}

/// Too few channels are repeated, and too many are mixed into those that there are.
fn match_channels(block: &mut Vec<Vec<f32>>, channels: usize) {
    let (own, extra) = (block.len(), block.split_off(channels.min(block.len())));
    for (index, samples) in extra.iter().enumerate() {
        block[index % channels].iter_mut().zip(samples).for_each(|(sum, sample)| *sum += sample);
    }
    if own > channels {
        block.iter_mut().flatten().for_each(|sample| *sample *= channels as f32 / own as f32);
    }
    (own..channels).for_each(|index| block.push(block[index % own].clone()));
}

/// Changes the sample rate of one recording.
struct Converter {
    resampler: Async<f32>,
    waiting: Vec<Vec<f32>>,
    has_ended: bool,
}

impl Converter {
    fn new(from: Layout, to: Layout) -> Result<Self, Cause> {
        let ratio = f64::from(to.sample_rate_hz) / f64::from(from.sample_rate_hz);
        let filter = SincInterpolationParameters::default();
        let resampler = Async::new_sinc(ratio, 1.0, &filter, CHUNK_FRAMES, from.channels, FixedAsync::Output);
        Ok(Self {
            resampler: resampler.map_err(failed)?,
            waiting: vec![Vec::new(); from.channels],
            has_ended: false,
        })
    }

    fn read(&mut self, source: &mut dyn Decoder, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        let (needed, channels) = (self.resampler.input_frames_next(), self.waiting.len());
        while self.waiting[0].len() < needed && !self.has_ended {
            self.has_ended = !source.read(block)?;
            let fresh = block.iter().filter(|_| !self.has_ended);
            self.waiting.iter_mut().zip(fresh).for_each(|(waiting, samples)| waiting.extend(samples));
        }
        let present = self.waiting[0].len().min(needed);
        self.waiting.iter_mut().for_each(|samples| samples.resize(samples.len().max(needed), 0.0));
        *block = vec![vec![0.0; CHUNK_FRAMES]; channels];
        let input = SequentialSliceOfVecs::new(&self.waiting, channels, needed).map_err(failed)?;
        let mut output = SequentialSliceOfVecs::new_mut(block, channels, CHUNK_FRAMES).map_err(failed)?;
        self.resampler.process_into_buffer(&input, &mut output, None).map_err(failed)?;
        self.waiting.iter_mut().for_each(|samples| drop(samples.drain(..needed)));
        block.iter_mut().for_each(|samples| samples.truncate(CHUNK_FRAMES * present / needed.max(1)));
        Ok(present > 0)
    }
}

fn failed(error: impl std::error::Error) -> Cause {
    Cause::unsupported(format!("a change of sample rate: {error}"))
}
