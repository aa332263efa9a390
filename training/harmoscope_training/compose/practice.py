"""Someone trying chords at a keyboard: any type in any order, struck, rolled or broken."""

from itertools import accumulate
from random import Random

from ..music import QUALITIES, Chord, Key, Note, Part, Piece, Role, above, fitted
from . import comping, song_harmony
from .numerals import pick
from .performance import Feel, pedalling, perform

_TYPES = "maj*5 min*4 7*3 maj7*2 min7*2 hdim7*1.5 dim*1.5 dim7*1.5 aug*2 sus2*1.5 sus4*1.5 maj6*2 min6*1.5"


def _any_chord(rng: Random, root: int, like: Chord) -> Chord:
    quality = pick(rng, _TYPES)
    tones = [(root + step) % 12 for step in QUALITIES[quality]]
    # Inverted, the other types are each other's notes, and a musician would name them from the bass.
    inverts = quality in ("maj", "min", "7", "maj7", "dim") and rng.random() < 0.25
    scale = fitted(Key(root, "min" in quality).scale, tones)
    return Chord(root, quality, rng.choice(tones) if inverts else root, None, scale, like.start, like.end)


def tied(notes: list[Note]) -> list[Note]:
    """Keys that two chords share stay down, so that only the fingers that move are heard."""
    kept: list[Note] = []
    last: dict[int, Note] = {}
    for note in notes:
        if note.pitch in last and abs(last[note.pitch].end - note.start) < 1e-6:
            last[note.pitch].end = note.end
        else:
            last[note.pitch] = note
            kept.append(note)
    return kept


def chords_tried(rng: Random, seconds: float, unrelated: float = 0.4) -> Piece:
    """By the chance `unrelated` the chords are in no key."""
    beat_seconds = 60 / rng.uniform(70, 240)
    chords = song_harmony.progression(rng, pick(rng, "pop*3 modal*2 jazz folk"), 4, seconds / beat_seconds)
    if rng.random() < unrelated:
        roots = accumulate(rng.choice([0, rng.randrange(12), rng.randrange(12)]) for _ in chords)
        home = rng.randrange(12)
        chords = [
            _any_chord(rng, (home + root) % 12, chord) for root, chord in zip(roots, chords, strict=True)
        ]
    spread = rng.choice([0, 0, 0, 0, 0.08, 0.15, 0.5, 0.5])
    lowest, ring, left_hand = rng.randint(46, 62), rng.choice([0.6, 0.9, 1, 1]), rng.random() < 0.5
    broken = spread == 0.5 and rng.random() < 0.7
    notes = []
    for chord in chords:
        bass = above(chord.bass, lowest - 12 * left_hand)
        upper = comping.keyboard_voicing(rng, chord, lowest + 12 if left_hand else bass, 0.1)
        pitches = sorted({bass, *upper})
        if broken:
            cycle = pitches + pitches[-2:0:-1] * (ring == 1)
            strokes = enumerate(comping.strokes(chord, [True], 0.5))
            notes += [Note(start, end, cycle[count % len(cycle)]) for count, (start, end, _) in strokes]
            continue
        end = chord.start + (chord.end - chord.start) * ring
        notes += [
            Note(start, end, pitch)
            for i, pitch in enumerate(pitches)
            if (start := chord.start + i * spread) < end
        ]
        if rng.random() < 0.15 and end - chord.start > 2:
            passing = rng.choice([p for p in range(pitches[-1], pitches[-1] + 8) if p % 12 in chord.scale])
            notes.append(Note(end - 1.5, end - 1, passing))
    notes = tied(notes) if ring == 1 and not spread and rng.random() < 0.6 else notes
    part = Part(Role.PIANO, notes, pedalling(rng, chords) if rng.random() < 0.3 else [])
    return perform(
        rng, Piece(chords, [part]), Feel(beat_seconds, looseness_seconds=rng.choice([0, 0.004, 0.012]))
    )
