//! The header, the stage and the strip give the history's one answer.

use egui::Shape;

use super::legibility::texts;
use super::*;

fn says(window: &mut Window, layout: Layout, words: &str) -> bool {
    window.host().view.layout = layout;
    window.0.run();
    // The stage writes a chord's letter and the rest of its name apart.
    texts(window).concat().contains(words)
}

/// Of the first text that is these words, or their first letter.
fn opacity(window: &Window, words: &str) -> u8 {
    let alpha = window.0.output().shapes.iter().find_map(|clipped| match &clipped.shape {
        Shape::Text(text) if [words, &words[..1]].contains(&text.galley.text()) => {
            Some(text.fallback_color.a())
        }
        _ => None,
    });
    alpha.unwrap()
}

#[test]
fn a_replay_shows_the_correction_in_the_header_and_on_the_stage() {
    let mut host = Host::after(&SONG);
    host.history.correct_chord(4.0..6.0, "D7".parse().ok());
    host.play(&SONG[..3]);
    let mut window = host.open();
    assert!(window.shows("Chord D7") && says(&mut window, Layout::Overview, "Corrected"));
    assert!(says(&mut window, Layout::Stage, "D7"));
}

#[test]
fn hold_freezes_the_readout_while_the_timeline_goes_on() {
    let mut window = Host::after(&SONG[..2]).open();
    window.click("Hold");
    window.host().play(&SONG[..4]);
    window.0.run();
    assert!(window.shows("Chord Am") && texts(&window).iter().any(|text| text == "G7"));
    window.click("Hold");
    assert!(window.shows("Chord G7"));
}

#[test]
fn a_stopped_host_shows_the_chord_at_its_playhead() {
    let mut window = Host::after(&SONG).open();
    for (beats, chord) in [(4.0, "Am"), (13.0, "G7")] {
        window.host().rest(Some(beats));
        assert!(says(&mut window, Layout::Stage, chord) && says(&mut window, Layout::Strip, chord));
        assert!(!says(&mut window, Layout::Overview, "No signal"));
        assert!(window.shows(&format!("Chord {chord}")) && window.shows("Key C major"));
    }
}

#[test]
fn a_players_last_chord_stays_dimmed() {
    let mut host = Host::new();
    for key in [57, 60, 64] {
        host.engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.8 });
    }
    host.engine.process(&[], &[], RATE_HZ as usize, |_, readout| host.history.push(readout, None));
    let mut window = host.open();
    for is_sounding in [true, false] {
        for layout in [Layout::Overview, Layout::Stage, Layout::Strip] {
            assert!(says(&mut window, layout, "Am"));
            assert_eq!(opacity(&window, "Am") == u8::MAX, is_sounding, "{layout:?}");
        }
        window.host().rest(None);
    }
}

#[test]
fn every_layout_has_the_songs_key_beside_that_of_the_moment() {
    let mut host = Host::after(&SONG);
    host.history.correct_key(12.0..17.0, "G".parse().ok());
    let mut window = host.open();
    for size in [[1040.0, 720.0], [480.0, 300.0]] {
        window.0.set_size(size.into());
        for layout in [Layout::Overview, Layout::Maps, Layout::Timeline] {
            assert!(says(&mut window, layout, "Song"));
            assert!(window.shows("Song key C major") && window.shows("Key G major"));
        }
        for layout in [Layout::Stage, Layout::Strip] {
            assert!(says(&mut window, layout, "Song: C major") && says(&mut window, layout, "G major"));
        }
    }
}

#[test]
fn a_forced_key_is_marked_in_every_layout_and_for_a_file() {
    for app in [None, Some(app::status(Some(app::file())))] {
        let mut window = Host { app, ..Host::after(&SONG) }.open();
        for key in ["F".parse().ok(), None] {
            window.host().parameters.settings.key = key;
            for layout in [Layout::Overview, Layout::Stage, Layout::Strip] {
                assert_eq!(says(&mut window, layout, "Set by hand"), key.is_some(), "{layout:?}");
            }
        }
    }
}

#[test]
fn another_history_of_the_same_age_gets_its_own_pictures() {
    let saved = |voicings: &[&str]| History::from_bytes(&Host::after(voicings).history.to_bytes()).unwrap();
    let mut host = Host { history: saved(&["C3 E4 G4"; 2]), ..Host::new() };
    host.view.maps = [Map::Keyscape, Map::Staff];
    let ctx = Context::default();
    install(&ctx);
    let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, host.view.size.into()));
    // Whether the chromagram and the keyscape are made anew.
    let made_at = |host: &mut Host, seconds: f64| {
        let input = egui::RawInput { screen_rect, time: Some(seconds), ..Default::default() };
        let mut deltas = ctx.run_ui(input, |ui| host.frame(ui)).textures_delta;
        let whole =
            deltas.set.values().flat_map(|patches| patches.iter()).filter(|patch| patch.pos.is_none());
        let sizes: Vec<_> = whole.map(|patch| patch.image.size()).collect();
        deltas.clear();
        [12, 96].map(|height| sizes.iter().any(|size| size[1] == height))
    };
    assert_eq!([0.0, 5.0].map(|seconds| made_at(&mut host, seconds)), [[true; 2], [false; 2]]);
    host.history = saved(&["F#3 A#4 C#5"; 2]);
    assert_eq!(made_at(&mut host, 10.0), [true; 2]);
}

#[test]
fn a_lone_note_shows_its_octave_and_cents() {
    let (mut host, note) = (Host::after(&[]), "F#1".parse::<crate::theory::Pitch>().unwrap());
    let heard = crate::engine::Heard::Note(note.name());
    let readout =
        crate::engine::Readout { seconds: 1.0, heard, note: Some((note, -12.0)), ..Default::default() };
    host.history.push(&readout, None);
    let mut window = host.open();
    assert!(window.shows("Note F♯1 −12¢") && says(&mut window, Layout::Overview, "−12¢"));
}
