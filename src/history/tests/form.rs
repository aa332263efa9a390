//! Beats that were heard, how the user counts them, and the sections.

use super::*;
use crate::theory::NoteSet;

const VERSE: &str = "C G Am F C F G G";
const CHORUS: &str = "F Em Dm C F Em Dm G";

/// A chord a bar at 120, each heard `late_seconds` after its bar line.
fn heard(bars: &str, late_seconds: f64) -> History {
    let mut history = History::new();
    let start = |bar: u32| 2.0 * f64::from(bar) + late_seconds;
    let spans = (0..).zip(bars.split(' '));
    history.set_chords(
        spans.map(|(bar, name)| (start(bar)..start(bar + 1), name.parse().unwrap(), NoteSet::EMPTY)),
    );
    let beat = |count: usize| {
        let bar_start = if count.is_multiple_of(4) { 3.0 } else { -4.0 };
        Beat { seconds: count as f64 / 2.0, bar_start, thirds: -3.0, fullness: 0.5 }
    };
    history.set_beats((0..=4 * bars.split(' ').count()).map(beat).collect(), Counting::default());
    history
}

fn names(history: &History) -> Vec<String> {
    history.sections().into_iter().map(|section| section.name).collect()
}

#[test]
fn the_tempo_is_halved_or_doubled_and_the_bar_line_and_the_meter_are_moved() {
    let mut history = heard(VERSE, 0.0);
    for (doublings, shift, meter, tempo, first_bar_seconds) in [
        (0, 0, None, "120 4/4", 0.0),
        (-1, 0, Some(Meter::default()), "60 4/4", 0.0),
        (1, 0, Some(Meter::default()), "240 4/4", 0.0),
        (0, 1, None, "120 4/4", 0.5),
        (0, 0, Some(WALTZ), "120 3/4", 0.0),
    ] {
        history.count(Counting { doublings, shift, meter });
        let (bpm, meter) = history.tempo().unwrap();
        assert_eq!(format!("{bpm:.0} {meter}"), tempo);
        let first = history.counts().into_iter().find(|count| count.beat == 1).unwrap();
        assert!(doublings != 0 || meter == WALTZ || (first.seconds - first_bar_seconds).abs() < 1e-3);
    }
}

#[test]
fn a_late_change_settles_on_its_beat_and_a_pushed_one_stays_ahead_of_it() {
    for (late_seconds, settled_seconds) in [(0.08, 2.0), (0.23, 2.25), (1.73, 3.75)] {
        let mut history = heard(VERSE, late_seconds);
        history.settle_on_beats();
        assert_eq!(history.chords()[1].start_seconds, settled_seconds);
    }
}

#[test]
fn a_doubtful_chord_gives_way_to_its_repeats_and_a_sure_one_does_not() {
    for (confidence, expected) in [(0.25, "Am"), (0.9, "A")] {
        let odd = VERSE.replace("Am", "A");
        let mut history = heard(&[&odd, CHORUS, VERSE, CHORUS, VERSE].join(" "), 0.0);
        history.edit(|lane| lane.heard_chords[2].value.confidence = confidence);
        history.settle_on_beats();
        assert_eq!(history.chord_at(5.0).unwrap().chord.to_string(), expected);
    }
}

#[test]
fn a_name_goes_to_every_repeat_and_is_saved_with_the_counting() {
    let mut history = heard(&[VERSE, CHORUS, VERSE, VERSE, CHORUS].join(" "), 0.0);
    assert_eq!(names(&history), ["A", "B", "A", "A", "B"]);
    history.name_section(16.0..32.0, " Chorus ");
    history.count(Counting { meter: Some(Meter::default()), ..Counting::default() });

    let mut loaded = History::from_bytes(&history.to_bytes()).unwrap();
    assert_eq!(names(&loaded), ["A", "Chorus", "A", "A", "Chorus"]);
    assert_eq!((loaded.counting(), loaded.counts()), (history.counting(), history.counts()));
    loaded.name_section(64.0..80.0, "");
    assert_eq!(names(&loaded), ["A", "B", "A", "A", "B"]);
}

#[test]
fn a_verse_of_nine_bars_starts_a_section_each_time_that_it_comes_round() {
    let history = heard(&["C G Am F Dm Em F G E"; 4].join(" "), 0.0);
    let sections: Vec<_> = history.sections().iter().map(|it| (it.seconds.start, it.letter)).collect();
    assert_eq!(sections, [(0.0, 0), (18.0, 0), (36.0, 0), (54.0, 0)]);
}

#[test]
fn a_follower_is_read_in_the_leaders_keys_and_saves_its_own() {
    let [mut leader, mut follower] = [(); 2].map(|()| Host::new());
    for host in [&mut leader, &mut follower] {
        host.play("C G C G", 4.0);
    }
    leader.history.correct_key(4.0..9.0, "G".parse().ok());
    let heard = follower.history.to_bytes();
    follower.history.share_keys(Some(&leader.history.keys_to_share()));
    assert_eq!(numerals(&follower.history), ["I", "V", "IV", "I"]);
    assert_eq!(follower.history.to_bytes(), heard);
    follower.history.share_keys(None);
    assert_eq!(numerals(&follower.history), ["I", "V", "I", "V"]);
}
