//! Audio files: no bytes panic a reader, and every block has the channels that the header gave.
//!
//! Run it with no ffmpeg on the path, or each input that is refused starts one.

#![no_main]

use harmoscope::formats::AudioFile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let Ok(mut audio) = AudioFile::open(&file) else { return };
    let channels = audio.channels();
    for _ in 0..2 {
        while let Ok(Some(block)) = audio.read() {
            assert!(block.len() == channels && block.iter().all(|samples| samples.len() == block[0].len()));
        }
        let _ = audio.seek(audio.position_seconds() / 2.0);
    }
});
