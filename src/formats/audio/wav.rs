//! Uncompressed WAV. Symphonia reads neither RF64, nor 64-bit integers, nor more than 32 channels.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use super::{Decoder, Fault, Layout};
use crate::formats::Cause;

const BLOCK_BYTES: u64 = 1 << 15;
const TAG_INTEGER: u64 = 1;
const TAG_FLOAT: u64 = 3;
const TAG_EXTENSIBLE: u64 = 0xfffe;
/// The size of a chunk whose real size is in `ds64`, or was not known when it was written to a pipe.
const SIZE_UNKNOWN: u64 = u32::MAX as u64;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Unsigned8,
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

/// The `fmt` chunk.
#[derive(Clone, Copy)]
struct SampleFormat {
    encoding: Encoding,
    sample_bytes: usize,
    channels: usize,
    sample_rate_hz: u32,
}

impl SampleFormat {
    /// `None` for compressed samples.
    fn parse(chunk: &[u8]) -> Result<Option<Self>, Cause> {
        let field = |at, bytes| {
            little_endian(chunk, at, bytes).ok_or_else(|| Cause::malformed("the WAV format chunk is cut off"))
        };
        let (mut tag, mut bits) = (field(0, 2)?, field(14, 2)?);
        if tag == TAG_EXTENSIBLE {
            (tag, bits) = (field(24, 2)?, field(18, 2)?);
        }
        if tag != TAG_INTEGER && tag != TAG_FLOAT {
            return Ok(None);
        }
        let (channels, frame_bytes) = (field(2, 2)? as usize, field(12, 2)? as usize);
        if channels == 0 || frame_bytes % channels != 0 {
            return Err(Cause::malformed(format!("{channels} channels in frames of {frame_bytes} bytes")));
        }
        let sample_bytes = frame_bytes / channels;
        let encoding = match (tag, sample_bytes) {
            (TAG_INTEGER, 1) => Encoding::Unsigned8,
            (TAG_INTEGER, 2) => Encoding::Signed16,
            (TAG_INTEGER, 3) => Encoding::Signed24,
            (TAG_INTEGER, 4) if bits == 24 => Encoding::Padded24,
            (TAG_INTEGER, 4) => Encoding::Signed32,
            (TAG_INTEGER, 5..=8) => Encoding::SignedWide,
            (TAG_FLOAT, 4) => Encoding::Float32,
            (TAG_FLOAT, 8) => Encoding::Float64,
            _ => return Err(Cause::unsupported(format!("WAV samples of {} bits", 8 * sample_bytes))),
        };
        Ok(Some(Self { encoding, sample_bytes, channels, sample_rate_hz: field(4, 4)? as u32 }))
    }

    fn frame_bytes(self) -> u64 {
        (self.sample_bytes * self.channels) as u64
    }
}

pub(super) struct Wav {
    file: BufReader<File>,
    format: SampleFormat,
    data_offset: u64,
    frames: u64,
    next_frame: u64,
    cut_off: bool,
    bytes: Vec<u8>,
}

impl Wav {
    /// `None` if the samples are compressed.
    pub(super) fn open(path: &Path) -> Result<Option<Self>, Cause> {
        let mut file = BufReader::new(File::open(path)?);
        let file_bytes = file.get_ref().metadata()?.len();
        let riff_bytes = little_endian(&read_up_to(&mut file, 12)?, 4, 4).unwrap_or(0);
        let (mut format, mut data, mut long_size) = (None, None, None);
        let mut offset = 12;
        let (format, (data_offset, size)) = loop {
            if let (Some(format), Some(data)) = (format, data) {
                break (format, data);
            }
            let header = read_up_to(&mut file, 8)?;
            let size = little_endian(&header, 4, 4)
                .ok_or_else(|| Cause::malformed("the WAV file ends before its audio begins"))?;
            offset += 8;
            match &header[..4] {
                b"fmt " => match SampleFormat::parse(&read_up_to(&mut file, size.min(40))?)? {
                    None => return Ok(None),
                    found => format = found,
                },
                b"ds64" => long_size = little_endian(&read_up_to(&mut file, size.min(16))?, 8, 8),
                b"data" => data = Some((offset, size)),
                _ => {}
            }
            offset += size + size % 2;
            file.seek(SeekFrom::Start(offset))?;
        };

        let present = file_bytes.saturating_sub(data_offset);
        let declared = match size {
            SIZE_UNKNOWN => long_size.filter(|&size| size > 0).unwrap_or(present),
            // A recorder that was interrupted never came back to fill in the sizes.
            0 if riff_bytes + 8 != file_bytes => present,
            _ => size,
        };
        file.seek(SeekFrom::Start(data_offset))?;
        let frames = declared.min(present) / format.frame_bytes();
        let cut_off = frames < declared / format.frame_bytes();
        Ok(Some(Self { file, format, data_offset, frames, next_frame: 0, cut_off, bytes: Vec::new() }))
    }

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

impl Decoder for Wav {
    fn layout(&self) -> Layout {
        let SampleFormat { sample_rate_hz, channels, .. } = self.format;
        Layout { sample_rate_hz, channels, frames: Some(self.frames), priming_frames: 0 }
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        let frames = BLOCK_BYTES.div_ceil(self.format.frame_bytes()).min(self.frames - self.next_frame);
        self.bytes.resize((frames * self.format.frame_bytes()) as usize, 0);
        self.file.read_exact(&mut self.bytes)?;
        self.next_frame += frames;
        self.settle_padding();

        let scaled = |bytes| i32::from_le_bytes(bytes) as f32 / -(i32::MIN as f32);
        block.resize(self.format.channels, Vec::new());
        match self.format.encoding {
            Encoding::Unsigned8 => self.split(block, |[a]| scaled([0, 0, 0, a ^ 0x80])),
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
        self.file.seek(SeekFrom::Start(self.data_offset + self.next_frame * self.format.frame_bytes()))?;
        Ok(self.next_frame)
    }

    fn fault(&self) -> Option<Fault> {
        self.cut_off.then_some(Fault::CutOff)
    }
}

fn read_up_to(file: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn little_endian(bytes: &[u8], at: usize, count: usize) -> Option<u64> {
    Some(bytes.get(at..at + count)?.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)))
}
