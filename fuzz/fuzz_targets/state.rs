//! Saved state, from behind its checksums: nothing panics, and whatever is accepted can be saved and read again.
//!
//! An input is the parameters' JSON, a newline, the view's JSON, a newline, and the history's uncompressed bytes.

#![no_main]

use harmoscope::history::History;
use harmoscope::internals::read_state;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [parameters, view, history] = input.splitn(3, |&byte| byte == b'\n').collect::<Vec<_>>()[..] else {
        return;
    };
    let history = [&b"HSH\x01"[..], &miniz_oxide::deflate::compress_to_vec_zlib(history, 0)].concat();
    let [parameters, view] = [parameters, view].map(String::from_utf8_lossy);
    if let Some(history) = read_state(&parameters, &view, &history) {
        let saved = history.to_bytes();
        assert_eq!(History::from_bytes(&saved).unwrap().chords().len(), history.chords().len());
    }
});
