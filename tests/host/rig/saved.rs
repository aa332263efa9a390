//! Looks inside a saved CLAP state, which is its length and then JSON.

use base64::Engine;
use harmoscope::history::History;
use serde_json::Value;

pub fn unpack(state: &[u8]) -> Value {
    serde_json::from_slice(&state[8..]).unwrap()
}

pub fn pack(json: &Value) -> Vec<u8> {
    let text = json.to_string();
    [&(text.len() as u64).to_le_bytes(), text.as_bytes()].concat()
}

pub fn history(state: &[u8]) -> History {
    let text = &unpack(state)["fields"]["history"];
    History::from_bytes(&base64::prelude::BASE64_STANDARD.decode(text.as_str().unwrap()).unwrap()).unwrap()
}

/// Each chord's start and name, without repeats or those too brief to read.
pub fn chords(state: &[u8]) -> Vec<(f64, String)> {
    let history = history(state);
    let lasting = history.chords().iter().filter(|span| span.end_seconds - span.start_seconds > 0.25);
    let mut chords: Vec<_> = lasting.map(|span| (span.start_seconds, span.chord.to_string())).collect();
    chords.dedup_by(|later, earlier| later.1 == earlier.1);
    chords
}
