//! A sheet's sections as they are printed, with repeats folded away.

use std::ops::Range;

use super::{Measure, Sheet};

/// Fewer bars than this are quicker to read twice than to read a repeat sign for.
const SHORTEST_REPEAT: usize = 4;

/// Bars that are played once or more.
#[derive(Debug, PartialEq)]
pub(crate) struct Passage {
    /// The section's name, if it begins here.
    pub name: Option<String>,
    /// Among the sheet's measures.
    pub bars: Range<usize>,
    pub times: usize,
    /// A section of this name with these very bars has been printed already.
    pub is_as_before: bool,
}

impl Sheet {
    pub(crate) fn passages(&self) -> Vec<Passage> {
        let same = |a: &Range<usize>, b: &Range<usize>| {
            a.len() == b.len()
                && self.measures[a.clone()]
                    .iter()
                    .zip(&self.measures[b.clone()])
                    .all(|(a, b)| reads_alike(a, b))
        };
        let mut passages: Vec<Passage> = Vec::new();
        for (section, whole) in self.parts() {
            let name = section.map(|section| section.name.clone());
            let from = |start: usize, length: usize| whole.start + start..whole.start + start + length;
            let repeats = |length: &usize| {
                whole.len().is_multiple_of(*length)
                    && (0..whole.len())
                        .step_by(*length)
                        .all(|start| same(&from(0, *length), &from(start, *length)))
            };
            let length = (SHORTEST_REPEAT..whole.len().min(17)).find(repeats).unwrap_or(whole.len());
            let (bars, times) = (from(0, length), whole.len() / length);
            let is_again = |earlier: &Passage| earlier.name == name && same(&earlier.bars, &bars);
            match passages.last_mut().filter(|last| is_again(last)) {
                Some(last) => last.times += times,
                None => {
                    // "As before" must mean the last one of that name, and must save a line.
                    let last = passages.iter().rfind(|earlier| earlier.name == name);
                    let is_as_before = length > 2 * SHORTEST_REPEAT && last.is_some_and(is_again);
                    passages.push(Passage { name, bars, times, is_as_before });
                }
            }
        }
        passages
    }
}

fn reads_alike(a: &Measure, b: &Measure) -> bool {
    let names = |measure: &Measure| -> Vec<_> {
        measure.slots.iter().map(|slot| (slot.start_beats, slot.chord.map(|span| span.chord))).collect()
    };
    a.meter == b.meter && names(a) == names(b)
}
