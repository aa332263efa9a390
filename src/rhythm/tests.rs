use super::evidence::BeatFeatures;
use super::network::{self, Odds};
use super::{TICKS_A_SECOND, following};

/// Odds that peak at each of these times.
fn peaks(seconds: &[f64], length_seconds: f64) -> Vec<Odds> {
    let odds = |tick: usize| {
        let distance = seconds.iter().map(|at| (at * TICKS_A_SECOND - tick as f64).abs()).fold(9.0, f64::min);
        Odds { beat: (2.0 - distance.powi(2) as f32).max(-7.0), ..Odds::default() }
    };
    (0..(length_seconds * TICKS_A_SECOND) as usize).map(odds).collect()
}

#[test]
fn the_network_answers_as_pytorch_did() {
    let input = |step: usize| {
        std::array::from_fn(|i| (((i * i * 7 + i * 13 + step / 8 * i * 29) % 101) as f32 / 100.0).powi(4))
    };
    let odds = network::odds(&(0..40).map(input).collect::<Vec<BeatFeatures>>());
    let expected: Vec<f32> = include_str!("../../tests/fixtures/networks/beats.txt")
        .split_whitespace()
        .map(|it| it.parse().unwrap())
        .collect();
    assert_eq!(expected.len(), 3 * odds.len());
    for (own, expected) in odds.iter().flat_map(|it| [it.beat, it.bar_start, it.thirds]).zip(expected) {
        assert!((own - expected).abs() < 0.03, "{own} for {expected}");
    }
}

#[test]
fn a_tempo_that_drifts_is_followed_through_a_missing_beat_and_past_ten_minutes() {
    let truth: Vec<f64> =
        (0..1400).map(|n| 0.5 + 0.5 * f64::from(n) + 2.0 * (f64::from(n) / 40.0).sin()).collect();
    let heard: Vec<f64> = truth.iter().enumerate().filter(|(n, _)| n % 50 != 20).map(|(_, at)| *at).collect();
    let beats = following::beats(&peaks(&heard, 702.0), None);
    assert_eq!(beats.len(), truth.len());
    assert!(beats.iter().zip(truth).all(|(beat, at)| (beat.seconds - at).abs() < 0.035));
}

#[test]
fn a_few_stray_peaks_are_no_pulse_unless_the_user_gives_a_tempo() {
    let odds = peaks(&[1.0, 4.3, 9.9, 17.2], 20.0);
    assert!(following::beats(&odds, None).is_empty());
    let given = following::beats(&odds, Some(97.5));
    assert!((60.0 / (given[11].seconds - given[10].seconds) - 97.5).abs() < 1e-6);
}
