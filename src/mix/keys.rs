//! Finds the stretches of a track that would fit the others at another pitch.
//!
//! Two things tell: whether its notes are those that the others play at the same moment, and whether they are in
//! the others' scale at all. A sample that is not in time with the song has only the second.

use std::ops::Range;

use super::steps::{Part, STEP_SECONDS};
use super::{Fault, Flag, Track, semitones_text};
use crate::history::cheapest_path;
use crate::theory::profile::{Profile, key_strengths};
use crate::theory::{Key, PitchClassSet};

// These were set on multitracks generated from billboard/train. Fits are from 0 to 1.
/// The share of a step's fit that comes from the moment, and not from the scale.
const MOMENT_SHARE: f32 = 0.5;
/// What a shift must gain at each step before it counts, and what beginning or ending one costs.
const DOUBT: f32 = 0.02;
const CHANGE: f32 = 5.0;
/// The scale is that of the whole and that of this many steps on either side.
const SCALE_STEPS: usize = 40;
/// A shift is right if the moment then fits this well and this much better, for this long.
const IN_TIME: (f32, f32, f64) = (0.72, 0.2, 6.0);
/// Or if the share outside the scale falls from over the first to under the second part of itself.
const OUT_OF_SCALE: (f32, f32) = (0.14, 0.3);

/// Flags the worst track and moves it, until none is left.
pub(super) fn flags(parts: &mut [Part], tracks: &[Track], reference: Option<usize>) -> Vec<Flag> {
    let (mut flags, mut suspects) = (
        Vec::new(),
        (0..parts.len()).filter(|&index| Some(parts[index].track) != reference).collect::<Vec<_>>(),
    );
    while parts.len() > 1 {
        let tones = |part: &Part| -> Vec<Profile> {
            part.steps.iter().map(|step| weights(step.map(|it| it.tones()))).collect()
        };
        let all = parts
            .iter()
            .map(tones)
            .reduce(|sum, own| sum.iter().zip(own).map(|(a, b)| combined(a, &b, 1.0)).collect());
        let all = all.unwrap_or_default();
        let cases = suspects.iter().map(|&index| {
            let others: Vec<Profile> =
                all.iter().zip(tones(&parts[index])).map(|(all, own)| combined(all, &own, -1.0)).collect();
            (index, misfits(&parts[index], &others))
        });
        let gain = |found: &[Misfit]| found.iter().map(|misfit| misfit.gain).sum::<f32>();
        let worst = cases.filter(|case| !case.1.is_empty()).max_by(|a, b| gain(&a.1).total_cmp(&gain(&b.1)));
        let Some((index, found)) = worst else { break };
        suspects.retain(|&suspect| suspect != index);
        for Misfit { steps, semitones, .. } in found {
            let (part, way) = (&mut parts[index], if semitones > 0 { "up" } else { "down" });
            flags.push(Flag {
                fault: Fault::Key { shift_semitones: semitones },
                track: part.track,
                seconds: part.seconds(steps.clone()),
                sentence: format!(
                    "{} fits {} {way}",
                    tracks[part.track].name,
                    semitones_text(semitones.unsigned_abs())
                ),
            });
            part.shift(steps, semitones);
        }
    }
    flags
}

fn weights(tones: Option<PitchClassSet>) -> Profile {
    let mut profile = Profile::default();
    tones.iter().flat_map(|tones| tones.iter()).for_each(|tone| profile[tone.index()] = 1.0);
    profile
}

fn combined(a: &Profile, b: &Profile, sign: f32) -> Profile {
    std::array::from_fn(|class| a[class] + sign * b[class])
}

struct Misfit {
    steps: Range<usize>,
    semitones: i32,
    gain: f32,
}

/// How a step fits at each shift.
#[derive(Clone, Copy, Default)]
struct Fits {
    /// Absent where the others rest.
    moment: Option<Profile>,
    scale: Profile,
}

impl Fits {
    fn both(&self, shift: usize) -> f32 {
        MOMENT_SHARE * self.moment.map_or(0.0, |moment| moment[shift])
            + (1.0 - MOMENT_SHARE) * self.scale[shift]
    }
}

/// `others` counts the tracks that play each pitch class at each step.
fn misfits(part: &Part, others: &[Profile]) -> Vec<Misfit> {
    let sum =
        |steps: &[Profile]| steps.iter().fold(Profile::default(), |sum, step| combined(&sum, step, 1.0));
    let whole = scale(&sum(others));
    let scales: Vec<Profile> = (0..others.len().div_ceil(SCALE_STEPS))
        .map(|block| {
            scale(&sum(
                &others[block.saturating_sub(1) * SCALE_STEPS..others.len().min((block + 2) * SCALE_STEPS)]
            ))
        })
        .map(|local| std::array::from_fn(|class| local[class].max(whole[class])))
        .collect();
    let fits = |step: usize| {
        let tones = part.steps[step]?.tones();
        let against = |profile: Profile, most: usize| -> Profile {
            std::array::from_fn(|shift| {
                tones.iter().map(|tone| profile[(tone.index() + shift) % 12]).sum::<f32>()
                    / tones.len().min(most) as f32
            })
        };
        let (peak, count) = (
            others[step].iter().copied().fold(0.0, f32::max),
            others[step].iter().filter(|&&it| it > 0.0).count(),
        );
        let moment = (count > 0).then(|| against(others[step].map(|tracks| (tracks / peak).sqrt()), count));
        Some(Fits { moment, scale: against(scales[step / SCALE_STEPS], usize::MAX) })
    };
    let fits: Vec<Option<Fits>> = (0..others.len()).map(fits).collect();
    let cost = |fits: &Option<Fits>| {
        std::array::from_fn(|shift| {
            fits.map_or(0.0, |it| 1.0 - it.both(shift) + DOUBT * f32::from(shift > 0))
        })
    };
    let path = cheapest_path::<12>(None, fits.iter().map(|fits| (cost(fits), CHANGE)));

    let (mut found, mut start) = (Vec::new(), 0);
    for run in path.chunk_by(|a, b| a == b) {
        let steps = start..start + run.len();
        start = steps.end;
        let heard: Vec<Fits> = fits[steps.clone()].iter().flatten().copied().collect();
        let is_whole = heard.len() == fits.iter().flatten().count();
        let Some(shift) = [run[0]]
            .into_iter()
            .find(|&shift| shift > 0 && is_in_time(&heard, shift))
            .or_else(|| by_scale(&heard).filter(|_| is_whole || run[0] > 0 && heard.len() > SCALE_STEPS))
        else {
            continue;
        };
        let gain = heard.iter().map(|fits| fits.both(shift) - fits.both(0)).sum::<f32>();
        found.push(Misfit { steps, semitones: (shift as i32 + 6) % 12 - 6, gain });
    }
    found
}

/// Whether the notes at that shift are the others' own, moment by moment.
fn is_in_time(heard: &[Fits], shift: usize) -> bool {
    let moments: Vec<Profile> = heard.iter().filter_map(|fits| fits.moment).collect();
    let mean = |shift: usize| moments.iter().map(|moment| moment[shift]).sum::<f32>() / moments.len() as f32;
    let (fit, gain, seconds) = IN_TIME;
    moments.len() as f64 * STEP_SECONDS >= seconds && mean(shift) > fit && mean(shift) > mean(0) + gain
}

/// The shift that brings the notes into the scale. Of several, the one that fits the moment, and then the smallest.
fn by_scale(heard: &[Fits]) -> Option<usize> {
    let mean = |fit: &dyn Fn(&Fits) -> f32| heard.iter().map(fit).sum::<f32>() / heard.len().max(1) as f32;
    let outside = |shift: usize| mean(&|fits| 1.0 - fits.scale[shift]);
    let merit = |shift: usize| {
        0.15 * mean(&|fits| fits.both(shift)) - outside(shift) - 0.004 * shift.min(12 - shift) as f32
    };
    let best = (1..12).max_by(|&a, &b| merit(a).total_cmp(&merit(b)))?;
    (outside(0) > OUT_OF_SCALE.0 && outside(best) < OUT_OF_SCALE.1 * outside(0)).then_some(best)
}

/// 1 for the notes of the key that a histogram suggests, and for any other that is common in it.
fn scale(histogram: &Profile) -> Profile {
    let (peak, strengths) = (histogram.iter().copied().fold(0.0, f32::max), key_strengths(histogram));
    let key = Key::from_index((0..24).max_by(|&a, &b| strengths[a].total_cmp(&strengths[b])).unwrap_or(0));
    let own = weights((peak > 0.0).then(|| key.scale()));
    std::array::from_fn(|class| own[class].max((5.0 * histogram[class] / peak.max(1.0)).min(1.0)))
}
