"""What a studio does to a track, at random settings."""

from random import Random

import numpy as np
from scipy import signal

from ..bridge import Floats
from .soundfont import RATE_HZ


def _noise(rng: Random, length: int) -> Floats:
    return np.random.default_rng(rng.getrandbits(32)).standard_normal(length, dtype=np.float32)


def _filtered(track: Floats, sections: list[list[float]]) -> Floats:
    result: Floats = signal.sosfilt(np.array(sections, np.float32), track + np.float32(1e-9))
    return result


def levelled(track: Floats) -> Floats:
    """The track at unit power while it plays."""
    powers = np.square(track[: len(track) // 4000 * 4000]).reshape(-1, 4000).mean(axis=1)
    result: Floats = track / np.float32(np.sqrt(powers[powers >= 0.05 * powers.max()].mean()) + 1e-7)
    return result


def _peak(hz: float, gain_db: float, q: float) -> list[float]:
    """A peaking filter (Bristow-Johnson's cookbook)."""
    angle, gain = 2 * np.pi * hz / RATE_HZ, 10 ** (gain_db / 40)
    alpha, cosine = np.sin(angle) / (2 * q), np.cos(angle)
    section = np.array(
        [1 + alpha * gain, -2 * cosine, 1 - alpha * gain, 1 + alpha / gain, -2 * cosine, 1 - alpha / gain]
    )
    return [float(value) for value in section / section[3]]


def equalised(rng: Random, track: Floats, low_cut_hz: float) -> Floats:
    sections = [_peak(10 ** rng.uniform(1.9, 3.6), rng.gauss(0, 6), rng.uniform(0.5, 2.5)) for _ in range(3)]
    return _filtered(
        track, [*sections, list(signal.butter(2, low_cut_hz, "highpass", fs=RATE_HZ, output="sos")[0])]
    )


def driven(rng: Random, track: Floats, gain: float) -> Floats:
    """An overdriven amplifier and its speaker. The chord's tones intermodulate, as no sampled note does."""
    clipped = np.tanh(levelled(track) * np.float32(gain) + np.float32(rng.uniform(0, 0.4)))
    speaker = signal.butter(
        2, [rng.uniform(60, 140), rng.uniform(2500, 5000)], "bandpass", fs=RATE_HZ, output="sos"
    )
    return _filtered(clipped, speaker.tolist())


def chorused(rng: Random, track: Floats) -> Floats:
    index = np.arange(len(track))
    speed_hz = rng.uniform(0.3, 5)
    depth = RATE_HZ * rng.uniform(0.003, 0.012) / (2 * np.pi * speed_hz)
    sway = np.sin(index.astype(np.float32) * np.float32(2 * np.pi * speed_hz / RATE_HZ))
    result: Floats = track + 0.8 * np.interp(index - 200 - depth * (1 + sway), index, track).astype(
        np.float32
    )
    return result


def echoed(rng: Random, track: Floats) -> Floats:
    delay, gain, result = int(RATE_HZ * rng.uniform(0.08, 0.45)), rng.uniform(0.15, 0.45), track.copy()
    for repeat in (1, 2, 3):
        result[repeat * delay :] += gain**repeat * track[: -repeat * delay]
    return result


def reverberation(rng: Random, track: Floats) -> Floats:
    """The wet signal alone, as loud as the dry."""
    length = int(RATE_HZ * rng.choice([0.3, 0.6, 1, 1.5, 2.5]) * rng.uniform(0.8, 1.2))
    response = _noise(rng, length) * np.exp(-6.9 * np.arange(length, dtype=np.float32) / length)
    response[: rng.randint(50, 500)] = 0
    result: Floats = signal.oaconvolve(track, response / np.linalg.norm(response))[: len(track)]
    return result


def compressed(rng: Random, track: Floats) -> Floats:
    """Evens out the level, which lifts tails and makes the mix pump."""
    block = 160
    powers = np.square(track[: len(track) // block * block]).reshape(-1, block).mean(axis=1)
    pole = rng.uniform(0.8, 0.97)
    envelope = np.maximum(signal.lfilter([1 - pole], [1, -pole], powers), 0.3 * powers)
    gains = (envelope + 0.03 * powers.mean() + 1e-9) ** -rng.uniform(0.15, 0.4)
    result: Floats = track * np.interp(
        np.arange(len(track)) / block - 0.5, np.arange(len(gains)), gains
    ).astype(np.float32)
    return result


def hiss(rng: Random, length: int) -> Floats:
    """Noise from white to brown, at unit power."""
    white = _noise(rng, length)
    rumble = _filtered(white, [[1, 0, 0, 1, -rng.choice([0, 0.8, 0.95, 0.99]), 0]])
    return levelled(levelled(rumble) + np.float32(rng.uniform(0, 0.5)) * white)


def room(rng: Random, track: Floats) -> Floats:
    """A small room as one microphone hears it: walls that cancel some partials, and a short dull tail."""
    length = int(RATE_HZ * rng.choice([0.15, 0.3, 0.5, 0.8, 1.6]))
    time = np.arange(length, dtype=np.float32) / length
    tail = _filtered(_noise(rng, length), [[1, 0, 0, 1, -rng.uniform(0, 0.8), 0]]) * np.exp(-6.9 * time)
    response = tail * np.float32(10 ** rng.uniform(-1, 0.15) / np.linalg.norm(tail))
    response[0] = 1
    for _ in range(rng.randint(0, 6)):
        response[rng.randint(8, 400)] += rng.uniform(-0.5, 0.5)
    result: Floats = signal.oaconvolve(track, response)[: len(track)]
    return result


def small_microphone(rng: Random, track: Floats) -> Floats:
    """A phone's or a laptop's: no bass, and a case that rings."""
    cut = signal.butter(rng.choice([2, 2, 4]), rng.uniform(90, 330), "highpass", fs=RATE_HZ, output="sos")
    rings = [_peak(10 ** rng.uniform(2.6, 3.6), rng.gauss(2, 6), rng.uniform(1, 5)) for _ in range(3)]
    return _filtered(track, [*cut.tolist(), *rings])


def tremolo(rng: Random, track: Floats) -> Floats:
    turns = np.arange(len(track), dtype=np.float32) * np.float32(rng.uniform(2.5, 8) / RATE_HZ)
    result: Floats = track * (1 + np.float32(rng.uniform(0.2, 0.8)) * np.sin(2 * np.pi * turns))
    return result


def hum(rng: Random, length: int) -> Floats:
    """Mains hum or buzz, at unit power."""
    period = rng.choice([320, 267])
    harmonics = np.arange(1, period // 4)
    sizes = harmonics ** -rng.uniform(0.3, 2.5) * np.exp(0.8 * _noise(rng, len(harmonics)))
    sizes[rng.randrange(2) :: 2] *= rng.choice([1, 0.3, 0.1])
    spectrum = np.concatenate([[0], sizes * np.exp(3j * _noise(rng, len(harmonics)))])
    return levelled(np.resize(np.fft.irfft(spectrum, period).astype(np.float32), length))
