"""Plays parts on recordings of single notes, and drum parts on recorded hits and loops."""

from pathlib import Path
from random import Random

import numpy as np
import soundfile

from ..bridge import Floats
from ..music import Note, Part
from .soundfont import RATE_HZ
from .synths import add, released

# Debian's `sonic-pi-samples`. Its copyright file gives each of those named here as CC0.
DRUMS = Path("/usr/share/sonic-pi/samples")
_KICKS = "bd_808 bd_ada bd_boom bd_fat bd_gas bd_haus bd_klub bd_pure bd_sone bd_tek bd_zome bd_zum"
_HITS = {
    (35, 36): f"{_KICKS} drum_bass_hard drum_bass_soft drum_heavy_kick elec_hollow_kick",
    (
        37,
        38,
        39,
        40,
    ): "drum_snare_hard drum_snare_soft sn_dolf sn_dub sn_zome elec_snare elec_hi_snare perc_snap",
    (
        41,
        43,
        45,
        47,
        48,
        50,
    ): "drum_tom_lo_hard drum_tom_lo_soft drum_tom_mid_hard drum_tom_hi_hard elec_fuzz_tom",
    (42, 44, 46, 69, 70): "drum_cymbal_closed drum_cymbal_pedal drum_cymbal_open elec_tick",
    (49, 51, 52, 53, 54, 55, 57): "drum_cymbal_hard drum_cymbal_soft drum_splash_hard drum_splash_soft",
}
_OTHER_HITS = (
    "drum_cowbell elec_wood perc_snap2 tabla_ghe1 tabla_ghe4 tabla_ke1 tabla_na tabla_te1 tabla_tas1"
)
_LOOPS = "loop_amen loop_amen_full loop_breakbeat loop_compus loop_industrial loop_safari loop_tabla"
# A recording that is still this loud near its end is of a note that is blown or bowed, and can go on.
_HELD_SHARE = 0.45

Sound = tuple[Floats, float]


def _read(path: Path) -> Sound:
    samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    return samples.mean(axis=1), rate_hz


def _shifted(sound: Sound, semitones: float, rate_hz: int = RATE_HZ) -> Floats:
    samples, own_rate_hz = sound
    places = np.arange(0, len(samples) - 1, own_rate_hz / rate_hz * 2 ** (semitones / 12))
    result: Floats = np.interp(places, np.arange(len(samples)), samples).astype(np.float32)
    return result


def _rms(samples: Floats) -> float:
    return float(np.sqrt(np.square(samples).mean())) + 1e-9


def _lengthened(sound: Floats, length: int) -> Floats:
    """A held note with its middle played forward and back to make it long enough. Any other fades out."""
    quarter = len(sound) // 4
    if _rms(sound[2 * quarter : 3 * quarter]) > _HELD_SHARE * _rms(sound[:quarter]) and length > 3 * quarter:
        middle = sound[quarter : 3 * quarter]
        return np.concatenate([sound[: 3 * quarter], np.resize(np.append(middle[::-1], middle), length)])
    result: Floats = sound * np.linspace(6, 0, len(sound), dtype=np.float32).clip(max=1)
    return result


def _tuned(sound: Sound, pitch: int) -> Sound:
    """Moved so that the power of its first six partials is centred on the harmonics of that pitch at A440."""
    samples, rate_hz = sound
    samples = samples[int(0.05 * rate_hz) : int(1.05 * rate_hz)]
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 1 << 17))[1:] ** 2
    harmonic = np.fft.rfftfreq(1 << 17, 1 / rate_hz)[1:] / (440 * 2 ** ((pitch - 69) / 12))
    octaves = np.log2(harmonic / np.round(harmonic).clip(1, 6))
    return sound[0], rate_hz / 2 ** np.average(octaves, weights=power * (np.abs(octaves) < 1 / 18))


class Instrument:
    """A folder of `<MIDI note>-<layer>.ogg`. Unless it `is_tuned`, it is as recorded, or worse."""

    def __init__(self, folder: Path, is_tuned: bool = False) -> None:
        self._notes = [(int(path.stem.split("-")[0]), _read(path)) for path in sorted(folder.glob("*.ogg"))]
        if not self._notes:
            raise FileNotFoundError(f"{folder}: no notes")
        self._sloppiness = 0.35 if is_tuned else 1
        if is_tuned:
            self._notes = [(pitch, _tuned(sound, pitch)) for pitch, sound in self._notes]

    def play(self, rng: Random, part: Part, length: int) -> Floats:
        # Playing each note from a recording a few semitones away makes another instrument of the same kind.
        offset, error = rng.choice([0, 0, rng.uniform(-5, 5)]), rng.choice([0.01, 0.04, 0.08, 0.13])
        stretch, release = rng.uniform(0, 0.004), rng.uniform(0.015, 0.09)
        track, notes = np.zeros(length, np.float32), sustained(part)
        for pitch in sorted({note.pitch for note in notes}):
            recorded, sound = min(
                self._notes, key=lambda each: abs(each[0] + offset - pitch) + 2 * rng.random()
            )
            own = [note for note in notes if note.pitch == pitch]
            shifted = _shifted(
                sound, pitch - recorded + self._sloppiness * rng.gauss(stretch * (pitch - 60), error)
            )
            voice = _lengthened(shifted, int(RATE_HZ * (0.5 + max(note.end - note.start for note in own))))
            voice *= np.float32(10 ** rng.gauss(0, 0.08) / _rms(voice[: RATE_HZ // 4]))
            for note in own:
                add(track, note.start, released(voice, note.end - note.start, release) * note.velocity)
        return track


def sustained(part: Part) -> list[Note]:
    """The notes, each lasting until the pedal lets it go or its key is struck again."""
    notes, next_start = [], dict[int, float]()
    for note in sorted(part.notes, key=lambda note: -note.start):
        end = next((up for down, up in part.pedals if down <= note.end < up), note.end)
        end = max(note.start + 0.02, min(end, next_start.get(note.pitch, end)))
        notes.append(Note(note.start, end, note.pitch, note.velocity))
        next_start[note.pitch] = note.start
    return notes[::-1]


class Drums:
    def __init__(self) -> None:
        names = " ".join([*_HITS.values(), _OTHER_HITS, _LOOPS]).split()
        self._sounds = {name: _read(DRUMS / f"{name}.flac") for name in names}

    def play(self, rng: Random, part: Part, length: int) -> Floats:
        track = np.zeros(length, np.float32)
        for pitch in sorted({note.pitch for note in part.notes}):
            names = next((names for pitches, names in _HITS.items() if pitch in pitches), _OTHER_HITS)
            hit = _shifted(self._sounds[rng.choice(names.split())], rng.gauss(0, 2))[: 2 * RATE_HZ]
            hit *= np.float32(rng.uniform(0.4, 1) * (1 if pitch < 42 else 0.4) / np.abs(hit).max())
            for note in part.notes:
                if note.pitch == pitch:
                    add(track, note.start, hit * note.velocity)
        return track

    def loop(self, rng: Random, length: int) -> Floats:
        return np.resize(_shifted(self._sounds[rng.choice(_LOOPS.split())], rng.gauss(0, 2)), length)
