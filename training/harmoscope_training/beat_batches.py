"""Training batches for the beat network: stored features at another pace and in another balance."""

from dataclasses import replace

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from .beat_data import UNKNOWN, Rhythm, rises_at
from .beat_network import BeatNetwork
from .bridge import BEAT_FEATURES, REGISTERS, Floats

_TICKS = 900
_EXAMPLES = 10
_RECORDED_SHARE = 0.45
# How far a beat's label is spread, in ticks.
_SPREAD = 1.3
# The weights of the three answers. The last two are asked only on beats.
_WEIGHTS = torch.tensor([3.0, 0.7, 0.2])


def _lateness(rhythm: Rhythm) -> float:
    """How many ticks after its beats the spectrum rises most."""
    shifts = np.arange(-3, 3.1, 0.25)
    return float(shifts[np.argmax([rises_at(rhythm, rhythm.ticks + shift) for shift in shifts])])


class BeatExamples:
    def __init__(self, seed: int, generated: list[Rhythm], recorded: list[Rhythm]) -> None:
        self._rng, self._generated = np.random.default_rng(seed), generated
        # The teacher is early or late by the song, so its beats are moved to where exact ones would be.
        usual = np.mean([_lateness(each) for each in generated[:200] if len(each.ticks)])
        self._recorded = [replace(each, ticks=each.ticks + _lateness(each) - usual) for each in recorded]
        trusted = np.array([np.sqrt((each.answers[:, 0] == 1).sum()) for each in recorded])
        self._odds = trusted / trusted.sum()
        self._grain = self._rng.standard_normal((4 * _TICKS, BEAT_FEATURES), dtype=np.float32)

    def loss(self, network: BeatNetwork) -> Tensor:
        examples = zip(*(self._example() for _ in range(_EXAMPLES)), strict=True)
        features, labels, weights = (torch.from_numpy(np.stack(part)) for part in examples)
        losses = functional.binary_cross_entropy_with_logits(
            network(features), labels, weights, reduction="none"
        )
        return (losses.sum((0, 1)) / weights.sum((0, 1)).clamp(min=1) * _WEIGHTS).sum()

    def _example(self) -> tuple[Floats, Floats, Floats]:
        rng = self._rng
        rhythm = (
            self._recorded[rng.choice(len(self._recorded), p=self._odds)]
            if rng.random() < _RECORDED_SHARE
            else self._generated[rng.integers(len(self._generated))]
        )
        pace = 1.12 ** rng.uniform(-1, 1)
        start = rng.uniform(0, max(0, len(rhythm.features) - _TICKS * pace)) * (rng.random() < 0.85)
        places = np.minimum(start + np.arange(_TICKS) * pace, len(rhythm.features) - 1.001)
        whole, share = places.astype(int), (places % 1).astype(np.float32)[:, None]
        stored = torch.from_numpy(rhythm.features[whole[0] : whole[-1] + 2]).float().numpy()
        features = stored[whole - whole[0]] * (1 - share) + stored[whole - whole[0] + 1] * share

        labels, weights = np.zeros((_TICKS, 3), np.float32), np.zeros((_TICKS, 3), np.float32)
        weights[:, 0] = 1
        if len(rhythm.ticks):
            nearest = np.interp(places, rhythm.ticks, np.arange(len(rhythm.ticks))).round().astype(int)
            closeness = np.exp(-0.5 * ((places - rhythm.ticks[nearest]) / pace / _SPREAD) ** 2)
            answers = rhythm.answers[nearest]
            labels[:, 0], labels[:, 1:] = closeness, answers[:, 1:].clip(0)
            weights[:, 0] = answers[:, 0] != UNKNOWN
            weights[:, 1:] = (answers[:, 1:] != UNKNOWN) * (np.sqrt(closeness) * weights[:, 0])[:, None]
        return self._coloured(features), labels, weights

    def _coloured(self, features: Floats) -> Floats:
        """Another mix: registers louder, softer, higher or gone, and the harmony more or less clear."""
        rng, registers = self._rng, np.arange(REGISTERS)
        gains = np.exp(np.interp(registers, np.linspace(0, REGISTERS, 6), rng.normal(0, 0.25, 6)))
        gains *= registers < (rng.integers(14, REGISTERS) if rng.random() < 0.1 else REGISTERS)
        moved = np.clip(registers + rng.choice([-1, 0, 0, 1]) * (registers > 2), 0, REGISTERS - 1)
        order = np.concatenate([moved, moved + REGISTERS, np.arange(2 * REGISTERS, BEAT_FEATURES)])
        harmony = np.full(BEAT_FEATURES - 2 * REGISTERS, rng.uniform(0.6, 1.3))
        scale = np.concatenate([gains * np.exp(rng.normal(0, 0.2)), gains, harmony])
        scale *= (rng.random(BEAT_FEATURES) > 0.06) * np.exp(rng.normal(0, 0.12, BEAT_FEATURES))
        grain = self._grain[rng.integers(3 * _TICKS) :][:_TICKS] * np.float32(rng.uniform(0, 0.06))
        result: Floats = np.abs(features[:, order] + grain) * scale.astype(np.float32)
        return result
