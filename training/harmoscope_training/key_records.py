"""What the key network would read if it heard a Billboard record, from its labelled chords and its chroma.

The features are those of src/engine/key_evidence.rs, with mistakes like those that the chord network makes.
"""

import numpy as np

from . import targets
from .billboard import Record
from .bridge import FRAME_SECONDS, KEY_FEATURES, Floats, Integers

_STEP_FRAMES = 8
_MAJOR, _MINOR = 0, 3
FEATURE_OF_SLOT = np.array([0, 3, 1, 2, 4, 5, 5, 5, 0, 6, 7, 2, 4, 16, 7, 0, 1, 4, 2, 8])
_BASS_BELIEF, _BASS, _TONE, _LOUDEST_TONE, _FAINT_TONE, _NO_CHORD, _CHANGE = range(9, 16)
# What a major and a minor chord are mistaken for, as a step and a feature: chords that share its notes.
_MISTAKES = np.array(
    [
        [(0, _MINOR), (9, _MINOR), (4, _MINOR), (7, _MAJOR), (5, _MAJOR)],
        [(0, _MAJOR), (3, _MAJOR), (8, _MAJOR), (7, _MINOR), (5, _MINOR)],
    ]
)


def imagined(rng: np.random.Generator, record: Record, steps: int) -> tuple[Floats, Integers]:
    """The features and labels of that many steps, from the record's start or anywhere in it."""
    chords = record.chords
    lengths = np.array([chord.end - chord.start for chord in chords]) * 2 ** rng.uniform(-0.3, 0.3)
    ends, frames = np.cumsum(lengths), np.arange(steps * _STEP_FRAMES) * FRAME_SECONDS
    start = rng.uniform(0, max(0, ends[-1] - frames[-1])) * (rng.random() < 0.8)
    playing = np.searchsorted(ends, (start + frames) % ends[-1])
    used, playing = np.unique(playing, return_inverse=True)
    rows = np.array([targets.of(chords[index]) for index in used])

    heard, each = np.zeros((len(used), 12, KEY_FEATURES), np.float32), np.arange(len(used))
    root, feature = rows[:, 0] // targets.SLOTS, FEATURE_OF_SLOT[rows[:, 0] % targets.SLOTS]
    is_minor = np.isin(feature, (3, 4, 5)).astype(int)
    doubt, as_triad = rng.beta(1, rng.uniform(2, 8), len(used)), rng.random(len(used))
    heard[each, root, feature] += (1 - doubt) * (1 - as_triad)
    heard[each, root, _MINOR * is_minor] += (1 - doubt) * as_triad
    for share in (0.6, 0.3):
        step, other = _MISTAKES[is_minor, rng.integers(5, size=len(used))].T
        heard[each, (root + step) % 12, other] += share * doubt
    heard[each, rows[:, 1], _BASS_BELIEF] = 1 - doubt
    heard[:, :, _NO_CHORD] = 0.1 * doubt[:, None]
    heard[:, :, [_BASS, _TONE]] = record.chroma[used].transpose(0, 2, 1)

    features = heard[playing].reshape(steps, _STEP_FRAMES, 12, -1).mean(axis=1)
    for profile, (least, most) in {_BASS: (1, 2.2), _TONE: (0.9, 1.8)}.items():
        wavering = features[..., profile] * np.exp(rng.normal(0, 0.3, (steps, 12)))
        peaks = wavering.max(axis=1, keepdims=True) + 1e-3
        features[..., profile] = rng.uniform(0.6, 0.95) * (wavering / peaks) ** rng.uniform(least, most)
    features[..., _LOUDEST_TONE] = features[..., _TONE] ** 2.3
    features[..., _FAINT_TONE] = 0.95 * features[..., _TONE] ** 0.6
    changes = np.diff(rows[playing, 0], prepend=-1).reshape(steps, -1).any(axis=1)
    features[..., _CHANGE] = (0.01 + 0.1 * changes * rng.random(steps))[:, None]
    return features, rows[playing[_STEP_FRAMES - 1 :: _STEP_FRAMES]]
