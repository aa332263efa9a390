//! The Mix layout.

use super::legibility::texts;
use super::*;
use crate::mix::{Fault, Mark, Sound};

const SENTENCE: &str = "Sample fits 2 semitones down";
const MARK: Mark = Mark { fault: Fault::Key { shift_semitones: -2 }, beats: [0.0, 16.0] };

/// Three tracks that play what `history` has.
pub(super) fn status(history: &History) -> MixStatus {
    let track = |(id, name): (u64, &str)| MixTrack {
        id,
        name: name.to_owned(),
        leads: id == 0,
        now: history.shown().readout.chord().map(Sound::Chord),
        tuning_cents: Some(-24.0),
        lane: crate::mix::lane(history, None).into(),
        ..MixTrack::default()
    };
    let (place, sentence) = ("Bars 1 to 4".to_owned(), SENTENCE.to_owned());
    MixStatus {
        tracks: (0..).zip(["Master", "Keys", "Sample"]).map(track).collect(),
        flags: vec![MixFlag { track: 2, mark: MARK, seconds: 0.0..8.0, place, sentence }],
        key: history.song_key(),
        grid: history.grid().cloned(),
        dismissed: 1,
        ..MixStatus::default()
    }
}

fn open() -> Window {
    let mut host = Host::after(&SONG);
    (host.mix, host.view.layout) = (Some(status(&host.history)), Layout::Mix);
    host.open()
}

#[test]
fn a_flag_is_dismissed_and_brought_back_and_a_track_is_named() {
    let mut window = open();
    assert!(window.shows(SENTENCE));
    for name in ["Dismiss", "Bring back 1 dismissed", "Track Keys"] {
        window.click(name);
    }
    window.enter("Rhodes");
    let asked =
        [MixRequest::Dismiss(2, MARK), MixRequest::Restore, MixRequest::Rename(1, "Rhodes".to_owned())];
    assert_eq!(window.take_actions(), asked.map(Action::Mix));
}

#[test]
fn an_instance_that_is_alone_says_why_it_may_be() {
    let mut window = open();
    let explains = |window: &Window| texts(window).iter().any(|text| text.contains("process of its own"));
    assert!(!explains(&window));
    window.host().mix.as_mut().unwrap().tracks.truncate(1);
    window.0.run();
    assert!(explains(&window));
}
