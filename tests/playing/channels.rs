//! Several channels at once: doubled keys, drums, MPE and bends.

use crate::player::Player;

#[test]
fn a_key_held_on_two_channels_sounds_until_both_let_go() {
    let mut player = Player::new();
    player.press("C3 Eb3 G3").channel(2).press("Eb3").wait(0.5).channel(1).lift("Eb3").wait(5.0);
    assert_eq!(player.names(), ["Cm"]);
    assert!(player.readout.notes.contains(51));
    assert!(!player.channel(2).lift("Eb3").wait(0.1).readout.notes.contains(51));
}

#[test]
fn drums_on_channel_10_are_not_notes_unless_the_setting_says_so() {
    let mut player = Player::new();
    player.press("A3 C#4 E4").channel(10);
    for _ in 0..8 {
        player.play("C2 F#2", 0.25).play("D2 A#2", 0.25);
    }
    assert_eq!(player.names(), ["A"]);

    let mut player = Player::with(|settings| settings.channel_10_is_drums = false);
    assert_eq!(player.channel(10).press("D3 F3 A3").wait(0.1).name(), "Dm");
}

#[test]
fn in_an_mpe_zone_channel_10_is_a_note_and_each_note_bends_alone() {
    let mut player = Player::new();
    player.control(101, 0).control(100, 6).control(6, 15);
    player.channel(9).press("C3").channel(11).press("G3").channel(10).press("E3");
    assert_eq!(player.wait(1.0).name(), "C");
    assert_eq!(player.bend(-1.0 / 48.0).wait(0.3).name(), "Cm");
}

#[test]
fn a_bend_of_a_semitone_or_more_changes_the_chord_and_vibrato_does_not() {
    let mut player = Player::new();
    player.press("C3 E3 G3");
    for depth in [0.2, -0.2, 0.3, -0.3, 0.0] {
        player.bend(depth).wait(0.2);
    }
    assert_eq!(player.names(), ["C"]);
    assert_eq!(player.bend(1.0).wait(0.3).name(), "D");
    assert_eq!(player.bend(-0.5).wait(0.3).name(), "B");
}
