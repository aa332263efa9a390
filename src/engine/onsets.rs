//! MIDI as a series of steps, one for each group of notes struck together, and the evidence of each.
//!
//! Harmony changes only where a note starts, so stepping there is prompter and cheaper than stepping by a clock.

use crate::audio::SEMITONES;
use crate::audio::features::{self, Features};
use crate::midi::{Keyboard, MidiEvent};
use crate::theory::profile::Profile;
use crate::theory::{NoteSet, PitchClass, PitchClassSet};

/// Notes this close to the first of a group are struck with it.
const GATHER_SECONDS: f64 = 0.025;
/// With no new note a step is taken after this long, so that what was let go is noticed.
const IDLE_SECONDS: f64 = 0.6;
/// After this long with no note sounding, the music has stopped.
const STOPPED_SECONDS: f64 = 2.5;
/// The lowest key that the features have a row for. Keys beyond their seven octaves are moved in by octaves.
const LOWEST_KEY: usize = 24;

// The numbers in `Onsets::step` only scale the features. The network learned them as they are, so they change with it.

/// What one step of MIDI says.
pub(crate) struct NoteEvidence {
    /// When the step's first note was struck.
    pub(crate) seconds: f64,
    /// The time since the step before.
    pub(crate) gap_seconds: f32,
    /// The pitch classes that sound.
    pub(crate) classes: PitchClassSet,
    pub(crate) features: Features,
}

pub(crate) struct Onsets {
    pub(crate) keyboard: Keyboard,
    /// What sounded after the last event.
    sounding: NoteSet,
    /// The keys of the last step, until a readout takes them.
    pub(crate) struck: NoteSet,
    /// A bass heard on audio, which joins the notes.
    outside_bass: Option<PitchClass>,
    outside_bass_is_new: bool,
    /// The start of the group being gathered.
    group_seconds: Option<f64>,
    /// Whether the notes have changed since the last step.
    changed: bool,
    struck_seconds: [f64; 128],
    released_seconds: [f64; 128],
    last_sound_seconds: f64,
    /// How much each key has sounded, remembered briefly and for longer.
    traces: [[f32; 2]; 128],
    evidence: NoteEvidence,
}

impl Default for Onsets {
    fn default() -> Self {
        Self {
            keyboard: Keyboard::new(),
            sounding: NoteSet::default(),
            struck: NoteSet::default(),
            outside_bass: None,
            outside_bass_is_new: false,
            group_seconds: None,
            changed: false,
            struck_seconds: [f64::MIN; 128],
            released_seconds: [f64::MIN; 128],
            last_sound_seconds: f64::MIN,
            traces: [[0.0; 2]; 128],
            evidence: NoteEvidence {
                seconds: -STOPPED_SECONDS,
                gap_seconds: 1.0,
                classes: PitchClassSet::EMPTY,
                features: features::SILENT,
            },
        }
    }
}

impl Onsets {
    pub(crate) fn apply(&mut self, event: MidiEvent, seconds: f64) {
        let pedalled = self.keyboard.pedalled();
        self.keyboard.apply(event);
        self.notice(seconds);
        // Lifting the pedal clears the last chord away from the new one, which is news too.
        let cleared = NoteSet::from_bits(pedalled.bits() & !self.sounding.bits());
        if self.keyboard.has_struck() || (cleared.len() > 1 && !self.sounding.is_empty()) {
            self.group_seconds.get_or_insert(seconds);
        }
    }

    /// Notes what has started and stopped sounding.
    pub(crate) fn notice(&mut self, seconds: f64) {
        let sounding = NoteSet::from_bits(self.keyboard.held().bits() | self.keyboard.pedalled().bits());
        for key in NoteSet::from_bits(self.sounding.bits() & !sounding.bits()).iter() {
            self.released_seconds[usize::from(key)] = seconds;
            self.last_sound_seconds = seconds;
        }
        self.changed |= sounding != self.sounding;
        self.sounding = sounding;
    }

    pub(crate) fn set_outside_bass(&mut self, bass: Option<PitchClass>, seconds: f64) {
        if bass != self.outside_bass {
            (self.outside_bass, self.outside_bass_is_new, self.changed) = (bass, true, true);
            if bass.is_some() {
                self.group_seconds.get_or_insert(seconds);
            }
        }
    }

    pub(crate) fn outside_bass(&self) -> Option<PitchClass> {
        self.outside_bass
    }

    pub(crate) fn sounding(&self) -> NoteSet {
        self.sounding
    }

    /// When a note last stopped sounding.
    pub(crate) fn last_sound_seconds(&self) -> f64 {
        self.last_sound_seconds
    }

    pub(crate) fn is_playing(&self, seconds: f64) -> bool {
        !self.sounding.is_empty() || seconds - self.last_sound_seconds < STOPPED_SECONDS
    }

    /// When the next step is due. Notes that only go on sounding need none, so their chord stays for good.
    pub(crate) fn due_seconds(&self) -> Option<f64> {
        let idle = self.changed.then_some(self.evidence.seconds + IDLE_SECONDS);
        self.group_seconds.map(|start| start + GATHER_SECONDS).or(idle)
    }

    /// The sounding pitch classes, and the lowest of them as the bass.
    pub(crate) fn profiles(&self) -> (Profile, Profile) {
        let (mut all, mut bass) = ([0.0; 12], [0.0; 12]);
        let held = self.keyboard.held();
        for key in self.sounding.iter() {
            let strength: &mut f32 = &mut all[usize::from(key) % 12];
            *strength = strength.max(if held.contains(key) { 1.0 } else { 0.7 });
        }
        let lowest = self.sounding.lowest().map(|key| usize::from(key) % 12);
        if let Some(class) = self.outside_bass.map(PitchClass::index).or(lowest) {
            (all[class], bass[class]) = (1.0, 1.0);
        }
        (all, bass)
    }

    /// Takes the step that is due at `now_seconds`.
    pub(crate) fn step(&mut self, now_seconds: f64) -> &NoteEvidence {
        let seconds = self.group_seconds.take().unwrap_or(now_seconds).max(self.evidence.seconds);
        let (mut struck, mut held) = (self.keyboard.take_struck(), self.keyboard.held());
        self.struck = (0..128).filter(|&key| struck[usize::from(key)] > 0.0).collect();
        let pedalled = self.keyboard.pedalled();
        if let Some(bass) = self.outside_bass {
            let key = LOWEST_KEY + 12 + bass.index();
            let key = if self.sounding.lowest().is_some_and(|lowest| usize::from(lowest) <= key) {
                key - 12
            } else {
                key
            };
            held.insert(key as u8);
            struck[key] = if std::mem::take(&mut self.outside_bass_is_new) { 0.7 } else { struck[key] };
        }
        let struck_keys: NoteSet = (0..128).filter(|&key| struck[usize::from(key)] > 0.0).collect();
        let all = NoteSet::from_bits(held.bits() | pedalled.bits() | struck_keys.bits());
        let fingered = NoteSet::from_bits(held.bits() | struck_keys.bits());

        let last_seconds = self.evidence.seconds;
        let gap = (seconds - last_seconds).min(4.0) as f32;
        let pace = ((gap + 0.02) / (self.evidence.gap_seconds + 0.02)).ln().clamp(-2.0, 2.0) / 2.0;
        let fades = [(-gap / 0.6).exp(), (-gap / 3.0).exp()];
        let features = &mut self.evidence.features;
        features.fill([0.0; features::FEATURES_PER_SEMITONE]);
        for (key, trace) in (0..).zip(&mut self.traces) {
            let index = usize::from(key);
            // The share of the gap that the key sounded for.
            let sounded =
                if self.struck_seconds[index] < last_seconds && self.released_seconds[index] < last_seconds {
                    f32::from(all.contains(key) && !struck_keys.contains(key))
                } else if self.released_seconds[index] >= last_seconds {
                    ((self.released_seconds[index] - last_seconds) as f32 / gap.max(1e-3)).min(1.0)
                } else {
                    f32::from(all.contains(key))
                };
            for (trace, fade) in trace.iter_mut().zip(fades) {
                *trace = if *trace < 1e-3 { 0.0 } else { *trace * fade } + sounded * (1.0 - fade);
            }
            if !all.contains(key) && trace[1] == 0.0 {
                continue;
            }
            if struck_keys.contains(key) {
                self.struck_seconds[index] = seconds;
            }
            let freshness = 0.4 + 0.6 * (-(seconds - self.struck_seconds[index]).min(20.0) as f32).exp();
            let row = [
                f32::from(struck_keys.contains(key)),
                struck[index],
                f32::from(held.contains(key)) * freshness,
                f32::from(pedalled.contains(key) && !held.contains(key)) * freshness,
                f32::from(all.lowest() == Some(key)),
                f32::from(fingered.highest() == Some(key)),
                sounded,
                trace[0].sqrt(),
                trace[1].sqrt(),
            ];
            for (feature, value) in features[row_of(index)].iter_mut().zip(row) {
                *feature = feature.max(value);
            }
        }
        for row in features {
            row[9..].copy_from_slice(&[gap / (gap + 0.1), gap / (gap + 0.6), pace]);
        }
        (self.evidence.seconds, self.evidence.gap_seconds, self.changed) = (seconds, gap, false);
        self.evidence.classes = all.pitch_classes();
        &self.evidence
    }
}

/// A key's row in the features. The network reads the lowest six octaves as notes, so the top ones fold down.
fn row_of(key: usize) -> usize {
    const TOP_OCTAVE: usize = SEMITONES - 24;
    let row = key.checked_sub(LOWEST_KEY).unwrap_or(key % 12);
    if row >= TOP_OCTAVE { TOP_OCTAVE + row % 12 } else { row }
}
