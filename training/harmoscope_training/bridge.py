"""The product's own feature extraction, called through `training/bridge`."""

import ctypes
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Times = NDArray[np.float64]
Integers = NDArray[np.int64]
Messages = NDArray[np.uint8]

ROOT = Path(__file__).resolve().parents[2]
FRAME_SECONDS = 512 / 11025
SEMITONES = 84
BANDS = 3 * SEMITONES
FEATURES = 12
KEY_FEATURES = 17
TICKS_A_SECOND = 50
REGISTERS = 20
BEAT_FEATURES = 2 * REGISTERS + 14


def build() -> None:
    subprocess.run(["cargo", "build", "--release", "--package", "harmoscope-bridge"], cwd=ROOT, check=True)


@cache
def _library() -> ctypes.CDLL:
    name = {"win32": "{}.dll", "darwin": "lib{}.dylib"}.get(sys.platform, "lib{}.so")
    library = ctypes.CDLL(str(ROOT / "target" / "release" / name.format("harmoscope_bridge")))
    array, size = np.ctypeslib.ndpointer(flags="C_CONTIGUOUS"), ctypes.c_size_t
    library.spectra.argtypes = [array, size, ctypes.c_double, array, size]
    library.beat_features.argtypes = library.spectra.argtypes
    library.features.argtypes = [array, array, size]
    library.key_steps.argtypes = [array, size, array, array, size]
    library.midi_steps.argtypes = [array, array, size, array, array, size]
    library.key_steps.restype = library.midi_steps.restype = size
    return library


def spectra(samples: Floats, rate_hz: float) -> Floats:
    """The long and short spectrum of each frame. Frame `i` ends at `(i + 1) * FRAME_SECONDS`."""
    result = np.zeros((int(len(samples) / rate_hz / FRAME_SECONDS), 2, BANDS), np.float32)
    _library().spectra(np.ascontiguousarray(samples, np.float32), len(samples), rate_hz, result, len(result))
    return result


def features(frames: Floats) -> Floats:
    """The audio network's input for consecutive spectra."""
    result = np.empty((len(frames), SEMITONES, FEATURES), np.float32)
    _library().features(np.ascontiguousarray(frames, np.float32), result, len(frames))
    return result


def key_steps(frames: Floats) -> tuple[Integers, Floats]:
    """Each step's last frame and input for the key network, by the audio weights last built in."""
    last_frames, result = (
        np.empty(len(frames), np.int64),
        np.empty((len(frames) // 2, 12, KEY_FEATURES), np.float32),
    )
    count = _library().key_steps(
        np.ascontiguousarray(frames, np.float32), len(frames), last_frames, result, len(result)
    )
    return last_frames[:count], result[:count].copy()


def midi_steps(seconds: Times, messages: Messages, most: int) -> tuple[Times, Floats]:
    """The time and the network's input for each of the first `most` steps."""
    times, result = np.empty(most, np.float64), np.empty((most, SEMITONES, FEATURES), np.float32)
    inputs = np.ascontiguousarray(seconds, np.float64), np.ascontiguousarray(messages, np.uint8)
    count = _library().midi_steps(*inputs, len(seconds), times, result, most)
    return times[:count], result[:count]


def beat_features(samples: Floats, rate_hz: float) -> Floats:
    """The beat network's input. Tick `i` is at `i / TICKS_A_SECOND`."""
    result = np.zeros((int(len(samples) / rate_hz * TICKS_A_SECOND), BEAT_FEATURES), np.float32)
    mono = np.ascontiguousarray(samples, np.float32)
    _library().beat_features(mono, len(mono), rate_hz, result, len(result))
    return result
