//! Lists of stretches of time that are sorted and never overlap, and the few edits made to them.

use std::ops::Range;

/// Anything that lasts from one time to another, in seconds.
pub(super) trait Timed: Copy {
    fn start(&self) -> f64;
    fn end(&self) -> f64;
    fn during(self, start: f64, end: f64) -> Self;

    fn length(&self) -> f64 {
        self.end() - self.start()
    }

    /// The seconds that this shares with `range`.
    fn overlap(&self, range: &Range<f64>) -> f64 {
        (self.end().min(range.end) - self.start().max(range.start)).max(0.0)
    }
}

/// Implements [`Timed`] for a struct with `start_seconds` and `end_seconds`.
macro_rules! timed {
    ($($header:tt)+) => {
        $($header)+ {
            fn start(&self) -> f64 {
                self.start_seconds
            }

            fn end(&self) -> f64 {
                self.end_seconds
            }

            fn during(self, start_seconds: f64, end_seconds: f64) -> Self {
                Self { start_seconds, end_seconds, ..self }
            }
        }
    };
}
pub(super) use timed;

/// A value over a stretch of time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span<T> {
    pub start_seconds: f64,
    pub end_seconds: f64,
    pub value: T,
}

timed!(impl<T: Copy> Timed for Span<T>);

impl<T> Span<T> {
    pub fn new(range: Range<f64>, value: T) -> Self {
        Self { start_seconds: range.start, end_seconds: range.end, value }
    }
}

/// Rounds to the millisecond. Every recorded time is, so that the stored form is small and exact.
pub(super) fn rounded(seconds: f64) -> f64 {
    // Adding zero turns -0.0 into 0.0.
    (seconds * 1000.0).round() / 1000.0 + 0.0
}

/// The smallest range that holds both.
pub(super) fn hull(a: &Range<f64>, b: &Range<f64>) -> Range<f64> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// From the first span's start to the last one's end.
pub(super) fn extent<S: Timed>(spans: &[S]) -> Option<Range<f64>> {
    Some(spans.first()?.start()..spans.last()?.end())
}

/// The indices of the spans that overlap `range`.
pub(super) fn indices<S: Timed>(spans: &[S], range: &Range<f64>) -> Range<usize> {
    let first = spans.partition_point(|span| span.end() <= range.start);
    first..first + spans[first..].partition_point(|span| span.start() < range.end)
}

/// The spans that overlap `range`, whole.
pub(super) fn within<'a, S: Timed>(spans: &'a [S], range: &Range<f64>) -> &'a [S] {
    &spans[indices(spans, range)]
}

/// The parts of the spans that lie in `range`.
pub(super) fn clipped<S: Timed>(spans: &[S], range: Range<f64>) -> impl Iterator<Item = S> {
    within(spans, &range)
        .iter()
        .map(move |span| span.during(span.start().max(range.start), span.end().min(range.end)))
        .filter(|span| span.length() > 0.0)
}

/// The span that holds `seconds`.
pub(super) fn at<S: Timed>(spans: &[S], seconds: f64) -> Option<&S> {
    spans.get(spans.partition_point(|span| span.end() <= seconds)).filter(|span| span.start() <= seconds)
}

/// `range`, widened to hold the whole of each span that it overlaps.
pub(super) fn widened<S: Timed>(spans: &[S], range: &Range<f64>) -> Range<f64> {
    let found = within(spans, range);
    found.first().zip(found.last()).map_or(range.clone(), |(a, b)| hull(range, &(a.start()..b.end())))
}

/// Replaces what lies in `range` with `new`, cutting the spans that cross its ends. Returns the
/// indices of the new spans.
pub(super) fn overwrite<S: Timed>(spans: &mut Vec<S>, range: &Range<f64>, new: &[S]) -> Range<usize> {
    let old = indices(spans, range);
    let crossed = &spans[old.clone()];
    let before =
        crossed.first().filter(|s| s.start() < range.start).map(|s| s.during(s.start(), range.start));
    let after = crossed.last().filter(|s| s.end() > range.end).map(|s| s.during(range.end, s.end()));
    if spans.capacity() < spans.len() + new.len() + 2 {
        // Doubling could leave half of an instance's memory unused.
        spans.reserve_exact(new.len() + spans.len() / 8 + 16);
    }
    let first = old.start + usize::from(before.is_some());
    spans.splice(old, before.into_iter().chain(new.iter().copied()).chain(after));
    first..first + new.len()
}

/// Joins the spans at `around`, and their two neighbours, wherever they touch and `join` gives a
/// value for both.
pub(super) fn coalesce<T: Copy>(
    spans: &mut Vec<Span<T>>,
    around: Range<usize>,
    join: impl Fn(&Span<T>, &Span<T>) -> Option<T>,
) {
    let end = (around.end + 1).min(spans.len());
    let mut kept = around.start.saturating_sub(1);
    if kept >= end {
        return;
    }
    for index in kept + 1..end {
        let (last, next) = (spans[kept], spans[index]);
        match join(&last, &next).filter(|_| last.end() == next.start()) {
            Some(value) => spans[kept] = Span::new(last.start()..next.end(), value),
            None => {
                kept += 1;
                spans[kept] = next;
            }
        }
    }
    spans.drain(kept + 1..end);
}

/// Overwrites `range` and joins equal neighbours.
pub(super) fn write<T: Copy + PartialEq>(spans: &mut Vec<Span<T>>, range: &Range<f64>, new: &[Span<T>]) {
    let written = overwrite(spans, range, new);
    coalesce(spans, written, |a, b| (a.value == b.value).then_some(a.value));
}

/// Moves every span by a function that never decreases, dropping any that shrinks to nothing.
pub(super) fn warp<S: Timed>(spans: &mut Vec<S>, moved: impl Fn(f64) -> f64) {
    spans.retain_mut(|span| {
        *span = span.during(moved(span.start()), moved(span.end()));
        span.length() > 0.0
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(list: &[(f64, f64, char)]) -> Vec<Span<char>> {
        list.iter().map(|&(start, end, value)| Span::new(start..end, value)).collect()
    }

    #[test]
    fn writing_inside_a_span_splits_it() {
        let mut list = spans(&[(0.0, 9.0, 'a')]);
        write(&mut list, &(3.0..6.0), &spans(&[(3.0, 5.0, 'b')]));
        assert_eq!(list, spans(&[(0.0, 3.0, 'a'), (3.0, 5.0, 'b'), (6.0, 9.0, 'a')]));
    }

    #[test]
    fn equal_values_join_only_where_they_touch() {
        let mut list = spans(&[(0.0, 3.0, 'a'), (3.0, 5.0, 'b'), (6.0, 9.0, 'a')]);
        write(&mut list, &(3.0..5.0), &spans(&[(3.0, 5.0, 'a')]));
        assert_eq!(list, spans(&[(0.0, 5.0, 'a'), (6.0, 9.0, 'a')]));
    }

    #[test]
    fn a_span_holds_its_start_but_not_its_end() {
        let list = spans(&[(0.0, 3.0, 'a'), (3.0, 5.0, 'b')]);
        assert_eq!(at(&list, 3.0).map(|span| span.value), Some('b'));
        assert_eq!(at(&list, 5.0), None);
        assert_eq!(within(&list, &(3.0..4.0)), &list[1..]);
    }
}
