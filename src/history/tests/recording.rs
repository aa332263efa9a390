use super::super::lane::CAPACITY;
use super::*;
use crate::engine::Engine;
use crate::midi::MidiEvent;

#[test]
fn chords_lie_on_the_hosts_bars_through_changes_of_tempo_and_meter() {
    let mut host = Host::new();
    host.play("C Am", 4.0);
    (host.transport.tempo_bpm, host.transport.meter) = (75.0, WALTZ);
    host.play("F G C", 3.0);
    assert_eq!(host.chart(), "C@0.0 Am@4.0 F@8.0 G@11.0 C@14.0");
    assert_eq!(numerals(&host.history), ["I", "vi", "IV", "V", "I"]);

    let grid = host.history.grid().unwrap();
    assert_eq!(
        grid.tempos().iter().map(|tempo| (tempo.beats, tempo.bpm)).collect::<Vec<_>>(),
        [(0.0, 120.0), (8.0, 75.0)]
    );
    assert_eq!(grid.bar_at(14.5), Bar { number: 5, start_beats: 14.0, meter: WALTZ });
}

#[test]
fn a_gradual_change_of_tempo_is_followed_with_few_marks() {
    let mut host = Host::new();
    for _ in 0..1500 {
        host.transport.tempo_bpm += 0.02;
        host.step(readout("C"));
    }
    let grid = host.history.grid().unwrap();
    assert!((grid.seconds_at(host.transport.beats) - 60.0).abs() < 0.02);
    assert!((2..100).contains(&grid.tempos().len()), "{}", grid.tempos().len());
}

#[test]
fn a_loop_rewrites_its_own_stretch_and_nothing_else() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    for _ in 0..20 {
        host.seek(4.0);
        host.play("Em Dm", 4.0);
    }
    host.history.finish();
    assert_eq!(host.chart(), "C@0.0 Em@4.0 Dm@8.0 G@12.0");
    assert!(host.history.chromagram(0.0..8.0).len() <= 34);
}

#[test]
fn the_chord_from_the_end_of_a_loop_does_not_linger_at_its_start() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    host.seek(4.0);
    host.play("G", 0.4);
    host.play("Em", 3.6);
    host.history.finish();
    assert_eq!(host.chart(), "C@0.0 Em@4.0 F@8.0 G@12.0");
}

#[test]
fn the_past_keeps_its_bars_when_the_songs_tempo_is_edited() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    host.history.correct_chord(4.0..6.0, "Dm".parse().ok());
    host.transport.tempo_bpm = 60.0;
    host.seek(4.0);
    host.play("Em", 4.0);
    host.history.finish();
    assert_eq!(host.chart(), "C@0.0 Em@4.0 Dm@8.0 G@12.0");
    assert_eq!(host.history.chords()[3].start_seconds, 12.0);
}

#[test]
fn playing_with_the_transport_stopped_leaves_the_song_alone() {
    let mut host = Host::new();
    host.play("C G", 4.0);
    host.transport.playing = false;
    host.play("G N", 10.0);
    assert_eq!(
        (host.history.timeline(), host.history.has(Timeline::Free)),
        (Timeline::Song, false),
        "a ringing tail"
    );

    host.play("Bb Eb", 4.0);
    assert_eq!((host.history.timeline(), host.chart()), (Timeline::Free, "Bb@1.0 Eb@3.0".into()));
    host.history.show(Timeline::Song);
    assert_eq!(host.chart(), "C@0.0 G@4.0");
}

#[test]
fn free_time_goes_on_after_a_reset_and_skips_a_long_silence() {
    let mut host = Host::new();
    host.transport.playing = false;
    host.play("C", 4.0);
    host.seconds = 0.0;
    host.play("F", 4.0);
    host.play("N", 200.0);
    let resting = host.history.changes();
    host.play("N", 200.0);
    assert_eq!(host.history.changes(), resting);
    host.play("G", 4.0);
    assert_eq!(host.chart(), "C@0.0 F@2.0 G@5.0");
}

#[test]
fn a_correction_survives_a_replay_and_can_be_undone() {
    let mut host = Host::new();
    host.play("C Am F", 4.0);
    host.history.correct_chord(2.0..4.0, "A7".parse().ok());
    host.history.correct_key(0.0..6.0, "F major".parse().ok());
    host.seek(0.0);
    host.play("C", 3.84);
    host.play("Em", 4.32);
    host.play("F", 3.84);
    assert_eq!(host.chart(), "C@0.0 A7@3.8 F@8.2");
    assert_eq!(numerals(&host.history)[2], "I");

    host.history.undo();
    host.history.undo();
    assert_eq!(numerals(&host.history), ["I", "iii", "IV"]);
    assert!(!host.history.can_undo());
    host.history.redo();
    assert!(host.history.chords()[1].corrected);
}

#[test]
fn a_past_moment_has_its_chord_notes_key_and_profile() {
    let mut host = Host::new();
    host.play("C Am F", 4.0);
    let (moment, then) = (host.history.moment(3.0), readout("Am"));
    assert_eq!((moment.heard, moment.notes, moment.key), (then.heard, then.notes, then.key));
    assert_eq!(moment.profile.map(f32::round), then.profile);
    assert_eq!(host.history.chords()[1].top, Some(69));
}

#[test]
fn a_live_history_changes_label_exactly_when_the_readout_did() {
    let mut history = History::live();
    for (seconds, symbol) in [(0.25, "N"), (0.5, "C#"), (0.523, "G"), (3.0, "N"), (40.0, "N")] {
        history.push(&Readout { seconds, ..readout(symbol) }, None);
    }
    history.finish();
    let spans: Vec<_> =
        history.chords().iter().map(|s| (s.start_seconds, s.end_seconds, s.chord.to_string())).collect();
    assert_eq!(spans, [(0.5, 0.523, "C#".into()), (0.523, 3.0, "G".into())]);
    assert_eq!((history.start_seconds(), history.end_seconds()), (0.0, 40.0));
}

#[test]
fn a_rolling_history_keeps_four_hours_and_a_files_keeps_all() {
    let (mut rolling, mut whole) = (Host::new().history, History::live());
    let chords = ["C", "G"].map(readout);
    for quarter in 0..5 * 3600 * 4 {
        let readout = Readout { seconds: quarter as f64 / 4.0, ..chords[quarter / 8 % 2] };
        rolling.push(&readout, None);
        whole.push(&readout, None);
    }
    assert!(rolling.end_seconds() - rolling.start_seconds() > 4.0 * 3600.0);
    assert!(rolling.lane().columns.len() <= CAPACITY);
    assert_eq!((whole.chords()[0].start_seconds, whole.chords().len()), (0.0, 9000));
}

#[test]
fn labelling_as_it_goes_equals_labelling_afresh() {
    for seed in 0..60 {
        let history = eventful(seed, 120).history;
        for timeline in [Timeline::Song, Timeline::Free] {
            let (kept, mut fresh) = (&history.lanes[timeline], history.lanes[timeline].clone());
            fresh.relabel_all();
            assert_eq!((&kept.chords, &kept.keys), (&fresh.chords, &fresh.keys), "seed {seed}");
            assert!(
                kept.chords.is_sorted_by(|a, b| a.start() < a.end() && a.end() <= b.start()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn hindsight_on_the_real_engine_lands_on_the_songs_time() {
    let (mut engine, mut history) = (Engine::new(8000.0).unwrap(), History::rolling());
    let transport = |seconds: f64| Transport { beats: 40.0 + 2.0 * seconds, ..Host::new().transport };
    for keys in [[48, 64, 67], [53, 60, 69], [55, 62, 71], [48, 64, 67]] {
        engine.midi(MidiEvent::NoteOff { channel: None, key: None });
        keys.into_iter().for_each(|key| engine.midi(MidiEvent::NoteOn { channel: 0, key, velocity: 0.7 }));
        engine
            .process(&[], &[], 16_000, |_, readout| history.push(readout, Some(transport(readout.seconds))));
    }
    history.finish();
    let chart: Vec<_> =
        history.chords().iter().map(|span| format!("{}@{:.0}", span.chord, span.start_seconds)).collect();
    assert_eq!(chart, ["C@20", "F@22", "G@24", "C@26"]);
    assert_eq!(history.chords()[1].notes.iter().collect::<Vec<_>>(), [53, 60, 69]);
}
