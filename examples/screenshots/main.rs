//! Draws every view of the editor for the docs, from what the engine hears in the demo or in a file.
//!
//!     cargo run --example screenshots --features internals

mod band;
mod raster;
mod shots;

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use clap::Parser;
use egui::{Pos2, Rect, UiBuilder};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use harmoscope::engine::{Engine, Settings};
use harmoscope::formats::{AudioFile, MidiFile};
use harmoscope::history::History;
use harmoscope::internals::Demo;
use harmoscope::internals::editor::{self, Editor, Layout, Meters, Parameters, Scene};

use self::shots::{Input, Shot};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Parser)]
struct Args {
    /// An audio or MIDI file to hear in place of the demo
    file: Option<PathBuf>,
    /// The moment to draw
    #[arg(long, default_value_t = 54.0)]
    seconds: f64,
    /// Draw every view at this width and height in points, in place of its own
    #[arg(long, num_args = 2)]
    size: Option<Vec<f32>>,
    /// Draw only the pictures whose names contain this
    #[arg(long, default_value = "")]
    only: String,
    #[arg(long, default_value = "docs/images")]
    out: PathBuf,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let (history, meters) = match &args.file {
        Some(path) => hear_file(path, args.seconds)?,
        None => hear_demo(args.seconds)?,
    };
    fs::create_dir_all(&args.out)?;
    for mut shot in shots::all().into_iter().filter(|shot| shot.name.contains(&args.only)) {
        if let Some(&[width, height]) = args.size.as_deref() {
            shot.view.size = [width, height];
        }
        let path = args.out.join(format!("{}.png", shot.name));
        draw(shot, history.clone(), meters, &path)?;
        println!("{}", path.display());
    }
    Ok(())
}

fn hear_demo(seconds: f64) -> Result<(History, Meters)> {
    let mut history = History::rolling();
    let audio = Demo::new()?.hear_until(seconds, Settings::default(), |readout, transport| {
        history.push(readout, Some(transport))
    });
    Ok((history, Meters { audio, ..Meters::default() }))
}

fn hear_file(path: &Path, until_seconds: f64) -> Result<(History, Meters)> {
    let (mut history, mut meters) = (History::rolling(), Meters::default());
    if let Ok(file) = MidiFile::open(path) {
        const RATE_HZ: f64 = 48_000.0;
        let (mut engine, mut frame) = (Engine::new(RATE_HZ as f32)?, 0);
        let events = file.events().iter().take_while(|(seconds, _)| *seconds < until_seconds);
        for (seconds, event) in
            events.map(|(seconds, event)| (*seconds, Some(*event))).chain([(until_seconds, None)])
        {
            let next = (seconds * RATE_HZ) as usize;
            engine.process(&[], &[], next - frame, |_, readout| history.push(readout, None));
            event.into_iter().for_each(|event| engine.midi(event));
            frame = next;
        }
        return Ok((history, meters));
    }
    let mut file = AudioFile::open(path)?;
    let mut engine = Engine::new(file.sample_rate_hz() as f32)?;
    while file.position_seconds() < until_seconds
        && let Some(block) = file.read()?
    {
        let channels: Vec<&[f32]> = block.iter().map(Vec::as_slice).collect();
        meters.audio = channels[0].iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        engine.process(&channels, &[], channels[0].len(), |_, readout| history.push(readout, None));
    }
    Ok((history, meters))
}

fn draw(shot: Shot, mut history: History, meters: Meters, path: &Path) -> Result<()> {
    let Shot { mut view, app, inputs, pixels_per_point, .. } = shot;
    let mut mix = None;
    if view.layout == Layout::Mix {
        (history, mix) = band::hear().map(|(history, mix)| (history, Some(mix)))?;
    }
    let (size, textures, mut editor) =
        (egui::Vec2::from(view.size), raster::Textures::default(), Editor::new());
    let parameters = Parameters::default();
    let builder = Harness::builder().with_size(size).with_pixels_per_point(pixels_per_point);
    let mut harness = builder.with_context_setup(editor::install).renderer(textures.clone()).build_ui(|ui| {
        let scene = Scene {
            history: &mut history,
            view: &mut view,
            parameters,
            meters,
            notice: None,
            app: app.as_ref(),
            mix: mix.as_ref(),
        };
        editor
            .show(&mut ui.new_child(UiBuilder::new().max_rect(Rect::from_min_size(Pos2::ZERO, size))), scene);
    });
    harness.run_steps(12);
    for input in inputs {
        match *input {
            Input::Click(name) => harness.get_by_label(name).click(),
            Input::ClickIn(name, shares) => {
                let at = harness.get_by_label(name).rect().lerp_inside(egui::Vec2::from(shares));
                harness.hover_at(at);
                harness.drag_at(at);
                harness.drop_at(at);
            }
        }
        harness.run_steps(2);
        harness.remove_cursor();
        harness.run_steps(10);
    }

    let primitives = harness.ctx.tessellate(harness.output().shapes.clone(), pixels_per_point);
    let pixels = [size.x, size.y].map(|points| (points * pixels_per_point).round() as usize);
    let mut encoder = png::Encoder::new(File::create(path)?, pixels[0] as u32, pixels[1] as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    Ok(encoder.write_header()?.write_image_data(&textures.paint(&primitives, pixels, pixels_per_point))?)
}
