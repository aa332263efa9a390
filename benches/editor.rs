//! The time to build and tessellate one frame of the editor while music plays, after an hour of it.
//!
//! The baseline is the same frame with nothing in it, which is what egui itself costs.

use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use egui::{Context, Pos2, RawInput, Rect, Ui};
use harmoscope::engine::Engine;
use harmoscope::history::{History, Meter, Transport};
use harmoscope::internals::editor::{self, Editor, Layout, Map, Meters, Parameters, Scene, ViewState};
use harmoscope::midi::MidiEvent;

const RATE_HZ: usize = 48_000;
const FRAMES_A_SECOND: usize = 60;
const HOUR_FRAMES: usize = 3600 * FRAMES_A_SECOND;

/// Plays a new seventh chord every second, and moves up a fifth every 32.
struct Player {
    engine: Engine,
    history: History,
    frame: usize,
}

impl Player {
    fn advance(&mut self) {
        if self.frame.is_multiple_of(FRAMES_A_SECOND) {
            let second = self.frame / FRAMES_A_SECOND;
            self.engine.midi(MidiEvent::NoteOff { channel: None, key: None });
            for step in [0, 9, 11, 13].map(|step| step + [0, 5, 1, 4, 2, 5, 3, 4][second % 8]) {
                let key = 36 + second / 32 * 7 % 12 + step / 7 * 12 + [0, 2, 4, 5, 7, 9, 11][step % 7];
                self.engine.midi(MidiEvent::NoteOn { channel: 0, key: key as u8, velocity: 0.8 });
            }
        }
        self.engine.process(&[], &[], RATE_HZ / FRAMES_A_SECOND, |_, readout| {
            let (beats, meter) = (readout.seconds * 2.0, Meter::default());
            let bar_start_beats = beats - beats % 4.0;
            let transport = Transport {
                playing: true,
                beats,
                tempo_bpm: 120.0,
                meter,
                bar_start_beats,
                bar_number: None,
            };
            self.history.push(readout, Some(transport));
        });
        self.frame += 1;
    }
}

fn time_frame(ctx: &Context, size: [f32; 2], frame: usize, draw: impl FnMut(&mut Ui)) -> Duration {
    let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, size.into()));
    let input =
        RawInput { screen_rect, time: Some(frame as f64 / FRAMES_A_SECOND as f64), ..RawInput::default() };
    let started = Instant::now();
    let mut output = ctx.run_ui(input, draw);
    std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
    output.textures_delta.clear();
    started.elapsed()
}

fn frames(criterion: &mut Criterion) {
    let engine = Engine::new(RATE_HZ as f32).expect("48 kHz is supported");
    let mut player = Player { engine, history: History::rolling(), frame: 0 };
    (0..HOUR_FRAMES).for_each(|_| player.advance());

    let usual = ViewState::default();
    let large = |maps, timeline_seconds| ViewState {
        size: [2560.0, 1440.0],
        maps,
        timeline_seconds,
        ..usual.clone()
    };
    let views = [
        ("default", usual.clone()),
        ("stage", ViewState { layout: Layout::Stage, ..usual.clone() }),
        ("1440p, two Tonnetze, two minutes in view", large([Map::Tonnetz; 2], 120.0)),
        ("1440p, torus and Tonnetz, the hour in view", large(usual.maps, 4200.0)),
        ("1440p, keyscape and spiral, the hour in view", large([Map::Keyscape, Map::Spiral], 4200.0)),
    ];
    let mut group = criterion.benchmark_group("frame");
    group.sample_size(20).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    let ctx = Context::default();
    group.bench_function("empty", |bencher| {
        bencher.iter_custom(|count| {
            (0..count as usize).map(|frame| time_frame(&ctx, usual.size, frame, |_| ())).sum()
        });
    });
    let parameters = Parameters::default();
    for (name, mut view) in views {
        let (ctx, mut editor, size) = (Context::default(), Editor::new(), view.size);
        editor::install(&ctx);
        let mut frame = || {
            player.advance();
            time_frame(&ctx, size, player.frame, |ui| {
                let (history, meters) = (&mut player.history, Meters::default());
                editor.show(
                    ui,
                    Scene {
                        history,
                        view: &mut view,
                        parameters,
                        meters,
                        notice: None,
                        app: None,
                        mix: None,
                    },
                );
            })
        };
        group.bench_function(name, |bencher| bencher.iter_custom(|count| (0..count).map(|_| frame()).sum()));
    }
}

criterion_group!(benches, frames);
criterion_main!(benches);
