"""Measures the sections that the program finds in hit songs' true chords, played as MIDI in their true bars.

See docs/chart.md.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np

from . import billboard, corpus
from .bridge import ROOT
from .music import QUALITIES, above

_BAR_TICKS, _BAR_SECONDS = 4 * 480, 2

# The letter of the section that each bar starts, if it starts one.
Starts = list[str | None]


def write_midi(path: Path, bars: list[list[str]]) -> None:
    events = []
    for number, labels in enumerate(bars):
        for index, label in enumerate(labels):
            chord = corpus.read_chord(label, None) if label != "N" else None
            start, end = (round(_BAR_TICKS * (number + i / len(labels))) for i in (index, index + 1))
            if chord and chord.quality in QUALITIES:
                for pitch in (above(chord.bass, 36), *(above(tone, 55) for tone in chord.tones)):
                    events += [(start, "note_on", pitch), (end, "note_off", pitch)]
    track, now = mido.MidiTrack([mido.MetaMessage("time_signature")]), 0
    for tick, kind, pitch in sorted(events):
        track.append(mido.Message(kind, note=pitch, time=tick - now))
        now = tick
    mido.MidiFile(tracks=[track], ticks_per_beat=_BAR_TICKS // 4).save(path)


def scores(found: Starts, true: Starts) -> tuple[float, float]:
    """The F-measures of the starts, to the bar, and of the pairs of bars that share a letter."""

    def inner(starts: Starts) -> set[int]:
        return {bar for bar, letter in enumerate(starts) if letter and bar}

    def alike(starts: Starts) -> set[tuple[int, int]]:
        letters = [next((each for each in starts[bar::-1] if each), "") for bar in range(len(starts))]
        return {(a, b) for a in range(len(letters)) for b in range(a) if letters[a] == letters[b]}

    starts, pairs = (inner(found), inner(true)), (alike(found), alike(true))
    return (
        2 * len(starts[0] & starts[1]) / max(1, len(starts[0]) + len(starts[1])),
        2 * len(pairs[0] & pairs[1]) / max(1, len(pairs[0]) + len(pairs[1])),
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training.chart_checks", description=__doc__)
    parser.add_argument("charts", type=Path, help="a folder such as billboard/dev")
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "harmoscope")
    arguments = parser.parse_args()
    songs = [billboard.written_bars(path) for path in sorted(arguments.charts.glob("*.chart.txt"))]
    if not songs or not arguments.program.exists():
        parser.error(f"{arguments.program}: not found" if songs else f"{arguments.charts}: no charts")
    results: dict[str, list[tuple[float, float]]] = {"found": [], "every eight bars, one letter": []}
    with tempfile.TemporaryDirectory() as folder:
        for bars in songs:
            write_midi(Path(folder) / "song.mid", [labels for labels, _ in bars])
            command = [str(arguments.program), "analyze", f"{folder}/song.mid", "--format", "json"]
            sections = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["sections"]
            names = {round(each["start_seconds"] / _BAR_SECONDS): each["name"] for each in sections}
            true, numbers = [letter for _, letter in bars], range(len(bars))
            guesses = [names.get(bar) for bar in numbers], [None if bar % 8 else "A" for bar in numbers]
            for own, guess in zip(results.values(), guesses, strict=True):
                own.append(scores(guess, true))
    for name, own in results.items():
        starts, pairs = 100 * np.mean(own, axis=0)
        print(f"{name:30} starts F {starts:.1f}   pairs F {pairs:.1f}   ({len(own)} songs)")


if __name__ == "__main__":
    main()
