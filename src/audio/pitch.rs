//! The exact pitch of a lone note: the highest fundamental whose harmonics account for the partials.
//!
//! This takes it that one note sounds. Whether that is so is for the network to say.

use super::peaks::{Peak, Peaks};

/// The strongest partial of a piano's lowest notes may be this high a harmonic.
const HIGHEST_HARMONIC: u32 = 10;
/// A quarter tone under B0, the lowest string of a bass.
const LOWEST_HZ: f32 = 30.0;
/// The inharmonicities tried, from none to that of a small piano's bass (Fletcher, 1964).
const STIFFNESSES: [f32; 5] = [0.0, 1e-4, 2e-4, 3.5e-4, 5.5e-4];
/// How far a partial may lie from its harmonic: a share of its frequency, but no more than this share of the
/// distance to the next.
const STRAY: f32 = 0.015;
const MOST_STRAY: f32 = 0.15;
/// Half a fundamental explains all that the whole does, so it must explain this many times as much.
const LOWER_GAIN: f32 = 1.15;
/// A sound is one note if its harmonics hold this share of the partials' amplitude.
const LEAST_SHARE: f32 = 0.6;

/// The partials of a string. A stiff one's lie ever sharper of the multiples of its fundamental.
#[derive(Clone, Copy)]
struct Series {
    fundamental_hz: f32,
    stiffness: f32,
}

impl Series {
    fn through(hz: f32, number: f32, stiffness: f32) -> Self {
        Self { fundamental_hz: hz / (number * (1.0 + stiffness * number * number).sqrt()), stiffness }
    }

    /// The peaks that belong to it, each with its number.
    fn members(self, peaks: &Peaks) -> impl Iterator<Item = (f32, &Peak)> {
        peaks.iter().filter_map(move |peak| {
            let square = (peak.hz / self.fundamental_hz).powi(2);
            let place = (2.0 * square / (1.0 + (1.0 + 4.0 * self.stiffness * square).sqrt())).sqrt();
            let number = (place + 0.5) as u32 as f32;
            ((place - number).abs() < (STRAY * (number + 1.0)).min(MOST_STRAY)).then_some((number, peak))
        })
    }
}

/// The pitch as a MIDI number with a fraction, at A440.
pub(super) fn of(peaks: &Peaks) -> Option<f32> {
    let strongest = peaks.iter().max_by(|a, b| a.amplitude.total_cmp(&b.amplitude))?;
    let fitted = |number: u32| {
        let all =
            STIFFNESSES.into_iter().map(|stiffness| Series::through(strongest.hz, number as f32, stiffness));
        all.map(|series| (series, series.members(peaks).map(|(_, peak)| peak.amplitude).sum::<f32>()))
            .reduce(|best, stiffer| if stiffer.1 > best.1 { stiffer } else { best })
    };
    let (series, explained) = (1..=HIGHEST_HARMONIC)
        .take_while(|&number| strongest.hz / number as f32 > LOWEST_HZ)
        .filter_map(fitted)
        .reduce(|best, lower| if lower.1 > LOWER_GAIN * best.1 { lower } else { best })?;
    if explained < LEAST_SHARE * peaks.iter().map(|peak| peak.amplitude).sum::<f32>() {
        return None;
    }
    // The low partials depend least on the stiffness, so they weigh most.
    let (sum, weight) = series.members(peaks).fold((0.0, 0.0), |(sum, total), (number, peak)| {
        let weight = (peak.amplitude / strongest.amplitude / number).powi(2);
        (sum + weight * Series::through(peak.hz, number, series.stiffness).fundamental_hz, total + weight)
    });
    Some(69.0 + 12.0 * (sum / weight / 440.0).log2())
}
