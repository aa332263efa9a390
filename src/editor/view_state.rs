//! How the user has arranged the window. It is saved with the project, so its names never change.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::chart::{HIGHEST_CAPO, Instrument};
use crate::mix::Mark;
use crate::theory::{Notation, PitchClass, PitchClassSet, Scale};

/// The smallest window, in points, which holds the strip.
pub const MIN_SIZE: [f32; 2] = [480.0, 72.0];
/// The lowest window that holds more than the strip.
pub(super) const MIN_FULL_HEIGHT: f32 = 300.0;
const MAX_SIZE: f32 = 8192.0;
pub(super) const MOST_SCALES: usize = 24;
pub(super) const TIMELINE_SECONDS: RangeInclusive<f64> = 2.0..=18_000.0;
pub(super) const MOST_SEMITONES: i8 = 12;
/// The Spiral Array swings only so far that the sharp keys stay on the right.
pub(super) const MOST_SWING_RADIANS: f32 = 1.3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ViewState {
    /// The window's width and height in points, before `zoom`.
    pub size: [f32; 2],
    /// From 1 to 2, on top of the system's own scale.
    pub zoom: f32,
    pub layout: Layout,
    /// The height to go back to on leaving the strip.
    pub full_height: f32,
    pub maps: [Map; 2],
    pub light: bool,
    pub notation: Notation,
    /// Nashville numbers in place of Roman numerals.
    pub nashville: bool,
    /// Without names the heat maps are a visualiser.
    pub heat_map_names: bool,
    pub scales: Vec<CustomScale>,
    /// The Spiral Array's turn about its axis and the swing of that axis, in radians.
    pub spiral_angles: [f32; 2],
    /// How much of the timeline is in view.
    pub timeline_seconds: f64,
    /// The name of the timeline's curve.
    pub curve: Option<String>,
    pub backdrop: Backdrop,
    pub stage: StageView,
    pub chart: ChartView,
    /// What the user calls this track in the Mix layout. If it is empty, the host's name stands.
    pub track_name: String,
    /// The flags on this track that the user has dismissed.
    pub dismissed: Vec<Mark>,
}

/// What the stage shows beside the names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StageView {
    pub keyboard: bool,
    pub earlier_chords: bool,
    pub next_chord: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ChartView {
    /// In semitones.
    pub transpose: i8,
    pub capo: u8,
    pub instrument: Instrument,
    /// Numerals or Nashville numbers in place of names.
    pub numbers: bool,
}

impl ChartView {
    /// A piano has none.
    pub(super) fn capo(self) -> u8 {
        if self.instrument == Instrument::Piano { 0 } else { self.capo }
    }

    /// How many semitones the chart's names lie above the sound.
    pub(super) fn written_shift(self) -> i32 {
        i32::from(self.transpose) - i32::from(self.capo())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    Overview,
    Maps,
    Timeline,
    Stage,
    Strip,
    Chart,
    Mix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Map {
    Torus,
    Scales,
    Tonnetz,
    Spiral,
    Circle,
    Keyscape,
    Staff,
    Next,
}

/// The plain colour behind the stage view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Backdrop {
    Theme,
    Black,
    White,
    Green,
    Blue,
}

/// A scale or any other set of pitch classes, named from its root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CustomScale {
    pub root: PitchClass,
    pub tones: PitchClassSet,
}

impl Default for ViewState {
    fn default() -> Self {
        // One major scale for each key signature, which lie in a ring.
        let major =
            |root: PitchClass| CustomScale { root, tones: Scale::Ionian.tones().transposed(root.into()) };
        Self {
            size: [1040.0, 720.0],
            zoom: 1.0,
            layout: Layout::Overview,
            full_height: 720.0,
            maps: [Map::Torus, Map::Tonnetz],
            light: false,
            notation: Notation::Pop,
            nashville: false,
            heat_map_names: true,
            scales: PitchClass::all().map(major).collect(),
            spiral_angles: [0.45, 0.14],
            timeline_seconds: 28.0,
            curve: Some("tps".to_owned()),
            backdrop: Backdrop::Theme,
            stage: StageView::default(),
            chart: ChartView::default(),
            track_name: String::new(),
            dismissed: Vec::new(),
        }
    }
}

impl ViewState {
    /// Brings every value into its range, and leaves a good state as it is. Call it on a state that was
    /// loaded, before opening a window of its size.
    pub fn sanitize(&mut self) {
        let limit = |value: &mut f32, least: f32, most: f32| {
            *value = if value.is_nan() { least } else { value.clamp(least, most) };
        };
        limit(&mut self.size[0], MIN_SIZE[0], MAX_SIZE);
        limit(&mut self.size[1], MIN_SIZE[1], MAX_SIZE);
        limit(&mut self.full_height, MIN_FULL_HEIGHT, MAX_SIZE);
        limit(&mut self.zoom, 1.0, 2.0);
        limit(&mut self.spiral_angles[0], 0.0, std::f32::consts::TAU);
        limit(&mut self.spiral_angles[1], -MOST_SWING_RADIANS, MOST_SWING_RADIANS);
        self.timeline_seconds =
            self.timeline_seconds.max(*TIMELINE_SECONDS.start()).min(*TIMELINE_SECONDS.end());
        self.chart.transpose = self.chart.transpose.clamp(-MOST_SEMITONES, MOST_SEMITONES);
        self.chart.capo = self.chart.capo.min(HIGHEST_CAPO);
        self.scales.retain(|scale| scale.tones.contains(scale.root));
        self.scales.truncate(MOST_SCALES);
    }
}
