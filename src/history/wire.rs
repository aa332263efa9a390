//! The integers, lists and spans that the stored form is made of. The reader trusts nothing.

use std::ops::Range;

use super::span::{self, Timed};

/// Thirty years: beyond any timeline, and small enough that milliseconds stay exact.
const MOST_SECONDS: f64 = 1e9;

#[derive(Default)]
pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub fn flag(&mut self, flag: bool) {
        self.0.push(flag.into());
    }

    pub fn unsigned(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    /// Zigzag: small values of either sign stay short.
    pub fn signed(&mut self, value: i64) {
        self.unsigned(((value << 1) ^ (value >> 63)) as u64);
    }

    /// With its bytes reversed, so that the zeros that end a round number take no room.
    pub fn float(&mut self, value: f64) {
        self.unsigned(value.to_bits().swap_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.unsigned(text.len() as u64);
        self.bytes(text.as_bytes());
    }

    /// The last `most` of `items`.
    pub fn list<T>(&mut self, items: &[T], most: usize, mut write: impl FnMut(&mut Self, &T)) {
        let items = &items[items.len().saturating_sub(most)..];
        self.unsigned(items.len() as u64);
        items.iter().for_each(|item| write(self, item));
    }

    pub fn stretch(&mut self, after_seconds: f64, span: &impl Timed) {
        let [after, start, end] = [after_seconds, span.start(), span.end()].map(milliseconds);
        self.signed(start - after);
        self.signed(end - start);
    }

    /// The last `most` of those that last a millisecond.
    pub fn spans<S: Timed>(&mut self, spans: &[S], most: usize, mut write: impl FnMut(&mut Self, &S)) {
        let lasting: Vec<_> =
            spans.iter().filter(|span| milliseconds(span.start()) < milliseconds(span.end())).collect();
        let mut after_seconds = 0.0;
        self.list(&lasting, most, |out, span| {
            out.stretch(after_seconds, *span);
            after_seconds = span.end();
            write(out, span);
        });
    }
}

fn milliseconds(seconds: f64) -> i64 {
    (seconds.clamp(-MOST_SECONDS, MOST_SECONDS) * 1000.0).round() as i64
}

/// Every method gives `None` where the bytes end early or make no sense.
pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }

    pub fn flag(&mut self) -> Option<bool> {
        self.unsigned().filter(|&value| value <= 1).map(|value| value == 1)
    }

    pub fn unsigned(&mut self) -> Option<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.array()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }

    pub fn signed(&mut self) -> Option<i64> {
        self.unsigned().map(|value| (value >> 1) as i64 ^ -((value & 1) as i64))
    }

    pub fn float(&mut self, sensible: Range<f64>) -> Option<f64> {
        Some(f64::from_bits(self.unsigned()?.swap_bytes())).filter(|value| sensible.contains(value))
    }

    pub fn text(&mut self) -> Option<&'a str> {
        let length = self.unsigned()?.try_into().ok()?;
        str::from_utf8(self.bytes(length)?).ok()
    }

    pub fn list<T>(&mut self, most: usize, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let count =
            usize::try_from(self.unsigned()?).ok().filter(|&count| count <= most.min(self.0.len()))?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(read(self)?);
        }
        Some(items)
    }

    pub fn stretch(&mut self, after_seconds: f64) -> Option<Range<f64>> {
        let start = span::rounded(after_seconds + self.signed()? as f64 / 1000.0);
        let end = span::rounded(start + self.signed()? as f64 / 1000.0);
        (-MOST_SECONDS <= start && start < end && end <= MOST_SECONDS).then_some(start..end)
    }

    pub fn spans<S: Timed>(
        &mut self,
        most: usize,
        mut read: impl FnMut(&mut Self, Range<f64>) -> Option<S>,
    ) -> Option<Vec<S>> {
        let mut after_seconds = 0.0;
        let spans = self.list(most, |input| {
            let range = input.stretch(after_seconds)?;
            after_seconds = range.end;
            read(input, range)
        })?;
        spans.is_sorted_by(|a, b| a.end() <= b.start()).then_some(spans)
    }
}
