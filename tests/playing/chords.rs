//! Block, rolled and broken chords, and the notes that are not part of them.

use harmoscope::engine::Vocabulary;

use crate::player::Player;

#[test]
fn each_block_chord_has_its_exact_name_within_40_ms_and_keeps_it() {
    let mut player = Player::new();
    for (notes, name) in [
        ("E3 G3 C4", "C/E"),
        ("D2 F3 A3 C4 E4", "Dm9"),
        ("G2 F3 B3 E4", "G13"),
        ("C2 E3 A3 D4 G4", "C6/9"),
        ("C3 E3 G3 A3", "C6"),
        ("A2 G3 C4 E4", "Am7"),
        ("E2 G#3 D4 G4", "E7#9"),
        ("E2 B2 E3", "E5"),
        ("D3 A3 D4 G4", "Dsus4"),
        ("F2 C3 A3 E4 B4", "Fmaj7#11"),
    ] {
        assert_eq!(player.press(notes).wait(0.04).name(), name);
        assert_eq!(player.watch().wait(1.5).lift(notes).names(), [name]);
    }
}

#[test]
fn the_vocabulary_limits_the_name() {
    for (vocabulary, name) in
        [(Vocabulary::Extended, "Dm9"), (Vocabulary::Sevenths, "Dm7"), (Vocabulary::Triads, "Dm")]
    {
        let mut player = Player::with(|settings| settings.vocabulary = vocabulary);
        assert_eq!(player.press("D2 F3 A3 C4 E4").wait(0.5).name(), name);
    }
}

#[test]
fn a_chord_built_key_by_key_is_a_note_then_an_interval_then_a_chord() {
    let mut player = Player::new();
    assert_eq!(player.press("C4").wait(0.5).name(), "note C");
    assert_eq!(player.press("E4").wait(0.5).name(), "interval C E");
    assert_eq!(player.press("G4").wait(0.5).name(), "C");
    assert_eq!(player.press("D5").wait(1.5).name(), "Cadd9");
}

#[test]
fn a_rolled_chord_is_named_as_if_struck() {
    let mut player = Player::new();
    player.play("C3 G3 E4", 1.0);
    for note in ["F2", "C3", "A3", "E4", "G4"] {
        player.press(note).wait(0.06);
    }
    assert_eq!(player.wait(0.15).name(), "Fmaj9");
    assert_eq!(player.watch().wait(2.0).names(), ["Fmaj9"]);
}

#[test]
fn an_arpeggio_without_pedal_is_one_chord() {
    for (arpeggio, name) in [("C3 E3 G3 C4 E4 C4 G3 E3", "C"), ("A2 E3 C4 E3 A2 E3 C4 E3", "Am")] {
        let mut player = Player::new();
        player.line(arpeggio, 0.2).watch();
        for _ in 0..3 {
            player.line(arpeggio, 0.2);
        }
        assert_eq!(player.names(), [name]);
    }
}

#[test]
fn a_passing_note_changes_nothing() {
    for (chord, melody, name) in
        [("C3 E3 G3", "E5 F5 G5 A5 G5 F5 E5 D5 C5", "C"), ("D3 F3 C4 E4", "A4 G4 F4 G4 A4", "Dm9")]
    {
        let mut player = Player::new();
        player.press(chord).wait(0.5).line(melody, 0.25).wait(0.5);
        assert_eq!(player.names(), [name]);
    }
}

#[test]
fn keys_that_come_up_one_by_one_do_not_rename_the_chord() {
    let mut player = Player::new();
    player.press("G2 F3 B3 E4").wait(1.0);
    for note in ["G2", "E4", "F3", "B3"] {
        player.lift(note).wait(0.05);
    }
    assert_eq!(player.wait(5.0).names(), ["G13", "nothing"]);
}
