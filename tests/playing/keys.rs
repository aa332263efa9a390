//! The key, and what follows from it: spelling, numerals, functions and the mode.

use harmoscope::theory::{Key, Scale};

use crate::player::Player;

#[test]
fn a_cadence_gives_the_key_the_numeral_and_the_function() {
    let mut player = Player::new();
    for chord in ["Eb3 G3 Bb3 Eb4", "Ab2 Ab3 C4 Eb4", "Bb2 Ab3 D4 F4", "Eb3 G3 Bb3 Eb4", "D3 Ab3 Bb3 F4"] {
        player.play(chord, 1.0);
    }
    let readout = player.readout;
    let shown =
        format!("{} {} {}", readout.key.unwrap(), readout.numeral.unwrap(), readout.function.unwrap());
    assert_eq!(shown, "Eb major V65 D");
}

#[test]
fn each_of_the_30_keys_can_be_set_and_spells_its_dominant() {
    for key in Key::ALL {
        let dominant = "V7".parse::<harmoscope::theory::Numeral>().unwrap().chord(key);
        let notes: Vec<String> =
            (2..).zip(dominant.notes()).map(|(octave, name)| format!("{name}{octave}")).collect();
        let mut player = Player::with(|settings| settings.key = Some(key));
        assert_eq!(player.press(&notes.join(" ")).wait(0.1).name(), dominant.to_string());
        assert_eq!(player.readout.key, Some(key));
        assert_eq!(player.readout.numeral.unwrap().to_string(), "V7");
    }
}

#[test]
fn the_mode_shows_once_its_notes_have_been_heard() {
    let mut player = Player::with(|settings| settings.key = "D minor".parse().ok());
    player.press("D3 F3 A3").line("D4 E4 F4 G4 A4 C5 D5", 0.4);
    assert_eq!(player.readout.scale, None);
    player.line("C5 B4 A4 B4 C5 B4 A4 E4 D4", 0.4);
    assert_eq!(player.readout.scale, Some(Scale::Dorian));
}

#[test]
fn a_modal_vamp_is_heard_on_its_own_tonic() {
    for (vamp, key, scale) in [
        (["D2 D3 F3 A3", "D2 D3 F3 A3 E4", "G2 D3 G3 B3", "D2 C4 F3 A3"], "D minor", Scale::Dorian),
        (["G2 G3 B3 D4", "G2 G3 B3 D4", "F2 F3 A3 C4", "G2 G3 B3 D4"], "G major", Scale::Mixolydian),
    ] {
        let mut player = Player::new();
        for chord in vamp.iter().cycle().take(16) {
            player.play(chord, 1.0);
        }
        assert_eq!((player.readout.key, player.readout.scale), (key.parse().ok(), Some(scale)));
    }
}
