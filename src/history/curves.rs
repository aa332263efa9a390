//! Curves over a piece: a distance from each chord to the next.
//!
//! A curve is one function and one line in [`BUILT_IN`], or one call of [`Curve::register`]. The
//! file writers and the editor show whatever [`Curve::all`] lists.

use std::ops::Range;
use std::sync::{PoisonError, RwLock};

use super::{ChordSpan, History, span};
use crate::theory::Key;
use crate::theory::profile::Profile;
use crate::theory::spaces::{chroma, complexity, pitch_space, spiral, tonnetz};

const BUILT_IN: [Curve; 10] = [
    Curve::new("tps", "Tonal Pitch Space", tps),
    Curve::new("tps_symmetric", "Tonal Pitch Space, symmetric", tps_symmetric),
    Curve::new("complexity", "Chord complexity", chord_complexity),
    Curve::new("complexity_distance", "Chord complexity distance", complexity_distance),
    Curve::new("tonnetz", "Tonnetz steps", tonnetz_steps),
    Curve::new("spiral", "Spiral Array", spiral_distance),
    Curve::new("euclidean", "Profiles: Euclidean", euclidean),
    Curve::new("weighted_sum", "Profiles: weighted sum", weighted_sum),
    Curve::new("simple_difference", "Profiles: simple difference", simple_difference),
    Curve::new("complexity_difference", "Profiles: complexity difference", complexity_difference),
];

static REGISTERED: RwLock<Vec<Curve>> = RwLock::new(Vec::new());

/// A named measure of the step from one chord to the next.
#[derive(Clone, Copy, Debug)]
pub struct Curve {
    name: &'static str,
    title: &'static str,
    measure: fn(&Step) -> Option<f32>,
}

impl Curve {
    /// A curve called `name` in CSV and JSON and `title` where it is drawn. `measure` gives nothing
    /// for a step that it does not apply to.
    pub const fn new(name: &'static str, title: &'static str, measure: fn(&Step) -> Option<f32>) -> Self {
        Self { name, title, measure }
    }

    /// Adds this to [`all`](Self::all) for the rest of the process. Returns false, and adds nothing,
    /// if its name is taken.
    pub fn register(self) -> bool {
        let mut registered = REGISTERED.write().unwrap_or_else(PoisonError::into_inner);
        let is_new = BUILT_IN.iter().chain(registered.iter()).all(|curve| curve.name != self.name);
        registered.extend(is_new.then_some(self));
        is_new
    }

    /// The built-in curves, Tonal Pitch Space first, and then the registered ones.
    pub fn all() -> Vec<Self> {
        [&BUILT_IN[..], &REGISTERED.read().unwrap_or_else(PoisonError::into_inner)].concat()
    }

    /// Its name in CSV and JSON.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its name for people.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// Its value for `step`, if it has a finite one.
    pub fn measure(&self, step: &Step) -> Option<f32> {
        (self.measure)(step).filter(|value| value.is_finite())
    }
}

/// A chord and the one before it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    /// The earlier chord.
    pub from: &'a ChordSpan,
    /// The later chord.
    pub to: &'a ChordSpan,
    history: &'a History,
}

impl Step<'_> {
    /// The key of each chord. Where none was found, it is one that suits the two.
    pub fn keys(&self) -> [Key; 2] {
        let to = self
            .to
            .key
            .or(self.from.key)
            .unwrap_or_else(|| pitch_space::common_key(self.from.chord, self.to.chord));
        [self.from.key.unwrap_or(to), to]
    }

    /// The mean profile during each chord, its strongest class being 1.
    pub fn profiles(&self) -> [Profile; 2] {
        [self.from, self.to].map(|span| self.history.profile(span.start_seconds..span.end_seconds))
    }
}

impl History {
    /// The step into each chord that overlaps `seconds`. The first chord of all has none.
    pub fn steps(
        &self,
        seconds: Range<f64>,
    ) -> impl DoubleEndedIterator<Item = Step<'_>> + ExactSizeIterator {
        let indices = span::indices(self.chords(), &seconds);
        let chords = &self.chords()[indices.start.saturating_sub(1)..indices.end];
        chords.windows(2).map(|pair| Step { from: &pair[0], to: &pair[1], history: self })
    }
}

fn tps(step: &Step) -> Option<f32> {
    let [from, to] = step.keys();
    Some(pitch_space::distance(step.from.chord, from, step.to.chord, to).into())
}

fn tps_symmetric(step: &Step) -> Option<f32> {
    let [from, to] = step.keys();
    Some(pitch_space::symmetric_distance(step.from.chord, from, step.to.chord, to))
}

fn chord_complexity(step: &Step) -> Option<f32> {
    complexity::complexity(step.to.chord.tones(), step.to.key).map(f32::from)
}

fn complexity_distance(step: &Step) -> Option<f32> {
    complexity::distance(step.from.chord.tones(), step.to.chord.tones(), step.to.key).map(f32::from)
}

fn tonnetz_steps(step: &Step) -> Option<f32> {
    tonnetz::steps(step.from.chord, step.to.chord).map(f32::from)
}

fn spiral_distance(step: &Step) -> Option<f32> {
    Some(spiral::Point::of_chord(step.from.chord).distance(spiral::Point::of_chord(step.to.chord)) as f32)
}

fn euclidean(step: &Step) -> Option<f32> {
    let [from, to] = step.profiles();
    Some(chroma::euclidean(&from, &to))
}

fn weighted_sum(step: &Step) -> Option<f32> {
    let [from, to] = step.profiles();
    Some(chroma::weighted_sum(&from, &to))
}

fn simple_difference(step: &Step) -> Option<f32> {
    let [from, to] = step.profiles();
    Some(chroma::simple_difference(&from, &to))
}

fn complexity_difference(step: &Step) -> Option<f32> {
    let ([from, to], [_, key]) = (step.profiles(), step.keys());
    Some(chroma::complexity_difference(&from, step.from.chord.tones(), &to, step.to.chord.tones(), key))
}
