"""How a band's players voice and strike chords."""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

from ..music import QUALITIES, Chord, Note, above

_OPEN_STRINGS = (40, 45, 50, 55, 59, 64)


def pattern(rng: Random, bar: int, step: float, density: float) -> list[bool]:
    """Which steps of a bar are struck, with beats likelier than what lies between."""
    return [rng.random() < density + 0.2 * (i * step % 1 == 0) for i in range(round(bar / step))]


def strokes(
    chord: Chord, struck: list[bool], step: float, lands: bool = True
) -> Iterator[tuple[float, float, int]]:
    """The start, end and grid index of each stroke on a chord. If it `lands`, its first step is struck."""
    first, last = round(chord.start / step), round(chord.end / step)
    indices = [i for i in range(first, last) if struck[i % len(struck)] or (lands and i == first)]
    for index, following in pairwise([*indices, last]):
        yield chord.start if index == first else index * step, min(following * step, chord.end), index


def guitar_voicing(chord: Chord, fret: int) -> list[int]:
    """The nearest chord tone on each string from a fret up, starting at the string that has the bass."""
    pitches = [min(above(tone, string + fret) for tone in chord.tones) for string in _OPEN_STRINGS]
    bass = above(chord.bass, _OPEN_STRINGS[0] + fret)
    voicing = sorted({bass} | {pitch for pitch in pitches if pitch > bass + 2})
    return sorted(
        voicing + [above(tone, 55 + fret) for tone in chord.tones if all(p % 12 != tone for p in voicing)]
    )


def keyboard_voicing(
    rng: Random, chord: Chord, lowest: int, colour: float, rootless: bool = False
) -> list[int]:
    """Close or spread, and by the chance `colour` with a ninth, eleventh or thirteenth from the scale."""
    tones = chord.tones
    if len(tones) == 4 and chord.quality in ("7", "maj7", "min7"):
        tones = [
            t
            for i, t in enumerate(tones)
            if not (i == 0 and rootless) and not (i == 2 and rng.random() < 0.25)
        ]
    if chord.quality not in ("sus2", "sus4", "dim", "dim7", "aug") and rng.random() < colour:
        steps = {"7": [2, 2, 9, 9, 1, 3, 8], "min7": [2, 2, 5], "maj7": [2, 2, 9, 6]}.get(chord.quality, [2])
        added = [
            (chord.root + step) % 12 for step in rng.sample(steps, min(len(steps), rng.choice([1, 1, 2])))
        ]
        tones = tones + [
            tone for tone in added if tone in chord.scale or (chord.quality == "7" and colour > 0.4)
        ]
    pitches = sorted({above(tone, lowest) for tone in tones})
    if len(pitches) > 2 and rng.random() < 0.25:
        pitches[1] += 12
    return sorted(pitches + [pitches[0] + 12] * (rng.random() < 0.3))


def strum(rng: Random, chords: list[Chord], bar: int) -> list[Note]:
    step = rng.choice([0.25, 0.5, 0.5, 0.5, 1])
    struck, fret = pattern(rng, bar, step, rng.uniform(0.3, 0.9)), rng.choice([0, 0, 0, 1, 2, 3, 5, 7])
    ring, spread, fidgets = rng.choice([0.4, 1, 1, 1]), rng.uniform(0.005, 0.03), rng.choice([0, 0, 0.15])
    notes = []
    for chord in chords:
        voicing = guitar_voicing(chord, fret)
        for start, end, index in strokes(chord, struck, step):
            up = index % 2 == 1 and start > chord.start
            pitches = voicing[:-5:-1] if up else voicing[: rng.choice([4, 6, 6, 7])]
            if start > chord.start and rng.random() < fidgets:
                pitches = [_neighbour(rng, chord, p) if p % 12 == chord.tones[1] else p for p in pitches]
            force = rng.uniform(0.4, 0.65) if up else rng.uniform(0.6, 0.85)
            notes += [
                Note(start + i * spread, start + (end - start) * ring, p, force)
                for i, p in enumerate(pitches)
            ]
    return notes


def _neighbour(rng: Random, chord: Chord, pitch: int) -> int:
    return rng.choice([p for p in range(pitch - 2, pitch + 3) if p % 12 in chord.scale])


def blocks(rng: Random, chords: list[Chord], bar: int, colour: float, left_hand: bool) -> list[Note]:
    """Struck chords: on the beat, syncopated, or only off the beat as in reggae and oom-pah."""
    step = rng.choice([0.25, 0.5, 0.5, 1, 1])
    offbeat = rng.random() < 0.2
    struck = [False, True] if offbeat else pattern(rng, bar, step, rng.uniform(0, 0.6))
    step = max(step, 0.5) if offbeat else step
    ring, lowest = rng.choice([0.4, 0.6] if offbeat else [0.3, 0.6, 0.95, 1, 1]), rng.randint(50, 64)
    octaves, alternates = rng.random() < 0.5, rng.random() < 0.5
    notes = []
    for chord in chords:
        voicing = keyboard_voicing(rng, chord, lowest + rng.randint(-2, 2), colour, rootless=colour > 0.4)
        for start, end, _ in strokes(chord, struck, step, lands=not offbeat):
            length, force = (
                (min(end - start, step) if ring < 0.9 else end - start) * ring,
                rng.uniform(0.5, 0.8),
            )
            notes += [Note(start, start + length, pitch, force) for pitch in voicing]
        if left_hand:
            beats = strokes(chord, [True], 2 * step if offbeat else bar)
            for count, (start, end, _) in enumerate(beats):
                low = above(chord.tones[2] if count % 2 and offbeat and alternates else chord.bass, 34)
                notes += [Note(start, end, pitch, 0.75) for pitch in [low, low + 12][: 1 + octaves]]
    return notes


def arpeggio(rng: Random, chords: list[Chord], bar: int, guitar: bool, colour: float) -> list[Note]:
    step = rng.choice([0.25, 0.5, 0.5, 0.5, 1 / 3])
    order = rng.choice(
        [[0, 1, 2, 3, 4, 3, 2, 1], [0, 2, 3, 4], [0, 3, 1, 4, 2, 3], [0, *rng.choices(range(1, 6), k=7)]]
    )
    struck, ring = pattern(rng, bar, step, rng.uniform(0.6, 1.2)), rng.choice([1, 3, 6, 16, 16])
    fret, lowest, bass = rng.choice([0, 0, 2, 5]), rng.randint(52, 64), rng.choice([36, 40, 43, 52])
    pinch = rng.random() < 0.3
    notes = []
    for chord in chords:
        low = above(chord.bass, bass)
        upper = keyboard_voicing(rng, chord, max(lowest, low + 3), colour)
        voicing = guitar_voicing(chord, fret) if guitar else [low, above(chord.tones[2], low + 3), *upper]
        for count, (start, _, _) in enumerate(strokes(chord, struck, step)):
            pitches = [voicing[order[count % len(order)] % len(voicing)]] + [voicing[-1]] * (
                pinch and count % 4 == 0
            )
            end = min(chord.end + rng.choice([0, 0, 0.1]), start + ring * step)
            notes += [Note(start, end, pitch, rng.uniform(0.5, 0.85)) for pitch in pitches]
    return notes


def pad(rng: Random, chords: list[Chord], colour: float) -> list[Note]:
    """Held chords whose common tones are tied, and at times a tonic or fifth held throughout."""
    lowest, low, drone = rng.randint(48, 66), rng.random() < 0.4, rng.choice([None] * 6 + [0, 7])
    notes: list[Note] = []
    sounding: dict[int, Note] = {}
    for chord in chords:
        pitches = keyboard_voicing(rng, chord, lowest, colour) + [above(chord.bass, 40)] * low
        if drone is not None and chord.key:
            pitches.append(above(chord.key.tonic + drone, lowest + 10))
        fresh = {pitch: Note(chord.start, chord.end, pitch) for pitch in pitches if pitch not in sounding}
        notes += fresh.values()
        sounding = {pitch: note for pitch, note in sounding.items() if pitch in pitches} | fresh
        for note in sounding.values():
            note.end = chord.end
    return notes


def power_chords(rng: Random, chords: list[Chord], bar: int, riffs: bool) -> list[Note]:
    """Roots and fifths. A riff leaves the root for other steps, which does not change the harmony."""
    step = rng.choice([0.25, 0.5, 0.5, 0.5, 1])
    struck, ring, lowest = (
        pattern(rng, bar, step, rng.uniform(0.2, 1)),
        rng.choice([0.6, 0.95, 1]),
        rng.randint(37, 43),
    )
    moves = [
        rng.choice([3, 5, -2, 7, 3, 5, -2, 1, 6, 8]) if riffs and rng.random() < 0.35 else 0 for _ in struck
    ]
    shape = rng.choice([(0, 7), (0, 7, 12), (0, 7, 12), (0, 12) if riffs else (0, 7)])
    notes = []
    for chord in chords:
        fifth = QUALITIES[chord.quality][2]
        for start, end, index in strokes(chord, struck, step):
            move = moves[index % len(moves)] if start > chord.start else 0
            move = move if chord.quality.startswith("min") else {1: 2, 6: 4, 8: 9}.get(move, move)
            root = above(chord.root, lowest) + move
            notes += [
                Note(start, start + (end - start) * ring, root + (fifth if s == 7 else s), 0.8) for s in shape
            ]
    return notes


def boogie(rng: Random, chords: list[Chord]) -> list[Note]:
    """The root with its fifth and sixth in turn."""
    tops, notes = rng.choice([(7, 9), (7, 9, 10, 9)]), []
    for chord in chords:
        root = above(chord.root, 40)
        for start, end, index in strokes(chord, [True], 0.5):
            top = (
                tops[index // 2 % len(tops)] if chord.quality in ("maj", "7") else QUALITIES[chord.quality][2]
            )
            notes += [Note(start, start + 0.8 * (end - start), root + step) for step in (0, top)]
    return notes
