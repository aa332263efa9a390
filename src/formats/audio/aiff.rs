//! The header of an AIFF or AIFC file. Symphonia believes whatever size it is told.

use symphonia::core::codecs::audio::well_known as codecs;

use super::blocks::BlockFormat;
use super::decoder::Link;
use super::pcm::{Encoding, PcmFormat};
use super::samples::Samples;
use super::slice::{Order, Slice};
use crate::formats::Cause;

/// The `COMM` chunk of AIFC as far as its kind of compression, which AIFF's ends before.
const COMMON_BYTES: u64 = 22;

pub(super) fn open(mut file: Slice) -> Result<Link, Cause> {
    let is_compressed = file.at(8, 4)? == b"AIFC";
    let (mut common, mut sound) = (None, None);
    let mut offset = 12;
    let (common, (start, size)) = loop {
        if let (Some(_), Some(sound)) = (&common, sound) {
            break (common.unwrap_or_default(), sound);
        }
        let header = file.at(offset, 12)?.to_vec();
        let size = Order::Big.number(&header, 4, 4);
        let size = size.ok_or_else(|| Cause::malformed("the AIFF file ends before its audio begins"))?;
        offset += 8;
        match &header[..4] {
            b"COMM" => common = Some(file.at(offset, size.min(COMMON_BYTES) as usize)?.to_vec()),
            b"SSND" => {
                // The samples follow an offset, a block size, and as many more bytes as that offset says.
                let lead = 8 + Order::Big.number(&header, 8, 4).unwrap_or(0);
                sound = Some((offset + lead, size.saturating_sub(lead)));
            }
            _ => {}
        }
        offset += size + size % 2;
    };
    decoder(&common, is_compressed, Samples::find(&mut file, start, size, Order::Big)?)
}

fn decoder(common: &[u8], is_compressed: bool, samples: Samples) -> Result<Link, Cause> {
    let field = |at, bytes| {
        Order::Big
            .number(common, at, bytes)
            .ok_or_else(|| Cause::malformed("the AIFF format chunk is cut off"))
    };
    let (channels, stated_bytes) = (field(0, 2)? as usize, field(6, 2)?.div_ceil(8) as usize);
    // An 80-bit float: an exponent with a bias of 16,383, then 64 bits with the point after the first.
    let sample_rate_hz =
        (field(10, 8)? as f64 * (field(8, 2)? as f64 - 16_383.0 - 63.0).exp2()).round() as u32;
    let compression = common.get(18..22).filter(|_| is_compressed).unwrap_or(b"none").to_ascii_lowercase();
    let companded = |codec| BlockFormat::companded(codec, channels, sample_rate_hz);
    let (encoding, sample_bytes, order) = match &compression[..] {
        b"alaw" => return Ok(companded(codecs::CODEC_ID_PCM_ALAW).link(samples)),
        b"ulaw" => return Ok(companded(codecs::CODEC_ID_PCM_MULAW).link(samples)),
        b"ima4" => return Ok(BlockFormat::apple_ima(channels, sample_rate_hz).link(samples)),
        b"none" | b"twos" => (Encoding::signed(stated_bytes), stated_bytes, Order::Big),
        b"sowt" => (Encoding::signed(stated_bytes), stated_bytes, Order::Little),
        b"raw " => (Some(Encoding::Unsigned8), 1, Order::Big),
        b"in24" => (Some(Encoding::Signed24), 3, Order::Big),
        b"42ni" => (Some(Encoding::Signed24), 3, Order::Little),
        b"in32" => (Some(Encoding::Signed32), 4, Order::Big),
        b"23ni" => (Some(Encoding::Signed32), 4, Order::Little),
        b"fl32" => (Some(Encoding::Float32), 4, Order::Big),
        b"fl64" => (Some(Encoding::Float64), 8, Order::Big),
        _ => return Err(Cause::unsupported("its kind of compression")),
    };
    let encoding =
        encoding.ok_or_else(|| Cause::unsupported(format!("AIFF samples of {} bits", 8 * sample_bytes)))?;
    Ok(PcmFormat { encoding, order, sample_bytes, channels, sample_rate_hz }.link(samples))
}
