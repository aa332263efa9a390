//! No text is clipped, overlapping or cut short. The harness itself panics on a missing glyph.

use egui::epaint::ClippedShape;
use egui::{Shape, vec2};

use super::*;
use crate::engine::Heard;
use crate::theory::{ChordType, Notation, Scale};

const SIZES: [[f32; 2]; 5] =
    [[480.0, 300.0], [480.0, 560.0], [800.0, 540.0], [1040.0, 720.0], [3840.0, 2160.0]];

/// The text of a frame with the rectangle of its ink and of its clip, in a list for each layer.
fn layers<S>(harness: &Harness<S>) -> Vec<Vec<(String, Rect, Rect, bool)>> {
    fn collect(shape: &Shape, clip: Rect, layers: &mut Vec<Vec<(String, Rect, Rect, bool)>>) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| collect(shape, clip, layers)),
            // Whatever floats has a shadow.
            Shape::Rect(rect) if rect.blur_width > 0.0 => layers.push(Vec::new()),
            Shape::Text(text) if text.galley.mesh_bounds.is_positive() => {
                let entry =
                    (text.galley.text().to_owned(), text.visual_bounding_rect(), clip, text.galley.elided);
                layers.last_mut().unwrap().push(entry);
            }
            _ => {}
        }
    }
    let mut layers = vec![Vec::new()];
    for ClippedShape { clip_rect, shape, .. } in &harness.output().shapes {
        collect(shape, clip_rect.intersect(harness.ctx.content_rect()), &mut layers);
    }
    layers
}

pub(super) fn texts(window: &Window) -> Vec<String> {
    layers(&window.0).into_iter().flatten().map(|(text, ..)| text).collect()
}

fn faults<S>(harness: &Harness<S>) -> Vec<String> {
    let mut faults = Vec::new();
    let scrolls = harness.query_by_label("Scroll the chart").is_some();
    for layer in layers(harness) {
        for (index, (text, ink, clip, elided)) in layer.iter().enumerate() {
            // A glyph's picture has a soft margin of up to a pixel.
            let ink = ink.shrink(0.9);
            let is_users = ["Dvořák", "Mikrofon", "There is no"].iter().any(|start| text.starts_with(start));
            let clip = if scrolls { clip.with_min_y(f32::MIN).with_max_y(f32::MAX) } else { *clip };
            if !clip.contains_rect(ink) || *elided && !is_users {
                faults.push(format!("{text:?} at {ink} is clipped"));
            }
            let overlapped = layer[..index].iter().filter(|(_, other, ..)| other.shrink(0.9).intersects(ink));
            faults.extend(overlapped.map(|(other, ..)| format!("{text:?} at {ink} overlaps {other:?}")));
        }
    }
    faults
}

/// Ends on F♯m7♭5/C in C♯ major, with every line of the header full.
fn crowded() -> Host {
    let mut host = Host::new();
    host.parameters.settings.key = "C# major".parse().ok();
    let last = ["D#3 G3 A#3 C#4 E4 A4", "C1 C3 F#3 A3 E4 F#4 C7"];
    host.play(&[&SONG[..], &SONG, &last].concat());
    let mut readout = *host.history.latest().unwrap();
    readout.heard = Heard::Chord("F#m7b5/C".parse().unwrap());
    readout.numeral = "#iv%43/bVII".parse().ok();
    readout.function = Some(crate::theory::Function::Subdominant);
    readout.runners_up =
        ["Bbm(maj7)/Db", "G#7#9/B#", "Am6/C"].map(|name| Some((name.parse().unwrap(), 0.25)));
    (readout.scale, readout.key_runner_up) = (Some(Scale::Mixolydian), "A# minor".parse().ok());
    (readout.tuning_cents, readout.confidence) = (Some(-48.0), 1.0);
    host.history.push(&readout, Some(transport(&readout)));
    host.parameters.settings.key = None;
    host.mix = Some(mix::status(&host.history));
    host
}

#[test]
fn every_view_is_legible_at_every_size_in_every_notation() {
    let maps = [
        [Map::Torus, Map::Tonnetz],
        [Map::Scales, Map::Spiral],
        [Map::Circle, Map::Staff],
        [Map::Keyscape, Map::Next],
    ];
    let others = [Layout::Timeline, Layout::Stage, Layout::Strip, Layout::Chart, Layout::Mix]
        .map(|layout| (layout, maps[0]));
    let mut window = crowded().open();
    let mut found = Vec::new();
    for size in SIZES.into_iter().chain([MIN_SIZE]) {
        window.0.set_size(size.into());
        for (layout, maps) in maps.map(|maps| (Layout::Overview, maps)).into_iter().chain(others) {
            for notation in [Notation::Pop, Notation::Jazz, Notation::German] {
                let view = &mut window.host().view;
                (view.layout, view.maps, view.notation) = (layout, maps, notation);
                view.nashville = notation == Notation::Jazz;
                let has_extras = notation != Notation::Pop;
                view.chart.numbers = has_extras;
                (view.stage.keyboard, view.stage.earlier_chords) = (has_extras, has_extras);
                window.0.run();
                let place = format!("{size:?} {layout:?} {maps:?} {notation:?}");
                found.extend(faults(&window.0).into_iter().map(|fault| format!("{place}: {fault}")));
            }
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn menus_panels_and_the_apps_bars_are_legible_at_every_size() {
    let mut found = Vec::new();
    for size in SIZES {
        let mut host = crowded();
        (host.view.size, host.view.layout, host.view.maps[0]) = (size, Layout::Timeline, Map::Scales);
        host.app = Some(app::status(None));
        let mut window = host.open();
        let mut check = |window: &mut Window, clicks: &[&str]| {
            for name in clicks {
                window.click(name);
                found.extend(faults(&window.0).into_iter().map(|fault| format!("{size:?} {name}: {fault}")));
            }
            window.0.key_press(Key::Escape);
            window.0.run();
        };
        window.stroke(&[window.rect("Lanes").lerp_inside(vec2(0.5, 0.3))]);
        for clicks in [
            &["Correct", "Key"][..],
            &["Export"],
            &["Curve"],
            &["Settings", "Key", "Auto", "Display", "Inputs"],
        ] {
            check(&mut window, clicks);
        }
        window.host().view.layout = Layout::Maps;
        window.host().app = Some(app::status(Some(app::file())));
        window.0.run();
        check(&mut window, &["Add scales"]);
        window.host().view.layout = Layout::Chart;
        window.0.run();
        for clicks in [&["Transpose", "Up"][..], &["Capo"], &["Speed"], &["Export"]] {
            check(&mut window, clicks);
        }
        window.host().view.layout = Layout::Maps;
        (window.host().app, window.host().history) = (None, History::rolling());
        window.host().notice =
            Some("This project was saved by a newer version, so its history was not loaded. ".repeat(2));
        window.0.run();
        check(&mut window, &["Left map"]);
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn overlapping_and_clipped_text_would_be_noticed() {
    let builder = Harness::builder().with_size(vec2(100.0, 60.0)).with_context_setup(crate::editor::install);
    let harness = builder.build_ui(|ui| {
        for x in [20.0, 30.0, 90.0] {
            let (font, colour) = (egui::FontId::proportional(14.0), egui::Color32::WHITE);
            ui.painter().text(egui::pos2(x, 20.0), egui::Align2::LEFT_TOP, "Cmaj7", font, colour);
        }
    });
    let faults = faults(&harness).join("\n");
    assert!(faults.contains("overlaps") && faults.contains("clipped"), "{faults}");
}

#[test]
fn the_fonts_have_every_sign_of_every_chord_type() {
    let window = Host::new().open();
    let notations = [Notation::Pop, Notation::Jazz, Notation::German];
    let signs: String =
        ChordType::all().flat_map(|kind| notations.map(|notation| kind.text(notation))).collect();
    for family in [egui::FontFamily::Proportional, egui::FontFamily::Monospace] {
        let font = egui::FontId::new(12.0, family);
        for sign in signs.chars().chain("♯♭♮𝄪𝄫Δø°–𝄞𝄢".chars()) {
            assert!(window.0.ctx.fonts_mut(|fonts| fonts.has_glyph(&font, sign)), "{sign}");
        }
    }
}
