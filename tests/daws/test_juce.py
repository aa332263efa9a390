"""The VST3 in Pedalboard, a JUCE host. It only renders, so playing and bouncing are one."""

import gc
import re

import numpy as np
import pedalboard
import pytest
import song

EFFECT, KEYS = "Harmoscope", "Harmoscope Keys"
# It would try a thousand values of each MIDI controller's hidden parameter.
pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile("MIDI Ch"))
# JUCE's own base 64, which puts the lowest bits first.
DIGITS = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"


def insert(desk, name):
    # By default it waits for an instrument to make a sound.
    return pedalboard.load_plugin(str(desk.vst3), plugin_name=name, initialization_timeout=0)


def state(plugin):
    length, digits = re.search(rb"<IComponent>(\d+)\.([^<]*)", plugin.raw_state).groups()
    number = sum(DIGITS.index(digit) << 6 * place for place, digit in enumerate(digits.decode()))
    return number.to_bytes(int(length), "little")


def assert_reopens(desk, plugin):
    reopened = insert(desk, plugin.name)
    reopened.raw_state = plugin.raw_state
    song.assert_heard(state(reopened))


@pytest.fixture(autouse=True)
def remove_the_plugins():
    yield
    gc.collect()


@pytest.mark.parametrize("channels", [1, 2], ids=["mono", "stereo"])
def test_an_audio_track(desk, channels):
    effect, samples = insert(desk, EFFECT), song.samples(channels).T.copy()
    assert effect(samples, song.RATE_HZ, buffer_size=500).tobytes() == samples.tobytes()
    song.assert_heard(state(effect))
    assert_reopens(desk, effect)


def test_a_midi_track(desk):
    messages = list(song.midi())
    times = np.cumsum([message.time for message in messages])
    notes = [(it.bytes(), seconds) for it, seconds in zip(messages, times, strict=True) if not it.is_meta]
    keys = insert(desk, KEYS)
    sound = keys(notes, song.SECONDS, song.RATE_HZ, buffer_size=500)
    assert sound.shape == (2, song.FRAMES) and not sound.any()
    song.assert_heard(state(keys))
    assert_reopens(desk, keys)
