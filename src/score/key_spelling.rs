//! Chooses between a key's two spellings, such as F♯ and G♭ major, with the whole piece in view.

use super::Score;
use crate::history::{History, KeySpan};
use crate::theory::Key;

/// Respells each key of `history` to suit the score's key signature at that place. Without one it
/// suits the key of the piece, so that a key has one spelling however it is reached.
pub(crate) fn spell_keys(score: &Score, history: &mut History) {
    let Some(home) = history.piece_key().map(|key| Key::from_index(key.index())) else { return };
    let respelled = |span: &KeySpan| {
        let beats = score.grid().beats_at(span.start_seconds.midpoint(span.end_seconds));
        let signatures = score.signatures();
        let written = signatures[..signatures.partition_point(|&(start, _)| start <= beats)].last();
        // Sequencers write C major when they have been told nothing.
        let around = written.map(|&(_, key)| key).filter(|key| key.signature() != 0).unwrap_or(home);
        (span.start_seconds..span.end_seconds, span.key.spelled_after(around))
    };
    let keys: Vec<_> = history.keys().iter().map(respelled).collect();
    if keys.iter().zip(history.keys()).any(|((_, key), span)| *key != span.key) {
        history.set_keys(keys);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first key lasts longest.
    fn spelled(signature: Option<&str>, heard: [&str; 2]) -> Vec<String> {
        let signatures = signature.map(|key| (0.0, key.parse().unwrap())).into_iter().collect();
        let mut history = History::new();
        history.set_keys([0.0..20.0, 20.0..25.0].into_iter().zip(heard.map(|key| key.parse().unwrap())));
        spell_keys(&Score::default().with_signatures(signatures), &mut history);
        history.keys().iter().map(|span| span.key.to_string()).collect()
    }

    #[test]
    fn a_written_signature_decides() {
        assert_eq!(spelled(Some("C#"), ["Db", "Bbm"]), ["C# major", "A# minor"]);
        assert_eq!(spelled(Some("Abm"), ["G#m", "B"]), ["Ab minor", "Cb major"]);
    }

    #[test]
    fn without_one_the_key_of_the_piece_decides() {
        assert_eq!(spelled(None, ["Db", "F#"]), ["Db major", "Gb major"]);
        assert_eq!(spelled(Some("C"), ["B", "Ebm"]), ["B major", "D# minor"]);
    }
}
