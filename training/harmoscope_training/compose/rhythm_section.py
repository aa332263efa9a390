"""Bass lines and drums."""

from random import Random

from ..music import Chord, Note, above
from .comping import pattern, strokes


def bass_line(rng: Random, chords: list[Chord], bar: int, style: str) -> list[Note]:
    walks = rng.random() < {"jazz": 0.7, "blues": 0.5}.get(style, 0.04)
    alternates = not walks and rng.random() < {"folk": 0.7}.get(style, 0.08)
    step = 1 if walks else (2 if bar == 4 else bar) if alternates else rng.choice([0.25, 0.5, 0.5, 0.5, 1, 1])
    struck = [True] if walks or alternates else pattern(rng, bar, step, rng.choice([-0.1, 0.2, 0.4, 0.6, 1]))
    wanders = 0.85 if walks else rng.choice([0, 0, 0.15, 0.3, 0.6])
    lowest, ring = rng.randint(26, 35), rng.choice([0.5, 0.8, 0.95, 1])
    lands = walks or rng.random() < 0.92
    # The same turns come back in every bar, as they do in a riff.
    turns = [(rng.random(), rng.random()) for _ in range(round(2 * bar / step))]
    notes = []
    for chord, following in zip(chords, [*chords[1:], chords[-1]], strict=True):
        home, goal = above(chord.bass, lowest), above(following.bass, lowest)
        options = [
            home + 12,
            home + 12,
            *(above(t, home - 5) for t in [*chord.tones, chord.tones[2], chord.tones[2]]),
        ]
        options += [p for p in range(home - 2, home + 6) if p % 12 in chord.scale]
        for count, (start, end, index) in enumerate(strokes(chord, struck, step, lands)):
            urge, choice = (rng.random(), rng.random()) if walks else turns[index % len(turns)]
            pitch = home
            if count and alternates:
                pitch = above(chord.tones[2], home - 7) if count % 2 else home
            elif count and chord.end - start <= 1 and goal != home and rng.random() < wanders + 0.1:
                steps = [p for p in (goal - 2, goal - 1, goal + 1, goal + 2) if p % 12 in chord.scale]
                pitch = rng.choice([*steps, *steps, goal - 1, goal])
            elif count and urge < wanders:
                pitch = options[int(choice * len(options))]
            notes.append(Note(start, start + (end - start) * ring, pitch, rng.uniform(0.7, 0.95)))
    return notes


def drums(rng: Random, beats: float, bar: int) -> list[Note]:
    """A General MIDI kit, with fills and perhaps hand percussion, some of which has a pitch."""
    steps = 4 * bar
    kick = (
        [i % 4 == 0 for i in range(steps)]
        if rng.random() < 0.3
        else [i == 0 or rng.random() < 0.18 for i in range(steps)]
    )
    every = rng.choice([1, 2, 2, 2, 4])
    voices = [
        (rng.choice([35, 36]), kick),
        (rng.choice([37, 38, 38, 39, 40]), [i % 8 == 4 or rng.random() < 0.04 for i in range(steps)]),
        (rng.choice([42, 42, 42, 44, 46, 51, 53, 54, 69, 70]), [i % every == 0 for i in range(steps)]),
    ]
    for _ in range(rng.choice([0, 0, 0, 1, 2, 3])):
        voices.append(
            (rng.choice([41, 45, 48, 56, *range(60, 69), 75, 76, 81]), pattern(rng, bar, 0.25, 0.1))
        )
    notes = []
    for index in range(int(4 * beats)):
        time = index / 4
        pitches = [pitch for pitch, struck in voices if struck[index % steps]]
        if index % (4 * steps) >= 4 * steps - 6 and rng.random() < 0.5:
            pitches = [rng.choice([38, 41, 43, 45, 47, 48, 50])]
        if index % (2 * steps) == 0 and rng.random() < 0.35:
            pitches.append(rng.choice([49, 52, 55, 57]))
        notes += [Note(time, time + 0.25, pitch, rng.uniform(0.55, 1)) for pitch in pitches]
    return notes
