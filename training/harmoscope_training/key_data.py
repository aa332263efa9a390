"""What the audio network hears in each clip, and training batches of that for the key network."""

from collections.abc import Iterable
from random import Random

import numpy as np
import torch

from . import bridge, targets
from .audio_batches import AudioExamples
from .audio_data import Clip
from .billboard import Record
from .bridge import Floats, Integers
from .key_records import imagined
from .learning import Batch

_STEPS = 170
_EXAMPLES = 10
# How often each pool is drawn.
_SHARES = {"records": 0.26, "mixes": 0.3, "lines": 0.1, "recordings": 0.13, "arrangements": 0.1, "hits": 0.11}
# The share of examples that move to another key for a stretch, as a bridge or a last chorus does.
_MODULATING = 0.2
# Each recording is heard this many times, altered differently.
_HEARINGS = 2

Heard = tuple[Floats, Integers]
Pools = dict[str, list[Heard]]


def listen(examples: AudioExamples, clips: Iterable[tuple[Clip, Clip | None]]) -> list[Heard]:
    """The steps and labels of those clips that have a key, each perhaps with its vocal."""

    def heard(clip: Clip, vocal: Clip | None) -> Heard:
        spectra, labels = examples.altered(clip, vocal, 0, min(len(clip.spectra), 3000))
        last_frames, features = bridge.key_steps(spectra)
        return features, labels[last_frames]

    pool = (heard(clip, vocal) for clip, vocal in clips if (clip.labels[:, 2] >= 0).mean() > 0.5)
    return [(features, labels) for features, labels in pool if len(labels) > 20 and labels[:, 2].max() >= 0]


def pools(examples: AudioExamples, arrangements: list[Clip]) -> Pools:
    """The generated clips, the recordings and the arrangements."""
    return {
        "mixes": listen(examples, [(clip, None) for clip in examples.clips if clip.kind != "line"]),
        "lines": listen(examples, [(clip, None) for clip in examples.clips if clip.kind == "line"]),
        "recordings": listen(examples, examples.songs * _HEARINGS),
        "arrangements": listen(examples, [(clip, None) for clip in arrangements]),
    }


class KeyExamples:
    def __init__(self, seed: int, pools: Pools, records: list[Record]) -> None:
        self._rng, self._pools, self._records = Random(seed), pools, records
        self._noise = np.random.default_rng(seed)
        self._shares = {name: share for name, share in _SHARES.items() if name == "records" or pools[name]}

    def batch(self) -> Batch:
        features, labels = (
            np.stack(part, axis=1) for part in zip(*(self._example() for _ in range(_EXAMPLES)), strict=True)
        )
        # Whole features are made stronger or weaker, so that no one of them is trusted too far.
        features = features * self._noise.uniform(0.6, 1.4, (_EXAMPLES, 1, features.shape[-1])).astype(
            np.float32
        )
        return torch.from_numpy(features), torch.from_numpy(labels), torch.ones(labels.shape[:2])

    def _example(self) -> Heard:
        rng, (features, labels) = self._rng, self._song()
        if rng.random() < _MODULATING:
            start = rng.randrange(30, _STEPS - 30)
            moved, semitones = (
                slice(start, start + rng.randrange(40, _STEPS)),
                rng.choice([1, 2, 3, 3, 4, 8, 9, 10]),
            )
            features[moved] = np.roll(features[moved], semitones, axis=1)
            labels[moved] = targets.transposed(labels[moved], semitones)
        return features, labels

    def _song(self) -> Heard:
        """Clips end to end like the sections of a song: repeated, new in the same key, or in another."""
        rng, steps, key = self._rng, 0, -1
        sections: list[Heard] = []
        [name] = rng.choices(list(self._shares), list(self._shares.values()))
        if name == "records":
            return imagined(self._noise, rng.choice(self._records), _STEPS)
        pool = self._pools[name]
        while steps < _STEPS:
            if not sections or rng.random() < 0.6:
                stays = key >= 0 and rng.random() < 0.7
                drawn = rng.choices(pool, k=20)
                alike = (each for each in drawn if not stays or (each[1][:, 2].max() >= 12) == (key >= 12))
                features, labels = next(alike, drawn[0])
                own = int(labels[labels[:, 2] >= 0, 2][0])
                semitones = (key - own) % 12 if stays else rng.randrange(12)
                features, labels = np.roll(features, semitones, axis=1), targets.transposed(labels, semitones)
            start = rng.choice([0, rng.randrange(len(features) // 2)])
            sections.append((features[start:], labels[start:]))
            steps, key = steps + len(features) - start, int(labels[labels[:, 2] >= 0, 2][-1])
        return np.concatenate([f for f, _ in sections])[:_STEPS], np.concatenate(
            [each for _, each in sections]
        )[:_STEPS]
