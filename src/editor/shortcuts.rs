//! The app's keyboard shortcuts, and the page that lists them. A plugin leaves the keyboard to its host.

use egui::{Align2, Context, Event, Key, Modifiers, Rect};

use super::Layout;
use super::kit::{Canvas, Cut, Grid, Text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    PlayOrPause,
    /// Forward or back.
    Bar(bool),
    Section(bool),
    Faster(bool),
    Transpose(i8),
    Loop,
    Click,
    Chords,
    Correct,
    Undo,
    Redo,
    Open,
    Show(Layout),
    FullScreen,
    Leave,
    Help,
}

const CONTROL: &str = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };

/// How a shortcut is listed, whether it is held with Ctrl, what it does, and its keys.
type Shortcut = (&'static str, bool, &'static str, &'static [(Key, Command)]);

const ALL: [Shortcut; 14] = [
    ("Space", false, "Play or pause", &[(Key::Space, Command::PlayOrPause)]),
    (
        "Left, Right",
        false,
        "A bar back or on",
        &[(Key::ArrowLeft, Command::Bar(false)), (Key::ArrowRight, Command::Bar(true))],
    ),
    (
        "Up, Down",
        false,
        "A section back or on",
        &[(Key::ArrowUp, Command::Section(false)), (Key::ArrowDown, Command::Section(true))],
    ),
    ("L", false, "Loop", &[(Key::L, Command::Loop)]),
    ("S, D", false, "Slower, faster", &[(Key::S, Command::Faster(false)), (Key::D, Command::Faster(true))]),
    ("K, C", false, "Click, chords", &[(Key::K, Command::Click), (Key::C, Command::Chords)]),
    (
        "−, +",
        false,
        "Transpose",
        &[
            (Key::Minus, Command::Transpose(-1)),
            (Key::Plus, Command::Transpose(1)),
            (Key::Equals, Command::Transpose(1)),
        ],
    ),
    ("Enter", false, "Correct the chord", &[(Key::Enter, Command::Correct)]),
    ("Z, Y", true, "Undo, redo", &[(Key::Z, Command::Undo), (Key::Y, Command::Redo)]),
    ("O", true, "Open a file", &[(Key::O, Command::Open)]),
    (
        "1, 2, 3",
        false,
        "Overview, chart, stage",
        &[
            (Key::Num1, Command::Show(Layout::Overview)),
            (Key::Num2, Command::Show(Layout::Chart)),
            (Key::Num3, Command::Show(Layout::Stage)),
        ],
    ),
    ("F", false, "Full-screen stage", &[(Key::F, Command::FullScreen), (Key::F11, Command::FullScreen)]),
    ("Esc", false, "Leave the stage", &[(Key::Escape, Command::Leave)]),
    ("?", false, "This list", &[(Key::Questionmark, Command::Help), (Key::F1, Command::Help)]),
];

/// Takes the shortcuts that were pressed out of this frame's input.
pub(super) fn take(ctx: &Context) -> Vec<Command> {
    let command = |key: Key, modifiers: Modifiers| {
        let listed =
            ALL.iter().filter(|shortcut| shortcut.1 == modifiers.command).flat_map(|shortcut| shortcut.3);
        let command = listed.clone().find(|known| known.0 == key)?.1;
        Some(if command == Command::Undo && modifiers.shift { Command::Redo } else { command })
    };
    let mut commands = Vec::new();
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let Event::Key { key, pressed: true, modifiers, .. } = *event else { return true };
            command(key, modifiers).inspect(|&command| commands.push(command)).is_none()
        });
    });
    commands
}

pub(super) fn list(canvas: &Canvas, rect: Rect) {
    let grid = Grid { rect, columns: 2, rows: ALL.len().div_ceil(2) };
    for (index, (keys, is_held, action, _)) in ALL.into_iter().enumerate() {
        let mut cell = grid.cell(index % grid.rows * 2 + index / grid.rows);
        let keys = if is_held { format!("{CONTROL} {keys}") } else { keys.to_owned() };
        canvas.fit(cell.cut_left(84.0), Align2::LEFT_CENTER, Text::new(keys, 12.0).bold());
        canvas.fit(cell, Align2::LEFT_CENTER, Text::new(action, 12.0).color(canvas.theme.dim));
    }
}
