//! Keeps the exact names of block chords, such as G13, which hindsight's few types would simplify.

use std::collections::VecDeque;

use super::hindsight::Revision;
use crate::engine::Readout;
use crate::engine::harmony::COMMON_KINDS;
use crate::theory::Chord;

/// A chord shorter than this is passing, whatever its notes spell.
const SHORTEST_SECONDS: f64 = 0.45;
/// A change of hindsight's this near to a block chord's edge is that edge.
const EDGE_SECONDS: f64 = 0.1;

#[derive(Clone, Copy)]
struct Block {
    start_seconds: f64,
    end_seconds: f64,
    chord: Chord,
    confidence: f32,
}

/// The block chords that hindsight may still revise, in the engine's time.
#[derive(Clone, Default)]
pub(super) struct BlockChords {
    ended: VecDeque<Block>,
    showing: Option<Block>,
}

impl BlockChords {
    pub fn push(&mut self, readout: &Readout) {
        let chord = readout
            .chord()
            .filter(|chord| readout.trace.is_block_chord && !COMMON_KINDS.contains(&chord.kind()));
        let sound = |chord: Chord| chord.respelled(None);
        // A name shows a little after its notes were struck.
        let seconds = readout.trace.chord.map_or(readout.seconds, |step| step.seconds);
        if let Some(block) = &mut self.showing {
            block.end_seconds = seconds;
        }
        if chord.map(sound) != self.showing.map(|block| sound(block.chord)) {
            self.ended.extend(self.showing.filter(Block::lasts));
            let confidence = readout.confidence;
            self.showing =
                chord.map(|chord| Block { start_seconds: seconds, end_seconds: seconds, chord, confidence });
        }
    }

    /// Writes the block chords over hindsight's chords for the same time.
    pub fn restore(&mut self, mut revision: Revision) -> Revision {
        let (from, changes) = (revision.chords_from, &mut revision.chords);
        self.ended.retain(|block| block.end_seconds > from);
        let ended = self.ended.iter().map(|block| (block, true));
        for (block, has_ended) in
            ended.chain(self.showing.iter().filter(|block| block.lasts()).map(|block| (block, false)))
        {
            let start = block.start_seconds.max(from);
            let first = changes.partition_point(|change| change.0 < start - EDGE_SECONDS);
            let last =
                changes.partition_point(|change| change.0 < block.end_seconds + EDGE_SECONDS).max(first);
            let resumed =
                changes[..last].last().map_or((None, 0.0), |&(_, chord, confidence)| (chord, confidence));
            let after = has_ended.then_some((block.end_seconds, resumed.0, resumed.1));
            changes
                .splice(first..last, [(start, Some(block.chord), block.confidence)].into_iter().chain(after));
        }
        revision
    }
}

impl Block {
    fn lasts(&self) -> bool {
        self.end_seconds - self.start_seconds >= SHORTEST_SECONDS
    }
}
