//! What every view shares during one frame: the moment shown, and how its names are written.

use super::controls::Controls;
use super::kit::{Canvas, Text};
use super::shortcuts::Command;
use super::{Action, AppRequest, AppStatus, FileStatus, Meters, MixRequest, MixStatus, ViewState};
use crate::engine::Heard;
use crate::history::{Basis, History, Shown};
use crate::parameters::{Parameter, Place};
use crate::theory::profile::Profile;
use crate::theory::{Chord, Key, NoteName, Numeral, PitchClass};

/// How far back trails reach.
const TRAIL_SECONDS: f64 = 10.0;
/// The time in which a sound's weight in the context falls to 1/e: about a bar.
const CONTEXT_SECONDS: f64 = 2.5;
const LINGERING_OPACITY: f32 = 0.45;

pub(super) struct Frame<'a> {
    pub history: &'a mut History,
    pub view: &'a mut ViewState,
    pub controls: Controls,
    pub meters: Meters,
    pub app: Option<&'a AppStatus>,
    pub mix: Option<&'a MixStatus>,
    /// The shortcuts pressed, and what buttons do that have one.
    pub commands: Vec<Command>,
    /// The present, or the moment that the user has picked.
    pub shown: Shown,
}

impl Frame<'_> {
    pub fn file(&self) -> Option<&FileStatus> {
        self.app?.file.as_ref()
    }

    /// The parameters that this window offers.
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        let is_plugin = self.app.is_none();
        Parameter::ALL.iter().copied().filter(move |it| match it.place {
            Place::Sheet | Place::Bar(_) => true,
            Place::PluginSheet | Place::PluginBar(_) => is_plugin,
            Place::Host => false,
        })
    }

    /// The play cursor's place on the timeline.
    pub fn now_seconds(&self) -> f64 {
        self.file().map_or_else(|| self.history.now_seconds(), |file| file.position_seconds)
    }

    /// Chooses the moment that the views show: `picked`, or else the present.
    pub fn look_at(&mut self, picked_seconds: Option<f64>) {
        self.shown = match picked_seconds.or(self.file().map(|file| file.position_seconds)) {
            Some(seconds) => self.history.shown_at(seconds),
            None => self.history.shown(),
        };
    }

    /// The canvas for the chord's names, which is dim once the chord has died away.
    pub fn chord_canvas<'c>(&self, canvas: &Canvas<'c>) -> Canvas<'c> {
        canvas.faded(if self.shown.basis == Basis::Lingering { LINGERING_OPACITY } else { 1.0 })
    }

    pub fn request(&mut self, request: AppRequest) {
        self.controls.actions.push(Action::App(request));
    }

    pub fn ask(&mut self, request: MixRequest) {
        self.controls.actions.push(Action::Mix(request));
    }

    /// Who gave the key shown, if it was not heard here.
    pub fn key_origin(&self) -> Option<&'static str> {
        self.shown
            .key_is_forced
            .then_some("Set by hand")
            .or(self.shown.key_is_shared.then_some("From the leader"))
    }

    /// The fading mean of the profile at each step of the last few seconds, oldest first.
    pub fn contexts(&self) -> impl Iterator<Item = Profile> {
        let from = self.shown.seconds - TRAIL_SECONDS;
        let columns = self.history.chromagram(from - 2.0 * CONTEXT_SECONDS..self.shown.seconds).iter();
        let faded = columns.scan(Profile::default(), |context, column| {
            let share = 1.0 - ((column.start_seconds - column.end_seconds) / CONTEXT_SECONDS).exp() as f32;
            for (mean, strength) in context.iter_mut().zip(column.profile()) {
                *mean += (strength - *mean) * share;
            }
            Some((column.end_seconds, *context))
        });
        faded.filter(move |(seconds, _)| *seconds > from).map(|(_, context)| context)
    }

    /// The chords before the one shown, latest first.
    pub fn earlier_chords(&self) -> impl Iterator<Item = Chord> {
        let spans = self.history.chords_in(self.shown.seconds - 3.0 * TRAIL_SECONDS..self.shown.seconds);
        let mut later = self.shown.readout.chord();
        spans.iter().rev().map(|span| span.chord).filter(move |chord| later.replace(*chord) != Some(*chord))
    }

    /// The chord after the one shown, where the history knows what is coming.
    pub fn next_chord(&self) -> Option<Chord> {
        let coming =
            self.history.chords_in(self.shown.seconds..self.shown.seconds + 2.0 * TRAIL_SECONDS).iter();
        let mut later = coming.filter(|span| span.start_seconds > self.shown.seconds).map(|span| span.chord);
        later.find(|&chord| Some(chord) != self.shown.readout.chord())
    }

    /// The name of `class` at this moment.
    pub fn spell(&self, class: PitchClass) -> NoteName {
        match (self.shown.readout.heard, self.shown.readout.key) {
            (Heard::Chord(chord), key) => chord.spell(class, key),
            (Heard::Note(note) | Heard::Interval(note, _), _) if note.pitch_class() == class => note,
            (Heard::Interval(_, note), _) if note.pitch_class() == class => note,
            (_, Some(key)) => key.spell(class),
            (_, None) => NoteName::common(class),
        }
    }

    pub fn note_text(&self, class: PitchClass) -> String {
        self.spell(class).text(self.view.notation)
    }

    /// Whether `class` lies outside the key, or outside the mode where one is shown.
    pub fn is_foreign(&self, class: PitchClass) -> bool {
        self.shown.readout.key.is_some_and(|key| match self.shown.readout.scale {
            Some(scale) => !scale.tones().transposed(key.tonic().pitch_class().into()).contains(class),
            None => !key.scale().contains(class),
        })
    }

    /// The chord, note or interval.
    pub fn heard_text(&self, size: f32) -> Option<Text> {
        let notation = self.view.notation;
        match self.shown.readout.heard {
            Heard::Chord(chord) => Some(Text::chord(chord, notation, size)),
            Heard::Note(name) => {
                let octave = self.shown.readout.note.map(|(note, _)| note.octave().to_string());
                let text = Text::note(&name.text(notation), size);
                Some(text.then(octave.unwrap_or_default(), 0.6, 0.0).then(" note", 0.4, 0.0))
            }
            Heard::Interval(low, high) => Some(
                Text::new(format!("{} + {}", low.text(notation), high.text(notation)), size * 0.8).bold(),
            ),
            Heard::Nothing => None,
        }
    }

    /// A Roman numeral or a Nashville number, as the user prefers.
    pub fn degree_text(&self, chord: Chord, numeral: Numeral, key: Key, size: f32) -> Text {
        if !self.view.nashville {
            return Text::numeral(numeral, self.view.notation, size);
        }
        // The quality is raised, or the seventh chord on 5 would read as fifty-seven.
        let number = chord.nashville(key, self.view.notation).replace('-', "–");
        let (degree, rest) =
            number.split_at(number.find(|sign: char| sign.is_ascii_digit()).map_or(0, |at| at + 1));
        let (kind, bass) = rest.split_at(
            if chord.bass() == chord.root() { None } else { rest.rfind('/') }.unwrap_or(rest.len()),
        );
        Text::new(degree, size).bold().then(kind, 0.55, 0.34).then(bass, 0.8, 0.0)
    }

    /// The numeral of the chord shown.
    pub fn numeral_text(&self, size: f32) -> Option<Text> {
        Some(self.degree_text(
            self.shown.readout.chord()?,
            self.shown.readout.numeral?,
            self.shown.readout.key?,
            size,
        ))
    }

    /// The key shown, with its tonic large.
    pub fn key_text(&self, size: f32) -> Option<Text> {
        let name = self.shown.readout.key?.text(self.view.notation);
        let (tonic, mode) = name.split_at(name.find([' ', '-']).unwrap_or(name.len()));
        Some(Text::note(tonic, size).then(mode, 0.64, 0.0))
    }

    /// What stands beside the key shown where there is room for only a few words: who gave it, or else
    /// the whole song's.
    pub fn key_caption(&self) -> Option<String> {
        if let Some(origin) = self.key_origin() {
            return Some(origin.to_owned());
        }
        Some(format!("Song: {}", self.history.song_key()?.text(self.view.notation)))
    }
}

/// Minutes and seconds, with hours where there are any: "3:07".
pub(super) fn clock_text(seconds: f64) -> String {
    crate::formats::clock_time(seconds).replace('-', "−")
}

/// `words` with a capital first letter.
pub(super) fn capitalized(words: &str) -> String {
    let mut signs = words.chars();
    signs.next().map_or_else(String::new, |first| first.to_uppercase().chain(signs).collect())
}
