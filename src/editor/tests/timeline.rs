//! Picking, correcting and zooming in the timeline.

use egui::{MouseWheelUnit, TouchPhase, vec2};

use super::*;

fn chord_at(window: &mut Window, seconds: f64) -> String {
    window.host().history.chord_at(seconds).unwrap().chord.to_string()
}

pub(super) fn pick(window: &mut Window, seconds: f64) {
    let at = window.chord_lane(seconds);
    window.stroke(&[at]);
}

#[test]
fn clicking_a_chord_shows_that_moment_with_its_distances() {
    let mut host = Host::after(&SONG);
    host.view.maps[0] = Map::Staff;
    let mut window = host.open();
    pick(&mut window, 5.2);
    for name in ["Chord Dm", "Numeral ii", "From Am", "Notes D3 A3 F4 D5"] {
        assert!(window.shows(name), "{name}");
    }
    assert!(legibility::texts(&window).iter().any(|text| text == "Pitch space"));
    window.click("Showing 0:05");
    assert!(window.shows("Chord C"));
}

#[test]
fn a_corrected_chord_survives_a_replay_and_can_be_undone() {
    let mut window = Host::after(&SONG).open();
    pick(&mut window, 5.0);
    window.click("Correct");
    window.click("7");
    assert_eq!(chord_at(&mut window, 5.0), "D7");
    assert!(window.shows("Numeral V7/V"));
    window.host().play(&SONG);
    assert_eq!(chord_at(&mut window, 5.0), "D7");
    window.click("Undo");
    assert_eq!(chord_at(&mut window, 5.0), "Dm");
    window.click("Redo");
    assert_eq!(chord_at(&mut window, 5.0), "D7");
}

#[test]
fn a_corrected_key_changes_the_numerals() {
    let mut window = Host::after(&SONG).open();
    let at = Pos2::new(window.chord_lane(11.0).x, window.rect("Lanes").top() + 6.0);
    window.stroke(&[at]);
    window.click("Correct");
    window.click("F");
    assert!(window.shows("Key F major") && window.shows("Numeral I"));
}

#[test]
fn the_wheel_zooms_and_the_ruler_scrolls() {
    let mut window = Host::after(&SONG).open();
    window.0.hover_at(window.rect("Lanes").center());
    let (unit, phase) = (MouseWheelUnit::Point, TouchPhase::Move);
    window.0.event(Event::MouseWheel {
        unit,
        delta: vec2(0.0, 400.0),
        modifiers: Modifiers::NONE,
        phase,
        source: egui::MouseWheelSource::Wheel,
    });
    window.0.run();
    assert!(window.host().view.timeline_seconds < 6.0);
    let has_a_minor = |window: &Window| legibility::texts(window).iter().any(|text| text == "vi");
    assert!(!has_a_minor(&window));
    let ruler = window.rect("Ruler");
    window.stroke(&[ruler.left_center() + vec2(5.0, 0.0), ruler.right_center() + vec2(4000.0, 0.0)]);
    assert!(has_a_minor(&window));
    window.click("Follow");
    assert!(!has_a_minor(&window));
}

#[test]
fn clearing_the_history_asks_first() {
    let mut window = Host::after(&SONG).open();
    window.click("Clear");
    assert!(!window.host().history.chords().is_empty());
    window.click("Erase the history and its corrections");
    assert!(window.host().history.chords().is_empty());
}
