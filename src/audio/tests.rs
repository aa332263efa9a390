use std::f64::consts::TAU;

use super::*;

const RATES_HZ: [f64; 5] = [8_000.0, 22_050.0, 44_100.0, 48_000.0, 192_000.0];

/// The evidence after a second of a full-scale sine. A faint A2 under it keeps any from counting as silence.
fn of_sine(hz: f64, rate_hz: f64) -> AudioEvidence {
    let sine = |hz: f64, i: usize| (TAU * hz * i as f64 / rate_hz).sin() as f32;
    let samples: Vec<f32> = (0..rate_hz as usize).map(|i| sine(hz, i) + 3e-4 * sine(110.0, i)).collect();
    let mut front_end = FrontEnd::new(rate_hz);
    front_end.push(&[&samples], &[], 0..samples.len());
    front_end.analyse(Some(0.0));
    front_end.evidence().clone()
}

fn strongest(values: &[f32]) -> (usize, f32) {
    values.iter().copied().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

fn hz_of(key: usize) -> f64 {
    440.0 * ((key as f64 - 69.0) / 12.0).exp2()
}

#[test]
fn a_sine_peaks_in_its_own_semitone_and_pitch_class() {
    for key in (33..100).step_by(5) {
        let evidence = of_sine(hz_of(key), RATE_HZ);
        assert_eq!(strongest(&evidence.spectra[0]).0 / BANDS_PER_SEMITONE, key - LOWEST_KEY);
        let profile = if key < 50 { evidence.bass } else { evidence.treble };
        assert_eq!(strongest(&profile).0, key % 12);
    }
}

#[test]
fn the_bands_read_the_same_at_every_rate() {
    for hz in [55.0, 440.0, 2_637.0] {
        let (band, level) = strongest(&of_sine(hz, RATE_HZ).spectra[0]);
        for rate_hz in RATES_HZ {
            let decibels = 20.0 * (of_sine(hz, rate_hz).spectra[0][band] / level).log10();
            assert!(decibels.abs() < 0.5, "{hz} Hz is {decibels} dB off at {rate_hz} Hz");
        }
    }
}

#[test]
fn what_would_alias_into_the_bands_is_fifty_decibels_down() {
    for rate_hz in [44_100.0, 48_000.0, 192_000.0] {
        for hz in [7_200.0, 9_000.0, 11_465.0, 15_000.0, 21_000.0] {
            let (_, level) = strongest(&of_sine(hz, rate_hz).spectra[0]);
            assert!(level > 0.0 && level < 0.003, "{hz} Hz leaves {level} at {rate_hz} Hz");
        }
    }
}

#[test]
fn the_short_window_hears_a_new_note_first() {
    let onset = RATE_HZ as usize / 2;
    let sine = |i: usize| (TAU * if i < onset { 330.0 } else { 440.0 } * i as f64 / RATE_HZ).sin() as f32;
    let samples: Vec<f32> = (0..2 * onset).map(sine).collect();
    let [long, short] = [0, 1].map(|window| {
        let mut front_end = FrontEnd::new(RATE_HZ);
        let turned = (0..samples.len()).step_by(32).find(|&start| {
            front_end.push(&[&samples], &[], start..start + 32);
            front_end.analyse(Some(0.0));
            let band = strongest(&front_end.evidence().spectra[window]).0;
            start > onset && band / BANDS_PER_SEMITONE + LOWEST_KEY == 69
        });
        (turned.unwrap() - onset) as f64 / RATE_HZ
    });
    assert!(short < 0.05 && short < long && long < 0.15, "{short} s and {long} s");
}
