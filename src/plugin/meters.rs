//! Input levels, written by the audio thread and read by the window.

use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;

use crate::editor::Meters;

const FALL_SECONDS: f32 = 0.15;
/// -80 dB. Under it a meter rests at zero, so that a silent window stops repainting.
const FLOOR: f32 = 1e-4;

#[derive(Default)]
pub(super) struct SharedMeters {
    audio: AtomicF32,
    sidechain: AtomicF32,
    midi: AtomicF32,
}

impl SharedMeters {
    /// Takes in the peaks of a block that lasted `seconds`.
    pub fn update(&self, peaks: Meters, seconds: f32) {
        let fall = (-seconds / FALL_SECONDS).exp();
        for (meter, peak) in
            [(&self.audio, peaks.audio), (&self.sidechain, peaks.sidechain), (&self.midi, peaks.midi)]
        {
            let level = (meter.load(Relaxed) * fall).max(peak).min(1.0);
            meter.store(if level < FLOOR { 0.0 } else { level }, Relaxed);
        }
    }

    pub fn read(&self) -> Meters {
        Meters {
            audio: self.audio.load(Relaxed),
            sidechain: self.sidechain.load(Relaxed),
            midi: self.midi.load(Relaxed),
        }
    }
}

/// The largest sample that is a number.
pub(super) fn peak(channels: &[&mut [f32]]) -> f32 {
    channels.iter().flat_map(|channel| channel.iter()).fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meter_survives_any_sample_and_comes_to_rest() {
        let meters = SharedMeters::default();
        let audio = peak(&[&mut [0.1, f32::NAN, -0.5]]);
        meters.update(Meters { audio, sidechain: peak(&[&mut [f32::INFINITY]]), midi: 0.0 }, 0.01);
        assert_eq!(meters.read(), Meters { audio: 0.5, sidechain: 1.0, midi: 0.0 });
        meters.update(Meters::default(), 2.0);
        assert_eq!(meters.read(), Meters::default());
    }
}
