//! Turns one packet into samples: by Symphonia, or for Opus, which it lacks, by `opus-rs`.

use std::panic::{self, AssertUnwindSafe};

use opus_rs::multistream::{ChannelMappingTable, MultistreamDecoder};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions, well_known};
use symphonia::core::packet::Packet;

use super::slice::Order;
use crate::formats::Cause;

pub(super) const OPUS_RATE_HZ: u32 = 48_000;
/// 120 ms, the most that a packet holds.
const OPUS_MOST_FRAMES: usize = 5760;

pub(super) enum Codec {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(Box<Opus>),
}

impl Codec {
    pub fn new(parameters: &AudioCodecParameters) -> Result<Self, Cause> {
        let codec = match OpusHead::of(parameters) {
            Some(head) => Opus::new(head).map(|opus| Self::Opus(Box::new(opus))),
            None => {
                let (codecs, options) = (symphonia::default::get_codecs(), AudioDecoderOptions::default());
                codecs.make_audio_decoder(parameters, &options).ok().map(Self::Symphonia)
            }
        };
        codec.ok_or_else(|| Cause::unsupported("its kind of compression"))
    }

    /// Replaces `block` with the packet's frames, and returns their rate. `None` if the packet is damaged.
    pub fn decode(&mut self, packet: &Packet, block: &mut Vec<Vec<f32>>) -> Option<u32> {
        match self {
            Self::Symphonia(codec) => {
                let audio = codec.decode(packet).ok()?;
                audio.copy_to_vecs_planar(block);
                Some(audio.spec().rate())
            }
            // `opus-rs` panics on a few damaged packets.
            Self::Opus(opus) => match panic::catch_unwind(AssertUnwindSafe(|| opus.decode(packet, block))) {
                Ok(decoded) => decoded.map(|()| OPUS_RATE_HZ),
                Err(_) => {
                    self.reset();
                    None
                }
            },
        }
    }

    /// Forgets the packets so far, after a seek.
    pub fn reset(&mut self) {
        match self {
            Self::Symphonia(codec) => codec.reset(),
            Self::Opus(opus) => {
                if let Some(fresh) = Opus::new(opus.head.clone()) {
                    **opus = fresh;
                }
            }
        }
    }
}

/// The identification header of RFC 7845, section 5.1.
#[derive(Clone)]
pub(super) struct OpusHead {
    /// How many of the first frames are the encoder's own.
    pub priming_frames: u64,
    gain: f32,
    table: ChannelMappingTable,
}

impl OpusHead {
    pub fn of(parameters: &AudioCodecParameters) -> Option<Self> {
        let bytes =
            parameters.extra_data.as_deref().filter(|_| parameters.codec == well_known::CODEC_ID_OPUS)?;
        let (&[.., version, channels], family) = (bytes.first_chunk::<10>()?, *bytes.get(18)?);
        // MP4 has the same fields, big-endian and as version 0.
        let order = if version == 0 { Order::Big } else { Order::Little };
        let table = match (family, channels) {
            (0, 1 | 2) => ChannelMappingTable {
                channels,
                stream_count: 1,
                coupled_count: channels - 1,
                mapping: (0..channels).collect(),
            },
            (1 | 2 | 255, 1..) => ChannelMappingTable::parse(family, channels, &bytes[19..])?,
            _ => return None,
        };
        let decoded_channels = u16::from(table.stream_count) + u16::from(table.coupled_count);
        let is_sound =
            table.mapping.iter().all(|&source| source == u8::MAX || u16::from(source) < decoded_channels);
        let gain_db = f32::from(order.number(bytes, 16, 2)? as i16) / 256.0;
        is_sound.then_some(Self {
            priming_frames: order.number(bytes, 10, 2)?,
            gain: 10f32.powf(gain_db / 20.0),
            table,
        })
    }
}

pub(super) struct Opus {
    head: OpusHead,
    decoder: MultistreamDecoder,
    interleaved: Vec<f32>,
}

impl Opus {
    fn new(head: OpusHead) -> Option<Self> {
        let decoder = MultistreamDecoder::new(OPUS_RATE_HZ as i32, head.table.clone()).ok()?;
        Some(Self { interleaved: vec![0.0; OPUS_MOST_FRAMES * head.table.mapping.len()], head, decoder })
    }

    fn decode(&mut self, packet: &Packet, block: &mut Vec<Vec<f32>>) -> Option<()> {
        let frames =
            self.decoder.decode(&packet.data, opus_frames(&packet.data)?, &mut self.interleaved).ok()?;
        let (channels, kept) =
            (self.head.table.mapping.len(), frames.saturating_sub(packet.trim_end.get() as usize));
        block.resize(channels, Vec::new());
        for (channel, samples) in block.iter_mut().enumerate() {
            let own = self.interleaved[channel..].iter().step_by(channels).take(kept);
            samples.clear();
            samples.extend(own.map(|sample| sample * self.head.gain));
        }
        Some(())
    }
}

/// A packet's length by its first bytes (RFC 6716, section 3.1). A silent packet is as long as it is asked to be.
fn opus_frames(packet: &[u8]) -> Option<usize> {
    let first = usize::from(*packet.first()?);
    let each = match first >> 3 {
        speech @ ..12 => [480, 960, 1920, 2880][speech % 4],
        hybrid @ 12..16 => 480 << (hybrid % 2),
        music => 120 << (music % 4),
    };
    let count = match first & 3 {
        0 => 1,
        1 | 2 => 2,
        _ => usize::from(packet.get(1)? & 0x3f),
    };
    Some(each * count).filter(|frames| (1..=OPUS_MOST_FRAMES).contains(frames))
}
