//! What the plugin and the command line cost, beside Chordino on the same audio, as a Markdown table.
//!
//! Times are processor times, so that other programs do not count. They include the host's own small share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::clock;
use crate::rig::music::PROGRESSION;
use crate::rig::{EFFECT, Instance, Player, RATE_HZ, usage};

const SONGS: usize = 5;
const SECONDS_A_SONG: f64 = 60.0;
const BLOCK_FRAMES: usize = 512;
const SHORT_BLOCK_FRAMES: usize = 64;

type Stereo = [Vec<f32>; 2];

pub fn report(folder: &Path, python: &Path) {
    let paths = crate::recordings(folder);
    let music = excerpts(&paths);
    let row = |measure: &str, result: String, must: &str, aim: &str| {
        println!("| {measure} | {result} | {must} | {aim} |")
    };
    let percent = |share: f64| format!("{:.3}%", share * 100.0);
    println!("| Measure | Result | Limit | Aim |\n|---|---|---|---|");

    let hour = Hour::play(&music);
    let chordino = chordino_share(&music, python);
    row("Audio at 48 kHz, share of one core", percent(hour.whole_share), "0.4%", "0.15%");
    row("The audio thread's part of that", percent(hour.audio_thread_share), "", "");
    row("Chordino on the same audio", percent(chordino), "", "");
    row("Our cost over Chordino's", format!("1/{:.1}", chordino / hour.whole_share), "1/15", "1/30");
    let worst = format!("{:.1}%", slow_block_share(&music) * 100.0);
    row("99.9th-percentile 64-sample block, share of its 1.33 ms", worst, "6%", "3%");
    row("Silence", percent(share(600.0, |player| player.wait(600.0))), "0.15%", "0.05%");
    row("MIDI alone", percent(share(600.0, |player| arpeggios(player, 600.0))), "0.15%", "0.05%");
    let denormals = vec![1e-41; 60 * RATE_HZ as usize];
    row("Denormal input", percent(share(60.0, |player| player.play(&denormals))), "", "");
    row("Memory after an hour, editor closed", format!("{:.1} MB", hour.heap_bytes / 1e6), "10 MB", "4 MB");
    row("Saved state after an hour", format!("{} kB", hour.state_bytes / 1000), "200 kB", "");
    row("Create and activate", format!("{:.1} ms", start_up().as_secs_f64() * 1e3), "30 ms", "5 ms");
    let Hundred { times_one, bytes_each, threads, idle_share } = hundred_instances(&music);
    row("100 instances, times the cost of one", format!("{times_one:.0}"), "130", "100");
    row("Memory of each further instance", format!("{:.2} MB", bytes_each / 1e6), "3 MB", "1 MB");
    row("Threads that those 100 add", threads.to_string(), "", "");
    row("Those 100 while the host is idle", percent(idle_share), "", "");
    row(
        "`analyze` on the folder, times real time a core",
        format!("{:.0}", analyze_speed(folder, &paths)),
        "150",
        "400",
    );
}

/// The start of the first few songs, one after another. Linear resampling is good enough for timing.
fn excerpts(paths: &[PathBuf]) -> Stereo {
    let mut music = Stereo::default();
    for path in paths.iter().take(SONGS) {
        let (rate_hz, channels) = crate::decode(path, SECONDS_A_SONG);
        for (side, samples) in music.iter_mut().zip(channels.iter().cycle()) {
            side.extend((0..).map_while(|frame: u32| {
                let place = f64::from(frame) * rate_hz / RATE_HZ;
                let pair = samples.get(place as usize..place as usize + 2)?;
                Some(pair[0] + (pair[1] - pair[0]) * place.fract() as f32)
            }));
        }
    }
    music
}

fn start() -> (Instance, Player) {
    let mut plugin = Instance::new(EFFECT);
    let mut player = plugin.activate(RATE_HZ);
    player.song_seconds = Some(0.0);
    (plugin, player)
}

struct Hour {
    /// With the thread that fills the history.
    whole_share: f64,
    audio_thread_share: f64,
    heap_bytes: f64,
    state_bytes: usize,
}

impl Hour {
    fn play(music: &Stereo) -> Self {
        let baseline_bytes = usage::heap_bytes();
        let (mut plugin, mut player) = start();
        let (process_start, thread_start) = (clock::process_time(), clock::thread_time());
        let mut starts = (0..music[0].len()).step_by(BLOCK_FRAMES).cycle();
        while (player.frame as f64) < 3600.0 * RATE_HZ {
            crate::play_block(&mut player, music, starts.next().unwrap(), BLOCK_FRAMES);
        }
        let audio_thread_share = (clock::thread_time() - thread_start).as_secs_f64() / 3600.0;
        let state_bytes = plugin.save().len();
        let whole_share = (clock::process_time() - process_start).as_secs_f64() / 3600.0;
        Self {
            whole_share,
            audio_thread_share,
            heap_bytes: usage::heap_bytes() - baseline_bytes,
            state_bytes,
        }
    }
}

/// The share of a core that all threads take while `play` processes `seconds` of input.
fn share(seconds: f64, play: impl FnOnce(&mut Player)) -> f64 {
    let (mut plugin, mut player) = start();
    let start = clock::process_time();
    play(&mut player);
    plugin.deactivate(player);
    (clock::process_time() - start).as_secs_f64() / seconds
}

/// Eight notes a second, each held to the end of its chord.
fn arpeggios(player: &mut Player, seconds: f64) {
    for keys in PROGRESSION.iter().cycle().take((seconds * 2.0) as usize) {
        for &key in keys {
            player.press(&[key]);
            player.wait(0.125);
        }
        player.release(keys);
    }
}

fn slow_block_share(music: &Stereo) -> f64 {
    let (_plugin, mut player) = start();
    let time_block = |start| {
        let before = clock::thread_time();
        crate::play_block(&mut player, music, start, SHORT_BLOCK_FRAMES);
        clock::thread_time() - before
    };
    let mut times: Vec<Duration> = (0..music[0].len()).step_by(SHORT_BLOCK_FRAMES).map(time_block).collect();
    times.sort();
    times[times.len() * 999 / 1000].as_secs_f64() * RATE_HZ / SHORT_BLOCK_FRAMES as f64
}

/// The median of 21, each with no other instance to share anything with.
fn start_up() -> Duration {
    let mut times = [(); 21].map(|()| {
        let before = clock::process_time();
        let (_plugin, _player) = start();
        clock::process_time() - before
    });
    times.sort();
    times[times.len() / 2]
}

struct Hundred {
    times_one: f64,
    bytes_each: f64,
    threads: usize,
    idle_share: f64,
}

/// They take turns block by block, as in a host.
fn hundred_instances(music: &Stereo) -> Hundred {
    const BLOCKS: usize = 2000;
    let play = |tracks: &mut [(Instance, Player)]| {
        let before = clock::process_time();
        for start in (0..music[0].len()).step_by(BLOCK_FRAMES).take(BLOCKS) {
            tracks.iter_mut().for_each(|(_, player)| crate::play_block(player, music, start, BLOCK_FRAMES));
        }
        tracks.iter_mut().for_each(|(plugin, _)| _ = plugin.save());
        (clock::process_time() - before).as_secs_f64()
    };
    let stop = |tracks: Vec<(Instance, Player)>| {
        tracks.into_iter().for_each(|(mut plugin, it)| plugin.deactivate(it))
    };
    let mut alone = [(); 9].map(|()| {
        let mut track = vec![start()];
        let seconds = play(&mut track);
        stop(track);
        seconds
    });
    alone.sort_by(f64::total_cmp);

    let (threads_before, bytes_before) = (usage::threads(), usage::heap_bytes());
    let mut tracks: Vec<_> = (0..100).map(|_| start()).collect();
    let (together, threads) = (play(&mut tracks), usage::threads() - threads_before);
    let bytes_each = (usage::heap_bytes() - bytes_before) / 100.0;
    let pause = Duration::from_secs(2);
    std::thread::sleep(pause);
    let before = clock::process_time();
    std::thread::sleep(pause);
    let idle_share = (clock::process_time() - before).div_duration_f64(pause);
    stop(tracks);
    Hundred { times_one: together / alone[alone.len() / 2], bytes_each, threads, idle_share }
}

fn chordino_share(music: &Stereo, python: &Path) -> f64 {
    let mono: Vec<u8> = music[0]
        .iter()
        .zip(&music[1])
        .flat_map(|(left, right)| ((left + right) / 2.0).to_le_bytes())
        .collect();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&mono).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/plugin/chordino.py");
    let output = Command::new(python).arg(script).arg(file.path()).arg(RATE_HZ.to_string()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().parse::<f64>().unwrap() / (music[0].len() as f64 / RATE_HZ)
}

fn analyze_speed(folder: &Path, paths: &[PathBuf]) -> f64 {
    let out = tempfile::tempdir().unwrap();
    let before = clock::children_time();
    let output = crate::program()
        .arg("analyze")
        .arg(folder)
        .args(["--format", "lab", "--out"])
        .arg(out.path())
        .output();
    let seconds = (clock::children_time() - before).as_secs_f64();
    assert!(output.unwrap().status.success(), "analyze failed on {}", folder.display());
    let duration = |path: &PathBuf| harmoscope::formats::AudioFile::open(path).unwrap().duration_seconds();
    // A file that does not state its length counts for nothing, which can only lower the figure.
    paths.iter().filter_map(duration).sum::<f64>() / seconds
}
