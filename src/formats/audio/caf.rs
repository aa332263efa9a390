//! The header of a Core Audio file with packets of one size. Symphonia takes the others, but loses the end of a
//! recording whose size is left open.

use symphonia::core::codecs::audio::well_known as codecs;

use super::blocks::BlockFormat;
use super::decoder::Link;
use super::demuxed;
use super::pcm::{Encoding, PcmFormat};
use super::samples::Samples;
use super::slice::{Order, Slice};
use crate::formats::Cause;

/// How every such file begins: its version, and then the chunk that describes the sound.
pub(super) const START: &[u8] = b"caff\0\x01\0\0desc";
const DESCRIPTION_OFFSET: u64 = 20;
const FLAG_FLOAT: u64 = 1;
const FLAG_LITTLE_ENDIAN: u64 = 2;

pub(super) fn open(mut file: Slice) -> Result<Link, Cause> {
    let description = file.at(DESCRIPTION_OFFSET, 32)?.to_vec();
    let field = |at, bytes| Order::Big.number(&description, at, bytes).ok_or_else(ends_early);
    let (flags, packet_bytes, channels) = (field(12, 4)?, field(16, 4)? as usize, field(24, 4)? as usize);
    let sample_rate_hz = f64::from_bits(field(0, 8)?).round() as u32;
    if !(1..=u16::MAX.into()).contains(&channels) {
        return Err(Cause::malformed(format!("it claims {channels} channels")));
    }
    let blocks = match &description[8..12] {
        b"alaw" => BlockFormat::companded(codecs::CODEC_ID_PCM_ALAW, channels, sample_rate_hz),
        b"ulaw" => BlockFormat::companded(codecs::CODEC_ID_PCM_MULAW, channels, sample_rate_hz),
        b"ima4" => BlockFormat::apple_ima(channels, sample_rate_hz),
        b"lpcm" => {
            let sample_bytes = packet_bytes / channels;
            let encoding = if flags & FLAG_FLOAT == 0 {
                Encoding::signed(sample_bytes)
            } else {
                Encoding::float(sample_bytes)
            };
            let encoding =
                encoding.ok_or_else(|| Cause::unsupported(format!("CAF samples of {sample_bytes} bytes")))?;
            let order = if flags & FLAG_LITTLE_ENDIAN == 0 { Order::Big } else { Order::Little };
            return Ok(
                PcmFormat { encoding, order, sample_bytes, channels, sample_rate_hz }.link(samples(file)?)
            );
        }
        _ => return Ok(demuxed::open(file)),
    };
    Ok(blocks.link(samples(file)?))
}

fn samples(mut file: Slice) -> Result<Samples, Cause> {
    let mut offset = 8u64;
    loop {
        let header = file.at(offset, 12)?;
        let size = Order::Big.number(header, 4, 8).ok_or_else(ends_early)?;
        offset += 12;
        if header.starts_with(b"data") {
            // A count of edits comes before the samples.
            return Ok(Samples::find(&mut file, offset + 4, size.saturating_sub(4), Order::Big)?);
        }
        offset = offset.saturating_add(size);
    }
}

fn ends_early() -> Cause {
    Cause::malformed("the CAF file ends before its audio begins")
}
