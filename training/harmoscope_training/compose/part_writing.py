"""Four voices led by the rules of thumb, with passing notes, neighbours and suspensions."""

from itertools import pairwise, product
from random import Random

from ..music import Chord, Note

_RANGES = (range(40, 61), range(50, 68), range(55, 75), range(60, 80))


def voice_leading(rng: Random, chords: list[Chord]) -> list[tuple[int, ...]]:
    """Bass, tenor, alto and soprano for each chord: complete, in order, and close to the chord before."""
    voicings: list[tuple[int, ...]] = []
    last: tuple[int, ...] = (48, 57, 64, 69)
    for chord in chords:
        tones = chord.tones
        near = [
            sorted(
                (p for p in span if p % 12 in ([chord.bass] if voice == 0 else tones)),
                key=lambda p: abs(p - was),
            )[:4]
            for voice, (span, was) in enumerate(zip(_RANGES, last, strict=True))
        ]
        costs = {}
        for voicing in product(*near):
            classes = [pitch % 12 for pitch in voicing]
            cost = sum(abs(a - b) for a, b in zip(voicing, last, strict=True)) + rng.uniform(0, 5)
            cost += sum(
                6 if i == 2 and len(tones) == 4 else 20 for i, tone in enumerate(tones) if tone not in classes
            )
            costs[voicing] = (
                cost + 15 * sum(a > b for a, b in pairwise(voicing)) + 3 * (classes.count(tones[1]) > 1)
            )
        last = min(costs, key=costs.__getitem__)
        voicings.append(last)
    return voicings


def voices(rng: Random, chords: list[Chord], ornament: float) -> list[list[Note]]:
    """The four lines, from the bass up. `ornament` is the chance that a voice decorates a move."""
    voicings = voice_leading(rng, chords)
    ties = rng.choice([0, 0.2, 0.7])
    lines = []
    for voice in range(4):
        line: list[Note] = []
        pitches = [voicing[voice] for voicing in voicings]
        chance = ornament * (0.5 if voice == 3 else 1)
        for index, (chord, pitch) in enumerate(zip(chords, pitches, strict=True)):
            start, length = chord.start, chord.end - chord.start
            short = min(length / 2, 1)
            before = line[-1] if line and abs(line[-1].end - start) < 1e-6 else None
            if (
                before
                and length >= 1
                and 0 < before.pitch - pitch < 3
                and rng.random() < chance * (0.5 if voice else 0.15)
            ):
                if before.pitch % 12 not in chord.tones:
                    before.end = start = start + short
            elif before and length >= 1 and 2 < before.pitch - pitch < 5 and rng.random() < chance * 0.2:
                line.append(Note(start, start + short, _step(chord, pitch, 1)))
                start += short
            if before and before.pitch == pitch and start == chord.start and rng.random() < ties:
                before.end = chord.end
            else:
                line.append(Note(start, chord.end, pitch))
            if index + 1 < len(chords) and length >= 1 and start == chord.start:
                between = _between(rng, chord, pitch, pitches[index + 1], chance)
                if between is not None:
                    line[-1].end = chord.end - short
                    line.append(Note(chord.end - short, chord.end, between))
        lines.append(line)
    return lines


def _between(rng: Random, chord: Chord, pitch: int, goal: int, chance: float) -> int | None:
    leap, direction = abs(goal - pitch), 1 if goal > pitch else -1
    if leap in (3, 4):
        return _step(chord, pitch, direction) if rng.random() < 1.6 * chance else None
    if rng.random() > 0.3 * chance:
        return None
    if leap == 0:
        return _step(chord, pitch, rng.choice([-1, -1, 1]))
    others = [p for p in range(pitch - 5, pitch + 6) if p % 12 in chord.tones and p != pitch]
    return rng.choice(
        [*others, _step(chord, goal, -direction), goal if leap < 3 else pitch - 12 * (pitch > 52)]
    )


def _step(chord: Chord, pitch: int, direction: int) -> int:
    return next(
        p for p in range(pitch + direction, pitch + 13 * direction, direction) if p % 12 in chord.scale
    )
