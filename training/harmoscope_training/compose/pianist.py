"""What a pianist adds to written notes: ornaments, runs, spread chords, and a tune that sings out ahead."""

from dataclasses import replace
from itertools import groupby
from random import Random

from ..music import Chord, Note, chord_at
from .numerals import pick

# Steps of the scale from the written note, before it is reached.
_ORNAMENTS = {"grace": (1,), "slide": (-2, -1), "mordent": (0, -1), "turn": (1, 0, -1)}
_KINDS = "grace*2 slide mordent turn*2 trill*2 run*4 chromatic"


def ornamented(rng: Random, tune: list[Note], chords: list[Chord], beat_seconds: float) -> list[Note]:
    share, quick = rng.choice([0.03, 0.1, 0.25]), rng.uniform(0.06, 0.11) / beat_seconds
    notes = []
    for note in tune:
        room = int((note.end - note.start) / quick)
        if room < 3 or rng.random() > share:
            notes.append(note)
            continue
        scale = [pitch for pitch in range(128) if pitch % 12 in chord_at(chords, note.start).scale]
        place = min(range(len(scale)), key=lambda index: abs(scale[index] - note.pitch))
        kind, way = pick(rng, _KINDS), rng.choice([-1, 1])
        steps = {"trill": (1, 0) * (room // 2), "run": range(0, way * min(room, 14), way)}.get(kind, ())
        pitches = [scale[min(max(place + step, 0), len(scale) - 1)] for step in _ORNAMENTS.get(kind, steps)]
        pitches = pitches or [note.pitch + way * step for step in range(min(room, 12))]
        pitches = pitches[: room - 1] + [note.pitch] * (kind not in ("run", "chromatic"))
        for count, pitch in enumerate(pitches):
            start = note.start + count * quick
            end = note.end if count == len(pitches) - 1 else start + quick * rng.uniform(0.7, 1.3)
            notes.append(Note(start, end, pitch, note.velocity * rng.uniform(0.75, 1)))
    return notes


def spread(rng: Random, accompaniment: list[Note], beat_seconds: float) -> list[Note]:
    """The left hand a little behind the tune and softer, with some of its chords rolled."""
    behind, rolled, softer = rng.uniform(0, 0.04), rng.choice([0, 0.05, 0.2]), rng.uniform(0.55, 1)
    notes = []
    for _, chord in groupby(sorted(accompaniment, key=lambda n: (n.start, n.pitch)), lambda n: n.start):
        late, roll = behind * rng.uniform(-0.5, 1.5), rng.uniform(0.02, 0.06) * (rng.random() < rolled)
        for count, note in enumerate(chord):
            start = max(0, note.start + (late + count * roll) / beat_seconds)
            notes.append(replace(note, start=start, velocity=note.velocity * softer))
    return notes
