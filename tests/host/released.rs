//! A project saved with a release finds the same plugins and parameters, and its automation means the same.
//! Parameters may be added. Values may not, since VST3 hosts store automation as a share of the range.

use clack_extensions::params::PluginParams;

use crate::rig::Instance;

const PLUGINS: [&std::ffi::CStr; 2] = [c"org.harmoscope.harmoscope", c"org.harmoscope.harmoscope-keys"];

/// From release 0.1.0: each ID, its highest value, and what evenly spaced values from 0 to that mean.
const PARAMETERS: [(u32, f64, &str); 10] = [
    (1_250_977_819, 3.0, "Auto, Audio, MIDI, Audio + MIDI"),
    (
        106_079,
        30.0,
        "Auto, Cb major, Gb major, Db major, Ab major, Eb major, Bb major, F major, C major, G major, D major, \
        A major, E major, B major, F# major, C# major, Ab minor, Eb minor, Bb minor, F minor, C minor, G minor, \
        D minor, A minor, E minor, B minor, F# minor, C# minor, G# minor, D# minor, A# minor",
    ),
    (1_807_160_385, 1.0, "Fast, 25%, 50%, 75%, Steady"),
    (340_984_545, 2.0, "Section, Phrase, Song"),
    (1_219_842_278, 2.0, "Extended, Sevenths, Triads"),
    (1_284_931_253, 1.0, "Auto, 431.9 Hz, 449.0 Hz, 466.0 Hz"),
    (106_542_458, 1.0, "Follow, Ignore"),
    (216_672_987, 1.0, "Drums, Notes"),
    (3_208_383, 1.0, "Off, On"),
    (501_713_200, 3.0, "Through, Chords, Bass, Off"),
];

#[test]
fn released_parameters_keep_their_ids_and_the_meaning_of_their_values() {
    for id in PLUGINS {
        let mut plugin = Instance::new(id);
        let (listed, params) = (plugin.parameters(), plugin.extension::<PluginParams>());
        for (id, highest, meanings) in PARAMETERS {
            let parameter = listed.iter().find(|parameter| parameter.id.get() == id).expect(meanings);
            assert_eq!(parameter.max_value, highest, "{}", parameter.name);
            let steps = meanings.matches(", ").count() as f64;
            for (meaning, step) in meanings.split(", ").zip(0..) {
                let (value, mut room) = (highest * f64::from(step) / steps, [0; 64]);
                let text = params.value_to_text(&plugin.handle(), parameter.id, value, &mut room).unwrap();
                assert_eq!(String::from_utf8_lossy(text), meaning, "{} at {value}", parameter.name);
            }
        }
    }
}
