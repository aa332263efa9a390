//! The built-in piece: a ballad for piano and bass that borrows a chord, cadences and changes key.

use crate::history::Grid;
use crate::score::{Note, Score};

pub(super) const BPM: f64 = 96.0;
pub(super) const BAR_BEATS: f64 = 4.0;
/// The length of the piece, which is made to loop.
pub(super) const SECONDS: f64 = BARS.len() as f64 * BAR_BEATS * 60.0 / BPM;

/// One bar: the bass, the right hand, and the tune in half notes, as MIDI notes.
type Bar = (u8, [u8; 3], [u8; 2]);

const BARS: [Bar; 24] = [
    (36, [55, 60, 64], [72, 76]), // C
    (45, [57, 60, 64], [76, 72]), // Am
    (41, [57, 60, 65], [77, 72]), // F
    (43, [55, 59, 62], [74, 79]), // G
    (36, [55, 60, 64], [79, 76]), // C
    (40, [56, 59, 62], [76, 74]), // E7
    (45, [57, 60, 64], [72, 76]), // Am
    (41, [56, 60, 65], [77, 72]), // Fm
    (38, [57, 60, 65], [74, 77]), // Dm7
    (43, [55, 59, 65], [74, 71]), // G7
    (36, [55, 60, 64], [72, 72]), // C
    (46, [56, 58, 62], [74, 77]), // Bb7
    (39, [55, 58, 63], [79, 75]), // Eb
    (44, [56, 60, 63], [80, 75]), // Ab
    (46, [56, 58, 62], [77, 74]), // Bb7
    (39, [55, 58, 63], [75, 79]), // Eb
    (41, [56, 60, 65], [80, 77]), // Fm
    (46, [56, 58, 62], [77, 74]), // Bb7
    (39, [55, 58, 63], [75, 79]), // Eb
    (44, [56, 60, 63], [80, 75]), // Ab
    (41, [56, 60, 65], [77, 72]), // Fm
    (46, [56, 58, 62], [77, 74]), // Bb7
    (39, [55, 58, 63], [75, 75]), // Eb
    (43, [55, 59, 65], [74, 71]), // G7
];

pub(super) fn score() -> Score {
    let mut grid = Grid::new();
    grid.set_tempo(0.0, BPM);
    let mut notes = Vec::new();
    for (bar, (bass, hand, tune)) in BARS.into_iter().enumerate() {
        let mut play = |beat: f64, beats: f64, key: u8, velocity: f32| {
            notes.push(Note { velocity, ..Note::new(&grid, bar as f64 * BAR_BEATS + beat, beats, key) });
        };
        for (beat, beats) in [(0.0, 2.45), (2.5, 1.45)] {
            play(beat, beats, bass, 0.85);
        }
        for (beat, beats, velocity) in [(0.0, 1.45, 0.6), (1.5, 1.45, 0.5), (3.0, 0.95, 0.45)] {
            hand.into_iter().for_each(|key| play(beat, beats, key, velocity));
        }
        play(0.0, 1.95, tune[0], 0.65);
        play(2.0, 1.95, tune[1], 0.55);
    }
    Score::new(notes, grid)
}
