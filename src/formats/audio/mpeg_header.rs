//! The frame headers of MPEG audio (ISO 11172-3 and 13818-3) and of AAC in ADTS (ISO 13818-7), and what
//! encoders say of a recording in its first frame.

use super::slice::Order;

/// Enough for either kind of header.
pub(super) const HEADER_BYTES: usize = 7;

/// Kilobits a second for the indices from 1 to 14: layers I, II and III of MPEG-1, then layer I and the other
/// two at the lower sample rates.
const BIT_RATES: [[u16; 14]; 5] = [
    [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
    [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
    [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
    [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
    [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];
const MPEG_1_RATES_HZ: [u32; 3] = [44_100, 48_000, 32_000];
const AAC_RATES_HZ: [u32; 13] =
    [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000, 7_350];
/// What a layer III decoder adds to the encoder's delay.
const DECODER_DELAY_SAMPLES: u64 = 529;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    /// 1, 2 or 3.
    Layer(u8),
    /// With the configuration that MP4 would give it.
    Aac([u8; 2]),
}

/// What all frames of one recording share.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FrameFormat {
    pub codec: Codec,
    pub sample_rate_hz: u32,
    pub is_mono: bool,
    /// In each channel of one frame.
    pub samples: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub format: FrameFormat,
    /// Of the whole frame.
    pub bytes: usize,
    /// How many of them the decoder is not given.
    pub skipped_bytes: usize,
}

impl Header {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let word = Order::Big.number(bytes, 0, HEADER_BYTES).filter(|word| word >> 45 == 0x7ff)?;
        let bits = |from: u32, count: u32| (word >> (56 - from - count) & ((1 << count) - 1)) as usize;
        let (version, layer) = (bits(11, 2), 4 - bits(13, 2));
        if layer == 4 {
            let (object_type, rate, channels) = (bits(16, 2) + 1, bits(18, 4), bits(23, 3));
            let codec = Codec::Aac(((object_type << 11 | rate << 7 | channels << 3) as u16).to_be_bytes());
            let format = FrameFormat {
                codec,
                sample_rate_hz: *AAC_RATES_HZ.get(rate)?,
                is_mono: channels == 1,
                samples: 1024,
            };
            let (bytes, skipped_bytes) = (bits(30, 13), if bits(15, 1) == 1 { 7 } else { 9 });
            return (version >= 2 && bytes > skipped_bytes).then_some(Self { format, bytes, skipped_bytes });
        }
        let halvings = [Some(2), None, Some(1), Some(0)][version]?;
        let sample_rate_hz = MPEG_1_RATES_HZ.get(bits(20, 2))? >> halvings;
        let table = if halvings == 0 { layer - 1 } else { 3 + usize::from(layer > 1) };
        let bytes_a_second = 125 * usize::from(*BIT_RATES[table].get(bits(16, 4).checked_sub(1)?)?);
        let (samples, slot_bytes) = match layer {
            1 => (384, 4),
            3 if halvings > 0 => (576, 1),
            _ => (1152, 1),
        };
        let slots = samples * bytes_a_second / slot_bytes / sample_rate_hz as usize + bits(22, 1);
        let (codec, is_mono) = (Codec::Layer(layer as u8), bits(24, 2) == 3);
        let format = FrameFormat { codec, sample_rate_hz, is_mono, samples: samples as u64 };
        Some(Self { format, bytes: slots * slot_bytes, skipped_bytes: 0 })
    }
}

/// A Xing, Info or VBRI frame, which opens a recording and has no sound.
#[derive(Clone, Copy, Default)]
pub(super) struct Preface {
    /// How many frames it claims to be followed by, or 0.
    pub frames: u64,
    /// The samples that the encoder put before the music and after it.
    pub delay: u64,
    pub padding: u64,
}

impl Preface {
    pub fn parse(frame: &[u8], format: FrameFormat) -> Option<Self> {
        let side_bytes = match (format.codec, format.samples, format.is_mono) {
            (Codec::Layer(3), 1152, false) => 32,
            (Codec::Layer(3), 576, true) => 9,
            (Codec::Layer(3), ..) => 17,
            _ => return None,
        };
        if frame.get(36..40) == Some(b"VBRI") {
            return Some(Self { frames: Order::Big.number(frame, 50, 4)?, ..Self::default() });
        }
        let tag =
            frame.get(4 + side_bytes..).filter(|tag| tag.starts_with(b"Xing") || tag.starts_with(b"Info"))?;
        let flags = Order::Big.number(tag, 4, 4)?;
        let frames = if flags & 1 == 1 { Order::Big.number(tag, 8, 4)? } else { 0 };
        // The flags announce a count of frames, a count of bytes, a seek table and a quality.
        let fields = [4, 4, 100, 4].into_iter().zip(0..).filter(|(_, flag)| flags >> flag & 1 == 1);
        let encoder = tag.get(8 + fields.map(|(bytes, _)| bytes).sum::<usize>()..).unwrap_or_default();
        let is_lame = [&b"LAME"[..], b"Lav"].iter().any(|name| encoder.starts_with(name));
        Some(match Order::Big.number(encoder, 21, 3).filter(|_| is_lame) {
            Some(gaps) => Self {
                frames,
                delay: (gaps >> 12) + DECODER_DELAY_SAMPLES,
                padding: (gaps & 0xfff).saturating_sub(DECODER_DELAY_SAMPLES),
            },
            None => Self { frames, ..Self::default() },
        })
    }
}
