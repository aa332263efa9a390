"""Pieces as MIDI messages, and training batches of their steps."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np
import torch

from . import bridge, targets
from .billboard import Chart
from .bridge import FEATURES, SEMITONES, Floats, Integers, Messages, Times
from .compose import band, classical, lone, practice
from .compose.numerals import pick
from .corpus import UNKNOWN
from .learning import Batch
from .music import Piece, Role

_STEPS = 176
_EXAMPLES = 9
_SHARES = "pop*25 movement*42 chorale*11 hit*5 song*1.5 vamp*2 riff*1.5 line*5 practice*7"
_NOTE_OFF, _NOTE_ON, _CONTROL, _SUSTAIN = 0x80, 0x90, 0xB0, 64


@dataclass
class Take:
    seconds: Times
    messages: Messages
    labels: tuple[Times, Integers]


def take(piece: Piece) -> Take:
    events = []
    pitched = [part for part in piece.parts if part.role not in (Role.DRUMS, Role.SPEECH)]
    for channel, part in enumerate(pitched[:9]):
        for note in part.notes:
            events.append((note.start, _NOTE_ON + channel, note.pitch, max(1, int(127 * note.velocity))))
            events.append((note.end, _NOTE_OFF + channel, note.pitch, 0))
        for down, up in part.pedals:
            events += [(down, _CONTROL + channel, _SUSTAIN, 127), (up, _CONTROL + channel, _SUSTAIN, 0)]
    rows = np.array(sorted(events)).reshape(-1, 4)
    return Take(rows[:, 0].copy(), rows[:, 1:].astype(np.uint8), targets.table(piece.chords))


def generate(seed: int, share: float, charts: list[Chart], pop: list[Piece]) -> dict[str, list[Take]]:
    """The takes of each kind: the arrangements, and `share` of the full amount of generated music."""
    rng = Random(seed)
    kinds: dict[str, tuple[Callable[[Random, float], Piece], int, float]] = {
        "movement": (classical.movement, 2400, 70),
        "chorale": (classical.chorale, 700, 80),
        "hit": (lambda rng, seconds: band.hit(rng, rng.choice(charts), seconds), 500, 40),
        "song": (band.song, 200, 40),
        "vamp": (band.vamp, 150, 40),
        "riff": (band.riff, 150, 40),
        "line": (lambda rng, seconds: _for_its_key(lone.line(rng, rng.choice(charts), seconds)), 900, 30),
        "practice": (practice.chords_tried, 700, 100),
    }
    generated = {
        kind: [take(compose(rng, seconds)) for _ in range(math.ceil(share * count))]
        for kind, (compose, count, seconds) in kinds.items()
    }
    return generated | {"pop": [take(piece) for piece in pop]}


def _for_its_key(line: Piece) -> Piece:
    """In MIDI a line's notes are named without the network, so only its key is taught."""
    return Piece([replace(chord, quality=UNKNOWN) for chord in line.chords], line.parts)


class MidiExamples:
    def __init__(self, seed: int, takes: dict[str, list[Take]]) -> None:
        self._rng, self._takes = Random(seed), takes

    def batch(self) -> Batch:
        features = np.zeros((_STEPS, _EXAMPLES, SEMITONES, FEATURES), np.float32)
        labels = np.full((_STEPS, _EXAMPLES, 3), targets.IGNORED)
        weights = np.zeros((_STEPS, _EXAMPLES), np.float32)
        for example in range(_EXAMPLES):
            kind, filled = pick(self._rng, _SHARES), 0
            # A short piece is followed by another, as one song follows another in a set.
            while filled < _STEPS - 30:
                parts = self._example(self._rng.choice(self._takes[kind]), _STEPS - filled)
                place = np.s_[filled : filled + len(parts[0]), example]
                features[place], labels[place], weights[place] = parts
                filled += len(parts[0])
        return torch.from_numpy(features), torch.from_numpy(labels), torch.from_numpy(weights)

    def _example(self, take: Take, steps: int) -> tuple[Floats, Integers, Floats]:
        rng = self._rng
        first = max(0, rng.randint(-len(take.seconds) // 4, max(0, len(take.seconds) - 500)))
        messages, speed = take.messages[first : first + 4000].copy(), 2 ** rng.uniform(-0.3, 0.3)
        seconds, semitones = take.seconds[first : first + 4000], rng.randint(-5, 5)
        notes, struck = messages[:, 0] < _CONTROL, messages[:, 0] & 0xF0 == _NOTE_ON
        messages[notes, 1] = np.clip(messages[notes, 1].astype(int) + semitones, 0, 127)
        if rng.random() < 0.4:
            messages[struck, 2] = rng.randint(60, 110)
        if rng.random() < 0.15:
            messages[~notes, 2] = 0
        # A stretch from the middle loses its first steps, which would look like the start of a piece.
        skipped = 2 * (first > 0)
        times, features = bridge.midi_steps((seconds - seconds[:1]) / speed, messages, steps + skipped + 1)
        times = times[skipped:] * speed + seconds[:1]
        gaps = np.diff(times)
        # A step answers for the time until the next, and its notes may be a little ahead of the beat.
        labels = targets.at(take.labels, times[:-1] + np.minimum(0.6 * gaps, 0.11))
        return (
            features[skipped:-1],
            targets.transposed(labels, semitones),
            (np.clip(gaps, 0.06, 0.7) ** 0.7).astype(np.float32),
        )
