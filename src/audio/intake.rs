//! From the host's channels, at any rate and block size, to the latest mono samples at the analysis rate.
//!
//! Samples are gathered into chunks that end at fixed places, which is what makes the block size irrelevant.

use super::downmix::Downmix;
use super::resampler::Resampler;
use super::spectrum::LONGEST;
use std::ops::Range;

const CHUNK_SECONDS: f64 = 0.0027;
/// Room for this many samples beyond the longest window, so that old ones are dropped only now and then.
const SPARE: usize = 2048;
/// After this much digital silence every buffer holds zeros, and the work can stop.
const IDLE_CHUNKS: u32 = (1.0 / CHUNK_SECONDS) as u32;
/// A chunk whose samples span less than this, -80 dBFS at their peak, does not light its input.
const LIVE_SPAN: f32 = 2e-4;
/// Samples outside this range, from -200 to +80 dBFS, are denormals, NaN or a fault, and count as zero.
const PLAUSIBLE: Range<f32> = 1e-10..1e4;
/// The pole of the filter that removes DC, at 9 Hz.
const DC_POLE: f32 = 0.995;

/// One input, main or sidechain, with its even channels summed on the left and its odd ones on the right.
struct Bus {
    sides: [Vec<f32>; 2],
    downmix: Downmix,
    /// Whether this chunk has had any channel written to it.
    written: bool,
    quiet_chunks: u32,
}

impl Bus {
    fn new(chunk_length: usize) -> Self {
        let sides = [vec![0.0; chunk_length], vec![0.0; chunk_length]];
        Self { sides, downmix: Downmix::default(), written: false, quiet_chunks: IDLE_CHUNKS }
    }

    #[inline(always)]
    fn write(&mut self, channels: &[&[f32]], range: Range<usize>, at: usize) {
        for (index, channel) in channels.iter().enumerate() {
            let samples = channel.get(range.start..range.end.min(channel.len())).unwrap_or_default();
            for (sum, &sample) in self.sides[index % 2][at..].iter_mut().zip(samples) {
                let size = sample.abs();
                *sum += if PLAUSIBLE.contains(&size) { sample } else { 0.0 };
            }
            self.written = true;
        }
    }

    /// Mixes a chunk of this length into the left side, and says whether it holds anything.
    #[inline(always)]
    fn mix(&mut self, length: usize) -> bool {
        self.quiet_chunks = self.quiet_chunks.saturating_add(1);
        let any = |side: &Vec<f32>| side.iter().fold(0, |bits, sample| bits | sample.to_bits()) != 0;
        self.written = self.written && self.sides.iter().any(any);
        if self.written {
            let [left, right] = self.sides.each_mut().map(|side| &mut side[..length]);
            self.downmix.add(left, right);
            if left.iter().any(|sample| (sample - left[0]).abs() > LIVE_SPAN) {
                self.quiet_chunks = 0;
            }
        }
        self.written
    }

    fn clear(&mut self) {
        self.sides.iter_mut().for_each(|side| side.fill(0.0));
        self.written = false;
    }
}

pub(super) struct Intake {
    main: Bus,
    sidechain: Bus,
    downmix: Downmix,
    /// How much of the present chunk has arrived.
    filled: usize,
    silent_chunks: u32,
    resampler: Resampler,
    /// The DC filter's last input and output.
    dc_state: (f32, f32),
    recent: Vec<f32>,
}

impl Intake {
    pub(super) fn new(sample_rate_hz: f64) -> Self {
        let chunk_length = ((sample_rate_hz * CHUNK_SECONDS) as usize).next_multiple_of(8);
        let mut recent = Vec::with_capacity(LONGEST + SPARE);
        recent.resize(LONGEST, 0.0);
        Self {
            main: Bus::new(chunk_length),
            sidechain: Bus::new(chunk_length),
            downmix: Downmix::default(),
            filled: 0,
            silent_chunks: IDLE_CHUNKS,
            resampler: Resampler::new(sample_rate_hz, chunk_length),
            dc_state: (0.0, 0.0),
            recent,
        }
    }

    pub(super) fn reset(&mut self) {
        for bus in [&mut self.main, &mut self.sidechain] {
            bus.clear();
            (bus.downmix, bus.quiet_chunks) = (Downmix::default(), IDLE_CHUNKS);
        }
        (self.downmix, self.filled, self.silent_chunks) = (Downmix::default(), 0, IDLE_CHUNKS);
        self.resampler.reset();
        self.dc_state = (0.0, 0.0);
        self.recent.fill(0.0);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, main: &[&[f32]], sidechain: &[&[f32]], mut range: Range<usize>) {
        let chunk_length = self.main.sides[0].len();
        while !range.is_empty() {
            let part = range.start..range.end.min(range.start + chunk_length - self.filled);
            self.main.write(main, part.clone(), self.filled);
            self.sidechain.write(sidechain, part.clone(), self.filled);
            self.filled += part.len();
            range.start = part.end;
            if self.filled == chunk_length {
                self.finish_chunk();
            }
        }
    }

    /// Ends the chunk where it stands, so that the latest samples are the very latest.
    #[inline(always)]
    pub(super) fn finish_chunk(&mut self) {
        let length = std::mem::take(&mut self.filled);
        let (main, sidechain) = (self.main.mix(length), self.sidechain.mix(length));
        if sidechain {
            self.downmix.add(&mut self.main.sides[0][..length], &self.sidechain.sides[0]);
            self.sidechain.clear();
        }
        self.silent_chunks = if main || sidechain { 0 } else { self.silent_chunks.saturating_add(1) };
        if self.silent_chunks < IDLE_CHUNKS {
            self.resample(length);
            self.main.clear();
        }
    }

    fn resample(&mut self, length: usize) {
        if self.recent.len() + self.resampler.most_outputs() > self.recent.capacity() {
            self.recent.drain(..self.recent.len() - LONGEST);
        }
        let ((mut input, mut output), known) = (self.dc_state, self.recent.len());
        self.resampler.process(&self.main.sides[0][..length], |sample| self.recent.push(sample));
        for sample in &mut self.recent[known..] {
            (input, output) = (*sample, *sample - input + DC_POLE * output);
            *sample = output;
        }
        self.dc_state = (input, if output.abs() < PLAUSIBLE.start { 0.0 } else { output });
    }

    /// The latest samples, or `None` after digital silence.
    pub(super) fn recent(&self) -> Option<&[f32]> {
        (self.silent_chunks < IDLE_CHUNKS).then(|| &self.recent[self.recent.len() - LONGEST..])
    }

    pub(super) fn live_inputs(&self) -> [bool; 2] {
        [&self.main, &self.sidechain].map(|bus| bus.quiet_chunks < IDLE_CHUNKS)
    }
}
