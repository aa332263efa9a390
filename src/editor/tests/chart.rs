//! The chart, in the app and in a plugin.

use super::legibility::texts;
use super::*;

/// The song as a file, with the cursor on its Am.
fn open_file() -> Window {
    let mut host = Host { app: Some(app::status(Some(app::file()))), ..Host::after(&SONG) };
    host.view.layout = Layout::Chart;
    host.open()
}

/// The middle of a bar, from 0, in the first row of eight.
fn bar(window: &Window, bar: u8) -> Pos2 {
    let bars = window.rect("Bars");
    bars.min + Vec2::new(bars.width() * (f32::from(bar) + 0.5) / 8.0, 30.0)
}

fn practice(window: &mut Window) -> Practice {
    match window.take_actions().pop() {
        Some(Action::App(AppRequest::Practise(practice))) => practice,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_chord_is_named_with_diagrams_of_the_present_and_the_next() {
    let window = open_file();
    assert!(["C", "Am", "Dm", "G7", "F"].iter().all(|name| texts(&window).iter().any(|text| text == name)));
    assert!(window.shows("Now: Am") && window.shows("Next: Dm"));
}

#[test]
fn a_click_or_an_arrow_seeks_and_dragged_bars_loop_at_any_speed() {
    let mut window = open_file();
    window.stroke(&[bar(&window, 3)]);
    window.press(Key::ArrowRight);
    let actions = window.take_actions();
    let [Action::App(AppRequest::Seek(clicked)), Action::App(AppRequest::Seek(next))] = actions[..] else {
        panic!("{actions:?}");
    };
    assert!((clicked - 6.0).abs() < 0.05 && (next - 4.0).abs() < 0.05, "{actions:?}");

    window.stroke(&[bar(&window, 1), bar(&window, 2)]);
    for name in ["Loop", "Click", "Speed", "50%"] {
        window.click(name);
    }
    let Practice { looped: Some(looped), speed: 0.5, click: true, .. } = practice(&mut window) else {
        panic!()
    };
    assert!((looped.start - 2.0).abs() < 0.05 && (looped.end - 6.0).abs() < 0.05, "{looped:?}");
}

#[test]
fn transposing_and_a_capo_rename_the_chart_and_shift_the_sound_only_if_asked() {
    let mut window = open_file();
    for name in ["Transpose", "B♭ instrument"] {
        window.click(name);
    }
    window.press(Key::Escape);
    assert!(window.shows("Now: Bm") && window.take_actions().is_empty());
    for name in ["Capo", "Capo 2", "Shift"] {
        window.click(name);
    }
    assert!(window.shows("Now: Am") && practice(&mut window).semitones == 2);
}

#[test]
fn a_chord_is_typed_in_the_charts_key_and_kept_in_the_songs() {
    let mut window = open_file();
    window.press(Key::Plus);
    window.press(Key::Plus);
    window.press(Key::Enter);
    window.enter("H7b");
    assert!(window.shows("Now: Bm") && texts(&window).iter().any(|text| text == "Not a chord yet"));
    window.press(Key::Escape);
    window.click("Correct");
    window.enter("B7");
    assert!(window.shows("Now: B7"));
    assert_eq!(window.host().history.chord_at(3.0).unwrap().chord.to_string(), "A7");
}

#[test]
fn a_section_is_renamed() {
    let mut window = open_file();
    for name in ["A", "A", "Chorus"] {
        window.click(name);
    }
    assert_eq!(window.host().history.sections()[0].name, "Chorus");
}

#[test]
fn the_app_lists_its_shortcuts_and_a_plugin_has_none() {
    let mut window = open_file();
    window.press(Key::F1);
    assert!(texts(&window).iter().any(|text| text == "Play or pause"));
    let mut window = Host::after(&SONG).open();
    window.press(Key::Num2);
    assert_eq!(window.host().view.layout, Layout::Overview);
}
