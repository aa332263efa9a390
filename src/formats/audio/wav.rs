//! The header of a WAV or Wave64 file. Symphonia reads no RF64, and believes whatever size it is told.

use std::ops::RangeInclusive;

use symphonia::core::codecs::audio::well_known as codecs;

use super::blocks::BlockFormat;
use super::decoder::Link;
use super::pcm::{Encoding, PcmFormat};
use super::samples::Samples;
use super::slice::{Order, Slice};
use super::{demuxed, mpeg};
use crate::formats::Cause;

const TAG_INTEGER: u64 = 1;
const TAG_MS_ADPCM: u64 = 2;
const TAG_FLOAT: u64 = 3;
const TAG_A_LAW: u64 = 6;
const TAG_MU_LAW: u64 = 7;
const TAG_IMA_ADPCM: u64 = 0x11;
const TAG_MP2: u64 = 0x50;
const TAG_MP3: u64 = 0x55;
/// The modes of the Vorbis codec for Windows, which stores Ogg pages.
const TAGS_VORBIS: RangeInclusive<u64> = 0x674f..=0x6771;
const TAG_EXTENSIBLE: u64 = 0xfffe;
/// The size of a chunk whose real size is in `ds64`.
const SIZE_ELSEWHERE: u64 = u32::MAX as u64;
/// The part of the `fmt` chunk that says anything needed here.
const FORMAT_BYTES: u64 = 40;
/// How a Wave64 file begins.
pub(super) const WAVE64_START: &[u8] = b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0";

pub(super) fn order(head: &[u8]) -> Order {
    if head.starts_with(b"RIFX") { Order::Big } else { Order::Little }
}

pub(super) fn links(mut file: Slice) -> Result<Vec<Link>, Cause> {
    let head = file.at(0, WAVE64_START.len())?;
    let (order, is_wave64) = (order(head), head == WAVE64_START);
    // Wave64 has longer names and sizes, and counts them in a chunk's size.
    let (name_bytes, size_bytes, counted_bytes, alignment) =
        if is_wave64 { (16, 8, 24, 8) } else { (4, 4, 0, 2) };
    let (mut format, mut data, mut long_size) = (None, None, None);
    let mut offset = (2 * name_bytes + size_bytes) as u64;
    let (format, (start, size)) = loop {
        if let (Some(_), Some(data)) = (&format, data) {
            break (format.unwrap_or_default(), data);
        }
        let header = file.at(offset, name_bytes + size_bytes)?.to_vec();
        let size =
            order.number(&header, name_bytes, size_bytes).map(|size| size.saturating_sub(counted_bytes));
        let size = size.ok_or_else(|| Cause::malformed("the WAV file ends before its audio begins"))?;
        offset += header.len() as u64;
        match &header[..4] {
            b"fmt " => format = Some(file.at(offset, size.min(FORMAT_BYTES) as usize)?.to_vec()),
            b"ds64" => long_size = order.number(file.at(offset, 16)?, 8, 8).filter(|&size| size > 0),
            b"data" => data = Some((offset, long_size.filter(|_| size == SIZE_ELSEWHERE).unwrap_or(size))),
            _ => {}
        }
        offset += size.min(file.len()).next_multiple_of(alignment);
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
        // Big-endian writers differ on which half of the word holds the tag.
        (tag, bits) = (field(24, 2)? | field(26, 2)?, field(18, 2)?);
    }
    let (channels, sample_rate_hz, block_bytes) =
        (field(2, 2)? as usize, field(4, 4)? as u32, field(12, 2)? as usize);
    let companded = |codec| BlockFormat::companded(codec, channels, sample_rate_hz);
    // Each channel of a block has a header with its first samples, and then four bits for each of the rest.
    let adpcm = |codec, header_bytes: usize, header_frames: usize| {
        let coded_bytes = block_bytes.checked_div(channels).and_then(|bytes| bytes.checked_sub(header_bytes));
        let block_frames = coded_bytes.map_or(0, |bytes| header_frames + 2 * bytes) as u64;
        BlockFormat { codec, channels, sample_rate_hz, block_bytes: block_bytes as u64, block_frames }
    };
    let is_plain_adpcm = bits == 4 && order == Order::Little;
    let link = match tag {
        TAG_MS_ADPCM if is_plain_adpcm => adpcm(codecs::CODEC_ID_ADPCM_MS, 7, 2).link(samples),
        TAG_IMA_ADPCM if is_plain_adpcm => adpcm(codecs::CODEC_ID_ADPCM_IMA_WAV, 4, 1).link(samples),
        TAG_MP2 | TAG_MP3 => return mpeg::links(samples.bytes, samples.missing_bytes > 0),
        _ if TAGS_VORBIS.contains(&tag) => demuxed::open(samples.bytes),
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
