//! The tempo, meter, beats and sections of audio, and of MIDI that was played without a click.

use harmoscope::formats::MidiFile;
use serde_json::Value;

use crate::groove::{self, Feel, JIG, ROCK, WALTZ};
use crate::music::{self, RATE_HZ};
use crate::program::Folder;

fn json(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.ok(&format!("analyze {arguments} --format json")).stdout).unwrap()
}

/// Sixteen bars with silence on either side, and their bar lines.
fn take(feel: Feel, bpm: [f64; 2]) -> (Folder, Vec<f64>) {
    let lines = groove::bar_lines(feel, bpm, 16, 0.37);
    let wav = music::wav_of(&groove::samples(feel, &lines, lines[16] + 0.9));
    (Folder::with(&[("take.wav", &wav)]), lines)
}

fn bar_starts(json: &Value) -> Vec<f64> {
    let first_beats = json["beats"].as_array().unwrap().iter().filter(|beat| beat["beat"] == 1);
    first_beats.map(|beat| beat["seconds"].as_f64().unwrap()).collect()
}

/// Within the 70 ms that beat trackers are scored by.
#[track_caller]
fn assert_near(found: &[f64], truth: &[f64]) {
    let is_near = found.len() >= truth.len() && found.iter().zip(truth).all(|(a, b)| (a - b).abs() < 0.07);
    assert!(is_near, "{found:.2?} for {truth:.2?}");
}

#[test]
fn steady_music_has_its_tempo_within_a_tenth_and_its_meter() {
    for (feel, bpm, meter) in [(ROCK, 97.5, "4/4"), (WALTZ, 141.3, "3/4"), (JIG, 76.0, "6/8")] {
        let (folder, lines) = take(feel, [bpm; 2]);
        let json = json(&folder, "take.wav");
        assert_eq!(json["meter"], meter);
        assert!((json["tempo_bpm"].as_f64().unwrap() - bpm).abs() <= 0.1, "{}", json["tempo_bpm"]);
        assert_near(&bar_starts(&json), &lines[..16]);
    }
}

#[test]
fn a_band_that_speeds_up_is_followed_and_its_chords_midi_lines_up_with_it() {
    let (folder, lines) = take(ROCK, [100.0, 114.0]);
    assert_near(&bar_starts(&json(&folder, "take.wav")), &lines[..16]);

    let bytes = folder.ok("analyze take.wav --format chords-midi --vocabulary triads").bytes;
    let score = MidiFile::from_bytes(bytes).unwrap().score(true);
    let mut onsets: Vec<_> =
        score.notes().iter().map(|note| (note.onset_seconds, note.onset_beats)).collect();
    onsets.dedup();
    assert_near(&onsets.iter().map(|onset| onset.0).collect::<Vec<_>>(), &lines[..16]);
    for (_, beats) in onsets {
        assert!((score.grid().bar_at(beats + 0.1).start_beats - beats).abs() < 0.01, "{beats}");
    }
}

#[test]
fn a_loop_of_whole_bars_has_its_exact_tempo() {
    for (bpm, bars) in [(128.0, 2), (93.0, 4)] {
        let lines = groove::bar_lines(ROCK, [bpm; 2], bars, 0.0);
        let folder =
            Folder::with(&[("loop.wav", &music::wav_of(&groove::samples(ROCK, &lines, lines[bars])))]);
        assert_eq!(json(&folder, "loop.wav")["tempo_bpm"], bpm);
    }
}

#[test]
fn noise_a_one_shot_and_one_chord_have_no_tempo() {
    let mut random = fastrand::Rng::with_seed(3);
    let noise: Vec<f32> = (0..20 * RATE_HZ).map(|_| 0.4 * (random.f32() - 0.5)).collect();
    for wav in [music::wav_of(&noise), music::wav(&[&[30]]), music::wav(&[&[48, 55, 64]])] {
        let json = json(&Folder::with(&[("it.wav", &wav)]), "it.wav");
        assert!(json["tempo_bpm"].is_null() && json["meter"].is_null());
        assert_eq!([&json["beats"], &json["sections"]], [&Value::Array(Vec::new()); 2]);
    }
}

#[test]
fn the_user_may_give_the_tempo_and_the_meter() {
    let (folder, _) = take(ROCK, [120.0; 2]);
    for (flags, bpm, meter) in [("--tempo 60", 60.0, "4/4"), ("--meter 2/4", 120.0, "2/4")] {
        let json = json(&folder, &format!("take.wav {flags}"));
        assert!(
            (json["tempo_bpm"].as_f64().unwrap() - bpm).abs() <= 0.1 && json["meter"] == meter,
            "{flags}"
        );
    }
}

#[test]
fn midi_played_without_a_click_gets_the_beats_of_its_notes() {
    // At 50 ticks a second, in a file that claims 120 a minute, a beat of 31 ticks is 96.8 a minute.
    let mut track = Vec::new();
    for (beat, keys) in groove::CHORDS.iter().cycle().flat_map(|keys| [keys; 4]).take(64).enumerate() {
        let keys = &keys[beat % 2..];
        track.extend(keys.iter().flat_map(|&key| [0, 0x90, key, if beat % 4 == 0 { 105 } else { 75 }]));
        track.extend(keys.iter().flat_map(|&key| [if key == keys[0] { 31 } else { 0 }, 0x80, key, 0]));
    }
    let json = json(&Folder::with(&[("take.mid", &music::smf(0, 25, &[&track]))]), "take.mid");
    assert!((json["tempo_bpm"].as_f64().unwrap() - 96.8).abs() <= 0.1, "{}", json["tempo_bpm"]);
    assert_near(&bar_starts(&json), &(0..16).map(|bar| 2.48 * f64::from(bar)).collect::<Vec<_>>());
}

#[test]
fn the_summary_the_lab_files_and_the_tags_have_the_tempo() {
    let (folder, _) = take(ROCK, [120.0; 2]);
    let table = folder.ok("analyze take.wav --format csv --out out").stdout;
    assert!(table.contains(",note,tempo_bpm,meter\n") && table.ends_with(",4/4\n"), "{table}");
    folder.ok("analyze take.wav --format lab --out out --write-tags");
    let beats = folder.read("out/take.beats.tsv");
    let places: Vec<_> = beats.lines().take(5).map(|line| line.split_once('\t').unwrap().1).collect();
    assert_eq!(places, ["1", "2", "3", "4", "1"]);
    let tagged = std::fs::read(folder.path("take.wav")).unwrap();
    assert!(tagged.windows(14).any(|frame| frame.starts_with(b"TBPM") && frame.ends_with(b"120")));
}
