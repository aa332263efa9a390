//! The readout, the parameters, the maps and the window.

use egui::vec2;

use super::*;
use crate::engine::{KeyMemory, Source, Vocabulary};
use crate::parameters::MidiOut;
use crate::theory::Notation;

#[test]
fn the_header_names_the_chord_its_numeral_the_key_and_the_live_input() {
    let window = Host::after(&SONG[..7]).open();
    for name in ["Chord G7", "Numeral V7", "Key C major", "MIDI is live.", "Audio is silent."] {
        assert!(window.shows(name), "{name}");
    }
}

#[test]
fn with_no_signal_it_says_how_to_route_one() {
    let window = Host::new().open();
    assert!(legibility::texts(&window).iter().any(|text| text.contains("route MIDI here")));
    assert!(
        !legibility::texts(&Host::after(&SONG).open()).iter().any(|text| text.contains("route MIDI here"))
    );
}

#[test]
fn an_idle_editor_asks_for_no_frames() {
    for maps in [
        [Map::Torus, Map::Tonnetz],
        [Map::Scales, Map::Spiral],
        [Map::Keyscape, Map::Staff],
        [Map::Circle; 2],
    ] {
        for layout in [Layout::Overview, Layout::Stage, Layout::Strip] {
            let mut host = Host::after(&SONG);
            (host.view.maps, host.view.layout) = (maps, layout);
            let mut window = host.open();
            window.0.run_steps(2);
            let delay = window.0.output().viewport_output[&ViewportId::ROOT].repaint_delay;
            assert_eq!(delay, std::time::Duration::MAX, "{maps:?} in {layout:?}");
        }
    }
}

#[test]
fn a_new_chord_sets_the_maps_moving() {
    let mut window = Host::after(&SONG).open();
    window.host().play(&SONG[..4]);
    assert!(window.0.run() > 3);
}

#[test]
fn every_choice_can_be_reached_in_the_smallest_window_and_is_one_gesture() {
    let mut host = Host::new();
    host.view.size = [480.0, 300.0];
    let mut window = host.open();
    window.click("Settings");
    for (name, choice) in [
        ("Source", "Audio + MIDI"),
        ("Key", "G♭"),
        ("Key Memory", "Song"),
        ("Vocabulary", "Triads"),
        ("Pedal", "Ignore"),
        ("Channel 10", "Notes"),
        ("Hold", "On"),
        ("MIDI Out", "Bass"),
        ("Tuning", "432"),
    ] {
        let parameter = *Parameter::ALL.iter().find(|parameter| parameter.name == name).unwrap();
        window.click(name);
        window.click(choice);
        let set = Action::Set(parameter, parameter.get(&window.host().parameters));
        assert_eq!(window.take_actions(), [Action::Begin(parameter), set, Action::End(parameter)]);
    }
    let Parameters { settings, midi_out, .. } = window.host().parameters;
    assert_eq!((settings.source, settings.key_memory), (Source::AudioAndMidi, KeyMemory::Song));
    assert_eq!((settings.key, settings.vocabulary), ("Gb major".parse().ok(), Vocabulary::Triads));
    assert_eq!((settings.follow_pedal, settings.channel_10_is_drums, settings.hold), (false, false, true));
    assert_eq!((settings.tuning_hz, midi_out), (Some(432.0), MidiOut::Bass));
}

#[test]
fn a_drag_of_a_slider_is_one_gesture_with_many_values() {
    let mut window = Host::new().open();
    let slider = window.rect("Response");
    window.stroke(&[0.3, 0.6, 0.8, 1.5].map(|share| slider.lerp_inside(vec2(share, 0.5))));
    let actions = window.take_actions();
    let [Action::Begin(begun), sets @ .., Action::End(ended)] = &actions[..] else {
        panic!("{actions:?}");
    };
    assert_eq!([begun.name, ended.name], ["Response"; 2]);
    assert!(
        sets.len() == 4 && sets.iter().all(|set| matches!(set, Action::Set(it, _) if it == begun)),
        "{sets:?}"
    );
    assert_eq!(window.host().parameters.settings.response, 1.0);
}

#[test]
fn pointing_at_a_key_on_the_torus_shows_its_scale_and_clicking_sets_and_frees_it() {
    let mut window = Host::after(&SONG).open();
    window.0.hover_at(window.rect("E♭ major").center());
    window.0.run();
    assert!(legibility::texts(&window).iter().any(|text| text.contains("E♭ F G A♭ B♭ C D")));
    window.click("E♭ major");
    assert_eq!(window.host().parameters.settings.key, "Eb major".parse().ok());
    window.click("E♭ major");
    assert_eq!(window.host().parameters.settings.key, None);
    window.click("Hide names");
    assert!(!window.shows("E♭ major"));
}

#[test]
fn a_set_entered_on_twelve_keys_joins_the_map_of_scales() {
    let mut window = Host::after(&SONG).open();
    for name in
        ["Left map", "Scales", "Add scales", "Remove all", "D", "E♭", "F♯", "A♭", "Add", "A", "Dorian", "Add"]
    {
        window.click(name);
    }
    assert!(window.shows("D 0146") && window.shows("A Dorian"));
    assert_eq!(window.host().view.scales.len(), 2);
}

#[test]
fn dragging_turns_the_spiral_array() {
    let mut host = Host::after(&SONG);
    host.view.maps[1] = Map::Spiral;
    let mut window = host.open();
    let (middle, [turn, swing]) =
        (window.rect("Spiral Array model").center(), window.host().view.spiral_angles);
    window.stroke(&[middle, middle + vec2(30.0, 50.0)]);
    let [turned, swung] = window.host().view.spiral_angles;
    assert!(turned > turn && swung > swing);
}

#[test]
fn the_staff_spells_the_notes_for_the_key() {
    let mut host = Host::new();
    host.parameters.settings.key = "Gb major".parse().ok();
    host.view.maps[0] = Map::Staff;
    host.play(&["B2 F#3 D#4"]);
    assert!(host.open().shows("Notes C♭3 G♭3 E♭4"));
}

#[test]
fn names_follow_the_chosen_notation() {
    let mut window = Host::after(&["Bb2 F3 D4 A4"]).open();
    window.click("Settings");
    window.click("Display");
    for (choice, chord) in [("Jazz  B♭–7", "Chord B♭Δ7"), ("German  Bm7", "Chord Bmaj7")] {
        window.click(choice);
        assert!(window.shows(chord), "{chord}");
    }
}

#[test]
fn the_strip_lowers_the_window_and_leaving_it_restores_the_height() {
    let mut window = Host::after(&SONG).open();
    window.click("More layouts");
    assert_eq!(window.click("Strip").0, [ViewportCommand::InnerSize(vec2(1040.0, 72.0))]);
    window.0.set_size(vec2(1040.0, 72.0)).run();
    assert_eq!(window.click("Full view").0, [ViewportCommand::InnerSize(vec2(1040.0, 720.0))]);
}

#[test]
fn the_grip_resizes_the_window_down_to_its_least() {
    let mut window = Host::new().open();
    let asked = window.stroke(&[window.rect("Resize").center(), Pos2::new(20.0, 20.0)]).0;
    assert_eq!(asked, [ViewportCommand::InnerSize(vec2(480.0, 300.0))]);
}

#[test]
fn the_view_state_comes_back_from_json_and_nonsense_in_it_is_tamed() {
    let view =
        ViewState { notation: Notation::Jazz, maps: [Map::Staff, Map::Scales], ..ViewState::default() };
    assert_eq!(serde_json::from_str::<ViewState>(&serde_json::to_string(&view).unwrap()).unwrap(), view);

    let mut host = Host::after(&SONG);
    let scales = view.scales.repeat(100);
    host.view =
        ViewState { zoom: -3.0, timeline_seconds: f64::NAN, spiral_angles: [f32::NAN; 2], scales, ..view };
    let mut window = host.open();
    assert_eq!((window.host().view.zoom, window.host().view.scales.len()), (1.0, 24));
}

#[test]
fn a_notice_can_be_dismissed() {
    let mut host = Host::new();
    host.notice = Some("The saved history is damaged.".to_owned());
    let mut window = host.open();
    window.click("Dismiss");
    assert_eq!(window.take_actions(), [Action::DismissNotice]);
}

#[test]
fn the_window_says_that_it_is_bypassed_and_has_no_control_for_it() {
    let mut window = Host::after(&SONG).open();
    assert!(!window.shows("Bypassed by the host"));
    window.host().parameters.bypass = true;
    window.click("Settings");
    assert!(window.shows("Bypassed by the host") && window.shows("Pedal") && !window.shows("Bypass"));
}
