"""From beats to seconds, as players would: swing, rubato, loose timing and the pedal."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from ..music import Chord, Note, Part, Piece


@dataclass(frozen=True)
class Feel:
    beat_seconds: float
    # Where the middle of a beat falls: 0.5 is straight, and 0.67 a shuffle.
    swing: float = 0.5
    rubato: float = 0.0
    looseness_seconds: float = 0.0
    start_seconds: float = 0.0
    # Each beat is this many times as long as the one before.
    slowing: float = 1.0


def perform(rng: Random, piece: Piece, feel: Feel) -> Piece:
    ends = [note.end for part in piece.parts for note in part.notes] + [chord.end for chord in piece.chords]
    clock, drift = [feel.start_seconds], 0.0
    for count in range(int(max(ends, default=0)) + 2):
        drift = 0.75 * drift + rng.gauss(0, feel.rubato)
        beat = feel.beat_seconds * float(np.exp(drift)) * feel.slowing**count
        clock += [clock[-1] + beat * feel.swing, clock[-1] + beat]

    def seconds(beats: float) -> float:
        halves = min(max(2 * beats, 0), len(clock) - 1.001)
        return clock[int(halves)] + halves % 1 * (clock[int(halves) + 1] - clock[int(halves)])

    def played(note: Note) -> Note:
        start = max(0, seconds(note.start) + rng.gauss(0, feel.looseness_seconds))
        end = max(start + 0.03, seconds(note.end) + rng.gauss(0, 2 * feel.looseness_seconds) - 0.002)
        return Note(start, end, note.pitch, min(1, note.velocity * rng.uniform(0.85, 1.15)))

    parts = [
        Part(
            part.role,
            [played(n) for n in part.notes if 12 < n.pitch < 109],
            [(seconds(a), seconds(b)) for a, b in part.pedals],
        )
        for part in piece.parts
    ]
    chords = [replace(c, start=seconds(c.start), end=seconds(c.end)) for c in piece.chords]
    return Piece(chords, parts, tuple(clock[:-3:2]))


def pedalling(rng: Random, chords: list[Chord]) -> list[tuple[float, float]]:
    """The pedal comes up as each chord lands, or just after, and goes down again. Some changes are missed."""
    late, used, missed = rng.uniform(-0.05, 0.2), rng.uniform(0.4, 1.3), rng.choice([0, 0.05, 0.15])
    pedals: list[tuple[float, float]] = []
    for chord in chords:
        up = chord.end + late * rng.uniform(0.3, 1.3)
        if pedals and rng.random() < missed and pedals[-1][1] > chord.start - 0.2:
            pedals[-1] = (pedals[-1][0], up)
        elif rng.random() < used and up > chord.start + 0.45:
            pedals.append((chord.start + 0.35, up))
    return pedals
