//! The widgets that only the standalone app has.

use super::*;

pub(super) fn status(file: Option<FileStatus>) -> AppStatus {
    let picker =
        |names: &[&str]| Picker { names: names.iter().map(|name| (*name).to_owned()).collect(), chosen: 0 };
    AppStatus {
        audio_input: picker(&["None", "Mikrofon wewnętrzny"]),
        audio_channels: picker(&["All channels", "Channel 1", "Channel 2", "Channel 3", "Channels 1 + 2"]),
        midi_input: picker(&["All keyboards", "Клавиатура", "鍵盤"]),
        device_warning: Some("There is no sound device.".to_owned()),
        file,
        file_hovers: false,
    }
}

pub(super) fn file() -> FileStatus {
    FileStatus {
        path: "Dvořák – Mơ ước 新世界.flac".into(),
        progress: None,
        playing: false,
        position_seconds: 3.0,
        practice: Practice::default(),
        analysis: None,
    }
}

#[test]
fn inputs_are_picked_in_the_window_which_says_if_there_is_no_device() {
    let mut window = Host { app: Some(status(None)), ..Host::new() }.open();
    assert!(window.shows("There is no sound device."));
    for name in ["Audio input", "Mikrofon wewnętrzny", "Channels", "Channel 3", "MIDI input", "Клавиатура"]
    {
        window.click(name);
    }
    assert_eq!(
        window.take_actions(),
        [AppRequest::PickAudioInput(1), AppRequest::PickAudioChannels(3), AppRequest::PickMidiInput(1)]
            .map(Action::App)
    );
}

#[test]
fn an_open_file_shows_the_moment_at_its_cursor_and_can_be_played_and_sought() {
    let mut window = Host { app: Some(status(Some(file()))), ..Host::after(&SONG) }.open();
    assert!(window.shows("Chord Am"));
    assert!(legibility::texts(&window).iter().any(|text| text == "Dvořák – Mơ ước ···.flac"));
    window.0.key_press(Key::Space);
    window.0.run();
    window.click("Position");
    let actions = window.take_actions();
    let [Action::App(AppRequest::Play), .., Action::App(AppRequest::Seek(seconds))] = actions[..] else {
        panic!("{actions:?}");
    };
    assert!((seconds - 8.0).abs() < 0.1);
}
