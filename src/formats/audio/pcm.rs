//! Uncompressed samples. Symphonia reads neither 64-bit integers nor more than 32 channels.

use super::decoder::{Decoder, Fault, Layout, Link, link};
use super::samples::Samples;
use super::slice::{Order, Slice};
use crate::formats::Cause;

const BLOCK_BYTES: u64 = 1 << 15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Unsigned8,
    Signed8,
    Signed16,
    Signed24,
    /// 24 bits in four bytes. They belong in the upper three, but ALSA writes the lower three, so this
    /// turns into one of the next two at the first block with sound in it.
    Padded24,
    Lower24,
    Signed32,
    /// Five to eight bytes.
    SignedWide,
    Float32,
    Float64,
}

impl Encoding {
    pub fn signed(sample_bytes: usize) -> Option<Self> {
        let narrow = [Self::Signed8, Self::Signed16, Self::Signed24, Self::Signed32];
        narrow.get(sample_bytes.checked_sub(1)?).copied().or((sample_bytes <= 8).then_some(Self::SignedWide))
    }

    pub fn float(sample_bytes: usize) -> Option<Self> {
        match sample_bytes {
            4 => Some(Self::Float32),
            8 => Some(Self::Float64),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct PcmFormat {
    pub encoding: Encoding,
    pub order: Order,
    pub sample_bytes: usize,
    pub channels: usize,
    pub sample_rate_hz: u32,
}

impl PcmFormat {
    pub fn link(self, Samples { bytes, missing_bytes }: Samples) -> Link {
        link(move || {
            let whole_frames = |bytes: u64| bytes.checked_div(self.frame_bytes()).unwrap_or(0);
            let frames = whole_frames(bytes.len());
            let cut_off = frames < whole_frames(bytes.len().saturating_add(missing_bytes));
            Ok(Pcm { data: bytes.whole(), format: self, frames, next_frame: 0, cut_off, bytes: Vec::new() })
        })
    }

    fn frame_bytes(self) -> u64 {
        self.sample_bytes as u64 * self.channels as u64
    }
}

struct Pcm {
    data: Slice,
    format: PcmFormat,
    frames: u64,
    next_frame: u64,
    cut_off: bool,
    /// The block just read, in little-endian order.
    bytes: Vec<u8>,
}

impl Pcm {
    fn settle_padding(&mut self) {
        if self.format.encoding == Encoding::Padded24 && self.bytes.iter().any(|&byte| byte != 0) {
            let mut samples = self.bytes.as_chunks::<4>().0.iter();
            let lower = samples.clone().any(|s| s[0] != 0) && samples.all(|s| matches!(s[3], 0 | 0xff));
            self.format.encoding = if lower { Encoding::Lower24 } else { Encoding::Signed32 };
        }
    }

    /// Splits the bytes just read into channels, converting the top `N` bytes of each sample.
    fn split<const N: usize>(&self, block: &mut [Vec<f32>], convert: impl Fn([u8; N]) -> f32) {
        for (channel, samples) in block.iter_mut().enumerate() {
            let end = (channel + 1) * self.format.sample_bytes;
            let frames = self.bytes.chunks_exact(self.format.frame_bytes() as usize);
            samples.clear();
            samples.extend(frames.map(|frame| frame[..end].last_chunk().map_or(0.0, |top| convert(*top))));
        }
    }
}

impl Decoder for Pcm {
    fn layout(&self) -> Layout {
        let PcmFormat { sample_rate_hz, channels, .. } = self.format;
        Layout { sample_rate_hz, channels, frames: Some(self.frames), priming_frames: 0 }
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        let frames = BLOCK_BYTES.div_ceil(self.format.frame_bytes()).min(self.frames - self.next_frame);
        let [offset, count] = [self.next_frame, frames].map(|frames| frames * self.format.frame_bytes());
        self.data.at(offset, count as usize)?.clone_into(&mut self.bytes);
        if self.format.order == Order::Big {
            self.bytes.chunks_exact_mut(self.format.sample_bytes).for_each(<[u8]>::reverse);
        }
        self.next_frame += frames;
        self.settle_padding();

        let scaled = |bytes| i32::from_le_bytes(bytes) as f32 / -(i32::MIN as f32);
        block.resize(self.format.channels, Vec::new());
        match self.format.encoding {
            Encoding::Unsigned8 => self.split(block, |[a]| scaled([0, 0, 0, a ^ 0x80])),
            Encoding::Signed8 => self.split(block, |[a]| scaled([0, 0, 0, a])),
            Encoding::Signed16 => self.split(block, |[a, b]| scaled([0, 0, a, b])),
            Encoding::Signed24 => self.split(block, |[a, b, c]| scaled([0, a, b, c])),
            Encoding::Lower24 => self.split(block, |[a, b, c, _]| scaled([0, a, b, c])),
            Encoding::Padded24 | Encoding::Signed32 | Encoding::SignedWide => self.split(block, scaled),
            Encoding::Float32 => self.split(block, f32::from_le_bytes),
            Encoding::Float64 => self.split(block, |bytes| f64::from_le_bytes(bytes) as f32),
        }
        Ok(frames > 0)
    }

    fn seek(&mut self, frame: u64) -> Result<u64, Cause> {
        self.next_frame = frame.min(self.frames);
        Ok(self.next_frame)
    }

    fn fault(&self) -> Option<Fault> {
        self.cut_off.then_some(Fault::CutOff)
    }
}
