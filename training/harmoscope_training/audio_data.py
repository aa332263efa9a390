"""Renders labelled clips, and keeps their spectra."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np
import soundfile
from numpy.typing import NDArray

from . import bridge, corpus, targets
from .billboard import Chart
from .bridge import FRAME_SECONDS, Floats, Integers
from .compose import band, classical, lone, melody, rhythm_section
from .compose.numerals import pick
from .compose.performance import Feel, perform
from .music import Chord, Part, Piece, Role
from .sound.soundfont import RATE_HZ
from .sound.studio import Studio

CLIP_SECONDS = 21.0
# A take is shorter, so that the same time holds more instruments and more first chords.
TAKE_SECONDS = 10.5
_PLAIN_SECONDS = 70.0
# The shares of each kind of clip in a shard of mixes, and in one of takes.
MIXES = "hit*46 song*12 riff*8 vamp*3 pop*9 chorale*6 movement*4 line*7 none*4 clatter*1.5"
TAKES = "chords*82 shots*18"
# A frame is labelled with the chord this long before its end, since its newest samples are barely heard.
_LABEL_DELAY_SECONDS = 0.04
# Spectra are stored this many times larger, which keeps their quiet bands within half precision.
_STORED_GAIN = 1000
# A take's chord stays while it is louder than the noise and no more than this far under its own peak. It has
# gone once it is this much fainter again. Between the two, any answer will do.
_HEARD_DB, _DOUBT_DB = 50, 12
# A chord that is damped is named for this long after, and may be for longer.
_RING_SECONDS, _DOUBT_SECONDS = 0.25, 0.7
# The teacher starts every recording with no chord, whatever is played.
_TEACHER_START_SECONDS = 3.0


@dataclass
class Clip:
    kind: str
    spectra: NDArray[np.float16]
    labels: Integers


@dataclass(frozen=True)
class Sources:
    """What clips are made from."""

    studio: Studio
    pop: list[Piece]
    charts: list[Chart]


def _clip(kind: str, spectra: Floats, chords: list[Chord], speed: float = 1.0) -> Clip:
    times = ((np.arange(len(spectra)) + 1) * FRAME_SECONDS - _LABEL_DELAY_SECONDS) * speed
    return Clip(kind, (spectra * _STORED_GAIN).astype(np.float16), targets.at(targets.table(chords), times))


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


def generate_shard(seed: int, kinds: str, count: int, sources: Sources) -> list[Clip]:
    rng = Random(seed)
    return [_generate(rng, pick(rng, kinds), sources) for _ in range(count)]


def _generate(rng: Random, kind: str, sources: Sources) -> Clip:
    studio, chart = sources.studio, rng.choice(sources.charts)
    # Claiming another rate detunes the whole mix, which the front end must then find and follow.
    speed = 2 ** (rng.choice([0, rng.uniform(-10, 10), rng.uniform(-38, 38)]) / 1200)
    if kind == "clatter":
        return _clip("none", bridge.spectra(studio.clatter(rng, CLIP_SECONDS), RATE_HZ), [])
    if kind in ("chords", "shots"):
        piece = (lone.chords if kind == "chords" else lone.one_shots)(rng, TAKE_SECONDS)
        sound, noise = studio.take(rng, piece, TAKE_SECONDS)
        chords = while_heard(piece.chords, sound, noise)
        return _clip(kind, bridge.spectra(sound + noise, RATE_HZ * speed), chords, speed)
    composers: dict[str, Callable[[Random, float], Piece]] = {
        "hit": lambda rng, seconds: band.hit(rng, chart, seconds),
        "line": lambda rng, seconds: lone.line(rng, chart, seconds),
        "pop": lambda rng, _: _arranged_pop(rng, rng.choice(sources.pop)),
        "song": band.song,
        "riff": band.riff,
        "vamp": band.vamp,
        "chorale": classical.chorale,
        "movement": classical.movement,
        "none": band.no_harmony,
    }
    piece = composers[kind](rng, CLIP_SECONDS)
    at_home = len(piece.parts) == 1 and bool(piece.parts[0].notes) and rng.random() < 0.7
    samples = (
        np.add(*studio.take(rng, piece, CLIP_SECONDS)) if at_home else studio.record(rng, piece, CLIP_SECONDS)
    )
    return _clip(kind, bridge.spectra(samples, RATE_HZ * speed), piece.chords, speed)


def while_heard(chords: list[Chord], sound: Floats, noise: Floats) -> list[Chord]:
    """Each chord for as long as it can be heard, and then a stretch that is unknown."""
    block = RATE_HZ // 20
    powers = np.square(sound[: len(sound) // block * block]).reshape(-1, block).mean(axis=1)
    levels_db, noise_db = (10 * np.log10(each + 1e-12) for each in (powers, np.square(noise).mean()))
    result = []
    for chord, following in zip(chords, [*(chord.start for chord in chords[1:]), np.inf], strict=True):
        first = int(chord.start * 20)
        own_db = levels_db[first : int(min(following * 20, len(levels_db)))]
        floor_db = max(noise_db, own_db.max(initial=-120) - _HEARD_DB)
        clear, faint = (
            (first + 1 + np.flatnonzero(own_db > least).max(initial=0)) / 20
            for least in (floor_db, floor_db - _DOUBT_DB)
        )
        end = min(following, min(chord.end, clear) + _RING_SECONDS)
        if following - end < _DOUBT_SECONDS - _RING_SECONDS and chord.end >= following:
            end = following
        result.append(replace(chord, end=end))
        if end < following:
            result.append(
                Chord(
                    0,
                    corpus.UNKNOWN,
                    0,
                    None,
                    (),
                    end,
                    min(following, max(faint + 0.3, end + _DOUBT_SECONDS)),
                )
            )
    return result


def plain_pop(studio: Studio, seed: int, piece: Piece) -> Clip:
    """A long stretch of a piano arrangement on one instrument: cheap, and all that its key needs."""
    rng = Random(seed)
    start = rng.uniform(0, max(0, piece.chords[-1].end - _PLAIN_SECONDS)) * (rng.random() < 0.8)
    piece = corpus.excerpt(piece, start, _PLAIN_SECONDS)
    notes = [note for part in piece.parts for note in part.notes]
    part = Part(Role.PIANO, notes, piece.parts[-1].pedals)
    return _clip("plain", bridge.spectra(studio.sketch(rng, part, _PLAIN_SECONDS), RATE_HZ), piece.chords)


def plain_hit(studio: Studio, seed: int, chart: Chart) -> Clip:
    """The same for a hit song's chords, with no tune to give its key away."""
    rng = Random(seed)
    chords = chart.excerpt(rng, _PLAIN_SECONDS / chart.beat_seconds)
    part = band.accompanist(rng, pick(rng, "strum blocks"), chords, chart.bar, 0, True)
    piece = perform(rng, Piece(chords, [part]), Feel(chart.beat_seconds))
    samples = studio.sketch(rng, piece.parts[0], min(_PLAIN_SECONDS, piece.chords[-1].end))
    return _clip("plain", bridge.spectra(samples, RATE_HZ), piece.chords)


def plain_line(studio: Studio, seed: int, chart: Chart) -> Clip:
    """The same for a bass line or a tune."""
    rng = Random(seed)
    piece = lone.line(rng, chart, CLIP_SECONDS)
    return _clip(
        "line", bridge.spectra(studio.sketch(rng, piece.parts[0], CLIP_SECONDS), RATE_HZ), piece.chords
    )


def read_song(path: Path) -> Clip:
    samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    chords = corpus.read_labels(path)
    if chords:
        chords.insert(
            0, Chord(0, corpus.UNKNOWN, 0, None, (), 0, min(chords[0].start, _TEACHER_START_SECONDS))
        )
    return _clip("recording", bridge.spectra(samples.mean(axis=1), rate_hz), chords)


def vocal_for(studio: Studio, seed: int, path: Path, song: Clip) -> Clip:
    """A singer alone, who follows a recording's chords. The recordings are mostly instrumental."""
    rng, beat = Random(seed), 0.5
    known = [chord for chord in corpus.read_labels(path) if chord.quality != corpus.UNKNOWN]
    chords = [replace(chord, start=chord.start / beat, end=chord.end / beat) for chord in known]
    manner = melody.Manner(rng.randint(52, 72), (0.5, 0.5, 0.5, 1, 1, 1.5, 2, 3), rng.choice([2.5, 4, 8]))
    parts = [Part(Role.VOICE, melody.tune(rng, chords, 4, manner))] if chords else []
    samples = studio.record(
        rng, perform(rng, Piece([], parts), Feel(beat)), (len(song.spectra) + 1) * FRAME_SECONDS
    )
    return _clip("vocal", bridge.spectra(samples, RATE_HZ)[: len(song.spectra)], [])
