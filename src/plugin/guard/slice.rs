//! The parts into which a host's block is cut, each of which nice-plug takes for a whole block.

/// The longest block that nice-plug is promised and given, whatever the host promised.
pub(super) const MAX_FRAMES: u32 = 4096;

/// Frames `start..end` of a block. It is empty only if the block is.
#[derive(Clone, Copy, Default)]
pub(super) struct Slice {
    start: u32,
    end: u32,
    block_frames: u32,
}

impl Slice {
    pub fn first(block_frames: u32) -> Self {
        Self { start: 0, end: block_frames.min(MAX_FRAMES), block_frames }
    }

    pub fn next(self) -> Option<Self> {
        let end = self.end.saturating_add(MAX_FRAMES).min(self.block_frames);
        (self.end < end).then_some(Self { start: self.end, end, ..self })
    }

    pub fn start(self) -> u32 {
        self.start
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    /// Ends the slice at an event's time, if that is inside it, so that the event falls on a first frame.
    pub fn cut_at(&mut self, time: i64) {
        let frame = self.frame(time);
        if frame > self.start {
            self.end = self.end.min(frame);
        }
    }

    /// Whether an event belongs to a later slice.
    pub fn is_before(self, time: i64) -> bool {
        self.end < self.block_frames && self.frame(time) >= self.end
    }

    pub fn holds(self, time: i64) -> bool {
        self.frame(time) >= self.start && !self.is_before(time)
    }

    /// The frame of the slice that is nearest to an event's time.
    pub fn offset(self, time: i64) -> u32 {
        self.frame(time).saturating_sub(self.start).min(self.len().saturating_sub(1))
    }

    /// An event from outside the block counts as on its first or last frame.
    fn frame(self, time: i64) -> u32 {
        time.clamp(0, self.block_frames.saturating_sub(1).into()) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_cover_their_block_and_every_time_has_exactly_one() {
        let times = [i64::MIN, -1, 0, 1, 100, 4095, 4096, 9999, 10_000, i64::MAX];
        for frames in [0, 1, 101, 4096, 4097, 10_000] {
            let cut = |mut slice: Slice| {
                [100, 1, 9999].into_iter().for_each(|time| slice.cut_at(time));
                slice
            };
            let slices: Vec<_> =
                std::iter::successors(Some(cut(Slice::first(frames))), |slice| slice.next().map(cut))
                    .collect();
            assert_eq!(slices.iter().map(|slice| slice.len()).sum::<u32>(), frames);
            assert!(slices.iter().all(|slice| slice.len() <= MAX_FRAMES));
            for time in times {
                let holders: Vec<_> = slices.iter().filter(|slice| slice.holds(time)).collect();
                assert_eq!(holders.len(), 1, "{time} in {frames} frames");
                assert!(![1, 100, 9999].contains(&time) || holders[0].offset(time) == 0);
            }
        }
    }
}
