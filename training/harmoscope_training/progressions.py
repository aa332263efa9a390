"""Counts which triad follows which in real songs, as src/progression/likely.rs reads them."""

import struct
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from . import corpus
from .music import QUALITIES, Chord

# A song that loops would otherwise outvote many that do not.
_MOST_IN_A_SONG = 3


def _triad(chord: Chord, tonic: int) -> int:
    steps = QUALITIES[chord.quality]
    return 3 * ((chord.root - tonic) % 12) + (3 in steps) * (1 + (6 in steps))


def counts(songs: Iterable[list[Chord]]) -> Counter[tuple[int, ...]]:
    """How often each run of three triads is seen in each mode."""
    total = Counter[tuple[int, ...]]()
    for chords in songs:
        own = Counter[tuple[int, ...]]()
        for key, run in groupby(
            (chord for chord in chords if chord.quality != corpus.UNKNOWN), lambda c: c.key
        ):
            if key:
                triads = [triad for triad, _ in groupby(_triad(chord, key.tonic) for chord in run)]
                own.update((int(key.minor), *triads[i : i + 3]) for i in range(len(triads) - 2))
        total.update({run: min(count, _MOST_IN_A_SONG) for run, count in own.items()})
    return total


def export(folder: Path, root: Path) -> None:
    """Writes `assets/progressions.counts` under `root`, from the corpus in `folder`."""
    labels = (
        path for name in (corpus.BILLBOARD, corpus.POP) for path in (folder / name).glob("*.chords.lab")
    )
    found = counts(
        corpus.read_labels(path.with_name(path.name.removesuffix(".chords.lab"))) for path in labels
    )
    rows = (struct.pack("<4BH", *run, count) for run, count in sorted(found.items()))
    (root / "assets").mkdir(parents=True, exist_ok=True)
    (root / "assets" / "progressions.counts").write_bytes(b"".join(rows))
