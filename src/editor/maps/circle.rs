//! The circle of fifths with the key's chords, which are also listed where there is room.

use std::f32::consts::{FRAC_PI_2, TAU};

use egui::{Align2, Rect, Shape, Vec2, vec2};

use super::Room;
use crate::editor::frame::Frame;
use crate::editor::kit::{Canvas, Cut, Text, mix};
use crate::theory::{Chord, ChordType, Function, Key, Mode, Numeral};

/// Each ring's chords, and its inner and outer radius as shares of the whole.
const RINGS: [(Mode, ChordType, f32, f32); 2] =
    [(Mode::Major, ChordType::MAJOR, 0.72, 1.0), (Mode::Minor, ChordType::MINOR, 0.43, 0.705)];

/// The triads on the seven degrees of `key`. In minor, the dominant is the major one.
fn chords_of(key: Key) -> impl Iterator<Item = (Chord, Numeral)> {
    let numerals = match key.mode() {
        Mode::Major => ["I", "ii", "iii", "IV", "V", "vi", "viio"],
        Mode::Minor => ["i", "iio", "III", "iv", "V", "VI", "VII"],
    };
    numerals
        .into_iter()
        .filter_map(|text| text.parse().ok())
        .map(move |numeral: Numeral| (numeral.chord(key), numeral))
}

fn same_triad(a: Chord, b: Chord) -> bool {
    a.root().pitch_class() == b.root().pitch_class() && a.kind().triad() == b.kind().triad()
}

pub(super) fn show(canvas: &Canvas, room: Room, frame: &Frame) {
    let (theme, readout, notation) = (canvas.theme, &frame.shown.readout, frame.view.notation);
    let mut rect = room.body;
    let chords: Vec<_> = readout.key.into_iter().flat_map(chords_of).collect();
    if rect.width() > rect.height() * 1.45 {
        list(canvas, rect.cut_right((rect.width() - rect.height()).min(rect.width() * 0.38)), frame, &chords);
    }
    let (center, radius) = (rect.center(), rect.size().min_elem() / 2.0 - 2.0);
    let signature = readout.key.map_or(0, Key::signature);
    // Spelled outward from the key, so that G♭ major has C♭ beside it and F♯ major has B.
    for (sharps, (mode, kind, inner, outer)) in
        (signature - 5..=signature + 6).flat_map(|sharps| RINGS.map(|ring| (sharps, ring)))
    {
        let cell = Chord::new(Key::from_signature(sharps, mode).tonic(), kind);
        let member = chords.iter().find(|(chord, _)| same_triad(*chord, cell));
        let sounding = readout.chord().filter(|chord| same_triad(*chord, cell));
        let function = if sounding.is_some() {
            readout.function
        } else {
            member.map(|(_, numeral)| Function::of(*numeral))
        };
        let (fill, ink) = match (sounding, member) {
            (Some(_), _) => (theme.function(function), theme.card),
            (None, Some(_)) => (mix(theme.card, theme.function(function), 0.24), theme.text),
            (None, None) => (mix(theme.card, theme.raised, 0.75), theme.faint),
        };
        let (middle, depth) = (radius * (inner + outer) / 2.0, radius * (outer - inner));
        let angle = sharps as f32 * TAU / 12.0 - FRAC_PI_2;
        // The short end pieces make the stroke's ends point at the centre.
        let arc = [-1.0, -0.98, -0.6, -0.2, 0.2, 0.6, 0.98, 1.0]
            .map(|share| center + Vec2::angled(angle + share * TAU / 24.0) * middle);
        canvas.add(Shape::line(arc.into(), (depth, fill)));

        let at = center + Vec2::angled(angle) * middle;
        let size = depth * if mode == Mode::Major { 0.42 } else { 0.34 };
        let root = member.map(|(chord, _)| *chord).or(sounding).unwrap_or(cell).root();
        let name = Text::new(Chord::new(root, kind).text(notation), size.max(8.0)).color(ink);
        let marked = function.filter(|_| depth >= 26.0);
        let lift = vec2(0.0, if marked.is_some() { size * 0.28 } else { 0.0 });
        canvas.fit(
            Rect::from_center_size(at - lift, Vec2::splat((middle * 0.45).min(depth))),
            Align2::CENTER_CENTER,
            name,
        );
        if let Some(function) = marked {
            let color = if sounding.is_some() { ink } else { theme.function(Some(function)) };
            canvas.function_mark(at + vec2(0.0, size * 0.68), size * 0.19, function, color);
        }
    }
    for direction in (0..12).map(|step| Vec2::angled((step as f32 + 0.5) * TAU / 12.0)) {
        canvas.line_segment(
            [center + direction * radius * 0.4, center + direction * (radius + 1.0)],
            (2.0, theme.card),
        );
    }
    if let Some(key) = readout.key {
        let mut hub = Rect::from_center_size(center, vec2(0.62, 0.5) * radius);
        let count = match signature {
            0 => "no ♯ or ♭".to_owned(),
            _ => format!("{} {}", signature.abs(), if signature > 0 { "♯" } else { "♭" }),
        };
        canvas.fit(
            hub.cut_bottom(radius * 0.18),
            Align2::CENTER_CENTER,
            Text::new(count, (radius * 0.11).max(8.0)).color(theme.faint),
        );
        canvas.fit(hub, Align2::CENTER_CENTER, Text::note(&key.short_text(notation), radius * 0.24));
    }
}

fn list(canvas: &Canvas, rect: Rect, frame: &Frame, chords: &[(Chord, Numeral)]) {
    let Some(key) = frame.shown.readout.key else { return };
    let height = (rect.height() / 7.4).min(46.0);
    let mut rows = rect.shrink2(vec2(rect.width() * 0.07, 0.0)).band(height * 7.0);
    let size = (height * 0.46).max(9.0);
    for &(chord, numeral) in chords {
        let mut row = rows.cut_top(height);
        let sounds = frame.shown.readout.chord().is_some_and(|heard| same_triad(heard, chord));
        let function = frame.shown.readout.function.filter(|_| sounds).unwrap_or(Function::of(numeral));
        let color = canvas.theme.function(Some(function));
        if sounds {
            canvas.rect_filled(row.shrink(1.0), 5.0, mix(canvas.theme.card, color, 0.18));
        }
        canvas.function_mark(row.cut_left(size * 1.9).center(), size * 0.27, function, color);
        canvas.fit(
            row.cut_left(row.width() * 0.42),
            Align2::LEFT_CENTER,
            frame.degree_text(chord, numeral, key, size).color(color),
        );
        let name = Text::new(chord.text(frame.view.notation), size);
        canvas.fit(
            row,
            Align2::LEFT_CENTER,
            name.color(if sounds { canvas.theme.text } else { canvas.theme.dim }),
        );
    }
}
