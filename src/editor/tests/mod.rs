//! Drives the editor as a user does, with music that the real engine has heard.

mod app;
mod chart;
mod controls;
mod export;
mod faults;
mod legibility;
mod mix;
mod readout;
mod stage;
mod timeline;

use egui::{Event, Modifiers, PointerButton, Pos2, Rect, UiBuilder, Vec2, ViewportCommand, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::engine::{Engine, Readout};
use crate::history::{History, Meter, Transport};
use crate::midi::MidiEvent;
use crate::parameters::Parameters;
use crate::theory::Pitch;

const RATE_HZ: f64 = 48_000.0;
/// One bar at 120.
const CHORD_SECONDS: f64 = 2.0;
/// C Am Dm G7 C F G7 C.
const SONG: [&str; 8] = [
    "C3 G3 E4 C5",
    "A2 A3 E4 C5",
    "D3 A3 F4 D5",
    "G2 B3 F4 D5",
    "C3 G3 E4 C5",
    "F2 A3 F4 C5",
    "G2 B3 F4 D5",
    "C3 G3 E4 C5",
];

/// A host: it keeps what the editor is given, and does what the editor asks.
struct Host {
    editor: Editor,
    engine: Engine,
    history: History,
    view: ViewState,
    parameters: Parameters,
    notice: Option<String>,
    app: Option<AppStatus>,
    mix: Option<MixStatus>,
    actions: Vec<Action>,
}

impl Host {
    fn new() -> Self {
        Self {
            editor: Editor::new(),
            engine: Engine::new(RATE_HZ as f32).unwrap(),
            history: History::rolling(),
            view: ViewState::default(),
            parameters: Parameters::default(),
            notice: None,
            app: None,
            mix: None,
            actions: Vec::new(),
        }
    }

    fn after(voicings: &[&str]) -> Self {
        let mut host = Self::new();
        host.play(voicings);
        host
    }

    /// Plays a bar of each voicing from the song's start, and leaves the last one sounding.
    fn play(&mut self, voicings: &[&str]) {
        self.engine.reset();
        self.engine.set_settings(self.parameters.for_engine());
        for voicing in voicings {
            self.engine.midi(MidiEvent::NoteOff { channel: None, key: None });
            for key in voicing.split_whitespace().map(|name| name.parse::<Pitch>().unwrap().midi() as u8) {
                self.engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.8 });
            }
            let frames = (CHORD_SECONDS * RATE_HZ) as usize - 1;
            self.engine
                .process(&[], &[], frames, |_, readout| self.history.push(readout, Some(transport(readout))));
        }
    }

    /// Lets three seconds pass in silence, with the playhead standing at `beats`, or with no host.
    fn rest(&mut self, beats: Option<f64>) {
        self.engine.midi(MidiEvent::NoteOff { channel: None, key: None });
        self.engine.process(&[], &[], 3 * RATE_HZ as usize, |_, readout| {
            let stopped = beats.map(|beats| Transport { playing: false, beats, ..transport(readout) });
            self.history.push(readout, stopped);
        });
    }

    fn frame(&mut self, ui: &mut Ui) {
        let scene = Scene {
            history: &mut self.history,
            view: &mut self.view,
            parameters: self.parameters,
            meters: Meters::default(),
            notice: self.notice.as_deref(),
            app: self.app.as_ref(),
            mix: self.mix.as_ref(),
        };
        let whole = UiBuilder::new().max_rect(ui.ctx().content_rect());
        for action in self.editor.show(&mut ui.new_child(whole), scene) {
            if let Action::Set(parameter, number) = action {
                parameter.set(&mut self.parameters, number);
            }
            self.actions.push(action);
        }
    }

    fn open(self) -> Window {
        let builder = Harness::builder().with_size(self.view.size).with_step_dt(0.1).with_max_steps(80);
        let mut window =
            Window(builder.with_context_setup(install).build_ui_state(|ui, host| host.frame(ui), self));
        window.0.run();
        window
    }
}

fn transport(readout: &Readout) -> Transport {
    let beats = readout.seconds * 2.0;
    let bar_start_beats = beats - beats % 4.0;
    Transport {
        playing: true,
        beats,
        tempo_bpm: 120.0,
        meter: Meter::default(),
        bar_start_beats,
        bar_number: None,
    }
}

struct Window(Harness<'static, Host>);

impl Window {
    fn host(&mut self) -> &mut Host {
        self.0.state_mut()
    }

    fn take_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.host().actions)
    }

    fn shows(&self, name: &str) -> bool {
        self.0.query_all_by_label(name).next().is_some()
    }

    /// The uppermost control of this name.
    #[track_caller]
    fn rect(&self, name: &str) -> Rect {
        self.0.get_all_by_label(name).next_back().unwrap().rect()
    }

    fn button(&self, pos: Pos2, pressed: bool) -> Event {
        Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
    }

    /// Presses at the first point, moves through the others and lets go. Returns what was asked of the
    /// window system meanwhile.
    fn stroke(&mut self, points: &[Pos2]) -> (Vec<ViewportCommand>, Vec<egui::OutputCommand>) {
        let mut events = vec![Event::PointerMoved(points[0]), self.button(points[0], true)];
        events.extend(points[1..].iter().map(|point| Event::PointerMoved(*point)));
        events.push(self.button(points[points.len() - 1], false));
        let mut asked = (Vec::new(), Vec::new());
        for event in events {
            self.0.event(event);
            self.0.step();
            asked.0.extend(self.0.output().viewport_output[&ViewportId::ROOT].commands.clone());
            asked.1.extend(self.0.output().platform_output.commands.clone());
        }
        self.0.remove_cursor();
        self.0.run();
        asked
    }

    #[track_caller]
    fn click(&mut self, name: &str) -> (Vec<ViewportCommand>, Vec<egui::OutputCommand>) {
        self.stroke(&[self.rect(name).center()])
    }

    fn press(&mut self, key: Key) {
        self.0.key_press(key);
        self.0.run();
    }

    fn enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.0.run();
        self.press(Key::Enter);
    }

    /// The place of a time in the lane of chords, while the timeline is at its start.
    fn chord_lane(&mut self, seconds: f64) -> Pos2 {
        let share = seconds / self.host().view.timeline_seconds;
        self.rect("Lanes").lerp_inside(Vec2::new(share as f32, 0.3))
    }
}
