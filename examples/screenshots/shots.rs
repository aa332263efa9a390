//! The pictures in the docs.

use harmoscope::internals::editor::{AppStatus, FileStatus, Layout, Map, ViewState};

pub struct Shot {
    pub name: &'static str,
    pub view: ViewState,
    pub app: Option<AppStatus>,
    pub inputs: &'static [Input],
    pub pixels_per_point: f32,
}

pub enum Input {
    Click(&'static str),
    /// At these shares of the control's width and height.
    ClickIn(&'static str, [f32; 2]),
}

pub fn all() -> Vec<Shot> {
    let shot = |name, layout, size| Shot {
        name,
        view: ViewState { layout, size, ..ViewState::default() },
        app: None,
        inputs: &[],
        pixels_per_point: 1.0,
    };
    let maps = |name, maps| {
        let mut shot = shot(name, Layout::Maps, [900.0, 500.0]);
        shot.view.maps = maps;
        shot
    };
    let default_size = ViewState::default().size;
    let mut light = shot("light", Layout::Overview, default_size);
    light.view.light = true;
    light.view.maps = [Map::Torus, Map::Circle];
    let file = FileStatus {
        path: "Demo.flac".into(),
        position_seconds: 21.0,
        playing: true,
        ..FileStatus::default()
    };
    light.app = Some(AppStatus { file: Some(file), ..AppStatus::default() });
    let chart = Shot { app: light.app.clone(), ..shot("chart", Layout::Chart, [1040.0, 560.0]) };
    let mut stage = shot("stage", Layout::Stage, [640.0, 360.0]);
    (stage.view.stage.keyboard, stage.view.stage.earlier_chords) = (true, true);
    vec![
        chart,
        shot("mix", Layout::Mix, [1040.0, 500.0]),
        maps("next", [Map::Next, Map::Circle]),
        Shot { pixels_per_point: 1.5, ..shot("editor", Layout::Overview, default_size) },
        maps("spiral-circle", [Map::Spiral, Map::Circle]),
        maps("keyscape-staff", [Map::Keyscape, Map::Staff]),
        Shot { inputs: &[Input::Click("Add scales")], ..maps("scales", [Map::Scales, Map::Tonnetz]) },
        Shot {
            inputs: &[Input::ClickIn("Lanes", [0.3, 0.25]), Input::Click("Correct")],
            ..shot("timeline", Layout::Timeline, [900.0, 500.0])
        },
        Shot { inputs: &[Input::Click("Settings")], ..shot("settings", Layout::Overview, [640.0, 380.0]) },
        shot("smallest", Layout::Overview, [480.0, 300.0]),
        stage,
        shot("strip", Layout::Strip, [480.0, 72.0]),
        light,
    ]
}
