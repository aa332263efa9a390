"""Measures the program on unheard instruments: stabs, extended chords, one-shots, lines and hit songs.

Nothing is learned from these renders. See docs/recognition.md.
"""

import argparse
import json
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import soundfile

from . import billboard, corpus
from .bridge import ROOT, Floats
from .compose import comping, lone, rhythm_section
from .compose.performance import Feel, perform
from .music import LONE_QUALITIES, QUALITIES, Chord, Key, Note, Part, Piece, Role, above
from .sound import effects, synths
from .sound.sampler import Instrument
from .sound.soundfont import HELD_OUT_FONT, RATE_HZ, Soundfont

_LEAD_IN_SECONDS = 0.3
_HIT_SECONDS = 120
_FLAT_NAMES = ("C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B")
_SHARP_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")

Analysis = dict[str, Any]


@dataclass(frozen=True)
class Case:
    group: str
    samples: Floats
    is_right: Callable[[Analysis], bool]


@dataclass(frozen=True)
class Stage:
    rng: Random
    instruments: dict[str, Instrument]
    charts: list[billboard.Chart]

    def play(self, notes: list[Note], seconds: float, names: tuple[str, ...] = ()) -> Floats:
        instrument = self.instruments[self.rng.choice(names or tuple(self.instruments))]
        sound = effects.levelled(instrument.play(self.rng, Part(Role.PIANO, notes), int(seconds * RATE_HZ)))
        result: Floats = 0.1 * sound + 2e-4 * effects.hiss(self.rng, len(sound))
        return result


def _struck(stage: Stage, group: str, quality: str, seconds: float, most_wait_seconds: float = 9) -> Case:
    root = stage.rng.randrange(12)
    low = above(root, 48)
    pitches = [low + step + 12 * (step == 2) for step in QUALITIES[quality]]
    notes = [Note(_LEAD_IN_SECONDS, _LEAD_IN_SECONDS + seconds, pitch) for pitch in pitches]

    def is_right(analysis: Analysis) -> bool:
        lengths = Counter[tuple[int, str]]()
        starts: dict[tuple[int, str], float] = {}
        for span in analysis["chords"]:
            name = corpus.read_chord(span["harte"], None).root, span["harte"].split(":")[1].split("/")[0]
            lengths[name] += span["end_seconds"] - span["start_seconds"]
            starts.setdefault(name, span["start_seconds"])
        wanted = root, quality
        is_longest = bool(lengths) and lengths.most_common(1)[0][0] == wanted
        return is_longest and starts[wanted] - _LEAD_IN_SECONDS <= most_wait_seconds

    return Case(group, stage.play(notes, seconds + 1.5), is_right)


def _chords(stage: Stage) -> Iterator[Case]:
    for _ in range(48):
        yield _struck(stage, "triads, within 200 ms", stage.rng.choice(["maj", "min"]), 2, 0.2)
        yield _struck(stage, "stabs", stage.rng.choice(["maj", "min"]), stage.rng.uniform(0.15, 0.4))
    for quality in LONE_QUALITIES * 12:
        yield _struck(stage, f"type {quality}", quality, 2)


def _one_shots(stage: Stage) -> Iterator[Case]:
    def is_note(pitch: int) -> Callable[[Analysis], bool]:
        names = [f"{each[pitch % 12]}{pitch // 12 - 1}" for each in (_SHARP_NAMES, _FLAT_NAMES)]
        return lambda analysis: analysis.get("note") in names and analysis["key"] is None

    for index in range(48):
        kick, seconds = 24 + index % 16, stage.rng.uniform(0.4, 1.5)
        sound = synths.kick_bass(stage.rng, [Note(0, seconds, kick)], int((seconds + 0.1) * RATE_HZ))
        yield Case("808s", sound, is_note(kick))
        pitch = 24 + index * 3 // 2
        names = ("upright",) if pitch < 40 else ("upright", "reed-piano") if pitch > 83 else ()
        yield Case("single notes", stage.play([Note(0, 2, pitch)], 2.2, names), is_note(pitch))


def _is_in(key: Key) -> Callable[[Analysis], bool]:
    return lambda analysis: corpus.read_key(analysis["key"] or "N") == key


def _main_key(chords: list[Chord]) -> Key:
    lengths = Counter[Key]()
    for chord in chords:
        lengths[chord.key or Key(0, False)] += round(100 * (chord.end - chord.start))
    return lengths.most_common(1)[0][0]


def _lines(stage: Stage) -> Iterator[Case]:
    for _ in range(96):
        piece = lone.line(stage.rng, stage.rng.choice(stage.charts), 24)
        key, samples = (
            _main_key(piece.chords),
            stage.play(piece.parts[0].notes, 24, ("upright", "reed-piano")),
        )
        yield Case(f"{'minor' if key.minor else 'major'} lines, key", samples, _is_in(key))


def _hits(stage: Stage) -> Iterator[Case]:
    """Chords and drums alone. A tune or a passing note would give the key away."""
    font, rng = Soundfont(HELD_OUT_FONT), stage.rng
    for chart in stage.charts:
        beats = min(_HIT_SECONDS / chart.beat_seconds, chart.chords[-1].end)
        chords = [replace(chord, scale=tuple(chord.tones)) for chord in chart.chords if chord.start < beats]
        name = rng.choice(list(stage.instruments))
        notes = (
            comping.strum(rng, chords, chart.bar)
            if "guitar" in name
            else comping.blocks(rng, chords, chart.bar, 0, True)
        )
        parts = [Part(Role.PIANO, notes), Part(Role.DRUMS, rhythm_section.drums(rng, beats, chart.bar))]
        played, drums = perform(rng, Piece([], parts), Feel(chart.beat_seconds)).parts
        samples = stage.play(played.notes, beats * chart.beat_seconds, (name,))
        samples += 0.07 * effects.levelled(font.play(drums, 0, len(samples), drums=True))
        yield Case("billboard, piece's key", samples, _is_in(_main_key(chords)))


_KINDS = {"chords": _chords, "one-shots": _one_shots, "lines": _lines, "hits": _hits}


def measure(program: Path, cases: Iterator[Case], modes: dict[str, list[str]]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        sounds, judges = Path(folder) / "sounds", []
        sounds.mkdir()
        for number, case in enumerate(cases):
            soundfile.write(
                sounds / f"{number}.wav", 0.7 * case.samples / np.abs(case.samples).max(), RATE_HZ
            )
            judges.append((case.group, case.is_right))
        for mode, flags in modes.items():
            out, marks = Path(folder) / mode, dict[str, list[bool]]()
            command = [str(program), "analyze", str(sounds), "--format", "json", "--out", str(out), *flags]
            subprocess.run(command, check=True, capture_output=True)
            for number, (group, is_right) in enumerate(judges):
                marks.setdefault(group, []).append(is_right(json.loads((out / f"{number}.json").read_text())))
            for group, own in marks.items():
                print(f"{group:24} {mode:9} {sum(own):3} of {len(own)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training.lone_checks", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with instruments/dev and billboard/dev")
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "harmoscope")
    parser.add_argument("--only", choices=_KINDS, action="append")
    arguments = parser.parse_args()
    folders = [arguments.corpus / name / "dev" for name in ("instruments", "billboard")]
    for needed in (*folders, arguments.program, HELD_OUT_FONT):
        if not needed.exists():
            parser.error(f"{needed}: not found")
    instruments = {folder.name: Instrument(folder) for folder in sorted(folders[0].glob("*/"))}
    charts = billboard.charts(folders[1])
    for kind in arguments.only or _KINDS:
        modes = {"live": ["--live"]} if kind == "chords" else {}
        measure(
            arguments.program, _KINDS[kind](Stage(Random(0), instruments, charts)), modes | {"hindsight": []}
        )


if __name__ == "__main__":
    main()
