//! Checks that recordings give the same chords at the same times through the plugin as through `analyze --live`.

use std::path::Path;

use harmoscope::theory::Chord;

use crate::rig::music::harmony;
use crate::rig::{EFFECT, Instance};

const BLOCK_SIZES: [usize; 4] = [1, 64, 1000, 4096];
/// A label's time is written to the millisecond.
const TOLERANCE_SECONDS: f64 = 0.001;
/// Labels end at a file's last readout, so a chord that first shows there has no length and is not written.
const LAST_FRAME_SECONDS: f64 = 0.047;

/// Each change's time, and the bass and pitch classes from then on. MIDI shows no more of a chord than that.
type Changes = Vec<(f64, Option<(u8, u16)>)>;

pub fn check(folder: &Path) {
    for path in crate::recordings(folder) {
        let (rate_hz, channels) = crate::decode(&path, f64::INFINITY);
        let last_seconds = channels[0].len() as f64 / rate_hz - LAST_FRAME_SECONDS;
        let expected = plain(from_command_line(&path), last_seconds);
        assert!(expected.len() > 2, "{} has too few chords to compare", path.display());
        for block_frames in BLOCK_SIZES {
            let heard = plain(from_plugin(&channels, rate_hz, block_frames), last_seconds);
            let context = format!("{} in blocks of {block_frames}", path.display());
            for (heard, expected) in heard.iter().zip(&expected) {
                let agrees = heard.1 == expected.1 && (heard.0 - expected.0).abs() <= TOLERANCE_SECONDS;
                assert!(agrees, "{context}: the plugin has {heard:?} where analyze has {expected:?}");
            }
            assert_eq!(heard.len(), expected.len(), "{context}");
        }
        let name = path.file_name().unwrap().display();
        println!(
            "{name}: plugin and analyze --live agree on {} changes at block sizes {BLOCK_SIZES:?}",
            expected.len()
        );
    }
}

/// Without repeats, the opening silence, or what starts as the file ends.
fn plain(mut changes: Changes, last_seconds: f64) -> Changes {
    changes.insert(0, (0.0, None));
    changes.dedup_by_key(|change| change.1);
    changes.into_iter().skip(1).filter(|change| change.0 < last_seconds).collect()
}

fn from_command_line(path: &Path) -> Changes {
    let output =
        crate::program().arg("analyze").arg(path).args(["--live", "--format", "lab"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let change = |line: &str| {
        let columns: Vec<&str> = line.split('\t').collect();
        let chord = (columns[2] != "N").then(|| columns[2].parse::<Chord>().unwrap());
        let tones = |chord: Chord| chord.tones().iter().fold(0, |set, tone| set | 1 << tone.index());
        (
            columns[0].parse().unwrap(),
            chord.map(|chord| (chord.bass().pitch_class().index() as u8, tones(chord))),
        )
    };
    String::from_utf8(output.stdout).unwrap().lines().map(change).collect()
}

fn from_plugin(channels: &[Vec<f32>], rate_hz: f64, block_frames: usize) -> Changes {
    let mut plugin = Instance::new(EFFECT);
    plugin.set("MIDI Out", "Chords");
    plugin.select_layout(if channels.len() == 1 { "Mono" } else { "Stereo with sidechain" });
    let mut player = plugin.activate(rate_hz);
    for start in (0..channels[0].len()).step_by(block_frames) {
        crate::play_block(&mut player, channels, start, block_frames);
    }
    player.voicings().iter().map(|(frame, keys)| (*frame as f64 / rate_hz, harmony(keys))).collect()
}
