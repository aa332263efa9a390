"""Renders labelled clips and stores their spectra, a shard to a file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import soundfile
from numpy.typing import NDArray

from . import bridge, corpus, targets
from .bridge import FRAME_SECONDS, Floats, Integers
from .compose import band, classical, melody, practice, rhythm_section
from .compose.numerals import pick
from .compose.performance import Feel, perform
from .music import Chord, Note, Part, Piece, Role, above
from .sound.soundfont import RATE_HZ
from .sound.studio import Studio

CLIP_SECONDS = 21.0
_PLAIN_SECONDS = 70.0
CLIPS_PER_SHARD = 100
# The shares of each kind of clip in a usual shard, and in one of what is too rare there to learn from.
MUSIC = "song*66 pop*13 chorale*9 movement*4 lone*3.5 none*6"
RARITIES = "chords*70 vamp*30"
# A frame is labelled with the chord this long before its end, since its newest samples are barely heard.
_LABEL_DELAY_SECONDS = 0.04
# Spectra are stored this many times larger, which keeps their quiet bands within half precision.
_STORED_GAIN = 1000


@dataclass
class Clip:
    kind: str
    spectra: NDArray[np.float16]
    labels: Integers


def _clip(kind: str, spectra: Floats, chords: list[Chord], speed: float = 1.0) -> Clip:
    times = ((np.arange(len(spectra)) + 1) * FRAME_SECONDS - _LABEL_DELAY_SECONDS) * speed
    return Clip(kind, (spectra * _STORED_GAIN).astype(np.float16), targets.at(targets.table(chords), times))


@cache
def _studio() -> Studio:
    return Studio()


def _arranged_pop(rng: Random, piece: Piece) -> Piece:
    """A stretch of a piano arrangement with its tune sung, and often a rhythm section."""
    piece = corpus.excerpt(piece, rng.choice(piece.chords[: -12 or None]).start - 0.03, CLIP_SECONDS)
    if any(chord.quality == corpus.UNKNOWN for chord in piece.chords) or not piece.chords:
        return piece
    beat = float(np.median([chord.end - chord.start for chord in piece.chords]))
    beat /= 2 ** round(float(np.log2(beat / 0.6)))
    parts = [
        replace(part, role=rng.choice([Role.PIANO, Role.PIANO, Role.GUITAR, Role.KEYS]))
        for part in piece.parts
    ]
    if len(parts) > 1:
        parts[0] = Part(rng.choice([Role.VOICE] * 4 + [Role.LEAD]), parts[0].notes)
    if rng.random() < 0.65:
        chords = [replace(c, start=c.start / beat, end=c.end / beat) for c in piece.chords]
        rhythm = [
            Part(Role.BASS, rhythm_section.bass_line(rng, chords, 4, "pop")),
            Part(Role.DRUMS, rhythm_section.drums(rng, CLIP_SECONDS / beat, 4)),
        ]
        parts += perform(rng, Piece([], rhythm), Feel(beat)).parts
    return Piece(piece.chords, parts)


def _any_chords(rng: Random, seconds: float) -> Piece:
    """Every type of chord, on any instrument and at times over a bass."""
    piece = practice.chords_tried(rng, seconds, unrelated=1)
    parts = [
        replace(piece.parts[0], role=rng.choice([Role.PIANO, Role.KEYS, Role.KEYS, Role.GUITAR, Role.PAD]))
    ]
    if rng.random() < 0.3:
        parts.append(Part(Role.BASS, [Note(c.start, c.end - 0.02, above(c.bass, 29)) for c in piece.chords]))
    return Piece(piece.chords, parts)


def generate_shard(seed: int, kinds: str, pop: list[Piece]) -> list[Clip]:
    rng, clips = Random(seed), []
    composers: dict[str, Callable[[Random, float], Piece]] = {
        "song": band.song,
        "vamp": band.vamp,
        "chords": _any_chords,
        "chorale": classical.chorale,
        "movement": classical.movement,
        "lone": band.lone_line,
        "none": band.no_harmony,
    }
    for _ in range(CLIPS_PER_SHARD):
        kind = pick(rng, kinds)
        piece = _arranged_pop(rng, rng.choice(pop)) if kind == "pop" else composers[kind](rng, CLIP_SECONDS)
        # Claiming another rate detunes the whole mix, which the front end must then find and follow.
        speed = 2 ** (rng.choice([0, rng.uniform(-10, 10), rng.uniform(-38, 38)]) / 1200)
        samples = _studio().record(rng, piece, CLIP_SECONDS)
        clips.append(_clip(kind, bridge.spectra(samples, RATE_HZ * speed), piece.chords, speed))
    return clips


def plain_pop(seed: int, piece: Piece) -> Clip:
    """A long stretch of a piano arrangement on one instrument: cheap, and all that its key needs."""
    rng = Random(seed)
    start = rng.uniform(0, max(0, piece.chords[-1].end - _PLAIN_SECONDS)) * (rng.random() < 0.8)
    piece = corpus.excerpt(piece, start, _PLAIN_SECONDS)
    notes = [note for part in piece.parts for note in part.notes]
    part = Part(Role.PIANO, notes, piece.parts[-1].pedals)
    return _clip("plain", bridge.spectra(_studio().sketch(rng, part, _PLAIN_SECONDS), RATE_HZ), piece.chords)


def read_song(path: Path) -> Clip:
    samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    return _clip("recording", bridge.spectra(samples.mean(axis=1), rate_hz), corpus.read_labels(path))


def vocal_for(seed: int, path: Path, song: Clip) -> Clip:
    """A singer alone, who follows a recording's chords. The recordings are mostly instrumental."""
    rng, beat = Random(seed), 0.5
    known = [chord for chord in corpus.read_labels(path) if chord.quality != corpus.UNKNOWN]
    chords = [replace(chord, start=chord.start / beat, end=chord.end / beat) for chord in known]
    manner = melody.Manner(rng.randint(52, 72), (0.5, 0.5, 0.5, 1, 1, 1.5, 2, 3), rng.choice([2.5, 4, 8]))
    parts = [Part(Role.VOICE, melody.tune(rng, chords, 4, manner))] if chords else []
    samples = _studio().record(
        rng, perform(rng, Piece([], parts), Feel(beat)), (len(song.spectra) + 1) * FRAME_SECONDS
    )
    return _clip("vocal", bridge.spectra(samples, RATE_HZ)[: len(song.spectra)], [])
