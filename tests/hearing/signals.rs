//! What must not change the answer: rate, block size, level, offset, phase and tuning.

use harmoscope::engine::{Engine, Recognizer};

use crate::rig::Rig;
use crate::sound::{IN_TUNE, Instrument, LOOP, LOOP_NAMES, scaled, silence};

#[test]
fn every_rate_gives_the_same_chords_by_both_methods() {
    for rate_hz in [8_000.0, 11_025.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0, 384_000.0] {
        let song = Instrument { rate_hz, ..IN_TUNE }.play(&LOOP, 1.5);
        for recognizer in [Recognizer::Network, Recognizer::Profile] {
            let rig = Rig::at(rate_hz).set(|settings| settings.recognizer = recognizer).hear(&song);
            assert_eq!(rig.names_every(1.5), LOOP_NAMES, "{recognizer:?} at {rate_hz} Hz");
        }
    }
}

#[test]
fn a_rate_out_of_range_is_refused() {
    for rate_hz in [0.0, 7_999.0, 1e6, f32::NAN] {
        assert!(Engine::new(rate_hz).is_err());
    }
}

#[test]
fn the_block_size_changes_no_readout() {
    let song = Instrument { rate_hz: 44_100.0, ..IN_TUNE }.play(&LOOP, 0.7);
    let whole = Rig::at(44_100.0).hear(&song).readouts;
    assert!(whole.len() > 50);
    for frames in [1, 64, 1000, 4096] {
        assert!(song.chunks(frames).fold(Rig::at(44_100.0), Rig::hear).readouts == whole, "{frames}");
    }
}

#[test]
fn a_reset_engine_is_as_new() {
    let song = IN_TUNE.play(&LOOP, 1.0);
    let mut used = Rig::new().hear(&Instrument { cents: 30.0, ..IN_TUNE }.play(&["Eb3 Gb3 Bb3"], 5.01));
    used.engine.reset();
    used.readouts.clear();
    assert!(used.hear(&song).readouts == Rig::new().hear(&song).readouts);
}

#[test]
fn level_and_offset_change_neither_chords_nor_key() {
    let song = IN_TUNE.play(&LOOP.repeat(2), 1.5);
    let peak_db = 20.0 * song.iter().fold(0.0, |peak, sample| sample.abs().max(peak)).log10();
    for (level_db, offset) in [(0.0, 0.0), (-25.0, 0.0), (-50.0, 0.0), (-10.0, 0.5), (-50.0, -0.1)] {
        let samples: Vec<_> =
            scaled(&song, level_db - peak_db).iter().map(|sample| sample + offset).collect();
        let rig = Rig::new().hear(&samples);
        assert_eq!(rig.names_every(1.5), LOOP_NAMES.repeat(2), "{level_db} dBFS over {offset}");
        assert_eq!(rig.last().key, "C".parse().ok(), "{level_db} dBFS over {offset}");
    }
}

#[test]
fn music_on_one_channel_or_in_opposite_phase_is_heard() {
    let (song, quiet) = (IN_TUNE.play(&LOOP, 1.5), silence(6.0));
    let inverted: Vec<_> = song.iter().map(|sample| -sample).collect();
    for channels in [[&song[..], &quiet], [&quiet, &song], [&song, &inverted]] {
        assert_eq!(Rig::new().hear_inputs(&channels, &[]).names_every(1.5), LOOP_NAMES);
    }
}

#[test]
fn tuning_is_measured_within_three_cents_and_compensated() {
    let a432 = 1200.0 * (432.0f64 / 440.0).log2();
    for cents in [-45.0, a432, -10.0, 0.0, 20.0, 45.0] {
        let rig = Rig::new().hear(&Instrument { cents, ..IN_TUNE }.play(&LOOP, 1.5));
        assert_eq!(rig.names_every(1.5), LOOP_NAMES, "{cents} cents");
        let measured = f64::from(rig.last().tuning_cents.unwrap());
        assert!((measured - cents).abs() < 3.0, "{measured} for {cents} cents");
    }
}

#[test]
fn a_song_that_wavers_about_the_quarter_tone_keeps_one_set_of_names() {
    let song = [46.0, 54.0, 62.0, 60.0, 60.0, 44.0]
        .map(|cents| Instrument { cents, ..IN_TUNE }.play(&LOOP.repeat(2), 1.5));
    assert_eq!(Rig::new().hear(&song.concat()).names_every(1.5), LOOP_NAMES.repeat(12));
}

#[test]
fn a_set_tuning_reads_baroque_pitch_as_written() {
    let song = Instrument { cents: -101.0, ..IN_TUNE }.play(&LOOP, 1.5);
    let rig = Rig::with(|settings| settings.tuning_hz = Some(415.0)).hear(&song);
    assert_eq!(rig.names_every(1.5), LOOP_NAMES);
    assert_eq!(rig.last().tuning_hz().map(f32::round), Some(415.0));
}
