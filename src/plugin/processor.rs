//! One block on the audio thread: samples and events into the engine in order of time, and readouts out.

use std::error::Error;
use std::ops::Range;
use std::sync::Arc;

use nice_plug::prelude::*;

use super::drain::Subscription;
use super::hosted::Shared;
use super::midi_in::{self, SysEx};
use super::{meters, midi_out, queue};
use crate::editor::Meters;
use crate::engine::Engine;
use crate::history::{self, Meter};
use crate::midi::MidiEvent;
use crate::parameters::Parameters;
use crate::theory::Chord;

/// A block's samples, by channel. They are never written to.
#[derive(Clone, Copy)]
pub(super) struct Audio<'a, 'host> {
    pub main: &'a [&'host mut [f32]],
    pub sidechain: &'a [&'host mut [f32]],
    pub frames: usize,
}

/// All that an active plugin's audio thread needs, sized at activation.
pub(super) struct Processor {
    engine: Engine,
    /// Those of the last block.
    parameters: Parameters,
    /// The chord for the MIDI output: the last one heard, or the last before Hold.
    chord: Option<Chord>,
    midi_in: midi_in::Input,
    readouts: queue::Writer,
    shared: Arc<Shared>,
    _drained_by: Subscription,
}

impl Processor {
    pub fn new(sample_rate_hz: f32, shared: &Arc<Shared>) -> Result<Self, Box<dyn Error>> {
        let engine = Engine::new(sample_rate_hz)?;
        let subscription = Subscription::new(shared)?;
        let (readouts, reader) = queue::new();
        shared.lock().connect(reader);
        Ok(Self {
            engine,
            parameters: Parameters::default(),
            chord: None,
            midi_in: midi_in::Input::new(),
            readouts,
            shared: shared.clone(),
            _drained_by: subscription,
        })
    }

    pub fn reset(&mut self) {
        self.engine.reset();
    }

    pub fn process<P: Plugin<SysExMessage = SysEx>>(
        &mut self,
        audio: Audio,
        parameters: Parameters,
        midi_out: &mut midi_out::Output,
        host: &mut impl ProcessContext<P>,
    ) {
        if parameters != self.parameters {
            if parameters.bypass && !self.parameters.bypass {
                // As when a host stops calling: what was under way ends, and the window shows nothing.
                self.engine.reset();
                self.readouts.push(queue::Entry { parameters, ..queue::Entry::default() });
            }
            self.parameters = parameters;
            self.engine.set_settings(parameters.for_engine());
        }
        let mut heard_frames = 0;
        let mut loudest_note = 0.0;
        while let Some(event) = host.next_event() {
            // A host must send events in order and within the block, but nothing here depends on it.
            let frame = (event.timing() as usize).min(audio.frames);
            if frame > heard_frames {
                self.listen(audio, heard_frames..frame, midi_out, host);
                heard_frames = frame;
            }
            let Some(event) = self.midi_in.normalize(event, host.plugin_api()) else { continue };
            if let Some(event) = midi_in::for_engine(&event).filter(|_| !parameters.bypass) {
                if let MidiEvent::NoteOn { velocity, .. } = event {
                    loudest_note = velocity.max(loudest_note);
                }
                self.engine.midi(event);
            }
            midi_out.forward(event, host);
        }
        self.listen(audio, heard_frames..audio.frames, midi_out, host);

        if self.shared.is_watched() {
            let [audio_peak, sidechain] = [audio.main, audio.sidechain].map(meters::peak);
            let seconds = audio.frames as f32 / host.transport().sample_rate;
            self.shared.meters.update(Meters { audio: audio_peak, sidechain, midi: loudest_note }, seconds);
        }
    }

    fn listen<P: Plugin<SysExMessage = SysEx>>(
        &mut self,
        audio: Audio,
        frames: Range<usize>,
        midi_out: &mut midi_out::Output,
        host: &mut impl ProcessContext<P>,
    ) {
        if self.parameters.bypass {
            return;
        }
        let (main, main_count) = excerpt(audio.main, &frames);
        let (sidechain, sidechain_count) = excerpt(audio.sidechain, &frames);
        self.engine.process(
            &main[..main_count],
            &sidechain[..sidechain_count],
            frames.len(),
            |offset, readout| {
                let frame = frames.start + offset;
                let transport = transport_at(host.transport(), frame);
                self.readouts.push(queue::Entry {
                    readout: *readout,
                    transport,
                    parameters: self.parameters,
                });
                if !self.parameters.settings.hold {
                    self.chord = readout.chord();
                }
                midi_out.show(self.chord, frame as u32, host);
            },
        );
    }
}

/// Some frames of a port's channels, and how many channels it has.
fn excerpt<'a>(channels: &'a [&mut [f32]], frames: &Range<usize>) -> ([&'a [f32]; 2], usize) {
    let mut parts = [&[][..]; 2];
    let whole = channels.iter().filter_map(|channel| channel.get(frames.clone()));
    let count = parts.iter_mut().zip(whole).map(|(part, samples)| *part = samples).count();
    (parts, count)
}

/// Where the song is at a frame of the block, if the host has a tempo and a position.
fn transport_at(host: &Transport, frame: usize) -> Option<history::Transport> {
    let tempo_bpm = host.tempo?;
    let moved_beats =
        if host.playing { frame as f64 / f64::from(host.sample_rate) * tempo_bpm / 60.0 } else { 0.0 };
    let part = |value: Option<i32>| value.and_then(|value| u8::try_from(value).ok()).unwrap_or(4);
    Some(history::Transport {
        playing: host.playing,
        beats: host.pos_beats()? + moved_beats,
        tempo_bpm,
        meter: Meter {
            numerator: part(host.time_sig_numerator),
            denominator: part(host.time_sig_denominator),
        },
        bar_start_beats: host.bar_start_pos_beats().unwrap_or(0.0),
        // The field, because the method of that name guesses as if the meter had never changed.
        bar_number: host.bar_number.map(|from_zero| from_zero.saturating_add(1)),
    })
}
