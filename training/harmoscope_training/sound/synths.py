"""What soundfonts lack: a singer, speech, synths, a tuned kick drum, and strings and reeds of any timbre."""

from random import Random

import numpy as np

from ..bridge import Floats
from ..music import Note
from .soundfont import RATE_HZ

_TABLE = 1024
_HIGHEST_HZ = 5000
# The first three formants of some vowels, after Peterson and Barney (1952).
_VOWELS_HZ = (
    (730, 1090, 2440),
    (530, 1840, 2480),
    (270, 2290, 3010),
    (570, 840, 2410),
    (300, 870, 2240),
    (660, 1720, 2410),
    (490, 1350, 1690),
)


def _hz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))


def _harmonics(pitch: float) -> Floats:
    return np.arange(1, max(2, min(_TABLE // 8, int(_HIGHEST_HZ / _hz(pitch)) + 1)), dtype=np.float32)


def _cycle(amplitudes: Floats) -> Floats:
    """One period with these harmonics, at unit power."""
    spectrum = np.concatenate([[0], -1j * amplitudes / np.linalg.norm(amplitudes)])
    return (np.fft.irfft(spectrum, _TABLE) * _TABLE).astype(np.float32)


def _morph(first: Floats, second: Floats, share: Floats, turns: Floats) -> Floats:
    index = (turns * _TABLE).astype(np.int32) & (_TABLE - 1)
    start = first[index]
    result: Floats = start + share * (second[index] - start)
    return result


def add(track: Floats, start_seconds: float, sound: Floats) -> None:
    at = max(0, int(start_seconds * RATE_HZ))
    room = track[at : at + len(sound)]
    room += sound[: len(room)]


def _clock(seconds: float) -> Floats:
    return np.arange(max(16, int(seconds * RATE_HZ)), dtype=np.float32) / np.float32(RATE_HZ)


def sing(rng: Random, notes: list[Note], length: int, speaking: bool = False) -> Floats:
    """A voice that scoops, slides, drifts and has vibrato. A speaking one glides all the time."""
    noise = np.random.default_rng(rng.getrandbits(32))
    size, tilt, breath = rng.uniform(0.9, 1.25), rng.uniform(0.3, 1.3), 10 ** rng.uniform(-1.8, -0.7)
    error = rng.choice([0.03, 0.1, 0.18, 0.28])
    vibrato, vibrato_hz, glide = (
        rng.choice([0, 0.15, 0.3, 0.6]),
        rng.uniform(4.5, 6.8),
        rng.uniform(0.015, 0.07),
    )

    def vowel(pitch: float) -> Floats:
        harmonics = _harmonics(pitch)
        response = harmonics**-tilt
        for formant in rng.choice(_VOWELS_HZ):
            ratio = harmonics * _hz(pitch) / (formant * size * rng.uniform(0.9, 1.1))
            response = response / np.hypot(1 - ratio**2, ratio / 5) ** 0.8
        return _cycle(response)

    track, last = np.zeros(length, np.float32), Note(-1, -1, 0)
    for note in notes:
        seconds = note.end - note.start + 0.03
        time = _clock(seconds)
        origin = last.pitch - note.pitch if note.start - last.end < 0.1 else -rng.uniform(0, 2.5)
        knots = 2 + int(seconds * 8)
        wander = np.interp(
            time,
            np.linspace(0, seconds, knots),
            noise.normal(rng.gauss(0, error), 1.2 if speaking else error, knots),
        )
        pitch = (
            note.pitch
            + wander.astype(np.float32)
            + np.float32(origin) * np.exp(-time / np.float32(glide * rng.uniform(0.5, 2)))
        )
        pitch += vibrato * np.minimum(time / 0.4, 1) * np.sin(2 * np.pi * vibrato_hz * time)
        if speaking or rng.random() < 0.25:
            pitch -= rng.uniform(-1, 3) * (time / seconds) ** (1 if speaking else 6)
        turns = np.cumsum(440 / RATE_HZ * np.exp2((pitch - 69) / 12), dtype=np.float32)
        sound = _morph(vowel(note.pitch), vowel(note.pitch), (time / seconds) ** 2, turns)
        hiss = noise.standard_normal(len(time), dtype=np.float32)
        sound = (sound + breath * hiss) * np.minimum(
            1, np.minimum(time / rng.uniform(0.01, 0.07), (seconds - time) / 0.05)
        )
        sound += hiss * rng.choice([0, 0.3, 0.8]) * np.exp(-time / 0.025)
        add(track, note.start - 0.015, sound * note.velocity * np.exp(-time * rng.uniform(-0.1, 0.6)))
        last = note
    return track


def subtractive(rng: Random, notes: list[Note], length: int, held: bool, bass: bool) -> Floats:
    """Detuned saws, squares, pulses or drawbars through a filter that closes."""
    slope, width = rng.choice([0.7, 1, 1, 1, 2, 3.5]), rng.choice([None, None, 0.5, rng.uniform(0.1, 0.4)])
    ripple = np.exp(
        np.random.default_rng(rng.getrandbits(32)).normal(0, rng.choice([0, 0, 0.6, 1]), _TABLE)
    ).astype(np.float32)
    open_hz = 10 ** rng.uniform(2.2 if bass else 2.8, 3.8)
    closed_hz, sweep = open_hz * rng.uniform(0.15, 1), rng.uniform(0.05, 0.6)
    attack = rng.choice([0.01, 0.05, 0.15, 0.3]) if held else 0.004
    decay = 30 if held else rng.choice([0.15, 0.4, 1, 30])
    release = rng.uniform(0.01, 0.04) if bass else rng.choice([0.02, 0.05, 0.15, 0.25])
    spread = rng.uniform(0.03, 0.22)
    detunings = rng.choice([[0.0], [0.0], [-spread, spread], [-spread, 0.0, spread], [0.0, 12.0]])
    # The pitch of a tuned kick drum falls onto its note.
    drop = rng.choice([0, 0, 0.6]) * bass

    cycles: dict[int, list[Floats]] = {}
    track = np.zeros(length, np.float32)
    for note in notes:
        if note.pitch not in cycles:
            harmonics = _harmonics(note.pitch + max(detunings))
            shape = (
                harmonics**-slope
                * ripple[: len(harmonics)]
                * (np.abs(np.sin(np.pi * width * harmonics)) if width else 1)
            )
            cycles[note.pitch] = [
                _cycle(shape / np.hypot(1, (harmonics * _hz(note.pitch) / hz) ** 2))
                for hz in (closed_hz, open_hz)
            ]
        gate = min(note.end - note.start, 4 * decay)
        time = _clock(gate + 3 * release)
        opening, bent = (
            np.exp(-time / np.float32(sweep)),
            time + np.float32(drop * 0.03) * (1 - np.exp(-time / np.float32(0.03))),
        )
        closed, opened = cycles[note.pitch]
        sound = sum(
            _morph(closed, opened, opening, bent * _hz(note.pitch + d) + rng.random()) for d in detunings
        )
        envelope = np.minimum(time / attack, 1) * np.exp(-time / decay - np.maximum(time - gate, 0) / release)
        add(track, note.start, sound * envelope * note.velocity)
    return track


def modal(rng: Random, notes: list[Note], length: int, held: bool) -> Floats:
    """An invented string, tine or reed: partials of random strength, stretch, decay and beating."""
    noise = np.random.default_rng(rng.getrandbits(32))
    slope, pluck = rng.uniform(0.2, 2), rng.uniform(0.07, 0.5)
    stretch = 0 if held else rng.choice([0, 3e-5, 1e-4, 4e-4])
    ring_seconds, damping = (40, 0) if held else (10 ** rng.uniform(-0.4, 0.6), rng.uniform(0, 0.5))
    body = noise.normal(0, rng.uniform(2, 8), 40) - np.linspace(rng.uniform(0, 25), 0, 40) ** 3 / 600
    beating = rng.choice([0, 0.002, 0.01] if held else [0, 0.0007, 0.002])
    attack, release = rng.uniform(0.01, 0.08) if held else 0.003, rng.uniform(0.015, 0.08)

    def voice(pitch: int, seconds: float) -> Floats:
        harmonics, time = _harmonics(pitch)[:18], _clock(seconds)
        hz = _hz(pitch + rng.gauss(0, 0.04)) * harmonics * np.sqrt(1 + stretch * harmonics**2)
        gains_db = np.interp(np.log2(hz), np.linspace(5, 12.3, len(body)), body) + noise.normal(0, 3, len(hz))
        sizes = harmonics**-slope * (0.15 + np.abs(np.sin(np.pi * pluck * harmonics))) * 10 ** (gains_db / 20)
        # Envelopes change slowly, so they are worked out at a sixteenth of the rate.
        slow = time[::16]
        rates = (1 + damping * (harmonics - 1)) * np.exp(noise.normal(0, 0.35, len(hz))) / ring_seconds
        beats = np.cos(np.pi * np.outer(hz * beating * rng.uniform(0.5, 1.5), slow))
        envelopes = sizes[:, None] * np.exp(-np.outer(rates, slow)) * (0.3 + 0.7 * np.abs(beats))
        waves = np.sin(np.outer((2 * np.pi * hz).astype(np.float32), time))
        sound: Floats = (waves * envelopes.astype(np.float32).repeat(16, axis=1)[:, : len(time)]).sum(axis=0)
        result: Floats = sound * np.minimum(time / attack, 1) / np.float32(np.linalg.norm(sizes))
        return result

    track = np.zeros(length, np.float32)
    for pitch in sorted({note.pitch for note in notes}):
        own = [note for note in notes if note.pitch == pitch]
        sound = voice(pitch, max(note.end - note.start for note in own) + 5 * release)
        for note in own:
            add(track, note.start, released(sound, note.end - note.start, release) * note.velocity)
    return track


def released(sound: Floats, gate_seconds: float, release_seconds: float) -> Floats:
    """The sound, damped after a time."""
    gate, tail = (
        int(gate_seconds * RATE_HZ),
        np.exp(-_clock(5 * release_seconds) / np.float32(release_seconds)),
    )
    result = sound[: gate + len(tail)].copy()
    result[gate:] *= tail[: len(result[gate:])]
    return result


def kick_bass(rng: Random, notes: list[Note], length: int) -> Floats:
    """An 808: a sine that falls onto its note and dies away, perhaps with a click and some drive."""
    drop, fall = rng.choice([0, 0.3, 1, 3]), rng.uniform(0.008, 0.05)
    ring_seconds, drive = 10 ** rng.uniform(-0.7, 0.3), rng.choice([0.1, 0.1, 1, 2, 5])
    track = np.zeros(length, np.float32)
    for note in notes:
        time = _clock(note.end - note.start + 0.1)
        turns = _hz(note.pitch) * (time + drop * fall * (1 - np.exp(-time / fall)))
        sound = np.tanh(drive * np.sin(2 * np.pi * turns) * np.exp(-time / ring_seconds)) / np.tanh(drive)
        add(
            track, note.start, released(sound.astype(np.float32), note.end - note.start, 0.02) * note.velocity
        )
    return track
