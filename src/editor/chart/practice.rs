//! How the app plays a file while its chart is shown: in a loop, slower, in the chart's key, with a click or chords.

use std::ops::Range;

use egui::Rect;

use crate::editor::Practice;
use crate::editor::frame::Frame;
use crate::editor::kit::{Button, Canvas, Cut, Icon};
use crate::editor::shortcuts::Command;

/// In percent.
const SPEEDS: [u8; 7] = [50, 60, 70, 80, 90, 100, 110];

pub(crate) struct Rehearsal {
    pub(super) looped: Option<Range<f64>>,
    percent: u8,
    click: bool,
    chords: bool,
    shifts_the_sound: bool,
}

impl Default for Rehearsal {
    fn default() -> Self {
        Self { looped: None, percent: 100, click: false, chords: false, shifts_the_sound: false }
    }
}

impl Rehearsal {
    pub fn practice(&self, frame: &Frame) -> Practice {
        let semitones = if self.shifts_the_sound { frame.view.chart.transpose } else { 0 };
        Practice {
            looped: self.looped.clone(),
            speed: f64::from(self.percent) / 100.0,
            semitones,
            click: self.click,
            chords: self.chords,
        }
    }

    pub(super) fn obey(&mut self, command: Command) {
        match command {
            Command::Faster(true) => {
                self.percent = SPEEDS.into_iter().find(|&it| it > self.percent).unwrap_or(self.percent)
            }
            Command::Faster(false) => {
                self.percent = SPEEDS.into_iter().rfind(|&it| it < self.percent).unwrap_or(self.percent)
            }
            Command::Click => self.click ^= true,
            Command::Chords => self.chords ^= true,
            _ => {}
        }
    }

    /// Takes its room from the right of `row`.
    pub fn controls(&mut self, canvas: &Canvas, row: &mut Rect, frame: &mut Frame) {
        let wide = row.width() >= 760.0;
        let mut switch = |name, icon, on: &mut bool, sentence: &str| {
            let button = Button::new(name).icon(icon).labelled(wide).on(*on);
            *on ^= button.show_right(canvas, row).on_hover_text(sentence).clicked();
        };
        if frame.view.chart.transpose != 0 {
            switch(
                "Shift",
                Icon::Shift,
                &mut self.shifts_the_sound,
                "Play the recording in the chart's key.",
            );
        }
        switch("Chords", Icon::Chord, &mut self.chords, "Play the chart's chords along with the recording.");
        if frame.history.grid().is_some() {
            switch("Click", Icon::Metronome, &mut self.click, "Play a click on each beat.");
        }
        let mut loops = self.looped.is_some();
        switch(
            "Loop",
            Icon::Loop,
            &mut loops,
            "Repeat the bars that you have dragged over, or else this section.",
        );
        if loops != self.looped.is_some() {
            frame.commands.push(Command::Loop);
        }
        let choices = SPEEDS.map(|percent| (percent, format!("{percent}%")));
        let (response, picked) = canvas.choose(row.cut_right(62.0), "Speed", &self.percent, &choices, false);
        response.on_hover_text("Play slower or faster, at the same pitch.");
        self.percent = picked.unwrap_or(self.percent);
        row.cut_right(8.0);
    }
}
