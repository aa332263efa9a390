"""Plays one part at a time on a General MIDI soundfont, through libfluidsynth."""

import ctypes
import ctypes.util
from pathlib import Path

import numpy as np

from ..bridge import Floats
from ..music import Part

RATE_HZ = 16_000
# Debian's two soundfonts under the MIT licence.
TRAINING_FONTS = (
    Path("/usr/share/sounds/sf2/FluidR3_GM.sf2"),
    Path("/usr/share/sounds/sf3/MuseScore_General_Lite.sf3"),
)
# One that training never uses, for measuring.
HELD_OUT_FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
_DRUM_BANK = 128
_ERROR, _WARNING = 1, 2
_NOTE_OFF, _PEDAL, _BEND, _NOTE_ON = range(4)


class Soundfont:
    def __init__(self, path: Path, rate_hz: int = RATE_HZ) -> None:
        self._rate_hz = rate_hz
        self._fluid = fluid = ctypes.CDLL(ctypes.util.find_library("fluidsynth") or "libfluidsynth.so.3")
        fluid.new_fluid_settings.restype = fluid.new_fluid_synth.restype = ctypes.c_void_p
        settings = ctypes.c_void_p(fluid.new_fluid_settings())
        fluid.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(rate_hz))
        for name, value in [
            ("reverb.active", 0),
            ("chorus.active", 0),
            ("polyphony", 64),
            ("lock-memory", 0),
        ]:
            fluid.fluid_settings_setint(settings, f"synth.{name}".encode(), value)
        # It complains of every stolen voice.
        for level in (_ERROR, _WARNING):
            fluid.fluid_set_log_function(level, None, None)
        self._synth = ctypes.c_void_p(fluid.new_fluid_synth(settings))
        self._font = fluid.fluid_synth_sfload(self._synth, bytes(path), 1)
        if self._font < 0:
            raise FileNotFoundError(f"{path}: cannot load this soundfont")

    def play(
        self, part: Part, program: int, length: int, drums: bool = False, cents: Floats | None = None
    ) -> Floats:
        """`length` mono samples. `cents` is a detuning, sampled evenly over that time."""
        fluid, synth = self._fluid, self._synth
        fluid.fluid_synth_system_reset(synth)
        fluid.fluid_synth_program_select(synth, 0, self._font, _DRUM_BANK * drums, program)
        events = [(n.start, _NOTE_ON, n.pitch, max(1, int(127 * n.velocity))) for n in part.notes]
        events += [(n.end, _NOTE_OFF, n.pitch, 0) for n in part.notes]
        events += [
            (time, _PEDAL, 64, value)
            for pedal in part.pedals
            for time, value in zip(pedal, (127, 0), strict=True)
        ]
        if cents is not None:
            step = length / self._rate_hz / len(cents)
            events += [
                (i * step, _BEND, 0, int(8192 + 40.96 * c)) for i, c in enumerate(cents.clip(-199, 199))
            ]

        stereo = np.zeros((2, length), np.float32)
        left, right = (ctypes.c_void_p(channel.ctypes.data) for channel in stereo)
        done, down = 0, [0] * 128
        for time, kind, number, value in [*sorted(events), (length / self._rate_hz + 1, _BEND, 0, 8192)]:
            until = min(length, int(time * self._rate_hz))
            if until > done:
                fluid.fluid_synth_write_float(synth, until - done, left, done, 1, right, done, 1)
                done = until
            if kind == _NOTE_ON:
                down[number] += 1
                fluid.fluid_synth_noteon(synth, 0, number, value)
            elif kind == _NOTE_OFF:
                down[number] -= 1
                if down[number] == 0:
                    fluid.fluid_synth_noteoff(synth, 0, number)
            elif kind == _PEDAL:
                fluid.fluid_synth_cc(synth, 0, number, value)
            else:
                fluid.fluid_synth_pitch_bend(synth, 0, value)
        mono: Floats = stereo.sum(axis=0)
        return mono
