//! The header of a WAV file. Symphonia reads no RF64, and believes whatever size it is told.

use symphonia::core::codecs::audio::well_known as codecs;

use super::blocks::BlockFormat;
use super::decoder::Link;
use super::pcm::{Encoding, PcmFormat};
use super::samples::Samples;
use super::slice::{Order, Slice};
use crate::formats::Cause;

const TAG_INTEGER: u64 = 1;
const TAG_FLOAT: u64 = 3;
const TAG_A_LAW: u64 = 6;
const TAG_MU_LAW: u64 = 7;
const TAG_EXTENSIBLE: u64 = 0xfffe;
/// The size of a chunk whose real size is in `ds64`.
const SIZE_ELSEWHERE: u64 = u32::MAX as u64;
/// The part of the `fmt` chunk that says anything needed here.
const FORMAT_BYTES: u64 = 40;

pub(super) fn links(mut file: Slice) -> Result<Vec<Link>, Cause> {
    let order = Order::Little;
    let (mut format, mut data, mut long_size) = (None, None, None);
    let mut offset = 12;
    let (format, (start, size)) = loop {
        if let (Some(_), Some(data)) = (&format, data) {
            break (format.unwrap_or_default(), data);
        }
        let header = file.at(offset, 8)?.to_vec();
        let size = order.number(&header, 4, 4);
        let size = size.ok_or_else(|| Cause::malformed("the WAV file ends before its audio begins"))?;
        offset += 8;
        match &header[..4] {
            b"fmt " => format = Some(file.at(offset, size.min(FORMAT_BYTES) as usize)?.to_vec()),
            b"ds64" => long_size = order.number(file.at(offset, 16)?, 8, 8).filter(|&size| size > 0),
            b"data" => data = Some((offset, long_size.filter(|_| size == SIZE_ELSEWHERE).unwrap_or(size))),
            _ => {}
        }
        offset += size + size % 2;
    };
    decoders(&format, order, Samples::find(&mut file, start, size, order)?)
}

/// What reads the samples that a `fmt` chunk describes.
fn decoders(format: &[u8], order: Order, samples: Samples) -> Result<Vec<Link>, Cause> {
    let field = |at, bytes| {
        order.number(format, at, bytes).ok_or_else(|| Cause::malformed("the WAV format chunk is cut off"))
    };
    let (mut tag, mut bits) = (field(0, 2)?, field(14, 2)?);
    if tag == TAG_EXTENSIBLE {
        (tag, bits) = (field(24, 2)?, field(18, 2)?);
    }
    let (channels, sample_rate_hz, block_bytes) =
        (field(2, 2)? as usize, field(4, 4)? as u32, field(12, 2)? as usize);
    let companded = |codec| BlockFormat::companded(codec, channels, sample_rate_hz);
    let link = match tag {
        TAG_A_LAW => companded(codecs::CODEC_ID_PCM_ALAW).link(samples),
        TAG_MU_LAW => companded(codecs::CODEC_ID_PCM_MULAW).link(samples),
        TAG_INTEGER | TAG_FLOAT if channels == 0 || block_bytes % channels != 0 => {
            return Err(Cause::malformed(format!("{channels} channels in frames of {block_bytes} bytes")));
        }
        TAG_INTEGER | TAG_FLOAT => {
            let sample_bytes = block_bytes / channels;
            let encoding = match (tag, sample_bytes) {
                (TAG_FLOAT, _) => Encoding::float(sample_bytes),
                (_, 1) => Some(Encoding::Unsigned8),
                (_, 4) if bits == 24 => Some(Encoding::Padded24),
                _ => Encoding::signed(sample_bytes),
            };
            let encoding = encoding
                .ok_or_else(|| Cause::unsupported(format!("WAV samples of {} bits", 8 * sample_bytes)))?;
            PcmFormat { encoding, order, sample_bytes, channels, sample_rate_hz }.link(samples)
        }
        _ => return Err(Cause::unsupported("its kind of compression")),
    };
    Ok(vec![link])
}
