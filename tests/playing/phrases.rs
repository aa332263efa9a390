//! Where phrases close, and names that last long enough to read.

use harmoscope::history::History;

use crate::player::Player;

/// A tune over I, vi, ii and V, then over I again, with this over the dominant.
fn phrase(over_the_dominant: impl Fn(&mut Player)) -> History {
    let mut player = Player::with(|settings| settings.key = "C".parse().ok());
    for (chord, tune) in
        [("C3 E3 G3", "E5 G5 E5 C5"), ("A2 E3 C4", "E5 C5 A4 C5"), ("F3 A3 D4", "F5 E5 D5 C5")]
    {
        player.press(chord).line(tune, 0.25).lift(chord);
    }
    over_the_dominant(&mut player);
    for (chord, tune) in [("E3 G3 C4", "G5 E5 C5 E5"), ("F3 A3 C4", "F5 A5 F5 C5")] {
        player.press(chord).line(tune, 0.25).lift(chord);
    }
    player.history.finish();
    player.history
}

fn cadences(history: &History) -> Vec<String> {
    history.cadences().map(|(seconds, kind)| format!("{kind}@{seconds:.0}")).collect()
}

#[test]
fn a_dominant_is_a_half_cadence_only_where_the_hands_rest_on_it() {
    let resting = phrase(|player| _ = player.play("G2 G3 D4 B4", 0.6).wait(0.4));
    let running = phrase(|player| _ = player.press("G3 B3 D4").line("B4 D5 G5 F5", 0.25).lift("G3 B3 D4"));
    assert_eq!((cadences(&resting), cadences(&running)), (vec!["HC@3".to_owned()], vec![]));
    assert_eq!(cadences(&History::from_bytes(&resting.to_bytes()).unwrap()), ["HC@3"]);
}

#[test]
fn wandering_notes_give_far_fewer_brief_names_than_at_the_fastest_response() {
    let brief_names = |response: f32| {
        let (mut player, mut random) =
            (Player::with(|settings| settings.response = response), fastrand::Rng::with_seed(1));
        let notes = "C3 D3 E3 F3 G3 A3 B3 C4 D4 E4 F4 F#4 G4 A4 Bb4 B4 C5".split(' ').collect::<Vec<_>>();
        let shown: Vec<_> =
            (0..400).map(|_| player.play(random.choice(&notes).unwrap(), 0.09).name()).collect();
        let lengths: Vec<_> = shown.chunk_by(|a, b| a == b).map(<[_]>::len).collect();
        100 * lengths.iter().filter(|&&notes| notes < 3).count() / lengths.len()
    };
    let (fastest, usual) = (brief_names(0.0), brief_names(0.5));
    assert!(2 * usual < fastest, "{usual}% and {fastest}% are under a quarter of a second");
}

#[test]
fn quick_block_chords_each_show_at_once() {
    let mut player = Player::new();
    for (notes, name) in [("C3 E3 G3", "C"), ("D3 F3 A3", "Dm"), ("E3 G3 B3", "Em"), ("F3 A3 C4", "F")] {
        assert_eq!(player.press(notes).wait(0.04).name(), name);
        player.wait(0.12).lift(notes);
    }
}
