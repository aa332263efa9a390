"""One instrument by itself: chords tried one after another, single notes, and lines."""

from dataclasses import replace
from random import Random

from ..billboard import Chart
from ..music import QUALITIES, Chord, Note, Part, Piece, Role, above, chord_at
from . import comping, melody, rhythm_section, song_harmony
from .numerals import pick
from .performance import Feel, perform
from .practice import tied

_PLAYERS = "PIANO*32 GUITAR*32 KEYS*15 PAD*12 DRIVEN_GUITAR*9"
_TYPES = (
    "maj*27 min*22 7*8 maj7*6 min7*7 hdim7*1.5 dim*2 dim7*1.2 aug*1.5 sus2*2 sus4*2 maj6*1.5 min6*1.2"
    " 5*4 sus4(b7)*2.5 maj(9)*3 9*2.5 min9*2.5 maj9*2.5"
)
# How often each type is inverted. The others would then be each other's notes, and be named from the bass.
_INVERTED = {"maj": 0.4, "min": 0.4, "7": 0.25, "maj7": 0.2, "min7": 0.15, "dim": 0.2}
# The range of a chord's length, and of the silence after it, in seconds.
_MANNERS = {
    "spaced": ((0.6, 3.5), (0.1, 1.8)),
    "legato": ((0.5, 3.0), (0.0, 0.0)),
    "stabs": ((0.12, 0.45), (0.15, 1.8)),
    "left": ((3.0, 7.0), (0.0, 1.5)),
}
# A silence shorter than this belongs to the chord before it.
_BREATH_SECONDS = 0.7


def chords(rng: Random, seconds: float) -> Piece:
    """Any type of chord in any order: struck, strummed or rolled, then held, repeated or cut short."""
    role, manner = Role[pick(rng, _PLAYERS)], pick(rng, "spaced*4 legato*3 stabs*2.5 left*1.5")
    lengths, rests = _MANNERS[manner]
    guitar = role in (Role.GUITAR, Role.DRIVEN_GUITAR)
    spread = rng.choice([0.004, 0.01, 0.015, 0.03, 0.05] if guitar else [0, 0, 0, 0.004, 0.01, 0.04])
    spread, unevenness = min(spread, lengths[0] / 12), rng.choice([0.04, 0.1, 0.16])
    every = rng.uniform(0.2, 0.9) if manner != "stabs" and rng.random() < 0.25 else 99
    types = "5*3 maj min" if role == Role.DRIVEN_GUITAR and rng.random() < 0.7 else _TYPES
    labels: list[Chord] = []
    notes: list[Note] = []
    time, root = _lead_in(rng), rng.randrange(12)
    while time < seconds:
        root = (root + rng.choice([0, 5, 7, 2, 9, *range(12)])) % 12
        chord = _chord(rng, root, pick(rng, types))
        pitches = _fretted(rng, chord) if guitar and rng.random() < 0.7 else _fingered(rng, chord, guitar)
        start, end, force = time, time + rng.uniform(*lengths), rng.uniform(0.35, 0.9)
        while start < end - 0.1:
            upward = guitar and rng.random() < (0.4 if start > time else 0.1)
            for index, pitch in enumerate(pitches[::-1] if upward else pitches):
                velocity = min(1, max(0.15, force + rng.gauss(0, unevenness)))
                onset = start + index * spread + rng.uniform(0, 0.012)
                notes.append(Note(onset, max(onset + 0.05, min(end, start + every)), pitch, velocity))
            start += every
        labels.append(replace(chord, start=time, end=end))
        time = end + rng.uniform(*rests)
    notes = tied(notes) if manner == "legato" and rng.random() < 0.3 else notes
    return Piece(_bridged(labels), [Part(role, notes)])


def one_shots(rng: Random, seconds: float) -> Piece:
    """Single notes with silence between, from C1 up."""
    role = Role[pick(rng, "BASS*5 PIANO*3 GUITAR*1.5 KEYS*1.5 LEAD PAD")]
    lowest, highest = {Role.BASS: (24, 52), Role.PIANO: (24, 92), Role.GUITAR: (38, 84)}.get(role, (36, 90))
    notes, time = [], _lead_in(rng)
    while time < seconds:
        length = 10 ** rng.uniform(-0.6, 0.55)
        notes.append(Note(time, time + length, rng.randint(lowest, highest), rng.uniform(0.4, 1)))
        time += length + rng.uniform(0, 1.8)
    labels = [Chord(n.pitch % 12, "1", n.pitch % 12, None, (), n.start, n.end) for n in notes]
    return Piece(_bridged(labels), [Part(role, notes)])


def line(rng: Random, chart: Chart, seconds: float) -> Piece:
    """A bass line or a tune, labelled note by note with its key."""
    beat_seconds, style = 60 / rng.uniform(60, 140), pick(rng, "pop*3 folk groove*2 riff*3 chart*3")
    beats = seconds / beat_seconds
    harmony = (
        chart.excerpt(rng, beats) if style == "chart" else song_harmony.progression(rng, style, 4, beats)
    )
    role = Role[pick(rng, "BASS*8 LEAD*3 VOICE*3 PIANO*2 KEYS GUITAR*2 PAD*.5")]
    if role == Role.BASS and rng.random() < 0.7:
        notes = rhythm_section.bass_line(rng, harmony, 4, style)
    else:
        centre = rng.randint(34, 44) if role == Role.BASS else rng.randint(48, 78)
        lengths = rng.choice([(0.5, 0.5, 0.5, 1), (0.5, 1, 1, 2), (0.5, 1, 1, 2), (1, 2, 4)])
        notes = melody.tune(
            rng, harmony, 4, melody.Manner(centre, lengths, rng.choice([2, 4, 8]), rests=0.05)
        )
    ends = [note.start for note in notes[1:]] + [beats + 8]
    labels = [
        Chord(
            n.pitch % 12,
            "1",
            n.pitch % 12,
            chord_at(harmony, n.start).key,
            (),
            n.start,
            min(end, n.end + 0.5),
        )
        for n, end in zip(notes, ends, strict=False)
    ]
    parts = [Part(role, notes)]
    if role == Role.BASS and rng.random() < 0.2:
        parts.append(Part(Role.DRUMS, rhythm_section.drums(rng, beats, 4)))
    return perform(rng, Piece(labels, parts), Feel(beat_seconds, start_seconds=_lead_in(rng)))


def _lead_in(rng: Random) -> float:
    return rng.choice([0, rng.uniform(0, 0.05), rng.uniform(0, 0.6), rng.uniform(0, 2)])


def _chord(rng: Random, root: int, quality: str) -> Chord:
    steps = QUALITIES[quality]
    # A minor seventh over its third is a sixth chord.
    basses = steps[2:] if quality == "min7" else steps[1:]
    return Chord(root, quality, (root + rng.choice(basses) * (rng.random() < _INVERTED.get(quality, 0))) % 12)


def _fretted(rng: Random, chord: Chord) -> list[int]:
    if chord.quality == "5":
        low = above(chord.root, rng.choice([38, 40, 40, 45]))
        return [low, low + 7, low + 12][: rng.choice([2, 3])]
    return comping.guitar_voicing(chord, rng.choice([0, 0, 0, 0, 1, 2, 3, 5, 7, 9]))


def _fingered(rng: Random, chord: Chord, guitar: bool) -> list[int]:
    """Close in one hand, open, or over a bass in the other."""
    tones = chord.tones
    if len(tones) > 3 and chord.quality in ("7", "9", "min9", "maj9") and rng.random() < 0.3:
        del tones[2]
    shape = pick(rng, "close*3 open" if guitar else "close*5 open hands*4")
    lowest = rng.randint(45, 66) if guitar else round(rng.triangular(40, 76, 55))
    bass = above(chord.bass, rng.randint(28, 48) if shape == "hands" else lowest)
    if shape == "hands":
        left = [
            bass,
            *rng.choice([[], [], [bass + 12], [above(chord.tones[-1 if len(tones) < 3 else 2], bass + 5)]]),
        ]
        return sorted({*left, *(above(tone, max(lowest, bass + 7, 52)) for tone in tones)})
    upper = sorted(above(tone, bass + 1) for tone in tones if tone != chord.bass)
    # A ninth lies over the other tones more often than among them.
    if shape == "open" or (QUALITIES[chord.quality][-1] == 2 and rng.random() < 0.8):
        upper[0] += 12 * (len(upper) > 1)
    return sorted({bass, *upper, *[bass + 12] * (rng.random() < 0.25)})


def _bridged(labels: list[Chord]) -> list[Chord]:
    starts = [label.start for label in labels[1:]] + [float("inf")]
    return [
        replace(label, end=following) if following - label.end < _BREATH_SECONDS else label
        for label, following in zip(labels, starts, strict=True)
    ]
