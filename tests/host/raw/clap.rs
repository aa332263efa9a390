//! The CLAP plugin, called past `clack-host`'s checks.

use std::ptr;

use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_host::events::event_types::{NoteOffEvent, NoteOnEvent, TransportEvent};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{Event as _, Match};
use clack_host::prelude::*;
use clack_host::utils::BeatTime;
use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::process::{CLAP_PROCESS_CONTINUE, clap_process};

use super::{Block, Event, Format, Layout, Place, Port, first};
use crate::rig::{EFFECT, Instance, KEYS, Player, RATE_HZ, playing_at};

pub struct Clap {
    plugin: Instance,
    player: Player,
}

impl Format for Clap {
    fn open([input, sidechain, output]: Layout) -> Option<Self> {
        let mut plugin = Instance::new(if input == 0 { KEYS } else { EFFECT });
        let inputs: Vec<usize> = [input, sidechain].into_iter().filter(|&channels| channels > 0).collect();
        let layouts = plugin.extension::<PluginAudioPortsConfig>();
        (0..layouts.count(&plugin.handle())).find(|&id| {
            layouts.select(&plugin.handle(), ClapId::new(id)).unwrap();
            plugin.ports(true) == inputs && plugin.ports(false) == [output]
        })?;
        let mut player = plugin.try_activate(RATE_HZ, 512)?;
        player.processor.ensure_processing_started().unwrap();
        Some(Self { plugin, player })
    }

    fn process(&mut self, block: &Block) -> Vec<(u32, i16)> {
        let (mut heard, mut sent) = (EventBuffer::new(), EventBuffer::new());
        for &(frame, event) in &block.events {
            let (frame, note) = (frame as u32, |key: i16| Pckn::new(0_u16, 0_u16, key as u16, Match::All));
            match event {
                Event::Key { key, down: true } => heard.push(&NoteOnEvent::new(frame, note(key), 0.7)),
                Event::Key { key, down: false } => heard.push(&NoteOffEvent::new(frame, note(key), 0.0)),
                Event::Automation(value) => {
                    heard.push(&self.plugin.change(frame, "Response", &format!("{}%", value * 100.0)));
                }
                Event::Transport(place) => heard.push(&transport(place).with_time(frame)),
            }
        }
        let buffer = |port: &Port| clap_audio_buffer {
            data32: port.pointer(),
            data64: ptr::null_mut(),
            channel_count: port.count as u32,
            latency: 0,
            constant_mask: 0,
        };
        let [mut inputs, mut outputs] =
            [&block.inputs, &block.outputs].map(|ports| ports.iter().map(buffer).collect::<Vec<_>>());
        let (transport, heard) = (block.place.map(transport), heard.as_input());
        let mut outbox = sent.as_output();
        let call = clap_process {
            steady_time: -1,
            frames_count: block.frames as u32,
            transport: transport.as_ref().map_or(ptr::null(), |transport| ptr::from_ref(transport).cast()),
            audio_inputs: first(&mut inputs),
            audio_outputs: first(&mut outputs),
            audio_inputs_count: inputs.len() as u32,
            audio_outputs_count: outputs.len() as u32,
            in_events: ptr::from_ref(&heard).cast(),
            out_events: outbox.as_raw(),
        };
        let plugin = self.plugin.handle().as_raw_ptr();
        // SAFETY: every pointer is null or to something that outlives the call.
        assert_eq!(unsafe { (*plugin).process.unwrap()(plugin, &call) }, CLAP_PROCESS_CONTINUE);
        let strike = |event: &UnknownEvent| match event.as_core_event()? {
            CoreEventSpace::NoteOn(on) => Some((on.time(), on.key().to_raw())),
            _ => None,
        };
        sent.iter().filter_map(strike).collect()
    }

    fn finish(mut self) -> Vec<u8> {
        self.plugin.deactivate(self.player);
        self.plugin.save()
    }
}

fn transport(place: Place) -> TransportEvent {
    TransportEvent {
        bar_start: BeatTime::from_float(place.bar_start_beats),
        bar_number: place.bar,
        time_signature_numerator: place.beats_a_bar,
        ..playing_at(place.beats / 2.0)
    }
}
