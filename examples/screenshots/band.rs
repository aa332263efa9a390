//! Five tracks for the picture of the Mix layout, three of them with a fault, as the engine hears and compares them.

use std::f64::consts::TAU;

use harmoscope::engine::{Engine, UnsupportedRate};
use harmoscope::history::{History, Meter, Transport};
use harmoscope::internals::editor::{MixFlag, MixStatus, MixTrack};
use harmoscope::internals::mix::{self, Mark, Track};
use harmoscope::theory::Notation;

const RATE_HZ: f64 = 16_000.0;
const BAR_SECONDS: f64 = 2.0;
const SECONDS: f64 = 23.0;
/// C, Am, F and G.
const CHORDS: [[f64; 3]; 4] =
    [[60.0, 64.0, 67.0], [57.0, 60.0, 64.0], [53.0, 57.0, 60.0], [55.0, 59.0, 62.0]];

/// A track's name, its colour, and its keys in a bar, given that bar's number and chord.
type Player = (&'static str, [u8; 3], fn(usize, [f64; 3]) -> Vec<f64>);

const PLAYERS: [Player; 5] = [
    ("Keys", [96, 165, 250], |_, keys| keys.into()),
    ("Bass", [251, 146, 60], |_, keys| vec![keys[0] - 12.0]),
    ("Guitar", [74, 222, 128], |_, keys| keys.map(|key| key - 0.24).into()),
    ("Pad", [192, 132, 252], |bar, [root, third, fifth]| vec![root, third - f64::from(bar == 6), fifth]),
    (
        "Sample",
        [250, 204, 21],
        |bar, keys| if bar < 4 { Vec::new() } else { keys.map(|key| key + 2.0).into() },
    ),
];

/// The first track's history, and the mix.
pub fn hear() -> Result<(History, MixStatus), UnsupportedRate> {
    let histories = PLAYERS.iter().map(played).collect::<Result<Vec<_>, _>>()?;
    let grid = histories[0].grid().cloned();
    let lanes: Vec<_> = histories.iter().map(|history| mix::lane(history, None)).collect();
    let track =
        |index: usize| Track { name: PLAYERS[index].0, history: &histories[index], lane: &lanes[index] };
    let comparison = mix::compare(&(0..PLAYERS.len()).map(track).collect::<Vec<_>>(), None, Notation::Pop);
    let row = |index: usize| MixTrack {
        id: index as u64,
        name: PLAYERS[index].0.to_owned(),
        color: Some(PLAYERS[index].1),
        is_own: index == 0,
        leads: false,
        now: lanes[index].last().map(|(_, sound)| *sound),
        tuning_cents: histories[index].tuning_cents(),
        lane: lanes[index].clone().into(),
    };
    let flag = |flag: mix::Flag| MixFlag {
        track: flag.track as u64,
        mark: Mark { fault: flag.fault, beats: [0.0; 2] },
        place: flag.place(grid.as_ref()),
        seconds: flag.seconds,
        sentence: flag.sentence,
    };
    let (tracks, flags) =
        ((0..PLAYERS.len()).map(row).collect(), comparison.flags.into_iter().map(flag).collect());
    let (key, tuning_cents) = (comparison.key, comparison.tuning_cents);
    Ok((histories[0].clone(), MixStatus { tracks, flags, key, tuning_cents, grid, ..MixStatus::default() }))
}

fn played((_, _, keys): &Player) -> Result<History, UnsupportedRate> {
    let sample = |frame: u32| {
        let (bar, seconds) =
            (f64::from(frame) / RATE_HZ / BAR_SECONDS, f64::from(frame) / RATE_HZ % BAR_SECONDS);
        let partial =
            |key: f64, n: f64| (TAU * n * 440.0 * ((key - 69.0) / 12.0).exp2() * seconds).sin() / n.powf(1.5);
        let tone = |key: f64| (1..=5).map(|n| partial(key, n.into())).sum::<f64>();
        let keys = keys(bar as usize, CHORDS[bar as usize % CHORDS.len()]);
        (0.1 * (-0.7 * seconds).exp() * keys.into_iter().map(tone).sum::<f64>()) as f32
    };
    let samples: Vec<f32> = (0..(SECONDS * RATE_HZ) as u32).map(sample).collect();
    let mut history = History::rolling();
    Engine::new(RATE_HZ as f32)?.process(&[&samples], &[], samples.len(), |_, readout| {
        let (beats, meter) = (4.0 * readout.seconds / BAR_SECONDS, Meter::default());
        let (tempo_bpm, bar_start_beats) = (240.0 / BAR_SECONDS, beats - beats % 4.0);
        let transport =
            Transport { playing: true, beats, tempo_bpm, meter, bar_start_beats, bar_number: None };
        history.push(readout, Some(transport));
    });
    Ok(history)
}
