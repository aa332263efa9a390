//! Finds the stretches of a track that would fit the others at another pitch.
//!
//! Each shift is scored by how likely its notes are, given what the others play at that moment. A sample that is not
//! in time with the song is scored by their scale alone.

use std::ops::Range;

use super::steps::{Part, Sound};
use super::{Fault, Flag, Track, semitones_text};
use crate::history::cheapest_path;
use crate::theory::profile::{Profile, key_strengths};
use crate::theory::{ChordType, Key, PitchClassSet};

// These were set on multitracks generated from billboard/train. Costs and gains are in nats.
/// The chance that a lone note, and a chord's tone, is drawn from the others' chord and not from their scale.
const MOMENT_SHARES: (f32, f32) = (0.45, 0.85);
/// The chance of a note that heeds neither.
const STRAY: f32 = 0.08;
/// What a shift costs at each step, to begin or end in the music, and to begin or end with it.
const DOUBT: f32 = 0.15;
const CHANGE: f32 = 20.0;
const EDGE: f32 = 8.0;
/// The scale is that of the whole and that of this many steps on either side.
const SCALE_STEPS: usize = 40;
/// By the scale alone, a shift must gain this much at each step, and this much more in all.
const SCALE_GAIN: (f32, f32) = (0.3, 10.0);
/// Among shifts that fit the scale alike, the moment counts for this much.
const TIE_BREAK: f32 = 0.1;

/// Flags the worst track and moves it, until none is left.
pub(super) fn flags(parts: &mut [Part], tracks: &[Track], reference: Option<usize>) -> Vec<Flag> {
    let mut suspects: Vec<_> =
        (0..parts.len()).filter(|&index| Some(parts[index].track) != reference).collect();
    let mut flags = Vec::new();
    while parts.len() > 1 {
        let tones = |part: &Part| -> Vec<Profile> {
            part.steps.iter().map(|step| weights(step.map(Sound::tones).unwrap_or_default())).collect()
        };
        let all = parts
            .iter()
            .map(tones)
            .reduce(|sum, own| sum.iter().zip(own).map(|(a, b)| combined(a, &b, 1.0)).collect());
        let all = all.unwrap_or_default();
        let cases = suspects.iter().map(|&index| {
            let others: Vec<Profile> =
                all.iter().zip(tones(&parts[index])).map(|(all, own)| combined(all, &own, -1.0)).collect();
            (index, misfits(&fits(&parts[index], &others)))
        });
        let gain = |found: &[Misfit]| found.iter().map(|misfit| misfit.gain).sum::<f32>();
        let worst = cases.filter(|case| !case.1.is_empty()).max_by(|a, b| gain(&a.1).total_cmp(&gain(&b.1)));
        let Some((index, found)) = worst else { break };
        suspects.retain(|&suspect| suspect != index);
        for Misfit { steps, shift, .. } in found {
            let (part, semitones) = (&mut parts[index], (shift as i32 + 6) % 12 - 6);
            let (size, way) =
                (semitones_text(semitones.unsigned_abs()), if semitones > 0 { "up" } else { "down" });
            flags.push(Flag {
                fault: Fault::Key { shift_semitones: semitones },
                track: part.track,
                seconds: part.seconds(steps.clone()),
                sentence: format!("{} fits {size} {way}", tracks[part.track].name),
            });
            part.shift(steps, semitones);
        }
    }
    flags
}

fn weights(tones: PitchClassSet) -> Profile {
    let mut profile = Profile::default();
    tones.iter().for_each(|tone| profile[tone.index()] = 1.0);
    profile
}

fn combined(a: &Profile, b: &Profile, sign: f32) -> Profile {
    std::array::from_fn(|class| a[class] + sign * b[class])
}

fn sum<'a>(profiles: impl IntoIterator<Item = &'a Profile>) -> Profile {
    profiles.into_iter().fold(Profile::default(), |sum, profile| combined(&sum, profile, 1.0))
}

fn shares(weights: &Profile) -> Profile {
    let total = weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    weights.map(|weight| weight / total)
}

/// The mean log-chance of a step's tones at each shift.
#[derive(Clone, Copy)]
struct Fit {
    in_time: Profile,
    in_scale: Profile,
}

/// `others` counts the tracks that play each pitch class at each step.
fn fits(part: &Part, others: &[Profile]) -> Vec<Option<Fit>> {
    let whole = scale(&sum(others));
    let near = |block: usize| {
        &others[block.saturating_sub(1) * SCALE_STEPS..others.len().min((block + 2) * SCALE_STEPS)]
    };
    let scales: Vec<Profile> = (0..others.len().div_ceil(SCALE_STEPS))
        .map(|block| scale(&sum(near(block))))
        .map(|local| shares(&std::array::from_fn(|class| local[class].max(whole[class]))))
        .collect();
    let fit = |step: usize| {
        let (sound, now, scale) = (part.steps[step]?, &others[step], scales[step / SCALE_STEPS]);
        let fullness = (now.iter().filter(|&&tracks| tracks > 0.0).count() as f32 / 3.0).min(1.0);
        let share = fullness * if sound.tones().len() > 1 { MOMENT_SHARES.1 } else { MOMENT_SHARES.0 };
        let moment = combined(&scale.map(|chance| (1.0 - share) * chance), &shares(now), share);
        let [in_time, in_scale] = [moment, scale].map(|chances| {
            let logs = chances.map(|chance| ((1.0 - STRAY) * chance + STRAY / 12.0).ln());
            let mean = |tones: PitchClassSet, shift: usize| {
                tones.iter().map(|tone| logs[(tone.index() + shift) % 12]).sum::<f32>() / tones.len() as f32
            };
            let mut fits: Profile = std::array::from_fn(|shift| mean(sound.tones(), shift));
            fits[0] = mended(sound, now).map_or(fits[0], |tones| fits[0].max(mean(tones, 0)));
            fits
        });
        Some(Fit { in_time, in_scale })
    };
    (0..others.len()).map(fit).collect()
}

/// A chord with its other third, if the others play that triad. A wrong third is a clash, and no sign of a key.
fn mended(sound: Sound, now: &Profile) -> Option<PitchClassSet> {
    let Sound::Chord(chord) = sound else { return None };
    let kind = match chord.kind().triad() {
        ChordType::MAJOR => ChordType::MINOR,
        ChordType::MINOR => ChordType::MAJOR,
        _ => return None,
    };
    let tones = kind.tones().transposed(chord.root().pitch_class().into());
    tones.iter().all(|tone| now[tone.index()] > 0.0).then_some(tones)
}

struct Misfit {
    steps: Range<usize>,
    shift: usize,
    gain: f32,
}

fn misfits(fits: &[Option<Fit>]) -> Vec<Misfit> {
    let cost = |(step, fit): (usize, &Option<Fit>)| {
        let edge = if step == 0 || step + 1 == fits.len() { EDGE } else { 0.0 };
        let price = edge + fit.map_or(0.0, |_| DOUBT);
        let cost =
            |shift: usize| fit.map_or(0.0, |fit| -fit.in_time[shift]) + if shift > 0 { price } else { 0.0 };
        (std::array::from_fn(cost), CHANGE)
    };
    let (path, mut start) = (cheapest_path::<12>(None, fits.iter().enumerate().map(cost)), 0);
    let judge = |run: &[usize]| {
        let (steps, shift) = (start..start + run.len(), run[0]);
        start = steps.end;
        let heard = || fits[steps.clone()].iter().flatten();
        let (in_time, in_scale) =
            (sum(heard().map(|fit| &fit.in_time)), sum(heard().map(|fit| &fit.in_scale)));
        if shift > 0 && in_time[shift] > in_scale[shift] {
            return Some(Misfit { steps, shift, gain: in_time[shift] - in_time[0] });
        }
        let is_suspect = shift > 0 || heard().count() == fits.iter().flatten().count();
        let merit = |shift: &usize| in_scale[*shift] + TIE_BREAK * in_time[*shift];
        let shift = (0..12).max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
        let (gain, least) =
            (in_scale[shift] - in_scale[0], SCALE_GAIN.0 * heard().count() as f32 + SCALE_GAIN.1);
        (is_suspect && gain > least && in_time[0] < in_scale[0]).then_some(Misfit { steps, shift, gain })
    };
    path.chunk_by(|a, b| a == b).filter_map(judge).collect()
}

/// 1 for the notes of the key that a histogram suggests, and for any other that is common in it.
fn scale(histogram: &Profile) -> Profile {
    let (peak, strengths) = (histogram.iter().copied().fold(0.0, f32::max), key_strengths(histogram));
    let key = Key::from_index((0..24).max_by(|&a, &b| strengths[a].total_cmp(&strengths[b])).unwrap_or(0));
    let own = weights(if peak > 0.0 { key.scale() } else { PitchClassSet::EMPTY });
    std::array::from_fn(|class| own[class].max((5.0 * histogram[class] / peak.max(1.0)).min(1.0)))
}
