//! The CLAP and VST3 plugins: what hosts are told about them, and their life from creation to destruction.
//!
//! Hosts reach them through the [`guard`], which passes the sound.
//!
//! | Thread | Owns |
//! |---|---|
//! | audio | [`Processor`]: the engine, the MIDI ports and the writing end of the [`queue`] |
//! | [`drain`], one for all instances | nothing; it moves readouts from the queue into each [`hosted`] session, and keys from leaders to followers |
//! | mix, while that layout is shown | copies of the [`neighbours`]' histories |
//! | window | the editor, which draws the session and sends [`Gesture`]s to the main thread |
//! | main | activation, saved [`state`], and reporting gestures to the host |

mod audition;
mod drain;
mod entry;
mod guard;
mod hosted;
mod meters;
mod midi_in;
mod midi_out;
mod neighbours;
mod params;
mod pin;
mod processor;
mod queue;
#[cfg(target_os = "linux")]
mod space_bar;
pub(crate) mod state;
mod window;
mod window_handle;
mod window_threads;

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::fault::{self, Part};
use crate::parameters::MidiOut;
use params::HostParams;
use processor::Processor;
use window::{Gesture, Window};
use window_threads::WindowThreads;

/// Both plugins. `KEYS` makes it the instrument, for hosts that give MIDI only to instruments.
#[derive(Default)]
struct Harmoscope<const KEYS: bool> {
    params: Arc<HostParams>,
    /// Outlives activations, as the notes that it has left sounding do.
    midi_out: midi_out::Output,
    processor: Option<Processor>,
    /// After a fault the processor is left alone until the next activation.
    has_failed: bool,
    window_threads: WindowThreads,
}

impl<const KEYS: bool> Plugin for Harmoscope<KEYS> {
    const NAME: &'static str = if KEYS { "Harmoscope Keys" } else { "Harmoscope" };
    const VENDOR: &'static str = "Harmoscope";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        if KEYS { guard::INSTRUMENT_PORTS } else { guard::EFFECT_PORTS };
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    /// Without it, what automation does would depend on the block size.
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// Every key of every channel, down and up in one block. Past this, nice-plug allocates.
    const INPUT_EVENT_CAPACITY: usize = 16 * 128 * 2;

    type Editor = Window;
    type SysExMessage = midi_in::SysEx;
    type BackgroundTask = Gesture;

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, executor: AsyncExecutor<Self>) -> Option<Window> {
        Some(Window::new(self.params.clone(), self.window_threads.roll(), move |gesture| {
            executor.execute_gui(gesture)
        }))
    }

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let params = self.params.clone();
        Box::new(move |gesture| gesture.report(&params))
    }

    fn filter_state(state: &mut PluginState) {
        params::take_from_fields(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.deactivate();
        self.has_failed = false;
        neighbours::join(&self.params.shared);
        // An analyser that cannot listen must still pass its track's sound, so activation never fails.
        match Processor::new(config.sample_rate, &self.params.shared) {
            Ok(processor) => self.processor = Some(processor),
            Err(error) => self.params.shared.lock().notify(format!("Harmoscope cannot listen: {error}.")),
        }
        true
    }

    fn deactivate(&mut self) {
        if self.processor.take().is_some() {
            self.params.shared.lock().disconnect();
        }
    }

    fn reset(&mut self) {
        self.midi_out.release_all();
        if let Some(processor) = &mut self.processor {
            processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let audio = processor::Audio {
            main: if KEYS { &[] } else { buffer.as_slice_immutable() },
            sidechain: aux.inputs.first().map_or(&[], Buffer::as_slice_immutable),
            frames: buffer.samples(),
        };
        let parameters = self.params.parameters();
        let mode = if parameters.bypass { MidiOut::Through } else { parameters.midi_out };
        self.midi_out.begin_block(mode, context);
        let tried = self.params.shared.audition.take().filter(|_| !parameters.bypass);
        self.midi_out.audition(tried, audio.frames as f32 / context.transport().sample_rate, context);
        if let Some(processor) = self.processor.as_mut().filter(|_| !self.has_failed) {
            let listen = || processor.process(audio, parameters, &mut self.midi_out, context);
            // The panic has cost this block its deadline already, so a lock can do no more harm.
            if let Err(fault) = fault::contain(Part::Listening, listen) {
                self.has_failed = true;
                self.midi_out.release_all();
                self.params.shared.lock().notify(format!("{fault} The sound is not affected."));
            }
        }
        // Any that no processor took.
        while let Some(event) = context.next_event() {
            self.midi_out.forward(event, context);
        }
        // A host may put a plugin with quiet outputs to sleep, though keys are down or notes are ours to end.
        ProcessStatus::KeepAlive
    }
}

impl<const KEYS: bool> ClapPlugin for Harmoscope<KEYS> {
    const CLAP_ID: &'static str =
        if KEYS { "org.harmoscope.harmoscope-keys" } else { "org.harmoscope.harmoscope" };
    const CLAP_DESCRIPTION: Option<&'static str> = Some(env!("CARGO_PKG_DESCRIPTION"));
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        if KEYS { ClapFeature::Instrument } else { ClapFeature::AudioEffect },
        ClapFeature::Analyzer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| self.params.add_pages(section));
    }
}

impl<const KEYS: bool> Vst3Plugin for Harmoscope<KEYS> {
    const VST3_CLASS_ID: [u8; 16] = if KEYS { *b"Harmoscope.Keys." } else { *b"Harmoscope.Audio" };
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[if KEYS { Vst3SubCategory::Instrument } else { Vst3SubCategory::Fx }, Vst3SubCategory::Analyzer];
}
