"""Music with known beats and bars: bands in each groove, piano arrangements, drum loops and movements."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from .. import corpus
from ..billboard import Chart
from ..music import Chord, Note, Part, Piece, Role
from . import band, classical, comping, grooves, melody, rhythm_section, song_harmony
from .grooves import Groove
from .numerals import pick
from .performance import Feel, perform


@dataclass(frozen=True)
class Metrical:
    """A performed piece that begins on a bar line."""

    piece: Piece
    bar: int
    # Each beat is played as three equal parts.
    compound: bool = False


def keeps_its_bars(chords: list[Chord], bar: int) -> bool:
    """Whether chords timed in beats change most on the bar lines, as they do unless a bar was lost."""
    places = np.bincount([int(chord.start + 0.6) % bar for chord in chords[1:]], minlength=bar)
    return bool(places[0] >= places.max() and places[0] >= 0.4 * places.sum())


def ensemble(rng: Random, chart: Chart, seconds: float) -> Metrical:
    [name] = rng.choices(list(grooves.SHARES), list(grooves.SHARES.values()))
    groove = grooves.GROOVES[name]
    bar, style, beat_seconds = groove.bar, pick(rng, groove.styles), 60 / rng.triangular(*groove.bpm)
    bars = int(1.1 * seconds / beat_seconds / bar) + 1
    chords = _harmony(rng, chart, style, groove, bars * bar, beat_seconds)
    compound, alone = name in ("6/8", "12/8"), rng.random() < 0.1

    players = [pick(rng, band.PLAYERS[style]) for _ in range(1 if alone else rng.choice([1, 1, 2, 2, 3]))]
    parts = [band.accompanist(rng, player, chords, bar, rng.choice([0, 0.4]), alone) for player in players]
    if name == "reggae":
        parts[0] = _repeated(rng, chords, [False, False, True, rng.random() < 0.3], 0.5)
    elif compound:
        parts[0] = _repeated(rng, chords, [True, True, True, False], 1)
    elif name in ("waltz", "country", "swing") and rng.random() < 0.5:
        beats = [False, True, True] if name == "waltz" else [name == "swing", True]
        parts[0] = _repeated(rng, chords, [each and not step for each in beats for step in range(4)], 2.5)
    parts += band.lead_parts(rng, chords, bar, style) if rng.random() < 0.85 else []
    if not alone and rng.random() < 0.95:
        parts.append(Part(Role.BASS, rhythm_section.bass_line(rng, chords, bar, style)))
    if not alone and rng.random() < 0.2:
        parts.append(Part(Role.KEYS, melody.ostinato(rng, chords, bar, rng.randint(55, 72))))
    drums = [Part(Role.DRUMS, grooves.drums(rng, groove, bars))]
    parts = drums if rng.random() < 0.05 else parts + drums * (not alone and rng.random() < 0.88)
    for part in parts[1:]:
        if rng.random() < 0.25:
            start = bar * rng.randrange(-2, bars)
            end = start + bar * rng.choice([1, 2, 4, 8])
            part.notes = [note for note in part.notes if not start <= note.start < end]
    return Metrical(_played(rng, Piece(chords, parts), groove, beat_seconds, alone), bar, compound)


def arrangement(rng: Random, piece: Piece, seconds: float) -> Metrical:
    """A stretch of a piano arrangement that is timed in beats, perhaps sung and with a rhythm section."""
    groove, beat_seconds = grooves.GROOVES["pop"], 60 / rng.triangular(62, 140, 80)
    bars = int(1.1 * seconds / beat_seconds / 4) + 1
    start = 4 * rng.randrange(max(1, int(piece.chords[-1].end / 4) - bars))
    piece = corpus.excerpt(piece, start, 4 * bars)
    parts, alone = list(piece.parts), rng.random() < 0.45
    if not alone:
        roles = [Role.VOICE, *rng.choices([Role.PIANO, Role.GUITAR, Role.KEYS], k=len(parts))]
        parts = [replace(part, role=role) for part, role in zip(parts, roles, strict=False)]
        parts += [Part(Role.DRUMS, grooves.drums(rng, groove, bars))] * (rng.random() < 0.5)
    straight = replace(groove, feels=(grooves.STRAIGHT,))
    return Metrical(_played(rng, Piece(piece.chords, parts), straight, beat_seconds, alone), 4)


def movement(rng: Random, seconds: float) -> Metrical:
    bar = rng.choice([3, 4])
    return Metrical(classical.movement_in(rng, bar, 60 / rng.triangular(60, 170, 100), seconds), bar)


def _harmony(
    rng: Random, chart: Chart, style: str, groove: Groove, beats: int, beat_seconds: float
) -> list[Chord]:
    """A real song's chords if they suit the tempo, and otherwise invented ones."""
    bar = groove.bar
    if style != "riff" and chart.bar == bar and abs(np.log2(chart.beat_seconds / beat_seconds)) < 0.45:
        chords = chart.excerpt(rng, beats)
        if rng.random() < 0.8 and keeps_its_bars(chords, bar):
            return chords
    while True:
        chords = song_harmony.progression(rng, style, max(bar, 3) if bar > 2 else 4, beats * (1 + (bar == 2)))
        if bar == 2:
            chords = [replace(chord, start=chord.start / 2, end=chord.end / 2) for chord in chords]
        if keeps_its_bars(chords, bar):
            return band.pushed(rng, chords, bar)


def _repeated(rng: Random, chords: list[Chord], sixteenths: list[bool], ring: float) -> Part:
    """One player who strikes each chord, or picks its notes, on those sixteenths."""
    lowest, picks = rng.randint(50, 64), ring == 1 and rng.random() < 0.7
    notes = []
    for chord in chords:
        voicing = comping.keyboard_voicing(rng, chord, lowest, 0)
        for count, (start, _, _) in enumerate(comping.strokes(chord, sixteenths, 0.25, lands=False)):
            pitches = [[voicing[0] - 12, *voicing, *voicing[1::-1]][count % 6 % (len(voicing) + 3)]]
            end = min(chord.end, start + (2 if picks else ring / 4))
            notes += [Note(start, end, pitch) for pitch in (pitches if picks else voicing)]
    return Part(rng.choice([Role.GUITAR, Role.GUITAR, Role.PIANO, Role.KEYS]), notes)


def _played(rng: Random, piece: Piece, groove: Groove, beat_seconds: float, alone: bool) -> Piece:
    feel, accent = rng.choice(groove.feels), rng.choice([0, 0.1, 0.25])

    def placed(beats: float) -> float:
        return beats // 1 + float(np.interp(beats % 1, [0, 0.25, 0.5, 0.75, 1], [0, *feel, 1]))

    def felt(note: Note) -> Note:
        weakness = (note.start % groove.bar > 0.2) + (note.start % 1 > 0.2)
        return Note(
            placed(note.start), placed(note.end), note.pitch, note.velocity * (1 - accent * weakness / 2)
        )

    parts = [replace(part, notes=[felt(note) for note in part.notes]) for part in piece.parts]
    by_hand = alone or rng.random() < 0.6
    rubato, looseness = rng.uniform(0, 0.04 if alone else 0.012), rng.uniform(0.003, 0.02)
    slowing = 1 + rng.gauss(0, 0.001) * by_hand
    timing = Feel(beat_seconds, 0.5, rubato * by_hand, looseness * by_hand, rng.uniform(0, 0.6), slowing)
    return perform(rng, Piece(piece.chords, parts), timing)
