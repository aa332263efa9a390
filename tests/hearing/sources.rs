//! Audio, sidechain and MIDI, alone and together.

use harmoscope::engine::{Readout, Source};

use crate::rig::Rig;
use crate::sound::{IN_TUNE, LOOP, LOOP_NAMES, silence};

#[test]
fn the_sidechain_counts_alone_and_with_the_main_input() {
    let rig = Rig::new().hear_inputs(&[&silence(6.0)], &[&IN_TUNE.play(&LOOP, 1.5)]);
    assert_eq!(rig.names_every(1.5), LOOP_NAMES);
    assert_eq!((rig.last().inputs.audio, rig.last().inputs.sidechain), (false, true));

    let [triad, bass] = ["C4 E4 G4", "A1 A2"].map(|notes| IN_TUNE.play(&[notes; 2], 1.0));
    assert_eq!(Rig::new().hear_inputs(&[&triad], &[&bass]).name(), "Am7");
}

#[test]
fn a_bass_on_audio_joins_a_piano_on_midi() {
    for source in [Source::Auto, Source::AudioAndMidi] {
        let mut rig = Rig::with(|settings| settings.source = source);
        for (bass, piano, name) in
            [("A1", "C4 E4 G4", "Am7"), ("D2", "F4 A4 C5", "Dm7"), ("E2", "G3 C4 E4", "C/E")]
        {
            rig = rig.hear_with_keys(&IN_TUNE.play(&[bass], 2.0), piano);
            assert_eq!(rig.name(), name, "{source:?}");
        }
    }
}

#[test]
fn auto_does_not_count_a_synth_on_top_of_the_notes_that_drive_it() {
    let shown = |gain: f32| {
        let chords = LOOP.iter().chain(&["D3 F3 A3 C4 E4", "E2 G#3 D4 G4"]);
        let rig = chords.fold(Rig::new(), |rig, chord| {
            let synth: Vec<_> = IN_TUNE.play(&[chord], 1.0).iter().map(|sample| gain * sample).collect();
            rig.hear_with_keys(&synth, chord)
        });
        rig.readouts.iter().map(|each: &Readout| (each.heard, each.key, each.profile)).collect::<Vec<_>>()
    };
    assert!(shown(1.0) == shown(0.0));
}

#[test]
fn a_chosen_source_shuts_the_other_out() {
    let sound = IN_TUNE.play(&["D3 D4 F#4 A4"], 1.5);
    for (source, name) in [(Source::Audio, "D"), (Source::Midi, "Fm")] {
        let rig = Rig::with(|settings| settings.source = source).hear_with_keys(&sound, "F3 Ab3 C4");
        assert_eq!(rig.name(), name);
        assert!(rig.last().inputs.audio && rig.last().inputs.midi);
    }
}

#[test]
fn auto_goes_back_to_the_audio_when_the_notes_stop() {
    let rig = Rig::new().hear_with_keys(&silence(1.0), "F3 Ab3 C4").hear(&IN_TUNE.play(&LOOP, 2.0));
    assert_eq!(rig.name(), "G");
}
