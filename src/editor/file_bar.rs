//! The standalone app's own bar: its inputs, or the open file with its progress and play cursor.

use egui::{Align2, Rect, vec2};

use super::chart::Rehearsal;
use super::dialogs::Dialogs;
use super::frame::{Frame, clock_text};
use super::kit::{Button, Canvas, Cut, Icon, Text};
use super::{AppRequest, FileStatus};

pub(super) fn show(
    canvas: &Canvas,
    rect: Rect,
    frame: &mut Frame,
    dialogs: &mut Dialogs,
    rehearsal: Option<&mut Rehearsal>,
) {
    let Some(app) = frame.app else { return };
    canvas.card(rect);
    let mut row = rect.shrink2(vec2(6.0, 0.0)).band(24.0);
    let rehearsal = rehearsal.filter(|_| app.file.as_ref().is_some_and(|file| file.progress.is_none()));
    let wide = rect.width() >= 700.0 && rehearsal.is_none();
    if app.file.is_some() {
        let close = Button::new("Close file").icon(Icon::Close).labelled(wide).show_right(canvas, &mut row);
        if close.on_hover_text("Close the file and listen to the inputs again.").clicked() {
            frame.request(AppRequest::Close);
        }
    }
    open_button(canvas, &mut row, wide, dialogs);
    row.cut_right(8.0);
    if let Some(file) = &app.file {
        rehearsal.into_iter().for_each(|rehearsal| rehearsal.controls(canvas, &mut row, frame));
        return player(canvas, row, frame, file);
    }
    // Stereo needs no choice here, and the settings always have it.
    let has_channels = wide && (app.audio_channels.names.len() > 3 || app.audio_channels.chosen > 0);
    let channels_width = if has_channels { 124.0 } else { 0.0 };
    let width = ((row.width() - 100.0 - channels_width) / 2.0).min(220.0);
    let slot = |row: &mut Rect, name| {
        row.cut_left(8.0);
        canvas.flow(row, 6.0, [Text::new(name, 11.0).color(canvas.theme.faint)]);
        row.cut_left(width)
    };
    let audio = slot(&mut row, "Audio");
    let channels = has_channels.then(|| {
        row.cut_left(4.0);
        row.cut_left(channels_width - 4.0)
    });
    pickers(canvas, [Some(audio), channels, Some(slot(&mut row, "MIDI"))], frame);
    if let Some(warning) = &app.device_warning {
        row.cut_left(14.0);
        let warning = canvas.drawable(warning);
        canvas.explain(row, &warning, &warning);
        if row.width() > 60.0 {
            canvas.elide(row, Align2::LEFT_CENTER, Text::new(warning, 11.5).color(canvas.theme.foreign));
        }
    }
}

pub(super) fn open_button(canvas: &Canvas, row: &mut Rect, labelled: bool, dialogs: &mut Dialogs) {
    let open = Button::new("Open file").icon(Icon::Folder).labelled(labelled).enabled(!dialogs.is_busy());
    if open.show_right(canvas, row).on_hover_text("Analyse and play an audio or MIDI file.").clicked() {
        dialogs.open(canvas.ctx());
    }
}

/// The drop-downs of the audio input, its channels and the MIDI input, wherever they are given room.
pub(super) fn pickers(canvas: &Canvas, [audio, channels, midi]: [Option<Rect>; 3], frame: &mut Frame) {
    let Some(app) = frame.app else { return };
    let request: [fn(usize) -> AppRequest; 3] =
        [AppRequest::PickAudioInput, AppRequest::PickAudioChannels, AppRequest::PickMidiInput];
    let pickers = [
        (audio, "Audio input", &app.audio_input),
        (channels, "Channels", &app.audio_channels),
        (midi, "MIDI input", &app.midi_input),
    ];
    for ((rect, name, picker), request) in pickers.into_iter().zip(request) {
        let Some(rect) = rect else { continue };
        let choices: Vec<_> = picker.names.iter().map(|name| canvas.drawable(name)).enumerate().collect();
        if let (_, Some(index)) = canvas.choose(rect, name, &picker.chosen, &choices, true) {
            frame.request(request(index));
        }
    }
}

fn player(canvas: &Canvas, mut row: Rect, frame: &mut Frame, file: &FileStatus) {
    let theme = canvas.theme;
    let (name, icon, request) = if file.playing {
        ("Pause", Icon::Pause, AppRequest::Pause)
    } else {
        ("Play", Icon::Play, AppRequest::Play)
    };
    let play = Button::new(name).icon(icon).labelled(false).filled().enabled(file.progress.is_none());
    if play.show(canvas, row.cut_left(34.0)).clicked() {
        frame.request(request);
    }
    row.cut_left(10.0);
    let title = file.path.file_name().unwrap_or_default().to_string_lossy();
    canvas.elide(row.cut_left((row.width() * 0.32).min(300.0)), Align2::LEFT_CENTER, Text::new(title, 12.0));
    row.cut_left(8.0);
    let length_seconds = frame.history.end_seconds();
    let status = match file.progress {
        Some(share) => format!("Listening {:.0}%", share * 100.0),
        None => format!("{} / {}", clock_text(file.position_seconds), clock_text(length_seconds)),
    };
    canvas.fit(row.cut_right(88.0), Align2::RIGHT_CENTER, Text::new(status, 11.5).color(theme.dim));
    if let Some(share) = file.progress {
        canvas.gauge(row.shrink2(vec2(6.0, 0.0)).band(3.0), share, theme.text);
        return;
    }
    let (response, held) =
        canvas.slider(row, "Position", (file.position_seconds / length_seconds.max(1e-3)) as f32);
    let moved = response.clicked() || response.drag_started() || response.drag_delta().x != 0.0;
    if let Some(share) = held.filter(|_| moved) {
        frame.request(AppRequest::Seek(f64::from(share) * length_seconds));
    }
}
