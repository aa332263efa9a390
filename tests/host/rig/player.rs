//! The audio thread's half of the host: feeds a plugin blocks, and keeps what it sends back.

use std::collections::BTreeSet;

use clack_host::events::EventFlags;
use clack_host::events::event_types::{MidiEvent, TransportEvent, TransportFlags};
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use super::Host;

/// An event from the plugin. A channel or key of -1 is a wildcard.
#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    On { channel: i16, key: i16 },
    Off { channel: i16, key: i16 },
    Midi([u8; 3]),
    SysEx(Vec<u8>),
    GestureBegin,
    Value(f64),
    GestureEnd,
    Other,
}

pub struct Player {
    pub processor: PluginAudioProcessor<Host>,
    pub rate_hz: f64,
    /// Port, channel, frame.
    pub inputs: Vec<Vec<Vec<f32>>>,
    pub outputs: Vec<Vec<f32>>,
    /// Goes out with the next block.
    pub events: EventBuffer,
    /// Everything the plugin has sent, with its frame since activation.
    pub sent: Vec<(u64, Message)>,
    /// How many events the host accepts in a block.
    pub output_capacity: usize,
    /// The place in a song in 4/4 at 120 beats a minute. It advances by itself; `None` stops the transport.
    pub song_seconds: Option<f64>,
    pub frame: u64,
    ports: [AudioPorts; 2],
}

impl Player {
    pub(super) fn new(
        processor: PluginAudioProcessor<Host>,
        configuration: PluginAudioConfiguration,
        input_channels: &[usize],
        output_channels: usize,
    ) -> Self {
        let port = |channels| vec![vec![0.0; configuration.max_frames_count as usize]; channels];
        Self {
            processor,
            rate_hz: configuration.sample_rate,
            inputs: input_channels.iter().copied().map(port).collect(),
            outputs: port(output_channels),
            events: EventBuffer::new(),
            sent: Vec::new(),
            output_capacity: usize::MAX,
            song_seconds: None,
            frame: 0,
            ports: [AudioPorts::with_capacity(4, 2), AudioPorts::with_capacity(2, 1)],
        }
    }

    /// Processes the first `frames` of `inputs`, with the waiting events.
    pub fn process(&mut self, frames: usize) -> ProcessStatus {
        let transport = self.song_seconds.map(playing_at);
        let [input_ports, output_ports] = &mut self.ports;
        let inputs = input_ports.with_input_buffers(self.inputs.iter_mut().map(|port| AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_input_only(
                port.iter_mut().map(|channel| InputChannel::variable(&mut channel[..frames])),
            ),
        }));
        let channels = self.outputs.iter_mut().map(|channel| &mut channel[..frames]);
        let channels = AudioPortBufferType::f32_output_only(channels);
        let mut outputs = output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let mut queue = Queue { sent: &mut self.sent, room: self.output_capacity, start: self.frame, frames };
        let status = self.processor.ensure_processing_started().unwrap().process(
            &inputs,
            &mut outputs,
            &self.events.as_input(),
            &mut OutputEvents::from_buffer(&mut queue),
            Some(self.frame),
            transport.as_ref(),
        );
        self.events.clear();
        self.frame += frames as u64;
        self.song_seconds = self.song_seconds.map(|seconds| seconds + frames as f64 / self.rate_hz);
        status.unwrap()
    }

    /// Plays a mono signal into every channel of an input port, which then falls silent.
    pub fn play_into(&mut self, port: usize, samples: &[f32], block_frames: usize) {
        for block in samples.chunks(block_frames) {
            self.inputs[port].iter_mut().for_each(|channel| channel[..block.len()].copy_from_slice(block));
            self.process(block.len());
        }
        self.inputs[port].iter_mut().for_each(|channel| channel[..block_frames].fill(0.0));
    }

    pub fn play(&mut self, samples: &[f32]) {
        self.play_into(0, samples, 512);
    }

    /// Processes silence.
    pub fn wait(&mut self, seconds: f64) {
        let frames = (seconds * self.rate_hz).round() as usize;
        for start in (0..frames).step_by(512) {
            self.process((frames - start).min(512));
        }
    }

    pub fn midi(&mut self, frame: u32, data: [u8; 3]) {
        self.events.push(&MidiEvent::new(frame, 0, data));
    }

    pub fn press(&mut self, keys: &[u8]) {
        keys.iter().for_each(|&key| self.midi(0, [0x90, key, 90]));
    }

    pub fn release(&mut self, keys: &[u8]) {
        keys.iter().for_each(|&key| self.midi(0, [0x80, key, 0]));
    }

    /// Each frame at which the plugin sent notes, and the keys then sounding on a synth behind it.
    pub fn voicings(&self) -> Vec<(u64, Vec<u8>)> {
        let mut sounding = BTreeSet::new();
        let mut voicings = Vec::new();
        for messages in self.sent.chunk_by(|a, b| a.0 == b.0) {
            for (_, message) in messages {
                match *message {
                    Message::On { channel, key } => drop(sounding.insert((key, channel))),
                    Message::Off { channel, key } => {
                        sounding.retain(|&(k, c)| !([-1, k].contains(&key) && [-1, c].contains(&channel)));
                    }
                    _ => {}
                }
            }
            voicings.push((messages[0].0, sounding.iter().map(|&(key, _)| key as u8).collect()));
        }
        voicings
    }

    /// The keys sounding now on a synth behind the plugin, lowest first.
    pub fn sounding(&self) -> Vec<u8> {
        self.voicings().pop().map(|(_, keys)| keys).unwrap_or_default()
    }
}

/// The host's output queue for one block. It holds the plugin to CLAP's rules on the order and time of events.
struct Queue<'a> {
    sent: &'a mut Vec<(u64, Message)>,
    room: usize,
    start: u64,
    frames: usize,
}

impl OutputEventBuffer for Queue<'_> {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        self.room = self.room.checked_sub(1).ok_or_else(TryPushError::new)?;
        let message = match event.as_core_event() {
            Some(CoreEventSpace::NoteOn(on)) => {
                Message::On { channel: on.channel().to_raw(), key: on.key().to_raw() }
            }
            Some(CoreEventSpace::NoteOff(off)) => {
                Message::Off { channel: off.channel().to_raw(), key: off.key().to_raw() }
            }
            Some(CoreEventSpace::Midi(midi)) => Message::Midi(midi.data()),
            // SAFETY: CLAP has the buffer stay valid during this call.
            Some(CoreEventSpace::MidiSysEx(sysex)) => Message::SysEx(unsafe { sysex.data() }.to_vec()),
            Some(CoreEventSpace::ParamGestureBegin(_)) => Message::GestureBegin,
            Some(CoreEventSpace::ParamValue(change)) => Message::Value(change.value()),
            Some(CoreEventSpace::ParamGestureEnd(_)) => Message::GestureEnd,
            _ => Message::Other,
        };
        let offset = event.header().time();
        let frame = self.start + u64::from(offset);
        assert!((offset as usize) < self.frames.max(1), "{message:?} lies outside its block");
        assert!(self.sent.last().is_none_or(|(last, _)| *last <= frame), "{message:?} is out of order");
        self.sent.push((frame, message));
        Ok(())
    }
}

pub fn playing_at(seconds: f64) -> TransportEvent {
    let bar = (seconds / 2.0).floor();
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags: TransportFlags::IS_PLAYING
            | TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_SECONDS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE,
        song_pos_beats: BeatTime::from_float(seconds * 2.0),
        song_pos_seconds: SecondsTime::from_float(seconds),
        tempo: 120.0,
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_int(0),
        loop_end_beats: BeatTime::from_int(0),
        loop_start_seconds: SecondsTime::from_int(0),
        loop_end_seconds: SecondsTime::from_int(0),
        bar_start: BeatTime::from_float(bar * 4.0),
        bar_number: bar as i32,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
