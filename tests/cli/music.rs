//! Makes the MIDI and WAV files that the tests read.

use std::f32::consts::TAU;

/// C, F, G and C, a bar each.
pub const CADENCE: [&[u8]; 4] = [&[48, 55, 64, 72], &[41, 57, 65, 72], &[43, 55, 62, 71], &[48, 55, 64, 72]];
pub const CADENCE_LABELS: [&str; 4] = ["C:maj", "F:maj", "G:maj", "C:maj"];
pub const END_OF_TRACK: &[u8] = b"\0\xff\x2f\0";
pub const RATE_HZ: u32 = 16_000;

pub fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_be_bytes(), body].concat()
}

pub fn riff_chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// A MIDI file of `tracks`, each of which gets its end-of-track event here.
pub fn smf(format: u8, division: u16, tracks: &[&[u8]]) -> Vec<u8> {
    let [high, low] = division.to_be_bytes();
    let header = chunk(b"MThd", &[0, format, 0, tracks.len() as u8, high, low]);
    tracks.iter().fold(header, |file, track| [file, chunk(b"MTrk", &[track, END_OF_TRACK].concat())].concat())
}

pub fn riff_midi(smf: &[u8]) -> Vec<u8> {
    riff_chunk(b"RIFF", &[b"RMID".to_vec(), riff_chunk(b"data", smf), riff_chunk(b"DISP", b"name")].concat())
}

/// A track of chords that last 96 ticks each, using running status throughout.
pub fn block_chords(chords: &[&[u8]]) -> Vec<u8> {
    let mut track = Vec::new();
    for chord in chords {
        track.extend(chord.iter().flat_map(|&key| [0, key, 80]));
        track.extend(
            chord.iter().enumerate().flat_map(|(index, &key)| [if index == 0 { 96 } else { 0 }, key, 0]),
        );
    }
    track.insert(1, 0x90);
    track
}

/// A MIDI file with a chord in each two-second bar.
pub fn midi(chords: &[&[u8]]) -> Vec<u8> {
    smf(1, 24, &[b"", &block_chords(chords)])
}

/// Two seconds of each chord, in decaying tones with five partials.
pub fn samples(chords: &[&[u8]]) -> Vec<f32> {
    let tone = |key: u8, seconds: f32| {
        let hz = 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2();
        let partials =
            (1..=5u8).map(f32::from).map(|partial| (TAU * partial * hz * seconds).sin() / partial.powf(1.5));
        0.1 * (-0.7 * seconds).exp() * partials.sum::<f32>()
    };
    let times = (0..2 * RATE_HZ).map(|frame| frame as f32 / RATE_HZ as f32);
    chords
        .iter()
        .flat_map(|chord| times.clone().map(|at| chord.iter().map(|&key| tone(key, at)).sum()))
        .collect()
}

/// The `fmt` chunk of a WAV file.
pub fn wav_format(tag: u16, channels: u16, sample_bytes: u16, bits: u16) -> Vec<u8> {
    let frame_bytes = channels * sample_bytes;
    let rates = [RATE_HZ, RATE_HZ * u32::from(frame_bytes)].map(u32::to_le_bytes).concat();
    [
        [tag, channels].map(u16::to_le_bytes).concat(),
        rates,
        [frame_bytes, bits].map(u16::to_le_bytes).concat(),
    ]
    .concat()
}

pub fn wav_file(format: &[u8], data: &[u8]) -> Vec<u8> {
    riff_chunk(b"RIFF", &[b"WAVE".to_vec(), riff_chunk(b"fmt ", format), riff_chunk(b"data", data)].concat())
}

/// A mono 16-bit WAV file with a chord every two seconds.
pub fn wav(chords: &[&[u8]]) -> Vec<u8> {
    wav_of(&samples(chords))
}

pub fn wav_of(samples: &[f32]) -> Vec<u8> {
    let data: Vec<u8> = samples.iter().flat_map(|sample| ((sample * 32767.0) as i16).to_le_bytes()).collect();
    wav_file(&wav_format(1, 1, 2, 16), &data)
}
