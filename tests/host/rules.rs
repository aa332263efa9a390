//! Rules of CLAP that hosts rely on, and that no other test here touches.

use std::collections::BTreeSet;
use std::ffi::CString;
use std::io::{self, Read, Write};

use clack_extensions::params::PluginParams;
use clack_extensions::state::PluginState;
use clack_host::events::Event;
use clack_host::events::event_types::{ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::utils::{BeatTime, SecondsTime};
use fastrand::Rng;

use crate::assert_plays;
use crate::rig::music::{A_MINOR, C_MAJOR};
use crate::rig::{EFFECT, ENTRY, Instance, KEYS, chord_player, playing_at};

#[test]
fn each_plugin_has_one_category_and_no_feature_twice() {
    let factory = ENTRY.get_plugin_factory().unwrap();
    let listed: Vec<_> = factory.plugin_descriptors().collect();
    assert_eq!(listed.len(), 2);
    for (plugin, (id, category)) in listed.iter().zip([(EFFECT, c"audio-effect"), (KEYS, c"instrument")]) {
        assert_eq!((plugin.id(), plugin.features().next()), (Some(id), Some(category)));
        assert_eq!(plugin.features().collect::<BTreeSet<_>>().len(), plugin.features().count());
        assert_eq!(Instance::new(id).handle().descriptor().unwrap().id(), Some(id));
    }
}

#[test]
fn any_values_text_reads_back_as_the_same_text() {
    let (mut plugin, mut rng) = (Instance::new(EFFECT), Rng::with_seed(5));
    let params = plugin.extension::<PluginParams>();
    for parameter in plugin.parameters() {
        let handle = plugin.handle();
        let text = |value| {
            CString::new(params.value_to_text(&handle, parameter.id, value, &mut [0; 64]).unwrap()).unwrap()
        };
        for share in [0.0, 1.0].into_iter().chain((0..200).map(|_| rng.f64())) {
            let shown = text(share * parameter.max_value);
            assert_eq!(params.text_to_value(&handle, parameter.id, &shown).map(text), Some(shown));
        }
    }
}

#[test]
fn an_event_of_another_namespace_moves_no_parameter() {
    let (mut plugin, mut player) = chord_player();
    let mut foreign: ParamValueEvent = plugin.change(10, "Hold", "On");
    // SAFETY: no one reads an event of a namespace that they do not know.
    unsafe { foreign.as_raw_mut() }.header.space_id = 7;
    player.events.push(&foreign);
    player.process(64);
    assert_eq!(plugin.get("Hold"), "Off");
}

/// A host's stream that moves a few bytes a call.
struct Trickle<T>(T);

impl<T: Read> Read for Trickle<T> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(5).read(bytes)
    }
}

impl<T: Write> Write for Trickle<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(7)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_state_passes_through_short_reads_and_writes_and_an_empty_one_is_refused() {
    let (mut first, mut second) = (Instance::new(EFFECT), Instance::new(EFFECT));
    first.set("Tuning", "432");
    let (saved, mut again, state) = (first.save(), Vec::new(), second.extension::<PluginState>());
    state.load(&second.handle(), &mut Trickle(&saved[..])).unwrap();
    assert!(!second.load(&[]));
    state.save(&second.handle(), &mut Trickle(&mut again)).unwrap();
    assert_eq!(again, saved);
}

#[test]
fn transport_events_of_any_content_are_survived() {
    let ((mut plugin, mut player), mut rng) = (chord_player(), Rng::with_seed(6));
    player.press(&C_MAJOR);
    for _ in 0..400 {
        for frame in [0, 1, 700] {
            let numbers = [f64::NAN, f64::INFINITY, -120.0, 0.0, 1e-9, 90.0, 120.0, 1e12];
            let [tempo, tempo_inc] = [(); 2].map(|()| rng.choice(numbers).unwrap());
            let mut place = || rng.i64(..) >> rng.u8(..64);
            let wild = TransportEvent {
                song_pos_beats: BeatTime::from_bits(place()),
                song_pos_seconds: SecondsTime::from_bits(place()),
                bar_start: BeatTime::from_bits(place()),
                bar_number: (place() >> 32) as i32,
                time_signature_numerator: place() as u16,
                time_signature_denominator: place() as u16,
                flags: TransportFlags::from_bits_truncate(rng.u32(..) | rng.u32(..)),
                tempo,
                tempo_inc,
                ..playing_at(0.0)
            };
            player.events.push(&wild.with_time(frame));
        }
        player.events.push(&plugin.change(1500, "Response", "50%"));
        player.process(2048);
    }
    player.release(&C_MAJOR);
    player.press(&A_MINOR);
    player.wait(0.5);
    assert_plays(&player, &A_MINOR);
    let state = plugin.save();
    assert!(plugin.load(&state));
}
