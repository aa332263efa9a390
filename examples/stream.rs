//! Streams audio into the engine block by block, and prints each chord as it is heard.
//!
//! `cargo run --example stream --no-default-features`

use std::error::Error;
use std::f64::consts::TAU;

use harmoscope::engine::Engine;
use harmoscope::history::History;

const SAMPLE_RATE_HZ: f32 = 48_000.0;
const BLOCK_FRAMES: usize = 480;
const BLOCKS_A_CHORD: usize = 200;
/// C, Am, F, G7 and C, as MIDI keys.
const CHORDS: [[u8; 4]; 5] =
    [[48, 60, 64, 67], [45, 57, 60, 64], [41, 57, 60, 65], [43, 59, 62, 65], [48, 60, 64, 67]];

fn main() -> Result<(), Box<dyn Error>> {
    let mut engine = Engine::new(SAMPLE_RATE_HZ)?;
    let mut history = History::new();
    let mut shown = None;

    for block in 0..CHORDS.len() * BLOCKS_A_CHORD {
        // Samples from a sound card or a decoder would go here, as one slice a channel.
        let keys = CHORDS[block / BLOCKS_A_CHORD];
        let samples: [f32; BLOCK_FRAMES] =
            std::array::from_fn(|frame| organ(keys, block * BLOCK_FRAMES + frame));

        // `process` is safe to call on an audio thread. Printing and `History` are not: there, send each
        // readout to another thread.
        engine.process(&[&samples], &[], BLOCK_FRAMES, |_, readout| {
            history.push(readout, None);
            if let Some(chord) = readout.chord().filter(|&chord| shown.replace(chord) != Some(chord)) {
                println!("{:5.2} s  {chord}", readout.seconds);
            }
        });
    }

    history.finish();
    println!("\nWith hindsight:");
    for span in history.chords() {
        let numeral = span.numeral.zip(span.key).map(|(numeral, key)| format!("{numeral} in {key}"));
        println!(
            "{:5.2} s  {:4} {}",
            span.start_seconds,
            span.chord.to_string(),
            numeral.unwrap_or_default()
        );
    }
    Ok(())
}

/// One sample of some keys held on an organ with four partials.
fn organ(keys: [u8; 4], frame: usize) -> f32 {
    let seconds = frame as f64 / f64::from(SAMPLE_RATE_HZ);
    let tone = |key: u8| {
        let hz = 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
        [1.0, 2.0, 3.0, 4.0].iter().map(|partial| (TAU * partial * hz * seconds).sin() / partial).sum::<f64>()
    };
    0.1 * keys.map(tone).iter().sum::<f64>() as f32
}
