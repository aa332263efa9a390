//! Samples that are coded in blocks of one size, as packets for Symphonia's decoders.

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, well_known as codecs};
use symphonia::core::packet::Packet;

use super::coded::{Coded, Packets, Stream, packet};
use super::decoder::{Link, link};
use super::samples::Samples;
use super::slice::Slice;
use crate::formats::Cause;

/// Small blocks are gathered into packets of about this size.
const PACKET_BYTES: u64 = 1 << 13;

#[derive(Clone, Copy)]
pub(super) struct BlockFormat {
    pub codec: AudioCodecId,
    pub channels: usize,
    pub sample_rate_hz: u32,
    pub block_bytes: u64,
    pub block_frames: u64,
}

impl BlockFormat {
    /// A-law or µ-law, which have a byte for each sample.
    pub fn companded(codec: AudioCodecId, channels: usize, sample_rate_hz: u32) -> Self {
        Self { codec, channels, sample_rate_hz, block_bytes: channels as u64, block_frames: 1 }
    }

    /// ADPCM as AIFC and CAF have it: 64 samples in 34 bytes, a channel at a time.
    pub fn apple_ima(channels: usize, sample_rate_hz: u32) -> Self {
        let (codec, block_bytes) = (codecs::CODEC_ID_ADPCM_IMA_QT, 34 * channels as u64);
        Self { codec, channels, sample_rate_hz, block_bytes, block_frames: 64 }
    }

    pub fn link(self, Samples { bytes, missing_bytes }: Samples) -> Link {
        link(move || {
            let channels = u16::try_from(self.channels).unwrap_or(0);
            if channels == 0 || self.block_bytes == 0 || self.block_frames == 0 {
                return Err(Cause::malformed("its channel count or block size is zero"));
            }
            let mut parameters = AudioCodecParameters::new();
            parameters
                .for_codec(self.codec)
                .with_sample_rate(self.sample_rate_hz)
                .with_channels(Channels::Discrete(channels))
                .with_frames_per_block(self.block_frames)
                .with_max_frames_per_packet(self.packet_blocks() * self.block_frames);
            let promised_blocks = bytes.len().saturating_add(missing_bytes) / self.block_bytes;
            let stream = Stream::in_frames(parameters, promised_blocks.saturating_mul(self.block_frames));
            Coded::new(Blocks { data: bytes.whole(), format: self, next_block: 0 }, stream)
        })
    }

    fn packet_blocks(self) -> u64 {
        PACKET_BYTES.div_ceil(self.block_bytes)
    }
}

struct Blocks {
    data: Slice,
    format: BlockFormat,
    next_block: u64,
}

impl Packets for Blocks {
    fn next(&mut self) -> Result<Option<Packet>, Cause> {
        let BlockFormat { block_bytes, block_frames, .. } = self.format;
        let first = self.next_block;
        let blocks = (self.data.len() / block_bytes).saturating_sub(first).min(self.format.packet_blocks());
        self.next_block += blocks;
        let bytes = self.data.at(first.saturating_mul(block_bytes), (blocks * block_bytes) as usize)?;
        Ok((blocks > 0).then(|| packet((first * block_frames) as i64, blocks * block_frames, bytes)))
    }

    fn seek(&mut self, seconds: f64) -> Result<i64, Cause> {
        self.next_block = (seconds * f64::from(self.format.sample_rate_hz)) as u64 / self.format.block_frames;
        Ok((self.next_block * self.format.block_frames) as i64)
    }
}
