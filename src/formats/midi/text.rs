//! Text in a MIDI file, which does not say how it is encoded.

/// UTF-8, UTF-16 with a byte-order mark, or Western text in Latin-1. Other code pages cannot be told
/// apart, and give nothing rather than nonsense.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    let utf_16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&rest.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>()).ok()
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf_16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf_16(rest, u16::from_be_bytes),
        _ => str::from_utf8(bytes).ok().map(str::to_owned).or_else(|| latin_1(bytes)),
    }?;
    let text = text
        .trim_matches(|character: char| character.is_whitespace() || matches!(character, '\0' | '\u{feff}'));
    (!text.is_empty()).then(|| text.to_owned())
}

/// Western text has its accented letters in ones and twos; other scripts have no ASCII between theirs.
fn latin_1(bytes: &[u8]) -> Option<String> {
    let is_western =
        bytes.split(u8::is_ascii).all(|run| run.len() <= 2 && run.iter().all(|&byte| byte >= 0xa0));
    is_western.then(|| bytes.iter().copied().map(char::from).collect())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn text_is_read_in_the_encodings_that_can_be_recognised() {
        for bytes in ["Für ".as_bytes(), b"\xef\xbb\xbfF\xc3\xbcr", b"F\xfcr\0", b"\xff\xfeF\0\xfc\0r\0"] {
            assert_eq!(decode(bytes).as_deref(), Some("Für"));
        }
        let (shift_jis, cyrillic) = (b"\x82\xb3\x82\xad\x82\xe7", b"\xcf\xe5\xf1\xed\xff");
        assert_eq!((decode(shift_jis), decode(cyrillic)), (None, None));
    }
}
