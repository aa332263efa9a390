//! What the history keeps of a performance.

use crate::player::Player;

#[test]
fn block_chords_keep_their_exact_names_and_their_times() {
    let mut player = Player::new();
    for chord in ["D2 F3 A3 C4 E4", "G2 F3 B3 D4", "G2 F3 B3 E4", "C2 E3 A3 D4 G4", "F2 F3 A3 C4"] {
        player.play(chord, 2.0);
    }
    player.history.finish();
    let chords =
        player.history.chords().iter().map(|span| format!("{}@{:.1}", span.chord, span.start_seconds));
    assert_eq!(chords.collect::<Vec<_>>(), ["Dm9@0.0", "G7@2.0", "G13@4.0", "C6/9@6.0", "F@8.0"]);
}

#[test]
fn a_played_cadence_has_its_numerals_and_its_kind() {
    let mut player = Player::with(|settings| settings.key = "C minor".parse().ok());
    for chord in ["C3 G3 Eb4 C5", "Ab2 C4 F#4 C5", "G2 D4 G4 B4", "C3 Eb4 G4 C5"] {
        player.play(chord, 1.5);
    }
    player.history.finish();
    let numerals = player.history.chords().iter().map(|span| span.numeral.unwrap().to_string());
    assert_eq!(numerals.collect::<Vec<_>>(), ["i", "It", "V", "i"]);
    assert_eq!(player.history.cadences().map(|(_, kind)| kind.to_string()).collect::<Vec<_>>(), ["PAC"]);
}
