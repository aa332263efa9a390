//! What is shown, through loops, stops, corrections, a forced key and Hold.

use super::super::shown::Basis;
use super::*;
use crate::engine::Settings;

impl Host {
    /// The chord, its numeral and the key, as the readout has them.
    fn shows(&self) -> String {
        let readout = self.history.shown().readout;
        let parts = [
            readout.chord().map(|chord| chord.to_string()),
            readout.numeral.map(|numeral| numeral.to_string()),
            readout.key.map(|key| key.to_string()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Plays a second of the sound of `symbol` as audio, which the engine takes for `named` in `key`.
    fn mishear(&mut self, symbol: &str, named: &str, key: &str) -> Vec<String> {
        let (heard, key) = (readout(named).heard, key.parse().ok());
        let readout = Readout { heard, key, notes: NoteSet::default(), ..readout(symbol) };
        let mut shown: Vec<_> = (0..25)
            .map(|_| {
                self.step(readout);
                self.shows()
            })
            .collect();
        shown.dedup();
        shown
    }

    fn choose(&mut self, key: &str, hold: bool) {
        self.history.choose(&Settings { key: key.parse().ok(), hold, ..Settings::default() });
    }

    fn keys(&self) -> Vec<String> {
        self.history.keys().iter().map(|span| format!("{}@{:.0}", span.key, span.start_seconds)).collect()
    }

    fn stop_at(&mut self, beats: f64) {
        self.transport.playing = false;
        self.seek(beats);
        self.play("N", 0.5);
    }
}

#[test]
fn hold_freezes_what_is_shown_and_nothing_that_is_recorded() {
    let mut host = Host::new();
    host.play("C Am", 4.0);
    host.choose("", true);
    host.play("F G", 4.0);
    assert_eq!((host.shows(), host.chart()), ("Am vi C major".into(), "C@0.0 Am@4.0 F@8.0 G@12.0".into()));
    host.choose("G", true);
    assert_eq!(host.shows(), "Am ii G major");
    host.choose("", false);
    assert_eq!(host.shows(), "G V C major");
}

#[test]
fn a_forced_key_is_marked_and_renames_the_whole_timeline_until_it_is_lifted() {
    let mut host = Host::new();
    host.play("C Am", 4.0);
    let heard = host.history.to_bytes();
    host.choose("F", false);
    assert_eq!(History::from_bytes(&host.history.to_bytes()).unwrap().piece_key(), "F".parse().ok());
    host.choose("", false);
    assert_eq!(host.history.to_bytes(), heard);

    host.choose("F", false);
    host.play("A#", 4.0);
    assert_eq!((host.shows(), host.keys()), ("Bb IV F major".into(), vec!["F major@0".into()]));
    assert_eq!(numerals(&host.history), ["V", "iii", "IV"]);
    assert!(host.history.shown().key_is_forced && host.history.shown_at(1.0).key_is_forced);
    host.choose("", false);
    assert_eq!((host.history.shown().readout.key, host.keys()), ("C".parse().ok(), vec!["C major@0".into()]));
    assert!(!host.history.shown().key_is_forced);
}

#[test]
fn a_forced_key_has_its_own_mode() {
    let mut host = Host::new();
    host.play("Dm G Am Dm", 4.0);
    host.choose("D minor", false);
    let dorian = Some(Scale::Dorian);
    assert_eq!(
        (host.history.shown().readout.scale, host.history.scale(&host.history.keys()[0])),
        (dorian, dorian)
    );
}

#[test]
fn a_corrected_key_prevails_over_a_forced_one() {
    let mut host = Host::new();
    host.play("C Am F", 4.0);
    host.history.correct_key(4.0..7.0, "Bb".parse().ok());
    host.choose("G", false);
    assert_eq!(host.keys(), ["G major@0", "Bb major@4"]);
    assert_eq!((host.shows(), host.history.shown().key_is_forced), ("F V Bb major".into(), false));
}

#[test]
fn a_replay_shows_the_corrections() {
    let mut host = Host::new();
    host.play("C Am F", 4.0);
    host.history.correct_chord(2.0..4.0, "C7".parse().ok());
    host.history.correct_chord(4.0..5.0, None);
    host.history.correct_key(2.0..6.0, "F".parse().ok());
    host.seek(0.0);
    host.play("C", 4.0);
    host.play("Am", 2.0);
    assert_eq!((host.shows(), host.history.shown().chord_is_corrected), ("C7 V7 F major".into(), true));
    host.play("Am F", 1.6);
    assert_eq!(host.shows(), "F major");
}

#[test]
fn the_second_time_round_is_right_from_the_first_beat() {
    let mut host = Host::new();
    host.play("C Am F G C", 2.0);
    host.seek(2.0);
    // The engine is still on the chord from before the jump, and in another key.
    assert_eq!(host.mishear("Am", "C", "F"), ["Am vi C major"]);
    assert_eq!(host.mishear("F", "F", "F"), ["F IV C major"]);
    host.history.finish();
    assert_eq!(host.keys(), ["C major@0"]);
}

#[test]
fn changed_notes_show_at_once() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    host.seek(0.0);
    host.play("C", 4.0);
    host.step(readout("A7"));
    assert_eq!(host.history.shown().readout.chord(), "A7".parse().ok());
}

#[test]
fn changed_sound_takes_over_the_chord_and_then_the_key() {
    let mut host = Host::new();
    host.play("C Am F G C Am F G", 4.0);
    host.seek(8.0);
    assert_eq!(host.mishear("E", "E", "E").last().unwrap(), "E V/vi C major");
    host.mishear("A", "A", "E");
    assert_eq!(host.mishear("B", "B", "E").last().unwrap(), "B V E major");
    assert_eq!(host.keys(), ["C major@0", "E major@4", "C major@7"]);
}

#[test]
fn a_pass_that_has_heard_as_much_may_change_the_key() {
    let mut host = Host::new();
    host.play("C F", 2.0);
    for expected in ["C I C major", "C V F major"] {
        host.seek(0.0);
        assert_eq!(host.mishear("C", "C", "F"), [expected]);
        host.mishear("F", "F", "F");
    }
}

#[test]
fn what_was_heard_with_other_settings_is_not_taken_for_known() {
    let mut host = Host::new();
    host.play("G7 C", 4.0);
    host.seek(0.0);
    let mut triad = Readout { heard: readout("G").heard, ..readout("G7") };
    triad.trace.settings.vocabulary = crate::engine::Vocabulary::Triads;
    host.step(triad);
    assert_eq!(host.shows(), "G V C major");
}

#[test]
fn a_stopped_song_shows_the_playhead_and_follows_it() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    for (beats, expected) in
        [(16.0, "G V C major"), (4.0, "Am vi C major"), (9.0, "F IV C major"), (99.0, "C major")]
    {
        let before = host.history.changes();
        host.stop_at(beats);
        assert_eq!((host.shows(), host.history.shown().basis), (expected.into(), Basis::Playhead));
        assert!(host.history.changes() > before);
    }
}

#[test]
fn a_reopened_song_has_its_key_before_anything_plays() {
    let mut host = Host::new();
    host.play("C Am F G", 4.0);
    host.history = History::from_bytes(&host.history.to_bytes()).unwrap();
    assert_eq!((host.shows(), host.history.song_key()), ("G V C major".into(), "C".parse().ok()));
    host.stop_at(4.0);
    assert_eq!(host.shows(), "Am vi C major");
}

#[test]
fn a_players_last_chord_lingers_until_the_playhead_is_moved() {
    let mut host = Host::new();
    host.play("C Am", 4.0);
    host.stop_at(8.0);
    host.play("Dm", 2.0);
    assert_eq!((host.shows(), host.history.shown().basis), ("Dm ii C major".into(), Basis::Live));
    for beats in [1.0, 100.0] {
        host.play("N", beats);
        assert_eq!((host.shows(), host.history.shown().basis), ("Dm ii C major".into(), Basis::Lingering));
    }
    host.stop_at(0.0);
    assert_eq!((host.shows(), host.history.timeline()), ("C I C major".into(), Timeline::Song));
}

#[test]
fn the_songs_key_is_not_that_of_the_moment_or_of_free_play() {
    let mut host = Host::new();
    host.play("C F G C", 4.0);
    host.history.correct_key(6.0..9.0, "G".parse().ok());
    assert_eq!((host.shows(), host.history.song_key()), ("C IV G major".into(), "C".parse().ok()));
    host.stop_at(16.0);
    host.play("N", 4.0);
    (0..20).for_each(|_| _ = host.mishear("E", "E", "E"));
    assert_eq!((host.shows(), host.history.song_key()), ("E I E major".into(), "C".parse().ok()));
}

#[test]
fn a_song_that_ran_in_silence_does_not_give_the_songs_key() {
    let mut host = Host::new();
    host.mishear("N", "N", "C");
    host.stop_at(0.0);
    host.play("N", 4.0);
    host.mishear("E", "E", "E");
    assert_eq!(host.history.song_key(), "E".parse().ok());
}

#[test]
fn two_histories_never_share_a_count_of_changes() {
    let [first, second] = ["C", "F#"].map(|symbol| {
        let mut host = Host::new();
        host.play(symbol, 4.0);
        History::from_bytes(&host.history.to_bytes()).unwrap()
    });
    assert_ne!(first.changes(), second.changes());
}

#[test]
fn choices_leave_no_trace_and_the_readout_keeps_to_the_timelines_key() {
    for seed in 0..30 {
        let mut host = eventful(seed, 80);
        host.transport.playing = true;
        host.seek(8.0);
        host.play("C F", 3.0);
        let (bytes, chords) = (host.history.to_bytes(), host.history.chords().to_vec());
        for key in ["Eb", ""] {
            host.choose(key, false);
            let shown = host.history.shown();
            let written =
                [0.0, 0.15].map(|ago| host.history.key_at(shown.seconds - ago).map(|span| span.key));
            assert!(written.contains(&shown.readout.key), "seed {seed}");
        }
        assert_eq!((host.history.to_bytes(), host.history.chords()), (bytes, &chords[..]), "seed {seed}");
    }
}
