//! A control for each parameter, the gestures that they report, and the bar that holds the commonest.

use egui::{Align2, Rect, Response, vec2};

use super::frame::Frame;
use super::key_grid;
use super::kit::{Button, Canvas, Cut, Text};
use super::{Action, MidiOut, Parameter, Parameters};
use crate::engine::{KeyMemory, Settings, Source, Vocabulary};
use crate::theory::Notation;

const SOURCES: [(Source, &str); 4] = [
    (Source::Auto, "Auto"),
    (Source::Audio, "Audio"),
    (Source::Midi, "MIDI"),
    (Source::AudioAndMidi, "Audio + MIDI"),
];
const MEMORIES: [(KeyMemory, &str); 3] =
    [(KeyMemory::Phrase, "Phrase"), (KeyMemory::Section, "Section"), (KeyMemory::Song, "Song")];
const VOCABULARIES: [(Vocabulary, &str); 3] =
    [(Vocabulary::Triads, "Triads"), (Vocabulary::Sevenths, "Sevenths"), (Vocabulary::Extended, "Extended")];
const MIDI_OUTS: [(Option<MidiOut>, &str); 4] = [
    (Some(MidiOut::Through), "Through"),
    (Some(MidiOut::Chords), "Chords"),
    (Some(MidiOut::Bass), "Bass"),
    (Some(MidiOut::Off), "Off"),
];

impl Parameter {
    /// Its name, and what it does in a sentence.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Source => ("Source", "Which inputs count. Auto uses whatever is playing."),
            Self::Key => ("Key", "Sets the key by hand, in place of the one that is heard."),
            Self::Response => ("Response", "Left names a chord sooner, right waits until it is sure."),
            Self::KeyMemory => ("Key Memory", "How much music the key is judged on."),
            Self::Vocabulary => ("Vocabulary", "How much detail a chord's name may have."),
            Self::Tuning => ("Tuning", "The pitch of A4. Auto measures it from the audio."),
            Self::Pedal => ("Pedal", "Whether notes held only by a pedal count."),
            Self::Channel10 => {
                ("Channel 10", "Whether MIDI channel 10 carries drums, which are left out, or notes.")
            }
            Self::Hold => ("Hold", "Freezes the readout."),
            Self::MidiOut => ("MIDI Out", "Passes MIDI on, or plays the chords or the bass that are heard."),
        }
    }
}

/// The parameters during one frame, and the actions so far.
pub(super) struct Controls {
    pub values: Parameters,
    pub actions: Vec<Action>,
    /// The parameter whose gesture is open, and whether its slider is still held in this frame.
    held: Option<(Parameter, bool)>,
}

impl Controls {
    pub fn new(values: Parameters, held: Option<Parameter>) -> Self {
        Self { values, actions: Vec::new(), held: held.map(|parameter| (parameter, false)) }
    }

    /// Ends the gesture of a slider that was let go or has gone from view. Also returns the one still held.
    pub fn finish(mut self) -> (Vec<Action>, Option<Parameter>) {
        if let Some((parameter, false)) = self.held {
            self.actions.push(Action::End(parameter));
        }
        (self.actions, self.held.filter(|(_, still)| *still).map(|(parameter, _)| parameter))
    }

    /// Makes a change that is a whole gesture.
    pub fn set(&mut self, parameter: Parameter, change: impl FnOnce(&mut Parameters)) {
        self.drag(parameter, change);
        self.held = None;
        self.actions.push(Action::End(parameter));
    }

    /// Makes a change within a gesture, which lasts until a frame passes without one.
    fn drag(&mut self, parameter: Parameter, change: impl FnOnce(&mut Parameters)) {
        let open = self.held.replace((parameter, true)).map(|(open, _)| open);
        if open != Some(parameter) {
            self.actions.extend(open.map(Action::End));
            self.actions.push(Action::Begin(parameter));
        }
        let before = self.values;
        change(&mut self.values);
        if self.values != before {
            self.actions.push(Action::Set(parameter, self.values));
        }
    }

    /// Draws the control of `parameter`. `filled` gives it a face.
    pub fn show(
        &mut self,
        canvas: &Canvas,
        rect: Rect,
        parameter: Parameter,
        notation: Notation,
        filled: bool,
    ) {
        let control = Control { canvas, rect, parameter, filled };
        let two = |on, off| [(true, on), (false, off)];
        let response = match parameter {
            Parameter::Source => control.choice(self, &SOURCES, |all| &mut all.settings.source),
            Parameter::KeyMemory => control.choice(self, &MEMORIES, |all| &mut all.settings.key_memory),
            Parameter::Vocabulary => control.choice(self, &VOCABULARIES, |all| &mut all.settings.vocabulary),
            Parameter::Pedal => {
                control.choice(self, &two("Follow", "Ignore"), |all| &mut all.settings.follow_pedal)
            }
            Parameter::Channel10 => {
                control.choice(self, &two("Drums", "Notes"), |all| &mut all.settings.channel_10_is_drums)
            }
            Parameter::Hold => control.choice(self, &two("On", "Off"), |all| &mut all.settings.hold),
            Parameter::MidiOut => control.choice(self, &MIDI_OUTS, |all| &mut all.midi_out),
            Parameter::Key => control.key(self, notation),
            Parameter::Response => control.response(self),
            Parameter::Tuning => control.tuning(self),
        };
        response.on_hover_text(parameter.words().1);
    }
}

struct Control<'a> {
    canvas: &'a Canvas<'a>,
    rect: Rect,
    parameter: Parameter,
    filled: bool,
}

impl Control<'_> {
    fn choice<T: Copy + PartialEq>(
        &self,
        controls: &mut Controls,
        choices: &[(T, &str)],
        field: fn(&mut Parameters) -> &mut T,
    ) -> Response {
        let name = self.parameter.words().0;
        let (response, picked) =
            self.canvas.choose(self.rect, name, field(&mut controls.values), choices, self.filled);
        if let Some(choice) = picked {
            controls.set(self.parameter, |all| *field(all) = choice);
        }
        response
    }

    fn face(&self, value: Option<String>) -> Response {
        self.canvas.dropdown(
            self.rect,
            self.parameter.words().0,
            value.as_deref().unwrap_or("Auto"),
            self.filled,
        )
    }

    fn key(&self, controls: &mut Controls, notation: Notation) -> Response {
        let current = controls.values.settings.key;
        let response = self.face(current.map(|key| key.text(notation)));
        self.canvas.popup(&response, key_grid::SIZE + vec2(0.0, 30.0), |canvas, mut rect| {
            let auto =
                Button::new("Auto").filled().on(current.is_none()).show(canvas, rect.cut_top(24.0)).clicked();
            let picked = key_grid::show(canvas, rect.cut_bottom(key_grid::SIZE.y), current, notation);
            if auto || picked.is_some() {
                controls.set(self.parameter, |all| all.settings.key = picked);
                canvas.ui.close();
            }
        });
        response
    }

    fn response(&self, controls: &mut Controls) -> Response {
        let (response, held) =
            self.canvas.slider(self.rect, self.parameter.words().0, controls.values.settings.response);
        let reset = response.double_clicked().then(|| Settings::default().response);
        if let Some(share) = reset.or(held) {
            controls.drag(self.parameter, |all| all.settings.response = share);
        }
        response
    }

    fn tuning(&self, controls: &mut Controls) -> Response {
        let current = controls.values.settings.tuning_hz;
        let response = self.face(current.map(|hz| format!("{hz:.1} Hz")));
        self.canvas.popup(&response, vec2(300.0, 56.0), |canvas, mut rect| {
            let usual = [
                (None, "Auto"),
                (Some(415.0), "415"),
                (Some(432.0), "432"),
                (Some(440.0), "440"),
                (Some(442.0), "442"),
            ];
            if let Some(picked) = canvas.segments(rect.cut_top(26.0), current, &usual) {
                controls.set(self.parameter, |all| all.settings.tuning_hz = picked);
            }
            let (lowest, highest) = Settings::TUNING_RANGE_HZ.into_inner();
            let share = (current.unwrap_or(440.0) - lowest) / (highest - lowest);
            if let (_, Some(share)) = canvas.slider(rect.cut_bottom(24.0), "Pitch of A4", share) {
                let hz = ((lowest + share * (highest - lowest)) * 2.0).round() / 2.0;
                controls.drag(self.parameter, |all| all.settings.tuning_hz = Some(hz));
            }
        });
        response
    }
}

/// As many parameters as fit along the foot of the window. The settings sheet has them all.
pub(super) fn bar(canvas: &Canvas, rect: Rect, frame: &mut Frame) {
    let widths = [
        (Parameter::Source, 106.0),
        (Parameter::Key, 90.0),
        (Parameter::Response, 96.0),
        (Parameter::KeyMemory, 78.0),
        (Parameter::Vocabulary, 88.0),
        (Parameter::MidiOut, 82.0),
        (Parameter::Tuning, 86.0),
    ];
    let mut row = rect.shrink2(vec2(8.0, 0.0)).band(24.0);
    let mut shown = Vec::new();
    let mut spare = row.width();
    for (parameter, width) in widths {
        let label = Text::new(parameter.words().0, 11.0).color(canvas.theme.faint);
        let whole = canvas.measure(&label).x + 4.0 + width;
        if whole + 6.0 <= spare
            && (parameter != Parameter::MidiOut || frame.controls.values.midi_out.is_some())
        {
            spare -= whole + 6.0;
            shown.push((parameter, label, whole, width));
        }
    }
    let gap = (6.0 + spare / shown.len().saturating_sub(1).max(1) as f32).min(44.0);
    row.cut_left((spare - (gap - 6.0) * shown.len().saturating_sub(1) as f32) / 2.0);
    for (parameter, label, whole, width) in shown {
        let mut slot = row.cut_left(whole);
        canvas.write(slot.left_center(), Align2::LEFT_CENTER, label);
        frame.controls.show(canvas, slot.cut_right(width), parameter, frame.view.notation, false);
        row.cut_left(gap);
    }
}
