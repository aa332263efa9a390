"""Training batches for the audio network: stored spectra, altered afresh each time they are drawn."""

import math
from dataclasses import dataclass

import numpy as np
import torch

from . import bridge, targets
from .audio_data import Clip
from .bridge import BANDS, Floats, Integers
from .learning import Batch


@dataclass(frozen=True)
class Diet:
    frames: int
    examples: int
    # How often recordings, generated mixes and takes of one instrument are drawn.
    shares: tuple[float, float, float]
    # A recording is played up to this many times faster or slower, so that it is not learned by heart.
    pace: float = 1.0


# Short examples teach most for their cost. Long ones then teach the network to use its memory.
SHORT = Diet(frames=160, examples=10, shares=(0.33, 0.43, 0.24))
LONG = Diet(frames=440, examples=6, shares=(0.42, 0.38, 0.2))
# The last ones are mostly of real music, whose odds of each chord the network should end with.
REAL = Diet(frames=320, examples=8, shares=(0.56, 0.27, 0.17), pace=1.35)

_ALONE = ("line", "chords", "shots")


class AudioExamples:
    def __init__(
        self, seed: int, clips: list[Clip], takes: list[Clip], songs: list[tuple[Clip, Clip]]
    ) -> None:
        self._rng = np.random.default_rng(seed)
        self.clips, self._takes, self.songs = clips, takes, songs
        self._clutter = [clip for clip in clips if clip.kind == "none"]
        self._grain = self._rng.standard_normal((4096, 2, BANDS), dtype=np.float32)

    def batch(self, diet: Diet) -> Batch:
        examples = [self._example(diet) for _ in range(diet.examples)]
        features = torch.from_numpy(np.stack([bridge.features(spectra) for spectra, _ in examples], axis=1))
        labels = torch.from_numpy(np.stack([labels for _, labels in examples], axis=1))
        return features, labels, torch.ones(labels.shape[:2])

    def _example(self, diet: Diet) -> tuple[Floats, Integers]:
        rng, frames = self._rng, diet.frames
        source = rng.choice(3, p=diet.shares)
        if source == 2:
            return self._takes_in_a_row(frames)
        clip, vocal = (
            (self.clips[rng.integers(len(self.clips))], None)
            if source
            else self.songs[rng.integers(len(self.songs))]
        )
        pace = 1 if source else diet.pace ** rng.uniform(-1, 1)
        room = max(0, len(clip.spectra) - math.ceil(frames * pace))
        # Starts are drawn more often than their share, since that is where a plugin begins.
        start = int(np.clip(rng.integers(-frames // 3, room + 1 + frames // 4), 0, room))
        spectra, labels = self.altered(clip, vocal, start, math.ceil(frames * pace))
        played = (np.arange(frames) * pace).astype(int) % len(labels)
        return spectra[played], labels[played]

    def _takes_in_a_row(self, frames: int) -> tuple[Floats, Integers]:
        """Half start with the take, since a first chord is the one that a new user judges by."""
        parts = []
        while frames:
            take = self._takes[self._rng.integers(len(self._takes))]
            start = int(self._rng.integers(2) * self._rng.integers(len(take.spectra) // 3))
            parts.append(self.altered(take, None, start, frames))
            frames -= len(parts[-1][0])
        return np.concatenate([spectra for spectra, _ in parts]), np.concatenate([each for _, each in parts])

    def altered(self, clip: Clip, vocal: Clip | None, start: int, frames: int) -> tuple[Floats, Integers]:
        """A labelled stretch of a clip in another key and colour, perhaps with its vocal or clutter."""
        rng = self._rng
        spectra, labels = _stretch(clip, start, frames), clip.labels[start : start + frames]
        if vocal is not None and rng.random() < 0.6:
            spectra = _mixed(spectra, _stretch(vocal, start, frames), rng.normal(-2, 4))
        if clip.kind not in _ALONE and self._clutter and rng.random() < 0.2:
            other = self._clutter[rng.integers(len(self._clutter))]
            clutter = np.resize(
                _stretch(other, int(rng.integers(len(other.spectra) // 2)), frames), spectra.shape
            )
            spectra = _mixed(spectra, clutter, rng.normal(-6, 4))
        # A note at the foot of the bands would be shifted out of them.
        semitones = int(rng.integers(-4, 5) if vocal else rng.integers(0 if clip.kind == "shots" else -2, 3))
        return self._coloured(
            _shifted(spectra, 3 * semitones + np.clip(rng.normal(0, 0.2), -0.7, 0.7))
        ), targets.transposed(labels, semitones)

    def _coloured(self, spectra: Floats) -> Floats:
        """Another microphone, speaker or codec."""
        rng, bands = self._rng, np.arange(BANDS)
        gains_db = np.interp(bands, np.linspace(0, BANDS, 10), rng.normal(0, 3.5, 10)) + rng.normal(
            0, 4
        ) * np.linspace(-1, 1, BANDS)
        gains_db += np.interp(bands, np.linspace(0, BANDS, 60), rng.normal(0, rng.uniform(0, 2.5), 60))
        gains_db -= np.maximum(0, rng.uniform(-20, 80) - bands) * rng.uniform(0, 0.7)
        start = rng.integers(len(self._grain) - len(spectra))
        grain = np.abs(1 + self._grain[start : start + len(spectra)] * np.float32(rng.uniform(0, 0.22)))
        result: Floats = spectra * (10 ** (gains_db / 20)).astype(np.float32) * grain
        return result


def _stretch(clip: Clip, start: int, frames: int) -> Floats:
    result: Floats = torch.from_numpy(clip.spectra[start : start + frames]).float().numpy()
    return result


def _mixed(spectra: Floats, other: Floats, gain_db: float) -> Floats:
    """Two unrelated sounds add in power."""
    power, other_power = np.square(spectra), np.square(other)
    result: Floats = np.sqrt(
        power + other_power * np.float32(10 ** (gain_db / 10) * power.mean() / (other_power.mean() + 1e-3))
    )
    return result


def _shifted(spectra: Floats, bands: float) -> Floats:
    whole = int(np.floor(bands))
    padded, share = np.pad(spectra, [(0, 0), (0, 0), (16, 16)], mode="reflect"), np.float32(bands - whole)
    result: Floats = (
        padded[..., 16 - whole :][..., :BANDS] * (1 - share) + padded[..., 15 - whole :][..., :BANDS] * share
    )
    return result
