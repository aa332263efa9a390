"""Roman numerals, in which the tables of progressions are written.

They are as in the corpus, and may end in a Harte quality that overrides their own: `V:sus4`, `IV:maj6`.
"""

import re
from functools import cache
from random import Random

from ..music import MAJOR, MINOR, QUALITIES, Chord, Key, fitted

_DEGREES = ["i", "ii", "iii", "iv", "v", "vi", "vii"]
_PATTERN = re.compile(r"([b#]?)([ivIV]+)([o%+M]?)(\d*)(?::(\w+))?(?:/(\w+))?")
_INVERSIONS = {"": 0, "7": 0, "6": 1, "65": 1, "64": 2, "43": 2, "42": 3}


@cache
def realise(numeral: str, key: Key) -> Chord:
    match = _PATTERN.fullmatch(numeral)
    if match is None:
        raise ValueError(f"{numeral!r} is not a numeral")
    accidental, degree, mark, figure, quality, target = match.groups()
    local = key
    if target:
        local = Key(realise(target, key).root, target.islower())
    raised = local.minor and degree in ("vi", "vii")
    steps = MINOR if local.minor and not raised else MAJOR
    root = (local.tonic + steps[_DEGREES.index(degree.lower())] + {"b": -1, "#": 1, "": 0}[accidental]) % 12
    if not quality:
        triad, seventh = {
            "o": ("dim", "dim7"),
            "%": ("dim", "hdim7"),
            "+": ("aug", "aug"),
            "M": ("maj", "maj7"),
            "": ("min", "min7") if degree.islower() else ("maj", "7"),
        }[mark]
        quality = seventh if figure in ("7", "65", "43", "42") else triad
    tones = [(root + step) % 12 for step in QUALITIES[quality]]
    return Chord(root, quality, tones[_INVERSIONS[figure] % len(tones)], key, fitted(local.scale, tones))


def pick(rng: Random, table: str) -> str:
    """One entry of a table such as `"I*3 IV V*2"`, where a star gives a weight."""
    entries, weights = _parse(table)
    return rng.choices(entries, weights)[0]


@cache
def _parse(table: str) -> tuple[list[str], list[float]]:
    pairs = [entry.partition("*") for entry in table.split()]
    return [entry for entry, _, _ in pairs], [float(weight or 1) for _, _, weight in pairs]
