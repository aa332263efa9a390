"""Single lines over chords: tunes that repeat their rhythms, runs, riffs and speech."""

import math
from dataclasses import dataclass
from random import Random

from ..music import Chord, Note, chord_at

# How much a tune dwells on each semitone above the tonic, in major and in minor.
_DWELLING = (
    (1.7, 0.5, 1.1, 0.5, 1.4, 0.7, 0.5, 1.4, 0.5, 0.9, 0.5, 0.5),
    (1.7, 0.5, 0.8, 1.4, 0.5, 1.1, 0.5, 1.5, 0.5, 0.5, 0.9, 0.6),
)


@dataclass(frozen=True)
class Manner:
    centre: int
    lengths: tuple[float, ...]
    # How many times likelier a chord tone is than another on a strong note. Rock singers hardly care.
    fidelity: float
    rests: float = 0.15
    # The chance of a note from the minor pentatonic scale, whatever the chord.
    blue: float = 0.0
    reach: int = 8
    # Whether a note outside the chord must be left by step, as in classical writing.
    strict: bool = False


def tune(rng: Random, chords: list[Chord], bar: int, manner: Manner) -> list[Note]:
    notes: list[Note] = []
    pitch, direction, dissonant = manner.centre, 1, False
    rhythm: list[tuple[float, float]] = []
    start = chords[0].start
    while start < chords[-1].end:
        if not rhythm or rng.random() < 0.45:
            rhythm = _rhythm(rng, 2 * bar, manner)
        for offset, length in rhythm:
            time = start + offset
            if time >= chords[-1].end:
                break
            # A note that starts just before a change and is held through it belongs to the new chord.
            chord = chord_at(chords, time if manner.strict else time + min(0.5, length / 2))
            strong = length >= 1 or time % 1 == 0
            last, pitch = pitch, _next_pitch(rng, chord, manner, pitch, direction, strong, dissonant)
            direction = (pitch > last) - (pitch < last)
            dissonant = pitch % 12 not in chord.tones
            end = min(time + length, chord.end) if manner.strict and rng.random() < 0.85 else time + length
            notes.append(Note(time, end, pitch, rng.uniform(0.65, 0.9)))
        start += 2 * bar
    return notes


def _rhythm(rng: Random, beats: int, manner: Manner) -> list[tuple[float, float]]:
    rhythm = []
    time = 0.0 if manner.strict else rng.choice([0, 0, 0.5, 1])
    end = beats - (rng.choice([1, 2, 3]) if rng.random() < 3 * manner.rests else 0)
    while time < end - 1e-6:
        length = rng.choice(manner.lengths)
        # Short notes come in groups that fill a beat, or half of one.
        count = round((1 if manner.strict else 0.5) / length) if length < (1 if manner.strict else 0.5) else 1
        for _ in range(max(1, count)):
            if time < end - 1e-6 and rng.random() > manner.rests / 2:
                rhythm.append((time, min(length, end - time)))
            time = round(time + length, 6)
        time = round(time * 4) / 4 if abs(time * 4 - round(time * 4)) < 1e-3 else time
    return rhythm


def _next_pitch(
    rng: Random, chord: Chord, manner: Manner, last: int, direction: int, strong: bool, dissonant: bool
) -> int:
    tonic, minor = (chord.key.tonic, chord.key.minor) if chord.key else (chord.root, False)
    tones, scale = chord.tones, chord.scale
    if rng.random() < manner.blue:
        tones, scale = [], tuple((tonic + step) % 12 for step in (0, 3, 5, 7, 10, rng.choice([3, 6, 10])))
    elif not strong and rng.random() < 0.04:
        scale = tuple((tone - 1) % 12 for tone in tones)
    pitches = [
        p
        for p in range(manner.centre - manner.reach, manner.centre + manner.reach + 1)
        if p % 12 in scale or p % 12 in tones
    ]
    weights = []
    for pitch in pitches:
        leap, fits = abs(pitch - last), pitch % 12 in tones
        weight = math.exp(-max(leap, 2) / 2.2) * (1.8 if (pitch - last) * direction > 0 and leap < 3 else 1)
        weight *= (manner.fidelity if strong else manner.fidelity**0.3) if fits else 1
        if manner.strict:
            weight *= (
                0.04
                if (dissonant and not 0 < leap < 3) or (not fits and leap > 2)
                else 0.35
                if leap == 0
                else 1
            )
        else:
            weight *= _DWELLING[minor][(pitch - tonic) % 12]
        weights.append(weight)
    return rng.choices(pitches, weights)[0]


def harmonised(chords: list[Chord], notes: list[Note], above: bool) -> list[Note]:
    """A second voice a third or so from the first."""
    result = []
    for note in notes:
        chord = chord_at(chords, (note.start + note.end) / 2)
        allowed = chord.tones if note.pitch % 12 in chord.tones else chord.scale
        pitches = (note.pitch + (step if above else -step) for step in range(3, 15))
        result.append(
            Note(note.start, note.end, next(p for p in pitches if p % 12 in allowed), note.velocity)
        )
    return result


def ostinato(rng: Random, chords: list[Chord], bar: int, lowest: int) -> list[Note]:
    """One figure on the key's pentatonic scale, repeated whatever the chords do."""
    step = rng.choice([0.25, 0.5, 0.5, 1])
    choices = [
        rng.choice([0, 0, 0, 1, 2, 3, 3, 4, 5, None, None])
        for _ in range(round(bar / step) * rng.choice([1, 2]))
    ]
    notes = []
    for index in range(int((chords[-1].end - chords[0].start) / step)):
        time, choice = chords[0].start + index * step, choices[index % len(choices)]
        key = chord_at(chords, time).key
        if choice is not None and key:
            steps = (0, 3, 5, 7, 10, 12) if key.minor else (0, 2, 4, 7, 9, 12)
            notes.append(Note(time, time + step, lowest + (key.tonic - lowest) % 12 + steps[choice]))
    return notes


def speech(rng: Random, beats: float) -> list[Note]:
    """Syllables whose pitch wanders, for talk and rap."""
    centre, notes, time = rng.randint(44, 60), [], 0.0
    while time < beats:
        for index in range(rng.randint(4, 16)):
            length = rng.choice([0.25, 0.25, 0.33, 0.5, 0.5, 0.75])
            notes.append(
                Note(
                    time, time + 0.85 * length, round(rng.gauss(centre - 0.2 * index, 2)), rng.uniform(0.4, 1)
                )
            )
            time += length
        time += rng.uniform(0.3, 1.5)
    return notes
