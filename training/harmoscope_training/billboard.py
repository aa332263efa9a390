"""Real songs' chords, bars and chroma, from the McGill Billboard set (Burgoyne, Wild, Fujinaga, 2011)."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np

from . import corpus
from .bridge import Floats
from .music import QUALITIES, Chord, Key, fitted

_BEATS_IN_BAR = {"3/4": 3, "6/8": 3}


@dataclass(frozen=True)
class Chart:
    """A song's chords, timed in beats and without a gap."""

    name: str
    chords: list[Chord]
    bar: int
    beat_seconds: float

    def excerpt(self, rng: Random, beats: float) -> list[Chord]:
        """About that many beats from a bar line, in any key, moved to time 0."""
        start = self.bar * rng.randrange(1 + max(0, int((self.chords[-1].end - beats) / self.bar)))
        semitones = rng.randrange(12)
        return [
            replace(
                chord.transposed(semitones),
                start=max(0, chord.start - start),
                end=min(chord.end - start, beats),
            )
            for chord in self.chords
            if chord.end > start and chord.start < start + beats - 0.5
        ]


@dataclass(frozen=True)
class Record:
    """A song's chords in seconds, each with the recording's mean bass and treble chroma."""

    chords: list[Chord]
    chroma: Floats


def charts(folder: Path) -> list[Chart]:
    found = (_chart(path) for path in sorted(folder.glob("*.chart.txt")))
    return [chart for chart in found if chart]


def records(folder: Path) -> list[Record]:
    found = []
    for path in sorted(folder.glob("*.chart.txt")):
        song = _stem(path)
        sounding = [label != "N" for _, _, label in corpus.rows(song.with_suffix(".chords.lab"))]
        chroma = np.load(song.with_suffix(".chroma.npy"))[sounding].astype(np.float32) / 50
        found.append(Record([_triad_if_open(c) for c in corpus.read_labels(song)], chroma.reshape(-1, 2, 12)))
    return [record for record in found if any(chord.key for chord in record.chords)]


def written_bars(path: Path) -> list[tuple[list[str], str | None]]:
    """The bars as transcribed: the labels in each, and the letter of a section that it starts."""
    bars: list[tuple[list[str], str | None]] = []
    for line in (
        line.split("\t")[1] for line in path.read_text().splitlines() if "|" in line and "\t" in line
    ):
        letter, repeats = re.match(r"([A-Z])'*,", line), re.search(r"\| x(\d+)", line)
        for index, bar in enumerate(line.split("|")[1:-1] * int(repeats.group(1) if repeats else 1)):
            labels: list[str] = []
            for word in (word for word in bar.split() if not word.startswith("(")):
                labels.append(labels[-1] if word == "." and labels else word if ":" in word else "N")
            bars.append((labels or ["N"], letter.group(1) if letter and index == 0 else None))
    return bars


def _stem(chart: Path) -> Path:
    return chart.with_name(chart.name.removesuffix(".chart.txt"))


def _chart(path: Path) -> Chart | None:
    text = path.read_text()
    meter = re.search(r"# metre: (\S+)", text)
    bar = _BEATS_IN_BAR.get(meter.group(1) if meter else "", 4)
    lines = [line.split("\t") for line in text.splitlines() if "\t" in line]
    seconds = np.array([float(time) for time, _ in lines])
    bars = np.array([_bars_in(line) for _, line in lines[:-1]])
    beats = np.concatenate([[0], np.cumsum(bars)]) * bar

    chords: list[Chord] = []
    for chord in corpus.read_labels(_stem(path)):
        length = float(np.diff(np.round(2 * np.interp([chord.start, chord.end], seconds, beats)))[0]) / 2
        chord, start = _triad_if_open(chord), chords[-1].end if chords else 0.0
        if length <= 0 or chord.key is None:
            continue
        if chords and replace(chords[-1], start=chord.start, end=chord.end) == chord:
            chords[-1] = replace(chords[-1], end=start + length)
        else:
            chords.append(replace(chord, start=start, end=start + length))
    if not chords:
        return None
    beat_seconds = float(np.median(np.diff(seconds)[bars > 0] / bars[bars > 0])) / bar
    return Chart(_stem(path).name, chords, bar, float(np.clip(beat_seconds, 0.28, 1.1)))


def _bars_in(line: str) -> int:
    repeats = re.search(r"\| x(\d+)", line)
    return max(0, line.count("|") - 1) * int(repeats.group(1) if repeats else 1)


def _triad_if_open(chord: Chord) -> Chord:
    """A chord with no third takes its key's, which is how a band's power chord is heard."""
    if chord.quality not in (corpus.UNKNOWN, "1"):
        return chord
    scale = (chord.key or Key(chord.root, False)).scale
    quality = "min" if (chord.root + 3) % 12 in scale and chord.root in scale else "maj"
    tones = [(chord.root + step) % 12 for step in QUALITIES[quality]]
    return replace(chord, quality=quality, scale=fitted(scale, tones))
