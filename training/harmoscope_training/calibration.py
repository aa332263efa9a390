"""Prints how often a chord is right at each level of confidence. See docs/recognition.md.

A chord is right if its root and quality are, by mir_eval's `tetrads` rule. Each weighs as long as it shows.
"""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import mir_eval
import numpy as np

from .bridge import ROOT

_EDGES = (0.3, 0.5, 0.7, 0.9)


def _stretches(analysis: Path, reference: Path) -> Iterator[tuple[float, float, float]]:
    """The confidence, the mark and the length of each stretch that a shown chord shares with a true one."""
    intervals, labels = mir_eval.io.load_labeled_intervals(str(reference))
    for chord in json.loads(analysis.read_text())["chords"]:
        shared = np.diff(intervals.clip(chord["start_seconds"], chord["end_seconds"]))[:, 0]
        for index in np.flatnonzero(shared):
            mark = mir_eval.chord.tetrads([labels[index]], [chord["harte"]])[0]
            if mark >= 0:
                yield chord["confidence"], mark, shared[index]


def measure(program: Path, folder: Path, live: bool) -> list[tuple[float, float, float]]:
    with tempfile.TemporaryDirectory() as out:
        command = [str(program), "analyze", str(folder), "--format", "json", "--out", out, *["--live"] * live]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        analyses = Path(out).glob("*.json")
        return [row for each in analyses for row in _stretches(each, folder / f"{each.stem}.chords.lab")]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training.calibration", description=__doc__)
    parser.add_argument("folder", type=Path, help="music with a .chords.lab beside each file")
    parser.add_argument("--live", action="store_true", help="measure the live readout, not hindsight")
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "harmoscope")
    arguments = parser.parse_args()
    confidences, marks, seconds = np.array(measure(arguments.program, arguments.folder, arguments.live)).T
    bins = np.digitize(confidences, _EDGES)
    print("shown  right  of the time")
    for inside in (bins == each for each in np.unique(bins)):
        shown, right = (
            np.average(values[inside], weights=seconds[inside]) for values in (confidences, marks)
        )
        print(f"{shown:5.0%}  {right:5.0%}  {seconds[inside].sum() / seconds.sum():11.0%}")


if __name__ == "__main__":
    main()
