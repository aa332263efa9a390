//! The WAV reader. The compressed kinds are tested from Python, which has encoders for them.

use harmoscope::formats::AudioFile;

use crate::music::{self, RATE_HZ, riff_chunk, wav_file, wav_format};
use crate::program::Folder;

const SAMPLES: [f32; 4] = [0.0, 0.5, -0.25, -1.0];

/// Every channel, and the warning.
fn read(bytes: &[u8]) -> (Vec<Vec<f32>>, Option<String>) {
    let folder = Folder::with(&[("sound.txt", bytes)]);
    let mut file = AudioFile::open(folder.path("sound.txt")).unwrap();
    assert_eq!(file.sample_rate_hz(), RATE_HZ);
    let mut channels = vec![Vec::new(); file.channels()];
    while let Some(block) = file.read().unwrap() {
        channels.iter_mut().zip(block).for_each(|(channel, samples)| channel.extend(samples));
    }
    (channels, file.warning())
}

/// The samples as signed integers of `bytes` bytes.
fn integers(bytes: usize) -> Vec<u8> {
    SAMPLES
        .iter()
        .flat_map(|&sample| ((f64::from(sample) * 2f64.powi(63)) as i64).to_le_bytes()[8 - bytes..].to_vec())
        .collect()
}

fn extensible(tag: u8, sample_bytes: u16, valid_bits: u8) -> Vec<u8> {
    let extension = [22, 0, valid_bits, 0, 4, 0, 0, 0, tag, 0];
    [
        &wav_format(0xfffe, 1, sample_bytes, 8 * sample_bytes)[..],
        &extension,
        b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71",
    ]
    .concat()
}

#[test]
fn every_width_of_sample_reads_to_the_same_values() {
    let mut files = vec![
        wav_file(&wav_format(1, 1, 1, 8), &[128, 192, 96, 0]),
        wav_file(&wav_format(3, 1, 4, 32), &SAMPLES.map(f32::to_le_bytes).concat()),
        wav_file(&extensible(3, 8, 64), &SAMPLES.map(|sample| f64::from(sample).to_le_bytes()).concat()),
        wav_file(&extensible(1, 4, 24), &integers(4)),
    ];
    files.extend((2..=8).map(|bytes| wav_file(&wav_format(1, 1, bytes, 8 * bytes), &integers(bytes.into()))));
    for (index, file) in files.iter().enumerate() {
        assert_eq!(read(file), (vec![SAMPLES.to_vec()], None), "file {index}");
    }
}

#[test]
fn twenty_four_bits_are_found_in_the_lower_three_of_four_bytes() {
    let data = [-96, 0x40_0000, -0x20_0000].map(|sample: i32| (sample & 0xff_ffff).to_le_bytes()).concat();
    assert_eq!(read(&wav_file(&wav_format(1, 1, 4, 24), &data)).0, [[-96.0 / 8_388_608.0, 0.5, -0.25]]);
}

#[test]
fn a_hundred_channels_stay_apart() {
    let frame: Vec<u8> = (0..100i16).flat_map(|channel| (channel * 256).to_le_bytes()).collect();
    let expected: Vec<_> = (0..100u8).map(|channel| vec![f32::from(channel) / 128.0; 500]).collect();
    assert_eq!(read(&wav_file(&wav_format(1, 100, 2, 16), &frame.repeat(500))).0, expected);
}

#[test]
fn rf64_takes_its_length_from_the_ds64_chunk() {
    let sizes = [0, 8, 4].map(u64::to_le_bytes).concat();
    let chunks = [riff_chunk(b"ds64", &sizes), riff_chunk(b"fmt ", &wav_format(1, 1, 2, 16))].concat();
    let file = [
        b"RF64\xff\xff\xff\xffWAVE",
        &chunks[..],
        b"data\xff\xff\xff\xff",
        &integers(2),
        &riff_chunk(b"LIST", b"INFO"),
    ];
    assert_eq!(read(&file.concat()), (vec![SAMPLES.to_vec()], None));
}

#[test]
fn a_recording_whose_sizes_were_never_filled_in_is_read_whole() {
    let mut file = wav_file(&wav_format(1, 1, 2, 16), &integers(2));
    file[4..8].fill(0);
    file[40..44].fill(0);
    assert_eq!(read(&file).0, [SAMPLES]);
}

#[test]
fn a_file_cut_within_a_frame_gives_its_whole_frames_and_a_warning() {
    let file = wav_file(&wav_format(1, 1, 2, 16), &integers(2));
    let (channels, warning) = read(&file[..file.len() - 3]);
    assert_eq!(channels, [&SAMPLES[..2]]);
    assert!(warning.unwrap().contains("cut off"));
}

#[test]
fn a_seek_lands_on_its_sample() {
    let bytes = music::wav(&music::CADENCE[..1]);
    let folder = Folder::with(&[("sound.wav", &bytes)]);
    let mut file = AudioFile::open(folder.path("sound.wav")).unwrap();
    file.seek(1.5).unwrap();
    assert_eq!(file.position_seconds(), 1.5);
    assert_eq!(file.read().unwrap().unwrap()[0][..100], read(&bytes).0[0][24_000..24_100]);
    file.seek(99.0).unwrap();
    assert!(file.read().unwrap().is_none());
}

/// An element of Matroska, with a size of four bytes.
fn element(id: &[u8], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32 | 1 << 28).to_be_bytes(), body].concat()
}

#[test]
fn matroska_can_be_played_again_from_anywhere_after_its_end() {
    let samples: Vec<i16> = (0..2 * RATE_HZ).map(|frame| frame as i16).collect();
    let blocks =
        samples.chunks(RATE_HZ as usize / 10).zip((0u16..).step_by(100)).map(|(block, milliseconds)| {
            let bytes: Vec<u8> = block.iter().flat_map(|sample| sample.to_le_bytes()).collect();
            element(b"\xa3", &[b"\x81", &milliseconds.to_be_bytes()[..], b"\x80", &bytes].concat())
        });
    let audio = [
        element(b"\xb5", &(RATE_HZ as f32).to_be_bytes()),
        element(b"\x9f", &[1]),
        element(b"\x62\x64", &[16]),
    ];
    let numbers = [element(b"\xd7", &[1]), element(b"\x73\xc5", &[1]), element(b"\x83", &[2])];
    let track = [numbers.concat(), element(b"\x86", b"A_PCM/INT/LIT"), element(b"\xe1", &audio.concat())];
    let segment = [
        element(
            b"\x15\x49\xa9\x66",
            &[element(b"\x4d\x80", b"test"), element(b"\x57\x41", b"test")].concat(),
        ),
        element(b"\x16\x54\xae\x6b", &element(b"\xae", &track.concat())),
        element(b"\x1f\x43\xb6\x75", &[element(b"\xe7", &[0]), blocks.flatten().collect()].concat()),
    ];
    let header = element(b"\x1a\x45\xdf\xa3", &element(b"\x42\x82", b"matroska"));
    let folder =
        Folder::with(&[("sound", &[header, element(b"\x18\x53\x80\x67", &segment.concat())].concat())]);

    let mut file = AudioFile::open(folder.path("sound")).unwrap();
    for seconds in [1.55, 0.0, 0.73] {
        while file.read().unwrap().is_some() {}
        assert_eq!((file.position_seconds(), file.warning()), (2.0, None));
        file.seek(seconds).unwrap();
        assert_eq!(
            file.read().unwrap().unwrap()[0][0] * 32768.0,
            (seconds * f64::from(RATE_HZ)).round() as f32
        );
    }
}
