//! Adds a curve of your own to the results: how far the root moves round the circle of fifths.
//!
//! `cargo run --example curve -- song.mid` prints CSV with a `root_fifths` column. JSON, SVG and an
//! editor in the same process get the curve too.

use std::error::Error;
use std::io::Write;
use std::ops::ControlFlow;

use harmoscope::formats::{Analysis, AnalysisOptions, Format};
use harmoscope::history::{Curve, Step};

fn root_fifths(step: &Step) -> Option<f32> {
    let fifths = (step.to.chord.root().fifths() - step.from.chord.root().fifths()).rem_euclid(12);
    Some(fifths.min(12 - fifths) as f32)
}

fn main() -> Result<(), Box<dyn Error>> {
    Curve::new("root_fifths", "Root motion in fifths", root_fifths).register();

    let path = std::env::args_os().nth(1).ok_or("name an audio or MIDI file")?;
    let analysis = Analysis::of(path, &AnalysisOptions::default(), |_| ControlFlow::Continue(()))?;
    Ok(std::io::stdout().write_all(&analysis.report().render(Format::Csv)?)?)
}
