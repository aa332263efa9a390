"""Gives each part an instrument, treats it by itself, and mixes."""

from pathlib import Path
from random import Random

import numpy as np

from ..bridge import Floats
from ..music import Part, Piece, Role
from . import effects, synths
from .sampler import Drums, Instrument, sustained
from .soundfont import RATE_HZ, TRAINING_FONTS, Soundfont

_WINDS = [56, 57, 59, 60, 64, 65, 66, 67, 68, 69, 70, 71, 71, 73, 73, 74]
_STRINGS = [40, 40, 41, 42, 42, 44, 48, 49]
# General MIDI programs, without those that play a fifth or no clear pitch.
_PROGRAMS = {
    Role.GUITAR: [24, 24, 25, 25, 25, 25, 26, 27, 27, 27, 28, 105, 15, 46],
    Role.DRIVEN_GUITAR: [26, 27, 27, 27, 25, 28, 29, 29, 30, 30],
    Role.PIANO: [0, 0, 0, 1, 1, 2, 3],
    Role.KEYS: [
        0,
        2,
        4,
        4,
        4,
        5,
        5,
        6,
        7,
        8,
        10,
        11,
        12,
        16,
        17,
        18,
        21,
        23,
        45,
        46,
        62,
        80,
        81,
        90,
        107,
        108,
    ],
    Role.PAD: [
        16,
        17,
        18,
        19,
        20,
        21,
        48,
        48,
        49,
        50,
        51,
        52,
        53,
        54,
        61,
        62,
        63,
        88,
        89,
        90,
        91,
        92,
        94,
        95,
    ],
    Role.BASS: [32, 32, 33, 33, 33, 34, 34, 35, 36, 37, 38, 39, 43, 58],
    Role.LEAD: [*_WINDS, 22, 22, 26, 27, 29, 30, 40, 40, 42, 75, 78, 79, 80, 81, 82, 84, 110, 11, 21],
    Role.VOICE: [52, 53, 54, 85, 65, 66, 40, 22],
    Role.BACKING_VOICE: [52, 53, 54],
    Role.ENSEMBLE: [*_WINDS, *_STRINGS, *_STRINGS, 19, 52, 53, 58],
    Role.DRUMS: [0, 0, 8, 16, 24, 25, 25, 32, 40],
}
# The chance that a role is played by one of our own synths, and the mean and spread of its level in dB.
_SYNTHESISED = {
    Role.KEYS: 0.35,
    Role.PAD: 0.35,
    Role.BASS: 0.3,
    Role.LEAD: 0.3,
    Role.VOICE: 0.9,
    Role.BACKING_VOICE: 0.85,
    Role.SPEECH: 1.0,
}
# The chance that a role is played on recordings of a real instrument, and the starts of their folders' names.
_SAMPLED = {
    Role.GUITAR: (0.5, ("guitar",)),
    Role.DRIVEN_GUITAR: (0.6, ("guitar-electric", "guitar-steel")),
    Role.PIANO: (0.7, ("grand", "upright")),
    Role.KEYS: (0.35, ("electric", "pianet", "tine", "reed", "strings-pizzicato")),
    Role.PAD: (0.1, ("strings-tremolo", "accordion")),
    Role.BASS: (0.35, ("bass",)),
}
# The chance that any other string or key is an instrument made up on the spot.
_INVENTED = {Role.GUITAR: 0.35, Role.PIANO: 0.2, Role.KEYS: 0.25, Role.PAD: 0.25, Role.BASS: 0.1}
_LEVELS_DB = {
    Role.BASS: (1, 4),
    Role.DRUMS: (0, 4.5),
    Role.VOICE: (3.5, 3.5),
    Role.SPEECH: (3, 3),
    Role.BACKING_VOICE: (-4, 3),
    Role.LEAD: (-1, 4),
    Role.PAD: (-5, 4),
    Role.ENSEMBLE: (-2, 2.5),
}


class Studio:
    def __init__(self, instruments: Path) -> None:
        self._fonts = [Soundfont(path) for path in TRAINING_FONTS]
        self._instruments = {folder.name: Instrument(folder) for folder in sorted(instruments.glob("*/"))}
        self._drums = Drums()

    def record(self, rng: Random, piece: Piece, seconds: float) -> Floats:
        length = int(seconds * RATE_HZ)
        dry, send = np.zeros(length, np.float32), np.zeros(length, np.float32)
        room = rng.choice([0, 0.15, 0.3, 0.5, 0.8])
        for part in piece.parts:
            if any(note.start < seconds - 0.5 for note in part.notes):
                track = effects.levelled(self._treated(rng, part, self._played(rng, part, length)))
                track *= 10 ** (rng.gauss(*_LEVELS_DB.get(part.role, (-2, 3.5))) / 20)
                dry += track
                send += track * room * rng.uniform(0.2, 1.3) * (0.15 if part.role == Role.BASS else 1)
        mix = effects.levelled(dry + effects.reverberation(rng, send) if room else dry)
        if rng.random() < 0.5:
            mix = effects.levelled(effects.compressed(rng, mix))
        if rng.random() < 0.3:
            mix = effects.levelled(np.tanh(mix * np.float32(rng.uniform(0.2, 0.7))))
        if rng.random() < 0.7 or not piece.parts:
            mix += effects.hiss(rng, length) * 10 ** rng.uniform(-3, -0.9)
        return mix * np.float32(0.1)

    def take(self, rng: Random, piece: Piece, seconds: float) -> tuple[Floats, Floats]:
        """A player at home or on one track: the sound by itself, and the noise that is recorded with it."""
        length = int(seconds * RATE_HZ)
        sound = np.zeros(length, np.float32)
        for part in piece.parts:
            sound += effects.levelled(self._treated(rng, part, self._played(rng, part, length)))
        for chance, effect in [
            (0.07, effects.tremolo),
            (0.6, effects.room),
            (0.3 * all(part.role != Role.BASS for part in piece.parts), effects.small_microphone),
            (0.2, effects.compressed),
        ]:
            sound = effects.levelled(effect(rng, sound)) if rng.random() < chance else sound
        noise = np.zeros(length, np.float32)
        if rng.random() < 0.75:
            noise += effects.hiss(rng, length) * 10 ** rng.uniform(-3.3, -1.1)
            noise += effects.hum(rng, length) * 10 ** rng.uniform(-3, -1.3) * (rng.random() < 0.25)
        return sound * np.float32(0.1), noise * np.float32(0.1)

    def clatter(self, rng: Random, seconds: float) -> Floats:
        """A recorded drum loop, or a noisy hum."""
        length = int(seconds * RATE_HZ)
        sound = self._drums.loop(rng, length) if rng.random() < 0.7 else effects.hum(rng, length)
        sound = effects.levelled(effects.equalised(rng, sound, rng.uniform(20, 100)))
        result: Floats = (sound + effects.hiss(rng, length) * 10 ** rng.uniform(-2, -0.3)) * np.float32(0.05)
        return result

    def sketch(self, rng: Random, part: Part, seconds: float) -> Floats:
        """One part with no effects and no mix."""
        return effects.levelled(self._played(rng, part, int(seconds * RATE_HZ))) * np.float32(0.1)

    def _played(self, rng: Random, part: Part, length: int) -> Floats:
        role = part.role
        chance, names = _SAMPLED.get(role, (0, ()))
        sampled = [each for name, each in self._instruments.items() if name.startswith(names)]
        if sampled and rng.random() < chance:
            return rng.choice(sampled).play(rng, part, length)
        if rng.random() < _INVENTED.get(role, 0):
            return synths.modal(rng, sustained(part), length, role == Role.PAD)
        if role == Role.BASS and rng.random() < 0.25:
            return synths.kick_bass(rng, part.notes, length)
        if role == Role.DRUMS and rng.random() < 0.45:
            return self._drums.play(rng, part, length)
        if rng.random() < _SYNTHESISED.get(role, 0):
            if role in (Role.VOICE, Role.BACKING_VOICE, Role.SPEECH):
                takes = 2 if rng.random() < 0.2 else 1
                voices = [synths.sing(rng, part.notes, length, role == Role.SPEECH) for _ in range(takes)]
                return sum(voices[1:], voices[0])
            return synths.subtractive(rng, part.notes, length, role == Role.PAD, role == Role.BASS)
        cents = np.full(1, rng.gauss(0, 200 if role == Role.DRUMS else 6), np.float32)
        if role in (Role.VOICE, Role.BACKING_VOICE, Role.LEAD, Role.ENSEMBLE):
            time = np.arange(0, length / RATE_HZ, 0.04, dtype=np.float32)
            depth = rng.choice([0, 5, 10]) if role == Role.ENSEMBLE else rng.choice([0, 10, 25, 40])
            cents = cents + depth * (
                np.sin(time * rng.uniform(28, 40)) + np.sin(time * rng.uniform(1, 5)) / 2
            )
        return rng.choice(self._fonts).play(
            part, rng.choice(_PROGRAMS[role]), length, role == Role.DRUMS, cents
        )

    def _treated(self, rng: Random, part: Part, track: Floats) -> Floats:
        role = part.role
        if role == Role.DRIVEN_GUITAR:
            track = effects.driven(rng, track, 10 ** rng.uniform(-0.1, 1.2))
        elif rng.random() < 0.15:
            track = np.tanh(effects.levelled(track) * np.float32(rng.uniform(0.4, 2)))
        if role not in (Role.BASS, Role.DRUMS, Role.ENSEMBLE):
            track = effects.chorused(rng, track) if rng.random() < 0.15 else track
            track = effects.echoed(rng, track) if rng.random() < 0.15 else track
        low_cut_hz = (
            rng.uniform(20, 70)
            if role in (Role.BASS, Role.DRUMS, Role.ENSEMBLE)
            else 10 ** rng.uniform(1.5, 2.4)
        )
        return effects.equalised(rng, track, low_cut_hz)
