"""Chords as the classes that the networks learn, at given times."""

import numpy as np

from .bridge import Integers, Times
from .corpus import UNKNOWN
from .music import QUALITIES, Chord

SLOTS = len(QUALITIES)
NO_CHORD = 12 * SLOTS
NO_KEY = 24
IGNORED = -100
# Each slot's triad, as `TRIADS` in src/engine/harmony.rs.
TRIADS = np.array([0, 1, 0, 0, 1, 6, 6, 6, 8, 9, 10, 0, 1, 13, 10, 0, 0, 1, 0, 19])
_SLOT_OF = {quality: slot for slot, quality in enumerate(QUALITIES)}


def of(chord: Chord) -> tuple[int, int, int]:
    """A chord's harmony, bass and key."""
    key = chord.key.index if chord.key else IGNORED
    if chord.quality == UNKNOWN:
        return IGNORED, IGNORED, key
    return chord.root * SLOTS + _SLOT_OF[chord.quality], chord.bass, key


def table(chords: list[Chord]) -> tuple[Times, Integers]:
    """The times at which labels start, and each label's harmony, bass and key."""
    times, rows = [-np.inf], [(NO_CHORD, IGNORED, IGNORED)]
    for chord in chords:
        if times[-1] > chord.start - 1e-3 and len(times) > 1:
            del times[-1], rows[-1]
        times += [chord.start, chord.end]
        rows += [of(chord), (NO_CHORD, IGNORED, of(chord)[2])]
    return np.array(times), np.array(rows)


def at(labels: tuple[Times, Integers], times: Times) -> Integers:
    return labels[1][np.searchsorted(labels[0], times, side="right") - 1]


def transposed(labels: Integers, semitones: int) -> Integers:
    harmony, bass, key = labels.T
    return np.stack(
        [
            np.where(
                (harmony >= 0) & (harmony < NO_CHORD), (harmony + semitones * SLOTS) % NO_CHORD, harmony
            ),
            np.where(bass >= 0, (bass + semitones) % 12, bass),
            np.where((key >= 0) & (key < NO_KEY), key // 12 * 12 + (key + semitones) % 12, key),
        ],
        axis=1,
    )
