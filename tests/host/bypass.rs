//! The host's own controls: its bypass switch, and its pages of knobs.

use std::ffi::CStr;
use std::mem;

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clap_sys::ext::remote_controls::{CLAP_EXT_REMOTE_CONTROLS, clap_plugin_remote_controls};
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::kIsBypass;

use crate::assert_plays;
use crate::raw::Vst3;
use crate::rig::Message::{Off, On};
use crate::rig::music::{A_MINOR, C_MAJOR, F_MAJOR, G_MAJOR, sound};
use crate::rig::{EFFECT, Instance, RATE_HZ, chord_player, saved};

const PLACE: usize = 10;

#[test]
fn both_formats_mark_one_parameter_as_the_bypass() {
    let (mut plugin, component) = (Instance::new(EFFECT), Vst3::create(0));
    let params = plugin.extension::<PluginParams>();
    for place in 0..plugin.parameters().len() {
        let flags =
            params.get_info(&plugin.handle(), place as u32, &mut ParamInfoBuffer::new()).unwrap().flags;
        assert_eq!(flags.contains(ParamInfoFlags::IS_BYPASS), place == PLACE);
        assert_eq!(Vst3::parameter(&component, place as i32).flags & kIsBypass != 0, place == PLACE);
    }
}

#[test]
fn bypassed_it_passes_everything_ends_its_notes_and_hears_nothing() {
    let (mut plugin, mut player) = chord_player();
    player.song_seconds = Some(0.0);
    player.play(&sound(&C_MAJOR, 2.0, RATE_HZ));
    let (start, held) = (player.frame, player.sounding());
    player.sent.clear();
    player.events.push(&plugin.change(100, "Bypass", "On"));
    player.midi(200, [0x92, 41, 90]);
    for block in sound(&F_MAJOR, 2.0, RATE_HZ).chunks(512) {
        player.play(block);
        assert_eq!(player.outputs[0][..block.len()], *block);
    }
    let mut expected: Vec<_> =
        held.iter().map(|&key| (start + 100, Off { channel: 0, key: key.into() })).collect();
    expected.push((start + 200, On { channel: 2, key: 41 }));
    assert_eq!(player.sent, expected);

    player.events.push(&plugin.change(0, "Bypass", "Off"));
    player.play(&sound(&G_MAJOR, 2.0, RATE_HZ));
    assert_plays(&player, &G_MAJOR);
    plugin.deactivate(player);
    let history = saved::history(&plugin.save());
    let [c, g] = history.chords() else { panic!("{:?}", history.chords()) };
    assert_eq!([c, g].map(|span| span.chord.to_string()), ["C", "G"]);
    assert!(c.end_seconds < 2.1 && (g.start_seconds - 4.0).abs() < 0.4, "{c:?} {g:?}");
}

#[test]
fn a_players_keys_sound_on_through_the_bypass() {
    let mut plugin = Instance::new(EFFECT);
    let mut player = plugin.activate(RATE_HZ);
    player.press(&A_MINOR);
    for state in ["On", "Off"] {
        player.events.push(&plugin.change(10, "Bypass", state));
        player.wait(0.2);
        assert_plays(&player, &A_MINOR);
    }
}

#[test]
fn the_bypass_is_saved_and_the_first_versions_state_has_it_off() {
    let (mut first, mut second) = (Instance::new(EFFECT), Instance::new(EFFECT));
    first.set("Bypass", "On");
    assert!(second.load(&first.save()));
    assert_eq!(second.get("Bypass"), "On");
    assert!(second.load(&saved::pack(&crate::state::fixture())));
    assert_eq!(second.get("Bypass"), "Off");
}

#[test]
fn the_pages_of_knobs_hold_every_other_parameter() {
    let mut plugin = Instance::new(EFFECT);
    let (parameters, raw) = (plugin.parameters(), plugin.handle().as_raw_ptr());
    // SAFETY: these are CLAP's calls, and zeros are a valid page.
    let pages: Vec<String> = unsafe {
        let pages = (*raw).get_extension.unwrap()(raw, CLAP_EXT_REMOTE_CONTROLS.as_ptr());
        let pages = pages.cast::<clap_plugin_remote_controls>().as_ref().unwrap();
        let describe = |index| {
            let mut page = mem::zeroed();
            assert!(pages.get.unwrap()(raw, index, &mut page));
            let name = |id| parameters.iter().find(|it| it.id.get() == id).map(|it| &*it.name);
            let knobs: Vec<_> = page.param_ids.into_iter().filter_map(name).collect();
            format!("{}: {}", CStr::from_ptr(page.page_name.as_ptr()).to_string_lossy(), knobs.join(", "))
        };
        (0..pages.count.unwrap()(raw)).map(describe).collect()
    };
    assert_eq!(
        pages,
        [
            "Main: Source, Key, Response, Key Memory, Vocabulary, Tuning, Hold, MIDI Out",
            "More: Pedal, Channel 10, Key Source"
        ]
    );
}
