//! Decodes packets into samples, and keeps the music at its time where some are damaged or lost.

use std::ops::RangeInclusive;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use super::codec::Codec;
use super::decoder::{Decoder, Fault, Layout};
use crate::formats::Cause;

/// Encoders' padding makes a header's length differ from the truth by a few packets.
const LENGTH_TOLERANCE_SECONDS: f64 = 0.25;
/// A jump in the timestamps within this range is taken for packets that the reader had to skip.
const LOST_SECONDS: RangeInclusive<f64> = 0.05..=30.0;
/// Lossy codecs need the packets before the wanted one to decode it.
const PRE_ROLL_SECONDS: f64 = 0.25;

/// The packets of one sound, timed in its stream's ticks.
pub(super) trait Packets: Send {
    /// `None` at the end.
    fn next(&mut self) -> Result<Option<Packet>, Cause>;
    /// Moves to a packet at or before `seconds`, and returns its tick.
    fn seek(&mut self, seconds: f64) -> Result<i64, Cause>;
    /// Whether they ended where their container should have gone on.
    fn broke_off(&self) -> bool {
        false
    }
}

/// What a container says of its packets.
pub(super) struct Stream {
    pub parameters: AudioCodecParameters,
    /// `None` if a tick is a frame.
    pub tick_seconds: Option<f64>,
    pub ticks: Option<u64>,
    /// How much of the start is the encoder's own, where the packets do not say.
    pub priming_seconds: f64,
    /// The container has less than it promises.
    pub is_cut_off: bool,
}

impl Stream {
    pub fn in_frames(parameters: AudioCodecParameters, frames: u64) -> Self {
        Self { parameters, tick_seconds: None, ticks: Some(frames), priming_seconds: 0.0, is_cut_off: false }
    }
}

pub(super) fn packet(first_frame: i64, frames: u64, bytes: &[u8]) -> Packet {
    Packet::new(0, Timestamp::new(first_frame), Duration::new(frames), bytes)
}

pub(super) struct Coded {
    packets: Box<dyn Packets>,
    codec: Codec,
    tick_seconds: Option<f64>,
    layout: Layout,
    /// The first block, decoded early because only it tells the true rate and channels.
    first_block: Option<Vec<Vec<f32>>>,
    next_frame: u64,
    /// The frames at which the last packet is stamped, and at which it ended.
    last_packet: Option<(u64, u64)>,
    is_cut_off: bool,
    longest_packet_frames: u64,
    damaged_packets: usize,
    stop: Option<Fault>,
}

impl Coded {
    pub fn new(packets: impl Packets + 'static, stream: Stream) -> Result<Self, Cause> {
        let mut coded = Self {
            packets: Box::new(packets),
            codec: Codec::new(&stream.parameters)?,
            tick_seconds: stream.tick_seconds,
            layout: Layout::default(),
            first_block: None,
            next_frame: 0,
            last_packet: None,
            is_cut_off: stream.is_cut_off,
            longest_packet_frames: 0,
            damaged_packets: 0,
            stop: None,
        };
        let mut block = Vec::new();
        if !coded.read(&mut block)? {
            return Err(Cause::malformed("no audio can be decoded from it"));
        }
        coded.first_block = Some(block);
        coded.layout.frames = stream.ticks.filter(|&ticks| ticks > 0).map(|ticks| coded.frames(ticks));
        coded.layout.priming_frames =
            (stream.priming_seconds * f64::from(coded.layout.sample_rate_hz)).round() as u64;
        Ok(coded)
    }

    fn frames(&self, ticks: u64) -> u64 {
        let rate_hz = f64::from(self.layout.sample_rate_hz);
        self.tick_seconds.map_or(ticks, |seconds| (ticks as f64 * seconds * rate_hz).round() as u64)
    }

    fn ended_early(&self) -> bool {
        self.layout.frames.map_or(self.packets.broke_off(), |frames| {
            let missing = frames.saturating_sub(self.next_frame);
            // Some writers count the last packet as a full one.
            let excused = if self.packets.broke_off() { 0 } else { self.longest_packet_frames };
            missing.saturating_sub(excused) as f64
                > LENGTH_TOLERANCE_SECONDS * f64::from(self.layout.sample_rate_hz)
        })
    }

    /// Matroska may give a packet no length, and the packets of one block one stamp, so `frames` counts too.
    fn frames_lost_before(&mut self, packet: &Packet, frames: u64) -> usize {
        let Ok(stamp) = u64::try_from(packet.pts.get()).map(|tick| self.frames(tick)) else { return 0 };
        let (last_stamp, expected) = self.last_packet.unwrap_or((stamp, stamp));
        let start = if stamp == last_stamp { expected } else { stamp };
        self.last_packet = Some((stamp, start.saturating_add(self.frames(packet.dur.get()).max(frames))));
        let lost = start.saturating_sub(expected);
        if LOST_SECONDS.contains(&(lost as f64 / f64::from(self.layout.sample_rate_hz))) {
            lost as usize
        } else {
            0
        }
    }

    fn decode_next(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        loop {
            let Some(packet) = self.packets.next()? else {
                self.stop = (self.is_cut_off || self.ended_early()).then_some(Fault::CutOff);
                return Ok(false);
            };
            let is_first = self.layout.channels == 0;
            match self.codec.decode(&packet, block) {
                Some(rate_hz) if is_first => {
                    (self.layout.sample_rate_hz, self.layout.channels) = (rate_hz, block.len())
                }
                Some(rate_hz) if rate_hz == self.layout.sample_rate_hz => {}
                Some(_) => {
                    self.stop = Some(Fault::RateChange);
                    return Ok(false);
                }
                None => {
                    self.damaged_packets += 1;
                    if is_first {
                        continue;
                    }
                    // Silence of the same length keeps later music at its time.
                    let frames = self.frames(packet.dur.get()).min(self.layout.sample_rate_hz.into());
                    *block = vec![vec![0.0; frames as usize]];
                }
            }
            let frames = block.first().map_or(0, Vec::len);
            block.resize_with(self.layout.channels, || vec![0.0; frames]);
            self.longest_packet_frames = self.longest_packet_frames.max(frames as u64);
            let lost_frames = self.frames_lost_before(&packet, frames as u64);
            if lost_frames > 0 {
                self.damaged_packets += 1;
                block.iter_mut().for_each(|channel| drop(channel.splice(..0, vec![0.0; lost_frames])));
            }
            return Ok(true);
        }
    }
}

impl Decoder for Coded {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn read(&mut self, block: &mut Vec<Vec<f32>>) -> Result<bool, Cause> {
        if let Some(first) = self.first_block.take() {
            *block = first;
        } else if self.stop.is_none() && self.decode_next(block)? {
            self.next_frame += block.first().map_or(0, Vec::len) as u64;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn seek(&mut self, frame: u64) -> Result<u64, Cause> {
        let seconds = (frame as f64 / f64::from(self.layout.sample_rate_hz) - PRE_ROLL_SECONDS).max(0.0);
        let tick = self.packets.seek(seconds)?;
        self.codec.reset();
        (self.first_block, self.last_packet, self.stop) = (None, None, None);
        self.next_frame = self.frames(tick.max(0) as u64);
        Ok(self.next_frame)
    }

    fn fault(&self) -> Option<Fault> {
        self.stop.or((self.damaged_packets > 0).then_some(Fault::Packets(self.damaged_packets)))
    }
}
