//! A chord's diagram as plain marks, which the editor and the PDF each draw in their own ink.

use super::Instrument;
use super::fingering::{Shape, shapes};
use crate::theory::{Chord, PitchClass};

/// The width and height of the box that the marks lie in, from its top left corner.
pub(crate) const DIAGRAM_SIZE: [f32; 2] = [100.0, 100.0];
const FRETS: u8 = 4;

type Point = [f32; 2];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mark {
    /// A string, a fret or the edge of a key.
    Line(Point, Point),
    /// A nut or a black key: its top left and bottom right corners.
    Block(Point, Point),
    /// A finger or a barre: a line with round ends, and its radius.
    Finger(Point, Point, f32),
    /// An open string, or a finger on a black key, and its radius.
    Ring(Point, f32),
    /// The number of the first fret shown, by its centre.
    Fret(Point, u8),
}

/// The marks for the chord's easiest shape but `skipped`, counting round. None if it cannot be played.
pub(crate) fn diagram(chord: Chord, instrument: Instrument, skipped: usize) -> Vec<Mark> {
    const OFFERED: usize = 4;
    if instrument == Instrument::Piano {
        return keyboard(chord);
    }
    let shapes = shapes(chord, instrument);
    shapes.get(skipped % shapes.len().clamp(1, OFFERED)).map(fretboard).unwrap_or_default()
}

fn fretboard(shape: &Shape) -> Vec<Mark> {
    let (strings, (low, high)) = (shape.frets.len(), shape.span().unwrap_or((1, 1)));
    let (first, apart) = (if high <= FRETS { 1 } else { low }, if strings > 4 { 13.0 } else { 17.0 });
    let x = |string: usize| 50.0 + apart * (string as f32 - (strings - 1) as f32 / 2.0);
    let y = |fret: f32| 17.0 + 20.0 * (fret - f32::from(first) + 1.0);
    let (left, right, top) = (x(0), x(strings - 1), y(f32::from(first) - 1.0));

    let mut marks: Vec<Mark> = (0..strings)
        .map(|string| Mark::Line([x(string), top], [x(string), y(f32::from(first + FRETS - 1))]))
        .collect();
    marks.extend(
        (first - 1..first + FRETS).map(|fret| Mark::Line([left, y(fret.into())], [right, y(fret.into())])),
    );
    marks.push(match first {
        1 => Mark::Block([left - 0.5, top - 3.0], [right + 0.5, top]),
        _ => Mark::Fret([left - 11.5, y(f32::from(first) - 0.5)], first),
    });
    for (string, fret) in shape.frets.iter().enumerate() {
        let (x, above) = (x(string), top - 10.0);
        match *fret {
            None => marks
                .extend([-3.0, 3.0].map(|lean| Mark::Line([x - lean, above - 3.0], [x + lean, above + 3.0]))),
            Some(0) => marks.push(Mark::Ring([x, above], 3.4)),
            Some(fret) => {
                let (y, end) =
                    (y(f32::from(fret) - 0.5), if shape.barre_from == Some(string) { right } else { x });
                marks.push(Mark::Finger([x, y], [end, y], 5.0));
            }
        }
    }
    marks
}

/// Nine white keys from the one at or under the bass, with the chord in close position over its bass.
fn keyboard(chord: Chord) -> Vec<Mark> {
    const WHITE: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];
    const KEYS: usize = 9;
    let (bass, width) = (chord.bass().pitch_class().index() as i32, 96.0 / KEYS as f32);
    let first = WHITE.iter().rposition(|&white| white <= bass).unwrap_or(0);
    let (top, middle, bottom) = (20.0, 56.0, 80.0);
    let is_played =
        |key: i32| (bass..bass + 12).contains(&key) && chord.tones().contains(PitchClass::new(key));

    let mut marks = vec![Mark::Line([2.0, top], [98.0, top]), Mark::Line([2.0, bottom], [98.0, bottom])];
    marks.extend((0..=KEYS).map(|edge| 2.0 + width * edge as f32).map(|x| Mark::Line([x, top], [x, bottom])));
    for place in 0..KEYS {
        let (key, right) = (
            WHITE[(first + place) % 7] + 12 * ((first + place) / 7) as i32,
            2.0 + width * (place + 1) as f32,
        );
        let dot = [right - width / 2.0, bottom - 9.0];
        marks.extend(is_played(key).then_some(Mark::Finger(dot, dot, 3.8)));
        if !WHITE.contains(&((key + 1) % 12)) && place + 1 < KEYS {
            marks.push(Mark::Block([right - 3.6, top], [right + 3.6, middle]));
            marks.extend(is_played(key + 1).then_some(Mark::Ring([right, middle - 8.0], 3.8)));
        }
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keyboard_marks_each_tone_once_from_the_bass_up() {
        for (name, white, black) in [("C", 3, 0), ("B7", 2, 2), ("Ebm/Gb", 0, 3), ("Bbmaj7", 3, 1)] {
            let marks = diagram(name.parse().unwrap(), Instrument::Piano, 0);
            let count = |is: fn(&Mark) -> bool| marks.iter().filter(|mark| is(mark)).count();
            let counts =
                (count(|it| matches!(it, Mark::Finger(..))), count(|it| matches!(it, Mark::Ring(..))));
            assert_eq!(counts, (white, black), "{name}");
        }
    }
}
