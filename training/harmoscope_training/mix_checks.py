"""Measures `harmoscope compare` on bands of unheard instruments, clean and with one track spoiled.

Nothing is learned from these renders. See docs/mix.md.
"""

import argparse
import json
import subprocess
from collections import Counter
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import soundfile

from . import billboard
from .bridge import ROOT, Floats
from .compose import comping, melody, rhythm_section
from .compose.performance import Feel, perform
from .music import Chord, Note, Part, Piece, Role
from .sound import effects, synths
from .sound.sampler import Instrument
from .sound.soundfont import HELD_OUT_FONT, RATE_HZ, Soundfont

_SECONDS = 40
_INSTRUMENTS = {"guitar": "guitar-steel", "keys": "reed-piano", "pad": "accordion"}
_OTHER_THIRD = {"maj": "min", "min": "maj", "7": "min7", "min7": "7", "maj7": "min"}
_KINDS = ("key", "tuning", "clash")

Report = dict[str, Any]


@dataclass(frozen=True)
class Fault:
    kind: str
    track: str
    # In semitones for a key, and in cents for a tuning.
    size: float


class Band:
    """One song: two or three players of chords, a bass, a tune, drums and at times speech."""

    def __init__(self, seed: int, chart: billboard.Chart, instruments: dict[str, Instrument]) -> None:
        self._seed, self._chart, self._instruments = seed, chart, instruments
        rng = Random(seed)
        self._chords = chart.excerpt(rng, _SECONDS / chart.beat_seconds)
        self.comping = rng.sample(list(_INSTRUMENTS), rng.choice([2, 2, 3]))
        self.pitched = [*self.comping, "bass", "tune"]
        self.tracks = [*self.pitched, "drums", *["speech"] * (rng.random() < 0.25)]

    def fault(self, kind: str) -> Fault:
        rng = Random(f"{self._seed} {kind}")
        size = {"key": rng.randint(1, 6), "tuning": rng.uniform(20, 45), "clash": 0}[kind]
        track = rng.choice(self.comping if kind == "clash" else self.pitched)
        return Fault(kind, track, size * rng.choice([-1, 1]))

    def sound(self, track: str, font: Soundfont, fault: Fault | None = None) -> Floats:
        rng, kind, size = Random(f"{self._seed} {track}"), fault and fault.kind, fault.size if fault else 0
        # A track is detuned by playing it faster, so it is first performed that much slower.
        speed = 2 ** (size / 1200) if kind == "tuning" else 1
        notes = self._notes(rng, track, self._with_wrong_thirds() if kind == "clash" else self._chords)
        notes = [replace(note, pitch=note.pitch + int(size) * (kind == "key")) for note in notes]
        feel = Feel(self._chart.beat_seconds * speed, looseness_seconds=0.008)
        part, length = perform(rng, Piece([], [Part(Role.PIANO, notes)]), feel).parts[0], _SECONDS * RATE_HZ
        if track == "drums":
            sound = font.play(part, 0, length, drums=True)
        elif track == "speech":
            sound = synths.sing(rng, part.notes, length, True)
        else:
            name = _INSTRUMENTS.get(
                track, "upright" if track == "bass" else rng.choice(sorted(self._instruments))
            )
            sound = self._instruments[name].play(rng, part, int(length * speed) + 2)
        sound = np.interp(np.arange(length) * speed, np.arange(len(sound)), sound).astype(np.float32)
        result: Floats = effects.levelled(effects.room(rng, sound)) + 2e-3 * effects.hiss(rng, length)
        return result

    def _notes(self, rng: Random, track: str, chords: list[Chord]) -> list[Note]:
        bar, beats = self._chart.bar, chords[-1].end
        match track:
            case "guitar":
                return comping.strum(rng, chords, bar)
            case "keys":
                return comping.blocks(rng, chords, bar, rng.choice([0, 0.15, 0.4]), rng.random() < 0.5)
            case "pad":
                return comping.pad(rng, chords, 0.1)
            case "bass":
                return rhythm_section.bass_line(rng, chords, bar, "pop")
            case "tune":
                lengths = rng.choice([(0.5, 0.5, 0.5, 1, 1, 1.5, 2), (0.5, 1, 1, 2, 3, 4)])
                return melody.tune(rng, chords, bar, melody.Manner(rng.randint(60, 72), lengths, 4))
            case "drums":
                return rhythm_section.drums(rng, beats, bar)
            case _:
                return melody.speech(rng, beats)

    def _with_wrong_thirds(self) -> list[Chord]:
        """The player has one of the song's chords wrong, each time that it comes."""
        held = [chord for chord in self._chords if chord.quality in _OTHER_THIRD] or self._chords
        root = Random(self._seed).choices(held, [(chord.end - chord.start) ** 2 for chord in held])[0].root

        def wrong(chord: Chord) -> Chord:
            chord = replace(chord, quality=_OTHER_THIRD.get(chord.quality, "min"), bass=root)
            return replace(chord, scale=tuple(chord.tones))

        return [wrong(chord) if chord.root == root else chord for chord in self._chords]


def render(folder: Path, band: Band, font: Soundfont) -> None:
    """Writes each clean track, and for each kind of fault one spoiled track. `faults.json` comes last."""
    folder.mkdir(parents=True, exist_ok=True)
    faults = [band.fault(kind) for kind in _KINDS]
    takes = [(track, None, f"clean-{track}") for track in band.tracks]
    for track, fault, name in [*takes, *((each.track, each, f"{each.kind}-{each.track}") for each in faults)]:
        sound = band.sound(track, font, fault)
        soundfile.write(folder / f"{name}.flac", 0.7 * sound / np.abs(sound).max(), RATE_HZ)
    (folder / "faults.json").write_text(json.dumps([asdict(fault) for fault in faults]))


def compare(program: Path, folder: Path, fault: Fault | None) -> Report:
    paths = sorted(folder.glob("clean-*.flac"))
    if fault:
        spoiled = folder / f"{fault.kind}-{fault.track}.flac"
        paths = [spoiled if path.stem == f"clean-{fault.track}" else path for path in paths]
    command = [str(program), "compare", "--format", "json", *map(str, paths)]
    report: Report = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return report


def own_cents(clean: Report, track: str) -> float:
    """How far the track lay from the rest before it was spoiled. Every player is a little out."""
    tunings = {Path(each["file"]).stem: each["tuning_cents"] for each in clean["tracks"]}
    own = tunings.pop(f"clean-{track}") or 0
    return float(own - np.median([cents for cents in tunings.values() if cents is not None]))


def measure(program: Path, folders: list[Path]) -> None:
    found, errors_cents, false_flags = Counter[str](), [], 0
    for folder in folders:
        clean = compare(program, folder, None)
        for flag in clean["flags"]:
            print(f"{folder.name}: false: {flag['message']}")
            false_flags += 1
        for fault in (Fault(**each) for each in json.loads((folder / "faults.json").read_text())):
            raised = compare(program, folder, fault)["flags"]
            own = [f for f in raised if f["kind"] == fault.kind == Path(f["file"]).stem.split("-")[0]]
            own = [f for f in own if fault.kind != "key" or (f["shift_semitones"] + fault.size) % 12 == 0]
            found[fault.kind] += bool(own)
            if not own:
                print(f"{folder.name}: missed {fault}, among {[flag['message'] for flag in raised]}")
            elif fault.kind == "tuning":
                error = own[0]["shift_cents"] + fault.size
                errors_cents.append([error, error + own_cents(clean, fault.track)])
    for kind in _KINDS:
        print(f"{kind:7} found on the right track: {found[kind]} of {len(folders)}")
    for truth, errors in zip(["what was planted", "that and its own"], np.abs(errors_cents).T, strict=True):
        print(f"cents from {truth}: mean {errors.mean():.1f}, {sum(errors <= 5)} of {len(errors)} within 5")
    print(f"false flags: {false_flags} in {len(folders) * _SECONDS / 60:.0f} minutes of clean music")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training.mix_checks", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with instruments/dev and billboard")
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "harmoscope")
    parser.add_argument("--charts", choices=["train", "dev"], default="dev")
    parser.add_argument("--songs", type=int, default=45)
    parser.add_argument("--work", type=Path, default=ROOT / "target" / "mixes", help="where renders are kept")
    arguments = parser.parse_args()
    sounds, songs = (
        arguments.corpus / "instruments" / "dev",
        arguments.corpus / "billboard" / arguments.charts,
    )
    for needed in (sounds, songs, arguments.program, HELD_OUT_FONT):
        if not needed.exists():
            parser.error(f"{needed}: not found")
    # As recorded, these instruments lie up to 60 cents apart, and that is rightly flagged.
    instruments = {folder.name: Instrument(folder, is_tuned=True) for folder in sorted(sounds.glob("*/"))}
    font, folders = Soundfont(HELD_OUT_FONT), []
    for chart in Random(0).sample(billboard.charts(songs), arguments.songs):
        folders.append(arguments.work / chart.name)
        if not (folders[-1] / "faults.json").exists():
            render(folders[-1], Band(int(chart.name), chart, instruments), font)
    measure(arguments.program, folders)


if __name__ == "__main__":
    main()
