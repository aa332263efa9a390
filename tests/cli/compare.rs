//! `harmoscope compare`.

use serde_json::Value;

use crate::groove::CHORDS;
use crate::music;
use crate::program::Folder;

/// Sixteen seconds of chords, so many semitones higher.
fn stem(semitones: u8) -> Vec<f32> {
    let chords = [CHORDS; 2].concat().into_iter().map(|keys| keys.map(|key| key + semitones));
    music::samples(&chords.collect::<Vec<_>>().iter().map(|keys| &keys[..]).collect::<Vec<_>>())
}

/// Played slower by as much as makes it so many cents flat.
fn flattened(samples: &[f32], cents: f64) -> Vec<f32> {
    let at = |frame: usize| {
        let place = frame as f64 * (-cents / 1200.0).exp2();
        let (before, share) = (place as usize, place.fract() as f32);
        samples[before] * (1.0 - share) + samples[before + 1] * share
    };
    (0..samples.len() - 1).map(at).collect()
}

fn stems() -> Folder {
    let mut random = fastrand::Rng::with_seed(5);
    let drums: Vec<f32> = (0..256_000).map(|n| (random.f32() - 0.5) * 0.998f32.powi(n % 8000)).collect();
    let stems = [stem(0), stem(12), stem(2), flattened(&stem(0), 24.0), drums].map(|it| music::wav_of(&it));
    let names = ["keys.wav", "pad.wav", "sample.wav", "guitar.wav", "drums.wav"];
    Folder::with(&std::array::from_fn::<_, 5, _>(|index| (names[index], &stems[index][..])))
}

#[test]
fn the_stem_in_another_key_and_the_flat_one_are_named_with_their_cures() {
    let run = stems().ok("compare sample.wav keys.wav drums.wav guitar.wav pad.wav --format json");
    let json: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((json["format"].as_str(), &*run.stderr), (Some("harmoscope-comparison"), ""));
    assert_eq!(json["tracks"].as_array().unwrap().len(), 5);
    let [key, tuning] = &json["flags"].as_array().unwrap()[..] else { panic!("{}", json["flags"]) };
    assert_eq!(
        [&key["kind"], &key["file"], &key["message"]],
        ["key", "sample.wav", "sample fits 2 semitones down"]
    );
    assert_eq!([&tuning["kind"], &tuning["file"]], ["tuning", "guitar.wav"]);
    assert!(key["shift_semitones"] == -2 && (tuning["shift_cents"].as_f64().unwrap() - 24.0).abs() < 5.0);
}

#[test]
fn of_two_the_first_is_the_reference() {
    let folder = stems();
    assert!(folder.ok("compare sample.wav keys.wav").stdout.contains("keys fits 2 semitones up"));
    assert!(folder.ok("compare keys.wav pad.wav").stdout.ends_with("Nothing rubs.\n"));
}

#[test]
fn a_file_that_cannot_be_read_is_named_and_the_rest_are_compared() {
    let run = stems().run("compare keys.wav gone.wav pad.wav");
    assert_eq!(run.status, Some(1));
    assert!(run.stderr.contains("gone.wav") && run.stdout.contains("Nothing rubs."), "{}", run.stderr);
}
