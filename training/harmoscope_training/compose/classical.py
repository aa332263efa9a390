"""Chorales, and pieces for keyboard or quartet whose texture changes from passage to passage."""

from random import Random

from ..music import Chord, Note, Part, Piece, Role, above
from . import classical_harmony, comping, melody, part_writing, pianist
from .numerals import pick
from .performance import Feel, pedalling, perform

_TEXTURES = "alberti*3 repeated*3 waltz*2 arpeggio*3 voices*4 counterpoint*4 sparse*2 unison*.7 figuration*2"
_LINES = (
    (0.25,),
    (0.25, 0.25, 0.5, 1),
    (0.5,),
    (0.5, 0.5, 1),
    (0.25, 0.5, 1, 1.5, 2),
    (1 / 3, 1 / 3, 1),
    (0.5, 1, 1, 2),
)


def chorale(rng: Random, seconds: float) -> Piece:
    beat_seconds = 60 / rng.uniform(52, 125)
    chords = classical_harmony.progression(rng, 4, seconds / beat_seconds, chorale=True)
    lines = part_writing.voices(rng, chords, rng.choice([0.1, 0.35, 0.5, 0.6]))
    if rng.random() < 0.7:
        parts = [Part(Role.ENSEMBLE, line) for line in lines]
    else:
        parts = [
            Part(rng.choice([Role.PIANO, Role.KEYS, Role.PAD]), [note for line in lines for note in line])
        ]
    loose = rng.choice([0, 0, 0.012])
    return perform(rng, Piece(chords, parts), Feel(beat_seconds, 0.5, 2 * loose, loose, rng.uniform(0, 0.5)))


def movement(rng: Random, seconds: float) -> Piece:
    return movement_in(rng, rng.choice([2, 3, 3, 4, 4]), 60 / rng.triangular(45, 200, 105), seconds)


def movement_in(rng: Random, bar: int, beat_seconds: float, seconds: float) -> Piece:
    chords = classical_harmony.progression(rng, bar, seconds / beat_seconds, chorale=False)
    upper: list[Note] = []
    lower: list[Note] = []
    index = 0
    while index < len(chords):
        passage = chords[index : index + rng.randint(4, 24)]
        index += len(passage)
        alone = index == len(passage) and rng.random() < 0.2
        tune, accompaniment = (_subject(rng, passage, bar), []) if alone else _texture(rng, passage, bar)
        shift = rng.choice([0, 0, 0, 0, 12]) * (rng.random() < 0.6)
        upper += [Note(n.start, n.end, n.pitch + shift, n.velocity) for n in tune]
        lower += [Note(n.start, n.end, n.pitch + shift, 0.8 * n.velocity) for n in accompaniment]
    if rng.random() < 0.6:
        upper = pianist.ornamented(rng, upper, chords, beat_seconds)
    if rng.random() < 0.55:
        lower = pianist.spread(rng, lower, beat_seconds)
        part = Part(Role.PIANO, _articulated(rng, upper) + _articulated(rng, lower), pedalling(rng, chords))
        feel = Feel(beat_seconds, rubato=rng.uniform(0.02, 0.1), looseness_seconds=rng.uniform(0.005, 0.02))
        return perform(rng, Piece(chords, [part]), feel)
    role = rng.choice([Role.PIANO, Role.ENSEMBLE, Role.ENSEMBLE, Role.KEYS])
    return perform(rng, Piece(chords, [Part(role, upper), Part(role, lower)]), Feel(beat_seconds))


def _articulated(rng: Random, notes: list[Note]) -> list[Note]:
    touch = rng.uniform(0.5, 1.1)
    return [
        Note(n.start, n.start + (n.end - n.start) * touch * rng.uniform(0.7, 1.15), n.pitch, n.velocity)
        for n in notes
    ]


def _line(rng: Random, chords: list[Chord], bar: int, centre: int, rests: float = 0.1) -> list[Note]:
    manner = melody.Manner(
        centre, rng.choice(_LINES), rng.choice([2, 5, 10, 20]), rests, reach=10, strict=True
    )
    return melody.tune(rng, chords, bar, manner)


def _subject(rng: Random, chords: list[Chord], bar: int) -> list[Note]:
    """An opening for one voice, which starts on the tonic or the dominant as a fugue's does."""
    assert chords[0].key
    first = above(chords[0].key.tonic + rng.choice([0, 0, 0, 7, 7]), rng.randint(50, 68))
    line = _line(rng, chords, bar, first, rests=0.03)
    line[0].pitch = first
    return line


def _texture(rng: Random, chords: list[Chord], bar: int) -> tuple[list[Note], list[Note]]:
    """A passage's tune and its accompaniment."""
    texture, tune = pick(rng, _TEXTURES), _line(rng, chords, bar, rng.randint(68, 80))
    if rng.random() < 0.25:
        octaves = [Note(n.start, n.end, n.pitch - 12) for n in tune]
        tune += octaves if rng.random() < 0.5 else melody.harmonised(chords, tune, above=False)
    match texture:
        case "voices":
            *lower, soprano = part_writing.voices(rng, chords, rng.uniform(0, 0.7))
            doubled = [Note(n.start, n.end, n.pitch - 12) for n in lower[0]] * (rng.random() < 0.3)
            kept = lower[0] + doubled + lower[1] * (rng.random() < 0.7) + lower[2]
            return rng.choice([tune, soprano]), kept
        case "counterpoint":
            inner = _line(rng, chords, bar, 62, 0.2) if rng.random() < 0.5 else []
            return tune, _grounded(rng, chords, _line(rng, chords, bar, rng.randint(46, 55), 0.05)) + inner
        case "unison":
            line = _grounded(rng, chords, _line(rng, chords, bar, 62))
            return line, [Note(n.start, n.end, n.pitch - 12) for n in line] * (rng.random() < 0.7)
        case "arpeggio":
            return tune * (rng.random() < 0.75), comping.arpeggio(rng, chords, bar, False, 0)
        case "figuration":
            return _broken(rng, chords, rng.randint(58, 70), bar), _struck(
                rng, chords, bar, rng.choice(["bass", "sparse"])
            )
        case "alberti":
            return tune, _broken(rng, chords, rng.randint(43, 53), bar)
        case _:
            return tune, _struck(rng, chords, bar, texture)


def _grounded(rng: Random, chords: list[Chord], line: list[Note]) -> list[Note]:
    """The line with the bass of each chord on its first note there."""
    for chord in chords:
        first = next((note for note in line if chord.start - 1e-6 <= note.start < chord.end), None)
        if first and rng.random() < 0.9:
            first.pitch = above(chord.bass, first.pitch - 6)
    return line


def _close(rng: Random, chord: Chord, lowest: int) -> list[int]:
    """The bass and the chord's other tones just above it. A seventh chord may lose one."""
    bass = above(chord.bass, lowest)
    upper = sorted(above(tone, bass + 1) for tone in chord.tones if tone != chord.bass)
    if len(upper) == 3 and rng.random() < 0.7:
        spare = [pitch for pitch in upper if pitch % 12 in chord.tones[1:3]]
        upper.remove(rng.choice(spare))
    return [bass, *upper]


def _broken(rng: Random, chords: list[Chord], lowest: int, bar: int) -> list[Note]:
    order = rng.choice(
        [
            (0, 2, 1, 2),
            (0, 2, 1, 2),
            (0, 1, 2, 3),
            (0, 1, 2),
            (0, 3),
            (3, 2, 1, 0),
            (0, 1, 2, 3, 2, 1),
            (0, 2),
        ]
    )
    step = 1 / 3 if len(order) % 3 == 0 and bar != 3 else rng.choice([0.25, 0.5])
    notes = []
    for chord in chords:
        pitches = _close(rng, chord, lowest)
        pitches.append(pitches[0] + 12)
        for count, (start, end, _) in enumerate(comping.strokes(chord, [True], step)):
            notes.append(Note(start, end, pitches[order[count % len(order)]]))
    return notes


def _struck(rng: Random, chords: list[Chord], bar: int, texture: str) -> list[Note]:
    step = {"repeated": rng.choice([0.5, 0.5, 1]), "waltz": rng.choice([0.5, 1, 1])}.get(
        texture, rng.choice([1, bar, bar])
    )
    lowest, ring, lift = rng.randint(36, 48), rng.choice([0.5, 1, 1]), rng.choice([0, 12, 12])
    octaves = rng.random() < 0.35
    # A pedal point: the bass stays on the first chord's while the harmony moves above it.
    pedal = above(chords[0].bass, lowest) if rng.random() < 0.1 else None
    notes = []
    for number, chord in enumerate(chords):
        bass, *upper = _close(rng, chord, lowest)
        low = [pedal if pedal and number < 5 else bass, bass - 12][: 1 + (octaves and not pedal)]
        high = [pitch + (lift if bass > 43 else 12) for pitch in upper] + [bass + 12] * (pedal is not None)
        for count, (start, end, index) in enumerate(comping.strokes(chord, [True], step)):
            down = count == 0 or index % (bar if step == 1 else 2) == 0
            pitches = (
                (low if down else high) if texture == "waltz" else low if texture == "bass" else low + high
            )
            length = min(end - start, 1) if texture == "sparse" and ring < 1 else (end - start) * ring
            notes += [Note(start, start + length, pitch) for pitch in pitches]
    return notes
