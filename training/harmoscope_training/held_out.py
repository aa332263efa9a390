"""Measures the program on the MIDI dev sets played by a soundfont that training never uses, beside Essentia.

Nothing is learned from these renders. See docs/recognition.md.
"""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from random import Random

import essentia.standard
import mido
import numpy as np
import soundfile

from . import corpus
from .bridge import ROOT, Floats
from .compose import rhythm_section
from .music import Note, Part, Role
from .sound.soundfont import HELD_OUT_FONT, Soundfont

# Essentia's default sizes are for this rate.
_RATE_HZ = 44_100
# General MIDI programs from the top voice down: a string quartet, a wind quartet, and a mixed one.
_QUARTETS = ((40, 40, 41, 42), (73, 68, 71, 70), (40, 71, 66, 70))
_PIANO, _STANDARD_KIT = 0, 0

Arranger = Callable[[Random, Path, list[Part]], list[tuple[Part, int]]]


def _quartet(rng: Random, _: Path, parts: list[Part]) -> list[tuple[Part, int]]:
    downward = sorted(parts, key=lambda part: -float(np.mean([note.pitch for note in part.notes])))
    programs = rng.choice(_QUARTETS)
    return [(part, programs[min(voice, 3)]) for voice, part in enumerate(downward)]


def _piano_or_quartet(rng: Random, path: Path, parts: list[Part]) -> list[tuple[Part, int]]:
    return _quartet(rng, path, parts) if len(parts) >= 4 else [(part, _PIANO) for part in parts]


def _piano_and_drums(rng: Random, path: Path, parts: list[Part]) -> list[tuple[Part, int]]:
    file = mido.MidiFile(path)
    seconds = np.cumsum([message.time for message in file])
    beats = np.cumsum([message.time for message in file.merged_track]) / file.ticks_per_beat
    hits = rhythm_section.drums(rng, beats[-1], 4)
    starts = np.interp([hit.start for hit in hits], beats, seconds)
    notes = [
        Note(start, start + 0.1, hit.pitch, hit.velocity) for start, hit in zip(starts, hits, strict=True)
    ]
    return [(part, _PIANO) for part in parts] + [(Part(Role.DRUMS, notes), _STANDARD_KIT)]


_SETS: dict[str, Arranger] = {
    "chorales-dev": _quartet,
    "pop-dev": _piano_and_drums,
    "classical-dev": _piano_or_quartet,
}


def _played(font: Soundfont, path: Path, arrange: Arranger) -> Floats:
    parts = [part for part in corpus.read_midi(path).parts if part.notes]
    length = int(_RATE_HZ * (1 + max(note.end for part in parts for note in part.notes)))
    mix = np.zeros(length, np.float32)
    for part, program in arrange(Random(path.stem), path, parts):
        mix += font.play(part, program, length, part.role == Role.DRUMS)
    levelled: Floats = mix * (0.7 / np.abs(mix).max())
    return levelled


def render(source: Path, arrange: Arranger, renders: Path, keys: Path) -> None:
    """Writes each piece's sound with its labels to `renders`, and the key that Essentia finds to `keys`."""
    font = Soundfont(HELD_OUT_FONT, _RATE_HZ)
    for folder in (renders, keys):
        folder.mkdir(parents=True, exist_ok=True)
    for path in sorted(source.glob("*.mid")):
        found = keys / f"{path.stem}.keys.lab"
        if not found.exists():
            samples = _played(font, path, arrange)
            soundfile.write(renders / f"{path.stem}.wav", samples, _RATE_HZ)
            for suffix in (".chords.lab", ".keys.lab"):
                shutil.copyfile(path.with_suffix(suffix), renders / (path.stem + suffix))
            tonic, mode, _ = essentia.standard.KeyExtractor()(samples)
            found.write_text(f"0\t{len(samples) / _RATE_HZ:.3f}\t{tonic} {mode}\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training.held_out", description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder with score.py and corpus")
    parser.add_argument("--work", type=Path, default=ROOT / "target" / "held-out", help="for 6 GB of renders")
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "harmoscope")
    arguments = parser.parse_args()
    for needed in (arguments.shared / "score.py", arguments.program, HELD_OUT_FONT):
        if not needed.exists():
            parser.error(f"{needed}: not found")

    for name, arrange in _SETS.items():
        renders, theirs, ours = (
            arguments.work / name / each for each in ("renders", "essentia", "harmoscope")
        )
        render(arguments.shared / "corpus" / "midi" / name, arrange, renders, theirs)
        analyze = [arguments.program, "analyze", renders, "--format", "lab", "--out", ours]
        subprocess.run(analyze, check=True, stdout=subprocess.DEVNULL)
        for estimates in (ours, theirs):
            print(f"{name:14} {estimates.name:11}", end=" ", flush=True)
            subprocess.run([sys.executable, arguments.shared / "score.py", renders, estimates], check=True)


if __name__ == "__main__":
    main()
