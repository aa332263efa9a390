//! What every view shares during one frame: the moment shown, and how its names are written.

use super::controls::Controls;
use super::kit::Text;
use super::{Action, AppRequest, AppStatus, FileStatus, Meters, ViewState};
use crate::engine::{Heard, Readout};
use crate::history::History;
use crate::parameters::{Parameter, Place};
use crate::theory::profile::Profile;
use crate::theory::{Chord, Key, NoteName, Numeral, PitchClass};

/// How far back trails reach.
const TRAIL_SECONDS: f64 = 10.0;
/// The time in which a sound's weight in the context falls to 1/e: about a bar.
const CONTEXT_SECONDS: f64 = 2.5;

pub(super) struct Frame<'a> {
    pub history: &'a mut History,
    pub view: &'a mut ViewState,
    pub controls: Controls,
    pub meters: Meters,
    pub app: Option<&'a AppStatus>,
    /// The present, or the past moment that the user has picked.
    pub readout: Readout,
    /// Where that lies on the timeline.
    pub seconds: f64,
    /// Whether `readout` comes from the engine as it plays, and not from the history.
    pub live: bool,
}

impl Frame<'_> {
    pub fn file(&self) -> Option<&FileStatus> {
        self.app?.file.as_ref()
    }

    /// The parameters that this window offers.
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> + use<> {
        let is_plugin = self.app.is_none();
        Parameter::ALL.iter().copied().filter(move |it| is_plugin || !matches!(it.place, Place::PluginBar(_)))
    }

    /// The play cursor's place on the timeline.
    pub fn now_seconds(&self) -> f64 {
        self.file().map_or_else(|| self.history.now_seconds(), |file| file.position_seconds)
    }

    /// Chooses the moment that the views show: `picked`, or else the present.
    pub fn look_at(&mut self, picked_seconds: Option<f64>) {
        self.live = picked_seconds.is_none() && self.file().is_none();
        self.seconds = picked_seconds.unwrap_or_else(|| self.now_seconds());
        self.readout = if self.live {
            self.history.latest().copied().unwrap_or_default()
        } else {
            self.history.moment(self.seconds)
        };
    }

    pub fn request(&mut self, request: AppRequest) {
        self.controls.actions.push(Action::App(request));
    }

    /// The fading mean of the profile at each step of the last few seconds, oldest first.
    pub fn contexts(&self) -> impl Iterator<Item = Profile> {
        let from = self.seconds - TRAIL_SECONDS;
        let columns = self.history.chromagram(from - 2.0 * CONTEXT_SECONDS..self.seconds).iter();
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
        let spans = self.history.chords_in(self.seconds - 3.0 * TRAIL_SECONDS..self.seconds);
        let mut later = self.readout.chord();
        spans.iter().rev().map(|span| span.chord).filter(move |chord| later.replace(*chord) != Some(*chord))
    }

    /// The name of `class` at this moment.
    pub fn spell(&self, class: PitchClass) -> NoteName {
        match (self.readout.heard, self.readout.key) {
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
        self.readout.key.is_some_and(|key| match self.readout.scale {
            Some(scale) => !scale.tones().transposed(key.tonic().pitch_class().into()).contains(class),
            None => !key.scale().contains(class),
        })
    }

    /// The chord, note or interval.
    pub fn heard_text(&self, size: f32) -> Option<Text> {
        let notation = self.view.notation;
        match self.readout.heard {
            Heard::Chord(chord) => Some(Text::chord(chord, notation, size)),
            Heard::Note(note) => Some(Text::note(&note.text(notation), size).then(" note", 0.4, 0.0)),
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
        Some(self.degree_text(self.readout.chord()?, self.readout.numeral?, self.readout.key?, size))
    }

    /// The key shown, with its tonic large.
    pub fn key_text(&self, size: f32) -> Option<Text> {
        let name = self.readout.key?.text(self.view.notation);
        let (tonic, mode) = name.split_at(name.find([' ', '-']).unwrap_or(name.len()));
        Some(Text::note(tonic, size).then(mode, 0.64, 0.0))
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
