//! The stage, and the map of next chords.

use egui::Shape;

use super::*;
use crate::theory::{Chord, PitchClass, PitchClassSet};

/// Where the largest text begins, and its size.
fn largest(window: &Window) -> (Pos2, Vec2) {
    let texts = window.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
        Shape::Text(text) => Some((text.pos, text.galley.size())),
        _ => None,
    });
    texts.rev().max_by(|a, b| a.1.y.total_cmp(&b.1.y)).unwrap()
}

#[test]
fn the_root_letter_stands_still_as_the_name_grows() {
    let letters = ["C3 E4 G4", "C3 Eb4 G4 Bb4", "C2 E3 Bb3 D#4 G4"].map(|voicing| {
        let mut host = Host::after(&[voicing]);
        host.view.layout = Layout::Stage;
        largest(&host.open())
    });
    assert_eq!(letters, [letters[0]; 3]);
}

#[test]
fn the_next_chord_shows_once_the_song_is_known() {
    let mut host = Host::after(&SONG);
    (host.view.layout, host.view.stage.next_chord) = (Layout::Stage, true);
    let mut window = host.open();
    assert!(window.0.query_by_label_contains("Next:").is_none());
    window.host().play(&SONG[..2]);
    window.0.run();
    assert!(window.shows("Next: Dm"));
}

#[test]
fn a_click_on_a_next_chord_sounds_it() {
    let mut host = Host::after(&SONG[..7]);
    host.view.maps[0] = Map::Next;
    let mut window = host.open();
    window.click("Play C");
    let [Action::Sound(notes)] = window.take_actions()[..] else { panic!() };
    let tones: PitchClassSet = notes.iter().map(|key| PitchClass::new(key.into())).collect();
    assert_eq!(tones, "C".parse::<Chord>().unwrap().tones());
}
