//! The sustain and sostenuto pedals.

use crate::player::Player;

#[test]
fn the_name_stays_while_the_pedal_holds_it_however_long() {
    let mut player = Player::new();
    player.pedal(127).play("C3 E3 B3 D4 G4", 0.3).wait(600.0);
    assert_eq!(player.names(), ["Cmaj9"]);
    assert_eq!(player.pedal(0).wait(5.0).name(), "nothing");
}

#[test]
fn lifting_some_fingers_under_the_pedal_makes_no_new_chord() {
    let mut player = Player::new();
    player.pedal(127).press("A2 C4 E4 G4").wait(0.5).lift("A2").wait(5.0);
    assert_eq!(player.names(), ["Am7"]);
}

#[test]
fn keys_struck_again_under_the_pedal_survive_its_release() {
    let mut player = Player::new();
    player.pedal(127).play("F3 A3 C4", 0.4).wait(0.2).press("F3 A3 C4").wait(0.2).pedal(0).wait(6.0);
    assert_eq!(player.names(), ["F"]);
    assert_eq!(player.readout.notes.len(), 3);
}

#[test]
fn a_pedal_changed_just_after_the_new_chord_leaves_no_smear() {
    let mut player = Player::new();
    for chord in ["C3 E4 G4 C5", "D3 F4 A4 D5", "G2 D4 G4 B4", "A2 C4 E4 A4"] {
        player.press(chord).wait(0.12).pedal(0).wait(0.1).pedal(127).wait(0.5).lift(chord).wait(0.3);
    }
    assert_eq!(player.names(), ["C", "Dm", "G", "Am"]);
}

#[test]
fn a_half_pedal_holds_the_chord_until_the_dampers_touch() {
    let mut player = Player::new();
    player.pedal(127).play("D3 F#3 A3", 0.3);
    for depth in [100, 70, 64, 80, 66] {
        player.pedal(depth).wait(1.0);
    }
    assert_eq!(player.names(), ["D"]);
    player.pedal(45).wait(0.1).pedal(70).wait(5.0);
    assert_eq!(player.name(), "nothing");
}

#[test]
fn sostenuto_keeps_a_bass_under_chords_that_it_does_not_hold() {
    let mut player = Player::new();
    player
        .press("C2")
        .wait(0.2)
        .control(66, 127)
        .lift("C2")
        .play("F4 A4 C5", 1.0)
        .press("E4 G4 C5")
        .wait(1.5);
    assert_eq!(player.name(), "C");
    assert_eq!(player.readout.notes.iter().collect::<Vec<_>>(), [36, 64, 67, 72]);
}

#[test]
fn an_ignored_pedal_holds_nothing() {
    let mut player = Player::with(|settings| settings.follow_pedal = false);
    assert_eq!(player.pedal(127).play("C3 E3 G3", 0.5).wait(5.0).name(), "nothing");
}
