"""The music that every host plays, and what the plugin should make of it."""

import base64
import json
import zlib

import mido
import numpy as np

RATE_HZ = 48_000
BAR_SECONDS = 2
CHORDS = {"C": [48, 60, 64, 67], "Am": [45, 57, 60, 64], "F": [41, 57, 60, 65], "G": [43, 55, 59, 62]}
SECONDS = BAR_SECONDS * len(CHORDS)
FRAMES = SECONDS * RATE_HZ


def samples(channels, semitones=0):
    """By frame, then channel. No two channels are alike."""
    seconds = np.arange(BAR_SECONDS * RATE_HZ) / RATE_HZ

    def tone(key):
        hz = 440 * 2 ** ((key + semitones - 69) / 12)
        return sum(np.sin(2 * np.pi * partial * hz * seconds) / partial**1.5 for partial in range(1, 6))

    mono = np.concatenate([sum(map(tone, keys)) for keys in CHORDS.values()])
    return np.outer(mono, 0.1 * 0.7 ** np.arange(channels)).astype(np.float32)


def midi():
    """A chord a bar, at 120 beats a minute."""
    file = mido.MidiFile(type=0, ticks_per_beat=960)
    track = file.add_track()
    for keys in CHORDS.values():
        track += [mido.Message("note_on", note=key, velocity=90) for key in keys]
        track += [mido.Message("note_off", note=key, time=4 * 960 * (key == keys[0])) for key in keys]
    return file


def history(state: bytes) -> bytes:
    """The history in a plugin's state, whatever a host has put around it."""
    text = state[state.index(b'{"version"') :].decode(errors="replace")
    fields = json.JSONDecoder().raw_decode(text)[0]["fields"]
    return zlib.decompress(base64.b64decode(fields["history"])[4:])


def assert_heard(state: bytes):
    assert_named(history(state))


def assert_named(history: bytes):
    """A history holds each chord's name once, after its length, in order of first appearance."""
    places = [history.find(bytes([len(name)]) + name.encode()) for name in CHORDS]
    assert -1 not in places and places == sorted(places), dict(zip(CHORDS, places, strict=True))
