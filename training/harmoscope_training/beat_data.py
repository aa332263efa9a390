"""Examples for the beat network: generated music with exact beats, and model-labelled recordings."""

from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
import soundfile
from numpy.typing import NDArray

from . import bridge, corpus
from .audio_data import Sources
from .bridge import REGISTERS, TICKS_A_SECOND, Floats, Times
from .compose import lone, melody, metrical
from .compose.numerals import pick
from .compose.performance import Feel, perform
from .music import Note, Part, Piece, Role
from .sound import effects
from .sound.soundfont import RATE_HZ
from .sound.studio import Studio

_SECONDS = 24.0
_KINDS = "ensemble*76 arrangement*13 movement*4 free*7"
# A recording is heard at these speeds, which move its pitch too. At the first it gets a singer.
_SPEEDS = (1.0, 0.87, 1.15)
UNKNOWN = -1


@dataclass
class Rhythm:
    """Each beat has its fractional tick and three answers that are 1, 0 or `UNKNOWN`: whether it is to be
    trusted, whether a bar starts on it, and whether it has three equal parts."""

    features: NDArray[np.float16]
    ticks: Times
    answers: NDArray[np.int8]


def in_beats(path: Path, piece: Piece) -> Piece | None:
    """A piano arrangement timed in beats, if it keeps to its file's bars."""
    seconds = corpus.beat_seconds(path)

    def beats(time: float) -> float:
        return float(np.interp(time, seconds, np.arange(len(seconds))))

    chords = [replace(c, start=beats(c.start), end=beats(c.end)) for c in piece.chords]
    parts = [
        Part(
            part.role,
            [Note(beats(n.start) + 1e-4, beats(n.end), n.pitch, n.velocity) for n in part.notes],
            [(beats(down), beats(up)) for down, up in part.pedals],
        )
        for part in piece.parts
    ]
    on_grid = np.mean([np.cos(8 * np.pi * note.start) for part in parts for note in part.notes]) > 0.7
    return Piece(chords, parts) if on_grid and metrical.keeps_its_bars(chords, 4) else None


def generate_shard(seed: int, count: int, sources: Sources) -> list[Rhythm]:
    """`sources.pop` is timed in beats."""
    rng = Random(seed)
    return [_generate(rng, pick(rng, _KINDS), sources) for _ in range(count)]


def _generate(rng: Random, kind: str, sources: Sources) -> Rhythm:
    if kind == "free":
        return _rhythm(_no_pulse(rng, sources.studio), RATE_HZ, np.zeros(0), np.zeros((0, 3), np.int64))
    if kind == "ensemble":
        music = metrical.ensemble(rng, rng.choice(sources.charts), _SECONDS)
    elif kind == "arrangement":
        music = metrical.arrangement(rng, rng.choice(sources.pop), _SECONDS)
    else:
        music = metrical.movement(rng, _SECONDS)
    beats = np.array(music.piece.beats)
    answers = [(1, place % music.bar == 0, music.compound) for place in range(len(beats))]
    return _rhythm(sources.studio.record(rng, music.piece, _SECONDS), RATE_HZ, beats, np.array(answers))


def _no_pulse(rng: Random, studio: Studio) -> Floats:
    kind = pick(rng, "chords*3 shots speech*2 noise*1.5")
    if kind == "noise":
        return effects.hiss(rng, int(_SECONDS * RATE_HZ)) * np.float32(0.05)
    if kind == "speech":
        talk = Piece([], [Part(Role.SPEECH, melody.speech(rng, 2 * _SECONDS))])
        return studio.record(
            rng, perform(rng, talk, Feel(0.5, rubato=0.25, looseness_seconds=0.03)), _SECONDS
        )
    piece = (lone.chords if kind == "chords" else lone.one_shots)(rng, _SECONDS)
    # A chord that is struck again and again would have a pulse, but for this.
    return studio.record(rng, perform(rng, piece, Feel(1, rubato=0.25, looseness_seconds=0.005)), _SECONDS)


def _rhythm(samples: Floats, rate_hz: float, seconds: Times, answers: NDArray[np.int64]) -> Rhythm:
    features = bridge.beat_features(samples, rate_hz).astype(np.float16)
    return Rhythm(features, seconds * TICKS_A_SECOND, answers.astype(np.int8))


def read_song(studio: Studio, seed: int, path: Path) -> list[Rhythm]:
    rows = [line.split("\t") for line in path.with_suffix(".beats.tsv").read_text().splitlines()]
    seconds, places = np.array([float(row[0]) for row in rows]), np.array([int(row[1]) for row in rows])
    if len(rows) < 16:
        return []
    samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    changes = np.array([chord.start for chord in corpus.read_labels(path)])
    answers = np.stack(
        [_steady(seconds), bar_starts(seconds, places, changes), np.full(len(rows), UNKNOWN)], 1
    )
    mono = samples.mean(axis=1)
    versions = [_rhythm(mono, rate_hz * speed, seconds / speed, answers) for speed in _SPEEDS[1:]]
    sung = _with_singer(Random(seed), studio, path, mono, rate_hz, seconds)
    return [*versions, _rhythm(sung, rate_hz, seconds, answers)]


def _steady(seconds: Times) -> NDArray[np.int64]:
    """Whether each beat lies in a stretch that keeps to the recording's usual tempo."""
    lengths = np.diff(seconds)
    odd = np.abs(lengths / np.median(lengths) - 1) > 0.03 + 0.025 / np.median(lengths)
    return np.where(np.convolve(odd, np.ones(8), "full")[3 : 3 + len(seconds)] > 0, UNKNOWN, 1)


def bar_starts(seconds: Times, places: NDArray[np.int64], changes: Times) -> NDArray[np.int64]:
    """The teacher's bar lines where the chords change on them, or else those on which they clearly do."""
    beats = np.interp(changes, seconds, np.arange(len(seconds)))
    changed = np.bincount(np.round(beats + 0.15).astype(int), minlength=len(seconds) + 1)[: len(seconds)]
    result = np.full(len(seconds), UNKNOWN)
    for beat in range(len(seconds)):
        near = np.arange(max(0, beat - 32), min(len(seconds), beat + 33))
        fits = {bar: np.bincount((near - beat) % bar, changed[near], bar) for bar in (4, 3)}
        bar = 3 if fits[3].max() > 1.2 * fits[4].max() else 4
        second, most = np.sort(fits[bar])[-2:]
        if most >= 4 and most >= 1.6 * second and most > 0.5 * fits[bar].sum():
            result[beat] = fits[bar][0] == most
        elif places.max() == bar and fits[bar][(1 - places[beat]) % bar] >= 0.8 * most:
            result[beat] = places[beat] == 1
    return result


def _with_singer(rng: Random, studio: Studio, path: Path, mono: Floats, rate_hz: int, beats: Times) -> Floats:
    """The recordings are mostly instrumental, and a voice hides the beat in its own way."""
    counts = np.arange(len(beats))
    chords = [
        replace(c, start=round(np.interp(c.start, beats, counts)), end=round(np.interp(c.end, beats, counts)))
        for c in corpus.read_labels(path)
        if c.quality != corpus.UNKNOWN
    ]
    if not chords:
        return mono
    manner = melody.Manner(rng.randint(52, 72), (0.25, 0.5, 0.5, 0.5, 1, 1, 1.5, 2), 4)
    notes = []
    for note in melody.tune(rng, chords, 4, manner):
        start, end = (np.interp([note.start, note.end], counts, beats) + rng.gauss(0.02, 0.025)).clip(0)
        notes.append(replace(note, start=start, end=end))
    sung = studio.record(rng, Piece([], [Part(Role.VOICE, notes)]), len(mono) / rate_hz + 1)
    voice = np.interp(np.arange(len(mono)) * RATE_HZ / rate_hz, np.arange(len(sung)), sung)
    result: Floats = (mono + voice * mono.std() / (voice.std() + 1e-9) * rng.uniform(0.4, 1)).astype(
        np.float32
    )
    return result


def rises_at(rhythm: Rhythm, ticks: Times) -> float:
    """The spectrum's mean rise at those ticks."""
    rise = rhythm.features[:, :REGISTERS].astype(np.float32).mean(axis=1)
    return float(np.interp(ticks, np.arange(len(rise)), rise).mean())
