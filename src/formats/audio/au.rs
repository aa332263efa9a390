//! The header of a Sun or NeXT AU file.

use symphonia::core::codecs::audio::well_known as codecs;

use super::blocks::BlockFormat;
use super::decoder::Link;
use super::pcm::{Encoding, PcmFormat};
use super::samples::Samples;
use super::slice::{Order, Slice};
use crate::formats::Cause;

pub(super) const HEADER_BYTES: usize = 24;

pub(super) struct Header {
    /// Where the samples begin, and how many bytes they are said to take.
    pub offset: u64,
    pub size: u64,
    encoding: u64,
    pub sample_rate_hz: u32,
    pub channels: usize,
}

impl Header {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let field = |index: usize| Order::Big.number(bytes, 4 * index, 4);
        let (sample_rate_hz, channels) = (field(4)? as u32, u16::try_from(field(5)?).ok()?.into());
        Some(Self { offset: field(1)?, size: field(2)?, encoding: field(3)?, sample_rate_hz, channels })
    }
}

pub(super) fn open(mut file: Slice) -> Result<Link, Cause> {
    let header = Header::parse(file.at(0, HEADER_BYTES)?);
    let Header { offset, size, encoding, sample_rate_hz, channels } =
        header.ok_or_else(|| Cause::malformed("the AU header is cut off or wrong"))?;
    let samples = Samples::find(&mut file, offset, size, Order::Big)?;
    let companded = |codec| BlockFormat::companded(codec, channels, sample_rate_hz);
    let (encoding, sample_bytes) = match encoding {
        1 => return Ok(companded(codecs::CODEC_ID_PCM_MULAW).link(samples)),
        27 => return Ok(companded(codecs::CODEC_ID_PCM_ALAW).link(samples)),
        2 => (Encoding::Signed8, 1),
        3 => (Encoding::Signed16, 2),
        4 => (Encoding::Signed24, 3),
        5 => (Encoding::Signed32, 4),
        6 => (Encoding::Float32, 4),
        7 => (Encoding::Float64, 8),
        _ => return Err(Cause::unsupported("its kind of compression")),
    };
    Ok(PcmFormat { encoding, order: Order::Big, sample_bytes, channels, sample_rate_hz }.link(samples))
}
